#include "command.h"

namespace roadlint::cli {

constinit const Command avoid{
    .name = "avoid",
    .summary = "Simulate a driver who meets an obstacle, or fit that driver to a recorded run",
    .subject = "SCENARIO",
    .subject_help = "A JSON file with the road, the vehicle, the driver and the obstacles",
    .subject_required = true,
    .takes_logs = true,
    .formats = "text, json, csv, html",
    .prints_with_outputs = true,
    .run = [](const Invocation& call) {
      return roadlint::avoid({call.subject}, call.logs, call.options);
    }};

}  // namespace roadlint::cli

#include "command.h"

namespace roadlint::cli {

constinit const Command compare{
    .name = "compare",
    .summary = "Compare measured drives with the ideal driver, curve by curve",
    .subject = "ROAD",
    .subject_help = "Any road that check reads, or a drive log",
    .subject_required = true,
    .takes_logs = true,
    .formats = "text, json, csv, xlsx, html, pdf, gpkg, geojson",
    .prints_with_outputs = true,
    .run = [](const Invocation& call) {
      return Roads::open(call.subject, call.options).compare(call.logs);
    }};

}  // namespace roadlint::cli

#include "command.h"
#include "host.h"

namespace roadlint::cli {

constinit const Command diff{
    .name = "diff",
    .summary = core::translatable("Set two designs of one road side by side"),
    .subject = "A",
    .subject_help = core::translatable("The earlier design: any road that check reads"),
    .subject_required = true,
    .second_subject = "B",
    .second_subject_help = core::translatable("The later design"),
    .formats = "text, json, html, pdf",
    .prints_with_outputs = true,
    .run = [](const Invocation& call) {
      const Roads a = Roads::open(call.subject, call.options);
      return a.diff(Roads::open(call.second_subject, options_for_b(call.options)));
    }};

}  // namespace roadlint::cli

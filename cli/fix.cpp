#include "command.h"

namespace roadlint::cli {

constinit const Command fix{
    .name = "fix",
    .summary = "Redesign the plan so that its rules pass, with the least lateral shift",
    .subject = "ROAD",
    .subject_help = road_help,
    .subject_required = true,
    .formats = "text, json, polygon, xml, csv, xlsx, dxf, step, brep, gpkg",
    .prints_with_outputs = true,
    .run = [](const Invocation& call) { return Roads::open(call.subject, call.options).fix(); }};

}  // namespace roadlint::cli

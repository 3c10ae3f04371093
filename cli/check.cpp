#include "command.h"

namespace roadlint::cli {

constinit const Command check{
    .name = "check",
    .summary = "Check a road against a standard, and for speed consistency and stability",
    .subject = "ROAD",
    .subject_help = road_help,
    .subject_required = true,
    .can_watch = true,
    .formats =
        "text, json, html, pdf, xlsx, csv, gpkg, geojson, svg, dxf, waivers; one table or diagram "
        "as in curves.csv, speed.svg or plan.dxf",
    .prints_with_outputs = true,
    .run = [](const Invocation& call) { return Roads::open(call.subject, call.options).check(); }};

}  // namespace roadlint::cli

#pragma once

#include <array>
#include <string>
#include <string_view>
#include <vector>

#include "checks/assessment.h"
#include "reports/chart/drawing.h"
#include "reports/sheets/sheet_options.h"

// The plan and the diagrams at a round scale, to be placed on drawing sheets.
namespace roadlint::core {

/// "diagrams" stands for all the others. Those after "plan" are ids of strips.
inline constexpr std::array diagram_names{
    "diagrams",       "plan",           "curvature",         "points",
    "profile",        "speed",          "superelevation",    "stability",
    "crashes",        "steering-angle", "steering-speed",    "acceleration",
    "stopping-sight", "passing-sight",  "lane-change-sight", "clearance"};

inline constexpr double page_unit_mm = 25.4 / 96;

/// The sheets of every alignment that has the diagram, one below the other, each in a frame with
/// its scale. Throws InputError if none has it.
Drawing draw_sheets(const Assessment& assessment, std::string_view diagram,
                    const SheetOptions& options, Direction direction);

/// A whole SVG file, sized in millimetres.
std::string write_sheet_svg(const Drawing& drawing);
/// In millimetres, with a layer for each ink.
std::string write_sheet_dxf(const Drawing& drawing);

}  // namespace roadlint::core

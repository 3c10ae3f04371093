#pragma once

#include <cstdint>
#include <string>
#include <vector>

// Styles for line layers, as QML for QGIS 3.18 and later.
namespace roadlint::core {

struct LineClass {
  std::string filter;  ///< a QGIS expression, such as "status" = 'fail'
  std::string label;   ///< for the legend
  std::uint32_t rgb = 0;
  double width_mm = 0.5;
  bool dashed = false;
  bool shown = true;    ///< whether its box in the legend starts ticked
  bool marked = false;  ///< with a dot at the middle of each line, so that a short one is seen
};

/// Earlier classes are drawn in front.
std::string line_style(const std::vector<LineClass>& classes);

/// By the field "status", in the colours of the reports and with a legend in the current language.
/// Findings lie on top of one another, so of those the passed and the skipped start hidden.
std::string verdict_style(bool of_findings);

}  // namespace roadlint::core

#include "output/warnings.h"

#include <algorithm>
#include <utility>

#include "host.h"

namespace roadlint {
namespace {

/// A host may never take them, so the oldest give way.
constexpr std::size_t most_kept = 16;
thread_local std::vector<std::string> untaken;

bool has_more_than_a_plan(const core::Road& road) {
  return !road.profiles.empty() || !road.superelevation.empty() || road.stationing.start_m() != 0 ||
         !road.stationing.equations().empty() || !road.design_speeds.empty() || road.road_class ||
         road.lane_width_m || !road.lane_widths.empty() || road.speed_limit || road.crs.epsg ||
         !road.crs.wkt.empty();
}

bool has_other_spirals(const core::Road& road) {
  return std::ranges::any_of(road.plan.elements(), [](const core::Element& element) {
    return core::is_spiral(element.kind()) && element.kind() != core::ElementKind::clothoid;
  });
}

}  // namespace

std::vector<std::string> take_output_warnings() {
  return std::exchange(untaken, {});
}

void warn_of_output(std::string warning) {
  std::erase(untaken, warning);
  if (untaken.size() == most_kept) {
    untaken.erase(untaken.begin());
  }
  untaken.push_back(std::move(warning));
}

std::vector<std::string> output_warnings_of(const std::function<void()>& work) {
  std::vector<std::string> earlier = take_output_warnings();
  work();
  std::vector<std::string> own = std::exchange(untaken, std::move(earlier));
  std::ranges::for_each(own, warn_of_output);
  return own;
}

void warn_of_losses(std::string_view format, const std::vector<core::Road>& roads) {
  if (std::ranges::any_of(roads, [](const auto& road) { return !road.contradictions.empty(); })) {
    warn_of_output(
        "only JSON keeps the contradictions of the source: a check of any other copy does not "
        "report them");
  }
  if (format != "dxf" && format != "step" && format != "brep") {
    return;
  }
  if (std::ranges::any_of(roads, has_more_than_a_plan)) {
    warn_of_output(
        "DXF, STEP and BREP hold only the plan: the copy has no profile, superelevation, "
        "stations, class, speeds, widths or CRS");
  }
  if (std::ranges::any_of(roads, has_other_spirals)) {
    warn_of_output(
        "DXF, STEP and BREP hold spirals as splines: those that are not clothoids are read back "
        "as clothoids");
  }
  if (format == "brep") {
    warn_of_output("BREP holds no names and no unit: it is read back in metres, or by --units");
  }
}

}  // namespace roadlint

#include "reports/sheets/sheets.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "geometry/error.h"
#include "reports/chart/labels.h"
#include "reports/chart/plan.h"
#include "reports/chart/strips.h"
#include "reports/road_text.h"
#include "reports/svg/svg.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// What the plan keeps free for its end stations; the strips need less.
constexpr double sheet_margins_mm = 41;
/// A shorter strip has no room for its title and legend.
constexpr double shortest_strip_mm = 200;
constexpr double sheet_gap = 10 / page_unit_mm;

/// The largest customary scale that puts the road on one sheet. A road too long for that, or too
/// winding to be read, gets several at 1:5000 or 1 in = 400 ft.
double customary_scale(const RoadAssessment& road, double room_mm) {
  constexpr std::array metric{200, 250, 500, 1000, 2000, 2500, 5000, 10000};
  constexpr std::array us{240, 360, 600, 1200, 1800, 2400, 4800, 12000};
  const auto& scales = road.units == UnitSystem::us ? us : metric;
  const std::size_t usable = scales.size() - (sheets_of(road).size() > 1 ? 1 : 0);
  for (std::size_t i = 0; i < usable; ++i) {
    if (1000 * road.road->plan.length() / scales.at(i) <= room_mm) {
      return scales.at(i);
    }
  }
  return scales.at(scales.size() - 2);
}

/// Stretches of at most `longest_m` that meet at round stations.
std::vector<Span> stretches_within(const Road& road, double longest_m) {
  constexpr double most_sheets = 1000;
  const double length_m = road.plan.length();
  if (length_m > most_sheets * longest_m) {
    throw InputError(fmt::format(
        "alignment '{}' would take over 1000 sheets; choose another --scale or --sheet-width",
        road.name));
  }
  std::vector<Span> spans;
  double start_m = 0;
  while (length_m - start_m > longest_m) {
    // The last sheet is left more than a sliver.
    const double limit_m = std::min(start_m + longest_m, length_m - longest_m / 20);
    const std::vector<Tick> round =
        station_ticks(road, {start_m + 0.6 * longest_m, limit_m}, longest_m / 8);
    spans.push_back({start_m, round.empty() ? limit_m : round.back().at});
    start_m = spans.back().end_m;
  }
  spans.push_back({start_m, length_m});
  return spans;
}

std::string scale_text(double scale, UnitSystem units) {
  const std::string ratio = fmt::format("1:{:.0f}", scale);
  return units == UnitSystem::us && std::fmod(scale, 12) == 0
             ? fmt::format("{} (1 in = {:.0f} ft)", ratio, scale / 12)
             : ratio;
}

/// Puts `part` under what `whole` holds, after a gap.
void append_below(Drawing& whole, Drawing part, double gap) {
  const Xy shift{0, whole.height + gap};
  for (Shape& shape : part.shapes) {
    for (Polyline& line : shape.lines) {
      std::ranges::transform(line, line.begin(), [&](Xy point) { return point + shift; });
    }
    whole.shapes.push_back(std::move(shape));
  }
  for (Label& label : part.labels) {
    label.at = label.at + shift;
    whole.labels.push_back(std::move(label));
  }
  whole.width = std::max(whole.width, part.width);
  whole.height = shift.y + part.height;
}

Drawing caption_of(const RoadAssessment& road, const std::string& details) {
  Drawing caption{.height = 44};
  caption.labels = {{road_name(road), {10, 15}, Align::left, Ink::text, true},
                    {details, {10, 33}, Align::left, Ink::note}};
  for (const Label& label : caption.labels) {
    caption.width = std::max(caption.width, box_of(label).right + 10);
  }
  return caption;
}

/// `per_metre` is in page units. Nothing is drawn if the stretch has no such diagram.
Drawing sheet_content(const RoadAssessment& road, std::string_view diagram, Span span,
                      double per_metre, Direction direction) {
  const Span axis{span.start_m, std::max(span.end_m, span.start_m + shortest_strip_mm /
                                                                        page_unit_mm / per_metre)};
  const double width = strips_width(axis.length() * per_metre);
  const bool all = diagram == "diagrams";
  Drawing content;
  if (all || diagram == "plan") {
    append_below(content, draw_plan_to_scale(road, span, per_metre, width), 0);
  }
  if (diagram != "plan") {
    std::vector<Strip> strips = strips_of(road, span, direction);
    std::erase_if(strips, [&](const Strip& strip) { return !all && strip.id != diagram; });
    if (!all && !strips.empty()) {
      strips[0].height *= 2;
    }
    if (!strips.empty()) {
      append_below(content, draw_strips(road, strips, axis, width), 0);
    }
  }
  return content;
}

void add_frame(Drawing& sheet) {
  sheet.height += 6;
  const Xy far{sheet.width - 0.5, sheet.height - 0.5};
  sheet.shapes.push_back({Ink::frame, {{{0.5, 0.5}, {far.x, 0.5}, far, {0.5, far.y}, {0.5, 0.5}}}});
}

}  // namespace

Drawing draw_sheets(const Assessment& assessment, std::string_view diagram,
                    const SheetOptions& options, Direction direction) {
  const double room_mm = options.width_mm - sheet_margins_mm;
  Drawing all{.title = tr("Road design check")};
  for (const RoadAssessment& road : assessment.roads) {
    if (direction == Direction::reverse && road.one_way) {
      throw InputError("--direction reverse contradicts --one-way");
    }
    const double scale = options.scale ? *options.scale : customary_scale(road, room_mm);
    const std::vector<Span> spans = stretches_within(*road.road, room_mm / 1000 * scale);
    for (std::size_t i = 0; i < spans.size(); ++i) {
      Drawing content =
          sheet_content(road, diagram, spans[i], 1000 / scale / page_unit_mm, direction);
      if (content.shapes.empty()) {
        continue;
      }
      const std::string scaled = scale_text(scale, road.units);
      const std::string stations = (mixed_units(road) ? stations_heading(road) + ": " : "") +
                                   span_text(*road.road, spans[i]);
      Drawing sheet = caption_of(
          road, fmt::format(
                    "{} · {} · {} · {}{}{} · roadlint {}",
                    diagram == "plan" ? tr("Scale {}", scaled) : tr("Horizontal scale {}", scaled),
                    tr("Sheet {} of {}", i + 1, spans.size()), stations,
                    standard_text(road.standard_title), road.road_class ? ", " : "",
                    road.road_class.value_or(""), assessment.program_version));
      append_below(sheet, std::move(content), 0);
      add_frame(sheet);
      append_below(all, std::move(sheet), all.shapes.empty() ? 0 : sheet_gap);
    }
  }
  if (all.shapes.empty()) {
    throw InputError(fmt::format(
        "no alignment has the diagram '{}'; the format svg shows those that there are", diagram));
  }
  all.width = std::ceil(all.width);
  all.height = std::ceil(all.height);
  return all;
}

std::string write_sheet_svg(const Drawing& drawing) {
  std::string svg = write_svg(drawing);
  // Programs differ over the size of a pixel.
  for (const auto& [attribute, size] :
       {std::pair<std::string_view, double>{" width=\"", drawing.width},
        {" height=\"", drawing.height}}) {
    const std::size_t start = svg.find(attribute) + attribute.size();
    svg.replace(start, svg.find('"', start) - start, fmt::format("{:.3f}mm", size * page_unit_mm));
  }
  return "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n" + svg;
}

}  // namespace roadlint::core

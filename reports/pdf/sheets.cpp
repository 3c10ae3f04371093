// The A3 sheets of the audit report: the plan and the diagrams along the road.
#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>

#include "checks/pack.h"
#include "reports/chart/design_speed_strip.h"
#include "reports/chart/plan.h"
#include "reports/chart/sight_strips.h"
#include "reports/chart/strips.h"
#include "reports/pdf/chapters.h"
#include "reports/pdf/paper.h"
#include "reports/road_text.h"

namespace roadlint::core::pdf {
namespace {

/// Points to a unit of a drawing, which makes its labels 7.5 points.
constexpr double drawing_scale = 0.65;
constexpr double units_per_paper_metre = points_per_metre / drawing_scale;
/// These two in units of a drawing.
constexpr double plan_height = 620;
constexpr double heading_of_strip = 30;

/// The first customary scale, as the n of 1:n, that is at least `least`. Those for feet are an inch
/// to so many feet.
double round_scale(double least, UnitSystem units) {
  const double factor = units == UnitSystem::us ? 12 : 1;
  const std::vector<double> steps = units == UnitSystem::us
                                        ? std::vector<double>{1, 1.5, 2, 3, 4, 5, 6, 8}
                                        : std::vector<double>{1, 2, 2.5, 4, 5};
  for (int exponent = units == UnitSystem::us ? 1 : 2; exponent < 12; ++exponent) {
    for (const double step : steps) {
      if (const double scale = factor * step * std::pow(10, exponent); scale >= least) {
        return scale;
      }
    }
  }
  return least;
}

std::string scale_text(double scale, UnitSystem units) {
  return units == UnitSystem::us
             ? tr("Plan at 1 in = {:.0f} ft (1:{:.0f}) on A3", scale / 12, scale)
             : tr("Plan at 1:{:.0f} on A3", scale);
}

double height_of(const std::vector<Strip>& strips) {
  double height = 0;
  for (const Strip& strip : strips) {
    height += strip.height + heading_of_strip;
  }
  return height;
}

/// Moves out those with these ids, in their own order.
std::vector<Strip> take(std::vector<Strip>& strips, std::initializer_list<std::string_view> ids) {
  const auto rest = std::ranges::stable_partition(
      strips, [&](const Strip& strip) { return std::ranges::find(ids, strip.id) != ids.end(); });
  std::vector<Strip> taken(std::make_move_iterator(strips.begin()),
                           std::make_move_iterator(rest.begin()));
  strips.erase(strips.begin(), rest.begin());
  return taken;
}

class SheetSetter {
 public:
  SheetSetter(Flow& flow, const RoadAssessment& road, std::size_t level)
      : flow_(flow), road_(road), level_(level), width_(flow.width() / drawing_scale) {}

  void set() {
    const std::vector<Span> spans = sheets_of(road_);
    double largest = std::numeric_limits<double>::infinity();
    for (const Span span : spans) {
      largest = std::min(largest, largest_plan_scale(road_, span, width_, plan_height));
    }
    scale_ = round_scale(units_per_paper_metre / largest, road_.units);
    for (std::size_t i = 0; i < spans.size(); ++i) {
      span_ = spans[i];
      name_ = span_text(*road_.road, span_, station_decimals(road_));
      if (spans.size() > 1) {
        name_ = tr("Stretch {} of {}, {}", i + 1, spans.size(), name_);
      }
      if (i > 0) {
        flow_.new_page(Paper::sheet);
      }
      set_stretch();
    }
  }

 private:
  void set_stretch() {
    std::vector<Strip> rest = strips_of(road_, span_, Direction::forward);
    std::vector<Strip> first = take(rest, {"curvature"});
    // Only the decree draws a diagram. Elsewhere one speed holds, which is best seen beside V85.
    const bool decree = std::ranges::any_of(
        road_.pack->rules, [](const RuleInfo& rule) { return rule.id.starts_with("dm2001/"); });
    std::optional<Strip> design = decree ? design_speed_strip(road_, span_) : std::nullopt;
    const bool designed = design.has_value();
    first.push_back(designed ? std::move(*design) : std::move(take(rest, {"speed"}).at(0)));
    std::string key = scale_text(scale_, road_.units) + "  ·  " + tr("element numbers in brackets");
    if (mixed_units(road_)) {
      key +=
          "  ·  " + (road_.road->unit.imperial ? tr("stations in feet") : tr("stations in metres"));
    }
    caption(designed ? tr("Plan and design speed") : tr("Plan and speed"), key);
    flow_.drawing(
        draw_plan_sheet(road_, span_, width_, plan_height, units_per_paper_metre / scale_),
        drawing_scale);
    fill_sheet(std::move(first));

    take(rest, {"stopping-sight", "passing-sight", "lane-change-sight"});
    std::vector<Strip> sight = take(rest, {"profile", "superelevation"});
    std::ranges::move(sight_strips_by_direction(road_, span_), std::back_inserter(sight));
    std::ranges::move(take(rest, {"clearance"}), std::back_inserter(sight));
    if (height_of(sight) + height_of(rest) <= most_height) {
      const bool both = !sight.empty() && !rest.empty();
      const std::string title = both            ? tr("Profile, sight and driving")
                                : sight.empty() ? tr("Operating speed and driving")
                                                : tr("Profile and sight");
      std::ranges::move(rest, std::back_inserter(sight));
      add_strip_sheets(title, std::move(sight));
    } else {
      add_strip_sheets(tr("Profile and sight"), std::move(sight));
      add_strip_sheets(tr("Operating speed and driving"), std::move(rest));
    }
  }

  void caption(const std::string& title, const std::string& aside) {
    flow_.caption(fmt::format("{}  ·  {}", title, name_), aside, level_ + 1);
  }

  void add_strip_sheets(const std::string& title, std::vector<Strip> strips) {
    const double all = height_of(strips);
    const double each = all / std::ceil(all / most_height);
    for (auto next = strips.begin(); next != strips.end();) {
      std::vector<Strip> some;
      while (next != strips.end() && height_of(some) < each) {
        some.push_back(std::move(*next++));
      }
      flow_.new_page(Paper::sheet);
      caption(title, "");
      fill_sheet(std::move(some));
    }
  }

  /// Makes the strips as tall as the rest of the sheet allows, within reason.
  void fill_sheet(std::vector<Strip> strips) {
    constexpr double most_stretch = 2.2;
    const double frame = draw_strips(road_, {}, span_, width_).height + 10;
    const double headings = heading_of_strip * static_cast<double>(strips.size());
    const double stretch =
        (flow_.room() / drawing_scale - frame - headings) / (height_of(strips) - headings);
    for (Strip& strip : strips) {
      strip.height *= std::clamp(stretch, 0.5, most_stretch);
    }
    flow_.drawing(draw_strips(road_, strips, span_, width_), drawing_scale);
  }

  /// Of the strips on one sheet, before they are fitted to it.
  static constexpr double most_height = 1100;

  Flow& flow_;
  const RoadAssessment& road_;
  std::size_t level_;
  double width_;
  double scale_ = 1;  ///< the n of 1:n, one for all the sheets of a road
  Span span_;
  std::string name_;
};

}  // namespace

void add_sheets(Flow& flow, const RoadAssessment& road, std::size_t level) {
  flow.new_page(Paper::sheet);
  flow.heading(level, tr("Plan and diagrams"));
  SheetSetter(flow, road, level).set();
}

}  // namespace roadlint::core::pdf

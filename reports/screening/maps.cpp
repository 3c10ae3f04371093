#include "reports/screening/maps.h"

#include <fmt/core.h>

#include <algorithm>
#include <unordered_set>

#include "reports/screening/words.h"
#include "reports/svg/markup.h"

namespace roadlint::core {
namespace {

constexpr double overview_width = 10000;
constexpr double overview_height = 6400;
constexpr std::size_t most_overview_points = 80000;
constexpr std::size_t most_dots = 4000;
constexpr double close_up_size = 1000;
constexpr std::size_t most_close_up_points = 600;

/// From the file's coordinates to whole units of a drawing, whose y runs down.
struct MapView {
  Point centre;
  Point scale;   ///< units of the drawing in one of each coordinate
  Point middle;  ///< of the drawing

  Point operator()(Point point) const {
    return {std::round(middle.east + (point.east - centre.east) * scale.east),
            std::round(middle.north - (point.north - centre.north) * scale.north)};
  }
};

class PathText {
 public:
  void move(Point to) { add('M', to, to); }
  void line(Point to) { add('l', to - last_, to); }
  void dot(Point at) {
    move(at);
    text += "h0";
  }

  std::string text;
  std::size_t points = 0;

 private:
  void add(char command, Point numbers, Point to) {
    fmt::format_to(std::back_inserter(text), "{}{} {}", command, std::llround(numbers.east),
                   std::llround(numbers.north));
    last_ = to;
    ++points;
  }

  Point last_;
};

std::string path_markup(std::string_view style, const PathText& path) {
  return path.text.empty() ? "" : fmt::format("<path class=\"{}\" d=\"{}\"/>\n", style, path.text);
}

/// Lines are snapped to a grid, and no step between two cells is drawn twice. The grid is made
/// coarser until the drawing is small enough.
std::array<PathText, 2> network_paths(const Screening& screening, const MapView& view) {
  for (int cell = 1;; cell += 1 + cell / 2) {
    std::array<PathText, 2> paths;  // screened, and failed
    std::unordered_set<std::uint64_t> drawn;
    const auto snapped = [&](Point point) {
      const Point at = (1.0 / cell) * view(point);
      return cell * Point{std::round(at.east), std::round(at.north)};
    };
    const auto key = [](Point at) {
      return static_cast<std::uint64_t>(std::llround(at.east) << 16U | std::llround(at.north));
    };
    for (auto route = screening.routes.begin();
         route != screening.routes.end() && drawn.size() <= most_overview_points; ++route) {
      PathText& path = paths.at(route->failure.empty() ? 0 : 1);
      Point last = snapped(route->line.front());
      bool down = false;
      for (const Point point : route->line) {
        const Point next = snapped(point);
        if (next == last) {
          continue;
        }
        const bool fresh =
            drawn.insert(std::min(key(last), key(next)) << 32U | std::max(key(last), key(next)))
                .second;
        if (fresh && !down) {
          path.move(last);
        }
        if (fresh) {
          path.line(next);
        }
        down = fresh;
        last = next;
      }
    }
    if (drawn.size() <= most_overview_points) {
      return paths;
    }
  }
}

/// A round length of at most `longest` units of the drawing.
std::string scale_bar(Point at, double longest, double units_per_m, UnitSystem units) {
  const double most_m = longest / units_per_m;
  const bool us = units == UnitSystem::us;
  const LengthUnit large = us ? units::mile : units::kilometre;
  const bool is_large = most_m >= large.metres;
  const double unit_m = is_large ? large.metres : (us ? units::foot.metres : 1);
  const double power = std::pow(10, std::floor(std::log10(most_m / unit_m)));
  const double leading = most_m / unit_m / power;
  const double length = power * (leading >= 5 ? 5 : (leading >= 2 ? 2 : 1));
  return fmt::format(
      "<g class=\"scale\"><path d=\"M{0:.0f} {1:.0f}h{2:.0f}\"/><text x=\"{0:.0f}\" y=\"{1:.0f}\" "
      "dy=\"-.5em\">{3:g} {4}</text></g>\n",
      at.east, at.north, length * unit_m * units_per_m, length,
      is_large ? (us ? "mi" : "km") : unit_symbol(Measure::length, units));
}

Point middle_of(const ScreenedCurve& curve) {
  return 0.5 * (curve.line[curve.line.size() / 2] + curve.line[(curve.line.size() - 1) / 2]);
}

/// Beside the entry, on the outside of the curve, pointing the way of travel.
std::string entry_arrow(const ScreenedCurve& curve, const MapView& view) {
  const bool forward = curve.worse_direction() == Direction::forward;
  const Point entry = view(forward ? curve.line.front() : curve.line.back());
  return fmt::format(
      "<path class=\"arrow\" transform=\"translate({:.0f} {:.0f}) rotate({:.0f})\" "
      "d=\"M{} 150v-130m-22 40l22-40l22 40\"/>\n",
      entry.east, entry.north, curve.worse().bearing_deg,
      forward == (curve.radius_m > 0) ? 55 : -55);
}

}  // namespace

void ScreeningMaps::Box::add(Point point) {
  low = {std::min(low.east, point.east), std::min(low.north, point.north)};
  high = {std::max(high.east, point.east), std::max(high.north, point.north)};
}

ScreeningMaps::ScreeningMaps(const Screening& screening) : screening_(screening) {
  boxes_.reserve(screening.routes.size());
  for (const ScreenedRoute& route : screening.routes) {
    Box& box = boxes_.emplace_back();
    for (const Point point : route.line) {
      box.add(point);
    }
    whole_.add(box.low);
    whole_.add(box.high);
  }
}

Point ScreeningMaps::scale_at(Point point) const {
  constexpr double metres_in_a_degree = 111.2e3;
  const NetworkSource& source = screening_.basis.source;
  return source.in_degrees
             ? metres_in_a_degree * Point{std::max(std::cos(from_degrees(point.north)), 0.01), 1}
             : Point{source.unit.metres, source.unit.metres};
}

std::string ScreeningMaps::overview(std::size_t top) const {
  const Point centre = 0.5 * (whole_.low + whole_.high);
  const Point metres = scale_at(centre);
  const Point size = whole_.high - whole_.low;
  const double units_per_m = 0.92 / std::max({size.east * metres.east / overview_width,
                                              size.north * metres.north / overview_height, 0.01});
  const MapView view{centre, units_per_m * metres, {overview_width / 2, overview_height / 2}};
  const std::array<PathText, 2> network = network_paths(screening_, view);
  std::string svg = fmt::format(
      "<svg id=\"map\" viewBox=\"0 0 {:.0f} {:.0f}\" role=\"group\" aria-label=\"{}\">\n",
      overview_width, overview_height, escaped(tr("Map of the network")));
  svg += path_markup("road", network[0]) + path_markup("failed", network[1]);
  const std::vector<RankedCurve>& ranking = screening_.ranking;
  const auto priority_of = [&](std::size_t place) {
    return screening_.basis.score.priority(ranking[place].curve->score);
  };
  std::array<PathText, 4> dots;
  for (std::size_t i = 0; i < std::min(most_dots, ranking.size()); ++i) {
    dots.at(static_cast<std::size_t>(priority_of(i))).dot(view(middle_of(*ranking[i].curve)));
  }
  for (std::size_t i = 1; i < dots.size(); ++i) {
    svg += path_markup(fmt::format("dots {}", name_of(static_cast<Priority>(i))), dots.at(i));
  }
  for (std::size_t i = std::min(top, ranking.size()); i-- > 0;) {
    const Point at = view(middle_of(*ranking[i].curve));
    svg += fmt::format(
        "<a href=\"#place-{0}\" class=\"pin {1}\" transform=\"translate({2:.0f} "
        "{3:.0f})\"><g><title>{4}</title>"
        "<circle r=\"105\"/><text dy=\".36em\">{0}</text></g></a>\n",
        i + 1, name_of(priority_of(i)), at.east, at.north,
        escaped(place_name(ranking[i], screening_)));
  }
  return svg + scale_bar({200, overview_height - 180}, 1500, units_per_m, screening_.basis.units) +
         "</svg>\n";
}

std::string ScreeningMaps::close_up(std::size_t place) const {
  const ScreenedCurve& curve = *screening_.ranking[place].curve;
  Box own;
  for (const Point point : curve.line) {
    own.add(point);
  }
  const Point centre = 0.5 * (own.low + own.high);
  const Point metres = scale_at(centre);
  const double side_m = 260 + 1.3 * std::max((own.high - own.low).east * metres.east,
                                             (own.high - own.low).north * metres.north);
  const MapView view{
      centre, (close_up_size / side_m) * metres, {close_up_size / 2, close_up_size / 2}};
  const auto in_sight = [&](Point a, Point b) {
    return std::max(a.east, b.east) >= 0 && std::min(a.east, b.east) <= close_up_size &&
           std::max(a.north, b.north) >= 0 && std::min(a.north, b.north) <= close_up_size;
  };
  PathText others;
  PathText road;
  PathText vertices;
  for (const ScreenedRoute& route : screening_.routes) {
    const Box& box = boxes_[&route - screening_.routes.data()];
    if (!in_sight(view(box.low), view(box.high))) {
      continue;
    }
    const bool is_own = &route == screening_.ranking[place].route;
    PathText& path = is_own ? road : others;
    Point last = view(route.line.front());
    bool down = false;
    for (std::size_t i = 1; i < route.line.size() && path.points < most_close_up_points; ++i) {
      const Point next = view(route.line[i]);
      if (distance(last, next) < 8 && i + 1 < route.line.size()) {
        continue;
      }
      const bool seen = in_sight(last, next);
      if (seen && !down) {
        path.move(last);
      }
      if (seen) {
        path.line(next);
      }
      if (seen && is_own) {
        vertices.dot(next);
      }
      down = seen;
      last = next;
    }
  }
  PathText recovered;
  recovered.move(view(curve.line.front()));
  for (std::size_t i = 1; i < curve.line.size(); ++i) {
    recovered.line(view(curve.line[i]));
  }
  return fmt::format(
      "<svg viewBox=\"0 0 {0:.0f} {0:.0f}\" role=\"img\" "
      "aria-label=\"{1}\">\n{2}{3}{4}{5}{6}{7}</svg>\n",
      close_up_size, escaped(tr("The curve over the lines of the file")),
      path_markup("road", others),
      path_markup(fmt::format("bend {}", name_of(screening_.basis.score.priority(curve.score))),
                  recovered),
      path_markup("own", road), path_markup("vertices", vertices), entry_arrow(curve, view),
      scale_bar({40, close_up_size - 40}, 300, close_up_size / side_m, screening_.basis.units));
}

}  // namespace roadlint::core

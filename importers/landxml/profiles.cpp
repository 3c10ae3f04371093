#include "importers/landxml/profiles.h"

#include <fmt/core.h>

#include <algorithm>

#include "importers/selection.h"

namespace roadlint::core::landxml {
namespace {

/// A vertex whose distance is still an internal station.
ProfileVertex read_vertex(const Source& source, Node node) {
  const std::string_view tag = tag_of(node);
  if (tag != "PVI" && tag != "ParaCurve" && tag != "UnsymParaCurve" && tag != "CircCurve") {
    source.fail(node, fmt::format("{} is not an element of a profile; ProfAlign may hold PVI, "
                                  "ParaCurve, UnsymParaCurve and CircCurve",
                                  tag));
  }
  const std::vector<double> values = source.numbers(node);
  if (values.size() != 2) {
    source.fail(node, fmt::format("{} needs two numbers, a station and a height", tag));
  }
  ProfileVertex vertex{values[0] * source.unit().metres, source.height_m(values[1])};
  if (std::max(std::abs(vertex.distance_m), std::abs(vertex.height_m)) > 1e9) {
    source.fail(node, fmt::format("{} has a station or height that no road has", tag));
  }
  if (tag == "ParaCurve") {
    vertex.curve = VerticalCurveKind::parabola;
    vertex.length_in_m = vertex.length_out_m = source.required_length(node, "length") / 2;
  } else if (tag == "UnsymParaCurve") {
    vertex.curve = VerticalCurveKind::parabola;
    vertex.length_in_m = source.required_length(node, "lengthIn");
    vertex.length_out_m = source.required_length(node, "lengthOut");
  } else if (tag == "CircCurve") {
    vertex.curve = VerticalCurveKind::circle;
    vertex.radius_m = std::abs(source.required_number(node, "radius")) * source.unit().metres;
  }
  return vertex;
}

/// The length of a circle may be measured along it or level, so either is accepted.
void compare_circle_lengths(const Source& source, const std::vector<Node>& nodes,
                            const Profile& profile, const StationMap& stations,
                            std::vector<Contradiction>& found) {
  for (std::size_t i = 1; i + 1 < nodes.size(); ++i) {
    const ProfileVertex& vertex = profile.vertices()[i];
    const std::optional<double> stated = vertex.curve == VerticalCurveKind::circle
                                             ? source.metres(nodes[i], "length")
                                             : std::nullopt;
    if (!stated) {
      continue;
    }
    const Span span = profile.curve_span(i);
    const double turn =
        std::abs(std::atan(profile.grade_after(i)) - std::atan(profile.grade_after(i - 1)));
    const double miss = std::min(std::abs(std::abs(*stated) - span.length()),
                                 std::abs(std::abs(*stated) - vertex.radius_m * turn));
    // The two curves are furthest apart at the vertex, where each lies length * turn / 8 off it.
    if (const double apart = miss * turn / 8; apart > closure_m && miss > 0.01 * span.length()) {
      found.push_back(
          {std::nullopt, Span{stations.distance_of(span.start_m), stations.distance_of(span.end_m)},
           apart, true,
           fmt::format("The vertical curve's length is given as {}, but its radius and grades "
                       "make it {}. The radius was used.",
                       source.shown(*stated), source.shown(span.length()))});
    }
  }
}

/// The part of the curve of `vertex` that lies over `span`, as a curve of its own.
ProfileVertex cut_curve(const Profile& profile, ProfileVertex vertex, Span span) {
  const ProfilePoint from = profile.at(span.start_m).value_or(ProfilePoint{vertex.height_m, 0});
  double lead = span.length() / 2;
  if (vertex.curve == VerticalCurveKind::circle) {
    const double in = std::atan(from.grade);
    const double out = std::atan(profile.at(span.end_m).value_or(from).grade);
    lead = span.length() * std::cos(in) / (std::cos(in) + std::cos(out));
  } else {
    vertex.length_in_m = vertex.length_out_m = lead;
  }
  vertex.distance_m = span.start_m + lead;
  vertex.height_m = from.height_m + from.grade * lead;
  return vertex;
}

/// The vertices of the profile outside the gaps. Closing a gap without cutting the profile there
/// would steepen the grade that crosses it.
std::vector<ProfileVertex> outside(const Profile& profile, std::vector<Span> gaps) {
  const Span whole = profile.span();
  gaps.push_back({whole.end_m, whole.end_m});
  std::vector<ProfileVertex> kept;
  double from = whole.start_m;
  std::size_t first = 1;
  const std::size_t last = profile.vertices().size() - 1;
  for (const Span gap : gaps) {
    const Span part{from, std::min(gap.start_m, whole.end_m)};
    from = std::max(from, gap.end_m);
    if (part.length() <= 0) {
      continue;
    }
    kept.push_back({part.start_m, profile.at(part.start_m)->height_m});
    while (first < last && profile.curve_span(first).end_m <= part.start_m) {
      ++first;
    }
    for (std::size_t i = first; i < last && profile.curve_span(i).start_m < part.end_m; ++i) {
      const Span curve = profile.curve_span(i);
      const Span inside{std::max(curve.start_m, part.start_m), std::min(curve.end_m, part.end_m)};
      const ProfileVertex& vertex = profile.vertices()[i];
      if (inside.length() == curve.length()) {
        kept.push_back(vertex);
        continue;
      }
      // An unsymmetrical curve is two parabolas, and each is cut by itself.
      const double join_m =
          vertex.length_in_m == vertex.length_out_m ? inside.end_m : vertex.distance_m;
      for (const Span half : {Span{inside.start_m, std::min(join_m, inside.end_m)},
                              Span{std::max(join_m, inside.start_m), inside.end_m}}) {
        if (half.length() > 0) {
          kept.push_back(cut_curve(profile, vertex, half));
        }
      }
    }
    kept.push_back({part.end_m, profile.at(part.end_m)->height_m});
  }
  return kept;
}

std::optional<Profile> read_profile(Source& source, Node design, const std::string& name,
                                    const StationMap& stations, std::vector<Contradiction>& found) {
  std::vector<Node> nodes;
  std::vector<ProfileVertex> vertices;
  for (const Node node : design.children()) {
    if (node.type() != pugi::node_element || tag_of(node) == "Feature") {
      continue;
    }
    const ProfileVertex vertex = read_vertex(source, node);
    if (!vertices.empty() && vertex.distance_m < vertices.back().distance_m - 1e-6) {
      source.fail(node, fmt::format("the profile's stations go back from {} to {}",
                                    format_station(vertices.back().distance_m, source.unit(), 3),
                                    format_station(vertex.distance_m, source.unit(), 3)));
    }
    nodes.push_back(node);
    vertices.push_back(vertex);
  }
  if (vertices.size() >= 2) {
    const Profile by_station = source.at(design, [&] { return Profile(name, vertices); });
    compare_circle_lengths(source, nodes, by_station, stations, found);
    if (const std::vector<Span> gaps = stations.gaps(); !gaps.empty()) {
      vertices = outside(by_station, gaps);
    }
  }
  if (vertices.size() < 2) {
    source.warn(design,
                fmt::format("profile \"{}\" has fewer than two vertices, and was left out", name));
    return std::nullopt;
  }
  for (ProfileVertex& vertex : vertices) {
    vertex.distance_m = stations.distance_of(vertex.distance_m);
  }
  return source.at(design, [&] { return Profile(name, std::move(vertices)); });
}

}  // namespace

void read_profiles(Source& source, Node alignment, const StationMap& stations,
                   const std::optional<std::string>& chosen, Road& road) {
  std::vector<Node> designs;
  for (const Node group : children(alignment, "Profile")) {
    std::ranges::copy(children(group, "ProfAlign"), std::back_inserter(designs));
  }
  std::vector<std::string> names = names_of(designs, "Profile");
  const std::optional<std::size_t> wanted = chosen ? find_name(names, *chosen) : std::nullopt;
  if (wanted) {
    const auto at = static_cast<std::ptrdiff_t>(*wanted);
    std::rotate(names.begin(), names.begin() + at, names.begin() + at + 1);
    std::rotate(designs.begin(), designs.begin() + at, designs.begin() + at + 1);
  }
  std::vector<Contradiction> of_unused;
  for (std::size_t i = 0; i < designs.size(); ++i) {
    if (auto profile = read_profile(source, designs[i], names[i], stations,
                                    road.profiles.empty() ? road.contradictions : of_unused)) {
      road.profiles.push_back(std::move(*profile));
    }
  }
  if (!wanted && road.profiles.size() > (chosen ? 0U : 1U)) {
    source.warn(designs.front(), unchosen_profile(road));
  }
}

}  // namespace roadlint::core::landxml

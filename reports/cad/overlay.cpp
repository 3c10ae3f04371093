#include "reports/cad/overlay.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>
#include <utility>

#include "checks/waivers.h"
#include "reports/cad/callouts.h"
#include "reports/cad/dxf_document.h"
#include "reports/cad/source_map.h"
#include "reports/chart/verdicts.h"
#include "reports/finding_text.h"
#include "reports/road_text.h"
#include "reports/terminal/page.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

using Colour = DxfDocument::Colour;

constexpr double text_height_m = 2.5;  // 2.5 mm on a plan at 1:1000
constexpr double chord_tolerance_m = 0.005;
constexpr std::size_t columns = 60;
/// Both in text heights. The second is a little over the mean of Arial's letters.
constexpr double line_pitch = 1.7;
constexpr double letter_width = 0.75;

struct Style {
  Ink ink;
  const char* layer;
  Colour colour;
  double width_m;
};

/// All are always written, so that a host keeps its layer settings from one reload to the next.
constexpr std::array styles{Style{Ink::fail, "ROADLINT-FAIL", Colour::red, 4},
                            Style{Ink::deviation, "ROADLINT-DEVIATION", Colour::magenta, 4},
                            Style{Ink::advice, "ROADLINT-ADVICE", Colour::orange, 2.5},
                            Style{Ink::skipped, "ROADLINT-SKIPPED", Colour::grey, 1},
                            Style{Ink::pass, "ROADLINT-PASS", Colour::green, 1},
                            Style{Ink::unchecked, "ROADLINT-UNCHECKED", Colour::grey, 0},
                            Style{Ink::note, "ROADLINT-NOTES", Colour::black_or_white, 0}};

const Style& style_of(Ink ink) {
  return *std::ranges::find(styles, ink, &Style::ink);
}

DxfDocument::Layer layer_of(Ink ink) {
  return {style_of(ink).layer};
}

/// Lines of text, each on the layer of its own verdict.
struct Block {
  std::vector<std::pair<Ink, std::string>> lines;
  std::size_t widest = 0;

  void add(Ink ink, const std::string& paragraph) {
    Page page({.width = columns});
    page.paragraph(paragraph);
    std::string line;
    std::size_t letters = 0;
    for (const char byte : page.take()) {
      const bool starts_letter = (byte & 0xC0) != 0x80;
      if (byte == '\n' || (starts_letter && letters == columns)) {
        widest = std::max(widest, std::exchange(letters, 0));
        lines.emplace_back(ink, std::exchange(line, {}));
      }
      if (byte != '\n') {
        line += byte;
        letters += starts_letter ? 1 : 0;
      }
    }
  }
};

/// What was found at one place, worst first.
struct OverlayPlace {
  const RoadAssessment* road = nullptr;
  std::vector<const Finding*> findings;

  Ink ink() const { return ink_of(*findings.front()); }
  Span span() const {
    const Finding& first = *findings.front();
    const Span own = first.element ? road->road->plan.span_of(*first.element) : first.span;
    return first.span.length() > 0 ? own : first.span;
  }
};

std::vector<OverlayPlace> places_of(const RoadAssessment& road) {
  // A gap or a kink is marked where it is, not at the middle of its element.
  std::map<std::pair<std::optional<std::size_t>, double>, OverlayPlace> by_place;
  for (const Finding& finding : road.findings) {
    if (finding.verdict != Verdict::pass && !is_of_whole_road(*road.road, finding)) {
      const bool on_element = finding.element && finding.span.length() > 0;
      by_place[{finding.element, on_element ? -1 : finding.span.middle()}].findings.push_back(
          &finding);
    }
  }
  std::vector<OverlayPlace> places;
  for (auto& [key, place] : by_place) {
    place.road = &road;
    std::ranges::stable_sort(place.findings, std::greater(),
                             [](const Finding* each) { return ink_of(*each); });
    places.push_back(std::move(place));
  }
  return places;
}

void add_finding(const RoadAssessment& road, const Finding& finding, Block& block) {
  block.add(ink_of(finding),
            fmt::format("[{}] {}{}: {}", verdict_label(finding), starred_id(finding),
                        finding.direction == Direction::both
                            ? ""
                            : fmt::format(", {}", tr(name_of(finding.direction))),
                        message_of(finding, road.units)));
}

Block block_of(const OverlayPlace& place) {
  const RoadAssessment& road = *place.road;
  const std::optional<std::size_t> element = place.findings.front()->element;
  Block block;
  block.add(
      place.ink(),
      span_text(*road.road, place.span()) +
          (element ? tr(", element {}: {}", *element + 1, element_text(road, *element)) : ""));
  // Coarse points leave most verdicts open, and their sentences would bury the failures.
  std::set<std::string_view> uncertain;
  for (const Finding* finding : place.findings) {
    if (finding->uncertain) {
      uncertain.insert(finding->rule->id);
    } else {
      add_finding(road, *finding, block);
    }
  }
  if (!uncertain.empty()) {
    block.add(Ink::advice, fmt::format("[{}] {}", tr("uncertain"), fmt::join(uncertain, ", ")));
  }
  return block;
}

Block summary_of(const RoadAssessment& road) {
  const Tally tally = tally_of(road);
  Block block;
  block.add(Ink::note, road.road->name);
  block.add(Ink::note, fmt::format("{}: {}", headline(tally), counts_text(tally)));
  block.add(Ink::note, standard_text(road.standard_title) +
                           (road.road_class ? tr(", class {}", *road.road_class) : ""));
  for (const Assumption& assumption : road.assumptions) {
    if (assumption.prominent) {
      block.add(Ink::note, assumption_line(assumption, road.units));
    }
  }
  for (const Finding& finding : road.findings) {
    if (finding.verdict != Verdict::pass && is_of_whole_road(*road.road, finding)) {
      add_finding(road, finding, block);
    }
  }
  return block;
}

class Overlay {
 public:
  Overlay(const Assessment& assessment, const std::string& source_wkt, const Dossier& dossier)
      : assessment_(assessment), dossier_(dossier), map_(assessment.file->roads, source_wkt) {}

  std::string write() {
    for (const Style& style : styles) {
      document_.add_layer(style.layer, style.colour);
    }
    std::vector<OverlayPlace> places;
    for (const RoadAssessment& road : assessment_.roads) {
      draw_plan(road);
      std::ranges::move(places_of(road), std::back_inserter(places));
    }
    // The worst get the nearest room.
    std::ranges::stable_sort(places, std::greater(), &OverlayPlace::ink);
    for (const OverlayPlace& place : places) {
      call_out(*place.road->road, place.span().middle(), place.ink(), block_of(place));
    }
    for (const RoadAssessment& road : assessment_.roads) {
      Block block = summary_of(road);
      if (&road == &assessment_.roads.front()) {
        add_basis(block);
      }
      call_out(*road.road, 0, Ink::note, block);
    }
    return document_.bytes();
  }

 private:
  /// The size in the drawing of a metre to the north.
  double measure_metre() {
    const Road& road = assessment_.file->roads.front();
    const Point start = road.plan.point_at(0);
    return distance(map_.place(road, start), map_.place(road, start + Point{0, 1}));
  }

  void draw_plan(const RoadAssessment& road) {
    const Alignment& plan = road.road->plan;
    for (const ElementVerdict& place : element_verdicts(road)) {
      const Span span = plan.span_of(place.element);
      if (span.length() <= 0) {
        continue;
      }
      std::vector<Point> line;
      for (const double distance_m : plan.sample(span, chord_tolerance_m)) {
        line.push_back(map_.place(
            *road.road, plan.elements()[place.element].point_at(distance_m - span.start_m)));
      }
      document_.polyline(layer_of(place.ink), line, false, {},
                         metre_ * style_of(place.ink).width_m);
      callouts_.reserve(line);
    }
  }

  void add_basis(Block& block) const {
    const std::string& crs = map_.crs_name();
    block.add(Ink::note, not_checked_text(assessment_.roads.front()));
    for (const std::string& warning : assessment_.warnings) {
      block.add(Ink::note, tr("Warning: {}", shown_message(warning, dossier_)));
    }
    block.add(Ink::note, tr("* rests on a value not verified at its source."));
    block.add(Ink::note, tr("Drawn by roadlint. Unit: {}{}.", tr(map_.unit().name),
                            crs.empty() ? "" : tr("; CRS: {}", crs)));
  }

  void call_out(const Road& road, double distance_m, Ink ink, const Block& block) {
    const Pose pose = road.plan.pose_at(distance_m);
    const double outwards = road.plan.curvature_at(distance_m) > 0 ? -1 : 1;
    const Point anchor = map_.place(road, pose.point);
    const Point beside =
        map_.place(road, pose.point + outwards * left_of(unit_vector(pose.heading)));
    const double height = metre_ * text_height_m;
    const Point size = height * Point{letter_width * static_cast<double>(block.widest) + 1,
                                      line_pitch * static_cast<double>(block.lines.size()) + 1};
    const auto [top_left, leader_end] =
        callouts_.place(anchor, unit_vector(heading_of(beside - anchor)), size);
    const Point far_end = leader_end == top_left ? top_left + Point{size.east, 0} : top_left;
    document_.circle(layer_of(ink), anchor, 1.4 * height);
    document_.polyline(layer_of(ink), {anchor, leader_end, far_end});
    Point at = top_left + Point{height / 2, 0};
    for (const auto& [line_ink, words] : block.lines) {
      at.north -= line_pitch * height;
      document_.text(layer_of(line_ink), {at}, height, words);
    }
  }

  const Assessment& assessment_;
  const Dossier& dossier_;
  cad::SourceMap map_;
  DxfDocument document_{map_.unit()};
  double metre_ = measure_metre();
  cad::Callouts callouts_{metre_ * text_height_m};
};

}  // namespace

std::string write_overlay(const Assessment& assessment, const std::string& source_wkt,
                          const Dossier& dossier) {
  return Overlay(assessment, source_wkt, dossier).write();
}

}  // namespace roadlint::core

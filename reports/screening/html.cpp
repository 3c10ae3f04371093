#include <fmt/format.h>

#include <algorithm>

#include "reports/html/frame.h"
#include "reports/html/title_block.h"
#include "reports/screening/maps.h"
#include "reports/screening/words.h"
#include "reports/screening/writers.h"
#include "reports/svg/markup.h"

namespace roadlint::core {
namespace {

constexpr std::string_view screening_style =
#include "embedded/screening.css.inc"
    ;
constexpr std::string_view screening_script =
#include "embedded/screening.js.inc"
    ;
constexpr std::size_t most_listed = 100;

std::string radius_sentence(const ScreenedCurve& curve, UnitSystem units) {
  const auto length = [&](double length_m) {
    return rounded_text(length_m, Measure::length, units);
  };
  const Interval& interval = curve.radius_interval_m;
  const long turn = std::lround(to_degrees(std::abs(curve.deflection)));
  if (interval.high >= 1e6 && interval.low < 1) {
    return tr("Radius about {}, which the points do not settle, turning {}°.",
              length(std::abs(curve.radius_m)), turn);
  }
  return interval.high < 1e6
             ? tr("Radius {} ({} to {}), turning {}°.", length(std::abs(curve.radius_m)),
                  length(interval.low), length(interval.high), turn)
             : tr("Radius {} (over {}), turning {}°.", length(std::abs(curve.radius_m)),
                  length(interval.low), turn);
}

std::string place_html(const Screening& screening, const ScreeningMaps& maps, std::size_t place) {
  const ScreeningBasis& basis = screening.basis;
  const ScreenedCurve& curve = *screening.ranking[place].curve;
  const RoadTraits& traits = basis.source.traits.at(curve.traits);
  const Priority priority = basis.score.priority(curve.score);
  std::vector<std::string> reasons;
  for (const CurveReason& reason : reasons_for(curve, basis.units)) {
    reasons.push_back(reason.text);
  }
  std::vector<std::string> where{long_length_text(curve.span.start_m, basis.units)};
  if (std::isfinite(norm(curve.degrees))) {
    where.push_back(fmt::format("{:.5f}, {:.5f}", curve.degrees.north, curve.degrees.east));
  }
  if (!traits.kind.empty()) {
    where.push_back(traits.kind);
  }
  if (traits.aadt) {
    where.push_back(tr("AADT {:.0f}", *traits.aadt));
  }
  return fmt::format(
      "<article id=\"place-{0}\">\n{1}<div><h4><i class=\"{2}\"></i>{0}. "
      "{3}</h4>\n<small>{4}</small>\n"
      "<p><b>{5}</b>, {6}</p>{7}<p>{8} {9}</p>\n<small>{10}</small></div></article>\n",
      place + 1, maps.close_up(place), name_of(priority),
      escaped(place_name(screening.ranking[place], screening)),
      escaped(fmt::format("{}", fmt::join(where, " · "))), escaped(tr("Score {:.1f}", curve.score)),
      escaped(heading_text(curve)), reasons.empty() ? "" : list_html(reasons),
      escaped(radius_sentence(curve, basis.units)),
      escaped(tr("Geometry: {} (points on it: {}).", label_of(curve.sureness), curve.points)),
      escaped(fmt::format("{}", fmt::join(notes_on(curve, traits, basis.units), "; "))));
}

std::string map_html(const Screening& screening, const ScreeningMaps& maps, std::size_t top) {
  std::string legend;
  for (const Priority priority :
       {Priority::highest, Priority::high, Priority::medium, Priority::low}) {
    legend += fmt::format("<span><i class=\"{}\"></i>{}</span>", name_of(priority),
                          escaped(legend_of(priority, screening.basis.score)));
  }
  if (std::ranges::any_of(screening.routes,
                          [](const ScreenedRoute& route) { return !route.failure.empty(); })) {
    legend += fmt::format("<span><i class=\"lost\"></i>{}</span>", escaped(tr("not screened")));
  }
  return fmt::format(
      "<figure class=\"map\">\n{}<div hidden><button data-zoom=\"0.5\" aria-label=\"{}\">+</button>"
      "<button data-zoom=\"2\" aria-label=\"{}\">−</button></div></figure>\n<p "
      "class=\"legend\">{}<span>{}</span></p>\n",
      maps.overview(top), escaped(tr("Zoom in")), escaped(tr("Zoom out")), legend,
      escaped(tr("Drag to move; double-click, or Ctrl and the wheel, to zoom.")));
}

}  // namespace

std::string write_screening_html(const Screening& screening, std::size_t top) {
  const NetworkSource& source = screening.basis.source;
  const ScreeningTotals totals = totals_of(screening);
  const ScreeningMaps maps(screening);
  std::string body = fmt::format("<style>\n{}", screening_style);
  for (const Priority each : {Priority::low, Priority::medium, Priority::high, Priority::highest}) {
    body += fmt::format(".screening .{} {{ --ink: #{:06x}; }}\n", name_of(each), colour_of(each));
  }
  body += fmt::format(
      "</style>\n<div class=\"screening\">\n<div class=\"title\"><h2>{}</h2></div>\n<p>{}</p>\n"
      "<p class=\"note\">{}</p>\n",
      escaped(tr("Curves to visit first")),
      escaped(fmt::format("{}", fmt::join(summary_of(screening, totals), " "))),
      escaped(score_explanation()));
  body += map_html(screening, maps, top);
  if (!screening.ranking.empty()) {
    body += fmt::format(
        "<h3>{}</h3>\n<p class=\"note\">{}</p>\n<div class=\"places\">\n",
        escaped(tr("The top places")),
        escaped(tr("The band is the curve as recovered, and the dots are the vertices of the file. "
                   "The arrow shows the worse direction. North is up.")));
    for (std::size_t place = 0; place < std::min(top, screening.ranking.size()); ++place) {
      body += place_html(screening, maps, place);
    }
    body += "</div>\n";
  }
  body += notice_html(escaped(tr("Not screened: {}", totals.failures.size())),
                      failure_lines(totals, most_listed));
  const InputRecord input{.path = std::filesystem::path(source.path).filename().string(),
                          .given = source.path};
  body += messages_html(escaped(tr("Warnings")), source.warnings, {.inputs = {input}});
  if (source.format.starts_with("OpenStreetMap")) {
    body += fmt::format("<p class=\"note\">{}</p>\n",
                        escaped(tr("Map data © OpenStreetMap contributors, under the ODbL.")));
  }
  body += fmt::format("</div>\n<script>\n{}</script>\n", screening_script);
  return page_html({source.path, source.format}, screening.program_version, "",
                   escaped(tr("Network screening")), body);
}

}  // namespace roadlint::core

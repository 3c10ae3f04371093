#include <fmt/format.h>
#include <filesystem>

#include "reports/avoidance/figures.h"
#include "reports/avoidance/summary.h"
#include "reports/avoidance/writers.h"
#include "reports/html/frame.h"
#include "reports/html/title_block.h"
#include "reports/svg/markup.h"
#include "reports/svg/svg.h"

namespace roadlint::core::avoidance {
namespace {

constexpr std::string_view player_style =
#include "embedded/avoidance.css.inc"
    ;
constexpr std::string_view player_script =
#include "embedded/avoidance.js.inc"
    ;

std::string outcome_mark(Outcome outcome) {
  const char* kind = outcome >= Outcome::left_road ? "fail" : "advice";
  return fmt::format(R"(<mark class="{}">{}</mark>)", outcome <= Outcome::stopped ? "pass" : kind,
                     escaped(outcome_word(outcome)));
}

std::string runs_markup(const Study& study) {
  const TextTable table = runs_table(study);
  const auto cell_markup = [&](std::size_t run, std::size_t column, const std::string& cell) {
    if (column + 1 == table.header.size()) {
      return outcome_mark(study.cases[run].run.outcome);
    }
    return column > 0 || study.cases.size() == 1
               ? cell
               : fmt::format(R"(<label>{} <input type="radio" name="run" value="{}"{}></label>)",
                             cell, run, run == 0 ? " checked" : "");
  };
  return wide_table_html(table, "runs", cell_markup) +
         fmt::format(
             "<p class=\"note\">{}</p>\n",
             escaped(tr("Gaps are the least of a run; steering and braking are the most.")));
}

std::string outline_markup(const Outline& outline, const char* part, double per_metre) {
  const double a = per_metre * outline.length_m / 2;
  const double b = per_metre * outline.width_m / 2;
  return outline.form == Form::rectangle
             ? fmt::format(
                   R"(<rect class="{}" x="{:.1f}" y="{:.1f}" width="{:.1f}" height="{:.1f}"/>)",
                   part, -a, -b, 2 * a, 2 * b)
             : fmt::format(R"(<ellipse class="{}" rx="{:.1f}" ry="{:.1f}"/>)", part, a, b);
}

/// The vehicle and then each obstacle on the page, as x, y and degrees. NaN before it appears.
std::vector<double> poses_at(const Case& each, const PlanView& view, const Instant& row) {
  std::vector<double> numbers;
  const auto add = [&](const Pose& pose) {
    const Xy at = view.on_page(pose.point);
    numbers.insert(numbers.end(), {at.x, at.y, to_degrees(view.frame.heading - pose.heading)});
  };
  add(row.pose);
  for (const Obstacle& obstacle : each.scenario.obstacles) {
    add(row.time_s >= obstacle.appears_s ? pose_of(each.scenario, obstacle, row.time_s)
                                         : Pose{{NAN, NAN}, NAN});
  }
  return numbers;
}

/// As JSON: for each frame the time, whether zones touch, the plots' values, and the poses.
std::string frames_of(const Case& each, const PlanView& view, const std::vector<Plot>& plots) {
  const std::vector<Instant>& history = each.run.history;
  const double frame_s = history.back().time_s > 12 ? 0.1 : 0.02;
  const auto stride =
      static_cast<std::size_t>(std::max(1.0, std::round(frame_s / each.scenario.step_s)));
  std::string json;
  const auto put = [&](double value, int decimals) {
    json += std::isfinite(value) ? fmt::format(",{:.{}f}", value, decimals) : ",null";
  };
  for (std::size_t i = 0; i < history.size() + stride - 1; i += stride) {
    const Instant& row = history[std::min(i, history.size() - 1)];
    json += fmt::format("{}[{:.3f},{:d}", i == 0 ? "[" : ",", row.time_s, row.zone_gap_m < 1e-3);
    for (const Plot& plot : plots) {
      put(plot.value_of(row), plot.decimals);
    }
    for (const double number : poses_at(each, view, row)) {
      put(number, 1);
    }
    json += "]";
  }
  return json + "]";
}

/// Without a script, the bodies stand where the zones come nearest.
std::string plan_markup(const Case& each, std::size_t index, const Study& study,
                        const std::vector<Plot>& plots) {
  const PlanView view = plan_of(each, study.units);
  const Instant& nearest = *std::ranges::min_element(each.run.history, {}, [](const Instant& row) {
    return std::isnan(row.zone_gap_m) ? INFINITY : row.zone_gap_m;
  });
  const std::vector<double> poses = poses_at(each, view, nearest);
  std::string movers;
  const auto add = [&](std::size_t i, const char* kind, const Outline& body, const Outline& zone) {
    movers += fmt::format(
        R"(<g class="mover {}" {}>{}{}</g>)", kind,
        std::isnan(poses[3 * i])
            ? R"(visibility="hidden")"
            : fmt::format(R"*(transform="translate({:.1f} {:.1f}) rotate({:.1f})")*", poses[3 * i],
                          poses[3 * i + 1], poses[3 * i + 2]),
        outline_markup(zone, "zone", view.per_metre), outline_markup(body, "body", view.per_metre));
  };
  add(0, "vehicle", each.scenario.body(), each.scenario.zone);
  for (std::size_t i = 0; i < each.scenario.obstacles.size(); ++i) {
    add(i + 1, "obstacle", each.scenario.obstacles[i].body, each.scenario.obstacles[i].zone);
  }
  std::string svg = write_svg(view.drawing);
  svg.insert(svg.rfind("</svg>"), movers);
  return fmt::format(
      "<figure class=\"run\" id=\"run-{}\" data-frames=\"{}\"><figcaption><b>{}</b> {} {}"
      "</figcaption>{}</figure>\n",
      index, frames_of(each, view, plots), escaped(tr("Run {}", index + 1)),
      outcome_mark(each.run.outcome), escaped(outcome_sentence(each, study.units)), svg);
}

std::string plots_markup(const std::vector<Plot>& plots) {
  std::string html = "<div class=\"plots\">\n";
  for (const Plot& plot : plots) {
    std::string svg = write_svg(plot.drawing, "#run-");
    svg.insert(svg.rfind("</svg>"),
               fmt::format(R"(<path class="now" d="M0 {}V{}"/><text class="value" x="{}" y="16"/>)",
                           plot.top, plot.bottom, plot.drawing.width - 14));
    html += fmt::format(
        "<figure data-left=\"{}\" data-per-second=\"{}\" data-decimals=\"{}\">{}</figure>\n",
        plot.left, plot.per_second, plot.decimals, svg);
  }
  return html + "</div>\n";
}

std::string basis_markup(const Study& study) {
  std::string html = fmt::format("<h3>{}</h3>\n", escaped(tr("What the run rests on")));
  for (std::size_t i = 0; i < study.cases.size(); ++i) {
    html +=
        fmt::format(R"(<table class="basis"><caption>{}</caption>)", escaped(tr("Run {}", i + 1)));
    for (const std::vector<Cells>& rows :
         {setting_of(study.cases[i], study.units), sources_of(study.cases[i])}) {
      for (const Cells& row : rows) {
        html += fmt::format("<tr><th scope=\"row\">{}<td>{}\n", escaped(row[0]), escaped(row[1]));
      }
    }
    html += "</table>\n";
  }
  return html;
}

}  // namespace

std::string write_html(const Study& study) {
  const std::vector<Plot> plots = plots_of(study);
  Dossier dossier;
  for (const std::string& path : {study.path, study.log}) {
    dossier.inputs.push_back(
        {.path = std::filesystem::path(path).filename().string(), .given = path});
  }
  std::string body =
      fmt::format("<div class=\"title\"><h2>{}</h2></div>\n<aside><b>{}</b></aside>\n",
                  escaped(title_of(study)), escaped(caveat())) +
      messages_html(escaped(tr("Warnings")), study.warnings, dossier);
  if (study.identification) {
    body += fmt::format("<h3>{}</h3>\n", escaped(tr("Coefficients identified from {}",
                                                    without_folders(study.log, dossier)))) +
            wide_table_html(estimates_table(*study.identification), "estimates") +
            list_html(fit_notes(study));
  }
  body += runs_markup(study) + "<div class=\"stage\">\n";
  for (std::size_t i = 0; i < study.cases.size(); ++i) {
    body += plan_markup(study.cases[i], i, study, plots);
  }
  body += fmt::format(
      "<div class=\"player\" hidden><button type=\"button\" data-other=\"{}\">{}</button>"
      "<input type=\"range\" min=\"0\" value=\"0\" aria-label=\"{}\"><span class=\"clock\"></span>"
      "</div>\n</div>\n",
      escaped(tr("Pause")), escaped(tr("Play")), escaped(tr("Time in the run")));
  body += plots_markup(plots);
  if (study.identification) {
    body += fmt::format("<p class=\"note\">{}</p>\n",
                        escaped(tr("The thin green lines are the recorded run.")));
  }
  body += basis_markup(study) +
          fmt::format("<style>\n{}</style>\n<script>\n{}</script>\n", player_style, player_script);
  return page_html({study.path, translatable("Scenario file")}, study.program_version,
                   escaped(title_of(study)), escaped(tr("Obstacle avoidance")), body);
}

}  // namespace roadlint::core::avoidance

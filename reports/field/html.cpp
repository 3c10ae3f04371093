#include <fmt/core.h>

#include <algorithm>
#include <filesystem>

#include "reports/field/strips.h"
#include "reports/field/tables.h"
#include "reports/field/words.h"
#include "reports/field/writers.h"
#include "reports/html/frame.h"
#include "reports/html/title_block.h"
#include "reports/road_text.h"
#include "reports/svg/markup.h"
#include "reports/svg/svg.h"

namespace roadlint::core::field {
namespace {

constexpr std::size_t open_curves = 5;
constexpr std::size_t most_rows = 30;  // of passes, under each curve

std::string curve_id(std::size_t rank) {
  return fmt::format("curve-{}", rank + 1);
}

std::string titled(std::string_view title, std::string_view note, const std::string& body) {
  return body.empty() ? "" : fmt::format("<h3>{} <span>{}</span></h3>\n{}", title, note, body);
}

std::string shares_html(const Comparison& comparison) {
  TextTable table = share_table(comparison);
  table.alignment += 'l';
  table.header.push_back(tr("Groups"));
  for (std::vector<std::string>& row : table.rows) {
    row.emplace_back();
  }
  return wide_table_html(table, "", [&](std::size_t row, std::size_t column, std::string cell) {
    if (column + 1 < table.header.size()) {
      return cell;
    }
    const ClassCounts& counts = comparison.shares[row].counts;
    cell = "<div class=\"shares\">";
    for (std::size_t i = 0; i < counts.groups.size(); ++i) {
      if (counts.groups[i] > 0) {
        cell += fmt::format(R"(<i class="g{}" style="flex:{}">{}</i>)", i + 1, counts.groups[i],
                            i < 3 ? fmt::format("G{}", i + 1) : "7");
      }
    }
    return cell + "</div>";
  });
}

std::string curve_html(const Comparison& comparison, std::size_t rank,
                       std::vector<const MeasuredPass*> passes) {
  const CurveKey key = comparison.curves[rank].key;
  const RoadAssessment& road = comparison.road_of(key);
  const Curve& curve = comparison.curve_of(key);
  const Span span = span_around(comparison, key);
  const bool left = comparison.turns_left(key);
  std::string html = fmt::format(
      "<details{}><summary id=\"{}\">{} <span>{}, {}, {}; {}</span></summary>\n",
      rank < open_curves ? " open" : "", curve_id(rank),
      tr("Curve {}", escaped(place_text(comparison, key))), span_text(*road.road, curve.span),
      dimension_text("R", std::abs(curve.radius_m), road.units),
      left ? tr("to the left") : tr("to the right"),
      key.direction == Direction::forward ? tr("driven forward")
                                          : tr("driven in reverse, from right to left"));
  const std::vector<Strip> strips = measured_strips(comparison, key.road, span, key.direction, 160);
  html +=
      "<figure class=\"wide\">" + write_svg(draw_strips(road, strips, span, 1000)) + "</figure>\n";
  if (passes.size() > most_rows) {
    html += "<p class=\"note\">" +
            tr("Of {} passes, only the first are drawn and listed. The statistics and the CSV hold "
               "them all.",
               passes.size()) +
            "</p>\n";
    passes.resize(most_rows);
  }
  for (const std::span<const Column> columns :
       {steering_columns(), pace_columns(), path_columns()}) {
    html += wide_table_html(pass_table(comparison, passes, columns));
  }
  return html + "</details>\n";
}

std::string drives_html(const Comparison& comparison, const Dossier& dossier) {
  std::string html;
  for (const DriveRecord& drive : comparison.drives) {
    if (drive.error.empty()) {
      html += fmt::format("<details{}><summary>{} <span>{}</span></summary>{}</details>\n",
                          html.empty() ? " open" : "",
                          escaped(without_folders(drive.label.name, dossier)),
                          escaped(drive_text(drive, comparison.assessment->roads[0].units)),
                          wide_table_html(channel_table(drive), "inputs"));
    }
  }
  return html;
}

}  // namespace

std::string write_html(const Comparison& comparison, const Dossier& dossier) {
  const Assessment& assessment = *comparison.assessment;
  const UnitSystem units = assessment.roads[0].units;
  const std::string name = assessment.roads.size() == 1
                               ? road_name(assessment.roads[0])
                               : std::filesystem::path(assessment.file->path).filename().string();
  std::vector<std::string> errors;
  for (const DriveRecord& drive : comparison.drives) {
    if (!drive.error.empty()) {
      errors.push_back(drive.error);
    }
  }
  std::string html = fmt::format(
      "<section class=\"field\"><div class=\"title\"><h2>{}</h2><p "
      "class=\"verdict\">{}</p></div>\n",
      escaped(name), scope_text(comparison));
  html += messages_html(tr("Logs left out"), errors, dossier) +
          messages_html(tr("Warnings"), warnings_of(comparison), dossier);
  html += titled(
      tr("Curves by concern"),
      tr("in {} and {}; with one pass, V85 and ssc15 are its own; * outside the V85 model",
         unit_symbol(Measure::length, units), unit_symbol(Measure::speed, units)),
      wide_table_html(
          ranking_table(comparison), "", [](std::size_t row, std::size_t column, std::string cell) {
            return column == 1 ? fmt::format("<a href=\"#{}\">{}</a>", curve_id(row), cell)
                               : std::move(cell);
          }));
  html += titled(tr("Across passes"), tr("fitted / empirical (sample size)"),
                 wide_table_html(percentile_table(comparison)));
  html += titled(tr("Trajectory classes"), tr("by radius and hand; G1 is safe and G3 dangerous"),
                 shares_html(comparison) + wide_table_html(test_table(comparison)));
  std::string curves;
  const auto passes = passes_by_curve(comparison);
  for (std::size_t rank = 0; rank < comparison.curves.size(); ++rank) {
    curves += curve_html(comparison, rank, passes.at(comparison.curves[rank].key));
  }
  html += titled(tr("Measured over ideal"), tr("upright lines are the ends of elements"), curves);
  html += titled(tr("Symbols"), "", wide_table_html(key_table()));
  html += titled(tr("Limits of these results"), "", wide_table_html(gap_table(comparison)));
  html += titled(tr("Logs"), tr("as they were read"), drives_html(comparison, dossier));
  html += titled(tr("Assumptions"), "", wide_table_html(basis_table(comparison), "inputs"));
  return page_html(*assessment.file, assessment.program_version, escaped(name),
                   tr("Drives against the ideal"),
                   title_block_html(dossier) + html + "</section>\n" + inputs_html(dossier));
}

}  // namespace roadlint::core::field

#include <fmt/core.h>

#include "reports/diff/figures.h"
#include "reports/diff/sections.h"
#include "reports/diff/writers.h"
#include "reports/finding_text.h"
#include "reports/html/frame.h"
#include "reports/html/tables.h"
#include "reports/svg/markup.h"
#include "reports/svg/svg.h"

namespace roadlint::core::diff {
namespace {

constexpr std::string_view diff_style =
    "<style>\n.diff td { border: 0; border-top: 1px solid var(--rule); white-space: nowrap; }\n"
    ".diff td:last-child:not(.n), .diff small { white-space: normal; }\n"
    ".diff td:last-child:not(.n) { min-width: 16em; }\n"
    ".diff .follows td { padding-top: 0; border: 0; }\n.diff.brief { max-width: 46em; }\n"
    ".diff.brief td { white-space: pre-wrap; }\n</style>\n";

std::string part_html(const Part& part, bool brief) {
  const auto kind = [&](std::size_t column) {
    return part.alignment[column] == 'r' ? " class=n" : "";
  };
  std::string html;
  for (std::size_t r = 0; r < part.rows.size(); ++r) {
    const auto follows = [&](std::size_t row) {
      return row < part.rows.size() && part.rows[row][0].text.empty();
    };
    html += follows(r) ? "<tr class=follows>" : "<tr>";
    for (std::size_t i = follows(r) ? 1 : 0; i < part.rows[r].size(); ++i) {
      const Entry& entry = part.rows[r][i];
      html +=
          fmt::format("<td{}{}>{}{}", kind(i), i == 0 && follows(r + 1) ? " rowspan=2" : "",
                      entry.verdict.empty() ? escaped(entry.text)
                                            : badge_html(entry.verdict, escaped(entry.text)),
                      entry.detail.empty() ? "" : "<small>" + escaped(entry.detail) + "</small>");
    }
    html += '\n';
  }
  if (!html.empty()) {
    std::string header;
    for (std::size_t i = 0; i < part.header.size(); ++i) {
      header += fmt::format("<th{}>{}", kind(i), escaped(part.header[i]));
    }
    html = fmt::format(
        "<div class=\"wide\"><table class=\"diff{}\"><thead><tr>{}<tbody>\n{}</table></div>\n",
        brief ? " brief" : "", header, html);
  }
  for (const std::string& note : part.notes) {
    html += fmt::format("<p{}>{}</p>\n", brief ? "" : " class=\"note\"", escaped(note));
  }
  return html;
}

}  // namespace

std::string write_html(const Diff& diff, bool all, const Dossier& dossier) {
  std::string html = "<dl>";
  for (const auto& [side, design] : {std::pair{"A", diff.a}, {"B", diff.b}}) {
    html += fmt::format("<div><dt>{}<dd>{}</div>", side, escaped(file_label(*design, dossier)));
  }
  html += "</dl>\n" + notice_html(tr("Warnings"), shown_messages(diff.warnings, dossier));
  if (const Part unpaired = unpaired_part(diff); !unpaired.rows.empty()) {
    html += fmt::format("<h3>{}</h3>\n{}", escaped(unpaired.title), part_html(unpaired, false));
  }
  for (const RoadDiff& road : diff.roads) {
    const Part summary = summary_part(road);
    html +=
        fmt::format("<section>\n<h2>{}</h2>\n{}", escaped(summary.title), part_html(summary, true));
    for (const Figure& figure : figures_of(road, 1000)) {
      html += fmt::format("<h3>{}</h3>\n<figure class=\"wide\">{}</figure>\n",
                          escaped(figure.caption), write_svg(figure.drawing));
    }
    for (const Part& part : detail_parts(road, all)) {
      html += fmt::format("<h3>{}</h3>\n{}", escaped(part.title), part_html(part, false));
    }
    html += "</section>\n";
  }
  return page_html(*diff.b->file, diff.b->program_version, "", escaped(tr("Two designs compared")),
                   html, diff_style);
}

}  // namespace roadlint::core::diff

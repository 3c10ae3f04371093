#include "reports/html/frame.h"

#include <fmt/core.h>

#include <filesystem>

#include "geometry/diagnostics.h"
#include "geometry/language.h"
#include "reports/svg/markup.h"

namespace roadlint::core {
namespace {

constexpr std::string_view style_sheet =
#include "embedded/report.css.inc"
    ;

}  // namespace

std::string list_html(const std::vector<std::string>& items) {
  std::string html = "<ul>\n";
  for (const std::string& item : items) {
    html += "<li>" + escaped(item) + "\n";
  }
  return html + "</ul>\n";
}

std::string notice_html(std::string_view title, const std::vector<std::string>& items) {
  constexpr std::ptrdiff_t unfolded = 5;
  if (items.empty()) {
    return "";
  }
  const auto fold = std::ssize(items) > unfolded + 2 ? items.begin() + unfolded : items.end();
  const std::string rest =
      fold == items.end()
          ? ""
          : fmt::format("<details class=\"more\"><summary>{}</summary>{}</details>",
                        tr("{} more", items.end() - fold), list_html({fold, items.end()}));
  return fmt::format("<aside><b>{}</b>{}{}</aside>\n", title, list_html({items.begin(), fold}),
                     rest);
}

std::string table_html(const TextTable& table, std::string_view style,
                       const CellMarkup& markup_of) {
  const auto kind = [&](std::size_t column) {
    return table.alignment[column] == 'r' ? " class=n" : "";
  };
  std::string html = style.empty() ? "<table>" : fmt::format("<table class=\"{}\">", style);
  html += table.header.empty() ? "" : "<thead><tr>";
  for (std::size_t i = 0; i < table.header.size(); ++i) {
    html += fmt::format("<th{}>{}", kind(i), escaped(table.header[i]));
  }
  html += "<tbody>\n";
  for (std::size_t row = 0; row < table.rows.size(); ++row) {
    html += table.muted.contains(row) ? "<tr class=\"ideal\">" : "<tr>";
    for (std::size_t i = 0; i < table.rows[row].size(); ++i) {
      const std::string cell = escaped(table.rows[row][i]);
      html += fmt::format("<td{}>{}", kind(i), markup_of ? markup_of(row, i, cell) : cell);
    }
    html += '\n';
  }
  return html + "</table>";
}

std::string wide_table_html(const TextTable& table, std::string_view style,
                            const CellMarkup& markup_of) {
  return table.rows.empty()
             ? ""
             : "<div class=\"wide\">" + table_html(table, style, markup_of) + "</div>\n";
}

std::string page_html(const RoadFile& file, std::string_view program_version,
                      std::string_view subject, std::string_view heading, std::string_view body,
                      std::string_view head) {
  // The folder is left out: a report is handed to others, and must not depend on where it was made.
  const std::string file_name = escaped(std::filesystem::path(file.path).filename().string());
  // A user's text is escaped, so only our own markup can hold a script.
  const bool scripted = head.find("<script") != std::string_view::npos ||
                        body.find("<script") != std::string_view::npos;
  return fmt::format(
      "<!DOCTYPE html>\n<html lang=\"{9}\">\n<head>\n<meta charset=\"utf-8\">\n"
      "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; "
      "style-src 'unsafe-inline'; {10}img-src data:; base-uri 'none'; form-action 'none'\">\n"
      "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n"
      "<title>{0}: {1}</title>\n<style>\n{2}</style>\n{11}</head>\n<body>\n"
      "<header><h1>{1}</h1><p><b>{3}</b> · {4}{5}{6}</p></header>\n<main>\n"
      "{7}</main>\n<footer>{8}</footer>\n</body>\n</html>\n",
      subject.empty() ? file_name : subject, heading, style_sheet, file_name,
      escaped(tr_message(file.format)), file.application.empty() ? "" : " · ",
      escaped(file.application), body, tr("Checked with roadlint {}", escaped(program_version)),
      code_of(current_language()), scripted ? "script-src 'unsafe-inline'; " : "", head);
}

}  // namespace roadlint::core

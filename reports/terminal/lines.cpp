#include "reports/terminal/lines.h"

#include <utility>

namespace roadlint::core {

namespace {

Line tinted_line(const std::vector<std::string>& cells, Tint tint) {
  Line line;
  line.reserve(cells.size());
  for (const std::string& cell : cells) {
    line.emplace_back(cell, tint);
  }
  return line;
}

}  // namespace

Line header_line(const std::vector<std::string>& headings, Tint tint) {
  return tinted_line(headings, tint);
}

std::vector<Line> lines_of(const TextTable& table, Tint of_header) {
  std::vector<Line> lines;
  lines.reserve(table.rows.size() + 1);
  if (!table.header.empty()) {
    lines.push_back(header_line(table.header, of_header));
  }
  for (std::size_t i = 0; i < table.rows.size(); ++i) {
    lines.push_back(tinted_line(table.rows[i], table.muted.contains(i) ? Tint::dim : Tint::none));
  }
  return lines;
}

Tint tint_of_verdict(std::string_view key) {
  for (const auto& [verdict, tint] : {std::pair{"fail", Tint::red},
                                      {"deviation", Tint::magenta},
                                      {"waived", Tint::magenta},
                                      {"advice", Tint::yellow},
                                      {"uncertain", Tint::yellow},
                                      {"pass", Tint::green}}) {
    if (key == verdict) {
      return tint;
    }
  }
  return Tint::none;
}

}  // namespace roadlint::core

#include "reports/diff/sections.h"
#include "reports/diff/writers.h"
#include "reports/terminal/lines.h"

namespace roadlint::core::diff {
namespace {

void put_part(const Part& part, Page& page) {
  page.line();
  page.line({{part.title, Tint::bold}});
  std::vector<Line> rows(part.rows.size() + 1);
  rows[0] = header_line(part.header, Tint::dim);
  for (std::size_t i = 0; i < part.rows.size(); ++i) {
    for (const Entry& entry : part.rows[i]) {
      rows[i + 1].emplace_back(entry.text, tint_of_verdict(entry.verdict));
    }
  }
  if (!part.rows.empty()) {
    page.table(rows, part.alignment);
  }
  for (const std::string& note : part.notes) {
    page.paragraph(note);
  }
}

}  // namespace

std::string write_text(const Diff& diff, bool all, TerminalStyle style) {
  Page page(style);
  page.line({{"A:", Tint::bold}, diff.a->file->path});
  page.line({{"B:", Tint::bold}, diff.b->file->path});
  for (const RoadDiff& road : diff.roads) {
    put_part(summary_part(road), page);
    for (const Part& part : detail_parts(road, all)) {
      put_part(part, page);
    }
  }
  if (const Part unpaired = unpaired_part(diff); !unpaired.rows.empty()) {
    put_part(unpaired, page);
  }
  return page.take();
}

}  // namespace roadlint::core::diff

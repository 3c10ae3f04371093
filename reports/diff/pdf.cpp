#include <fmt/core.h>

#include <algorithm>

#include "geometry/diagnostics.h"
#include "reports/diff/figures.h"
#include "reports/diff/sections.h"
#include "reports/diff/writers.h"
#include "reports/finding_text.h"
#include "reports/pdf/cells.h"
#include "reports/timestamp.h"

namespace roadlint::core::diff {
namespace {

/// In the units of a drawing: its labels then print at about 7 pt.
constexpr double printed_width = 820;

void add_part(pdf::Flow& flow, const Part& part) {
  pdf::Table table;
  for (std::size_t i = 0; i < part.header.size(); ++i) {
    const bool left = part.alignment[i] == 'l';
    const bool wide = part.alignment.back() == 'l' ? i + 1 == part.header.size() : i == 0;
    table.columns.push_back({part.header[i], left ? Align::left : Align::right, wide ? 1.0 : 0.0});
  }
  table.rows.resize(part.rows.size());
  for (std::size_t i = 0; i < part.rows.size(); ++i) {
    for (const Entry& entry : part.rows[i]) {
      table.rows[i].cells.push_back(entry.verdict.empty()
                                        ? pdf::Cell(entry.text)
                                        : pdf::badge_cell(entry.verdict, entry.text));
    }
  }
  if (!table.rows.empty()) {
    flow.table(table);
  }
  for (const std::string& note : part.notes) {
    flow.paragraph({{note, pdf::cell_type}});
  }
}

void add_files(pdf::Flow& flow, const Diff& diff, const Dossier& dossier) {
  pdf::Table files{{{""}, {tr("Input file"), Align::left, 1}, {"SHA-256"}}};
  files.rows.reserve(dossier.inputs.size());
  for (const InputRecord& input : dossier.inputs) {
    files.rows.push_back({{std::string(input.given == diff.a->file->path ? "A" : "") +
                               (input.given == diff.b->file->path ? "B" : ""),
                           input.path,
                           {input.sha256, {6.5, pdf::Face::mono}}}});
  }
  flow.table(files);
  if (!diff.warnings.empty()) {
    flow.caption(tr("Warnings"));
    flow.bullets(shown_messages(diff.warnings, dossier), pdf::cell_type);
  }
}

}  // namespace

std::string write_pdf(const Diff& diff, bool all, const Dossier& dossier) {
  const std::string title = tr("Two designs compared");
  pdf::Flow flow;
  flow.new_page(pdf::Paper::text);
  flow.heading(0, dossier.title.project.empty() ? title : title + ": " + dossier.title.project);
  add_files(flow, diff, dossier);
  if (const Part unpaired = unpaired_part(diff); !unpaired.rows.empty()) {
    flow.caption(unpaired.title);
    add_part(flow, unpaired);
  }
  for (const RoadDiff& road : diff.roads) {
    const Part summary = summary_part(road);
    flow.heading(0, summary.title);
    add_part(flow, summary);
    for (const Figure& figure : figures_of(road, printed_width)) {
      flow.caption(figure.caption);
      flow.drawing(figure.drawing, flow.width() / printed_width);
    }
    for (const Part& part : detail_parts(road, all)) {
      flow.heading(1, part.title);
      add_part(flow, part);
    }
  }
  if (std::vector<std::string> of_fonts = flow.warnings(); !of_fonts.empty()) {
    std::ranges::transform(of_fonts, of_fonts.begin(), tr_message);
    flow.caption(tr("Warnings"));
    flow.bullets(of_fonts, pdf::cell_type);
  }
  const std::string program = "roadlint " + diff.b->program_version;
  return flow.finish(
      {fmt::format("A: {}  ·  B: {}", file_label(*diff.a, dossier), file_label(*diff.b, dossier)),
       program},
      {.title = title,
       .subject = dossier.title.project,
       .author = dossier.title.author,
       .creator = program,
       .created = dossier.epoch ? iso_time(*dossier.epoch) + "Z" : ""});
}

}  // namespace roadlint::core::diff

// The first page of the audit report, and the signatures at its end.
#include <fmt/format.h>

#include <algorithm>

#include "reports/pdf/cells.h"
#include "reports/pdf/chapters.h"
#include "reports/wording.h"

namespace roadlint::core::pdf {
namespace {

/// A box of the title block. An empty one is left to be filled in by hand.
Cell title_box(const std::string& label, const std::string& value, std::size_t span,
               std::size_t most_lines = 4) {
  Cell cell({{label + "\n", note_type}, {value, {10}}}, span);
  cell.most_lines = most_lines;
  return cell;
}

Cell field_box(const TitleBlock& block, std::string TitleBlock::*member, std::size_t span) {
  const auto field = std::ranges::find(title_fields(), member, &TitleField::member);
  return title_box(tr(field->label), block.*member, span);
}

Table title_block(const Audit& audit) {
  constexpr double row_height = 31;
  TitleBlock block = audit.dossier.title;
  block.date = date_text(audit.dossier);
  const auto box = [&](std::string TitleBlock::*member, std::size_t span) {
    return field_box(block, member, span);
  };
  const RoadAssessment& road = audit.assessment.roads[0];
  Table table{.columns = std::vector<Column>(12, {.share = 1}), .boxed = true};
  table.rows = {
      {{box(&TitleBlock::project, 12)}},
      {{box(&TitleBlock::client, 6), box(&TitleBlock::organisation, 6)}},
      {{title_box(tr("Standard"), standard_text(road.standard_title), 6),
        title_box(tr("Road file"), audit.dossier.inputs.at(0).path, 6)}},
      {{box(&TitleBlock::document, 4), box(&TitleBlock::revision, 2), box(&TitleBlock::date, 2),
        box(&TitleBlock::place, 4)}},
      {{box(&TitleBlock::author, 4), box(&TitleBlock::checker, 4), box(&TitleBlock::approver, 4)}}};
  for (Row& row : table.rows) {
    row.least_height = row_height;
  }
  return table;
}

}  // namespace

void add_cover(Flow& flow, const Audit& audit) {
  flow.new_page(Paper::cover);
  flow.space(36);
  flow.paragraph({{title_of(audit), {24, Face::bold, navy}}}, 3);
  flow.paragraph({{subject_of(audit), {16}}}, 3);
  flow.space(20);
  flow.table(title_block(audit));
  flow.space(10);
  flow.caption(tr("Outcome"));
  add_outcome(flow, tally_of(audit.assessment));
  flow.space(10);
  flow.caption(tr("Contents"));
  flow.contents();
}

void add_signatures(Flow& flow, const Audit& audit) {
  const TitleBlock& block = audit.dossier.title;
  flow.heading(0, tr("Signatures"));
  flow.lead({{tr("This report records what roadlint {} found in the inputs that it lists, under "
                 "the assumptions that it lists. It says nothing of what it lists as not checked.",
                 audit.assessment.program_version),
              body_type}});
  Table table{.columns = std::vector<Column>(3, {.share = 1}), .boxed = true};
  table.rows = {
      {.cells = {field_box(block, &TitleBlock::author, 1),
                 field_box(block, &TitleBlock::checker, 1),
                 field_box(block, &TitleBlock::approver, 1)},
       .least_height = 31},
      {.cells = std::vector(3, title_box(tr("Place and date"), "", 1)), .least_height = 31},
      {.cells = std::vector(3, title_box(tr("Signature and stamp"), "", 1)), .least_height = 85}};
  flow.table(table);
}

}  // namespace roadlint::core::pdf

#include "reports/pdf/cells.h"

#include "reports/finding_text.h"
#include "reports/wording.h"

namespace roadlint::core::pdf {

Cell badge_cell(std::string_view key, std::string text, double size) {
  Style style{size, Face::bold};
  std::uint32_t colour = white;
  if (key == "fail" || key == "deviation") {
    style.rgb = white;
    colour = key == "fail" ? 0xa31621 : 0x7a2f8a;
  } else if (key == "waived") {
    colour = 0xd4b5dc;
  } else if (key == "advice" || key == "uncertain") {
    colour = key == "advice" ? 0xf6c453 : 0xfbe3ad;
  } else if (key == "skipped") {
    colour = 0xd9dde2;
  } else {
    style = {size, Face::regular, navy};
  }
  Cell cell(std::move(text), style);
  cell.badge = colour;
  return cell;
}

Cell verdict_cell(const Finding& finding) {
  return badge_cell(verdict_key(finding), verdict_label(finding));
}

Cell headline_cell(const Tally& tally, double size) {
  // No report covers a whole standard, so no headline looks like a pass.
  const std::string_view key = headline_verdict(tally);
  return badge_cell(key == "pass" ? "skipped" : key, headline(tally), size);
}

std::string rule_title(const Finding& finding) {
  return tr(finding.rule->title) + (finding.verified() ? "" : "\u00a0†");
}

std::string dagger_note() {
  return tr("† Rests on a value that has not been verified against its source.");
}

std::string capitalised(std::string text) {
  if (!text.empty() && text[0] >= 'a' && text[0] <= 'z') {
    text[0] = static_cast<char>(text[0] - 'a' + 'A');
  }
  return text;
}

Table plain_table(const TextTable& text, std::optional<std::size_t> wide) {
  const auto& [alignment, header, rows, muted] = text;
  Table table;
  table.columns.reserve(alignment.size());
  for (std::size_t i = 0; i < alignment.size(); ++i) {
    table.columns.push_back({i < header.size() ? header[i] : "",
                             alignment[i] == 'r' ? Align::right : Align::left,
                             i == wide ? 1 : 0.0});
  }
  table.rows.reserve(rows.size());
  for (const std::vector<std::string>& row : rows) {
    table.rows.push_back({{row.begin(), row.end()}});
  }
  return table;
}

}  // namespace roadlint::core::pdf

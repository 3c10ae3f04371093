#include "reports/html/title_block.h"

#include <fmt/core.h>

#include "geometry/language.h"
#include "reports/finding_text.h"
#include "reports/html/frame.h"
#include "reports/svg/markup.h"

namespace roadlint::core {

std::string title_block_html(const Dossier& dossier) {
  TitleBlock block = dossier.title;
  block.date = date_text(dossier);
  std::string html;
  for (const TitleField& field : title_fields()) {
    if (!(block.*field.member).empty()) {
      html += fmt::format("<div><dt>{}<dd>{}</div>", escaped(tr(field.label)),
                          escaped(block.*field.member));
    }
  }
  return html.empty() ? html : "<dl class=\"block\">" + html + "</dl>\n";
}

std::string inputs_html(const Dossier& dossier) {
  if (dossier.inputs.empty()) {
    return "";
  }
  TextTable table{"lrl", {tr("File"), tr("Bytes"), "SHA-256"}};
  table.rows.reserve(dossier.inputs.size());
  for (const InputRecord& input : dossier.inputs) {
    table.rows.push_back({input.path, std::to_string(input.bytes), input.sha256});
  }
  const auto hash_as_code = [](std::size_t, std::size_t column, const std::string& cell) {
    return column == 2 ? "<code>" + cell + "</code>" : cell;
  };
  return fmt::format("<h3 id=\"inputs\">{}</h3>\n{}\n", tr("Inputs"),
                     table_html(table, "files", hash_as_code));
}

std::string messages_html(std::string_view title, const std::vector<std::string>& messages,
                          const Dossier& dossier) {
  return notice_html(title, shown_messages(messages, dossier));
}

}  // namespace roadlint::core

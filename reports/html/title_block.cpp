#include "reports/html/title_block.h"

#include <fmt/core.h>

#include "geometry/diagnostics.h"
#include "geometry/language.h"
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
  std::string html = fmt::format(
      "<h3 id=\"inputs\">{}</h3>\n<table class=\"files\"><thead><tr><th>{}<th class=n>{}"
      "<th>SHA-256<tbody>\n",
      tr("Inputs"), tr("File"), tr("Bytes"));
  for (const InputRecord& input : dossier.inputs) {
    html += fmt::format("<tr><td>{}<td class=n>{}<td><code>{}</code>\n", escaped(input.path),
                        input.bytes, escaped(input.sha256));
  }
  return html + "</table>\n";
}

std::string messages_html(std::string_view title, const std::vector<std::string>& messages,
                          const Dossier& dossier) {
  std::vector<std::string> items;
  items.reserve(messages.size());
  for (const std::string& message : messages) {
    items.push_back(without_folders(tr_message(message), dossier));
  }
  return notice_html(title, items);
}

}  // namespace roadlint::core

#include "importers/text/xlsx_package.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "geometry/error.h"
#include "importers/selection.h"
#include "importers/text/decode.h"
#include "importers/text/limits.h"

namespace roadlint::core::xlsx {
namespace {

constexpr std::size_t most_parts = 5000;
/// Tags and attributes outside the rows. A million different texts have four million.
constexpr std::size_t most_markup = 10'000'000;
constexpr std::size_t batch_bytes = 65536;
constexpr unsigned parsing = pugi::parse_default | pugi::parse_ws_pcdata_single;

/// Some writers give every element a namespace prefix; this takes them off.
struct PrefixRemover : pugi::xml_tree_walker {
  bool for_each(pugi::xml_node& node) override {
    if (const std::string_view name = node.name(); name.find(':') != std::string_view::npos) {
      node.set_name(std::string(without_prefix(name)).c_str());
    }
    return true;
  }
};

InputError damaged_part(std::string_view name) {
  return InputError(fmt::format("the workbook's part {} is missing or damaged", name));
}

InputError other_archive(const ZipArchive& archive) {
  const std::vector<std::string> names = archive.names();
  const auto holds = [&](std::string_view name) { return std::ranges::count(names, name) > 0; };
  if (holds("content.xml") && holds("mimetype")) {
    return InputError(
        "is an OpenDocument file (.ods), which roadlint cannot read; save it as .xlsx or CSV");
  }
  if (holds("xl/workbook.bin") || holds("Index/Document.iwa")) {
    return InputError(
        "is an .xlsb or Numbers workbook, which roadlint cannot read; save it as .xlsx or CSV");
  }
  if (holds("word/document.xml")) {
    return InputError(
        "is a Word document, which roadlint cannot read; copy its table into a spreadsheet");
  }
  return InputError(fmt::format(
      "is a ZIP archive but not an XLSX workbook; unpack it first. It holds {}", listed(names)));
}

}  // namespace

std::string_view without_prefix(std::string_view name) {
  return name.substr(name.find(':') + 1);
}

std::string Package::workbook_part() {
  if (archive_.read("_rels/.rels")) {
    for (const auto& [id, link] : links_of("")) {
      if (link.type == "officeDocument" && link.part.ends_with(".xml") &&
          load(link.part).child("workbook")) {
        return link.part;
      }
    }
  }
  throw other_archive(archive_);
}

Links Package::links_of(const std::filesystem::path& part) {
  const std::filesystem::path folder = part.parent_path();
  const pugi::xml_document list = load(folder / "_rels" / (part.filename().string() + ".rels"));
  Links links;
  for (const pugi::xml_node link : list.document_element().children("Relationship")) {
    links[link.attribute("Id").value()] = {
        std::filesystem::path(link.attribute("Type").value()).filename(),
        (folder / link.attribute("Target").value()).lexically_normal().relative_path()};
  }
  return links;
}

std::string Package::text_of(const std::string& part) {
  if (++parts_read_ > most_parts) {
    throw InputError("the workbook is beyond the limit of 5,000 sheets and other parts");
  }
  std::optional<std::string> bytes = archive_.read(part);
  if (!bytes) {
    throw damaged_part(part);
  }
  // A part is UTF-8 or UTF-16.
  std::vector<std::string> unused;
  return bytes->find('\0') < 4 ? decode_text(*bytes, std::nullopt, unused) : std::move(*bytes);
}

pugi::xml_document Package::load(const std::string& part) {
  const std::string text = text_of(part);
  markup_ += std::ranges::count_if(text, [](char c) { return c == '<' || c == '='; });
  if (markup_ > most_markup) {
    throw InputError(fmt::format(
        "the workbook's part {} is beyond the limit of 10 million tags and attributes", part));
  }
  pugi::xml_document document;
  if (!document.load_buffer(text.data(), text.size(), parsing, pugi::encoding_utf8)) {
    throw damaged_part(part);
  }
  PrefixRemover remover;
  document.traverse(remover);
  return document;
}

Rows::Rows(Package& package, std::string part)
    : part_(std::move(part)), text_(package.text_of(part_)) {
  const std::string_view text = text_;
  const std::size_t name = text.find("sheetData");
  const std::size_t open = text.rfind('<', name);
  const std::size_t close = text.find('>', name);
  if (open == std::string_view::npos || close == std::string_view::npos) {
    throw damaged_part(part_);
  }
  const std::string prefix(text.substr(open + 1, name - open - 1));
  row_tag_ = "<" + prefix + "row";
  at_ = close + 1;
  end_ = text[close - 1] == '/' ? at_ : text.rfind("</" + prefix + "sheetData");
  if (end_ == std::string_view::npos || end_ < at_) {
    throw damaged_part(part_);
  }
  const std::string_view rows = text.substr(at_, end_ - at_);
  constexpr std::string_view hidden = "hidden=";
  for (std::size_t at = 0;
       !any_hidden_ && (at = rows.find(hidden, at)) != std::string_view::npos;) {
    at += hidden.size();
    const std::string_view value = rows.substr(at, 2);
    any_hidden_ = value.ends_with('1') || value.ends_with('t');  // "1" or "true"
  }
}

pugi::xml_node Rows::next() {
  row_ = row_.next_sibling("row");
  while (!row_ && at_ < end_) {
    parse_batch();
  }
  return row_;
}

void Rows::parse_batch() {
  const std::size_t stop =
      std::min(std::string_view(text_).substr(0, end_).find(row_tag_, at_ + batch_bytes), end_);
  if (stop - at_ > longest_table_row) {
    throw InputError(
        fmt::format("the workbook's part {} has a row beyond the limit of 16 MiB", part_));
  }
  // In place, so that the texts outlive their nodes.
  if (!batch_.load_buffer_inplace(&text_[at_], stop - at_, parsing | pugi::parse_fragment,
                                  pugi::encoding_utf8)) {
    throw damaged_part(part_);
  }
  at_ = stop;
  PrefixRemover remover;
  batch_.traverse(remover);
  row_ = batch_.child("row");
}

}  // namespace roadlint::core::xlsx

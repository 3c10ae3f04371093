#pragma once

#include <cstddef>
#include <filesystem>
#include <map>
#include <pugixml.hpp>
#include <string>
#include <string_view>

#include "importers/text/zip_archive.h"

// The XML parts of a workbook, in bounded memory and without namespace prefixes on their elements.
// All of this throws InputError without the path.
namespace roadlint::core::xlsx {

std::string_view without_prefix(std::string_view name);

struct Link {
  std::string type;  ///< the last word of its URI, such as "worksheet"
  std::string part;
};
using Links = std::map<std::string, Link>;  ///< by id

class Package {
 public:
  explicit Package(std::string_view bytes) : archive_(bytes) {}

  /// For another kind of archive, the error says which it is.
  std::string workbook_part();
  /// Those of the package itself for an empty name.
  Links links_of(const std::filesystem::path& part);
  std::string text_of(const std::string& part);
  pugi::xml_document load(const std::string& part);

 private:
  ZipArchive archive_;
  std::size_t parts_read_ = 0;
  std::size_t markup_ = 0;
};

/// The rows of a worksheet, parsed a few at a time: a tree of them all is eight times their text.
class Rows {
 public:
  Rows(Package& package, std::string part);

  /// Null after the last. The node lasts until the next call, and its texts as long as this object.
  pugi::xml_node next();
  bool any_hidden() const { return any_hidden_; }

 private:
  void parse_batch();

  std::string part_;
  std::string text_;
  std::string row_tag_;  ///< "<row", with the prefix of this part
  std::size_t at_ = 0;
  std::size_t end_ = 0;
  bool any_hidden_ = false;
  pugi::xml_document batch_;
  pugi::xml_node row_;
};

}  // namespace roadlint::core::xlsx

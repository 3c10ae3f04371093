#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// What a report that is handed in says about itself.
namespace roadlint::core {

/// From the project file. All are the user's text, and may be empty.
struct TitleBlock {
  std::string title;
  std::string project;
  std::string client;
  std::string organisation;
  std::string document;  ///< its number
  std::string revision;
  std::string date;
  std::string place;
  std::string author;
  std::string checker;
  std::string approver;
};

struct TitleField {
  std::string_view key;  ///< in the project file
  const char* label;     ///< for tr()
  std::string TitleBlock::*member;
};

std::span<const TitleField> title_fields();

struct InputRecord {
  std::string path;  ///< its name, with only the folders that tell it from another input
  std::uintmax_t bytes = 0;
  std::string sha256;  ///< in hexadecimal
  std::string given;   ///< the path as it was typed, which no report shows
};

struct Dossier {
  TitleBlock title;
  std::vector<InputRecord> inputs;  ///< the road first
  /// SOURCE_DATE_EPOCH. The clock is never read, so that the same input gives the same bytes.
  std::optional<std::int64_t> epoch;
};

/// That of the title block, or else the day of `epoch`; empty without either.
std::string date_text(const Dossier& dossier);
/// A message with its paths shortened as in the list of inputs, so that a report does not depend
/// on where it was made.
std::string without_folders(std::string text, const Dossier& dossier);

}  // namespace roadlint::core

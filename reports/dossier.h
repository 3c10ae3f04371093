#pragma once

#include <cstdint>
#include <optional>
#include <string>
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

struct InputRecord {
  std::string path;
  std::uintmax_t bytes = 0;
  std::string sha256;  ///< in hexadecimal
};

struct Dossier {
  TitleBlock title;
  std::vector<InputRecord> inputs;
  /// SOURCE_DATE_EPOCH. The clock is never read, so that the same input gives the same bytes.
  std::optional<std::int64_t> epoch;
};

}  // namespace roadlint::core

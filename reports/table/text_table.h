#pragma once

#include <set>
#include <string>
#include <vector>

namespace roadlint::core {

/// A table that is worded once, for the terminal, HTML and PDF alike.
struct TextTable {
  std::string alignment;                 ///< 'l' or 'r' for each column
  std::vector<std::string> header = {};  ///< may be empty
  std::vector<std::vector<std::string>> rows = {};
  std::set<std::size_t> muted = {};  ///< rows that are there only for comparison
};

}  // namespace roadlint::core

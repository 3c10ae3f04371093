#pragma once

#include <cstddef>

// The bounds of any table. docs/limits.md lists them.
namespace roadlint::core {

/// As many as a spreadsheet has.
inline constexpr std::size_t most_table_columns = 16384;
inline constexpr std::size_t longest_table_row = std::size_t{16} << 20U;  // bytes
/// Of a table that is kept in memory. A drive log has its own limit.
inline constexpr std::size_t most_table_rows = 1'000'000;
/// A sheet with no header in so many rows is taken to have none.
inline constexpr std::size_t most_title_rows = 10'000;

}  // namespace roadlint::core

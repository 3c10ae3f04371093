#pragma once

#include <memory>
#include <optional>
#include <string_view>
#include <vector>

#include "importers/drive/columns.h"
#include "importers/text/sheet.h"

// What the first rows of a log's table show. The functions throw InputError without the path.
namespace roadlint::core::logs {

struct Layout {
  Headings headings;        ///< with the units of a row under them
  std::vector<Row> sample;  ///< the first rows of data
};

/// Text, split at the delimiter that gives it the header of a log.
std::unique_ptr<Sheet> sheet_of(std::string_view head, const ColumnMap& map);

/// Reads past the header and the sample. Nothing if there is no header.
std::optional<Layout> find_layout(Sheet& sheet, const ColumnMap& map);
/// For a sheet that has none: says what its columns are, and how to name them.
[[noreturn]] void fail_for_header(Sheet& sheet, const ColumnMap& map);

/// Nothing if no number of the sample has a mark. Throws if it could be either.
std::optional<char> decimal_mark_of(const Sheet& sheet, const Layout& layout,
                                    const std::vector<Column>& columns, std::optional<char> given);

}  // namespace roadlint::core::logs

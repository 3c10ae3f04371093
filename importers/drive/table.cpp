#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "geometry/error.h"
#include "importers/drive/cells.h"
#include "importers/drive/formats.h"
#include "importers/ledger.h"
#include "importers/selection.h"
#include "importers/text/decimal.h"
#include "importers/text/decode.h"
#include "importers/text/delimited.h"
#include "importers/text/number.h"
#include "importers/text/words.h"
#include "importers/text/xlsx.h"
#include "importers/xml/encoding.h"

namespace roadlint::core::logs {
namespace {

constexpr std::size_t longest_preamble = 200;
constexpr std::size_t rows_to_sample = 500;

Headings headings_of(const Row& row) {
  Headings headings;
  for (const Cell& cell : row.cells) {
    std::string_view text = without_padding(cell.text);
    if (headings.empty() && (text.starts_with('#') || text.starts_with('%'))) {
      text = without_padding(text.substr(1));  // as NumPy writes a header
    }
    headings.emplace_back(text);
  }
  return headings;
}

bool is_value(const Cell& cell) {
  return parse_decimal(cell.text, '.') || parse_decimal(cell.text, ',') || parse_time(cell.text);
}

/// A row of names, not a line of a preamble such as "Time, 10:31, Speed, 50".
bool is_header(const Row& row, const ColumnMap& map) {
  return 3 * std::ranges::count_if(row.cells, is_value) < std::ssize(row.cells) &&
         count_recognised(headings_of(row), map) >= 2;
}

/// Columns that are mapped by number need no header.
bool is_first_of_data(const Row& row, const ColumnMap& map) {
  const auto numbered = [](const Mapping& entry) { return entry.index.has_value(); };
  return std::ranges::count_if(map, numbered) >= 2 &&
         std::ranges::all_of(map, [&](const Mapping& entry) {
           return !entry.index || is_value(row.at(*entry.index));
         });
}

/// The start of a table.
struct Layout {
  Headings headings;        ///< with the units of a row under them
  std::vector<Row> sample;  ///< the first rows of data
};

/// Adds the units of a row such as "s, m, m, km/h" to the headings, if it is one.
bool take_units(const Row& row, Headings& headings) {
  if (std::ranges::any_of(row.cells, is_value) ||
      std::ranges::all_of(row.cells, [](const Cell& cell) { return is_null(cell.text); })) {
    return false;
  }
  for (std::size_t i = 0; i < headings.size(); ++i) {
    const std::string_view text = without_padding(row.at(i).text);
    for (std::size_t index = 0; index < mappable_count; ++index) {
      if (unit_spelled(static_cast<Quantity>(index), text) != nullptr) {
        const bool bare = !text.starts_with('[') && !text.starts_with('(');
        headings[i] += fmt::format(" {}{}{}", bare ? "[" : "", text, bare ? "]" : "");
        break;
      }
    }
  }
  return true;
}

std::optional<Layout> find_layout(Sheet& sheet, const ColumnMap& map) {
  Row row;
  Layout layout;
  for (std::size_t count = 0; layout.headings.empty(); ++count) {
    if (count == longest_preamble || !sheet.next(row)) {
      return std::nullopt;
    }
    if (is_header(row, map)) {
      layout.headings = headings_of(row);
    } else if (is_first_of_data(row, map)) {
      layout = {Headings(row.cells.size()), {row}};
    }
  }
  try {
    while (layout.sample.size() < rows_to_sample && sheet.next(row)) {
      if (!layout.sample.empty() ||
          (!take_units(row, layout.headings) && std::ranges::any_of(row.cells, is_value))) {
        layout.sample.push_back(row);
      }
    }
  } catch (const InputError&) {
    if (layout.sample.empty()) {
      throw;  // else the head may just end inside quotes, and a real fault is found later
    }
  }
  return layout;
}

[[noreturn]] void fail_for_header(Sheet& sheet, const ColumnMap& map) {
  Row widest;
  Row row;
  for (std::size_t count = 0; count < longest_preamble && sheet.next(row); ++count) {
    widest = row.cells.size() > widest.cells.size() ? row : widest;
  }
  Recording unused;
  choose_columns(headings_of(widest), map, unused);  // names a wrong entry of the map
  throw InputError(fmt::format(
      "no header of a drive log was found: {} has {}. Say which column is which, as in --columns "
      "\"time=NAME[s],x=NAME[m],y=NAME[m],speed=#4[km/h]\"",
      sheet.place(widest.number), listed(headings_of(widest))));
}

Collector collector_for(const Sheet& sheet, const Layout& layout, const DriveOptions& options,
                        Recording& log) {
  if (layout.sample.empty()) {
    throw InputError("has a header but no rows");
  }
  std::vector<Column> columns =
      choose_columns(layout.headings, parse_column_map(options.columns), log);
  DecimalReader decimals(options.decimal_mark);
  std::optional<std::pair<std::string, std::string_view>> with_comma;
  bool with_point = false;
  for (const Row& row : layout.sample) {
    for (const Column& column : columns) {
      const Cell cell = row.at(column.index);
      if (cell.kind != CellKind::text || parse_time(cell.text) || !is_value(cell)) {
        continue;
      }
      decimals.observe(cell.text);
      with_point = with_point || cell.text.find('.') != std::string_view::npos;
      if (!with_comma && cell.text.find(',') != std::string_view::npos) {
        with_comma = {sheet.place(row.number, column.index), cell.text};
      }
    }
  }
  char mark = options.decimal_mark.value_or('.');
  if (with_comma) {
    try {
      mark = decimals.mark_of(with_comma->second);
    } catch (const InputError& cause) {
      throw InputError(fmt::format("{}: {}", with_comma->first, cause.what()));
    }
  }
  const bool certain = options.decimal_mark || with_comma || with_point;
  return {sheet, std::move(columns), layout.headings.size(), mark, certain};
}

/// The whole lines at the start of some text.
std::string_view head_of(std::string_view text) {
  return text.size() < head_size ? text : text.substr(0, text.find_last_of("\r\n", head_size) + 1);
}

std::unique_ptr<Sheet> sheet_of(std::string_view head, const ColumnMap& map) {
  return read_delimited(std::string(head), [&](const Row& row) {
    return is_header(row, map) || is_first_of_data(row, map);
  });
}

std::string_view without_end_padding(std::string_view text) {
  return text.substr(0, text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
}

/// `next(buffer)` appends more of the text, and returns false after the last of it. Nothing if
/// `head`, which is the start of the same text as UTF-8, has no header.
template <typename Next>
std::optional<Recording> read_text(std::string_view head, std::size_t size, const Next& next,
                                   const DriveOptions& options) {
  const ColumnMap map = parse_column_map(options.columns);
  const std::unique_ptr<Sheet> sheet = sheet_of(head, map);
  const std::optional<Layout> layout = find_layout(*sheet, map);
  if (!layout) {
    return std::nullopt;
  }
  const char delimiter = sheet->delimiter().value_or(',');
  Recording log{.format = delimiter == '\t' ? "TSV" : "CSV"};
  Collector collector = collector_for(*sheet, *layout, options, log);
  // Excel hides a line that names the delimiter, so rows count from the next.
  const bool hinted = head.size() > 5 && squeezed(head.substr(0, head.find('='))) == "sep";
  collector.number_rows(hinted ? 0 : 1, layout->sample.front().number);
  const auto lines = static_cast<std::size_t>(std::ranges::count(head, '\n'));
  collector.reserve(lines * (size / head.size() + 1));
  std::string buffer;
  for (bool more = true, first = true; more; first = false) {
    more = next(buffer);
    if (first && buffer.starts_with("\xEF\xBB\xBF")) {
      buffer.erase(0, 3);
    }
    bool unended = false;
    if (!more) {
      buffer.resize(without_end_padding(buffer).size());
      unended = !buffer.empty() && !buffer.ends_with('\n') && !buffer.ends_with('\r');
      buffer += unended ? "\n" : "";
    }
    // A carriage return at the very end may be half of a line end.
    const std::size_t whole =
        buffer.find_last_of("\r\n", buffer.size() - (more && buffer.ends_with('\r') ? 2 : 1)) + 1;
    buffer.erase(0, collector.add_text(std::string_view(buffer).substr(0, whole), delimiter));
    if (buffer.size() > (more ? 64 * head_size : 0)) {
      throw InputError(fmt::format("the quotation marks or the line that start with {} never end",
                                   in_quotes(buffer)));
    }
    if (unended) {
      collector.doubt_last_row();
    }
  }
  collector.finish(log);
  return log;
}

std::optional<Recording> read_whole(std::string_view text, const DriveOptions& options) {
  std::string_view rest = text;
  const auto next = [&](std::string& buffer) {
    buffer += rest.substr(0, head_size);
    rest.remove_prefix(std::min(rest.size(), head_size));
    return !rest.empty();
  };
  return read_text(head_of(text), text.size(), next, options);
}

Recording read_workbook(std::string_view bytes, const DriveOptions& options) {
  const ColumnMap map = parse_column_map(options.columns);
  Recording log{.format = "XLSX"};
  std::string_view read;
  const Sheets sheets = read_xlsx(bytes, log.warnings);
  for (const std::unique_ptr<Sheet>& sheet : sheets) {
    const std::optional<Layout> layout = find_layout(*sheet, map);
    if (!layout || layout->sample.empty()) {
      continue;
    }
    if (!read.empty()) {
      log.warnings.push_back(fmt::format("only sheet {} was read, but {} holds a log too",
                                         in_quotes(read), in_quotes(sheet->name())));
      continue;
    }
    read = sheet->name();
    Collector collector = collector_for(*sheet, *layout, options, log);
    for (const Row& row : layout->sample) {
      collector.add_row(row);
    }
    for (Row row; sheet->next(row);) {
      collector.add_row(row);
    }
    collector.finish(log);
  }
  if (read.empty()) {
    fail_for_header(*read_xlsx(bytes, log.warnings).at(0), map);
  }
  return log;
}

}  // namespace

Recording read_table(std::string_view bytes, const DriveOptions& options) {
  if (bytes.starts_with("PK\x03\x04")) {
    return read_workbook(bytes, options);
  }
  std::vector<std::string> warnings;
  const std::string decoded = decode_text(bytes, options.encoding, warnings);
  const std::string_view text = without_end_padding(decoded);
  if (head_of(text).find('\0') != std::string_view::npos) {
    open_sheets(bytes, options.encoding, warnings);  // says what kind of file it is not
  }
  std::optional<Recording> log = read_whole(text, options);
  if (!log) {
    log = read_whole(with_tabs(text), options);
  }
  if (!log) {
    fail_for_header(*sheet_of(head_of(text), {}), parse_column_map(options.columns));
  }
  log->notes.insert(log->notes.end(), warnings.begin(), warnings.end());
  return std::move(*log);
}

std::optional<Recording> stream_table(const std::filesystem::path& path,
                                      const DriveOptions& options) {
  std::error_code failure;
  const std::uintmax_t size = std::filesystem::file_size(path, failure);
  if (failure || size < 2 * head_size || options.encoding) {
    return std::nullopt;
  }
  enter_file(path);
  std::ifstream file(path, std::ios::binary);
  const auto next = [&](std::string& buffer) {
    const std::size_t filled = buffer.size();
    buffer.resize(filled + head_size);
    file.read(&buffer[filled], head_size);
    buffer.resize(filled + static_cast<std::size_t>(file.gcount()));
    if (file.bad()) {
      throw InputError("cannot be read to its end");
    }
    return file.good();
  };
  std::string head;
  if (!next(head) || head.find('\0') != std::string::npos || xml::looks_like_xml(head) ||
      format_of(head) != LogFormat::table) {
    return std::nullopt;
  }
  file.seekg(0);
  std::vector<std::string> warnings;
  auto log = read_text(decode_text(head_of(head), std::nullopt, warnings), size, next, options);
  if (log) {
    log->notes.insert(log->notes.end(), warnings.begin(), warnings.end());
  }
  return log;
}

std::vector<Column> columns_of_table(std::string_view bytes, const ColumnMap& map) {
  std::vector<std::string> warnings;
  Sheets sheets;
  try {
    if (bytes.starts_with("PK\x03\x04")) {
      sheets = read_xlsx(bytes, warnings);
    } else {
      const std::string start = decode_text(bytes.substr(0, head_size), std::nullopt, warnings);
      sheets.push_back(sheet_of(head_of(start), map));
      sheets.push_back(sheet_of(with_tabs(head_of(start)), map));
    }
    for (const std::unique_ptr<Sheet>& sheet : sheets) {
      if (const std::optional<Layout> layout = find_layout(*sheet, map)) {
        Recording unused;
        return choose_columns(layout->headings, map, unused);
      }
    }
  } catch (const InputError&) {
    return {};  // another reader says what is wrong
  }
  return {};
}

}  // namespace roadlint::core::logs

#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "geometry/error.h"
#include "importers/drive/collector.h"
#include "importers/drive/formats.h"
#include "importers/drive/layout.h"
#include "importers/ledger.h"
#include "importers/text/decode.h"
#include "importers/text/delimited.h"
#include "importers/text/limits.h"
#include "importers/text/xlsx.h"
#include "importers/text/zip_archive.h"
#include "importers/xml/encoding.h"

namespace roadlint::core::logs {
namespace {

Collector collector_for(const Sheet& sheet, const Layout& layout, const DriveOptions& options,
                        Recording& log) {
  if (layout.sample.empty()) {
    throw InputError("has a header but no rows");
  }
  std::vector<Column> columns =
      choose_columns(layout.headings, parse_column_map(options.columns), log);
  const std::optional<char> mark = decimal_mark_of(sheet, layout, columns, options.decimal_mark);
  return {sheet, std::move(columns), layout.headings.size(), mark.value_or('.'), mark.has_value()};
}

/// The whole lines at the start of some text.
std::string_view head_of(std::string_view text) {
  return text.size() < head_size ? text : text.substr(0, text.find_last_of("\r\n", head_size) + 1);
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
  collector.number_rows(names_its_delimiter(head) ? 0 : 1, layout->sample.front().number);
  const auto lines = static_cast<std::size_t>(std::ranges::count(head, '\n'));
  collector.reserve(lines * (size / head.size() + 1));
  std::string buffer;
  for (bool more = true, first = true; more; first = false) {
    more = next(buffer);
    if (first && buffer.starts_with("\xEF\xBB\xBF")) {
      buffer.erase(0, 3);
    }
    const bool unended = !more && ends_mid_line(buffer);
    if (!more) {
      buffer.resize(without_end_padding(buffer).size());
      buffer += unended ? "\n" : "";
    }
    // A carriage return at the very end may be half of a line end.
    const std::size_t whole =
        buffer.find_last_of("\r\n", buffer.size() - (more && buffer.ends_with('\r') ? 2 : 1)) + 1;
    const std::size_t taken =
        collector.add_text(std::string_view(buffer).substr(0, whole), delimiter);
    if (unended) {
      collector.doubt_last_row(buffer, delimiter);
    }
    buffer.erase(0, taken);
    if (buffer.size() > (more ? longest_table_row : 0)) {
      throw InputError(fmt::format("the quotation marks or the line that start with {} never end",
                                   in_quotes(buffer)));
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
    if (!layout || (layout->sample.empty() && sheets.size() > 1)) {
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
    fail_for_header(*read_xlsx(bytes, log.warnings).front(), map);
  }
  return log;
}

}  // namespace

Recording read_table(std::string_view bytes, const DriveOptions& options) {
  if (is_zip(bytes)) {
    return read_workbook(bytes, options);
  }
  std::vector<std::string> warnings;
  const std::string text = table_text(bytes, options.encoding, warnings);
  if (text.find('\0') < head_size) {
    throw binary_data();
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
    if (is_zip(bytes)) {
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

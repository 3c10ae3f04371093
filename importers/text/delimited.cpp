#include "importers/text/delimited.h"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <utility>

#include "importers/text/decode.h"
#include "importers/text/foreign.h"
#include "importers/text/limits.h"
#include "importers/text/number.h"

namespace roadlint::core {
namespace {

/// The comma comes last, because it is also a decimal mark.
constexpr std::string_view delimiters = "\t;|,";
constexpr std::size_t rows_to_sample = 200;

class Tokenizer {
 public:
  Tokenizer(std::string_view text, char delimiter) : text_(text), delimiter_(delimiter) {}

  char delimiter() const { return delimiter_; }

  bool next(Row& row) {
    if (at_ >= text_.size()) {
      return false;
    }
    row.number = ++row_number_;
    row.cells.clear();
    const std::size_t start = at_;
    for (bool more = true; more; ++at_) {
      row.cells.push_back({cell()});
      if (row.cells.size() > most_table_columns || at_ - start > longest_table_row) {
        throw InputError(
            fmt::format("row {} is beyond the limit of 16,384 columns and 16 MiB; is this a table?",
                        row_number_));
      }
      more = at_ < text_.size() && text_[at_] == delimiter_;
    }
    if (at_ < text_.size() && text_[at_ - 1] == '\r' && text_[at_] == '\n') {
      ++at_;
    }
    return true;
  }

 private:
  std::size_t end_of_cell(std::size_t at) const {
    while (at < text_.size() && text_[at] != delimiter_ && text_[at] != '\n' && text_[at] != '\r') {
      ++at;
    }
    return at;
  }

  std::string_view cell() {
    const std::size_t start = at_;
    at_ = end_of_cell(start);
    const std::string_view plain = trimmed(text_.substr(start, at_ - start));
    return plain.starts_with('"') ? quoted_cell(plain) : plain;
  }

  std::string_view quoted_cell(std::string_view plain) {
    const auto first = static_cast<std::size_t>(plain.data() - text_.data()) + 1;
    std::size_t close = text_.find('"', first);
    bool doubled = false;
    while (close != std::string_view::npos && text_.substr(close).starts_with("\"\"")) {
      doubled = true;
      close = text_.find('"', close + 2);
    }
    if (close == std::string_view::npos) {
      throw InputError(fmt::format("row {}: a quotation mark is never closed", row_number_));
    }
    const std::size_t end = end_of_cell(close + 1);
    if (!trimmed(text_.substr(close + 1, end - close - 1)).empty()) {
      return plain;  // the quotes are part of the text, as in: "Osovana" road
    }
    at_ = end;
    const std::string_view inside = text_.substr(first, close - first);
    if (!doubled) {
      return inside;
    }
    std::string& copy = unescaped_.emplace_back();
    for (std::size_t i = 0; i < inside.size(); i += inside[i] == '"' ? 2 : 1) {
      copy += inside[i];
    }
    return copy;
  }

  std::string_view text_;
  char delimiter_;
  std::size_t at_ = 0;
  std::size_t row_number_ = 0;
  std::deque<std::string> unescaped_;
};

struct Fit {
  bool has_header = false;
  bool splits_most_rows = false;

  auto operator<=>(const Fit&) const = default;
};

Fit fit_of(char delimiter, std::string_view text, const HeaderTest& is_header) {
  Tokenizer tokenizer(text, delimiter);
  std::size_t split = 0;
  std::size_t whole = 0;
  try {
    for (Row row; tokenizer.next(row) && row.number <= rows_to_sample;) {
      if (is_header && is_header(row)) {
        return {true, true};
      }
      split += row.cells.size() > 1 ? 1 : 0;
      whole += row.cells.size() == 1 && !row.cells[0].text.empty() ? 1 : 0;
    }
  } catch (const InputError&) {
    return {};  // a wrong delimiter can pair the quotes wrongly; a real fault is reported later
  }
  return {false, split > whole};
}

Tokenizer tokenizer_for(std::string_view text, const HeaderTest& is_header) {
  if (names_its_delimiter(text)) {
    const char named = text[text.find('=') + 1];
    text.remove_prefix(std::min(text.find_first_of("\r\n"), text.size()));
    text.remove_prefix(text.starts_with("\r\n") ? 2 : std::min<std::size_t>(text.size(), 1));
    return {text, named};
  }
  char best = ',';
  Fit best_fit;
  for (const char delimiter : delimiters) {
    if (const Fit fit = fit_of(delimiter, text, is_header); fit > best_fit) {
      best = delimiter;
      best_fit = fit;
    }
  }
  return {text, best};
}

class DelimitedSheet final : public Sheet {
 public:
  DelimitedSheet(std::string text, const HeaderTest& is_header)
      : text_(std::move(text)), tokenizer_(tokenizer_for(text_, is_header)) {}

  bool next(Row& row) override { return tokenizer_.next(row); }
  std::optional<char> delimiter() const override { return tokenizer_.delimiter(); }

 private:
  std::string text_;
  Tokenizer tokenizer_;
};

}  // namespace

std::unique_ptr<Sheet> read_delimited(std::string text, const HeaderTest& is_header) {
  return std::make_unique<DelimitedSheet>(std::move(text), is_header);
}

bool names_its_delimiter(std::string_view text) {
  text.remove_prefix(text.starts_with('"') ? 1 : 0);
  return (text.starts_with("sep=") || text.starts_with("SEP=")) && text.size() > 4 &&
         text[4] != '\r' && text[4] != '\n';
}

std::string table_text(std::string_view bytes, const std::optional<std::string>& encoding,
                       std::vector<std::string>& warnings) {
  refuse_foreign_file(bytes);
  std::string text = decode_text(bytes, encoding, warnings);
  text.resize(without_end_padding(text).size());
  return text;
}

std::string_view without_end_padding(std::string_view text) {
  return text.substr(0, text.find_last_not_of(std::string_view("\0\x1A", 2)) + 1);
}

bool ends_mid_line(std::string_view text) {
  text = without_end_padding(text);
  return !text.empty() && !text.ends_with('\n') && !text.ends_with('\r');
}

InputError binary_data() {
  return InputError("holds binary data: it is not XML, a text table or an XLSX workbook");
}

}  // namespace roadlint::core

// dxflib is not used: it reads "abc" as zero, knows no line numbers and has no binary DXF.
#include "importers/cad/dxf_tags.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>
#include <cmath>
#include <cstdint>

#include "importers/text/decode.h"
#include "importers/text/letter_case.h"
#include "importers/text/number.h"
#include "importers/text/words.h"

namespace roadlint::core::cad {
namespace {

constexpr int comment = 999;

bool ends_file(const std::vector<Tag>& tags) {
  return !tags.empty() && tags.back().code == 0 && tags.back().text == "EOF";
}

std::vector<Tag> ascii_tags(std::string_view rest) {
  const char line_end = rest.find('\n') == std::string_view::npos ? '\r' : '\n';
  std::size_t line = 0;
  const auto next_line = [&] {
    const std::string_view text = rest.substr(0, rest.find(line_end));
    rest.remove_prefix(std::min(text.size() + 1, rest.size()));
    ++line;
    return trimmed(text);
  };
  std::vector<Tag> tags;
  while (!rest.empty() && !ends_file(tags)) {
    const std::string_view text = next_line();
    if (text.empty()) {
      continue;
    }
    int code = 0;
    if (const auto [end, fault] = std::from_chars(text.begin(), text.end(), code);
        fault != std::errc() || end != text.end()) {
      throw InputError(fmt::format("line {}: '{}' is not a group code", line, text.substr(0, 40)));
    }
    const std::string_view value = next_line();
    if (code != comment) {
      tags.push_back({code, value, std::nullopt, line});
    }
  }
  return tags;
}

enum class Stored { text, chunk, real, int8, int16, int32, int64 };

/// The group code value types of the DXF reference, as the first code of each range.
Stored stored_as(int code) {
  using enum Stored;
  constexpr std::array<std::pair<int, Stored>, 28> ranges{
      {{0, text},    {10, real},   {60, int16},   {90, int32},  {100, text},  {110, real},
       {160, int64}, {170, int16}, {210, real},   {270, int16}, {290, int8},  {300, text},
       {310, chunk}, {320, text},  {370, int16},  {390, text},  {400, int16}, {410, text},
       {420, int32}, {430, text},  {440, int32},  {460, real},  {470, text},  {1004, chunk},
       {1005, text}, {1010, real}, {1060, int16}, {1071, int32}}};
  return std::prev(std::ranges::upper_bound(ranges, code, {}, &std::pair<int, Stored>::first))
      ->second;
}

class BinaryTags {
 public:
  explicit BinaryTags(std::string_view bytes) : bytes_(bytes) {}

  std::vector<Tag> read() {
    // Release 12 has codes of one byte, so the text "SECTION" follows the first zero at once.
    const bool narrow = bytes_.size() > at_ + 1 && bytes_[at_ + 1] != 0;
    std::vector<Tag> tags;
    while (at_ < bytes_.size() && !ends_file(tags)) {
      std::uint64_t code = unsigned_of(narrow ? 1 : 2);
      code = narrow && code == 255 ? unsigned_of(2) : code;
      tags.push_back({.code = static_cast<int>(code), .place = at_, .binary = true});
      read_value(tags.back());
    }
    return tags;
  }

 private:
  std::string_view take(std::size_t count) {
    if (count > bytes_.size() - at_) {
      throw InputError(fmt::format("byte {}: the file is cut short", at_));
    }
    at_ += count;
    return bytes_.substr(at_ - count, count);
  }

  std::uint64_t unsigned_of(std::size_t size) {
    std::uint64_t value = 0;
    const std::string_view bytes = take(size);
    for (std::size_t i = 0; i < size; ++i) {
      value |= std::uint64_t{static_cast<unsigned char>(bytes[i])} << (8 * i);
    }
    return value;
  }

  void read_value(Tag& tag) {
    switch (stored_as(tag.code)) {
      case Stored::text:
        tag.text = take(bytes_.find('\0', at_) - at_);
        take(1);
        break;
      case Stored::chunk:
        take(unsigned_of(1));
        break;
      case Stored::real:
        tag.binary_number = std::bit_cast<double>(unsigned_of(8));
        break;
      case Stored::int8:
        tag.binary_number = static_cast<double>(unsigned_of(1));
        break;
      case Stored::int16:
        tag.binary_number = static_cast<std::int16_t>(unsigned_of(2));
        break;
      case Stored::int32:
        tag.binary_number = static_cast<std::int32_t>(unsigned_of(4));
        break;
      case Stored::int64:
        tag.binary_number = static_cast<double>(unsigned_of(8));
        break;
    }
  }

  std::string_view bytes_;
  std::size_t at_ = binary_dxf_mark.size();
};

std::string in_code_page(std::string_view bytes, std::string_view code_page,
                         const std::optional<std::string>& encoding,
                         std::vector<std::string>& warnings) {
  // Text in a code page is hardly ever valid UTF-8 by chance, and since 2007 DXF is UTF-8.
  std::vector<std::string> doubts;
  std::string text = decode_text(bytes, encoding, doubts);
  const std::size_t digits = code_page.find_first_of("0123456789");
  if (!doubts.empty() && !encoding && digits != std::string_view::npos) {
    // ANSI_1252 and DOS850 are numbered pages; ISO8859-2, BIG5 and GB2312 are names already.
    const bool numbered = is_one_of(lower_case(code_page.substr(0, digits)), "ansi_|dos");
    try {
      return decode_text(
          bytes, numbered ? "CP" + std::string(code_page.substr(digits)) : std::string(code_page),
          warnings);
    } catch (const InputError&) {
      doubts.push_back(fmt::format("the file cannot be read as {}, which it declares", code_page));
    }
  }
  for (const std::string& doubt : doubts) {
    if (std::ranges::count(warnings, doubt) == 0) {
      warnings.push_back(doubt);
    }
  }
  return text;
}

}  // namespace

double Tag::number() const {
  std::optional<double> value = binary ? binary_number : parse_number(text);
  if (!value && std::ranges::count(text, ',') == 1) {
    // Some exporters follow the locale. DXF has no thousands, so a comma can only be decimal.
    std::string pointed(text);
    std::ranges::replace(pointed, ',', '.');
    value = parse_number(pointed);
  }
  if (!value || !std::isfinite(*value)) {
    throw InputError(
        fmt::format("{}: '{}' is not a number (group {})", where(), text.substr(0, 40), code));
  }
  return *value;
}

std::string Tag::where() const {
  return fmt::format("{} {}", binary ? "byte" : "line", place);
}

const Tag* Record::find(int code) const {
  const auto found = std::ranges::find(tags, code, &Tag::code);
  return found == tags.end() ? nullptr : &*found;
}

std::string_view Record::text(int code) const {
  const Tag* tag = find(code);
  return tag != nullptr ? tag->text : std::string_view();
}

double Record::number(int code) const {
  const Tag* tag = find(code);
  if (tag == nullptr) {
    throw error(fmt::format("group {} is missing", code));
  }
  return tag->number();
}

double Record::number(int code, double otherwise) const {
  const Tag* tag = find(code);
  return tag != nullptr ? tag->number() : otherwise;
}

int Record::whole(int code, int otherwise) const {
  return static_cast<int>(std::clamp(number(code, otherwise), -1e9, 1e9));
}

std::vector<double> Record::numbers(int code) const {
  std::vector<double> all;
  for (const Tag& tag : tags) {
    if (tag.code == code) {
      all.push_back(tag.number());
    }
  }
  return all;
}

InputError Record::error(std::string_view cause) const {
  InputError failure(fmt::format("{}: {}: {}", tags.front().where(), type(), cause));
  return failure;
}

std::vector<Tag> read_tags(std::string_view bytes) {
  return bytes.starts_with(binary_dxf_mark) ? BinaryTags(bytes).read() : ascii_tags(bytes);
}

std::vector<Record> records_of(const std::vector<Tag>& tags) {
  std::vector<Record> records;
  for (auto first = std::ranges::find(tags, 0, &Tag::code); first != tags.end();) {
    const auto next = std::ranges::find(first + 1, tags.end(), 0, &Tag::code);
    records.push_back({{first, next}});
    first = next;
  }
  return records;
}

std::string decode_name(std::string_view bytes, std::string_view code_page,
                        const std::optional<std::string>& encoding,
                        std::vector<std::string>& warnings) {
  const std::string text = in_code_page(bytes, code_page, encoding, warnings);
  std::string name;
  for (std::string_view rest = text; !rest.empty();) {
    std::uint16_t unit = 0;
    if (rest.starts_with("\\U+") && rest.size() >= 7 &&
        std::from_chars(&rest[3], rest.begin() + 7, unit, 16).ptr == rest.begin() + 7 &&
        unit != 0 && (unit < 0xD800 || unit > 0xDFFF)) {
      const std::array<char, 4> utf16{'\xFE', '\xFF', static_cast<char>(unit >> 8U),
                                      static_cast<char>(unit)};
      name += decode_text({utf16.data(), utf16.size()}, std::nullopt, warnings);
      rest.remove_prefix(7);
    } else {
      name += rest.front();
      rest.remove_prefix(rest.starts_with("^ ") ? 2 : 1);
    }
  }
  return name;
}

}  // namespace roadlint::core::cad

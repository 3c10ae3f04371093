#include "importers/xml/encoding.h"

#include <fmt/core.h>

#include <algorithm>

#include "geometry/error.h"
#include "importers/text/decode.h"
#include "importers/xml/document.h"

namespace roadlint::core::xml {
namespace {

bool is_plain_ascii(std::string_view bytes) {
  // NUL marks UTF-16, and ESC the seven-bit Japanese encodings. No early exit, so it vectorises.
  unsigned char other = 0;
  for (const char c : bytes) {
    other |= static_cast<unsigned char>(static_cast<signed char>(c) <= 0 || c == '\x1B');
  }
  return other == 0;
}

/// The code page that the declaration names. Nothing for Unicode, which shows in the bytes.
std::optional<std::string> declared_code_page(std::string_view bytes) {
  bytes.remove_prefix(std::min(bytes.find_first_not_of(" \t\r\n"), bytes.size()));
  if (!bytes.starts_with("<?xml")) {
    return std::nullopt;
  }
  const std::string_view declaration = bytes.substr(0, bytes.find('>'));
  const std::size_t open = declaration.find_first_of("\"'", declaration.find("encoding"));
  if (open == std::string_view::npos) {
    return std::nullopt;
  }
  const std::string_view rest = declaration.substr(open + 1);
  const std::string name(rest.substr(0, rest.find_first_of("\"'")));
  const std::string key = keyword(name);
  if (key.empty() || key.starts_with("utf") || key == "unicode" || !is_plain_ascii(name)) {
    return std::nullopt;
  }
  // Windows programs use these two names for their own supersets.
  if (key == "iso88591") {
    return "Windows-1252";
  }
  return key == "shiftjis" ? "CP932" : name;
}

std::optional<std::string> try_decoding(std::string_view bytes, const std::string& encoding) {
  try {
    std::vector<std::string> doubts;
    std::string text = decode_text(bytes, encoding, doubts);
    return doubts.empty() ? std::optional(std::move(text)) : std::nullopt;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

}  // namespace

std::string decode_xml(std::string bytes, const std::optional<std::string>& encoding,
                       std::vector<std::string>& warnings) {
  if (!encoding && is_plain_ascii(bytes)) {
    return bytes;
  }
  const std::optional<std::string> declared = encoding ? std::nullopt : declared_code_page(bytes);
  if (!declared) {
    return decode_text(bytes, encoding, warnings);
  }
  // Text in a code page is hardly ever valid UTF-8 by chance.
  const bool seven_bit = bytes.find('\x1B') != std::string::npos;
  if (auto text = seven_bit ? std::nullopt : try_decoding(bytes, "UTF-8")) {
    warnings.push_back(
        fmt::format("the file declares another encoding but is valid UTF-8, and was read as that; "
                    "--encoding {} overrides this",
                    *declared));
    return std::move(*text);
  }
  if (auto text = try_decoding(bytes, *declared)) {
    return std::move(*text);
  }
  warnings.push_back(fmt::format("the file cannot be read as {}, which it declares", *declared));
  return decode_text(bytes, std::nullopt, warnings);
}

bool looks_like_xml(std::string_view bytes) {
  using namespace std::string_view_literals;
  // Skips every byte that a byte-order mark or a blank has in any Unicode encoding.
  constexpr std::string_view padding = "\xEF\xBB\xBF\xFE\xFF\0 \t\r\n"sv;
  const std::size_t first = bytes.find_first_not_of(padding);
  return first != std::string_view::npos && bytes[first] == '<';
}

std::string root_tag(std::string_view bytes) {
  if (!looks_like_xml(bytes)) {
    return "";
  }
  // Markup is ASCII, so UTF-16 and UTF-32 need only lose their zeros.
  std::string narrow;
  if (bytes.substr(0, 8).find('\0') != std::string_view::npos) {
    constexpr std::size_t longest_prolog = std::size_t{1} << 20U;
    std::ranges::remove_copy(bytes.substr(0, longest_prolog), std::back_inserter(narrow), '\0');
    bytes = narrow;
  }
  for (std::size_t at = 0; (at = bytes.find('<', at)) != std::string_view::npos;) {
    const std::string_view rest = bytes.substr(++at);
    if (rest.starts_with("!--") || rest.starts_with('?')) {
      at = bytes.find(rest.starts_with('?') ? "?>" : "-->", at);
    } else if (!rest.starts_with('!')) {
      const std::string_view name = rest.substr(0, rest.find_first_of(" \t\r\n/>"));
      return std::string(name.substr(name.find(':') + 1));
    }
  }
  return "";
}

}  // namespace roadlint::core::xml

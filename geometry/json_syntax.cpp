#include "geometry/json_syntax.h"

#include <fmt/core.h>

#include <algorithm>
#include <nlohmann/json.hpp>
#include <set>
#include <vector>

#include "geometry/error.h"

namespace roadlint::core {
namespace {

constexpr std::size_t deepest_nesting = 32;
/// An object that keeps its keys in order is searched one key at a time.
constexpr std::size_t most_keys = 10'000;
constexpr std::size_t most_values = 20'000'000;

bool continues_a_letter(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0U) == 0x80;
}

bool is_decimal_digit(char byte) {
  return byte >= '0' && byte <= '9';
}

/// Where the parser stopped, and what it said.
struct SyntaxFault {
  std::string_view text;
  std::size_t at;  ///< the last byte that it read
  std::string_view token;
  std::string_view said;

  bool says(std::string_view words) const { return said.find(words) != std::string_view::npos; }

  /// The bare word that the parser stopped in, or just after.
  std::string_view word() const {
    constexpr std::string_view around = " \t\r\n,:[]{}";
    const std::size_t begin = text.substr(0, at).find_last_of(around) + 1;
    return text.substr(begin, text.find_first_of(around, at) - begin);
  }

  bool follows_a_comma() const {
    const std::size_t before = text.substr(0, at).find_last_not_of(" \t\r\n");
    return before != std::string_view::npos && text[before] == ',';
  }

  bool follows_a_decimal_comma() const {
    const std::size_t comma = text.substr(0, at).find_last_not_of("0123456789");
    return comma != std::string_view::npos && comma > 0 && text[comma] == ',' &&
           is_decimal_digit(text[comma - 1]) && is_decimal_digit(text[comma + 1]);
  }
};

std::string cause_in_text(const SyntaxFault& fault) {
  if (fault.says("UTF-8")) {
    return "the text is not UTF-8";
  }
  if (fault.says("control character")) {
    return "a closing quote is missing, or the text in quotes holds a line break or a tab";
  }
  return "a backslash in quotes must be doubled; in a path, write / in its place";
}

std::string cause_of(const SyntaxFault& fault) {
  if (fault.says("number overflow")) {
    return fmt::format("the number {} is too large", excerpt_of(fault.token));
  }
  if (fault.at >= fault.text.size()) {
    return "the text ends too soon: it is cut short, or a closing bracket or quote is missing";
  }
  if (fault.says("- invalid string")) {
    return cause_in_text(fault);
  }
  const std::string_view rest = fault.text.substr(fault.at);
  const auto starts_with_any = [&](std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(marks,
                               [&](std::string_view mark) { return rest.starts_with(mark); });
  };
  if (starts_with_any({"'", "“", "”", "„", "‘", "’", "«"})) {
    return "only straight double quotes may enclose text; a word processor curls them";
  }
  if (starts_with_any({"\u00A0", "\u202F", "\u2009", "\u200B", "\uFEFF"})) {
    return "this is a special space, as pasted from a document; type an ordinary one";
  }
  if (fault.says("expected end of input")) {
    return "there is more after the last closing bracket";
  }
  if (starts_with_any({"}", "]"}) && fault.follows_a_comma()) {
    return "no comma may stand before a closing bracket";
  }
  if (fault.says("unexpected number literal") && fault.follows_a_decimal_comma()) {
    return "a number takes a decimal point, not a comma";
  }
  if (fault.says("- invalid")) {
    return fmt::format(
        "'{}' is not a number, true, false or null, and text needs double quotes around it",
        excerpt_of(fault.word()));
  }
  return "a comma, a colon or a bracket is missing or out of place";
}

InputError syntax_error(std::string_view text, std::size_t at, const std::string& name,
                        std::string_view cause) {
  const std::string_view before = text.substr(0, at);
  const char line_end = before.find('\n') == std::string_view::npos ? '\r' : '\n';
  const std::string_view line = before.substr(before.rfind(line_end) + 1);
  return InputError{fmt::format(
      "{}: parse error at line {}, column {}: {}", name, std::ranges::count(before, line_end) + 1,
      std::ssize(line) - std::ranges::count_if(line, continues_a_letter) + 1, cause)};
}

/// The parser's own callback could do the same, but takes quadratic time on a long list of objects.
class SyntaxPass : public nlohmann::json_sax<nlohmann::ordered_json> {
 public:
  SyntaxPass(std::string_view text, const std::string& name) : text_(text), name_(name) {}

  bool null() override { return count_value(); }
  bool boolean(bool) override { return count_value(); }
  bool number_integer(number_integer_t) override { return count_value(); }
  bool number_unsigned(number_unsigned_t) override { return count_value(); }
  bool number_float(number_float_t, const string_t&) override { return count_value(); }
  bool string(string_t&) override { return count_value(); }
  bool binary(binary_t&) override { return count_value(); }
  bool start_array(std::size_t size) override { return start_object(size); }
  bool end_array() override { return end_object(); }

  bool start_object(std::size_t) override {
    if (open_.size() >= deepest_nesting) {
      throw InputError(fmt::format("{}: nested more than {} deep", name_, deepest_nesting));
    }
    count_value();
    open_.emplace_back();
    return true;
  }

  bool end_object() override {
    open_.pop_back();
    return true;
  }

  bool key(string_t& key) override {
    const auto [entry, is_new] = open_.back().keys.insert(key);
    if (!is_new) {
      throw InputError(fmt::format("{}: the key '{}' is given twice", place(), excerpt_of(key)));
    }
    if (open_.back().keys.size() > most_keys) {
      throw InputError(fmt::format("{}: has more than {} keys", place(), most_keys));
    }
    open_.back().last_key = *entry;
    return true;
  }

  bool parse_error(std::size_t bytes_read, const std::string& token,
                   const nlohmann::detail::exception& failure) override {
    // What it quotes of the text must not be taken for its own words.
    const std::string_view all = failure.what();
    std::string said(all.substr(0, all.find("; last read")));
    said += all.substr(std::min(all.rfind("; expected"), all.size()));
    const std::size_t at = std::clamp<std::size_t>(bytes_read, 1, text_.size() + 1) - 1;
    throw syntax_error(text_, at, name_,
                       values_ == 0 && at < text_.size() ? "this is not JSON"
                                                         : cause_of({text_, at, token, said}));
  }

 private:
  /// A list or an object.
  struct Open {
    std::set<std::string> keys;
    std::string_view last_key;
    std::size_t values = 0;
  };

  bool count_value() {
    if (++values_ > most_values) {
      throw InputError(fmt::format("{}: holds more than {} values", name_, most_values));
    }
    if (!open_.empty()) {
      ++open_.back().values;
    }
    return true;
  }

  /// The document and the path to the innermost open object, as DataNode gives them.
  std::string place() const {
    std::string path;
    for (std::size_t i = 0; i + 1 < open_.size(); ++i) {
      path += open_[i].keys.empty() ? fmt::format("[{}]", open_[i].values - 1)
                                    : (path.empty() ? "" : ".") + excerpt_of(open_[i].last_key);
    }
    return path.empty() ? name_ : fmt::format("{}: {}", name_, path);
  }

  std::string_view text_;
  const std::string& name_;
  std::vector<Open> open_;
  std::size_t values_ = 0;
};

}  // namespace

void require_sound_json(std::string_view text, const std::string& name) {
  // The parser would take it for the end, and drop the rest.
  if (const std::size_t zero = text.find('\0'); zero != std::string_view::npos) {
    throw syntax_error(text, zero, name,
                       "this is a zero byte: the file is damaged, or is not text");
  }
  SyntaxPass pass(text, name);
  using Json = nlohmann::ordered_json;
  Json::sax_parse(text, &pass, Json::input_format_t::json, true, true);
}

std::string excerpt_of(std::string_view text) {
  std::size_t length = std::min<std::size_t>(text.size(), 60);
  while (length < text.size() && length < 64 && continues_a_letter(text[length])) {
    ++length;
  }
  std::string shown(text.substr(0, length));
  std::ranges::replace(shown, '\0', ' ');
  return length < text.size() ? shown + "..." : shown;
}

}  // namespace roadlint::core

#include "importers/ifc/part21.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "geometry/error.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"

namespace roadlint::core::ifc {
namespace {

/// IFC nests lists four deep at most.
constexpr int deepest = 32;
constexpr std::size_t most_records = 16'000'000;
/// A real model has each reference followed a few times. Lists that name each other over and over
/// multiply, so the work is limited to this and one reference for each byte of the file.
constexpr std::size_t spare_references = 5'000'000;

std::optional<std::uint64_t> instance_number(std::string_view label) {
  if (!label.starts_with('#')) {
    return std::nullopt;
  }
  std::uint64_t number = 0;
  const char* last = label.data() + label.size();
  const auto [end, error] = std::from_chars(label.data() + 1, last, number);
  return error == std::errc() && end == last ? std::optional(number) : std::nullopt;
}

bool is_blank(char c) {
  return c == ' ' || (c >= '\t' && c <= '\r');
}

bool ends_atom(char c) {
  return is_blank(c) || c == ',' || c == '(' || c == ')' || c == '\'' || c == ';' || c == '=' ||
         c == '/';
}

class Scanner {
 public:
  Scanner(std::string_view text, std::size_t offset) : text_(text), at_(offset) {}

  std::size_t offset() const { return at_; }
  void enter(std::string_view label, std::string_view type) {
    label_ = label;
    type_ = type;
  }

  std::size_t line() {
    for (; counted_ < at_; ++counted_) {
      const char c = text_[counted_];
      line_ += c == '\n' || (c == '\r' && !text_.substr(counted_).starts_with("\r\n")) ? 1 : 0;
    }
    return line_;
  }

  [[noreturn]] void fail(std::string_view cause) {
    const std::string name = fmt::format("{} {}", label_, type_);
    const std::string_view within = trimmed(name);
    throw InputError(
        fmt::format("line {}: {}{}{}", line(), within, within.empty() ? "" : ": ", cause));
  }

  /// The next character that is neither blank nor in a comment.
  char peek() {
    while (at_ < text_.size()) {
      if (is_blank(text_[at_])) {
        ++at_;
      } else if (text_[at_] == '/' && text_.substr(at_).starts_with("/*")) {
        at_ = end_of("*/", at_ + 2, "a comment");
      } else {
        return text_[at_];
      }
    }
    fail("the file is cut short: it ends before END-ISO-10303-21");
  }

  bool take(char wanted) {
    const bool found = peek() == wanted;
    at_ += found ? 1 : 0;
    return found;
  }

  void expect(char wanted) {
    if (!take(wanted)) {
      unexpected(fmt::format("\"{}\"", wanted));
    }
  }

  std::string_view atom(std::string_view what) {
    peek();
    const std::size_t from = at_;
    while (at_ < text_.size() && !ends_atom(text_[at_])) {
      ++at_;
    }
    if (at_ == from) {
      unexpected(what);
    }
    return text_.substr(from, at_ - from);
  }

  /// A list in brackets. Its items are dropped unless `keep`.
  Value list(bool keep, int depth = 0) {
    if (depth > deepest) {
      fail(fmt::format("brackets are nested more than {} deep", deepest));
    }
    Value result{Value::Kind::list};
    expect('(');
    if (take(')')) {
      return result;
    }
    do {
      Value item = value(keep, depth);
      if (keep) {
        result.items.push_back(std::move(item));
      }
    } while (take(','));
    expect(')');
    return result;
  }

 private:
  [[noreturn]] void unexpected(std::string_view wanted) {
    const std::string_view rest = text_.substr(at_);
    fail(fmt::format("expected {} but found {}", wanted,
                     in_quotes(rest.substr(0, rest.find_first_of("\r\n")))));
  }

  std::size_t end_of(std::string_view mark, std::size_t from, std::string_view what) {
    const std::size_t found = text_.find(mark, from);
    if (found == std::string_view::npos) {
      fail(fmt::format("{} is never closed", what));
    }
    return found + mark.size();
  }

  Value value(bool keep, int depth) {
    const char first = peek();
    if (first == '(') {
      return list(keep, depth + 1);
    }
    if (first == '\'') {
      const std::size_t from = at_ + 1;
      do {
        at_ = end_of("'", at_ + 1, "a string");
      } while (text_.substr(at_).starts_with('\''));
      return {Value::Kind::string, text_.substr(from, at_ - 1 - from)};
    }
    const std::string_view text = atom("a value");
    if (peek() != '(') {
      return {Value::Kind::atom, text};
    }
    Value typed = list(keep, depth + 1);
    Value content = typed.items.size() == 1 ? std::move(typed.items.front()) : std::move(typed);
    content.type = text;
    return content;
  }

  std::string_view text_;
  std::size_t at_;
  std::size_t counted_ = 0;
  std::size_t line_ = 1;
  std::string_view label_;
  std::string_view type_;
};

/// Keywords and enumerators are capitals by the standard, but not in every file.
void capitalise(std::string& text) {
  bool quoted = false;
  for (std::size_t i = 0; i < text.size(); ++i) {
    char& c = text[i];
    if (!quoted && c == '/' && text[i + 1] == '*') {
      i = std::min(text.find("*/", i + 2), text.size()) + 1;
    } else if (c == '\'') {
      quoted = !quoted;
    } else if (!quoted && c >= 'a' && c <= 'z') {
      c = static_cast<char>(c - 'a' + 'A');
    }
  }
}

}  // namespace

StepFile::StepFile(std::string text) : text_(std::move(text)) {
  capitalise(text_);
  Scanner in(text_, 0);
  for (;; in.expect(';')) {
    in.enter({}, {});
    Record record{{}, in.atom("an instance or a section")};
    record.line = in.line();
    if (record.type == "END-ISO-10303-21") {
      if (text_.find("ISO-10303-21;", in.offset()) != std::string::npos) {
        in.fail("a second file follows the end of the first; save each by itself");
      }
      return;
    }
    if (const std::optional<std::uint64_t> number = instance_number(record.type)) {
      record.label = record.type;
      in.enter(record.label, {});
      if (const auto [first, fresh] = by_number_.emplace(*number, records_.size()); !fresh) {
        in.fail(fmt::format("line {} has this number already", records_[first->second].line));
      }
      in.expect('=');
      record.type = in.peek() == '(' ? std::string_view() : in.atom("the name of an entity");
    } else if (in.peek() == ';') {
      continue;
    }
    in.enter(record.label, record.type);
    if (record.type.empty()) {
      // An instance of several types at once, which no alignment needs.
      for (in.expect('('); !in.take(')'); in.list(false)) {
        in.atom("the name of an entity");
      }
    } else {
      record.offset = in.offset();
      in.list(false);
    }
    if (records_.size() == most_records) {
      in.fail(fmt::format("the file has more than {} instances; export the alignments alone",
                          most_records));
    }
    records_.push_back(record);
  }
}

std::vector<Entity> StepFile::all(std::string_view type) const {
  std::vector<Entity> found;
  for (std::size_t i = 0; i < records_.size(); ++i) {
    if (records_[i].type == type) {
      found.emplace_back(*this, i);
    }
  }
  return found;
}

const Value& StepFile::attributes_of(std::size_t index) const {
  const auto [entry, fresh] = parsed_.try_emplace(index);
  if (fresh && !records_[index].type.empty()) {
    entry->second = Scanner(text_, records_[index].offset).list(true);
  }
  return entry->second;
}

std::string_view Entity::type() const {
  return file_->records_[index_].type;
}

std::string Entity::place() const {
  const StepFile::Record& record = file_->records_[index_];
  return fmt::format("line {}: {} {}", record.line, record.label, record.type);
}

void Entity::fail(std::string_view cause) const {
  throw InputError(fmt::format("{}: {}", place(), cause));
}

void Entity::require_size(std::size_t count) const {
  if (size() != count) {
    fail(fmt::format("it has {} attributes, and needs {}", size(), count));
  }
}

std::size_t Entity::size() const {
  return file_->attributes_of(index_).items.size();
}

const Value& Entity::at(std::size_t attribute) const {
  static const Value unset{Value::Kind::atom, "$"};
  const std::vector<Value>& items = file_->attributes_of(index_).items;
  return attribute < items.size() ? items[attribute] : unset;
}

bool Entity::has(std::size_t attribute) const {
  const Value& value = at(attribute);
  return value.kind != Value::Kind::atom || (value.text != "$" && value.text != "*");
}

double Entity::number(std::size_t attribute, std::string_view name) const {
  if (!has(attribute)) {
    fail(fmt::format("{} is missing", name));
  }
  const std::optional<double> value = parse_number(at(attribute).text);
  if (!value || std::abs(*value) > 1e100) {
    fail(
        fmt::format("{} is {}, which is not a usable number", name, in_quotes(at(attribute).text)));
  }
  return *value;
}

std::optional<double> Entity::optional_number(std::size_t attribute, std::string_view name) const {
  return has(attribute) ? std::optional(number(attribute, name)) : std::nullopt;
}

std::vector<double> Entity::coordinates() const {
  const std::vector<Value>& items = at(0).items;
  std::vector<double> values;
  for (const Value& item : items) {
    if (const std::optional<double> value = parse_number(item.text)) {
      values.push_back(*value);
    }
  }
  if (values.size() != items.size() || values.size() < 2 || values.size() > 3) {
    fail("it needs two or three numbers");
  }
  return values;
}

std::string Entity::text(std::size_t attribute) const {
  const Value& value = at(attribute);
  return value.kind == Value::Kind::string ? unescaped(value.text) : std::string();
}

std::string_view Entity::word(std::size_t attribute) const {
  const Value& value = at(attribute);
  const bool dotted = value.text.size() > 2 && value.text[0] == '.' && value.text.ends_with('.');
  return dotted ? value.text.substr(1, value.text.size() - 2) : std::string_view();
}

bool Entity::flag(std::size_t attribute, std::string_view name) const {
  if (word(attribute) != "T" && word(attribute) != "F") {
    fail(fmt::format("{} must be .T. or .F.", name));
  }
  return word(attribute) == "T";
}

Entity Entity::target_of(const Value& value) const {
  if (++file_->references_followed_ > spare_references + file_->text_.size()) {
    fail("the file's relations list the same instances too many times");
  }
  const std::optional<std::uint64_t> number = instance_number(value.text);
  const auto found = number ? file_->by_number_.find(*number) : file_->by_number_.end();
  if (found == file_->by_number_.end()) {
    fail(fmt::format("it refers to {}, which is not in the file", in_quotes(value.text)));
  }
  return {*file_, found->second};
}

Entity Entity::reference(std::size_t attribute, std::string_view name,
                         std::string_view type) const {
  if (!has(attribute)) {
    fail(fmt::format("{} is missing", name));
  }
  const Entity target = target_of(at(attribute));
  if (!type.empty() && !target.is(type)) {
    fail(fmt::format("{} is an {}, and must be an {}", name, target.type(), type));
  }
  return target;
}

std::vector<Entity> Entity::references(std::size_t attribute) const {
  const Value& value = at(attribute);
  std::vector<Entity> found;
  if (value.kind == Value::Kind::atom && value.text.starts_with('#')) {
    found.push_back(target_of(value));
  }
  for (const Value& item : value.items) {
    found.push_back(target_of(item));
  }
  return found;
}

}  // namespace roadlint::core::ifc

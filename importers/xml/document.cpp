#include "importers/xml/document.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <utility>

#include "geometry/error.h"
#include "importers/text/number.h"
#include "importers/xml/encoding.h"

namespace roadlint::core::xml {
namespace {

/// Larger than any coordinate in millimetres, and small enough that sums stay finite.
constexpr double largest_number = 1e100;

bool is_blank(char c) {
  return c == ' ' || c == '\t' || c == '\n' || c == '\r';
}

/// The start of a value, cut between characters, for a message.
std::string excerpt(std::string_view text) {
  std::size_t size = 40;
  while (size < text.size() && (static_cast<unsigned char>(text[size]) & 0xC0U) == 0x80U) {
    ++size;
  }
  return size < text.size() ? std::string(text.substr(0, size)) + "..." : std::string(text);
}

/// Whether `text` opens with a reference such as &#xD800; that names no character. The parser would
/// turn it into bytes that are not UTF-8, or cut the text short there.
bool is_false_character(std::string_view text) {
  if (!text.starts_with("&#")) {
    return false;
  }
  const bool hex = text.substr(2).starts_with('x');
  std::uint32_t code = ' ';
  const std::errc error =
      std::from_chars(text.data() + (hex ? 3 : 2), text.data() + text.size(), code, hex ? 16 : 10)
          .ec;
  return error == std::errc::result_out_of_range || code == 0 || code > 0x10FFFF ||
         (code >= 0xD800 && code <= 0xDFFF);
}

/// The reference that opens `text`, such as &ramp;, if only a DTD can define it. Else empty.
std::string_view custom_entity(std::string_view text) {
  constexpr std::array<std::string_view, 5> built_in{"&amp;", "&lt;", "&gt;", "&quot;", "&apos;"};
  const std::size_t end = text.find_first_of("; \t\r\n<>&#\"'", 1);
  if (end == std::string_view::npos || end == 1 || text[end] != ';') {
    return {};
  }
  const std::string_view reference = text.substr(0, end + 1);
  return std::ranges::count(built_in, reference) > 0 ? std::string_view() : reference;
}

struct Fault {
  std::size_t offset = 0;
  std::string cause;
};

/// The first reference that the parser would misread. An entity may stand for whole elements, which
/// would go missing. Without a DTD there are none, and "A&B;" is only a careless name.
std::optional<Fault> find_bad_reference(std::string_view text) {
  std::optional<std::size_t> dtd;
  for (std::size_t at = 0; (at = text.find('&', at)) != std::string_view::npos; ++at) {
    if (is_false_character(text.substr(at))) {
      return Fault{at, "the XML is broken (a reference to no character)"};
    }
    if (const std::string_view entity = custom_entity(text.substr(at)); !entity.empty()) {
      if (!dtd) {
        dtd = text.find("<!DOCTYPE");
      }
      if (*dtd < at) {
        return Fault{at, fmt::format("the entity {} is not expanded; save the file with its "
                                     "entities written out",
                                     excerpt(entity))};
      }
    }
  }
  return std::nullopt;
}

/// A line ends with LF, CR LF or CR.
std::vector<std::ptrdiff_t> line_starts_of(std::string_view text) {
  std::vector<std::ptrdiff_t> starts{0};
  const auto add_after = [&](char end) {
    for (std::size_t at = 0; (at = text.find(end, at)) != std::string_view::npos;) {
      ++at;
      if (at < text.size() && (end == '\n' || text[at] != '\n')) {
        starts.push_back(static_cast<std::ptrdiff_t>(at));
      }
    }
  };
  add_after('\n');
  const std::ptrdiff_t count = std::ssize(starts);
  add_after('\r');
  std::inplace_merge(starts.begin(), starts.begin() + count, starts.end());
  return starts;
}

}  // namespace

std::string_view tag_of(Node node) {
  const std::string_view name = node.name();
  return name.substr(name.find(':') + 1);
}

Node child(Node parent, std::string_view tag) {
  return parent.find_child([&](Node node) { return tag_of(node) == tag; });
}

std::vector<Node> children(Node parent, std::string_view tag) {
  std::vector<Node> found;
  for (const Node node : parent.children()) {
    if (tag_of(node) == tag) {
      found.push_back(node);
    }
  }
  return found;
}

std::string_view attribute(Node node, const char* name) {
  return trimmed(node.attribute(name).value());
}

std::string text_of(Node node) {
  std::string text = node.value();
  for (const Node part : node.children()) {
    text += part.type() == pugi::node_element ? "" : part.value();
  }
  return text;
}

std::vector<std::string_view> words_of(std::string_view text) {
  std::vector<std::string_view> words;
  words.reserve(3);
  for (auto at = text.begin(); (at = std::find_if_not(at, text.end(), is_blank)) != text.end();) {
    const auto end = std::find_if(at, text.end(), is_blank);
    words.emplace_back(at, end);
    at = end;
  }
  return words;
}

std::string keyword(std::string_view text) {
  std::string key;
  for (const char c : text) {
    if (c >= 'A' && c <= 'Z') {
      key += static_cast<char>(c - 'A' + 'a');
    } else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9')) {
      key += c;
    }
  }
  return key;
}

Document::Document(std::string bytes, const std::optional<std::string>& encoding,
                   std::vector<std::string>& warnings)
    : warnings_(warnings), text_(decode_xml(std::move(bytes), encoding, warnings)) {
  if (text_.capacity() > text_.size() + text_.size() / 4) {
    text_.shrink_to_fit();
  }
  // The parser writes over the text, so all that is asked of it is asked first.
  line_starts_ = line_starts_of(text_);
  const std::optional<Fault> bad_reference = find_bad_reference(text_);
  const std::size_t last_tag = text_.rfind(root_tag(text_) + '>');
  // A surface has millions of small elements. With their text in them, they need half the nodes.
  const pugi::xml_parse_result result = tree_.load_buffer_inplace(
      text_.data(), text_.size(), pugi::parse_default | pugi::parse_embed_pcdata,
      pugi::encoding_utf8);
  if (result.status == pugi::status_no_document_element) {
    throw InputError("this is not an XML file");
  }
  if (result.status == pugi::status_out_of_memory) {
    throw InputError("is too large for the memory available");
  }
  if (!result) {
    const bool cut_short = last_tag == std::string::npos || std::cmp_less(last_tag, result.offset);
    throw InputError(
        at_line(result.offset, fmt::format("the XML is broken ({}){}", result.description(),
                                           cut_short ? "; the file may be cut short" : "")));
  }
  if (bad_reference) {
    throw InputError(
        at_line(static_cast<std::ptrdiff_t>(bad_reference->offset), bad_reference->cause));
  }
  if (const Node second = root().next_sibling(); second.type() == pugi::node_element) {
    fail(second, "a second document starts here; save each in a file of its own");
  }
}

std::string Document::at_line(std::ptrdiff_t offset, std::string_view message) const {
  return fmt::format("line {}: {}",
                     std::ranges::upper_bound(line_starts_, offset) - line_starts_.begin(),
                     message);
}

void Document::fail(Node node, std::string_view cause) const {
  throw InputError(at_line(node.offset_debug(), cause));
}

void Document::warn(Node node, std::string_view message) {
  warnings_.push_back(at_line(node.offset_debug(), message));
}

double Document::parsed(Node node, std::string_view what, std::string_view text) const {
  const std::optional<double> value = parse_number(text);
  if (!value || !(std::abs(*value) <= largest_number)) {
    fail(node,
         fmt::format("{} {} \"{}\" is not a usable number{}", tag_of(node), what, excerpt(text),
                     text.find(',') == std::string_view::npos
                         ? ""
                         : "; XML needs a decimal point, and spaces between numbers"));
  }
  return *value;
}

std::optional<double> Document::number(Node node, const char* name) const {
  const std::string_view text = attribute(node, name);
  if (text.empty()) {
    return std::nullopt;
  }
  // The parser lets a repeated attribute through.
  for (auto other = node.attribute(name).next_attribute(); other; other = other.next_attribute()) {
    if (std::string_view(other.name()) == name) {
      fail(node, fmt::format("{} has two {} attributes", tag_of(node), name));
    }
  }
  return parsed(node, name, text);
}

double Document::required_number(Node node, const char* name) const {
  const std::optional<double> value = number(node, name);
  if (!value) {
    fail(node, fmt::format("{} has no {}", tag_of(node), name));
  }
  return *value;
}

std::vector<double> Document::numbers(Node node) const {
  const std::string text = text_of(node);
  const std::vector<std::string_view> words = words_of(text);
  std::vector<double> values;
  values.reserve(words.size());
  for (const std::string_view word : words) {
    values.push_back(parsed(node, "value", word));
  }
  return values;
}

}  // namespace roadlint::core::xml

#pragma once

#include <optional>
#include <pugixml.hpp>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/error.h"

namespace roadlint::core::xml {

using Node = pugi::xml_node;

/// The tag without its namespace prefix.
std::string_view tag_of(Node node);
/// The first child, or all children, with this tag in any namespace.
Node child(Node parent, std::string_view tag);
std::vector<Node> children(Node parent, std::string_view tag);
/// An attribute without its padding; empty when absent.
std::string_view attribute(Node node, const char* name);
/// The text inside an element, also where comments or CDATA sections divide it. Its first part
/// is the value of the element itself, not of a child.
std::string text_of(Node node);
std::vector<std::string_view> words_of(std::string_view text);
/// Lower-case letters and digits alone, so that "US Survey Foot" equals "USSurveyFoot".
std::string keyword(std::string_view text);

/// A parsed file that can say on which line a node stands. No DTD is read, and an entity that
/// needs one is an error.
class Document {
 public:
  Document(std::string bytes, const std::optional<std::string>& encoding,
           std::vector<std::string>& warnings);
  Document(const Document&) = delete;
  Document& operator=(const Document&) = delete;

  Node root() const { return tree_.document_element(); }

  /// Throws InputError: "line 12: `cause`".
  [[noreturn]] void fail(Node node, std::string_view cause) const;
  void warn(Node node, std::string_view message);

  /// A finite number. Anything else but an absent or blank attribute is an error.
  std::optional<double> number(Node node, const char* name) const;
  double required_number(Node node, const char* name) const;
  /// The numbers in the text of an element.
  std::vector<double> numbers(Node node) const;

  /// Runs a step of the geometry layer, and adds the line of `node` to its error.
  template <class Step>
  auto at(Node node, const Step& step) const {
    try {
      return step();
    } catch (const InputError& error) {
      fail(node, std::string(tag_of(node)) + ": " + error.what());
    }
  }

 private:
  std::string at_line(std::ptrdiff_t offset, std::string_view message) const;
  double parsed(Node node, std::string_view what, std::string_view text) const;

  std::vector<std::string>& warnings_;
  std::string text_;  ///< the tree points into it
  pugi::xml_document tree_;
  std::vector<std::ptrdiff_t> line_starts_;
};

}  // namespace roadlint::core::xml

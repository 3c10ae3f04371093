#pragma once

#include <memory>
#include <nlohmann/json_fwd.hpp>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/error.h"

namespace roadlint::core {

/// A value in a JSON document that a user may have written. Every accessor throws an InputError
/// that names the document and the path to the value.
class DataNode {
 public:
  /// Comments are allowed; a key given twice is an error.
  static DataNode parse(std::string_view text, std::string name);

  /// This document with `changes` laid over it (RFC 7386), under the name of `changes`.
  DataNode merged_with(const DataNode& changes) const;
  /// Throws if an object here has a key that the same object in `model` lacks.
  void require_keys_of(const DataNode& model) const;
  /// Throws, with a suggestion, if this object has any other key.
  void allow_only(const std::vector<std::string>& known) const;
  /// Throws unless the key holds a version from 1 to `newest`.
  void require_version(int newest, std::string_view key = "format_version") const;

  DataNode operator[](std::string_view key) const;
  std::optional<DataNode> find(std::string_view key) const;
  std::vector<std::string> keys() const;
  std::vector<DataNode> items() const;

  bool is_null() const;
  bool is_text() const;
  bool is_number() const;
  bool is_list() const;
  bool is_object() const;
  double number() const;
  double positive() const;
  double within(double low, double high) const;
  std::vector<double> numbers() const;
  bool flag() const;
  std::string text() const;
  /// The place of this text among `words`, which are in lower case. It may be in any case.
  std::size_t choice(const std::vector<std::string>& words) const;
  /// A string, number or boolean as it would be typed on a command line.
  std::string scalar() const;
  std::string dump() const;

  InputError error(std::string_view cause) const;

 private:
  using Json = nlohmann::ordered_json;

  DataNode(std::shared_ptr<const Json> value, std::string name, std::string path);
  DataNode child(const Json& value, std::string path) const;

  std::shared_ptr<const Json> value_;
  std::string name_;
  std::string path_;
};

/// "; did you mean 'x'?" for the known word nearest to a mistyped one, else a list of them all.
std::string suggestion(std::string_view typed, const std::vector<std::string>& known);

}  // namespace roadlint::core

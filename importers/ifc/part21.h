#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

namespace roadlint::core::ifc {

/// One parameter of an instance. A typed one, such as IFCREAL(2.), is its content.
struct Value {
  enum class Kind { atom, string, list };
  Kind kind = Kind::atom;
  std::string_view text;  ///< as written: `$`, `#12`, `.LINE.`, `2.`, or what is between quotes
  std::string_view type;  ///< of a typed parameter
  std::vector<Value> items;
};

class StepFile;

/// An instance. Its attributes count from 0. Asking for one that is absent or of another kind
/// throws InputError with the line and the instance; the `optional_` forms allow `$`.
class Entity {
 public:
  Entity(const StepFile& file, std::size_t index) : file_(&file), index_(index) {}
  bool operator==(const Entity&) const = default;

  std::size_t index() const { return index_; }
  std::string_view type() const;  ///< in capitals
  bool is(std::string_view name) const { return type() == name; }
  /// "line 12: #34 IFCCIRCLE"
  std::string place() const;
  [[noreturn]] void fail(std::string_view cause) const;
  /// Fails unless it has this many attributes: a decimal comma shifts all that follow it.
  void require_size(std::size_t count) const;

  std::size_t size() const;
  const Value& at(std::size_t attribute) const;
  bool has(std::size_t attribute) const;
  double number(std::size_t attribute, std::string_view name) const;
  std::optional<double> optional_number(std::size_t attribute, std::string_view name) const;
  /// The two or three numbers of a point or a direction.
  std::vector<double> coordinates() const;
  /// UTF-8 with its escapes resolved. Empty if the attribute is not a string.
  std::string text(std::size_t attribute) const;
  /// An enumerator without its dots. Empty if the attribute is not one.
  std::string_view word(std::size_t attribute) const;
  bool flag(std::size_t attribute, std::string_view name) const;
  /// `type`, if given, is the one the target must have.
  Entity reference(std::size_t attribute, std::string_view name, std::string_view type = {}) const;
  /// What a reference or a list of them points at. Empty for any other value.
  std::vector<Entity> references(std::size_t attribute) const;

 private:
  Entity target_of(const Value& value) const;

  const StepFile* file_;
  std::size_t index_;
};

/// A STEP physical file (ISO 10303-21). One pass checks its syntax and indexes it; attributes are
/// kept only for instances that are asked for, so a model's meshes cost no memory beyond the text.
class StepFile {
 public:
  explicit StepFile(std::string text);
  StepFile(const StepFile&) = delete;
  StepFile& operator=(const StepFile&) = delete;

  /// The instances or header entries of exactly this type, in the order of the file.
  std::vector<Entity> all(std::string_view type) const;

 private:
  friend class Entity;
  struct Record {
    std::string_view label;
    std::string_view type;
    std::size_t offset = 0;  ///< of its opening bracket
    std::size_t line = 0;
  };

  const Value& attributes_of(std::size_t index) const;

  std::string text_;
  std::vector<Record> records_;
  std::unordered_map<std::uint64_t, std::size_t> by_number_;
  mutable std::size_t references_followed_ = 0;
  mutable std::unordered_map<std::size_t, Value> parsed_;
};

/// The content of a string as UTF-8. A backslash that starts no escape stands for itself.
std::string unescaped(std::string_view written);

}  // namespace roadlint::core::ifc

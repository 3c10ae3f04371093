#include "geometry/data_node.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

#include "geometry/json_syntax.h"

namespace roadlint::core {
namespace {

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char letter : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j <= b.size(); ++j) {
      const std::size_t swap = diagonal + ((letter | 0x20) == (b[j - 1] | 0x20) ? 0 : 1);
      diagonal = row[j];
      row[j] = std::min({swap, row[j] + 1, row[j - 1] + 1});
    }
  }
  return row.back();
}

}  // namespace

std::string suggestion(std::string_view typed, const std::vector<std::string>& known) {
  const auto cost = [&](const std::string& word) -> std::size_t {
    if (typed.size() > 2 * word.size() + 2) {
      return typed.size();
    }
    return typed.size() > 3 && word.ends_with(typed) ? 0 : edit_distance(typed, word);
  };
  const auto nearest = std::ranges::min_element(known, {}, cost);
  if (nearest != known.end() &&
      cost(*nearest) <=
          std::max(nearest->size() / 3, std::min<std::size_t>(2, nearest->size() / 2))) {
    return fmt::format("; did you mean '{}'?", *nearest);
  }
  return fmt::format("; choose from: {}", fmt::join(known, ", "));
}

DataNode::DataNode(std::shared_ptr<const Json> value, std::string name, std::string path)
    : value_(std::move(value)), name_(std::move(name)), path_(std::move(path)) {}

DataNode DataNode::parse(std::string_view text, std::string name) {
  require_sound_json(text, name);
  return {std::make_shared<const Json>(Json::parse(text, nullptr, true, true)), std::move(name),
          ""};
}

DataNode DataNode::merged_with(const DataNode& changes) const {
  auto merged = std::make_shared<Json>(*value_);
  merged->merge_patch(*changes.value_);
  return {std::move(merged), changes.name_, changes.path_};
}

void DataNode::require_keys_of(const DataNode& model) const {
  if (model.value_->is_object()) {
    allow_only(model.keys());
    for (const std::string& key : keys()) {
      (*this)[key].require_keys_of(model[key]);
    }
  }
}

void DataNode::allow_only(const std::vector<std::string>& known) const {
  for (const std::string& key : keys()) {
    if (std::ranges::find(known, key) == known.end()) {
      throw error(fmt::format("unknown key '{}'{}", excerpt_of(key), suggestion(key, known)));
    }
  }
}

void DataNode::require_version(int newest, std::string_view key) const {
  const std::optional<DataNode> version = find(key);
  if (!version) {
    throw error(fmt::format("no format version; add \"{}\": {}", key, newest));
  }
  if (std::fmod(version->number(), 1) != 0 || version->number() < 1 || version->number() > newest) {
    throw version->error(fmt::format("{} is not a version that this roadlint reads (1 to {})",
                                     version->dump(), newest));
  }
}

DataNode DataNode::child(const Json& value, std::string path) const {
  return {std::shared_ptr<const Json>(value_, &value), name_, std::move(path)};
}

std::optional<DataNode> DataNode::find(std::string_view key) const {
  if (!value_->is_object()) {
    throw error("must be an object, in { }");
  }
  const auto found = value_->find(std::string(key));
  if (found == value_->end()) {
    return std::nullopt;
  }
  return child(*found, fmt::format("{}{}{}", path_, path_.empty() ? "" : ".", key));
}

DataNode DataNode::operator[](std::string_view key) const {
  std::optional<DataNode> found = find(key);
  if (!found) {
    throw error(fmt::format("the key '{}' is missing", key));
  }
  return std::move(*found);
}

std::vector<std::string> DataNode::keys() const {
  if (!value_->is_object()) {
    throw error("must be an object, in { }");
  }
  std::vector<std::string> names;
  for (const auto& item : value_->items()) {
    names.push_back(item.key());
  }
  return names;
}

std::vector<DataNode> DataNode::items() const {
  if (!value_->is_array()) {
    throw error("must be a list, in [ ]");
  }
  std::vector<DataNode> nodes;
  for (const Json& item : *value_) {
    nodes.push_back(child(item, fmt::format("{}[{}]", path_, nodes.size())));
  }
  return nodes;
}

bool DataNode::is_null() const {
  return value_->is_null();
}

bool DataNode::is_text() const {
  return value_->is_string();
}

bool DataNode::is_number() const {
  return value_->is_number();
}

bool DataNode::is_list() const {
  return value_->is_array();
}

bool DataNode::is_object() const {
  return value_->is_object();
}

double DataNode::number() const {
  if (!value_->is_number()) {
    throw error(fmt::format("must be a number, not {}", excerpt_of(dump())));
  }
  return value_->get<double>();
}

double DataNode::positive() const {
  if (number() <= 0) {
    throw error(fmt::format("must be above zero, not {}", excerpt_of(dump())));
  }
  return number();
}

double DataNode::within(double low, double high) const {
  if (number() < low || number() > high) {
    throw error(fmt::format("{:g} is outside {:g} to {:g}", number(), low, high));
  }
  return number();
}

std::vector<double> DataNode::numbers() const {
  std::vector<double> values;
  for (const DataNode& item : items()) {
    values.push_back(item.number());
  }
  return values;
}

bool DataNode::flag() const {
  if (!value_->is_boolean()) {
    throw error(fmt::format("must be true or false, not {}", excerpt_of(dump())));
  }
  return value_->get<bool>();
}

std::string DataNode::text() const {
  if (!value_->is_string()) {
    throw error(fmt::format("must be text in quotes, not {}", excerpt_of(dump())));
  }
  return value_->get<std::string>();
}

std::size_t DataNode::choice(const std::vector<std::string>& words) const {
  std::string word = text();
  for (char& letter : word) {
    letter = letter >= 'A' && letter <= 'Z' ? static_cast<char>(letter - 'A' + 'a') : letter;
  }
  const auto found = std::ranges::find(words, word);
  if (found == words.end()) {
    throw error(fmt::format("unknown value '{}'{}", excerpt_of(text()), suggestion(text(), words)));
  }
  return static_cast<std::size_t>(found - words.begin());
}

std::string DataNode::scalar() const {
  if (value_->is_structured() || value_->is_null()) {
    throw error(fmt::format("must be text, a number, true or false, not {}", excerpt_of(dump())));
  }
  return value_->is_string() ? text() : dump();
}

std::string DataNode::dump() const {
  return value_->dump();
}

InputError DataNode::error(std::string_view cause) const {
  return InputError{fmt::format("{}: {}{}{}", name_, path_, path_.empty() ? "" : ": ", cause)};
}

}  // namespace roadlint::core

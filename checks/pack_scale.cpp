#include "checks/pack_scale.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/data_node.h"

namespace roadlint::core {
namespace {

/// Ours: low enough to catch a percentage in any row of a table of fractions.
constexpr double widest_factor = 40;
/// For the numbers that have no built-in one to go by, such as the terms of a polynomial.
constexpr double largest_pack_number = 1e7;

/// `models` are the built-in values in the same place: one, or a column of a table.
void require_number_scale(const DataNode& node, const std::vector<DataNode>& models) {
  const double size = std::abs(node.within(-largest_pack_number, largest_pack_number));
  std::vector<double> sizes;
  for (const DataNode& model : models) {
    if (model.is_number() && model.number() != 0) {
      sizes.push_back(std::abs(model.number()));
    }
  }
  if (size == 0 || sizes.empty()) {
    return;
  }
  const auto is_negative = [](const DataNode& each) {
    return each.is_number() && each.number() < 0;
  };
  if (is_negative(node) && std::ranges::none_of(models, is_negative)) {
    throw node.error(fmt::format("must be above zero, not {}", node.dump()));
  }
  const auto [least, most] = std::ranges::minmax(sizes);
  if (size > most * widest_factor || size < least / widest_factor) {
    throw node.error(fmt::format(
        "{:g} differs from the built-in {:g} by a factor of more than {:g}; check its unit",
        node.number(), size > most ? most : least, widest_factor));
  }
}

/// What `part_of` finds in each of the models.
template <class PartOf>
std::vector<DataNode> parts_of_models(const std::vector<DataNode>& models, const PartOf& part_of) {
  std::vector<DataNode> parts;
  for (const DataNode& model : models) {
    if (std::optional<DataNode> part = part_of(model)) {
      parts.push_back(std::move(*part));
    }
  }
  return parts;
}

/// In a row of a table, each number goes by its column. In any other list, only rows and objects
/// have models: the terms of a polynomial share no scale.
void require_scale(const DataNode& node, const std::vector<DataNode>& models, bool is_row) {
  if (node.is_number()) {
    require_number_scale(node, models);
  } else if (node.is_object()) {
    for (const std::string& key : node.keys()) {
      const auto at_key = [&](const DataNode& model) {
        return model.is_object() ? model.find(key) : std::nullopt;
      };
      // Its limits are margins about zero, so they have neither a sign nor a scale to keep.
      const bool is_free = key == "lamm/side-friction";
      require_scale(node[key], is_free ? std::vector<DataNode>() : parts_of_models(models, at_key),
                    false);
    }
  } else if (node.is_list()) {
    const std::vector<DataNode> items = node.items();
    std::vector<DataNode> rows;
    if (!is_row && models.size() == 1 && models[0].is_list()) {
      rows = models[0].items();
      std::erase_if(rows, [](const DataNode& row) { return row.is_number(); });
    }
    for (std::size_t i = 0; i < items.size(); ++i) {
      const auto in_column = [i](const DataNode& model) {
        const std::vector<DataNode> cells =
            model.is_list() ? model.items() : std::vector<DataNode>();
        return i < cells.size() ? std::optional(cells[i]) : std::nullopt;
      };
      require_scale(items[i], is_row ? parts_of_models(models, in_column) : rows, true);
    }
  }
}

}  // namespace

void require_same_scale(const DataNode& changes, const DataNode& built_in) {
  require_scale(changes, {built_in}, false);
}

}  // namespace roadlint::core

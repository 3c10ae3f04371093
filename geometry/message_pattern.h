#pragma once

#include <string>
#include <string_view>
#include <unordered_map>
#include <vector>

// The catalogue's entries, taken apart so that a formatted message can be matched against them.
namespace roadlint::core {

/// The Italian catalogue as it is written, with its marks. Defined beside tr().
const std::unordered_map<std::string, std::string>& italian_entries();

/// Literals, with a slot between each two.
struct Pattern {
  struct Slot {
    std::size_t argument = 0;
    bool numeric = false;
    bool quoted = false;
    bool marked = false;  ///< written ~{}, or {:ours} in a Text
  };

  explicit Pattern(std::string_view text);

  std::vector<std::string> literals{1};
  std::vector<Slot> slots;
};

struct MessagePattern {
  Pattern english;  ///< its slots are marked as the translation's are
  Pattern translation;
  std::size_t words = 0;
  std::size_t length = 0;  ///< of the English literals
};

/// The patterns whose literals all occur in a message, in a fixed order.
std::vector<const MessagePattern*> patterns_within(std::string_view message);

/// For each place between characters, and both ends: whether it lies inside quotation marks.
std::vector<bool> quoted_places(std::string_view text);

}  // namespace roadlint::core

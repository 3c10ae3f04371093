#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "geometry/network.h"

namespace roadlint::core {

class DataNode;

/// What the user says about the attributes of a network: see docs/screening.md.
struct MappingOptions {
  std::string json;  ///< a mapping file, laid over the built-in one; may be empty
  std::string json_name;
  std::string fields;  ///< such as "class=TYPE,limit=SPEED[mph]", which beats the file
};

namespace gis {

enum class Role { ref, name, kind, limit, aadt, one_way, roundabout };
inline constexpr std::size_t role_count = 7;

/// Turns the attributes of lines into RoadTraits, and counts the values that it does not know.
class Mapping {
 public:
  enum class Use { screen, slip_road, junctions, ignore };
  struct Mapped {
    std::uint32_t traits = 0;
    Use use = Use::screen;
    bool one_way = false;
    bool reversed = false;  ///< travelled only against the way it is drawn
    bool roundabout = false;
  };
  using Values = std::array<std::string, role_count>;

  /// Throws InputError.
  explicit Mapping(const MappingOptions& options);

  const std::vector<std::string>& fields(Role role) const { return fields_.at(index(role)); }
  /// Whether the user chose them, so that a layer must have one.
  bool is_chosen(Role role) const { return chosen_.at(index(role)); }
  /// As a mapping file spells it.
  static std::string_view name_of(Role role);
  /// `counted` is false for a line that only shows where the junctions are.
  Mapped map(const Values& values, bool counted);

  std::vector<RoadTraits> take_traits() { return std::move(traits_); }
  /// Of the values that were not known, and the chosen fields that never held one.
  void warn(bool map_in_feet, std::vector<std::string>& warnings) const;

 private:
  struct Kind {
    std::string road_class;
    std::optional<double> top_speed_kmh;
    Use use = Use::screen;
    bool one_way = false;
  };
  struct Known {
    Mapped mapped;
    std::array<bool, role_count> unmapped{};
  };

  static std::size_t index(Role role) { return static_cast<std::size_t>(role); }
  void read(const DataNode& document, bool of_user);
  void read_fields(std::string_view text);
  Known interpret(const Values& values);

  std::array<std::vector<std::string>, role_count> fields_;
  std::array<bool, role_count> chosen_{};
  std::optional<bool> limits_in_mph_;
  // Keys are in lower case.
  std::map<std::string, Kind> kinds_;
  std::map<std::string, std::optional<double>> limits_kmh_;
  std::map<std::string, int> directions_;  ///< 1 as drawn, -1 against it, 0 both
  std::map<std::string, bool> roundabouts_;

  std::unordered_map<std::string, Known> known_;
  std::vector<RoadTraits> traits_;
  std::array<std::map<std::string, std::size_t>, role_count> unmapped_;
  std::array<bool, role_count> seen_{};
  bool bare_limit_ = false;
};

/// "80", "80 km/h" or "50 mph"; not "none" or "IT:rural".
std::optional<Speed> speed_limit_of(std::string_view text, bool bare_in_mph = false);

}  // namespace gis
}  // namespace roadlint::core

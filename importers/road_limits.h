#pragma once

#include <cstddef>

#include "geometry/road.h"

// The bounds that hold for a road from any format. They lie far beyond real use, and keep the time
// and memory of every command finite.
namespace roadlint::core {

/// Adds up the roads of one file, and throws InputError, without the path, once they are too much.
/// A reader in which a few bytes can ask for much work counts as it builds.
class RoadTally {
 public:
  void add(const Element& element);
  void add_length(double metres);
  void add_profile_vertices(std::size_t count);

 private:
  std::size_t elements_ = 0;
  std::size_t vertices_ = 0;
  double length_m_ = 0;
  double turns_ = 0;
};

/// Throws InputError, naming the file and the alignment, for a size or a value that no road has.
void require_within_limits(const RoadFile& file);

}  // namespace roadlint::core

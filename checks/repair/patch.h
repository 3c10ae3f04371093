#pragma once

#include "checks/repair/gauge.h"
#include "checks/repair/keep_out.h"

namespace roadlint::core::repair {

/// The limits of a redesign, which take part in the search as rules do.
inline constexpr std::string_view shape_limit = "shape";
inline constexpr std::string_view lock_limit = "lock";
inline constexpr std::string_view shift_limit = "max-shift";
inline constexpr std::string_view corridor_limit = "corridor";
inline constexpr std::string_view keep_out_limit = "keep-out";

/// What holds for a whole redesign.
struct Ground {
  const Alignment& original;
  const RepairLimits& limits;
  Gauge& gauge;
  std::vector<Post> posts;
};

/// How good a patch is.
struct Score {
  bool sound = true;  ///< it is a road, and keeps within the limits
  int due = 0;        ///< margins that are neither met nor conceded, on parts that were visited
  int later = 0;      ///< the same further on
  int failures = 0;   ///< margins that are neither met nor waived
  int novel = 0;      ///< those of the failures that the original did not have
  double shortfall = 0;
  double cost = 0;  ///< the integral of the squared shift
  double shift_m = 0;
  double intrusion = 0;
  /// Those not met, and the forks that hold the patch back. Each has the value of its better side
  /// in `value`, and in `other` 1 if that is its other side.
  std::vector<PartMargin> unmet;
  std::vector<PartMargin> forks;
};

/// A copy of some bends to be redesigned, with as much of the road on each side as they affect.
struct Patch {
  Chain parts;
  Range place;  ///< of `parts` in the chain that they came from
  Range free;   ///< within `parts`
  double start_m = 0;
  bool defer = false;  ///< the next bend is yet to be redesigned, so what it shares can wait
  Score before;
  Score score;
};

/// The bends from `first` to `last`, as bends_of() counts them.
Patch cut_patch(const Chain& chain, std::size_t first, std::size_t last, const Ground& ground);
void paste(Patch patch, Chain& chain);

/// Whether the original had no such failure there. A clothoid that falls short where there was none
/// is no new failure.
bool is_novel(const Chain& chain, const PartMargin& margin);

/// Whether an arc that still fails is sharper than it was. Fewer failures are not worth that.
bool sharpens_a_failing_arc(const Patch& patch);

/// The concession that a part has for a margin, or null.
const Concession* concession_for(const Chain& chain, const PartMargin& margin);
void concede(Chain& chain, const PartMargin& margin, double floor, bool waived);

/// A side of a fork that the search must take.
struct Choice {
  std::size_t part = 0;
  int fork = 0;
  bool other = false;
};

struct Measures;

/// Compares a patch with the original and with the rules, again and again as it changes.
class Appraiser {
 public:
  Appraiser(Patch& patch, const Ground& ground, std::vector<Choice> choices = {});

  /// A probe keeps the feet of the measurement before it. Throws InputError as Gauge does.
  void measure(bool probe, Measures& measures);
  /// Stores the last feet in the parts, where the next measurement starts from.
  void keep_feet();
  Score score();

 private:
  struct Foot {
    double distance_m = 0;
    Point point;
    Point normal;
  };
  using Offsets = std::array<double, pieces + 1>;

  void survey(bool probe);
  void add_residuals(std::size_t index, const Offsets& offsets);
  void add_limit(std::string_view limit, std::size_t index, int aspect, double value);
  void add_shape(std::size_t index);
  void add_band(std::string_view limit, std::size_t index, const Offsets& offsets, double width_m);
  void add_posts(std::size_t index, const Trace& trace);
  void add_corners(const std::vector<Offsets>& offsets);
  bool takes_other(const PartMargin& margin) const;

  Patch& patch_;
  const Ground& ground_;
  std::vector<Choice> choices_;
  std::vector<std::array<Foot, pieces + 1>> feet_;
  std::vector<double> residuals_;
  std::vector<PartMargin> margins_;
  double shift_m_ = 0;
};

}  // namespace roadlint::core::repair

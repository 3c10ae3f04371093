#include "parts/fleet_part.h"

#include <cereal/types/memory.hpp>
#include <mutex>
#include <unordered_map>

#include "parts/part_bytes.h"
#include "roadlint/roadlint.h"

namespace roadlint::core {
namespace {

constexpr int fleet_part_version = 1;

std::string fleet_part_title() {
  return fmt::format("roadlint_compare_part_{}_{}_", fleet_part_version, version());
}

/// The keys and reasons in a pass are views of literals. Those that come from another process need
/// a home that lasts as long; there are about a hundred.
const std::shared_ptr<std::string>& lasting_words(std::string_view words) {
  static std::mutex mutex;
  static std::unordered_map<std::string_view, std::shared_ptr<std::string>> known;
  const std::scoped_lock lock(mutex);
  if (const auto found = known.find(words); found != known.end()) {
    return found->second;
  }
  const auto copy = std::make_shared<std::string>(words);
  return known.emplace(*copy, copy).first->second;
}

}  // namespace

template <class Archive>
double save_minimal(const Archive& /*archive*/, const Speed& speed) {
  return speed.kmh();
}

template <class Archive>
void load_minimal(const Archive& /*archive*/, Speed& speed, const double& kmh) {
  speed = Speed::from_kmh(kmh);
}

ROADLINT_RECORD(Vehicle, a, b, c)
ROADLINT_RECORD(Indicator, a, b, c)
ROADLINT_RECORD(FleetPart, a, b, c)

namespace field {

ROADLINT_RECORD(DriveLabel, a, b, c, d)
ROADLINT_RECORD(ChannelRecord, a, b, c)
ROADLINT_RECORD(VehicleFit, a, b, c, d)
ROADLINT_RECORD(DriveRecord, a, b, c, d, e, f, g, h, i, j)
ROADLINT_RECORD(CurveKey, a, b, c)
ROADLINT_RECORD(Trajectory, a, b)
ROADLINT_RECORD(MeasuredPass, a, b, c, d, e, f, g, h, i, j, k)
ROADLINT_RECORD(Trace, a, b, c, d, e, f, g, h, i, j, k)
ROADLINT_RECORD(TangentSpeed, a, b, c, d)
ROADLINT_RECORD(FoundLeg, a, b, c)
ROADLINT_RECORD(FoundDrive, a, b)
ROADLINT_RECORD(DrawingQuota, a, b)

}  // namespace field
}  // namespace roadlint::core

// An archive holds what a shared pointer points to only once, and after that its number.
namespace cereal {

template <class Archive>
void save(Archive& archive, const std::string_view& words) {
  archive(roadlint::core::lasting_words(words));
}

template <class Archive>
void load(Archive& archive, std::string_view& words) {
  std::shared_ptr<std::string> text;
  archive(text);
  words = *roadlint::core::lasting_words(*text);
}

}  // namespace cereal

namespace roadlint::core {

std::string encode_fleet_part(const FleetPart& part) {
  return sealed_part(fleet_part_title(), part);
}

FleetPart decode_fleet_part(std::string_view bytes) {
  const std::string title = fleet_part_title();
  if (!bytes.starts_with(title)) {
    throw InputError("a part of the comparison is not from this version of roadlint");
  }
  try {
    return unsealed_part<FleetPart>(bytes.substr(title.size()));
  } catch (const InputError& cause) {
    throw InputError(fmt::format("a part of the comparison: {}", cause.what()));
  }
}

}  // namespace roadlint::core

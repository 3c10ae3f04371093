#include "parts/screen_part.h"

#include <fmt/core.h>

#include <algorithm>
#include <boost/crc.hpp>
#include <cereal/types/array.hpp>

#include "checks/pack.h"
#include "parts/part_bytes.h"

namespace roadlint::core {

ROADLINT_RECORD(Point, a, b)
ROADLINT_RECORD(Pose, a, b)
ROADLINT_RECORD(Span, a, b)
ROADLINT_RECORD(Interval, a, b)
ROADLINT_RECORD(Crs, a, b, c)
ROADLINT_RECORD(RoadTraits, a, b, c, d, e, f, g, h, i)
ROADLINT_RECORD(NetworkFailure, a, b)
ROADLINT_RECORD(NetworkSource, a, b, c, d, e, f, g, h, i)
ROADLINT_RECORD(ScoreModel, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r, s)
ROADLINT_RECORD(ScreeningBasis, a, b, c, d, e)
ROADLINT_RECORD(CurveApproach, a, b, c, d, e, f, g, h)
ROADLINT_RECORD(ScreenedCurve, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p, q, r)
ROADLINT_RECORD(PackedElement, a, b, c, d, e, f)
ROADLINT_RECORD(PackedResidual, a, b)
ROADLINT_RECORD(OneWayStretch, a, b)
ROADLINT_RECORD(ScreenedRoute, a, b, c, d, e, f, g, h, i, j, k, l, m, n, o, p)
ROADLINT_RECORD(ScreenPart, a, b, c, d, e, f, g, h)

template <class Archive>
std::string save_minimal(const Archive& /*archive*/, const LengthUnit& unit) {
  return std::string(unit.name);
}

template <class Archive>
void load_minimal(const Archive& /*archive*/, LengthUnit& unit, const std::string& name) {
  const auto* known = std::ranges::find(units::all, name, &LengthUnit::name);
  unit = known == units::all.end() ? units::metre : *known;
}

namespace {

constexpr int part_version = 1;

std::string part_title() {
  return fmt::format("roadlint_screen_part_{}_{}_", part_version, version());
}

}  // namespace

std::uint32_t checksum_of(const std::vector<NetworkRoute>& routes, const ScreeningBasis& basis,
                          const Settings& settings) {
  boost::crc_32_type crc;
  const auto add = [&](const auto&... records) {
    const std::string bytes = bytes_of(records...);
    crc.process_bytes(bytes.data(), bytes.size());
  };
  add(basis.source.traits, basis.source.wkt, basis.score, basis.speed_model,
      settings.point_mass_stability.value);
  for (const RuleInfo& rule : settings.standard.value->rules) {
    for (const auto& [name, value] : rule.limits) {
      add(name, value);
    }
  }
  if (settings.v85_model.value) {
    add(settings.v85_model.value->coefficients);
  }
  for (const NetworkRoute& route : routes) {
    // To the metre, as the last digits of a projection may differ between machines.
    Point sum;
    for (const Point point : route.points) {
      sum = sum + point;
    }
    add(route.name, std::uint64_t{route.points.size()},
        static_cast<std::int64_t>(std::llround(sum.east + sum.north)));
    for (const Reach& reach : route.links.reaches) {
      crc.process_byte(static_cast<unsigned char>(reach.traits % 251));
    }
  }
  return crc.checksum();
}

std::string encode_part(const ScreenPart& part) {
  return sealed_part(part_title(), part);
}

ScreenPart decode_part(std::string_view bytes) {
  const std::string title = part_title();
  if (!bytes.starts_with(title)) {
    throw InputError("is not a part of a screening by this version of roadlint");
  }
  return unsealed_part<ScreenPart>(bytes.substr(title.size()));
}

}  // namespace roadlint::core

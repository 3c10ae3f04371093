#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "checks/assessment.h"
#include "checks/screening/score_model.h"
#include "checks/settings.h"
#include "geometry/network.h"

// A screened network: see docs/screening.md. An assessment takes far too much memory to keep one
// for each route, so these records hold the ranking, and just enough to make the assessment again.
namespace roadlint::core {

/// Why a turn of the line is or is not ranked.
enum class Standing : std::uint8_t { ranked, junction, corner };
/// What sets the speed from which drivers brake for a curve.
enum class SpeedBasis : std::uint8_t { model, limit, road_kind, town };
enum class Rating : std::uint8_t { good, fair, poor };

std::string_view name_of(Standing standing);
std::string_view name_of(SpeedBasis basis);
std::string_view name_of(Rating rating);

/// One direction of travel through a curve. Speeds are in km/h.
struct CurveApproach {
  float from_kmh = 0;
  float v85_kmh = 0;
  float inertial_kmh = 0;  ///< how much slower the curve is than the road before it
  float bearing_deg = 0;   ///< of travel at the entry, clockwise from north
  Rating drop = Rating::good;
  Rating inertia = Rating::good;
  SpeedBasis basis = SpeedBasis::model;
  bool partial = false;  ///< the route ends before the braking begins

  double drop_kmh() const { return from_kmh - v85_kmh; }
  double severity_kmh() const { return (drop_kmh() + inertial_kmh) / 2; }
};

struct ScreenedCurve {
  std::uint32_t index = 0;  ///< in the layout; of a corner, 0
  Standing standing = Standing::ranked;
  Sureness sureness = Sureness::unsure;
  bool outside_model = false;
  bool slides = false;  ///< its ssc is one that fails
  Span span;
  double radius_m = 0;
  Interval radius_interval_m;
  double deflection = 0;
  std::uint32_t points = 0;
  std::uint32_t traits = 0;
  std::int64_t feature = 0;
  std::optional<CurveApproach> forward;  ///< none in a direction that is not travelled
  std::optional<CurveApproach> reverse;
  double ssc = 0;
  double score = 0;
  std::vector<Point> line;  ///< as recovered, in the file's coordinates
  Point degrees;            ///< of its middle, in WGS 84; not finite without a CRS

  /// Of a ranked curve.
  Direction worse_direction() const {
    return !reverse || (forward && forward->severity_kmh() >= reverse->severity_kmh())
               ? Direction::forward
               : Direction::reverse;
  }
  const CurveApproach& worse() const {
    return worse_direction() == Direction::forward ? forward.value() : reverse.value();
  }
};

/// A recovered element and its bounds, in a third of their usual memory.
struct PackedElement {
  Pose start;
  double length_m = 0;
  std::array<double, 2> curvatures{};
  std::array<float, 2> length_interval_m{};
  std::array<float, 2> size_interval_m{};  ///< of its radius or its A; negative if it has neither
  float hidden_a_m = 0;
};

struct PackedResidual {
  float distance_m = 0;
  float offset_m = 0;
};

/// A stretch that is travelled one way.
struct OneWayStretch {
  Span span;
  Direction direction = Direction::forward;
};

struct ScreenedRoute {
  std::uint64_t index = 0;  ///< among the routes of the whole network
  std::string name;
  std::string description;
  std::string failure;  ///< why it was not screened; empty if it was
  std::uint32_t plane = 0;
  std::uint32_t traits = 0;  ///< of the class that most of it has
  double length_m = 0;
  /// Its length without what another route answers for; and of that, the parts that have a class, a
  /// limit and an AADT.
  std::array<double, 4> known_m{};
  std::vector<Point> line;  ///< as drawn, in the file's coordinates
  std::vector<ScreenedCurve> curves;

  std::vector<PackedElement> elements;
  std::vector<PackedResidual> residuals;
  std::vector<std::uint32_t> outliers;
  double noise_m = 0;
  std::vector<std::array<double, 2>> ceiling;  ///< the knots of its highest speed, in m and km/h
  std::vector<OneWayStretch> one_way;
};

struct RankedCurve {
  const ScreenedRoute* route = nullptr;
  const ScreenedCurve* curve = nullptr;
};

/// What every route of a network is screened by.
struct ScreeningBasis {
  NetworkSource source;
  ScoreModel score;
  UnitSystem units = UnitSystem::metric;
  std::string speed_model;  ///< its name
  bool speed_model_verified = true;
};

struct Screening {
  ScreeningBasis basis;
  Settings settings;
  std::string program_version;
  unsigned threads = 1;
  std::vector<ScreenedRoute> routes;  ///< by index
  std::vector<RankedCurve> ranking;   ///< the highest score first
};

/// Applies the options that stand for attributes, and checks each class against the standard.
/// Throws InputError.
ScreeningBasis basis_for(NetworkSource source, ScoreModel score, const Settings& settings);

/// Recovers and scores one route. A fault is recorded, not thrown. The lines and `degrees` are
/// still on the route's plane.
ScreenedRoute screen_route(NetworkRoute route, const ScreeningBasis& basis,
                           const Settings& settings);

/// Fills in the ranking, once all the routes are in.
void rank_curves(Screening& screening);

/// What `check` finds on the plan of a route that did not fail, at the screening's highest speeds.
RoadAssessment assess_route(const Screening& screening, const ScreenedRoute& route);

}  // namespace roadlint::core

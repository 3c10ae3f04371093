#pragma once

#include <optional>
#include <vector>

#include "geometry/recovery/recovery.h"
#include "importers/road_limits.h"
#include "importers/xml/document.h"

namespace roadlint::core::opendrive {

/// a + b x + c x² + d x³, where x counts from the start of `span`.
struct Cubic {
  Span span;
  double a = 0;
  double b = 0;
  double c = 0;
  double d = 0;

  double at(double s) const {
    const double x = s - span.start_m;
    return a + x * (b + x * (c + x * d));
  }
  double slope_at(double s) const {
    const double x = s - span.start_m;
    return b + x * (2 * c + 3 * x * d);
  }
  bool is_zero() const { return a == 0 && b == 0 && c == 0 && d == 0; }
};

/// In order, without overlaps.
using Cubics = std::vector<Cubic>;

/// Nothing where no record holds.
std::optional<double> value_at(const Cubics& cubics, double s);

/// The driving lanes over a short stretch.
struct Carriageway {
  Span span;
  std::optional<double> lane_width_m;  ///< of the narrowest, tapers aside
  double off_centre_m = 0;             ///< from the reference line to their middle, unsigned
  std::optional<double> limit_kmh;     ///< the highest; nothing if a lane has none
  bool level = false;                  ///< one of them is exempt from the superelevation
};

/// A road of the file, or several end to end. Every position is the file's own s.
struct Track {
  double length = 0;
  std::vector<PlanPiece> pieces;
  std::vector<double> starts;  ///< of the pieces
  Cubics elevation;
  Cubics roll;  ///< radians, positive when the road falls to the right
  std::vector<Carriageway> lanes;

  Point end_point(bool last) const;
  Track reversed() const;
  void append(Track next);
};

/// The header's shift and turn from the file's coordinates to the map's.
struct Offset {
  Pose pose;
  double height_m = 0;
};

/// Fails if the roads have more polynomials than can be sampled and recovered in a minute.
void require_bounded_polynomials(const xml::Document& document,
                                 const std::vector<xml::Node>& roads);
/// Reads the plan view into an empty track.
void read_plan(xml::Document& document, xml::Node road, const Offset& offset, RoadTally& tally,
               Track& track);
Track read_track(xml::Document& document, xml::Node road, const Offset& offset, RoadTally& tally);

}  // namespace roadlint::core::opendrive

#pragma once

#include <cstdint>
#include <string_view>

#include "geometry/point.h"

namespace roadlint::core::avoidance {

enum class Form : std::uint8_t { rectangle, circle, ellipse };

std::string_view name_of(Form form);

/// A body or a safety zone, about its centre. A circle's two sizes are equal.
struct Outline {
  Form form = Form::rectangle;
  double length_m = 0;
  double width_m = 0;

  /// From the centre to the boundary, along a unit vector in its own frame: the paper's R.
  double reach(Point direction) const;
  /// The greatest reach.
  double radius() const;
  /// Of this form: the least outline of like proportions around this one, grown by a margin.
  Outline enclosed_by(Form other, double margin_m) const;
  bool contains(const Outline& other) const;
};

struct Placed {
  Outline outline;
  Pose pose;
};

/// The shortest distance between two outlines, to 1e-6 m; 0 if they touch or overlap.
double gap_between(const Placed& a, const Placed& b);

/// The paper's p'O: the gap along the line between the centres. It is negative in an overlap.
double centre_line_gap(const Placed& a, const Placed& b);

}  // namespace roadlint::core::avoidance

#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <string>
#include <vector>

#include "geometry/point.h"
#include "reports/chart/ink.h"

// A finished picture that any format can copy out: every tick is chosen and every label placed.
namespace roadlint::core {

/// A place on the page in 1/96 inch, with x to the right and y down.
struct Xy {
  double x = 0;
  double y = 0;
};

inline Xy operator+(Xy a, Xy b) {
  return {a.x + b.x, a.y + b.y};
}
inline Xy operator-(Xy a, Xy b) {
  return {a.x - b.x, a.y - b.y};
}
inline Xy operator*(double factor, Xy a) {
  return {factor * a.x, factor * a.y};
}

using Polyline = std::vector<Xy>;

/// Lines in one ink; they are closed and filled if its pen says so.
struct Shape {
  Ink ink = Ink::frame;
  std::vector<Polyline> lines;
  std::string hint;                    ///< what it stands for, for a tooltip
  std::optional<std::size_t> finding;  ///< index of the finding it leads to
};

enum class Align { left, centre, right };

/// One line of level text. `at` is halfway up its capitals.
struct Label {
  std::string text;
  Xy at;
  Align align = Align::centre;
  Ink ink = Ink::text;
  bool bold = false;
};

/// Labels are spaced for Helvetica, or a face with its widths, at this size.
inline constexpr double label_size = 11.5;

struct Drawing {
  std::string title;
  Span span;  ///< the stretch of road it shows
  double width = 0;
  double height = 0;
  std::vector<Shape> shapes;  ///< from back to front
  std::vector<Label> labels;  ///< in front of the shapes
};

/// The outline of a marker about `centre`.
inline Polyline diamond(Xy centre, double radius) {
  return {centre + Xy{0, -radius}, centre + Xy{radius, 0}, centre + Xy{0, radius},
          centre + Xy{-radius, 0}};
}

}  // namespace roadlint::core

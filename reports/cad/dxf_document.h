#pragma once

#include <cstdint>
#include <optional>
#include <set>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/element.h"

namespace roadlint::core {

/// Builds an AutoCAD 2007 DXF file, which is UTF-8. Positions and sizes are given in metres on the
/// map, and written in the drawing's unit. The same calls give the same bytes.
class DxfDocument {
 public:
  /// Colours of the AutoCAD colour index.
  enum class Colour {
    red = 1,
    yellow,
    green,
    cyan,
    blue,
    magenta,
    black_or_white,
    grey,
    orange = 30
  };
  struct Layer {
    std::string name;
  };

  /// How a layer is plotted.
  struct Stroke {
    std::optional<std::uint32_t> rgb;  ///< none for black on white and white on black
    double weight_m = 0;
    double dash_m = 0;  ///< zero draws a solid line
    double gap_m = 0;
  };
  enum class Anchor { left, centre, right };

  explicit DxfDocument(LengthUnit unit);

  /// A new layer, with a name as near `name` as DXF allows and unlike all the others. With
  /// `holds_road`, roadlint reads it back as an alignment of exactly that name.
  Layer add_layer(std::string_view name, Colour colour, bool holds_road = false);
  Layer add_layer(std::string_view name, const Stroke& stroke);

  void line(const Layer& layer, Point from, Point to);
  void circle(const Layer& layer, Point centre, double radius_m);
  /// `bulges`, if given, holds tan(turn / 4) for each segment. A width of 0 is a hairline.
  void polyline(const Layer& layer, const std::vector<Point>& points, bool closed = false,
                const std::vector<double>& bulges = {}, double width_m = 0);
  /// A solid HATCH within the outline.
  void fill(const Layer& layer, const std::vector<Point>& outline);
  /// A LINE, an ARC, or for a spiral a SPLINE. Nothing for an element without length.
  void element(const Layer& layer, const Element& element);
  /// One line, with its base at `at` and along its heading. No part of it acts as a code.
  void text(const Layer& layer, Pose at, double height_m, std::string_view words,
            Anchor anchor = Anchor::left);

  std::string bytes() const;

 private:
  Layer claim_name(std::string_view name);
  void begin(std::string_view type, const Layer& layer, std::string_view subclass);
  void position(int code, Point point, bool with_z = true);
  void cover(Point point);
  void arc(const Layer& layer, const Element& element);
  void spline(const Layer& layer, const Element& element);
  std::string header() const;
  std::string tables() const;

  LengthUnit unit_;
  std::set<std::string> names_;
  std::string layers_;
  std::vector<std::string> line_types_;
  std::string entities_;
  unsigned next_handle_ = 0x100;  ///< those below belong to the fixed parts of the file
  std::optional<std::pair<Point, Point>> extent_;
};

}  // namespace roadlint::core

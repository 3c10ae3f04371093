#include <algorithm>
#include <cctype>
#include <cmath>
#include <map>

#include "reports/cad/dxf_document.h"
#include "reports/sheets/sheets.h"

namespace roadlint::core {
namespace {

constexpr double page_unit_m = page_unit_mm / 1000;
/// In page units. Wider pens are the width of a polyline, which shows without plotting.
constexpr double widest_lineweight = 2;
/// Of Arial, in ems: CAD gives the height of text by its capitals.
constexpr double capital_height = 0.716;

class SheetPainter {
 public:
  explicit SheetPainter(double height) : height_(height) {}

  void draw(const Shape& shape) {
    const double width = pen_of(shape.ink).width;
    for (const Polyline& line : shape.lines) {
      std::vector<Point> points(line.size());
      std::ranges::transform(line, points.begin(), [&](Xy point) { return on_sheet(point); });
      points.erase(std::unique(points.begin(), points.end()), points.end());
      // A pale fill would hide white text on the black of model space, so shades are outlined.
      if (width == 0 && shape.ink != Ink::shade) {
        document_.fill(layer_of(shape.ink), points);
      } else {
        document_.polyline(layer_of(shape.ink), points, false, {},
                           width > widest_lineweight ? width * page_unit_m : 0);
      }
    }
  }

  void draw(const Label& label) {
    constexpr double height = capital_height * label_size;
    if (!label.text.empty()) {
      document_.text(layer_of(label.ink), {on_sheet(label.at + Xy{0, height / 2})},
                     height * page_unit_m, label.text,
                     static_cast<DxfDocument::Anchor>(label.align));
    }
  }

  std::string bytes() const { return document_.bytes(); }

 private:
  Point on_sheet(Xy at) const {
    const auto to_micrometre = [](double length) {
      return std::round(length * page_unit_m * 1e6) / 1e6;
    };
    return {to_micrometre(at.x), to_micrometre(height_ - at.y)};
  }

  const DxfDocument::Layer& layer_of(Ink ink) {
    const auto [entry, fresh] = layers_.try_emplace(ink);
    if (fresh) {
      const Pen pen = pen_of(ink == Ink::shade ? Ink::grid : ink);
      std::string name(pen_of(ink).name);
      std::ranges::transform(name, name.begin(),
                             [](unsigned char c) { return static_cast<char>(std::toupper(c)); });
      const bool black = pen.rgb == pen_of(Ink::text).rgb;
      entry->second = document_.add_layer("DIAGRAM-" + name,
                                          {black ? std::nullopt : std::optional(pen.rgb),
                                           std::min(pen.width, widest_lineweight) * page_unit_m,
                                           pen.dash * page_unit_m, pen.gap * page_unit_m});
    }
    return entry->second;
  }

  double height_;
  DxfDocument document_{units::millimetre};
  std::map<Ink, DxfDocument::Layer> layers_;
};

}  // namespace

std::string write_sheet_dxf(const Drawing& drawing) {
  SheetPainter painter(drawing.height);
  for (const Shape& shape : drawing.shapes) {
    painter.draw(shape);
  }
  for (const Label& label : drawing.labels) {
    painter.draw(label);
  }
  return painter.bytes();
}

}  // namespace roadlint::core

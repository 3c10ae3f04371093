#include "reports/chart/labels.h"

#include <algorithm>
#include <cmath>

namespace roadlint::core {
namespace {

/// Helvetica's advance in ems, by class of character.
double advance_of(char byte) {
  if ((static_cast<unsigned char>(byte) & 0xC0) == 0x80) {
    return 0;  // continues a UTF-8 character
  }
  if (std::string_view(" .,:;/ijlft").find(byte) != std::string_view::npos) {
    return 0.28;
  }
  if (std::string_view("()-r").find(byte) != std::string_view::npos) {
    return 0.34;
  }
  if (byte == 'm' || byte == 'M' || byte == 'W') {
    return 0.9;
  }
  return (byte >= 'A' && byte <= 'Z') || byte == 'w' ? 0.74 : 0.57;
}

}  // namespace

double text_width(std::string_view text) {
  double ems = 0;
  for (const char byte : text) {
    ems += advance_of(byte);
  }
  // An arrow, from U+2190 on, is a whole em wide.
  constexpr std::string_view arrow = "\xE2\x86";
  for (std::size_t at = text.find(arrow); at != text.npos; at = text.find(arrow, at + 1)) {
    ems += 0.43;
  }
  return ems * label_size;
}

Box box_of(const Label& label) {
  const double width = text_width(label.text) * (label.bold ? 1.05 : 1);
  const double share = label.align == Align::left ? 0 : (label.align == Align::centre ? 0.5 : 1);
  const double left = label.at.x - share * width;
  return {left, label.at.y - label_size / 2, left + width, label.at.y + label_size / 2};
}

void LabelPlacer::reserve(const Polyline& line, double clearance) {
  for (std::size_t i = 1; i < line.size(); ++i) {
    const Xy run = line[i] - line[i - 1];
    // A slanting line is covered by a staircase of small boxes.
    const int pieces = 1 + static_cast<int>(std::min(std::abs(run.x), std::abs(run.y)) / 2);
    for (int j = 0; j < pieces; ++j) {
      const Xy from = line[i - 1] + (1.0 * j / pieces) * run;
      const Xy to = from + (1.0 / pieces) * run;
      reserve({std::min(from.x, to.x) - clearance, std::min(from.y, to.y) - clearance,
               std::max(from.x, to.x) + clearance, std::max(from.y, to.y) + clearance});
    }
  }
}

bool LabelPlacer::place(const Label& label) {
  const Box box = box_of(label);
  const bool inside = box.left >= bounds_.left && box.right <= bounds_.right &&
                      box.top >= bounds_.top && box.bottom <= bounds_.bottom;
  if (!inside || std::ranges::any_of(taken_, [&](const Box& b) { return b.overlaps(box); })) {
    return false;
  }
  // Labels side by side need a clear space, or they read as one.
  reserve({box.left - 6, box.top - 1, box.right + 6, box.bottom + 1});
  drawing_.labels.push_back(label);
  return true;
}

bool LabelPlacer::place_beside(Label label, Xy direction, double distance) {
  label.align = Align::centre;
  const Box box = box_of(label);
  const double reach =
      (std::abs(direction.x) * (box.right - box.left) + std::abs(direction.y) * label_size) / 2;
  label.at = label.at + (distance + reach) * direction;
  return place(label);
}

void draw_legend(Drawing& drawing, const std::vector<LegendEntry>& entries, Xy right_end) {
  constexpr double sample = 25;
  constexpr double between = 16;
  Xy at = right_end + Xy{between, 0};
  for (const LegendEntry& entry : entries) {
    at.x -= sample + 5 + text_width(entry.text) + between;
  }
  for (const LegendEntry& entry : entries) {
    const Xy end = at + Xy{sample, 0};
    const bool marker = pen_of(entry.ink).width == 0;
    drawing.shapes.push_back(
        {entry.ink, {marker ? diamond(end + Xy{-5, 0}, 4.5) : Polyline{at, end}}});
    drawing.labels.push_back({entry.text, end + Xy{5, 0}, Align::left, Ink::note});
    at.x = end.x + 5 + text_width(entry.text) + between;
  }
}

}  // namespace roadlint::core

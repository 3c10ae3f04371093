#include "reports/cad/dxf_document.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <iterator>

#include "reports/cad/frame.h"
#include "reports/utf8.h"

namespace roadlint::core {
namespace {

constexpr unsigned layer_table = 0x2;
constexpr unsigned model_space = 0x1F;
constexpr unsigned paper_space = 0x1B;

std::string tag(int code, std::string_view value) {
  std::string text = std::to_string(code);
  text.insert(0, 3 - std::min<std::size_t>(3, text.size()), ' ');
  text.append("\r\n").append(value).append("\r\n");
  return text;
}

/// The shortest digits that read back as the same number.
std::string real(int code, double value) {
  return tag(code, fmt::format("{}", value + 0.0));
}

/// Fixed tags, written as "code value|code value".
std::string tags(std::string_view list) {
  std::string text;
  while (!list.empty()) {
    const std::string_view pair = list.substr(0, list.find('|'));
    const std::size_t space = pair.find(' ');
    text += fmt::format("{:>3}\r\n{}\r\n", pair.substr(0, space), pair.substr(space + 1));
    list.remove_prefix(std::min(pair.size() + 1, list.size()));
  }
  return text;
}

std::string object(std::string_view type, unsigned handle, unsigned owner) {
  return tags(fmt::format("0 {}|5 {:X}|330 {:X}", type, handle, owner));
}

std::string entry(std::string_view type, unsigned handle, unsigned table, std::string_view subclass,
                  std::string_view name) {
  return object(type, handle, table) +
         tags(fmt::format("100 AcDbSymbolTableRecord|100 AcDb{}TableRecord", subclass)) +
         tag(2, name) + tag(70, "0");
}

std::string table(std::string_view name, unsigned handle, std::size_t count,
                  const std::string& entries) {
  return tags(fmt::format("0 TABLE|2 {}|5 {:X}|330 0|100 AcDbSymbolTable|70 {}", name, handle,
                          count)) +
         entries + tag(0, "ENDTAB");
}

std::string section(std::string_view name, const std::string& content) {
  return tag(0, "SECTION") + tag(2, name) + content + tag(0, "ENDSEC");
}

std::string block(std::string_view name, unsigned record) {
  return object("BLOCK", record + 1, record) +
         tags(fmt::format(
             "100 AcDbEntity|8 0|100 AcDbBlockBegin|2 {0}|70 0|10 0|20 0|30 0|3 {0}|1 ", name)) +
         object("ENDBLK", record + 2, record) + tags("100 AcDbEntity|8 0|100 AcDbBlockEnd");
}

bool is_control(char c) {
  return static_cast<unsigned char>(c) < ' ';
}

/// On one line, and with the caret and \U+ escapes disarmed.
std::string literal(std::string_view words) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    text += is_control(words[i]) ? ' ' : words[i];
    const std::string_view rest = words.substr(i);
    text += rest.starts_with('^') ? " " : "";
    text += rest.starts_with("\\U+") || rest.starts_with("\\M+") ? "U+005C" : "";
  }
  return text;
}

int unit_code(LengthUnit unit) {
  using namespace units;
  constexpr std::array coded{inch, foot, mile, millimetre, centimetre, metre, kilometre};
  return unit == us_survey_foot
             ? 21
             : static_cast<int>(std::ranges::find(coded, unit) - coded.begin() + 1) % 8;
}

}  // namespace

DxfDocument::DxfDocument(LengthUnit unit) : unit_(unit) {
  add_layer("0", Colour::black_or_white);
}

DxfDocument::Layer DxfDocument::claim_name(std::string_view name) {
  std::string allowed(utf8_prefix(name, 200));
  const auto forbidden = [](char c) {
    return is_control(c) || std::string_view("<>/\\\":;?*|,=`^").find(c) != std::string_view::npos;
  };
  std::ranges::replace_if(allowed, forbidden, '_');
  allowed.erase(allowed.find_last_not_of(' ') + 1);
  allowed.erase(0, allowed.find_first_not_of(' '));
  allowed = allowed.empty() ? "_" : allowed;
  const auto claim = [&](std::string key) {
    std::ranges::transform(key, key.begin(), [](char c) {
      return c >= 'a' && c <= 'z' ? static_cast<char>(c - 'a' + 'A') : c;
    });
    return names_.insert(std::move(key)).second;
  };
  Layer layer{allowed};
  for (int copy = 2; !claim(layer.name); ++copy) {
    layer.name = fmt::format("{} ({})", allowed, copy);
  }
  return layer;
}

DxfDocument::Layer DxfDocument::add_layer(std::string_view name, const Stroke& stroke) {
  Layer layer = claim_name(name);
  if (stroke.dash_m > 0) {
    const double dash = stroke.dash_m / unit_.metres;
    const double gap = stroke.gap_m / unit_.metres;
    line_types_.push_back(entry("LTYPE", next_handle_++, 0x5, "Linetype", layer.name) +
                          tags("3 |72 65|73 2") + real(40, dash + gap) + real(49, dash) +
                          tag(74, "0") + real(49, -gap) + tag(74, "0"));
  }
  // Hundredths of a millimetre; DXF allows only certain ones.
  constexpr std::array weights{13, 18, 25, 35, 50, 70, 100};
  const int weight = std::ranges::min(
      weights, {}, [&](int each) { return std::abs(each - 1e5 * stroke.weight_m); });
  layers_ += entry("LAYER", next_handle_++, layer_table, "Layer", layer.name) + tag(62, "7") +
             (stroke.rgb ? tag(420, std::to_string(*stroke.rgb)) : "") +
             tag(6, stroke.dash_m > 0 ? layer.name : "Continuous") +
             tags(fmt::format("370 {}|390 F", weight));
  return layer;
}

DxfDocument::Layer DxfDocument::add_layer(std::string_view name, Colour colour, bool holds_road) {
  Layer layer = claim_name(name);
  layers_ += entry("LAYER", next_handle_++, layer_table, "Layer", layer.name) +
             tags(fmt::format("62 {}|6 Continuous|370 -3|390 F", static_cast<int>(colour)));
  if (holds_road) {
    layers_ += tag(1001, "ROADLINT") + tag(1000, utf8_prefix(literal(name), 255));
  }
  return layer;
}

void DxfDocument::begin(std::string_view type, const Layer& layer, std::string_view subclass) {
  fmt::format_to(
      std::back_inserter(entities_),
      "  0\r\n{}\r\n  5\r\n{:X}\r\n330\r\n{:X}\r\n100\r\nAcDbEntity\r\n  8\r\n{}\r\n100\r\n{}\r\n",
      type, next_handle_++, model_space, layer.name, subclass);
}

void DxfDocument::position(int code, Point point, bool with_z) {
  entities_ += real(code, point.east / unit_.metres) + real(code + 10, point.north / unit_.metres) +
               (with_z ? real(code + 20, 0) : "");
}

void DxfDocument::cover(Point point) {
  const auto [low, high] = extent_.value_or(std::pair(point, point));
  extent_ = {{std::min(low.east, point.east), std::min(low.north, point.north)},
             {std::max(high.east, point.east), std::max(high.north, point.north)}};
}

void DxfDocument::line(const Layer& layer, Point from, Point to) {
  begin("LINE", layer, "AcDbLine");
  position(10, from);
  position(11, to);
  cover(from);
  cover(to);
}

void DxfDocument::circle(const Layer& layer, Point centre, double radius_m) {
  begin("CIRCLE", layer, "AcDbCircle");
  position(10, centre);
  entities_ += real(40, radius_m / unit_.metres);
  cover(centre - Point{radius_m, radius_m});
  cover(centre + Point{radius_m, radius_m});
}

void DxfDocument::polyline(const Layer& layer, const std::vector<Point>& points, bool closed,
                           const std::vector<double>& bulges, double width_m) {
  if (points.size() < 2) {
    return;
  }
  begin("LWPOLYLINE", layer, "AcDbPolyline");
  // Without flag 128 the dashes start afresh at each vertex, and short segments show none.
  entities_ += tags(fmt::format("90 {}|70 {}", points.size(),
                                (closed ? 1 : 0) + (line_types_.empty() ? 0 : 128)));
  entities_ += width_m > 0 ? real(43, width_m / unit_.metres) : "";
  for (std::size_t i = 0; i < points.size(); ++i) {
    position(10, points[i], false);
    entities_ += i < bulges.size() ? real(42, bulges[i]) : "";
    cover(points[i]);
  }
}

void DxfDocument::fill(const Layer& layer, const std::vector<Point>& outline) {
  if (outline.size() < 3) {
    return;
  }
  begin("HATCH", layer, "AcDbHatch");
  entities_ += tags(
      fmt::format("10 0|20 0|30 0|210 0|220 0|230 1|2 SOLID|70 1|71 0|91 1|92 3|72 0|73 1|93 {}",
                  outline.size()));
  for (const Point point : outline) {
    position(10, point, false);
    cover(point);
  }
  entities_ += tags("97 0|75 1|76 1|98 0");
}

void DxfDocument::element(const Layer& layer, const Element& element) {
  if (element.length() == 0) {
    return;
  }
  for (int i = 0; i <= 16; ++i) {
    cover(element.point_at(element.length() * i / 16));
  }
  if (element.kind() == ElementKind::tangent) {
    line(layer, element.start().point, element.end().point);
  } else if (element.kind() == ElementKind::arc) {
    arc(layer, element);
  } else {
    spline(layer, element);
  }
}

void DxfDocument::arc(const Layer& layer, const Element& element) {
  const double radius = 1 / element.start_curvature();
  const double turn = element.deflection();
  // An ARC cannot say that it goes all the way round.
  const int parts = static_cast<int>(std::abs(turn) / (2 * pi - 1e-3)) + 1;
  const auto bearing = [&](int part) {
    const double heading = element.start().heading + turn * part / parts;
    return to_degrees(wrap_angle(heading - std::copysign(pi / 2, radius) - pi) + pi);
  };
  for (int i = 0; i < parts; ++i) {
    begin("ARC", layer, "AcDbCircle");
    position(10, element.start().point + radius * left_of(unit_vector(element.start().heading)));
    entities_ += real(40, std::abs(radius) / unit_.metres) + tag(100, "AcDbArc") +
                 real(50, bearing(turn > 0 ? i : i + 1)) + real(51, bearing(turn > 0 ? i + 1 : i));
  }
}

void DxfDocument::spline(const Layer& layer, const Element& element) {
  const cad::CubicSpline spline = cad::spline_along(element);
  begin("SPLINE", layer, "AcDbSpline");
  entities_ += tags(fmt::format("210 0|220 0|230 1|70 8|71 3|72 {}|73 {}|74 0|42 1e-10|43 1e-10",
                                spline.poles.size() + 4, spline.poles.size()));
  for (std::size_t i = 0; i <= spline.spans(); ++i) {
    for (int repeat = 0; repeat < spline.multiplicity(i); ++repeat) {
      entities_ += real(40, spline.knot(i));
    }
  }
  for (const Point pole : spline.poles) {
    position(10, pole);
  }
}

void DxfDocument::text(const Layer& layer, Pose at, double height_m, std::string_view words,
                       Anchor anchor) {
  std::string shown;
  const bool has_codes =
      words.find("%%") != std::string_view::npos || words.find("%<") != std::string_view::npos;
  for (const char c : literal(utf8_prefix(words, 250))) {
    shown += has_codes && c == '%' ? "%%%" : std::string(1, c);
  }
  begin("TEXT", layer, "AcDbText");
  position(10, at.point);
  entities_ += real(40, height_m / unit_.metres) + tag(1, shown) + real(50, to_degrees(at.heading));
  if (anchor != Anchor::left) {
    entities_ += tag(72, std::to_string(static_cast<int>(anchor)));
    position(11, at.point);
  }
  entities_ += tag(100, "AcDbText");
  cover(at.point);
}

std::string DxfDocument::header() const {
  const auto [low, high] = extent_.value_or(std::pair<Point, Point>());
  const auto corner = [&](std::string_view name, Point point) {
    return tag(9, name) + real(10, point.east / unit_.metres) +
           real(20, point.north / unit_.metres) + real(30, 0);
  };
  return tags(fmt::format("9 $ACADVER|1 AC1021|9 $DWGCODEPAGE|3 ANSI_1252|9 $INSUNITS|70 {}|"
                          "9 $MEASUREMENT|70 {}|9 $HANDSEED|5 {:X}",
                          unit_code(unit_), unit_.imperial ? 0 : 1, next_handle_)) +
         corner("$EXTMIN", low) + corner("$EXTMAX", high);
}

std::string DxfDocument::tables() const {
  // The view that the drawing opens with: without one, a road at map coordinates is out of sight.
  const auto [low, high] = extent_.value_or(std::pair<Point, Point>());
  const Point centre = 0.5 / unit_.metres * (low + high);
  const std::string view =
      entry("VPORT", 0x30, 0x8, "Viewport", "*Active") + tags("10 0|20 0|11 1|21 1") +
      real(12, centre.east) + real(22, centre.north) + tags("16 0|26 0|36 1|17 0|27 0|37 0") +
      real(40, 1.1 * std::max(distance(low, high), 1e-3) / unit_.metres) + tags("41 1.5|42 50");
  std::string line_types;
  unsigned handle = 0x14;
  for (const char* name : {"ByBlock", "ByLayer", "Continuous"}) {
    line_types += entry("LTYPE", handle++, 0x5, "Linetype", name) + tags("3 |72 65|73 0|40 0");
  }
  for (const std::string& dashed : line_types_) {
    line_types += dashed;
  }
  return table("VPORT", 0x8, 1, view) + table("LTYPE", 0x5, 3 + line_types_.size(), line_types) +
         table("LAYER", layer_table, names_.size(), layers_) +
         table("STYLE", 0x3, 1,
               entry("STYLE", 0x11, 0x3, "TextStyle", "Standard") +
                   tags("40 0|41 1|50 0|71 0|42 2.5|3 arial.ttf|4 ")) +
         table("VIEW", 0x6, 0, "") + table("UCS", 0x7, 0, "") +
         table("APPID", 0x9, 2,
               entry("APPID", 0x12, 0x9, "RegApp", "ACAD") +
                   entry("APPID", 0x13, 0x9, "RegApp", "ROADLINT")) +
         table("DIMSTYLE", 0xA, 1,
               tags("100 AcDbDimStyleTable|0 DIMSTYLE|105 27|330 A|100 AcDbSymbolTableRecord|"
                    "100 AcDbDimStyleTableRecord|2 Standard|70 0")) +
         table("BLOCK_RECORD", 0x1, 2,
               entry("BLOCK_RECORD", model_space, 0x1, "Block", "*Model_Space") +
                   entry("BLOCK_RECORD", paper_space, 0x1, "Block", "*Paper_Space"));
}

std::string DxfDocument::bytes() const {
  // AutoCAD wants a group dictionary, and the plot style that each layer points to.
  const std::string objects =
      object("DICTIONARY", 0xC, 0) +
      tags("100 AcDbDictionary|281 1|3 ACAD_GROUP|350 D|3 ACAD_PLOTSTYLENAME|350 E") +
      object("DICTIONARY", 0xD, 0xC) + tags("100 AcDbDictionary|281 1") +
      object("ACDBDICTIONARYWDFLT", 0xE, 0xC) +
      tags("100 AcDbDictionary|281 1|3 Normal|350 F|100 AcDbDictionaryWithDefault|340 F") +
      object("ACDBPLACEHOLDER", 0xF, 0xE);
  return section("HEADER", header()) + section("CLASSES", "") + section("TABLES", tables()) +
         section("BLOCKS",
                 block("*Model_Space", model_space) + block("*Paper_Space", paper_space)) +
         section("ENTITIES", entities_) + section("OBJECTS", objects) + tag(0, "EOF");
}

}  // namespace roadlint::core

#include "importers/ifc/frame.h"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "geometry/error.h"
#include "importers/text/number.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"

namespace roadlint::core::ifc {
namespace {

/// Units and placements refer to others of their kind; a longer chain is taken for a loop.
constexpr int longest_chain = 256;
/// A quarter of the difference between the two feet.
constexpr double same_unit = 5e-7;
/// The scale of a map projection is this close to 1, and no two units but the feet are.
constexpr double grid_scale = 0.02;

struct NamedUnit {
  LengthUnit unit;
  std::string_view names;
};

constexpr std::array<NamedUnit, 8> named_units{{
    {units::metre, "metre|meter|m"},
    {units::millimetre, "millimetre|millimeter|mm"},
    {units::centimetre, "centimetre|centimeter|cm"},
    {units::kilometre, "kilometre|kilometer|km"},
    {units::foot, "foot|feet|ft|internationalfoot"},
    {units::us_survey_foot, "ussurveyfoot|ussurveyfeet|surveyfoot|usfoot|usfeet|footus|usft|ftus"},
    {units::inch, "inch|inches|in"},
    {units::mile, "mile|miles"},
}};

bool near(double value, double wanted, double tolerance) {
  return std::abs(value / wanted - 1) <= tolerance;
}

std::optional<Entity> declared_unit(const Model& model, std::string_view kind) {
  const std::vector<Entity> projects = model.all("IFCPROJECT");
  const bool linked = !projects.empty() && projects.front().has(8);
  for (const Entity assignment :
       linked ? projects.front().references(8) : model.all("IFCUNITASSIGNMENT")) {
    for (const Entity unit : assignment.references(0)) {
      if (unit.word(1) == kind) {
        return unit;
      }
    }
  }
  return std::nullopt;
}

/// In metres or radians.
double size_of(Entity unit) {
  double size = 1;
  for (int depth = 0; unit.type().starts_with("IFCCONVERSIONBASEDUNIT"); ++depth) {
    if (depth == longest_chain) {
      unit.fail("the unit is defined by itself");
    }
    const Entity measure = unit.reference(3, "ConversionFactor", "IFCMEASUREWITHUNIT");
    size *= measure.number(0, "ValueComponent");
    unit = measure.reference(1, "UnitComponent");
  }
  constexpr std::array<std::pair<std::string_view, double>, 5> prefixes{
      {{"", 1}, {"MILLI", 1e-3}, {"CENTI", 1e-2}, {"DECI", 0.1}, {"KILO", 1e3}}};
  for (const auto& [prefix, factor] : prefixes) {
    if (unit.is("IFCSIUNIT") && unit.word(2) == prefix) {
      return size * factor;
    }
  }
  unit.fail("this is not a unit that roads are measured in");
}

LengthUnit length_unit(Model& model, Entity entity) {
  const double size = size_of(entity);
  const std::string name = entity.text(2);
  std::optional<LengthUnit> by_name;
  std::optional<LengthUnit> by_size;
  std::optional<LengthUnit> by_inverse;
  for (const auto& [unit, names] : named_units) {
    by_name = is_one_of(key_of(name), names) ? unit : by_name;
    by_size = near(size, unit.metres, same_unit) ? unit : by_size;
    by_inverse = near(1 / size, unit.metres, same_unit) ? unit : by_inverse;
  }
  // "Foot" is the name of either foot.
  const auto fits_name = [&](LengthUnit unit) {
    return !by_name || unit == by_name || (by_name == units::foot && unit == units::us_survey_foot);
  };
  if (by_size && fits_name(*by_size)) {
    return *by_size;
  }
  const std::string stated = fmt::format("the unit {} is given as {:.9g} m", in_quotes(name), size);
  const bool inverted = by_name && near(1 / size, by_name->metres, 1e-3);
  if (!inverted && !(by_name && near(size, by_name->metres, 1e-3))) {
    entity.fail(stated + ", which is no unit of that name; give the unit with --units");
  }
  const LengthUnit used = by_inverse && fits_name(*by_inverse) ? *by_inverse : *by_name;
  model.warn(entity, fmt::format("{}, which is {}; the {} of {:.9g} m was used", stated,
                                 inverted ? "inverted" : "inexact", used.name, used.metres));
  return used;
}

Crs crs_of(const Model& model, Entity system) {
  Crs crs{system.text(0)};
  const std::string key = key_of(crs.name);
  if (const std::size_t at = key.find("epsg"); at != std::string::npos) {
    // Separators count here: "EPSG:25832,7837" holds two codes.
    const std::string words = words_of(crs.name);
    const std::size_t digits = words.find_first_of("0123456789", words.find("epsg"));
    int code = 0;
    std::from_chars(words.data() + std::min(digits, words.size()), words.data() + words.size(),
                    code);
    crs.epsg = code > 0 ? std::optional(code) : std::nullopt;
  }
  for (const Entity text : model.all("IFCWELLKNOWNTEXT")) {
    if (text.references(1) == std::vector{system}) {
      crs.wkt = text.text(0);
    }
  }
  return crs;
}

/// Scale holds the ratio of the two units as well as the scale of the projection. Returns the
/// latter, and sets `map_m` where the file names no map unit.
double projection_scale(Model& model, Entity conversion, double project_m,
                        std::optional<double>& map_m) {
  const double stated = conversion.optional_number(7, "Scale").value_or(1);
  if (stated <= 0) {
    conversion.fail("Scale must be above zero");
  }
  if (!map_m && !near(stated, 1, grid_scale)) {
    const double implied_m = project_m / stated;
    for (const LengthUnit& unit : {units::metre, units::foot, units::us_survey_foot}) {
      if (near(implied_m, unit.metres, grid_scale) &&
          (!map_m || std::abs(implied_m - unit.metres) < std::abs(implied_m - *map_m))) {
        map_m = unit.metres;
      }
    }
  }
  const double ratio = project_m / map_m.value_or(project_m);
  for (const double meant : {ratio, 1.0, 1 / ratio}) {
    if (near(stated, meant, grid_scale)) {
      if (!near(meant, ratio, grid_scale) && conversion.has(7)) {
        model.warn(conversion,
                   fmt::format("Scale is {:.9g}, but the units of the project and the map need "
                               "{:.9g}; the units were followed",
                               stated, ratio));
      }
      return stated / meant;
    }
  }
  return stated / ratio;
}

Frame map_frame(Model& model, Entity conversion, LengthUnit declared, bool unit_given) {
  const Entity system = conversion.reference(1, "TargetCRS");
  if (!system.is("IFCPROJECTEDCRS")) {
    system.fail("only a conversion to an IfcProjectedCRS is read");
  }
  std::optional<double> map_m;
  if (system.has(6)) {
    map_m = length_unit(model, system.reference(6, "MapUnit")).metres;
  }
  Frame frame;
  const double scale = projection_scale(model, conversion, declared.metres, map_m);
  // The factors of IfcMapConversionScaled; one draft of 4.3 has ScaleY and ScaleZ instead.
  const bool factors = conversion.size() > 10;
  const double unscaled = factors ? 1 : conversion.optional_number(7, "Scale").value_or(1);
  const auto factor = [&](std::size_t attribute) {
    return conversion.optional_number(attribute, "a scale factor").value_or(unscaled) / unscaled;
  };
  frame.scale = scale * (factors ? factor(8) : 1);
  frame.height_scale = scale * factor(factors ? 10 : 9);
  if (!near(scale * factor(factors ? 9 : 8), frame.scale, 1e-9) || frame.scale <= 0 ||
      frame.height_scale <= 0) {
    conversion.fail("its scales must be above zero, and equal in X and Y for arcs to stay arcs");
  }
  // Such a scale would change every radius or grade. Either it or the project's unit is wrong.
  for (const double each : {frame.scale, frame.height_scale}) {
    if (!near(each, 1, grid_scale)) {
      if (!unit_given) {
        conversion.fail(
            fmt::format("it makes the road {:.9g} times its size, which neither the units nor a "
                        "map projection explain; give the unit of the road with --units",
                        each));
      }
      frame.scale = frame.height_scale = 1;
    }
  }
  if (!near(frame.scale, 1, 1e-9)) {
    model.warn(conversion, fmt::format("the map's scale of {:.9g} was applied: lengths and radii "
                                       "are those on the map, {:+.4f}% from the design's",
                                       frame.scale, 100 * (frame.scale - 1)));
  }
  const double metres = !map_m || map_m == declared.metres ? model.unit.metres : *map_m;
  frame.origin.point =
      metres * Point{conversion.number(2, "Eastings"), conversion.number(3, "Northings")};
  frame.height_m = metres * conversion.optional_number(4, "OrthogonalHeight").value_or(0);
  frame.origin.heading = std::atan2(conversion.optional_number(6, "XAxisOrdinate").value_or(0),
                                    conversion.optional_number(5, "XAxisAbscissa").value_or(1));
  return frame;
}

void doubt_foot(Model& model, Entity system) {
  const std::string key = key_of(system.text(0) + system.text(1) + system.text(2));
  for (const char* sign : {"nad83", "nad27", "ftus", "usfoot", "ussurvey"}) {
    if (model.unit == units::foot && key.find(sign) != std::string::npos) {
      model.warn(system,
                 "lengths are declared in international feet, but most maps on this datum are in "
                 "US survey feet, 2 mm a kilometre longer; if this one is, give --units usft");
      return;
    }
  }
}

bool is_moved_or_turned(const Model& model, Entity axes) {
  const auto moved = [&](double along) { return std::abs(along) * model.unit.metres > closure_m; };
  const auto turned = [](Entity direction) {
    const std::vector<double> along = direction.coordinates();
    return std::abs(std::atan2(along[1], along[0])) > 1e-9;
  };
  return std::ranges::any_of(axes.reference(0, "Location").coordinates(), moved) ||
         std::ranges::any_of(axes.references(axes.is("IFCAXIS2PLACEMENT3D") ? 2 : 1), turned);
}

/// Each context of a project may have a conversion of its own, but they should all be the same.
void doubt_rivals(Model& model, const std::vector<Entity>& conversions) {
  const auto numbers = [](Entity conversion) {
    std::vector<std::optional<double>> values;
    values.reserve(conversion.size());
    for (std::size_t i = 2; i < conversion.size(); ++i) {
      values.push_back(parse_number(conversion.at(i).text));
    }
    return values;
  };
  const auto used = numbers(conversions.front());
  const auto rival =
      std::ranges::find_if(conversions, [&](Entity each) { return numbers(each) != used; });
  if (rival != conversions.end()) {
    model.warn(*rival, "it differs from the file's first map conversion, which was used");
  }
}

LengthUnit project_unit(Model& model, std::optional<LengthUnit> given) {
  try {
    if (const std::optional<Entity> entity = declared_unit(model, "LENGTHUNIT")) {
      return length_unit(model, *entity);
    }
    throw InputError("the project declares no unit of length; give it with --units");
  } catch (const InputError&) {
    if (!given) {
      throw;
    }
    return *given;
  }
}

}  // namespace

Georeference read_georeference(Model& model, std::optional<LengthUnit> given) {
  const LengthUnit declared = project_unit(model, given);
  model.unit = given.value_or(declared);
  for (const Entity context : model.all("IFCGEOMETRICREPRESENTATIONCONTEXT")) {
    for (const Entity world : context.references(4)) {
      if (is_moved_or_turned(model, world)) {
        model.warn(context, "its WorldCoordinateSystem is moved or turned, and was not applied");
      }
    }
  }
  Georeference result;
  std::vector<Entity> systems = model.all("IFCPROJECTEDCRS");
  for (const char* type : {"IFCMAPCONVERSION", "IFCMAPCONVERSIONSCALED", "IFCRIGIDOPERATION"}) {
    if (const std::vector<Entity> conversions = model.all(type); !conversions.empty()) {
      result.map = map_frame(model, conversions.front(), declared, given.has_value());
      doubt_rivals(model, conversions);
      systems = conversions.front().references(1);
      break;
    }
  }
  if (!systems.empty()) {
    result.crs = crs_of(model, systems.front());
    if (!given) {
      doubt_foot(model, systems.front());
    }
  }
  return result;
}

double declared_angle_unit(const Model& model) {
  const std::optional<Entity> unit = declared_unit(model, "PLANEANGLEUNIT");
  const double size = unit ? size_of(*unit) : 1;
  // A degree written as 0.01745 would put the end of a long tangent a metre out.
  for (const double exact : {from_degrees(1), from_gon(1)}) {
    if (near(size, exact, 5e-3)) {
      return exact;
    }
  }
  return size;
}

double property_m(Model& model, Entity property) {
  const LengthUnit unit =
      property.has(3) ? length_unit(model, property.reference(3, "Unit")) : model.unit;
  const double metres = property.number(2, property.text(0)) * unit.metres;
  if (std::abs(metres) > 1e9) {
    property.fail("no road has this station");
  }
  return metres;
}

Frame placement_of(const Model& model, Entity product) {
  Frame frame;
  std::vector<Entity> next = product.references(5);
  for (int depth = 0; !next.empty(); ++depth) {
    const Entity placement = next.front();
    if (!placement.is("IFCLOCALPLACEMENT")) {
      placement.fail("an alignment is read only with an IfcLocalPlacement");
    }
    if (depth == longest_chain) {
      placement.fail("the placement is relative to itself");
    }
    const Entity axes = placement.reference(1, "RelativePlacement");
    const Pose pose = pose_of(axes);
    const std::vector<double> at = axes.reference(0, "Location").coordinates();
    frame = Frame{{model.unit.metres * pose.point, pose.heading},
                  at.size() > 2 ? model.unit.metres * at[2] : 0}
                .around(frame);
    next = placement.references(0);
  }
  return frame;
}

}  // namespace roadlint::core::ifc

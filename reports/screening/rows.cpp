#include "reports/screening/rows.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "reports/screening/words.h"
#include "reports/screening/writers.h"
#include "reports/table/csv.h"
#include "reports/utf8.h"

namespace roadlint::core {
namespace {

/// The rows are streamed, so this must be known before the first.
bool ranking_is_ascii(const Screening& screening) {
  return current_language() == Language::english &&
         std::ranges::all_of(screening.ranking, [&](const RankedCurve& place) {
           const RoadTraits& traits = screening.basis.source.traits.at(place.curve->traits);
           return is_ascii(place.route->name) && is_ascii(traits.name) && is_ascii(traits.kind) &&
                  is_ascii(traits.road_class);
         });
}

}  // namespace

PlainValue row_number(std::optional<double> value, int decimals) {
  constexpr std::array scales{1.0, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6};
  if (!value || !std::isfinite(*value)) {
    return {};
  }
  return std::round(*value * scales.at(decimals)) / scales.at(decimals) + 0.0;
}

PlainValue row_text(std::string_view text) {
  return text.empty() ? PlainValue() : PlainValue(std::string(text));
}

const std::vector<DataColumn>& ranking_columns() {
  using enum DataType;
  static const std::vector<DataColumn> columns{{"rank", "", whole},
                                               {"score", "", number},
                                               {"priority"},
                                               {"alignment"},
                                               {"street"},
                                               {"curve", "", whole},
                                               {"start_m", "", number},
                                               {"end_m", "", number},
                                               {"radius_m", "", number},
                                               {"radius_low_m", "", number},
                                               {"radius_high_m", "", number},
                                               {"deflection_deg", "", number},
                                               {"sureness"},
                                               {"points", "", whole},
                                               {"direction"},
                                               {"bearing_deg", "", whole},
                                               {"approach_kmh", "", number},
                                               {"v85_kmh", "", number},
                                               {"drop_kmh", "", number},
                                               {"inertial_kmh", "", number},
                                               {"drop_forward_kmh", "", number},
                                               {"drop_reverse_kmh", "", number},
                                               {"ssc", "", number},
                                               {"speed_basis"},
                                               {"outside_model", "", flag},
                                               {"kind"},
                                               {"class"},
                                               {"limit_kmh", "", number},
                                               {"aadt", "", whole},
                                               {"feature"},
                                               {"longitude", "", number},
                                               {"latitude", "", number},
                                               {"reasons"},
                                               {"notes"}};
  return columns;
}

std::vector<PlainValue> ranking_row(const Screening& screening, std::size_t place,
                                    UnitSystem units) {
  const ScreenedCurve& curve = *screening.ranking[place].curve;
  const RoadTraits& traits = screening.basis.source.traits.at(curve.traits);
  const CurveApproach& worse = curve.worse();
  const auto drop = [](const std::optional<CurveApproach>& approach) {
    return approach ? row_number(approach->drop_kmh(), 1) : PlainValue();
  };
  std::array<PlainValue, 34> row{
      static_cast<double>(place + 1),
      curve.score,
      row_text(name_of(screening.basis.score.priority(curve.score))),
      screening.ranking[place].route->name,
      row_text(traits.name),
      curve.index + 1.0,
      row_number(curve.span.start_m, 1),
      row_number(curve.span.end_m, 1),
      row_number(curve.radius_m, 1),
      row_number(curve.radius_interval_m.low, 1),
      row_number(curve.radius_interval_m.high, 1),
      row_number(to_degrees(curve.deflection), 1),
      row_text(name_of(curve.sureness)),
      static_cast<double>(curve.points),
      row_text(name_of(curve.worse_direction())),
      std::fmod(std::round(double{worse.bearing_deg}), 360),
      row_number(worse.from_kmh, 1),
      row_number(worse.v85_kmh, 1),
      row_number(worse.drop_kmh(), 1),
      row_number(worse.inertial_kmh, 1),
      drop(curve.forward),
      drop(curve.reverse),
      row_number(curve.ssc, 3),
      row_text(name_of(worse.basis)),
      curve.outside_model,
      row_text(traits.kind),
      row_text(traits.road_class),
      row_number(traits.limit_kmh, 1),
      row_number(traits.aadt, 0),
      std::to_string(curve.feature),
      row_number(curve.degrees.east, 6),
      row_number(curve.degrees.north, 6),
      row_text(joined_reasons(curve, units)),
      fmt::format("{}", fmt::join(notes_on(curve, traits, units), "; "))};
  return {std::make_move_iterator(row.begin()), std::make_move_iterator(row.end())};
}

void write_screening_csv(const Screening& screening, const Sink& sink, const Heartbeat& tick) {
  if (!ranking_is_ascii(screening)) {
    sink(byte_order_mark);
  }
  sink(csv_header(ranking_columns()));
  for (std::size_t place = 0; place < screening.ranking.size(); ++place) {
    sink(csv_row(ranking_row(screening, place, screening.basis.units)));
    tick(static_cast<double>(place) / static_cast<double>(screening.ranking.size()));
  }
}

}  // namespace roadlint::core

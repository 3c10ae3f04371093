#include "reports/screening/words.h"
#include "geometry/diagnostics.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace roadlint::core {

std::string rounded_text(double value, Measure measure, UnitSystem units) {
  return fmt::format("{} {}", std::lround(shown_value(value, measure, units)),
                     unit_symbol(measure, units));
}

std::string long_length_text(double length_m, UnitSystem units) {
  return units == UnitSystem::us ? fmt::format("{:.2f} mi", length_m / units::mile.metres)
                                 : fmt::format("{:.2f} km", length_m / 1000);
}

std::vector<CurveReason> reasons_for(const ScreenedCurve& curve, UnitSystem units) {
  const auto speed_text = [&](double kmh) { return rounded_text(kmh, Measure::speed, units); };
  const CurveApproach& worse = curve.worse();
  std::vector<CurveReason> reasons;
  if (worse.drop != Rating::good) {
    reasons.push_back(
        {"lamm/speed-change", tr("V85 falls from {} to {} ({})", speed_text(worse.from_kmh),
                                 speed_text(worse.v85_kmh), tr(name_of(worse.drop)))});
  }
  if (worse.inertia != Rating::good) {
    reasons.push_back({"garcia/inertial-consistency",
                       tr("{} slower than the road before it ({})", speed_text(worse.inertial_kmh),
                          tr(name_of(worse.inertia)))});
  }
  if (curve.slides) {
    // Rounded down, or a near miss would print as the threshold.
    reasons.push_back(
        {"bordin/stability", tr("without superelevation a car slides at V85 (ssc {:.2f})",
                                std::floor(100 * curve.ssc) / 100)});
  }
  return reasons;
}

std::string joined_reasons(const ScreenedCurve& curve, UnitSystem units) {
  std::string text;
  for (const CurveReason& reason : reasons_for(curve, units)) {
    text.append(text.empty() ? "" : "; ").append(reason.text);
  }
  return text;
}

std::vector<std::string> notes_on(const ScreenedCurve& curve, const RoadTraits& traits,
                                  UnitSystem units) {
  const CurveApproach& worse = curve.worse();
  std::vector<std::string> notes;
  if (worse.basis == SpeedBasis::limit) {
    notes.push_back(tr("the approach speed is set by the posted limit"));
  } else if (worse.basis == SpeedBasis::road_kind) {
    notes.push_back(tr("the approach speed is the highest for this kind of road"));
  } else if (worse.basis == SpeedBasis::town) {
    notes.push_back(tr("taken as in a town, for its many junctions"));
  }
  notes.push_back(traits.limit_kmh
                      ? tr("limit {}", rounded_text(*traits.limit_kmh, Measure::speed, units))
                      : tr("no limit is known"));
  if (worse.partial) {
    notes.push_back(tr("drivers may come faster from beyond the end of the route"));
  }
  if (curve.outside_model) {
    notes.push_back(tr("the V85 model is not made for such a road or curve"));
  }
  return notes;
}

std::string place_name(const RankedCurve& place, const Screening& screening) {
  const std::string& street = screening.basis.source.traits.at(place.curve->traits).name;
  return street.empty() || place.route->name.starts_with(street)
             ? place.route->name
             : fmt::format("{}, {}", place.route->name, street);
}

std::string heading_text(const ScreenedCurve& curve) {
  constexpr std::array points{translatable("heading north"), translatable("heading north-east"),
                              translatable("heading east"),  translatable("heading south-east"),
                              translatable("heading south"), translatable("heading south-west"),
                              translatable("heading west"),  translatable("heading north-west")};
  return tr(points.at(std::lround(curve.worse().bearing_deg / 45) % points.size()));
}

std::string legend_of(Priority priority, const ScoreModel& score) {
  const std::array labels{tr_as("priority", "low"), tr_as("priority", "medium"),
                          tr_as("priority", "high"), tr_as("priority", "highest")};
  const auto index = static_cast<std::size_t>(priority);
  return index == 0
             ? tr("{}: score under {:g}", labels[0], score.priority_from[0])
             : tr("{}: score from {:g}", labels.at(index), score.priority_from.at(index - 1));
}

std::string label_of(Sureness sureness) {
  const std::array labels{tr_as("geometry", "sure"), tr_as("geometry", "fair"),
                          tr_as("geometry", "unsure")};
  return labels.at(static_cast<std::size_t>(sureness));
}

std::uint32_t colour_of(Priority priority) {
  constexpr std::array<std::uint32_t, 4> colours{0x7f9bb8, 0xe6b422, 0xe0681b, 0xa3122a};
  return colours.at(static_cast<std::size_t>(priority));
}

ScreeningTotals totals_of(const Screening& screening) {
  ScreeningTotals totals{.failures = screening.basis.source.failures};
  for (const ScreenedRoute& route : screening.routes) {
    if (!route.failure.empty()) {
      totals.failures.push_back({route.name, route.failure});
      continue;
    }
    ++totals.routes;
    for (std::size_t i = 0; i < totals.known_m.size(); ++i) {
      totals.known_m.at(i) += route.known_m.at(i);
    }
    for (const ScreenedCurve& curve : route.curves) {
      ++(curve.standing == Standing::ranked ? totals.curves.at(static_cast<std::size_t>(
                                                  screening.basis.score.priority(curve.score)))
                                            : totals.not_ranked);
    }
  }
  return totals;
}

std::vector<std::string> failure_lines(const ScreeningTotals& totals, std::size_t most) {
  const std::size_t listed = std::min(most, totals.failures.size());
  std::vector<std::string> lines;
  lines.reserve(listed + 1);
  for (std::size_t i = 0; i < listed; ++i) {
    lines.push_back(totals.failures[i].name + ": " + tr_message(totals.failures[i].cause));
  }
  if (listed < totals.failures.size()) {
    lines.push_back(tr("The JSON lists them all."));
  }
  return lines;
}

std::vector<std::string> summary_of(const Screening& screening, const ScreeningTotals& totals) {
  const ScreeningBasis& basis = screening.basis;
  const auto share = [&](std::size_t i) {
    // Rounded so that 0% and 100% are exact.
    const double part = totals.known_m.at(i) / std::max(totals.known_m[0], 1e-9);
    return part > 0 && part < 1 ? std::clamp(std::lround(100 * part), 1L, 99L)
                                : std::lround(100 * part);
  };
  std::vector<std::string> lines{
      tr("Routes screened: {}, {} in all. Curves ranked: {}. Junction turns and corners left "
         "unranked: {}.",
         totals.routes, long_length_text(totals.known_m[0], basis.units), screening.ranking.size(),
         totals.not_ranked),
      tr("By priority: {} highest, {} high, {} medium, {} low.", totals.curves[3], totals.curves[2],
         totals.curves[1], totals.curves[0]),
      tr("Of the length, {}% has a class, {}% a speed limit and {}% an AADT.", share(1), share(2),
         share(3))};
  if (share(1) < 100) {
    lines.push_back(
        tr("A road with no class counts as a two-lane rural road; --fields or --mapping says where "
           "to find the attributes."));
  }
  lines.push_back(
      basis.speed_model_verified
          ? tr("V85 is that of the model {}, on level ground.", basis.speed_model)
          : tr("V85 is that of the model {}, on level ground; its coefficients were not "
               "verified at their source.",
               basis.speed_model));
  return lines;
}

std::string score_explanation() {
  return tr(
      "The score is roadlint's own: the mean, in km/h, of the fall in V85 into the curve and of "
      "how much slower it is than the kilometre before it, in the worse direction, weighted by how "
      "sure the geometry is and by the traffic. It says where to look first. A low score is not a "
      "pass.");
}

}  // namespace roadlint::core

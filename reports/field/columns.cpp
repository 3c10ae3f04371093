#include "reports/field/columns.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace roadlint::core::field {

namespace {

constexpr std::array<Column, 10> steering{{{"max_steering_angle_deg", "SA °", 1},
                                           {"max_steering_speed_deg_s", "SS °/s", 1},
                                           {"is1", "IS1"},
                                           {"is2", "IS2"},
                                           {"is3", "IS3"},
                                           {"is4", "IS4"},
                                           {"is5", "IS5"},
                                           {"is6", "IS6"},
                                           {"is7", "IS7"},
                                           {"is8", "IS8"}}};
constexpr std::array<Column, 9> pace{
    {{"max_speed_arc_kmh", translatable("V arc"), 1, Measure::speed},
     {"accx_in", translatable("AccX in")},
     {"accx_arc", translatable("AccX arc")},
     {"accx_out", translatable("AccX out")},
     {"sp_in_kmh", translatable("SP in"), 1, Measure::speed},
     {"sp_arc", translatable("SP arc")},
     {"sp_out_kmh", translatable("SP out"), 1, Measure::speed},
     {"max_accx_ms2", translatable("Peak m/s²")},
     {"max_accx_arc_ms2", translatable("on arc")}}};
constexpr std::array<Column, 9> path{
    {{"radius_driven_m", translatable("R driven"), 0, Measure::length},
     {"ssc", "ssc"},
     {"lambda_m", "Λ", 1, Measure::length},
     {"psi_m", "Ψ", 2, Measure::length},
     {"delta_m", "Δ", 2, Measure::length},
     {"rms_steering_angle_deg", "RMS SA", 1},
     {"rms_steering_speed_deg_s", "RMS SS", 1},
     {"rms_speed_kmh", "RMS V", 1, Measure::speed},
     {"rms_accel_long_ms2", "RMS AccX"}}};

}  // namespace

std::span<const Column> steering_columns() {
  return steering;
}

std::span<const Column> pace_columns() {
  return pace;
}

std::span<const Column> path_columns() {
  return path;
}

std::string cell_of(const std::vector<Indicator>& figures, const Column& column, UnitSystem units) {
  const auto found = std::ranges::find(figures, column.key, &Indicator::key);
  return found != figures.end() && found->value
             ? figure_text(*found->value, column.decimals, column.measure, units)
             : "-";
}

std::string figure_text(double value, int decimals, Measure measure, UnitSystem units) {
  const std::string text = fmt::format("{:.{}f}", shown_value(value, measure, units), decimals);
  return text.find_first_not_of("-0.") == std::string::npos && text[0] == '-' ? text.substr(1)
                                                                              : text;
}

std::string_view header_of(std::string_view key) {
  for (const std::span<const Column> list : {steering_columns(), pace_columns(), path_columns()}) {
    if (const auto found = std::ranges::find(list, key, &Column::key); found != list.end()) {
      return key == "max_accx_arc_ms2" ? translatable("Peak on arc") : found->header;
    }
  }
  return "V";
}

TextTable key_table() {
  return {
      "ll",
      {tr("Symbol"), tr("Meaning")},
      {{"SA, SS", tr("The largest steering-wheel angle and steering speed on the curve.")},
       {"IS1, IS2", tr("The angle at the start and at the end of the curve, over SA. Ideally 0.")},
       {"IS3, IS4, IS5", tr("The angle at the start of the arc, at its end, and its mean there, "
                            "over SA. Ideally 1.")},
       {"IS6, IS7, IS8", tr("The mean steering speed over the largest, on the entry, the exit and "
                            "the arc. Ideally 1, 1 and 0.")},
       {"AccX", tr("The mean size of the longitudinal acceleration, over 0.8 m/s².")},
       {"SP", tr("The speed lost on the entry and gained on the exit; on the arc, the mean speed "
                 "over the highest.")},
       {"Λ, Ψ, Δ", tr("The length and the shift of the clothoid that was driven, and its furthest "
                      "distance from the lane's axis.")},
       {"RMS", tr("The root mean square of the difference from the ideal driver.")}}};
}

}  // namespace roadlint::core::field

#include "reports/avoidance/summary.h"

#include <fmt/format.h>

#include <array>
#include <filesystem>

#include "reports/wording.h"

namespace roadlint::core::avoidance {
namespace {

std::string length_text(double length_m, UnitSystem units) {
  return std::isnan(length_m) ? "–" : format(metres(std::round(100 * length_m) / 100), units);
}

std::string speed_text(double speed_ms, UnitSystem units) {
  return format(speed(Speed::from_ms(speed_ms)), units);
}

std::string outline_text(const Outline& outline, UnitSystem units) {
  const std::string length = length_text(outline.length_m, units);
  const std::string width = length_text(outline.width_m, units);
  if (outline.form == Form::circle) {
    return tr("a circle {} across", length);
  }
  return outline.form == Form::ellipse ? tr("an ellipse of {} by {}", length, width)
                                       : tr("a rectangle of {} by {}", length, width);
}

std::string lateral_text(double lateral_m, UnitSystem units) {
  const std::string length = length_text(std::abs(lateral_m), units);
  if (lateral_m == 0) {
    return tr("on the lane's centre");
  }
  return lateral_m > 0 ? tr("{} left of the lane's centre", length)
                       : tr("{} right of the lane's centre", length);
}

std::string bank_text(double bank, UnitSystem units) {
  const std::string slope = format(percent(std::abs(bank)), units);
  if (bank == 0) {
    return tr("level across");
  }
  return bank > 0 ? tr("falling {} to the left", slope) : tr("falling {} to the right", slope);
}

std::string movement_text(const Obstacle& obstacle, UnitSystem units) {
  return obstacle.along_ms == 0 && obstacle.across_ms == 0
             ? tr("it stands still")
             : tr("it moves at {} along the road and {} across it, left positive",
                  speed_text(obstacle.along_ms, units), speed_text(obstacle.across_ms, units));
}

std::string obstacle_name(const Scenario& scenario, std::size_t index) {
  const std::string& name = scenario.obstacles[index].name;
  return name.empty() ? tr("obstacle {}", index + 1) : name;
}

/// A varied value without the quotes of JSON.
std::string bare(std::string value) {
  std::erase(value, '"');
  return value;
}

/// "obstacles[0].zone.shape" needs no index if there is but one.
std::string short_key(const std::string& key, const Scenario& scenario) {
  constexpr std::string_view first = "obstacles[0]";
  return key.starts_with(first) && scenario.obstacles.size() == 1
             ? "obstacle" + key.substr(first.size())
             : key;
}

std::string road_text(const Case& each, UnitSystem units) {
  const Track& track = *each.scenario.track;
  const Patch patch = track.patch(0);
  std::vector<std::string> parts;
  if (each.start) {
    const Road& road = *each.start->road->road;
    parts.push_back(tr(each.start->direction == Direction::forward
                           ? translatable("{}, alignment {}, forward from {}")
                           : translatable("{}, alignment {}, in reverse from {}"),
                       std::filesystem::path(each.start->file).filename().string(), road.name,
                       station_text(road, each.start->distance_m)));
  }
  parts.push_back(std::abs(patch.curvature) < 1e-6
                      ? tr("straight at the start")
                      : tr(patch.curvature > 0 ? translatable("bending left, R {} at the start")
                                               : translatable("bending right, R {} at the start"),
                           length_text(1 / std::abs(patch.curvature), units)));
  parts.push_back(each.start && !each.start->has_grade
                      ? tr("taken as level where there is no profile")
                      : tr("grade {}", format(percent(patch.grade), units)));
  parts.push_back(bank_text(patch.bank, units));
  if (each.start && each.start->bank_origin > Origin::road_file) {
    parts.push_back(each.start->bank_origin == Origin::standard
                        ? tr("superelevation not given, and taken from the standard")
                        : tr("superelevation not given, and taken as none"));
  }
  parts.push_back(tr("lanes {} × {}, paved width {}", track.lanes(),
                     length_text(track.lane_width_m(), units),
                     length_text(track.edges(0).left_m - track.edges(0).right_m, units)));
  return fmt::format("{}", fmt::join(parts, "; "));
}

std::string model_text(Model model) {
  switch (model) {
    case Model::reaction:
      return tr("the reaction-time model of Jurecki and Stańczyk (2023), equations 1 to 3");
    case Model::potential:
      return tr("the potential-field model of Jurecki and Stańczyk (2023), equations 4 to 19");
    case Model::brake:
      return tr("full braking within the lane: roadlint's own manoeuvre");
    case Model::swerve:
      break;
  }
  return tr("a change of lane at constant speed: roadlint's own manoeuvre");
}

std::string ending_text(const Case& each, UnitSystem units) {
  const Run& run = each.run;
  const Instant& last = run.history.back();
  if (run.collision) {
    return tr("Collision with {} at {}, after {:.2f} s and {}; the closing speed is {}.",
              obstacle_name(each.scenario, *run.collision->obstacle),
              speed_text(run.collision->speed_ms, units), last.time_s,
              length_text(last.ahead_m, units), speed_text(run.collision->closing_ms, units));
  }
  if (run.departure) {
    return tr("The vehicle leaves the road at {}, after {:.2f} s and {}.",
              speed_text(last.speed_ms, units), last.time_s, length_text(last.ahead_m, units));
  }
  if (run.stop) {
    return tr("The vehicle stops after {:.2f} s and {}.", run.stop->time_s,
              length_text(run.stop->ahead_m, units));
  }
  return tr("The run ends at {}, after {:.2f} s and {}.", speed_text(last.speed_ms, units),
            last.time_s, length_text(last.ahead_m, units));
}

std::string status_text(Estimate::Status status) {
  if (status == Estimate::Status::determined) {
    return tr("determined");
  }
  return status == Estimate::Status::confounded
             ? tr("not determined: other coefficients can make up for it")
             : tr("not determined: it has too little effect on this run");
}

}  // namespace

Extremes extremes_of(const Run& run, double Instant::*column) {
  Extremes found;
  for (const Instant& row : run.history) {
    found = {std::fmin(found.least, row.*column), std::fmax(found.most, row.*column)};
  }
  return found;
}

std::string caveat() {
  return tr(
      "The model is not validated against crashes. Use it to compare cases, and not to reconstruct "
      "or predict one.");
}

std::string title_of(const Study& study) {
  return study.title.empty() ? std::filesystem::path(study.path).filename().string() : study.title;
}

std::string outcome_word(Outcome outcome) {
  constexpr std::array words{translatable("passed the obstacle"), translatable("stopped"),
                             translatable("unresolved"),          translatable("zone violated"),
                             translatable("left the road"),       translatable("collision")};
  return tr(words.at(static_cast<std::size_t>(outcome)));
}

std::string outcome_sentence(const Case& each, UnitSystem units) {
  const Run& run = each.run;
  std::string text = ending_text(each, units);
  if (run.violation && !run.collision) {
    text += " " + tr("The safety zones meet at {:.2f} s, at {}.", run.violation->time_s,
                     speed_text(run.violation->speed_ms, units));
  }
  if (run.outcome == Outcome::unresolved) {
    text += " " + tr("An obstacle is still to be met.");
  }
  if (run.left_lane) {
    text += " " + tr("The vehicle enters the next lane, which is taken to be empty.");
  }
  if (run.slid) {
    text += " " + tr("Friction limits its turning.");
  }
  return text;
}

TextTable runs_table(const Study& study) {
  const Case& first = study.cases.front();
  TextTable table{"r", {tr("Run")}};
  for (const auto& [key, value] : first.varied) {
    table.header.push_back(short_key(key, first.scenario));
    table.alignment += 'l';
  }
  table.header.insert(table.header.end(), {tr("Zone gap"), tr("Body gap"), tr("Steering"),
                                           tr("Braking"), tr("End speed"), tr("Outcome")});
  table.alignment += "rrrrrl";
  const double per_metre = shown_value(1, Measure::length, study.units);
  for (const Case& each : study.cases) {
    const Run& run = each.run;
    Cells& row = table.rows.emplace_back(Cells{std::to_string(table.rows.size() + 1)});
    for (const auto& [key, value] : each.varied) {
      row.push_back(bare(value));
    }
    const auto gap = [&](double Instant::*column, bool touched) {
      const double least = touched ? 0 : extremes_of(run, column).least;
      return std::isnan(least) ? "–"
                               : fmt::format("{:.2f} {}", per_metre * least,
                                             unit_symbol(Measure::length, study.units));
    };
    row.insert(
        row.end(),
        {gap(&Instant::zone_gap_m, run.violation.has_value()),
         gap(&Instant::body_gap_m, run.collision.has_value()),
         fmt::format("{:.0f}°", to_degrees(extremes_of(run, &Instant::steering_rad).largest())),
         fmt::format("{:.1f} {}/s²", per_metre * extremes_of(run, &Instant::deceleration_ms2).most,
                     unit_symbol(Measure::length, study.units)),
         speed_text(run.history.back().speed_ms, study.units), outcome_word(run.outcome)});
  }
  return table;
}

std::vector<Cells> setting_of(const Case& each, UnitSystem units) {
  const Scenario& scenario = each.scenario;
  std::vector<Cells> rows{
      {tr("Road"), road_text(each, units)},
      {tr("Vehicle"),
       tr("at {}, {}; its zone is {}", speed_text(scenario.speed_ms, units),
          lateral_text(scenario.lateral_m, units), outline_text(scenario.zone, units))}};
  for (std::size_t i = 0; i < scenario.obstacles.size(); ++i) {
    const Obstacle& obstacle = scenario.obstacles[i];
    rows.push_back(
        {tr("Obstacle"),
         tr("{}: {}, which appears at {:g} s, {} ahead and {}; {}; its zone is {}",
            obstacle_name(scenario, i), outline_text(obstacle.body, units), obstacle.appears_s,
            length_text(obstacle.ahead_m, units), lateral_text(obstacle.lateral_m, units),
            movement_text(obstacle, units), outline_text(obstacle.zone, units))});
  }
  rows.push_back({tr("Driver"), model_text(scenario.model)});
  return rows;
}

std::vector<Cells> sources_of(const Case& each) {
  constexpr std::array subjects{translatable("From the paper"), translatable("roadlint's own"),
                                translatable("Given by the user"),
                                translatable("From a recorded run")};
  std::array<std::vector<std::string>, subjects.size()> lists;
  for (const Coefficients* group :
       {&each.scenario.driver, &each.scenario.vehicle, &each.outlines}) {
    for (const Coefficient& one : group->list) {
      lists.at(static_cast<std::size_t>(one.source))
          .push_back(fmt::format("{} = {:.4g}{}{}", one.name, one.value,
                                 one.unit.empty() ? "" : " ", one.unit));
    }
  }
  std::vector<Cells> rows;
  for (std::size_t i = 0; i < lists.size(); ++i) {
    if (!lists.at(i).empty()) {
      rows.push_back({tr(subjects.at(i)), fmt::format("{}", fmt::join(lists.at(i), ", "))});
    }
  }
  return rows;
}

TextTable estimates_table(const Identification& fit) {
  TextTable table{"lrrl", {tr("Coefficient"), tr("Estimate"), tr("95% interval"), tr("Status")}};
  for (const std::vector<Estimate>* list : {&fit.estimates, &fit.combinations}) {
    for (const Estimate& each : *list) {
      const bool known = each.status == Estimate::Status::determined;
      table.rows.push_back({each.name, known ? fmt::format("{:.4g}", each.value) : "–",
                            known ? fmt::format("{:.4g} – {:.4g}", each.low, each.high) : "–",
                            status_text(each.status)});
    }
  }
  return table;
}

std::vector<std::string> fit_notes(const Study& study) {
  std::vector<std::string> notes;
  notes.reserve(study.identification->traces.size() + 1);
  for (const Trace& trace : study.identification->traces) {
    const double rms = trace.residual;
    const std::array words{
        tr("speed, {:.2f} km/h", 3.6 * rms), tr("deceleration, {:.2f} m/s²", rms),
        tr("steering angle, {:.2f}°", to_degrees(rms)), tr("lateral position, {:.3f} m", rms)};
    notes.push_back(tr("Residual (rms) of {}, over {} samples.",
                       words.at(static_cast<std::size_t>(trace.kind)), trace.values.size()));
  }
  notes.push_back(
      tr("The intervals take the road, the vehicle and the obstacles of the scenario as exact. The "
         "value that an undetermined coefficient has below reproduces the run, as others would."));
  return notes;
}

}  // namespace roadlint::core::avoidance

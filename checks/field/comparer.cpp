#include "checks/field/comparer.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "checks/field/audit.h"
#include "checks/field/matching.h"
#include "checks/field/nearest_road.h"
#include "checks/field/summary.h"
#include "checks/pack.h"
#include "checks/parallel.h"
#include "geometry/error.h"

namespace roadlint::core::field {
namespace {

constexpr std::size_t most_drawn = 30;  // passes of one curve, one way
constexpr double trace_step_m = 2;

/// The alignments, grouped by the plane that they lie on.
std::vector<std::vector<std::size_t>> planes_of(const Assessment& assessment) {
  std::vector<std::vector<std::size_t>> planes;
  for (std::size_t i = 0; i < assessment.roads.size(); ++i) {
    const Road& road = *assessment.roads[i].road;
    const auto same = std::ranges::find_if(planes, [&](const std::vector<std::size_t>& plane) {
      const Road& other = *assessment.roads[plane[0]].road;
      return other.crs.epsg == road.crs.epsg && other.crs.wkt == road.crs.wkt &&
             other.unit == road.unit;
    });
    (same == planes.end() ? planes.emplace_back() : *same).push_back(i);
  }
  return planes;
}

void describe(const Drive& drive, DriveRecord& record) {
  record.format = drive.format;
  record.samples = drive.time_s.size();
  record.duration_s = drive.time_s.back() - drive.time_s.front();
  record.notes = drive.notes;
  record.warnings = drive.warnings;
  record.channels = {{"position",
                      drive.positions.empty() ? Provenance::absent : Provenance::measured,
                      drive.position_source}};
  for (const auto& [name, channel] : {std::pair{"distance", &drive.distance_m},
                                      {"speed", &drive.speed_ms},
                                      {"accel_long", &drive.accel_long_ms2},
                                      {"accel_lat", &drive.accel_lat_ms2},
                                      {"curvature", &drive.curvature_per_m},
                                      {"steering_angle", &drive.steering_angle_deg},
                                      {"steering_speed", &drive.steering_speed_deg_s},
                                      {"lateral_position", &drive.lateral_position_m}}) {
    record.channels.push_back({name, channel->provenance, channel->source});
  }
}

std::string why_unmatched(const Drive& drive, const Projector& projector) {
  if (drive.positions.empty()) {
    return "its distances do not run along the road; if they are those of an odometer, say where "
           "it starts with --start-at";
  }
  double nearest = std::numeric_limits<double>::infinity();
  for (std::size_t i = 0; i < drive.positions.size(); i += 1 + drive.positions.size() / 500) {
    if (std::isfinite(norm(drive.positions[i]))) {
      nearest = std::min(nearest, std::abs(projector.nearest(drive.positions[i]).offset_m));
    }
  }
  return fmt::format(
      "it follows no stretch of the road, and comes no nearer than about {:.0f} m; check --crs, "
      "--drive-crs and --max-offset",
      nearest);
}

bool stops_within(const Run& run, Span along) {
  const double slowest_ms = Speed::from_kmh(run.road.pack->field.stopped_kmh).ms();
  return std::ranges::any_of(run.leg.within(along), [&](const Foot& foot) {
    return Run::reader(run.drive.speed_ms)(foot) < slowest_ms;
  });
}

/// The indices of the curves that a leg meets, in order of travel.
std::vector<std::size_t> curves_met(const Run& run) {
  const Span driven = run.leg.along(run.leg.extent());
  const std::vector<Curve>& curves = run.road.layout.curves;
  std::vector<std::size_t> met;
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const Span span = curves[i].span;
    const double shared =
        std::min(span.end_m, driven.end_m) - std::max(span.start_m, driven.start_m);
    if (shared > std::min(1.0, span.length() / 2)) {
      met.push_back(i);
    }
  }
  if (run.leg.direction == Direction::reverse) {
    std::ranges::reverse(met);
  }
  return met;
}

std::vector<MeasuredPass> passes_of(const Run& run, std::size_t road) {
  std::vector<MeasuredPass> passes;
  for (const std::size_t index : curves_met(run)) {
    const Curve& curve = run.road.layout.curves[index];
    const Span along = run.leg.along(curve.span);
    MeasuredPass& pass = passes.emplace_back(MeasuredPass{.key = {road, index, run.leg.direction}});
    pass.start_time_s = run.leg.resampled(
        along.start_m, 0, 1, [&](const Foot& foot) { return run.drive.time_s[foot.sample]; })[0];
    pass.partial = !run.leg.covers(along);
    pass.stopped = stops_within(run, along);
    measure_path(run, index, pass);
    measure_indicators(run, curve, pass);
  }
  return passes;
}

std::vector<TangentSpeed> tangent_speeds_of(const Run& run, std::size_t road) {
  const Layout& layout = run.road.layout;
  std::vector<TangentSpeed> speeds;
  for (std::size_t i = 0; i < layout.segments.size(); ++i) {
    const Span along = run.leg.along(layout.segments[i].span);
    if (layout.segments[i].is_tangent() && along.length() >= run.road.pack->field.free_tangent_m &&
        run.leg.covers({along.start_m, along.middle()}) && !stops_within(run, along)) {
      const double ms = run.leg.resampled(along.middle(), 0, 1, Run::reader(run.drive.speed_ms))[0];
      if (std::isfinite(ms)) {
        speeds.push_back({road, i, run.leg.direction, Speed::from_ms(ms)});
      }
    }
  }
  return speeds;
}

Trace trace_of(const Run& run, std::size_t road) {
  const Span whole = run.leg.along({0, run.road.road->plan.length()});
  const double from = std::max(whole.start_m, run.leg.extent().start_m);
  const double length = std::max(0.0, std::min(whole.end_m, run.leg.extent().end_m) - from);
  const auto count = static_cast<std::size_t>(length / trace_step_m) + 1;
  const auto thinned = [&](const auto& value_of, double factor = 1) {
    std::vector<float> values;
    values.reserve(count);
    for (const double value : run.leg.resampled(from, trace_step_m, count, value_of)) {
      values.push_back(static_cast<float>(factor * value));
    }
    return values;
  };
  const auto channel = [&](const Channel& source, double factor = 1) {
    return source.present() ? thinned(Run::reader(source), factor) : std::vector<float>();
  };
  const Drive& drive = run.drive;
  return {0,
          road,
          run.leg.direction,
          run.leg.sense() * from,
          run.leg.sense() * trace_step_m,
          channel(drive.speed_ms, Speed::from_ms(1).kmh()),
          channel(drive.accel_long_ms2),
          channel(drive.accel_lat_ms2),
          channel(drive.steering_angle_deg),
          channel(drive.steering_speed_deg_s),
          run.no_lateral_position().empty()
              ? thinned([&](const Foot& foot) { return run.lateral_position(foot); })
              : std::vector<float>()};
}

}  // namespace

bool DrawingQuota::admit(const FoundLeg& leg) {
  bool wanted = !std::exchange(begun, true);
  for (const MeasuredPass& pass : leg.passes) {
    wanted = ++passes[pass.key] <= most_drawn || wanted;
  }
  return wanted;
}

Comparer::Comparer(std::shared_ptr<const Assessment> assessment, Settings settings)
    : settings_(std::move(settings)), result_{std::move(assessment)} {
  for (const RoadAssessment& road : result_.assessment->roads) {
    prepared_.push_back({Projector(road.road->plan), Lanes(road, settings_)});
  }
}

FoundDrive Comparer::measure(const std::string& name, const std::function<Drive(const Road&)>& read,
                             DrawingQuota& quota) const {
  FoundDrive found{.record = {.label = {name}}};
  DriveRecord& record = found.record;
  for (const std::vector<std::size_t>& plane : planes_of(*result_.assessment)) {
    try {
      Drive drive = read(*result_.assessment->roads[plane[0]].road);
      if (record.matched_m == 0) {
        describe(drive, record);
      }
      compare(drive, plane, found, quota);
      if (record.matched_m == 0) {
        record.error =
            record.label.name + ": " + why_unmatched(drive, prepared_[plane[0]].projector);
      }
    } catch (const InputError& failure) {
      record.error = failure.what();
    }
  }
  if (record.matched_m > 0) {
    record.error.clear();
  }
  return found;
}

std::vector<Leg> Comparer::legs_on(std::size_t road, const Drive& drive,
                                   DriveRecord& record) const {
  const RoadAssessment& assessed = result_.assessment->roads[road];
  const Alignment& plan = assessed.road->plan;
  if (!drive.positions.empty()) {
    const FieldLimits& limits = assessed.pack->field;
    const bool rough = drive.position_grade == PositionGrade::coarse || assessed.road->fit;
    return match_by_position(
        plan, prepared_[road].projector, drive,
        settings_.max_offset_m.value_or(rough ? limits.coarse_reach_m : limits.precise_reach_m));
  }
  if (!drive.distance_m.present() || prepared_.size() > 1) {
    throw InputError(record.label.name +
                     (drive.distance_m.present()
                          ? ": has no positions, so name the alignment it is on with --alignment"
                          : ": has no position, distance or speed to place it on the road"));
  }
  std::optional<Departure> departure;
  const bool reverse = settings_.direction == Direction::reverse;
  // In reverse, a distance that never falls can only be that of an odometer.
  if (settings_.start_at_m || drive.distance_m.provenance == Provenance::derived ||
      (reverse && std::ranges::count(match_by_distance(plan, drive, std::nullopt),
                                     Direction::reverse, &Leg::direction) == 0)) {
    departure = {settings_.start_at_m.value_or(reverse ? plan.length() : 0), settings_.direction,
                 assessed.ideal.lane_offset_m};
    (settings_.start_at_m ? record.notes : record.warnings)
        .push_back(fmt::format(
            "the log has no positions: it is taken to start {:.1f} m along the road, going {}{}",
            departure->distance_m, reverse ? "in reverse" : "forward",
            settings_.start_at_m ? "" : "; --start-at and --direction say otherwise"));
  } else {
    record.notes.emplace_back("its distance is taken as that from the start of the alignment");
  }
  return match_by_distance(plan, drive, departure);
}

void Comparer::compare(Drive& drive, const std::vector<std::size_t>& roads, FoundDrive& found,
                       DrawingQuota& quota) const {
  DriveRecord& record = found.record;
  std::vector<RoadLegs> all;
  all.reserve(roads.size());
  for (const std::size_t road : roads) {
    all.push_back(
        {result_.assessment->roads[road], prepared_[road].lanes, legs_on(road, drive, record)});
  }
  keep_to_nearest_road(all, drive.time_s.size(), record);
  std::map<std::size_t, IdealSetup> setups;
  std::vector<Run> runs;
  std::vector<std::size_t> road_of_run;
  for (std::size_t i = 0; i < roads.size(); ++i) {
    const std::size_t road = roads[i];
    const RoadAssessment& assessed = all[i].road;
    for (const Leg& leg : all[i].legs) {
      const Span driven = leg.along(leg.extent());
      record.matched_m += std::max(0.0, std::min(driven.end_m, assessed.road->plan.length()) -
                                            std::max(driven.start_m, 0.0));
      runs.push_back({assessed, settings_, prepared_[road].lanes, drive, leg,
                      setups.try_emplace(road, assessed.ideal).first->second});
      road_of_run.push_back(road);
    }
  }
  if (runs.empty()) {
    return;
  }
  reconcile(runs, drive, record);
  const std::optional<VehicleFit> fit =
      settings_.fit_vehicle ? fit_vehicle(runs, record) : std::nullopt;
  if (fit) {
    record.fit = fit;
    for (auto& [road, setup] : setups) {
      setup.vehicle = fit->vehicle;
    }
    for (double& angle : drive.steering_angle_deg.values) {
      angle -= fit->zero_deg;
    }
  }
  auto passes =
      in_parallel(runs.size(), [&](std::size_t i) { return passes_of(runs[i], road_of_run[i]); });
  std::map<CurveKey, std::shared_ptr<const std::vector<Indicator>>> ideals;
  for (std::size_t i = 0; i < runs.size(); ++i) {
    const Run& run = runs[i];
    FoundLeg& leg = found.legs.emplace_back(
        FoundLeg{std::move(passes[i]), tangent_speeds_of(run, road_of_run[i])});
    for (MeasuredPass& pass : leg.passes) {
      auto& ideal = ideals[pass.key];
      if (!ideal) {
        ideal = std::make_shared<const std::vector<Indicator>>(ideal_indicators(
            run.road, run.ideal, run.road.layout.curves[pass.key.curve], pass.key.direction));
      }
      pass.ideal = ideal;
    }
    if (quota.admit(leg)) {
      leg.trace = trace_of(run, road_of_run[i]);
    }
  }
}

void Comparer::add(DriveLabel label, FoundDrive drive) {
  const std::size_t index = result_.drives.size();
  std::map<CurveKey, std::size_t> numbers;
  for (FoundLeg& leg : drive.legs) {
    if (quota_.admit(leg) && leg.trace) {
      result_.traces.emplace_back(std::move(*leg.trace)).drive = index;
    }
    for (MeasuredPass& pass : leg.passes) {
      pass.drive = index;
      pass.number = ++numbers[pass.key];
      result_.passes.push_back(std::move(pass));
    }
    std::ranges::copy(leg.tangent_speeds, std::back_inserter(result_.tangent_speeds));
  }
  drive.record.label = std::move(label);
  result_.drives.push_back(std::move(drive.record));
}

Comparison Comparer::finish() && {
  summarise_curves(result_);
  test_trajectories(result_);
  return std::move(result_);
}

}  // namespace roadlint::core::field

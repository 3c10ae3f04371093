#include <fmt/core.h>

#include <algorithm>

#include "checks/repair/repair.h"
#include "commands/assessed.h"
#include "commands/roadside_cache.h"
#include "geometry/data_node.h"
#include "importers/read_road.h"
#include "importers/roadside/roadside.h"
#include "reports/json/json_report.h"
#include "reports/landxml/writer.h"
#include "reports/repair/writers.h"
#include "reports/wording.h"

namespace roadlint {
namespace {

using core::InputError;
using core::RepairStatus;
using core::Road;

/// Areas in other coordinates would be kept out of with no effort, and no word.
void warn_if_far(const core::RoadFile& file, const std::vector<core::KeepOut>& areas,
                 std::vector<std::string>& warnings) {
  constexpr double reach_m = 500;
  if (std::ranges::none_of(file.roads, [&](const Road& road) {
        return core::repair::any_area_near(road.plan, areas, reach_m);
      })) {
    warnings.push_back(fmt::format(
        "--keep-out: no area comes within {} m of the road; check their coordinates and units",
        reach_m));
  }
}

std::vector<core::KeepOut> read_areas(const core::RoadFile& file, core::Request& request) {
  std::vector<core::KeepOut> areas;
  if (request.fix.keep_out.empty()) {
    return areas;
  }
  const core::Roadside read = core::read_roadside({request.fix.keep_out,
                                                   request.fix.keep_out_layers,
                                                   request.obstacle_unit,
                                                   {.crs = request.reading.crs}},
                                                  file, request.inputs, request.warnings);
  if (!read.solids.empty()) {
    throw InputError("--keep-out takes outlines from DXF and GIS files, and no solids");
  }
  areas.reserve(read.lines.size());
  for (const core::ObstacleLine& line : read.lines) {
    core::KeepOut& area = areas.emplace_back(core::KeepOut{line.name});
    area.outline.reserve(line.foot.size());
    for (const core::SpacePoint& point : line.foot) {
      area.outline.push_back(point.point);
    }
  }
  warn_if_far(file, areas, request.warnings);
  return areas;
}

/// Only JSON keeps the intervals of a recovered road, which its verdicts depend on.
Road read_back(const Road& road) {
  std::string bytes =
      road.fit ? core::write_geometry_json({.roads = {road}}) : core::write_landxml({road});
  Road again = core::read_road_bytes("the redesign", std::move(bytes), {}).roads.front();
  again.name = road.name;
  return again;
}

void require_one_road(const core::RoadFile& file, const core::FixRequest& asked) {
  std::vector<std::string> names;
  names.reserve(file.roads.size());
  for (const Road& road : file.roads) {
    names.push_back(road.name);
  }
  if (asked.only && std::ranges::count(names, *asked.only) == 0) {
    throw InputError(fmt::format("--only: there is no alignment '{}'{}", *asked.only,
                                 core::suggestion(*asked.only, names)));
  }
  if (names.size() > 1 && !asked.only && (asked.limits.bend || !asked.limits.locks.empty())) {
    throw InputError(fmt::format(
        "--bend and --lock are for one alignment, and there are {}: choose it with --only",
        names.size()));
  }
}

void add_warnings(const core::RoadRepair& road, std::vector<std::string>& warnings) {
  const std::string& name = road.before.road->name;
  for (const std::string& warning : road.before.warnings) {
    warnings.push_back(fmt::format("alignment '{}': {}", name, warning));
  }
  if (!road.before.road->contradictions.empty()) {
    warnings.push_back(
        fmt::format("alignment '{}': its file contradicts itself, and the redesign starts from one "
                    "reading of it; "
                    "`roadlint inspect` says which",
                    name));
  }
  if (road.after.waivers_used.size() < road.before.waivers_used.size()) {
    warnings.push_back(fmt::format(
        "alignment '{}': some waivers meet no failure of the redesign, which has cleared them or "
        "moved away from their points; `roadlint check` lists them",
        name));
  }
  if (!road.new_failures.empty()) {
    warnings.push_back(
        fmt::format("alignment '{}': the redesign brings new failures of rules other than those of "
                    "the plan: {}",
                    name, road.new_failures.size()));
  }
  if (!road.worse_failures.empty()) {
    warnings.push_back(fmt::format(
        "alignment '{}': the redesign worsens failures of rules other than those of the plan: {}",
        name, road.worse_failures.size()));
  }
}

core::Repair repair_file(const core::RoadFile& file, core::Request& request) {
  require_one_road(file, request.fix);
  core::Repair repair{.limits = request.fix.limits, .warnings = file.warnings};
  repair.limits.keep_out = read_areas(file, request);
  core::load_roadside(file, request);
  auto fixed = std::make_shared<core::RoadFile>(file);
  repair.roads.reserve(file.roads.size());
  for (Road& road : fixed->roads) {
    core::RoadRepair& done = repair.roads.emplace_back();
    if (request.fix.only.value_or(road.name) != road.name) {
      continue;
    }
    try {
      done = core::repair_road(std::make_shared<const Road>(road), request.settings, repair.limits,
                               read_back);
      if (done.status == RepairStatus::unresolved && request.fix.with_trials) {
        core::try_easing(request.settings, repair.limits, done);
      }
    } catch (const InputError& failure) {
      throw InputError(fmt::format("{}: alignment '{}': {}", file.path, road.name, failure.what()));
    }
    road = done.design.road;
    add_warnings(done, repair.warnings);
  }
  repair.file = std::move(fixed);
  add_warnings_of(request,
                  std::ranges::any_of(repair.roads,
                                      [](const core::RoadRepair& road) {
                                        return road.before.units == core::UnitSystem::us;
                                      }),
                  repair.warnings);
  return repair;
}

}  // namespace

Result Roads::fix(const Options& options) const {
  return guarded(
      [&] {
        core::Request request = request_for(*state_, options);
        const auto done = std::make_shared<const core::Repair>(repair_file(*state_->file, request));
        ResultState result{
            [done](core::TerminalStyle style) { return core::write_repair_text(*done, style); },
            {{"json", [done] { return core::write_repair_json(*done); }}},
            request.inputs,
            done->warnings,
            std::ranges::count(done->roads, RepairStatus::unresolved, &core::RoadRepair::status) >
                0};
        add_geometry_writers(result, done->file);
        return make_result(std::move(result), request.language);
      },
      state_->language);
}

}  // namespace roadlint

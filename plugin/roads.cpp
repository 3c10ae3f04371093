#include <fmt/core.h>

#include <algorithm>

#include "checks/assess.h"
#include "commands/assessed.h"
#include "commands/roadside_cache.h"
#include "importers/read_road.h"
#include "output/audit.h"
#include "output/dossier.h"
#include "output/exports.h"
#include "output/warnings.h"
#include "reports/cad/dxf.h"
#include "reports/cad/overlay.h"
#include "reports/cad/shapes.h"
#include "reports/gis/geopackage.h"
#include "reports/html/report.h"
#include "reports/json/json_report.h"
#include "reports/landxml/writer.h"
#include "reports/table/element_table.h"
#include "reports/table/ideal_csv.h"
#include "reports/table/profiles.h"
#include "reports/terminal/terminal.h"
#include "reports/wording.h"

namespace roadlint {
namespace {

using core::TerminalStyle;

void require_alignment(std::size_t index, std::size_t count) {
  if (index >= count) {
    throw Error(fmt::format("there is no alignment at index {}: there are {}", index, count));
  }
}

auto profiles_of(const std::shared_ptr<const Assessed>& done) {
  return [done](std::size_t index) {
    require_alignment(index, done->assessment.roads.size());
    return core::profile_columns(done->assessment.roads[index], done->request.settings.direction,
                                 done->request.step_m);
  };
}

ResultState geometry_result(const RoadsState& roads) {
  const auto file = roads.file;
  return {[file](TerminalStyle style) { return core::write_inspect_text(*file, style); },
          {{"json", [file] { return core::write_geometry_json(*file); }}},
          roads.inputs,
          core::warnings_with_irregularities(*file)};
}

/// Reading is over, so an option of it that a later call brings would be dropped without a word.
void guard_reading(const RoadsState& roads, const Options& later, core::Request& request) {
  const auto is_new = [&](const std::string& name) {
    const auto now = later.find(name);
    const auto then = roads.options.find(name);
    return now != later.end() && (then == roads.options.end() || then->second != now->second);
  };
  // A host that keeps a copy of the road has applied the project file to that already.
  const bool new_project =
      is_new("project") &&
      std::ranges::count(roads.inputs, std::filesystem::path(roads.file->path)) > 0;
  const core::ReadOptions& reading = request.reading;
  for (const auto& [name, is_set] : {std::pair{"alignment", reading.alignment.has_value()},
                                     {"profile", reading.profile.has_value()},
                                     {"units", reading.unit.has_value()},
                                     {"layer", reading.layer.has_value()},
                                     {"where", reading.where.has_value()},
                                     {"reverse", reading.reverse}}) {
    if (is_new(name) && (is_set || roads.options.contains(name))) {
      throw core::InputError(
          fmt::format("the option '{}' must be given when the road is opened", name));
    }
    if (is_set && new_project && !roads.options.contains(name)) {
      request.warnings.push_back(fmt::format(
          "the project file's '{}' is not used, as the road was opened without that file", name));
    }
  }
}

}  // namespace

core::Request request_for(const RoadsState& roads, Options options) {
  options.insert(roads.options.begin(), roads.options.end());
  core::Request request = core::resolve(options);
  guard_reading(roads, options, request);
  request.inputs.insert(request.inputs.end(), roads.inputs.begin(), roads.inputs.end());
  request.ledger.insert(request.ledger.begin(), roads.ledger.begin(), roads.ledger.end());
  return request;
}

std::shared_ptr<const Assessed> assess(const RoadsState& roads, Options options,
                                       Including including) {
  core::Request request = request_for(roads, std::move(options));
  if (!including.crash_record) {
    request.settings.crashes.reset();
    request.settings.crash_years = {};
  }
  if (including.roadside) {
    core::load_roadside(*roads.file, request);
  }
  try {
    core::Assessment assessment = core::assess(roads.file, request.settings);
    add_warnings_of(request,
                    std::ranges::count(assessment.roads, core::UnitSystem::us,
                                       &core::RoadAssessment::units) > 0,
                    assessment.warnings);
    return std::make_shared<const Assessed>(Assessed{std::move(request), std::move(assessment)});
  } catch (const core::InputError& failure) {
    throw core::InputError(fmt::format("{}: {}", roads.file->path, failure.what()));
  }
}

void add_geometry_writers(ResultState& result, const std::shared_ptr<const core::RoadFile>& file) {
  if (std::ranges::any_of(file->roads,
                          [](const core::Road& road) { return road.fit.has_value(); })) {
    result.warnings.emplace_back(
        "only JSON keeps the intervals of recovered geometry: a check of any other copy takes it "
        "as exact");
  }
  const auto add = [&](const char* format, auto writer) {
    result.writers.push_back({format, [file, format, writer] {
                                warn_of_losses(format, file->roads);
                                return writer(file->roads);
                              }});
  };
  result.writers.push_back({"polygon", [file] { return core::write_polygon_json(*file); }});
  add("xml", core::write_landxml);
  add("csv", core::write_element_table_csv);
  add("gpkg", core::write_geopackage);
  add("xlsx", core::write_element_table_xlsx);
  add("dxf", core::write_dxf);
  add("step", core::write_step);
  add("brep", core::write_brep);
}

RoadsState open_roads(const std::filesystem::path& path, const Options& options) {
  core::Request request = core::resolve(options);
  request.inputs.push_back(path);
  const core::LedgerScope scope(request.ledger);
  core::SourceTies source;
  auto file =
      std::make_shared<const core::RoadFile>(core::read_road_file(path, request.reading, &source));
  request.inputs.insert(request.inputs.end(), source.sidecars.begin(), source.sidecars.end());
  return {std::move(file), options, request.inputs, source.wkt, request.language, request.ledger};
}

Roads Roads::open(const std::filesystem::path& path, const Options& options) {
  return guarded([&] { return Roads(std::make_shared<const State>(open_roads(path, options))); });
}

Roads Roads::parse(std::string bytes, const std::string& name, const Options& options) {
  return guarded([&] {
    core::Request request = core::resolve(options);
    const core::LedgerScope scope(request.ledger);
    const std::string label = name.empty() ? "road" : name;
    core::enter_bytes(label, bytes);
    core::SourceTies source;
    auto file = std::make_shared<const core::RoadFile>(
        core::read_road_bytes(label, std::move(bytes), request.reading, &source));
    return Roads(std::make_shared<const State>(State{
        std::move(file), options, request.inputs, source.wkt, request.language, request.ledger}));
  });
}

Roads Roads::only(std::size_t index) const {
  const core::RoadFile& all = *state_->file;
  guarded([&] { require_alignment(index, all.roads.size()); }, state_->language);
  State one = *state_;
  one.file = std::make_shared<const core::RoadFile>(
      core::RoadFile{all.path, all.format, all.application, {all.roads[index]}, all.warnings});
  return Roads(std::make_shared<const State>(std::move(one)));
}

std::vector<std::string> Roads::names() const {
  std::vector<std::string> all;
  for (const core::Road& road : state_->file->roads) {
    all.push_back(road.name);
  }
  return all;
}

Result Roads::inspect() const {
  return make_result(geometry_result(*state_), state_->language);
}

Result Roads::convert() const {
  ResultState result = geometry_result(*state_);
  add_geometry_writers(result, state_->file);
  return make_result(std::move(result), state_->language);
}

Result Roads::check(const Options& options) const {
  const auto done = guarded([&] { return assess(*state_, options, {.roadside = true}); });
  ResultState result{
      [done](TerminalStyle style) {
        return core::write_check_text(done->assessment, done->request.with_passes, style);
      },
      {{"json", [done] { return core::write_check_json(done->assessment); }},
       {"waivers", [done] { return core::write_waivers_json(done->assessment); }},
       {"view", [done] { return core::write_view_json(done->assessment); }},
       {"dxf",
        [done, wkt = state_->source_wkt] {
          return core::write_overlay(done->assessment, wkt, input_names_of(*done));
        }},
       {"html", [done] { return core::write_html(done->assessment, dossier_of(*done)); }}},
      done->request.inputs,
      done->assessment.warnings,
      core::tally_of(done->assessment).fail > 0,
      profiles_of(done)};
  add_exports(result, done);
  result.writers.push_back({"pdf", [done] { return audit_pdf(*done); }});
  return make_result(std::move(result), done->request.language);
}

Result Roads::ideal(const Options& options) const {
  const auto done = guarded([&] { return assess(*state_, options); });
  if (done->request.settings.direction == core::Direction::reverse &&
      done->request.settings.one_way.value) {
    throw SpokenError(done->request.language, "--direction reverse contradicts --one-way");
  }
  const auto sampled = [done](auto writer) {
    return [done, writer] {
      return writer(done->assessment, done->request.settings.direction, done->request.step_m);
    };
  };
  return make_result(
      {[done](TerminalStyle style) { return core::write_ideal_text(done->assessment, style); },
       {{"json", sampled(core::write_ideal_json)},
        {"csv", sampled(core::write_ideal_csv)},
        {"html", [done] { return core::write_html(done->assessment, dossier_of(*done)); }}},
       done->request.inputs,
       core::warnings_with_irregularities(done->assessment),
       false,
       profiles_of(done)},
      done->request.language);
}

}  // namespace roadlint

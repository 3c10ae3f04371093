// The command avoid.
#include <fmt/core.h>

#include <utility>

#include "checks/parallel.h"
#include "commands/avoid_scenario.h"
#include "importers/drive/manoeuvre.h"
#include "reports/avoidance/writers.h"

namespace roadlint {
namespace core::avoidance {
namespace {

constexpr int scenario_version = 1;
/// Of all histories together. It keeps the reports to a size that can be opened.
constexpr double most_steps = 1e6;

std::vector<Case> read_cases(const DataNode& document, const std::string& name,
                             ScenarioFile& file) {
  document.require_version(scenario_version);
  document.allow_only({"$schema", "format_version", "title", "road", "vehicle", "driver",
                       "obstacles", "step_s", "duration_s", "vary", "identify"});
  const std::vector<ScenarioVariant> variants = variants_of(document, name);
  std::vector<Case> cases;
  cases.reserve(variants.size());
  double steps = 0;
  for (const ScenarioVariant& variant : variants) {
    const Scenario& scenario = cases.emplace_back(read_case(variant, file)).scenario;
    steps += scenario.duration_s.value_or(longest_run_s) / scenario.step_s;
  }
  if (steps > most_steps) {
    throw document.error(
        "the runs could take over a million steps; give a longer step_s or a shorter duration_s");
  }
  return cases;
}

struct FitRequest {
  std::vector<std::string> names;
  double start_s = 0;
};

FitRequest read_fit_request(const DataNode& document, const Coefficients& driver) {
  FitRequest request;
  const DataNode node = document.find("identify").value_or(DataNode::parse("{}", "identify"));
  node.allow_only({"fit", "start_s"});
  request.start_s = number_or(node, "start_s", -longest_run_s, 1e6, 0);
  const std::optional<DataNode> fit = node.find("fit");
  if (!fit) {
    for (const Coefficient& each : driver.list) {
      if (each.fit && each.value > 0) {
        request.names.push_back(each.name);
      }
    }
    return request;
  }
  for (const DataNode& item : fit->items()) {
    const std::string name = item.text();
    if (std::ranges::count(driver.list, name, &Coefficient::name) == 0) {
      throw item.error(fmt::format("this driver has no coefficient '{}'{}", name,
                                   suggestion(name, driver.names())));
    }
    if (driver[name] <= 0) {
      throw item.error("needs a starting value above zero, under driver");
    }
    if (std::ranges::count(request.names, name) == 0) {
      request.names.push_back(name);
    }
  }
  return request;
}

Drive read_run(const Log& log, const Case& each, Request& request) {
  const Road straight{.plan = AlignmentBuilder().tangent(1000).build()};
  const Road& road = each.start ? *each.start->road->road : straight;
  if (log.columns.empty()) {
    request.inputs.emplace_back(log.name);
  }
  return read_manoeuvre(log.name, log.columns, request.driving, road);
}

void identify_driver(const DataNode& document, const Log& log, ScenarioFile& file, Study& study) {
  if (study.cases.size() > 1) {
    throw document["vary"].error("a recorded run is fitted to one scenario, so nothing can vary");
  }
  Case& only = study.cases.front();
  const FitRequest request = read_fit_request(document, only.scenario.driver);
  if (request.names.empty()) {
    throw document.error("there is no coefficient to identify");
  }
  const Drive drive = read_run(log, only, file.request);
  study.log = drive.name;
  try {
    study.identification = identify(only.scenario, request.names, drive, request.start_s);
  } catch (const InputError& failure) {
    throw InputError(fmt::format("{}: {}", log.name, failure.what()));
  }
  only.scenario.driver = study.identification->driver;
  for (const auto* warnings : {&drive.warnings, &std::as_const(study.identification->warnings)}) {
    for (const std::string& warning : *warnings) {
      file.warn(fmt::format("{}: {}", drive.name, warning));
    }
  }
}

/// What the road lacks over the stretch that a run covered.
void note_stretch(Case& each, ScenarioFile& file) {
  Start& start = *each.start;
  const Road& road = *start.road->road;
  const double end_m = each.scenario.track->distance_m(each.run.history.back().ahead_m);
  const Span span{std::min(start.distance_m, end_m), std::max(start.distance_m, end_m)};
  const Span on_road = part_within(span, {0, road.plan.length()});
  if (on_road.length() < span.length() - 0.01) {
    file.warn("a run passes the end of the road, which is taken to go straight on");
  }
  start.has_grade = !road.profiles.empty() &&
                    part_within(on_road, road.profiles[0].span()).length() > on_road.length() - 1;
  for (std::size_t i = 0; i < start.road->curves.size(); ++i) {
    if (part_within(span, start.road->layout.curves[i].span).length() > 0) {
      start.bank_origin = std::max(start.bank_origin.value_or(Origin::option),
                                   start.road->curves[i].superelevation_origin);
    }
  }
}

Study study_of(const std::string& name, const std::string& text, const std::vector<Log>& logs,
               ScenarioFile& file) {
  const DataNode document = DataNode::parse(text, name);
  Study study{std::string(version()), name};
  study.cases = read_cases(document, name, file);
  study.title = document.find("title") ? document["title"].text() : "";
  if (logs.size() > 1) {
    throw InputError("coefficients are identified from one recorded run at a time");
  }
  if (logs.empty()) {
    read_fit_request(document, study.cases.front().scenario.driver);
  } else {
    identify_driver(document, logs.front(), file, study);
  }
  std::vector<Run> runs = in_parallel(
      study.cases.size(), [&](std::size_t i) { return simulate(study.cases[i].scenario); });
  for (std::size_t i = 0; i < runs.size(); ++i) {
    Case& each = study.cases[i];
    each.run = std::move(runs[i]);
    if (each.start) {
      note_stretch(each, file);
      study.units = each.start->road->units;
    }
  }
  study.warnings = file.request.warnings;
  return study;
}

}  // namespace
}  // namespace core::avoidance

Result avoid(const Scenario& scenario, const std::vector<Log>& logs, const Options& options) {
  return guarded([&] {
    core::avoidance::ScenarioFile file{scenario.path.parent_path(), options,
                                       core::resolve(options)};
    const std::string text =
        scenario.json ? *scenario.json : core::read_settings_file(scenario.path, file.request);
    const auto study = std::make_shared<const core::avoidance::Study>(core::avoidance::study_of(
        scenario.path.empty() ? "scenario" : scenario.path.string(), text, logs, file));
    return make_result(
        {.text = [study](core::TerminalStyle style) { return write_text(*study, style); },
         .writers = {{"json", [study] { return write_json(*study); }},
                     {"csv", [study] { return write_csv(*study); }},
                     {"html", [study] { return write_html(*study); }}},
         .inputs = std::move(file.request.inputs),
         .warnings = study->warnings},
        file.request.language);
  });
}

}  // namespace roadlint

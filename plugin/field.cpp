// The commands that take measurements: compare and calibrate.
#include <fmt/core.h>

#include <algorithm>

#include "assessed.h"
#include "audit.h"
#include "checks/field/comparer.h"
#include "checks/pack.h"
#include "dossier.h"
#include "importers/drive/read_drive.h"
#include "reports/field/writers.h"

namespace roadlint {
namespace {

namespace field = core::field;
using core::Request;

core::DriveOptions drive_options(const Request& request) {
  core::DriveOptions options = request.driving;
  options.columns = request.reading.columns;
  options.encoding = request.reading.encoding;
  options.decimal_mark = request.reading.decimal_mark;
  return options;
}

bool same_file(const std::filesystem::path& a, const std::filesystem::path& b) {
  std::error_code absent;
  return a == b || std::filesystem::equivalent(a, b, absent);
}

/// The notes on a command's inputs: what was read, what is doubtful and what was left out.
struct Inputs {
  std::vector<std::filesystem::path> paths;
  std::vector<std::string> warnings;
  std::vector<std::string> errors;
  core::Ledger ledger;
};

/// The logs that were given, labelled by the manifest; with none given, the manifest's own.
field::Comparison compare_logs(const std::shared_ptr<const Assessed>& done,
                               const std::vector<Log>& given, Inputs& inputs) {
  const Request& request = done->request;
  const core::LedgerScope scope(inputs.ledger);
  std::vector<core::ManifestRow> manifest;
  if (request.manifest) {
    manifest = core::read_manifest(*request.manifest, inputs.warnings);
  }
  std::vector<Log> listed;
  for (const core::ManifestRow& row : manifest) {
    listed.push_back({row.log.string()});
    inputs.paths.push_back(row.log);
  }
  field::Comparer comparer({done, &done->assessment}, request.settings);
  const core::DriveOptions options = drive_options(request);
  std::map<std::filesystem::path, bool> seen;
  for (const Log& log : given.empty() ? listed : given) {
    if (log.columns.empty()) {
      inputs.paths.emplace_back(log.name);
      std::error_code absent;
      const std::filesystem::path real = std::filesystem::canonical(log.name, absent);
      if (!absent && !seen.emplace(real, true).second) {
        inputs.warnings.push_back(log.name + ": is named twice, and counts once");
        continue;
      }
    } else {
      enter_columns(log);
    }
    auto row =
        std::ranges::find_if(manifest, [&](const auto& each) { return each.log == log.name; });
    if (row == manifest.end()) {
      row = std::ranges::find_if(manifest,
                                 [&](const auto& each) { return same_file(each.log, log.name); });
    }
    if (request.manifest && row == manifest.end()) {
      inputs.warnings.push_back(log.name + ": is not in the manifest");
    }
    comparer.add(row == manifest.end()
                     ? field::DriveLabel{log.name}
                     : field::DriveLabel{log.name, row->driver, row->vehicle, row->condition},
                 [&](const core::Road& road) {
                   return log.columns.empty()
                              ? core::read_drive(log.name, options, road)
                              : core::drive_from_columns(log.name, log.columns, options, road);
                 });
  }
  field::Comparison comparison = std::move(comparer).finish();
  for (const field::DriveRecord& drive : comparison.drives) {
    if (!drive.error.empty()) {
      inputs.errors.push_back(core::printable(drive.error));
    }
  }
  if (inputs.errors.size() == comparison.drives.size()) {
    std::string all = inputs.errors.empty() ? "no log was given: name one, or give --manifest" : "";
    for (const std::string& error : inputs.errors) {
      all += (all.empty() ? "" : "\n") + error;
    }
    throw Error(all);
  }
  const std::vector<std::string> warnings = field::warnings_of(comparison);
  inputs.warnings.insert(inputs.warnings.end(), warnings.begin(), warnings.end());
  return comparison;
}

/// A comparison has no use for obstacles and terrain, but the audit that goes with it has.
std::shared_ptr<const Assessed> with_roadside(const std::shared_ptr<const Assessed>& done,
                                              const Roads::State& roads, const Options& options) {
  const core::LanguageScope checking(core::Language::english);
  if (done->request.obstacles.empty() && !done->request.reading.terrain) {
    return done;
  }
  return assess(roads, options, true);
}

Result calibration_result(std::vector<field::SpeedSite> sites, const Request& request,
                          const core::RoadAssessment* road, Inputs inputs) {
  if (request.spot_speeds) {
    const std::vector<field::SpeedSite> spots = field::sites_of(
        core::read_spot_speeds(*request.spot_speeds, drive_options(request), inputs.warnings), road,
        request.spot_speeds->string());
    sites.insert(sites.end(), spots.begin(), spots.end());
  } else if (sites.empty()) {
    throw Error("there are no speeds: give ROAD and logs that cover its curves, or --spot-speeds");
  }
  const auto pack = request.settings.standard.value ? request.settings.standard.value
                                                    : core::built_in_pack("dm2001");
  const auto done = std::make_shared<const field::Calibration>(
      field::calibrate(std::move(sites), pack->speed.v85));
  inputs.warnings.insert(inputs.warnings.end(), done->warnings.begin(), done->warnings.end());
  return make_result(
      {.text = [done](core::TerminalStyle style) { return write_text(*done, style); },
       .writers = {{"json", [done] { return write_json(*done); }}},
       .inputs = std::move(inputs.paths),
       .warnings = std::move(inputs.warnings),
       .errors = std::move(inputs.errors)},
      request.language);
}

}  // namespace

Result Roads::compare(const std::vector<Log>& logs, const Options& options) const {
  return guarded([&] {
    const auto road = assess(*state_, options);
    Inputs inputs{.paths = road->request.inputs, .ledger = road->request.ledger};
    const auto done = std::make_shared<const field::Comparison>(compare_logs(road, logs, inputs));
    return make_result({.text =
                            [done, road](core::TerminalStyle style) {
                              return write_text(*done, road->request.with_passes, style);
                            },
                        .writers = {{"json", [done] { return write_json(*done); }},
                                    {"csv", [done] { return write_csv(*done); }},
                                    {"xlsx", [done] { return write_xlsx(*done); }},
                                    {"html",
                                     [done, road, ledger = inputs.ledger] {
                                       return write_html(*done, dossier_of(*road, ledger));
                                     }},
                                    {"pdf",
                                     [done, road, state = state_, options, logs = inputs.ledger] {
                                       return audit_pdf(*with_roadside(road, *state, options),
                                                        done.get(), logs);
                                     }},
                                    {"view",
                                     [done, road] {
                                       return write_view(*done, road->request.settings.direction);
                                     }}},
                        .inputs = std::move(inputs.paths),
                        .warnings = std::move(inputs.warnings),
                        .errors = std::move(inputs.errors)},
                       road->request.language);
  });
}

Result Roads::calibrate(const std::vector<Log>& logs, const Options& options) const {
  return guarded([&] {
    const auto road = assess(*state_, options);
    Inputs inputs{road->request.inputs};
    std::vector<field::SpeedSite> sites;
    if (!logs.empty() || road->request.manifest) {
      sites = field::sites_of(compare_logs(road, logs, inputs));
    }
    const std::vector<core::RoadAssessment>& roads = road->assessment.roads;
    return calibration_result(std::move(sites), road->request,
                              roads.size() == 1 ? roads.data() : nullptr, std::move(inputs));
  });
}

Result calibrate(const Options& options) {
  return guarded([&] {
    const Request request = core::resolve(options);
    if (request.manifest) {
      throw Error("--manifest needs the ROAD that its logs were driven on");
    }
    return calibration_result({}, request, nullptr, {request.inputs, request.warnings});
  });
}

}  // namespace roadlint

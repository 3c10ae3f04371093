// The commands that take measurements: compare and calibrate.
#include "commands/field.h"

#include <sys/stat.h>

#include <map>
#include <set>

#include "checks/pack.h"
#include "importers/drive/read_drive.h"
#include "output/audit.h"
#include "output/dossier.h"
#include "pace.h"
#include "reports/field/writers.h"

namespace roadlint {
namespace {

namespace field = core::field;
using core::Request;

/// The same for every name of one file; none if there is no such file.
std::optional<std::pair<dev_t, ino_t>> identity_of_file(const std::filesystem::path& path) {
  struct stat state {};
  return stat(path.c_str(), &state) == 0 ? std::optional(std::pair(state.st_dev, state.st_ino))
                                         : std::nullopt;
}

/// Finds the row of a log, by its path or else as the same file.
class ManifestIndex {
 public:
  explicit ManifestIndex(const std::vector<core::ManifestRow>& rows) {
    for (const core::ManifestRow& row : rows) {
      by_path_.emplace(row.log, &row);
      if (const auto file = identity_of_file(row.log)) {
        by_file_.emplace(*file, &row);
      }
    }
  }

  const core::ManifestRow* find(const std::filesystem::path& log) const {
    if (const auto named = by_path_.find(log); named != by_path_.end()) {
      return named->second;
    }
    const auto file = identity_of_file(log);
    const auto same = file ? by_file_.find(*file) : by_file_.end();
    return same == by_file_.end() ? nullptr : same->second;
  }

 private:
  std::map<std::filesystem::path, const core::ManifestRow*> by_path_;
  std::map<std::pair<dev_t, ino_t>, const core::ManifestRow*> by_file_;
};

field::Comparison compare_logs(const std::shared_ptr<const Assessed>& done,
                               const std::vector<Log>& given, FieldInputs& inputs,
                               const Progress& progress = {}) {
  const core::LedgerScope scope(inputs.ledger);
  const std::vector<EnrolledLog> logs = enrol_logs(done->request, given, inputs);
  field::Comparer comparer({done, &done->assessment}, done->request.settings);
  field::DrawingQuota quota;
  Pace pace(progress, done->request.language);
  const auto tick = pace.stage(core::translatable("comparing the drives"), 0, 1);
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const Log listed{logs[i].label.name};
    const Log& log = given.empty() ? listed : given[logs[i].index];
    comparer.add(logs[i].label, measure_log(comparer, done->request, log, quota));
    tick(static_cast<double>(i + 1) / static_cast<double>(logs.size()));
  }
  return conclude_comparison(std::move(comparer), inputs);
}

/// A comparison has no use for obstacles and terrain, but the audit that goes with it has.
std::shared_ptr<const Assessed> with_roadside(const std::shared_ptr<const Assessed>& done,
                                              const RoadsState& roads, const Options& options) {
  const core::LanguageScope checking(core::Language::english);
  if (done->request.obstacles.empty() && !done->request.reading.terrain) {
    return done;
  }
  return assess(roads, options, {.roadside = true});
}

Result calibration_result(std::vector<field::SpeedSite> sites, const Request& request,
                          const core::RoadAssessment* road, FieldInputs inputs) {
  if (request.spot_speeds) {
    const std::vector<field::SpeedSite> spots = field::sites_of(
        core::read_spot_speeds(*request.spot_speeds, request.driving, inputs.warnings), road,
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

std::vector<EnrolledLog> enrol_logs(const Request& request, const std::vector<Log>& given,
                                    FieldInputs& inputs) {
  std::vector<core::ManifestRow> manifest;
  if (request.manifest) {
    manifest = core::read_manifest(*request.manifest, request.reading.encoding, inputs.warnings);
  }
  std::vector<Log> listed;
  for (const core::ManifestRow& row : manifest) {
    listed.push_back({row.log.string()});
    inputs.paths.push_back(row.log);
  }
  const ManifestIndex rows(manifest);
  const std::vector<Log>& logs = given.empty() ? listed : given;
  std::vector<EnrolledLog> enrolled;
  std::set<std::filesystem::path> seen;
  for (std::size_t i = 0; i < logs.size(); ++i) {
    const std::string& name = logs[i].name;
    if (logs[i].columns.empty()) {
      inputs.paths.emplace_back(name);
      std::error_code absent;
      const std::filesystem::path real = std::filesystem::canonical(name, absent);
      if (!absent && !seen.insert(real).second) {
        inputs.warnings.push_back(name + ": is named twice, and counts once");
        continue;
      }
    }
    const core::ManifestRow* row = rows.find(name);
    if (request.manifest && row == nullptr) {
      inputs.warnings.push_back(name + ": is not in the manifest");
    }
    enrolled.push_back(
        {i, row == nullptr ? field::DriveLabel{name}
                           : field::DriveLabel{name, row->driver, row->vehicle, row->condition}});
  }
  return enrolled;
}

field::FoundDrive measure_log(const field::Comparer& comparer, const Request& request,
                              const Log& log, field::DrawingQuota& quota) {
  const core::DriveOptions& options = request.driving;
  if (!log.columns.empty()) {
    enter_columns(log);
  }
  const auto read = [&](const core::Road& road) {
    return log.columns.empty() ? core::read_drive(log.name, options, road)
                               : core::drive_from_columns(log.name, log.columns, options, road);
  };
  return comparer.measure(log.name, read, quota);
}

field::Comparison conclude_comparison(field::Comparer comparer, FieldInputs& inputs) {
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

Result comparison_result(const Roads& roads, const Options& options,
                         const std::shared_ptr<const Assessed>& road, field::Comparison comparison,
                         FieldInputs inputs) {
  const auto done = std::make_shared<const field::Comparison>(std::move(comparison));
  return make_result(
      {.text =
           [done, road](core::TerminalStyle style) {
             return write_text(*done, road->request.with_passes, style);
           },
       .writers = {{"json", [done] { return write_json(*done); }},
                   {"csv", [done] { return write_csv(*done); }},
                   {"gpkg", [done] { return write_geopackage(*done); }},
                   {"geojson", [done] { return write_geojson(*done); }},
                   {"xlsx", [done] { return write_xlsx(*done); }},
                   {"html",
                    [done, road, ledger = inputs.ledger] {
                      return write_html(*done, dossier_of(*road, ledger));
                    }},
                   {"pdf",
                    [done, road, roads, options, logs = inputs.ledger] {
                      return audit_pdf(*with_roadside(road, state_of(roads), options), done.get(),
                                       logs);
                    }},
                   {"view",
                    [done, road] { return write_view(*done, road->request.settings.direction); }}},
       .inputs = std::move(inputs.paths),
       .warnings = std::move(inputs.warnings),
       .errors = std::move(inputs.errors)},
      road->request.language);
}

Result Roads::compare(const std::vector<Log>& logs, const Options& options,
                      const Progress& progress) const {
  return guarded([&] {
    const auto road = assess(*state_, options);
    FieldInputs inputs{.paths = road->request.inputs, .ledger = road->request.ledger};
    field::Comparison comparison = compare_logs(road, logs, inputs, progress);
    return comparison_result(*this, options, road, std::move(comparison), std::move(inputs));
  });
}

Result Roads::calibrate(const std::vector<Log>& logs, const Options& options) const {
  return guarded([&] {
    const auto road = assess(*state_, options);
    FieldInputs inputs{road->request.inputs};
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

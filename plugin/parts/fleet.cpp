#include "parts.h"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <span>
#include <utility>

#include "commands/field.h"
#include "output/dossier.h"
#include "parts/fleet_part.h"

namespace roadlint {
namespace {

namespace field = core::field;
using core::InputError;

/// The options, the content of the files that they and the road came from, and the alignments.
std::string basis_of_fleet(const Roads& roads, Options options, const Assessed& assessed) {
  options.insert(state_of(roads).options.begin(), state_of(roads).options.end());
  std::string basis;
  for (const auto& [name, value] : options) {
    basis += fmt::format("{}={}:{};", name, value.size(), value);
  }
  std::set<std::string> files;
  for (const core::LedgerEntry& entry : assessed.request.ledger) {
    files.insert(core::fingerprint_of(entry).sha256);
  }
  for (const std::string& file : files) {
    basis += file;
  }
  for (const core::RoadAssessment& road : assessed.assessment.roads) {
    basis += fmt::format(";{}:{}:{}", road.road->name, road.layout.segments.size(),
                         road.layout.curves.size());
  }
  return basis;
}

void require_basis(const std::string& found, const std::string& wanted) {
  if (found != wanted) {
    throw InputError("the parts are not all of one road, compared with the same options");
  }
}

}  // namespace

struct Fleet::State {
  Roads roads;
  Options options;
  std::shared_ptr<const Assessed> road;
  std::string basis;
  FieldInputs inputs;
  std::vector<EnrolledLog> logs;
  field::Comparer comparer;
  std::size_t added = 0;
};

Fleet::Fleet(const Roads& roads, const std::vector<Log>& logs, const Options& options) {
  guarded([&] {
    const auto road = assess(state_of(roads), options);
    state_ = std::make_shared<State>(
        State{.roads = roads,
              .options = options,
              .road = road,
              .basis = basis_of_fleet(roads, options, *road),
              .inputs = {.paths = road->request.inputs, .ledger = road->request.ledger},
              .comparer = {{road, &road->assessment}, road->request.settings}});
    const core::LedgerScope scope(state_->inputs.ledger);
    state_->logs = enrol_logs(road->request, logs, state_->inputs);
    for (const EnrolledLog& log : state_->logs) {
      if (logs.empty() || logs[log.index].columns.empty()) {
        core::enter_file(log.label.name);
      } else {
        enter_columns(logs[log.index]);
      }
    }
  });
}

std::vector<std::pair<std::size_t, std::filesystem::path>> Fleet::logs() const {
  std::vector<std::pair<std::size_t, std::filesystem::path>> all;
  all.reserve(state_->logs.size());
  for (const EnrolledLog& log : state_->logs) {
    all.emplace_back(log.index, log.label.name);
  }
  return all;
}

std::string Fleet::ticket() const {
  return core::encode_fleet_part({state_->basis, state_->comparer.quota()});
}

void Fleet::add(std::string_view part) {
  State& state = *state_;
  const auto work = [&] {
    core::FleetPart found = core::decode_fleet_part(part);
    require_basis(found.basis, state.basis);
    const auto is_of = [](const field::FoundDrive& drive, const EnrolledLog& log) {
      return drive.record.label.name == log.label.name;
    };
    const std::span next = std::span(state.logs).subspan(state.added);
    if (std::ranges::mismatch(found.drives, next, is_of).in1 != found.drives.end()) {
      throw InputError("a part of the comparison is not of the logs that come next");
    }
    for (field::FoundDrive& drive : found.drives) {
      state.comparer.add(state.logs[state.added++].label, std::move(drive));
    }
  };
  guarded(work, state.road->request.language);
}

Result Fleet::finish() {
  State& state = *state_;
  const auto work = [&] {
    if (state.added != state.logs.size()) {
      throw InputError(
          fmt::format("only {} of the {} logs have been compared", state.added, state.logs.size()));
    }
    field::Comparison comparison = conclude_comparison(std::move(state.comparer), state.inputs);
    return comparison_result(state.roads, state.options, state.road, std::move(comparison),
                             std::move(state.inputs));
  };
  return guarded(work, state.road->request.language);
}

std::string compare_part(const Roads& roads, const std::vector<Log>& logs, const Options& options,
                         std::string_view ticket) {
  return guarded([&] {
    const auto road = assess(state_of(roads), options);
    core::FleetPart part = core::decode_fleet_part(ticket);
    require_basis(basis_of_fleet(roads, options, *road), part.basis);
    const field::Comparer comparer({road, &road->assessment}, road->request.settings);
    field::DrawingQuota quota = std::exchange(part.quota, {});
    part.drives.reserve(logs.size());
    for (const Log& log : logs) {
      part.drives.push_back(measure_log(comparer, road->request, log, quota));
    }
    return core::encode_fleet_part(part);
  });
}

}  // namespace roadlint

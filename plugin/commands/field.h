#pragma once

#include "checks/field/comparer.h"
#include "commands/assessed.h"

// The steps of compare, for one process or several. All throw as the layers do.
namespace roadlint {

/// The notes on a command's inputs: what was read, what is doubtful and what was left out.
struct FieldInputs {
  std::vector<std::filesystem::path> paths;
  std::vector<std::string> warnings;
  std::vector<std::string> errors;
  core::Ledger ledger;
};

struct EnrolledLog {
  std::size_t index = 0;  ///< among those given, or else in the manifest
  core::field::DriveLabel label;
};

/// The logs that were given, once each and labelled by the manifest; with none given, the
/// manifest's own.
std::vector<EnrolledLog> enrol_logs(const core::Request& request, const std::vector<Log>& given,
                                    FieldInputs& inputs);
core::field::FoundDrive measure_log(const core::field::Comparer& comparer,
                                    const core::Request& request, const Log& log,
                                    core::field::DrawingQuota& quota);
/// Throws if no log could be used.
core::field::Comparison conclude_comparison(core::field::Comparer comparer, FieldInputs& inputs);
/// `road` is the assessment of `roads` with `options`.
Result comparison_result(const Roads& roads, const Options& options,
                         const std::shared_ptr<const Assessed>& road,
                         core::field::Comparison comparison, FieldInputs inputs);

}  // namespace roadlint

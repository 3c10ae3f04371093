#pragma once

#include "reports/pdf/audit.h"
#include "reports/pdf/flow.h"
#include "reports/pdf/skips.h"

// The parts of the audit report. `level` is that of the heading that a part starts with.
namespace roadlint::core::pdf {

std::string title_of(const Audit& audit);
/// The alignment's name, or that of the file if it has several.
std::string subject_of(const Audit& audit);

void add_cover(Flow& flow, const Audit& audit);
void add_signatures(Flow& flow, const Audit& audit);

/// These two fill the page that their heading starts, and no more.
void add_road_summary(Flow& flow, const Audit& audit, const RoadAssessment& road);
void add_file_summary(Flow& flow, const Audit& audit);
/// The headline, with all that qualifies it.
void add_outcome(Flow& flow, const Tally& tally);

void add_inputs_and_assumptions(Flow& flow, const Audit& audit);
void add_rules(Flow& flow, const Audit& audit);
void add_waivers(Flow& flow, const Audit& audit);
void add_not_checked(Flow& flow, const Audit& audit, const Skips& skips);

void add_sheets(Flow& flow, const RoadAssessment& road, std::size_t level);
void add_verification(Flow& flow, const Audit& audit, const RoadAssessment& road,
                      const Skips& skips, std::size_t level);
void add_curves(Flow& flow, const RoadAssessment& road, std::size_t level);
void add_crashes(Flow& flow, const Audit& audit, const RoadAssessment& road, std::size_t level);
void add_field_results(Flow& flow, const Audit& audit);

}  // namespace roadlint::core::pdf

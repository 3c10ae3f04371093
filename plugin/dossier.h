#pragma once

#include "assessed.h"
#include "geometry/data_node.h"
#include "importers/ledger.h"
#include "reports/dossier.h"

namespace roadlint {

/// It reads every input again for its hash, so a writer calls it only when its format is asked
/// for. `more` is what was read after the assessment, such as logs. Throws InputError if an input
/// has changed since it was read, and for a malformed SOURCE_DATE_EPOCH.
core::Dossier dossier_of(const Assessed& done, const core::Ledger& more = {});

/// The "title_block" of a project file.
core::TitleBlock read_title_block(const core::DataNode& node);

/// Enters a log that is given as columns in memory.
void enter_columns(const Log& log);

}  // namespace roadlint

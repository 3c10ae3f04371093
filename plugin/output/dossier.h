#pragma once

#include "commands/assessed.h"
#include "importers/ledger.h"
#include "reports/dossier.h"

namespace roadlint {

/// It reads every input again for its hash, so a writer calls it only when its format is asked
/// for. `more` is what was read after the assessment, such as logs. Throws InputError if an input
/// has changed since it was read, and for a malformed SOURCE_DATE_EPOCH.
core::Dossier dossier_of(const Assessed& done, const core::Ledger& more = {});

/// Only what without_folders() needs: no file is read.
core::Dossier input_names_of(const Assessed& done);

/// Enters a log that is given as columns in memory.
void enter_columns(const Log& log);

}  // namespace roadlint

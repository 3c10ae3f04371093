#pragma once

#include "geometry/drive/recording.h"

namespace roadlint::core::logs {

/// Blanks what loggers write in place of a value, such as -9999, and leaves out empty signals.
void blank_sentinels(Recording& log);

/// Blanks speeds that no road vehicle reaches. Their unit must have been settled.
void blank_impossible_speeds(Recording& log);

}  // namespace roadlint::core::logs

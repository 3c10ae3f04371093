#pragma once

#include <string>
#include <vector>

namespace roadlint {

/// What the fonts could not show in the last PDF that this thread made, in English, and only once.
/// That is not known until then, and a Result never changes. The PDF says so too.
std::vector<std::string> take_output_warnings();

}  // namespace roadlint

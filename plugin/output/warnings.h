#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/road.h"

// What is known only once a format is chosen. take_output_warnings() hands it over.
namespace roadlint {

void warn_of_output(std::string warning);

/// Those that `work` raises. They are also left to be taken, after the earlier ones.
std::vector<std::string> output_warnings_of(const std::function<void()>& work);

/// Of what these roads hold, and a copy in this format of `convert` does not.
void warn_of_losses(std::string_view format, const std::vector<core::Road>& roads);

}  // namespace roadlint

#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "geometry/road.h"

// What is known only once a format is chosen. take_output_warnings() hands it over.
namespace roadlint {

void warn_of_output(std::string warning);

/// Of what these roads hold, and a copy in this format of `convert` does not.
void warn_of_losses(std::string_view format, const std::vector<core::Road>& roads);

}  // namespace roadlint

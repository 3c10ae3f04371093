#pragma once

#include <string>
#include <string_view>

namespace roadlint::core {

/// Any bytes made safe as the content or quoted attribute of an XML or HTML element.
/// Control characters, which XML cannot hold, become spaces.
std::string escaped(std::string_view text);

}  // namespace roadlint::core

#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "geometry/road.h"

namespace roadlint::core {

/// Names by which the user can pick each item: "`noun` 3" for the third if its own is empty,
/// and "Ramp (2)" for the second that is named "Ramp".
std::vector<std::string> distinct_names(const std::vector<std::string>& given,
                                        std::string_view noun);

/// The place of `wanted` among the names. Blanks around it do not count.
std::optional<std::size_t> find_name(const std::vector<std::string>& names,
                                     std::string_view wanted);

/// The places of the alignments to read: all of them, or those that --alignment names. Throws
/// InputError, listing the names, if it names none.
std::vector<std::size_t> select_alignments(const std::vector<std::string>& names,
                                           const std::optional<std::string>& wanted);

/// Throws InputError, listing the names, unless some road has a profile named `wanted`.
void require_profile(const std::vector<Road>& roads, const std::string& wanted);

/// Puts the profile that --profile names first, and warns of each road whose profile was not
/// chosen.
void choose_profiles(RoadFile& file, const std::optional<std::string>& wanted);

/// The warning for a road whose first profile is used although the user did not name it.
std::string unchosen_profile(const Road& road);

/// The names in quotes, for a message. A long list is cut short.
std::string listed(const std::vector<std::string>& names);

}  // namespace roadlint::core

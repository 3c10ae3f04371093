#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "checks/screening/screening.h"
#include "roadlint/roadlint.h"

namespace roadlint::core {

/// Every `count`th route of a network, from the one at `index`, screened.
struct ScreenPart {
  std::uint64_t index = 0;
  std::uint64_t count = 1;
  std::uint64_t network_routes = 0;
  /// Of the whole network as read and of what it is screened by, wherever the files lie.
  std::uint32_t checksum = 0;
  Options options;
  std::vector<std::string> inputs;
  ScreeningBasis basis;
  std::vector<ScreenedRoute> routes;
};

std::uint32_t checksum_of(const std::vector<NetworkRoute>& routes, const ScreeningBasis& basis,
                          const Settings& settings);

/// The same on any machine.
std::string encode_part(const ScreenPart& part);
/// Throws InputError for bytes that are damaged, or of another version of roadlint.
ScreenPart decode_part(std::string_view bytes);

}  // namespace roadlint::core

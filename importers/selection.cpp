#include "importers/selection.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <unordered_map>

#include "geometry/error.h"
#include "importers/xml/document.h"

namespace roadlint::core {
namespace {

std::vector<std::string> profile_names(const Road& road) {
  std::vector<std::string> names(road.profiles.size());
  std::ranges::transform(road.profiles, names.begin(), &Profile::name);
  return names;
}

}  // namespace

std::vector<std::string> distinct_names(const std::vector<std::string>& given,
                                        std::string_view noun) {
  // Real names are reserved first, so that an invented one never takes theirs.
  std::unordered_map<std::string, int> uses;
  for (const std::string& own : given) {
    uses.emplace(own, 0);
  }
  std::vector<std::string> names;
  for (const std::string& own : given) {
    const std::string base = own.empty() ? fmt::format("{} {}", noun, names.size() + 1) : own;
    std::string name = base;
    if (own.empty() ? !uses.emplace(base, 1).second : ++uses[base] > 1) {
      for (int number = std::max(uses[base], 2); !uses.emplace(name, 1).second; ++number) {
        name = fmt::format("{} ({})", base, number);
      }
    }
    names.push_back(std::move(name));
  }
  return names;
}

std::optional<std::size_t> find_name(const std::vector<std::string>& names,
                                     std::string_view wanted) {
  auto found = std::ranges::find(names, wanted);
  if (found == names.end()) {
    found = std::ranges::find(names, xml::words_of(wanted), xml::words_of);
  }
  return found == names.end() ? std::nullopt : std::optional<std::size_t>(found - names.begin());
}

std::vector<std::size_t> select_alignments(const std::vector<std::string>& names,
                                           const std::optional<std::string>& wanted) {
  const std::optional<std::size_t> match = wanted ? find_name(names, *wanted) : std::nullopt;
  if (wanted && !match) {
    throw InputError(
        fmt::format("no alignment is named \"{}\"; the file has {}", *wanted, listed(names)));
  }
  std::vector<std::size_t> places;
  for (std::size_t i = 0; i < names.size(); ++i) {
    if (!match || names[i] == names[*match]) {
      places.push_back(i);
    }
  }
  return places;
}

void require_profile(const std::vector<Road>& roads, const std::string& wanted) {
  std::vector<std::string> names;
  for (const Road& road : roads) {
    std::ranges::move(profile_names(road), std::back_inserter(names));
  }
  if (!find_name(names, wanted)) {
    throw InputError(fmt::format("no profile is named \"{}\"; there are {}", wanted,
                                 names.empty() ? "none" : listed(names)));
  }
}

void choose_profiles(RoadFile& file, const std::optional<std::string>& wanted) {
  if (wanted) {
    require_profile(file.roads, *wanted);
  }
  for (Road& road : file.roads) {
    if (const auto place = wanted ? find_name(profile_names(road), *wanted) : std::nullopt) {
      const auto chosen = road.profiles.begin() + static_cast<std::ptrdiff_t>(*place);
      std::rotate(road.profiles.begin(), chosen, chosen + 1);
    } else if (road.profiles.size() > (wanted ? 0U : 1U)) {
      file.warnings.push_back(unchosen_profile(road));
    }
  }
}

std::string unchosen_profile(const Road& road) {
  return fmt::format(
      "alignment \"{}\" has the profiles {}; \"{}\" is used, and --profile picks another",
      road.name, listed(profile_names(road)), road.profiles.front().name());
}

std::string listed(const std::vector<std::string>& names) {
  constexpr std::size_t most = 50;
  std::string text;
  for (std::size_t i = 0; i < std::min(names.size(), most); ++i) {
    text += fmt::format("{}\"{}\"", i == 0 ? "" : ", ", names[i]);
  }
  return names.size() > most ? fmt::format("{} and {} more", text, names.size() - most) : text;
}

}  // namespace roadlint::core

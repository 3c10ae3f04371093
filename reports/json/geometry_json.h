#pragma once

#include <nlohmann/json.hpp>
#include <optional>

#include "checks/assessment.h"

// The parts that every JSON document shares.
namespace roadlint::core {

using Json = nlohmann::ordered_json;

template <class T>
Json or_null(const std::optional<T>& value) {
  return value ? Json(*value) : Json(nullptr);
}

inline Json kmh_or_null(const std::optional<Speed>& speed) {
  return speed ? Json(speed->kmh()) : Json(nullptr);
}

/// An index counted from 1, as in every document.
inline Json ordinal_json(std::optional<std::size_t> index) {
  return index ? Json(*index + 1) : Json(nullptr);
}

template <class Items, class Convert>
Json array_of(const Items& items, const Convert& convert) {
  Json array = Json::array();
  for (const auto& item : items) {
    array.push_back(convert(item));
  }
  return array;
}

/// The head of a document about a file, with an empty "alignments" list.
Json document_for(const RoadFile& file, const std::vector<std::string>& warnings);
Json geometry_of(const Road& road, const Layout& layout);
/// One of the "alignments" of a check.
Json alignment_json(const RoadAssessment& road);
/// Adds start_m, end_m and the stations as drawn.
void add_span(Json& object, const Road& road, Span span);
Json finding_json(const Road& road, const Finding& finding);
Json assumptions_json(const RoadAssessment& road, UnitSystem units);
/// Indented, and ended by a line feed.
std::string serialize(const Json& document);
std::string one_line(const Json& value);

}  // namespace roadlint::core

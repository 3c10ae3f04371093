#include <cmath>

#include "reports/diff/writers.h"
#include "reports/json/geometry_json.h"

namespace roadlint::core::diff {
namespace {

/// `checked` is the road as `check` gives it.
Json finding_in(const Json& checked, const RoadAssessment& road, const Finding* finding) {
  return finding == nullptr ? Json(nullptr) : checked["findings"][finding - road.findings.data()];
}

Json shift_json(const RoadDiff& diff) {
  const ShiftSample largest = diff.largest_shift();
  const auto to_mm = [](double length_m) { return std::round(length_m * 1000) / 1000 + 0.0; };
  Json along_a = Json::array();
  Json along_b = Json::array();
  Json offsets = Json::array();
  for (const ShiftSample& sample : diff.b_on_a.samples()) {
    along_a.push_back(to_mm(sample.from_m));
    along_b.push_back(to_mm(sample.distance_m));
    offsets.push_back(to_mm(sample.offset_m));
  }
  return {{"largest_m", std::abs(largest.offset_m)},
          {"largest_at_a_m", largest.from_m},
          {"largest_at_b_m", largest.distance_m},
          {"mean_m", diff.b_on_a.mean_offset_m()},
          {"a_m", std::move(along_a)},
          {"b_m", std::move(along_b)},
          {"offset_m", std::move(offsets)}};
}

Json pair_json(const RoadDiff& diff) {
  Json outcomes = Json::object();
  for (int i = 0; i <= static_cast<int>(Outcome::cleared); ++i) {
    outcomes[std::string(name_of(static_cast<Outcome>(i)))] = diff.count(static_cast<Outcome>(i));
  }
  Json a = alignment_json(*diff.a);
  Json b = alignment_json(*diff.b);
  Json findings = Json::array();
  for (const FindingChange& change : diff.findings) {
    findings.push_back({{"outcome", name_of(change.outcome)},
                        {"rule", change.either().rule->id},
                        {"a", finding_in(a, *diff.a, change.a)},
                        {"b", finding_in(b, *diff.b, change.b)}});
  }
  Json elements = Json::array();
  for (const ElementChange& change : diff.elements) {
    elements.push_back({{"change", name_of(change.edit)},
                        {"a", ordinal_json(change.a)},
                        {"b", ordinal_json(change.b)}});
  }
  Json curves = Json::array();
  for (const Match& match : diff.curves) {
    curves.push_back({{"a", ordinal_json(match.a)}, {"b", ordinal_json(match.b)}});
  }
  for (Json* design : {&a, &b}) {
    design->erase("findings");
    design->erase("sight");
  }
  if (const std::optional<double> expected = diff.expected_crashes_of_b()) {
    b["crashes"]["expected_per_year"] = *expected;
  }
  return {{"name", diff.b->road->name},
          {"summary", std::move(outcomes)},
          {"findings", std::move(findings)},
          {"elements", std::move(elements)},
          {"curves", std::move(curves)},
          {"shift", shift_json(diff)},
          {"a", std::move(a)},
          {"b", std::move(b)}};
}

Json file_json(const Assessment& design, const std::vector<const RoadAssessment*>& unpaired) {
  Json left = Json::array();
  for (const RoadAssessment* road : unpaired) {
    left.push_back({{"name", road->road->name}, {"summary", alignment_json(*road)["summary"]}});
  }
  return {{"source", document_for(*design.file, {})["source"]}, {"unpaired", std::move(left)}};
}

}  // namespace

std::string write_json(const Diff& diff) {
  Json pairs = Json::array();
  for (const RoadDiff& road : diff.roads) {
    pairs.push_back(pair_json(road));
  }
  return serialize({{"schema", 1},
                    {"program_version", diff.b->program_version},
                    {"warnings", diff.warnings},
                    {"a", file_json(*diff.a, diff.only_in_a)},
                    {"b", file_json(*diff.b, diff.only_in_b)},
                    {"alignments", std::move(pairs)}});
}

}  // namespace roadlint::core::diff

#include "reports/pdf/skips.h"

#include "checks/waivers.h"

namespace roadlint::core::pdf {

Skips::Skips(const Assessment& assessment) {
  std::map<std::string, std::size_t> known;
  for (const RoadAssessment& road : assessment.roads) {
    for (const Finding& finding : road.findings) {
      if (finding.verdict != Verdict::skipped) {
        continue;
      }
      std::string message = message_of(finding, road.units);
      std::string words = message;
      std::erase_if(words, [](char c) { return c == '.' || c == '-' || (c >= '0' && c <= '9'); });
      const auto [entry, fresh] = known.try_emplace(
          is_of_whole_road(*road.road, finding) ? message : finding.rule->id + words,
          reasons_.size());
      if (fresh) {
        reasons_.emplace_back();
      }
      reasons_[entry->second].push_back({&road, &finding, std::move(message)});
      numbers_[&finding] = entry->second + 1;
    }
  }
}

}  // namespace roadlint::core::pdf

#include "reports/wording.h"

#include <fmt/core.h>

#include "checks/assess.h"

namespace roadlint::core {
namespace {

void warn_of_irregularities(const Road& road, const std::vector<Finding>& findings,
                            std::vector<std::string>& warnings) {
  for (const Finding& finding : findings) {
    if (finding.verdict >= Verdict::advice && finding.rule->of_geometry) {
      warnings.push_back(fmt::format(
          "alignment '{}' at {}: {}", road.name, station_text(road, finding.span.start_m),
          message_of(finding, road.unit.imperial ? UnitSystem::us : UnitSystem::metric)));
    }
  }
}

}  // namespace

std::optional<Interval> radius_interval(const Road& road, const Layout& layout,
                                        const Curve& curve) {
  const std::size_t element = layout.segments[curve.tightest].element;
  return road.fit && road.fit->bounds[element] ? road.fit->bounds[element]->radius_m : std::nullopt;
}

std::string interval_text(const Interval& interval, double unit_m) {
  const double low = interval.low / unit_m;
  const double high = interval.high / unit_m;
  const int decimals = high - low < 0.2 ? 2 : (high - low < 10 ? 1 : 0);
  const double scale = std::pow(10, decimals);
  const std::string from = fmt::format("{:.{}f}", std::floor(low * scale) / scale, decimals);
  return high < 1e6 ? tr("{} to {}", from,
                         fmt::format("{:.{}f}", std::ceil(high * scale) / scale, decimals))
                    : tr("over {}", from);
}

std::string counted(std::size_t number, std::string_view noun) {
  return tr(fmt::format("{{}} {}{}", noun, number == 1 ? "" : "s"), number);
}

std::vector<std::string> warnings_with_irregularities(const Assessment& assessment) {
  std::vector<std::string> warnings = assessment.warnings;
  for (const RoadAssessment& road : assessment.roads) {
    warn_of_irregularities(*road.road, road.findings, warnings);
  }
  return warnings;
}

std::vector<std::string> warnings_with_irregularities(const RoadFile& file) {
  std::vector<std::string> warnings = file.warnings;
  for (const Road& road : file.roads) {
    warn_of_irregularities(road, integrity_findings(road), warnings);
  }
  return warnings;
}

std::string station_text(const Road& road, double distance_m, int decimals) {
  return format_station(road.stationing.station_at(distance_m), road.unit, decimals);
}

std::string end_station_text(const Road& road, double distance_m, int decimals) {
  return format_station(road.stationing.station_back_at(distance_m), road.unit, decimals);
}

Tally tally_of(const Assessment& assessment) {
  Tally tally;
  for (const RoadAssessment& road : assessment.roads) {
    tally.add(road.findings);
  }
  return tally;
}

Tally tally_of(const RoadAssessment& road) {
  Tally tally;
  tally.add(road.findings);
  return tally;
}

std::string headline(const Tally& tally) {
  if (tally.fail > 0) {
    return tr("FAIL");
  }
  if (tally.deviation + tally.waived > 0) {
    return tr("DEVIATIONS");
  }
  return tr(tally.incomplete ? "INCOMPLETE" : "NO FAILURES");
}

std::string counts_text(const Tally& tally) {
  std::string text;
  const auto add = [&](std::size_t number, const std::string& one, const std::string& several) {
    if (number > 0) {
      text += text.empty() ? "" : ", ";
      text += fmt::format(fmt::runtime(number == 1 ? one : several), number);
    }
  };
  add(tally.fail, tr_as("one", "{} fail"), tr("{} fail"));
  add(tally.deviation, tr("{} deviation"), tr("{} deviations"));
  add(tally.waived, tr("{} waived"), tr("{} waived"));
  add(tally.uncertain, tr_as("one", "{} uncertain"), tr("{} uncertain"));
  add(tally.advice, tr_as("one", "{} advice"), tr("{} advice"));
  add(tally.skipped, tr_as("one", "{} skipped"), tr("{} skipped"));
  add(tally.pass, tr_as("one", "{} pass"), tr("{} pass"));
  return text;
}

std::string_view verdict_key(const Finding& finding) {
  if (finding.uncertain) {
    return translatable("uncertain");
  }
  if (!finding.waiver.empty()) {
    return translatable("waived");
  }
  return finding.deviation ? translatable("deviation") : name_of(finding.verdict);
}

std::string verdict_label(const Finding& finding) {
  return tr(verdict_key(finding));
}

std::string clause_text(const RuleInfo& rule) {
  return tr(rule.clause);
}

std::string source_text(const RuleInfo& rule) {
  constexpr std::string_view changed = "Limits changed by ";
  return rule.source.starts_with(changed)
             ? tr("Limits changed by {}", rule.source.substr(changed.size()))
             : tr(rule.source);
}

std::string not_checked_text(const RoadAssessment& road) {
  std::string list;
  for (const std::string& subject : road.not_covered) {
    list += (list.empty() ? "" : "; ") + tr(subject);
  }
  return tr("Not checked: {}.", list);
}

std::string standard_text(const std::string& title) {
  constexpr std::string_view changed = ", as changed by ";
  const std::size_t at = title.find(changed);
  return at == std::string::npos
             ? title
             : tr("{}, as changed by {}", title.substr(0, at), title.substr(at + changed.size()));
}

}  // namespace roadlint::core

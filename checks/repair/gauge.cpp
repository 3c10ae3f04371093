#include "checks/repair/gauge.h"

#include <algorithm>

#include "checks/pack.h"
#include "checks/speed/consistency.h"

namespace roadlint::core::repair {
namespace {

/// A part that is shorter, even negative, is measured as this long: the checks drop slivers.
constexpr double shortest_m = 0.012;

/// A tangent of no length is measured too, so that its margins are there to be seen.
bool is_laid(const Chain& chain, std::size_t index) {
  const Part& part = chain[index];
  if (part.length > 0 || !part.is_tangent()) {
    return part.length > 0 || (part.is_arc() && part.changed && !part.knot);
  }
  const auto other_spiral = [&](std::size_t i) {
    return i < chain.size() && chain[i].kind != ElementKind::clothoid;
  };
  return !other_spiral(index - 1) && !other_spiral(index + 1);
}

}  // namespace

Gauge::Gauge(const Site& site, std::shared_ptr<const Pack> pack, LammTarget lamm)
    : road_(site.road),
      settings_(site.settings),
      units_(site.units),
      pack_(std::move(pack)),
      lamm_(lamm),
      of_standard_(plan_rules_of(*pack_).gauge(site, *pack_)),
      needs_transitions_(plan_rules_of(*pack_).needs_transitions()) {
  road_.fit.reset();
  road_.contradictions.clear();
}

void Gauge::lay(const Chain& chain, double start_m) {
  std::vector<Element> elements;
  elements.reserve(chain.size());
  part_of_.clear();
  road_.superelevation.clear();
  double reached_m = 0;
  for (std::size_t i = 0; i < chain.size(); ++i) {
    const Part& part = chain[i];
    if (!is_laid(chain, i) && (i > 0 || start_m == 0)) {
      continue;
    }
    // The first tangent reaches back to the start of the road, so that sections keep their place.
    const double length = std::max(part.length, shortest_m) + (i == 0 ? start_m : 0);
    elements.emplace_back(part.kind, Pose{{}, part.start.heading}, length, part.from, part.to);
    part_of_.push_back(i);
    if (part.bank) {
      road_.superelevation.push_back({{reached_m, reached_m + length}, part.bank});
    }
    reached_m += length;
  }
  road_.plan = Alignment(std::move(elements));
}

void Gauge::add_lamm(const Site& site) {
  RoadAssessment result{.pack = pack_};
  const DesignBasis basis = pack_->standard->check(site, result);
  result.findings.clear();
  check_consistency(site, basis, predict_speeds(site, *result.pack), result);
  const SpeedModel& model = pack_->speed;
  for (Finding& finding : result.findings) {
    const std::string& id = finding.rule->id;
    if (!id.starts_with("lamm/") || finding.rating.empty()) {
      continue;
    }
    if (lamm_ == LammTarget::fair && id == lamm::side_friction.words.id) {
      finding.min = model.friction_margin.fair;
    } else if (lamm_ == LammTarget::fair) {
      finding.max =
          (id == lamm::design_speed.words.id ? model.design_speed_kmh : model.speed_change_kmh)
              .fair;
    }
    add_margins(finding, found_);
  }
}

const std::vector<PartMargin>& Gauge::margins(const Chain& chain, double start_m) {
  effort_ += chain.size() * (lamm_ == LammTarget::none ? 1 : 10);
  lay(chain, start_m);
  const Layout layout = lay_out(road_.plan);
  const Site site{road_, layout, settings_, units_};
  found_.clear();
  of_standard_(site, found_);
  if (lamm_ != LammTarget::none) {
    add_lamm(site);
  }
  margins_.clear();
  for (const Margin& margin : found_) {
    const std::size_t subject = part_of_[margin.element];
    if (margin.advisory && chain[subject].was != 0) {
      continue;
    }
    const std::size_t in = part_of_[road_.plan.index_at(margin.span.start_m + shortest_m / 4)];
    const std::size_t out = part_of_[road_.plan.index_at(margin.span.end_m - shortest_m / 4)];
    Range parts{std::min(in, out), std::max(in, out)};
    if (in > out) {
      // At a joint: the transition that is missing there.
      parts.first += chain[parts.first].is_tangent() ? 1 : 0;
      parts.last -= chain[parts.last].is_tangent() ? 1 : 0;
    }
    // A tangent's length is made by the bends at its ends.
    parts.first -= parts.first > 0 && chain[parts.first].is_tangent() ? 1 : 0;
    parts.last += parts.last + 1 < chain.size() && chain[parts.last].is_tangent() ? 1 : 0;
    margins_.push_back({margin, parts});
    margins_.back().element = subject;
  }
  for (std::size_t i = 0; i < chain.size(); ++i) {
    if (chain[i].kink && !chain[i].changed) {
      margins_.push_back({{.rule = kink_rule, .element = i, .value = -1}, {i, i}});
    }
  }
  return margins_;
}

}  // namespace roadlint::core::repair

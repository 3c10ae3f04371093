#include "checks/diff/matching.h"

#include <algorithm>
#include <tuple>

namespace roadlint::core::diff {

Span reach_of(const Alignment& plan, const Layout& layout, std::size_t element) {
  const Span own = plan.span_of(element);
  const auto curve = std::ranges::partition_point(
      layout.curves, [&](const Curve& each) { return each.span.end_m < own.middle(); });
  return curve != layout.curves.end() && curve->span.contains(own.middle()) ? curve->span : own;
}

double shared_part(Span a, Span b) {
  // The margin gives a point a length.
  constexpr double margin_m = 0.05;
  return (part_within(a, b).length() + margin_m) / (std::min(a.length(), b.length()) + margin_m);
}

std::vector<Match> match_stretches(
    const std::vector<Span>& a, const std::vector<Span>& b,
    const std::function<std::optional<double>(std::size_t, std::size_t)>& misfit) {
  std::vector<std::tuple<double, std::size_t, std::size_t>> offers;
  for (std::size_t i = 0; i < a.size(); ++i) {
    for (std::size_t j = 0; j < b.size(); ++j) {
      if (a[i].start_m > b[j].end_m + 1 || b[j].start_m > a[i].end_m + 1 ||
          shared_part(a[i], b[j]) < 1.0 / 3) {
        continue;
      }
      if (const std::optional<double> more = misfit(i, j)) {
        offers.emplace_back(
            std::abs(a[i].start_m - b[j].start_m) + std::abs(a[i].end_m - b[j].end_m) + *more, i,
            j);
      }
    }
  }
  std::ranges::sort(offers);
  std::vector<Match> matches(a.size());
  std::vector<bool> taken(b.size());
  for (const auto& [cost, i, j] : offers) {
    if (!matches[i].b && !taken[j]) {
      matches[i].b = j;
      taken[j] = true;
    }
  }
  for (std::size_t i = 0; i < a.size(); ++i) {
    matches[i].a = i;
  }
  for (std::size_t j = 0; j < b.size(); ++j) {
    if (!taken[j]) {
      matches.push_back({std::nullopt, j});
    }
  }
  std::ranges::stable_sort(matches, {}, [&](const Match& each) {
    return each.b ? b[*each.b].middle() : a[*each.a].middle();
  });
  return matches;
}

}  // namespace roadlint::core::diff

#pragma once

#include <functional>
#include <optional>
#include <vector>

#include "geometry/layout.h"

namespace roadlint::core::diff {

/// An item of design A and the same item in design B, by index. One of the two may be absent.
struct Match {
  std::optional<std::size_t> a;
  std::optional<std::size_t> b;
};

/// The curve that an element is part of, or else the element itself. A redesign can move an arc
/// clear of where it was, and it is still the arc of that curve.
Span reach_of(const Alignment& plan, const Layout& layout, std::size_t element);

/// The length that two stretches share, over that of the shorter.
double shared_part(Span a, Span b);

/// Pairs stretches on one axis one to one, in order along it. Two can pair if they share a third of
/// the shorter and `misfit` gives a figure for them; those that fit best pair first. The figure is
/// added to the distances between their starts and between their ends.
std::vector<Match> match_stretches(
    const std::vector<Span>& a, const std::vector<Span>& b,
    const std::function<std::optional<double>(std::size_t, std::size_t)>& misfit);

}  // namespace roadlint::core::diff

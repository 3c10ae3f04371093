#include "importers/element_table/plan.h"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "importers/element_table/drafts.h"

namespace roadlint::core::element_table {
namespace {

/// Radii are rounded too, and some programs cut digits off in place of rounding them.
double slack_m(double length_m) {
  return 0.002 + 1e-4 * length_m;
}

/// L = A² |k1 - k0|
double length_from_a(const Draft& draft) {
  return draft.a->amount * draft.a->amount *
         std::abs(draft.end.curvature() - draft.start.curvature());
}

double length_of(const Draft& draft) {
  if (!draft.a) {
    return draft.length->amount;
  }
  // In "A 100, L 33.33" the designer chose A, and the length is its rounded consequence.
  const bool a_was_chosen =
      !draft.length ||
      (draft.a->decimals < draft.length->decimals &&
       std::abs(length_from_a(draft) - draft.length->amount) <= draft.length->rounding);
  return a_was_chosen ? length_from_a(draft) : draft.length->amount;
}

void note_contradictions(const Draft& draft, std::size_t index, const Values& values, Road& road) {
  const Span span = road.plan.span_of(index);
  const auto note = [&](double discrepancy_m, std::string_view message) {
    road.contradictions.push_back(
        {index, span, discrepancy_m, true,
         fmt::format("{}: {}", values.sheet().place(draft.record->row), message)});
  };
  if (draft.a && draft.length) {
    const double implied = length_from_a(draft);
    const double discrepancy = std::abs(implied - draft.length->amount);
    if (discrepancy > draft.length->rounding + 2 * implied * draft.a->rounding / draft.a->amount +
                          slack_m(implied)) {
      note(discrepancy,
           fmt::format("A = {} needs a length of {}, but the length is {}; the length was used",
                       values.shown(draft.a->amount), values.shown(implied),
                       values.shown(draft.length->amount)));
    }
  }
  if (draft.radius && !draft.radius_fits(draft.start) && !draft.radius_fits(draft.end)) {
    const double used = std::min(*draft.start.radius_m, *draft.end.radius_m);
    // A clothoid ends L² / 6R from its tangent.
    note(span.length() * span.length() / 6 * std::abs(1 / used - 1 / draft.radius->amount),
         fmt::format("the spiral's radius is given as {}, but its ends make it {}, which was used",
                     values.shown(draft.radius->amount), values.shown(used)));
  }
}

/// A total covers the rows since the start or since the total before it. A sum of the column leaves
/// out the clothoids given by A alone.
void check_totals(const RoadRecords& records, const std::vector<Draft>& drafts,
                  const Values& values, Road& road) {
  std::size_t counted = 0;
  double sum = 0;
  double column_sum = 0;
  double rounding = 0;
  for (const Total& total : records.totals) {
    const double sum_before = sum;
    for (; counted < total.elements_above; ++counted) {
      sum += road.plan.elements()[counted].length();
      column_sum += drafts[counted].length.value_or(Value{}).amount;
      rounding += drafts[counted].length ? std::min(drafts[counted].length->rounding, 0.05) : 0.05;
    }
    const Field* field = total.record.find("length");
    if (field == nullptr || (total.labelled && (field->cell.kind == CellKind::error ||
                                                means_total(field->cell.text)))) {
      continue;
    }
    const Value stated = values.of(*field);
    const double expected = counted == 0 ? road.plan.length() : sum;
    const double discrepancy = std::abs(stated.amount - expected);
    const bool agrees =
        std::min({discrepancy, std::abs(stated.amount - (sum - sum_before)),
                  std::abs(stated.amount - column_sum)}) <= rounding + stated.rounding;
    if (!total.labelled && (!agrees || counted < drafts.size() || counted < 2)) {
      throw values.error(total.record, "type", "the row has a length but no type");
    }
    if (!agrees) {
      road.contradictions.push_back(
          {std::nullopt, Span{0, expected}, discrepancy, false,
           fmt::format("{}: the total is {}, but the elements add up to {}; the elements were used",
                       values.sheet().place(total.record.row), values.shown(stated.amount),
                       values.shown(expected))});
    }
  }
}

Pose start_pose(const Record& settings, const Values& values) {
  Pose pose;
  if (settings.find("start east") != nullptr || settings.find("start north") != nullptr) {
    const Field* given = settings.find("start east");
    const Record both{(given != nullptr ? given : settings.find("start north"))->row,
                      settings.fields};
    pose.point = {values.required(both, "start east"), values.required(both, "start north")};
  }
  if (const std::optional<double> azimuth = values.optional(settings, "start azimuth")) {
    pose.heading = wrap_angle(pi / 2 - *azimuth);
  }
  return pose;
}

Pose after_gap(Pose pose, const Record& record, const Values& values) {
  const Point gap{values.optional(record, "gap ahead").value_or(0),
                  values.optional(record, "gap left").value_or(0)};
  return {pose.point + rotated(gap, unit_vector(pose.heading)),
          pose.heading + values.optional(record, "kink left").value_or(0)};
}

}  // namespace

void read_plan(const RoadRecords& records, const Values& values, Road& road, RoadTally& tally,
               std::vector<std::string>& warnings) {
  std::vector<Draft> drafts = read_drafts(records.elements, values, warnings);
  join_drafts(drafts, values, warnings);

  std::vector<Element> elements;
  elements.reserve(drafts.size());
  Pose pose = start_pose(records.settings, values);
  for (const Draft& draft : drafts) {
    pose = after_gap(pose, *draft.record, values);
    try {
      elements.emplace_back(draft.type.kind, pose, length_of(draft), draft.start.curvature(),
                            draft.end.curvature());
      tally.add(elements.back());
    } catch (const InputError& cause) {
      throw error_at(values.sheet(), draft.record->row, cause.what());
    }
    pose = elements.back().end();
  }
  road.plan = Alignment(std::move(elements));
  if (road.plan.length() == 0) {
    throw values.error(records.elements.front(), "length", "every element has a length of zero");
  }
  for (std::size_t i = 0; i < drafts.size(); ++i) {
    note_contradictions(drafts[i], i, values, road);
  }
  check_totals(records, drafts, values, road);
}

}  // namespace roadlint::core::element_table

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "reports/finding_text.h"
#include "reports/repair/writers.h"
#include "reports/road_text.h"
#include "reports/terminal/lines.h"
#include "reports/wording.h"

namespace roadlint::core {
namespace {

/// The account of one alignment.
class Account {
 public:
  Account(const RoadRepair& road, const RepairLimits& limits, Page& page)
      : road_(road), limits_(limits), page_(page), units_(road.after.units) {}

  void put() {
    const RoadAssessment& after = road_.after;
    page_.line({{road_name(after), Tint::bold},
                after.road_class ? tr("({}) under {}, class {}", length(after.road->plan.length()),
                                      standard_text(after.standard_title), *after.road_class)
                                 : tr("({}) under {}", length(after.road->plan.length()),
                                      standard_text(after.standard_title))});
    page_.paragraph(verdict());
    put_others_in_brief();
    put_basis();
    if (road_.design.changed) {
      put_changes();
    }
    put_unmet();
    put_trials();
    put_unsettled();
    put_other_rules();
    put_carried();
  }

 private:
  std::string length(double length_m) const { return format(metres(length_m), units_); }

  void heading(const std::string& text) {
    page_.line();
    page_.paragraph({text, Tint::bold});
  }

  /// Green only if every plan rule was decided, and none waived.
  Tint tint_of_no_failure() const {
    const bool open = std::ranges::any_of(
        std::array{"skipped", "uncertain", "waived"},
        [&](const char* key) { return !unsettled(road_, limits_.lamm, key).empty(); });
    return open ? Tint::bold : Tint::green;
  }

  Phrase verdict() const {
    const std::size_t before = road_.faults_before.size() + road_.intrusions_before;
    if (road_.status == RepairStatus::unresolved) {
      return {road_.design.changed
                  ? tr("NOT FIXED: this is the best design found. Failures: {} before, {} now.",
                       before, road_.unmet())
                  : tr("NOT FIXED: no better design was found, so it is unchanged. Failures: {}.",
                       road_.unmet()),
              Tint::red};
    }
    if (road_.status == RepairStatus::uncertain) {
      return {tr("UNCERTAIN: it is unchanged. No plan rule is known to fail, but its points cannot "
                 "settle them all."),
              Tint::yellow};
    }
    if (limits_.bend) {
      return {road_.design.changed
                  ? tr("FIXED: no plan rule fails at curve {}. Failures: {} there before, {} left "
                       "elsewhere.",
                       *limits_.bend, before, road_.faults_elsewhere)
                  : tr("UNCHANGED: no plan rule fails at curve {}. Failures elsewhere: {}.",
                       *limits_.bend, road_.faults_elsewhere),
              tint_of_no_failure()};
    }
    return {road_.design.changed ? tr("FIXED: no plan rule fails. Failures before: {}.", before)
                                 : tr("UNCHANGED: no plan rule fails."),
            tint_of_no_failure()};
  }

  /// Beside the verdict, lest it be read as a pass of the whole road.
  void put_others_in_brief() {
    std::size_t count = 0;
    for (const RuleCount& each : other_failures(road_)) {
      count += each.after;
    }
    if (count > 0) {
      page_.paragraph({tr("The road fails other rules than those of the plan. Failures: {}, of "
                          "which {} new and {} worse.",
                          count, road_.new_failures.size(), road_.worse_failures.size()),
                       Tint::red});
    }
  }

  void put_basis() {
    if (limits_.lamm != LammTarget::none) {
      page_.paragraph(limits_.lamm == LammTarget::good
                          ? tr("A grade by Lamm's criteria below good counts as a failure.")
                          : tr("A grade by Lamm's criteria below fair counts as a failure."));
    }
    if (road_.after.existing) {
      page_.paragraph(
          {tr("The road is marked as existing, but its deviations count as failures here."),
           Tint::yellow});
    }
    if (const std::optional<Fit>& fit = road_.before.road->fit; fit && road_.design.changed) {
      page_.paragraph(
          {tr("The original was recovered from points that lie {} (rms) from it, so its values and "
              "the shift are estimates. The redesign takes every element as exact, changed or not: "
              "its verdict says nothing of the road as built.",
              length(fit->rms_m())),
           Tint::yellow});
    }
    for (const Assumption& each : road_.after.assumptions) {
      if (each.prominent && each.subject != "Road") {
        page_.paragraph({assumption_line(each, units_), Tint::yellow});
      }
    }
  }

  std::string values_of(const RoadAssessment& road, const std::vector<std::size_t>& curves) const {
    std::vector<std::string> words;
    const auto number = [&](double length_m) {
      const double shown = units_ == UnitSystem::us && road.road->unit.imperial
                               ? length_m / station_unit_m(road.road->unit)
                               : shown_value(length_m, Measure::length, units_);
      return fmt::format("{}", std::round(100 * shown) / 100);
    };
    for (const std::size_t curve : curves) {
      for (std::size_t i = road.layout.curves[curve].first; i <= road.layout.curves[curve].last;
           ++i) {
        const Segment& segment = road.layout.segments[i];
        if (segment.is_arc()) {
          words.push_back("R " + number(segment.radius()));
        } else if (segment.kind == ElementKind::clothoid && road.road_class) {
          words.push_back("A " + number(segment.parameter()));
        } else {
          words.push_back("Ls " + number(segment.span.length()));
        }
      }
    }
    return words.empty() ? "-" : fmt::format("{}", fmt::join(words, ", "));
  }

  void put_changes() {
    page_.paragraph(
        tr("The line moves by up to {} (at {}), and by {} on average. Its length was {}.",
           length(road_.largest_shift_m), station_text(*road_.after.road, road_.largest_shift_at_m),
           length(road_.mean_shift_m), length(road_.before.road->plan.length())));
    std::vector<Line> rows{header_line({tr("Curve"), tr("From"), tr("To"), tr("Shift"),
                                        tr("PI moved"), tr("Before"), tr("After")})};
    rows.reserve(road_.changes.size() + 1);
    for (const BendChange& change : road_.changes) {
      std::string number = change.before.empty() ? "+" : std::to_string(change.before.front() + 1);
      number += change.before.size() > 1 ? fmt::format("-{}", change.before.back() + 1) : "";
      const double corner_m = change.corner_moved_m.value_or(0);
      rows.push_back(
          {number, station_text(*road_.after.road, change.new_span.start_m),
           end_station_text(*road_.after.road, change.new_span.end_m), length(change.shift_m),
           !change.corner_moved_m ? "-" : (corner_m < 0.005 ? tr("no") : length(corner_m)),
           values_of(road_.before, change.before), values_of(road_.after, change.after)});
    }
    page_.line();
    page_.table(rows, "rrrrrll");
  }

  void put_findings(const std::vector<Finding>& findings, Tint tint = Tint::red) {
    std::vector<Line> rows;
    rows.reserve(findings.size());
    for (const Finding& finding : findings) {
      rows.push_back({stretch_text(*road_.after.road, finding.span),
                      arrow_of(finding.direction),
                      {starred_id(finding), tint},
                      message_of(finding, units_)});
    }
    page_.table(rows, "llll");
  }

  void put_unmet() {
    if (road_.unmet() > 0) {
      heading(tr("Still failing:"));
    }
    if (!road_.faults.empty()) {
      put_findings(road_.faults);
    }
    for (const repair::Intrusion& each : road_.intrusions) {
      page_.paragraph({tr("{}: the line does not keep out of {}.",
                          stretch_text(*road_.after.road, each.span), each.area),
                       Tint::red});
    }
    if (road_.beyond_corridor) {
      page_.paragraph(
          {tr("The line leaves the corridor of {}.", length(limits_.corridor_m.value_or(0))),
           Tint::red});
    }
    if (!road_.design.untouched.empty() && (road_.design.changed || road_.unmet() > 0)) {
      heading(tr("Left as it was, by the old stations:"));
      for (const Untouched& each : road_.design.untouched) {
        constexpr std::array reasons{
            translatable("{}: locked."),
            translatable("{}: a spiral that is not a clothoid is not redesigned."),
            translatable("{}: a gap is not closed, as elements may be missing there.")};
        page_.paragraph(tr(reasons.at(static_cast<std::size_t>(each.why)),
                           stretch_text(*road_.before.road, each.span)),
                        2);
      }
    }
  }

  void put_trials() {
    if (!road_.trials.empty()) {
      heading(tr("What would help, each tried by itself:"));
      std::vector<Line> rows{header_line({tr("Change"), tr("Failures"), tr("Shift"), ""})};
      rows.reserve(road_.trials.size() + 1);
      for (const Trial& trial : road_.trials) {
        const Phrase outcome = trial.faults == 0 ? Phrase(tr("solves it"), Tint::green)
                               : trial.faults < road_.unmet()
                                   ? Phrase(tr("helps"))
                                   : Phrase(tr("does not help"), Tint::dim);
        rows.push_back({trial.flags.empty() ? tr("without --{}", trial.eased) : trial.flags,
                        std::to_string(trial.faults), length(trial.shift_m), outcome});
      }
      page_.table(rows, "lrrl");
    }
    if (road_.trials_cut_short) {
      page_.paragraph(
          tr("The road is too long to try every change: try a larger --max-shift, a lower --class "
             "or a lower --design-speed."));
    }
  }

  void put_unsettled() {
    std::vector<Line> rows;
    for (const char* verdict : {"waived", "uncertain", "skipped", "advice"}) {
      for (const RuleCount& each : unsettled(road_, limits_.lamm, verdict)) {
        rows.push_back({each.rule->id,
                        {tr(verdict), Tint::yellow},
                        std::to_string(each.before),
                        std::to_string(each.after)});
      }
    }
    if (!rows.empty()) {
      heading(tr("Neither passed nor failed:"));
      rows.insert(rows.begin(),
                  header_line({tr("Rule"), tr("Verdict"), tr("Before"), tr("After")}));
      page_.table(rows, "llrr");
    }
    if (!road_.open_ends.empty()) {
      heading(tr("Of those, what depends on the road beyond the ends:"));
      put_findings(road_.open_ends, Tint::yellow);
    }
  }

  void put_other_rules() {
    std::vector<Line> rows;
    for (const RuleCount& each : other_failures(road_)) {
      rows.push_back({each.rule->id,
                      std::to_string(each.before),
                      {std::to_string(each.after), each.after > 0 ? Tint::red : Tint::none}});
    }
    if (rows.empty()) {
      page_.line();
      page_.paragraph(
          road_.after.road->profiles.empty()
              ? tr("No other rule fails, before or after. The road has no profile to check.")
              : tr("No other rule fails, before or after: those of the profile included."));
      return;
    }
    heading(
        tr("Failures of the profile, the cross-section, sight and stability, which are not "
           "redesigned:"));
    rows.insert(rows.begin(), header_line({tr("Rule"), tr("Before"), tr("After")}));
    page_.table(rows, "lrr");
    if (!road_.new_failures.empty()) {
      heading(tr("Of those, new with this design:"));
      put_findings(road_.new_failures);
    }
    if (!road_.worse_failures.empty()) {
      heading(tr("Of those, worse with this design:"));
      put_findings(road_.worse_failures);
    }
  }

  void put_carried() {
    const Carried& carried = road_.design.carried;
    if (road_.design.changed && !road_.after.road->profiles.empty()) {
      page_.paragraph(
          tr("The profile keeps its heights beside the same ground, so its grades change with the "
             "length."));
    }
    if (carried.vertical_curves_shortened > 0) {
      page_.paragraph({tr("Vertical curves shortened so as not to overlap: {}.",
                          carried.vertical_curves_shortened),
                       Tint::yellow});
    }
    if (road_.design.changed && !road_.after.road->superelevation.empty()) {
      page_.paragraph(tr("The superelevation follows its arcs at the old rates."));
    }
    if (carried.zones_dropped > 0) {
      page_.paragraph(
          {tr("Superelevation zones removed with their curves: {}.", carried.zones_dropped),
           Tint::yellow});
    }
    for (const MovedSection& each : road_.moved_sections) {
      page_.paragraph({tr("The ground of the project's section from {:.2f} to {:.2f} m now lies "
                          "from {:.2f} to {:.2f} m ({}): update the project file.",
                          each.was.start_m, each.was.end_m, each.now.start_m, each.now.end_m,
                          stretch_text(*road_.after.road, each.now)),
                       Tint::yellow});
    }
  }

  const RoadRepair& road_;
  const RepairLimits& limits_;
  Page& page_;
  UnitSystem units_;
};

}  // namespace

std::string write_repair_text(const Repair& repair, TerminalStyle style) {
  Page page(style);
  for (std::size_t i = 0; i < repair.roads.size(); ++i) {
    if (repair.roads[i].status == RepairStatus::left_out) {
      page.line({{repair.file->roads[i].name, Tint::bold}, tr("is copied, and was not checked.")});
    } else {
      Account(repair.roads[i], repair.limits, page).put();
    }
    page.line();
  }
  page.paragraph({tr("The result was written, read back and checked as `roadlint check` does. Only "
                     "the plan rules are claimed: check it for the rest. Curves are numbered as in "
                     "the original; PI is the point of intersection."),
                  Tint::dim});
  return page.take();
}

}  // namespace roadlint::core

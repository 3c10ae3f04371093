#include "checks/rule.h"

namespace roadlint::core {

bool Reading::within_limits() const {
  const double tolerance = measure == Measure::ratio ? 1e-4 : 1e-3;
  return value && *value >= min.value_or(*value) - tolerance &&
         *value <= max.value_or(*value) + tolerance;
}

Finding& Recorder::judge(const Place& place, const Reading& reading, Verdict otherwise, Text note) {
  return record(place, reading.within_limits() ? Verdict::pass : otherwise, std::move(note),
                reading);
}

Finding& Recorder::record(const Place& place, Verdict verdict, Text note, const Reading& reading) {
  return findings_.emplace_back(Finding{&rule_, verdict, place.element, place.span, place.direction,
                                        reading.symbol, reading.measure, reading.value, reading.min,
                                        reading.max, std::move(note)});
}

Text not_a_clothoid(const Segment& spiral) {
  return {"the rule is for clothoids, and this is a {:ours} spiral",
          {std::string(name_of(spiral.kind))}};
}

void append_note(Finding& finding, Text more) {
  const bool first = finding.note.empty() && !finding.value && !finding.min && !finding.max;
  finding.note =
      first ? std::move(more) : Text("{}; {}", {std::move(finding.note), std::move(more)});
}

void doubt(Finding& finding, Text reason) {
  if (!finding.uncertain) {
    finding.uncertain = true;
    append_note(finding, Text("uncertain: {}", {std::move(reason)}));
  }
}

}  // namespace roadlint::core

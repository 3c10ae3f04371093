#include <cmath>
#include <utility>

#include "checks/screening/jobs.h"
#include "geometry/error.h"
#include "reports/json/geometry_json.h"
#include "reports/screening/rows.h"
#include "reports/screening/words.h"
#include "reports/screening/writers.h"

namespace roadlint::core {
namespace {

/// Routes are assessed in batches of about this many elements for each thread.
constexpr std::size_t batch_elements = 4000;

Json screening_head(const Screening& screening) {
  const ScreeningBasis& basis = screening.basis;
  const ScreeningTotals totals = totals_of(screening);
  Json head = document_for({basis.source.path, basis.source.format}, basis.source.warnings);
  head.erase("alignments");
  head["program_version"] = screening.program_version;
  head["speed_model"] = {{"name", basis.speed_model}, {"verified", basis.speed_model_verified}};
  head["score"] = Json::parse(basis.score.json);
  Json& summary =
      head["summary"] = {{"routes", totals.routes},           {"length_m", totals.known_m[0]},
                         {"with_class_m", totals.known_m[1]}, {"with_limit_m", totals.known_m[2]},
                         {"with_aadt_m", totals.known_m[3]},  {"curves", screening.ranking.size()},
                         {"not_ranked", totals.not_ranked}};
  for (std::size_t i = totals.curves.size(); i-- > 0;) {
    summary[std::string(name_of(static_cast<Priority>(i)))] = totals.curves.at(i);
  }
  Json& failures = head["failures"] = Json::array();
  for (const NetworkFailure& failure : totals.failures) {
    failures.push_back({{"name", failure.name}, {"cause", failure.cause}});
  }
  return head;
}

Json ranked_json(const Screening& screening, std::size_t place) {
  const std::vector<DataColumn>& columns = ranking_columns();
  const std::vector<PlainValue> row = ranking_row(screening, place, UnitSystem::metric);
  Json object;
  for (std::size_t i = 0; i < columns.size(); ++i) {
    Json& value = object[columns[i].key];
    if (const auto* text = std::get_if<std::string>(&row[i])) {
      value = *text;
    } else if (const bool* flag = std::get_if<bool>(&row[i])) {
      value = *flag;
    } else if (const double* number = std::get_if<double>(&row[i])) {
      value = columns[i].type == DataType::whole ? Json(std::llround(*number)) : Json(*number);
    }
  }
  const ScreenedCurve& curve = *screening.ranking[place].curve;
  object["notes"] =
      notes_on(curve, screening.basis.source.traits.at(curve.traits), UnitSystem::metric);
  Json& reasons = object["reasons"] = Json::array();
  for (const CurveReason& reason : reasons_for(curve, UnitSystem::metric)) {
    reasons.push_back({{"rule", reason.rule}, {"message", reason.text}});
  }
  return object;
}

/// A route that the rules cannot take still has its place, with the cause.
std::string route_line(const Screening& screening, const ScreenedRoute& route) {
  try {
    return one_line(alignment_json(assess_route(screening, route)));
  } catch (const InputError& cause) {
    return one_line({{"name", route.name},
                     {"length_m", route.length_m},
                     {"error", cause.what()},
                     {"elements", Json::array()},
                     {"curves", Json::array()},
                     {"findings", Json::array()}});
  }
}

}  // namespace

void write_screening_json(const Screening& screening, const Sink& sink, const Heartbeat& tick) {
  std::string head = serialize(screening_head(screening));
  head.erase(head.rfind("\n}"));
  sink(head + ",\n  \"ranking\": [");
  for (std::size_t place = 0; place < screening.ranking.size(); ++place) {
    sink((place == 0 ? "\n    " : ",\n    ") + one_line(ranked_json(screening, place)));
    tick(0.1 * static_cast<double>(place) / static_cast<double>(screening.ranking.size()));
  }
  sink("\n  ],\n  \"alignments\": [");
  const char* separator = "\n    ";
  for (std::size_t next = 0; next < screening.routes.size();) {
    const double share =
        0.1 + 0.9 * static_cast<double>(next) / static_cast<double>(screening.routes.size());
    std::vector<const ScreenedRoute*> batch;
    for (std::size_t elements = 0;
         next < screening.routes.size() && elements < batch_elements * screening.threads; ++next) {
      if (const ScreenedRoute& route = screening.routes[next]; route.failure.empty()) {
        batch.push_back(&route);
        elements += route.elements.size() + 1;
      }
    }
    std::vector<std::string> lines(batch.size());
    run_jobs(
        batch.size(), screening.threads,
        [&](std::size_t i) { lines[i] = route_line(screening, *batch[i]); },
        [&](const std::vector<std::size_t>&) { tick(share); });
    for (const std::string& line : lines) {
      sink(std::exchange(separator, ",\n    "));
      sink(line);
    }
  }
  sink("\n  ]\n}\n");
}

}  // namespace roadlint::core

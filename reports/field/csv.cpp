#include "reports/table/csv.h"

#include <algorithm>
#include <iterator>
#include <utility>

#include "checks/field/trajectory.h"
#include "geometry/diagnostics.h"
#include "reports/field/writers.h"
#include "reports/table/workbook.h"

namespace roadlint::core::field {
namespace {

template <class Writer>
void put_values(const std::vector<Indicator>& figures, Writer& csv) {
  for (const Indicator& each : figures) {
    csv.number(each.value.value_or(std::nan("")), 5);
  }
}

/// Takes the calls of a CsvWriter. The first row is the header.
class SheetWriter {
 public:
  SheetWriter& text(std::string_view value) {
    if (in_header_) {
      table_.columns.push_back({std::string(value), std::string(value)});
    } else {
      cells_.emplace_back(std::string(value));
    }
    return *this;
  }
  SheetWriter& number(double value, int decimals) {
    cells_.push_back(number_cell(value, std::min(decimals, 3)));
    return *this;
  }
  void end_row() {
    if (!std::exchange(in_header_, false)) {
      table_.rows.push_back({std::exchange(cells_, {})});
    }
  }
  TableSheet sheet() const { return sheet_of(table_); }

 private:
  DataTable table_{"passes", tr_as("drives", "Passes"), {}};
  std::vector<DataCell> cells_;
  bool in_header_ = true;
};

template <class Writer>
void put_passes(const Comparison& comparison, Writer& csv) {
  for (const char* header :
       {"drive", "driver", "vehicle", "condition", "alignment", "curve", "direction", "pass",
        "start_time_s", "start_m", "radius_m", "hand", "ccr_gon_km", "predicted_v85_kmh", "partial",
        "stopped", "trajectory_class", "trajectory_group"}) {
    csv.text(header);
  }
  if (!comparison.passes.empty()) {
    const MeasuredPass& first = comparison.passes[0];
    for (const auto& [prefix, list] :
         {std::pair{"", &first.indicators}, {"", &first.figures}, {"ideal_", first.ideal.get()}}) {
      for (const Indicator& each : *list) {
        csv.text(prefix + std::string(each.key));
      }
    }
  }
  csv.end_row();
  for (const MeasuredPass& pass : comparison.passes) {
    const DriveLabel& label = comparison.drives[pass.drive].label;
    const RoadAssessment& road = comparison.road_of(pass.key);
    const Curve& curve = comparison.curve_of(pass.key);
    csv.text(label.name).text(label.driver).text(label.vehicle).text(label.condition);
    csv.text(road.road->name).number(static_cast<double>(pass.key.curve + 1), 0);
    csv.text(name_of(pass.key.direction)).number(static_cast<double>(pass.number), 0);
    csv.number(pass.start_time_s, 3)
        .number(curve.span.start_m, 3)
        .number(std::abs(curve.radius_m), 3);
    csv.text(comparison.turns_left(pass.key) ? "left" : "right").number(curve.ccr_gon_km(), 2);
    csv.number(road.curves[pass.key.curve].v85_towards(pass.key.direction).kmh(), 2);
    csv.text(pass.partial ? "TRUE" : "FALSE").text(pass.stopped ? "TRUE" : "FALSE");
    csv.text(pass.trajectory.name).text(group_of(pass.trajectory.name));
    put_values(pass.indicators, csv);
    put_values(pass.figures, csv);
    put_values(*pass.ideal, csv);
    csv.end_row();
  }
}

}  // namespace

std::string write_csv(const Comparison& comparison) {
  CsvWriter csv;
  put_passes(comparison, csv);
  return marked_for_excel(csv.take());
}

std::string write_xlsx(const Comparison& comparison) {
  SheetWriter passes;
  put_passes(comparison, passes);
  std::vector<std::string> warnings;
  for (const DriveRecord& drive : comparison.drives) {
    if (!drive.error.empty()) {
      warnings.push_back(tr("Left out: {}", tr_message(drive.error)));
    }
  }
  std::ranges::move(warnings_of(comparison), std::back_inserter(warnings));
  return core::write_xlsx({passes.sheet(), warnings_sheet(warnings)});
}

}  // namespace roadlint::core::field

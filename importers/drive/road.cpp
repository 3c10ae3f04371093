#include "importers/drive/road.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>

#include "geometry/drive/centreline.h"
#include "geometry/drive/conditioning.h"
#include "geometry/error.h"
#include "geometry/recovery/recovery.h"
#include "importers/drive/formats.h"
#include "importers/drive/plane.h"
#include "importers/selection.h"
#include "importers/xml/encoding.h"

namespace roadlint::core {
namespace logs {
namespace {

using Q = Quantity;

std::size_t count_of(std::string_view text, std::string_view part) {
  std::size_t count = 0;
  for (std::size_t at = 0; (at = text.find(part, at)) != std::string_view::npos; ++at) {
    ++count;
  }
  return count;
}

/// Surveyed points may carry a time of day too, but no speed and no time in seconds.
bool is_log_table(std::string_view bytes, const ColumnMap& map) {
  const std::vector<Column> columns = columns_of_table(bytes, map);
  const auto has = [&](Q quantity) {
    return std::ranges::count(columns, quantity,
                              [](const Column& c) { return c.heading.quantity; });
  };
  return has(Q::time) > 0 && std::ranges::any_of(columns, [&](const Column& column) {
           const Q quantity = column.heading.quantity;
           return quantity == Q::speed || quantity == Q::steering_angle ||
                  (quantity == Q::time && (column.heading.unit != nullptr || !map.empty()));
         });
}

/// --units holds for x and y, whatever the log says.
void apply_unit(LengthUnit given, Recording& log) {
  const std::span<const Unit> units = units_of(Q::x);
  const auto unit = std::ranges::find(units, given.metres, &Unit::factor);
  if (unit == units.end()) {
    throw InputError(fmt::format("a drive log cannot be in the unit {}", given.name));
  }
  for (Signal* signal : {&log[Q::x], &log[Q::y]}) {
    for (double& value : signal->values) {
      value /= signal->unit == nullptr ? 1 : signal->unit->factor;
    }
    signal->take_unit(*unit);
  }
}

/// `compare` has one column map, which may be meant for its drives and not for its road.
Recording read_with_or_without_map(std::string bytes, DriveOptions options) {
  if (!options.columns) {
    return read_recording(std::move(bytes), options);
  }
  try {
    return read_recording(bytes, options);
  } catch (const NoSuchColumn& cause) {
    if (format_of(bytes) == LogFormat::table && !is_log_table(bytes, {})) {
      throw;
    }
    options.columns.reset();
    Recording log = read_recording(std::move(bytes), options);
    log.warnings.push_back(fmt::format("read without {}", cause.what()));
    return log;
  }
}

void recover_road(std::string bytes, const ReadOptions& options, RoadFile& file) {
  const DriveOptions reading{.columns = options.columns,
                             .encoding = options.encoding,
                             .decimal_mark = options.decimal_mark,
                             .crs = options.crs};
  Recording log = read_with_or_without_map(std::move(bytes), reading);
  file.format = fmt::format("drive log ({})", log.format);
  // What the driver did is of no use here, and neither are doubts about it.
  std::fill(&log[Q::accel_long], &log[Q::fix_quality], Signal{});
  log[Q::distance] = {};
  if (options.unit) {
    apply_unit(*options.unit, log);
  }
  Road road{.name = std::filesystem::path(file.path).stem().string(),
            .description = "the path of one drive",
            .unit = options.unit.value_or(units::metre),
            .crs = put_on_own_plane(log, reading)};
  select_alignments({road.name}, options.alignment);
  const Drive drive = condition(std::move(log), std::nullopt);
  const DrivenLine line = line_of(drive);
  if (line.points.size() < 5) {
    throw InputError("the vehicle hardly moves, so the log cannot serve as a road");
  }
  Recovered recovered = recover(line.points, line.least_noise_m);
  if (const std::optional<Fit>& fit = recovered.fit; fit && fit->rms_m() > 5 * line.least_noise_m) {
    throw InputError(fmt::format("no road fits its path: the best is {:.0f} m off", fit->rms_m()));
  }
  road.driven = true;
  road.plan = std::move(recovered.plan);
  road.fit = std::move(recovered.fit);
  file.warnings = {fmt::format(
      "this is the path driven, not the design: drivers cut bends and ease into them, so its radii "
      "and transitions may be larger than the road's. Positions: {}",
      drive.position_source)};
  file.warnings.insert(file.warnings.end(), line.warnings.begin(), line.warnings.end());
  file.warnings.insert(file.warnings.end(), drive.warnings.begin(), drive.warnings.end());
  file.roads.push_back(std::move(road));
}

}  // namespace
}  // namespace logs

bool looks_like_drive_log(std::string_view bytes, const ReadOptions& options) {
  constexpr std::size_t fewest_fixes = 30;
  const logs::LogFormat format = logs::format_of(bytes);
  if (format == logs::LogFormat::gpx) {
    std::string narrow;  // markup is ASCII, so UTF-16 need only lose its zeros
    if (bytes.substr(0, 8).find('\0') != std::string_view::npos) {
      std::ranges::remove_copy(bytes, std::back_inserter(narrow), '\0');
      bytes = narrow;
    }
    return !options.layer && !options.where && logs::count_of(bytes, "</trk>") == 1 &&
           logs::count_of(bytes.substr(bytes.rfind("<trk", bytes.find("<trkseg")) + 1), "<time>") >=
               std::max(fewest_fixes, logs::count_of(bytes, "<trkpt") / 2);
  }
  return !xml::looks_like_xml(bytes) &&
         (format != logs::LogFormat::table || logs::is_log_table(bytes, {}) ||
          (options.columns && logs::is_log_table(bytes, logs::parse_column_map(options.columns))));
}

RoadFile read_driven_road(const std::string& path, std::string bytes, const ReadOptions& options) {
  RoadFile file{.path = path};
  try {
    logs::recover_road(std::move(bytes), options, file);
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", path, cause.what()));
  }
  return file;
}

}  // namespace roadlint::core

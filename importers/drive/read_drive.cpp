#include "importers/drive/read_drive.h"

#include <fmt/core.h>

#include <cmath>

#include "geometry/drive/conditioning.h"
#include "geometry/error.h"
#include "importers/drive/formats.h"
#include "importers/drive/manoeuvre.h"
#include "importers/drive/plane.h"
#include "importers/file_bytes.h"

namespace roadlint::core {
namespace logs {
namespace {

using Q = Quantity;

/// A camera gives the lane lines, positive to the right of the car. So their mean is how far the
/// car is to the left of the middle of the lane.
void position_from_lane_lines(Recording& log) {
  const Signal& left = log[Q::left_line];
  const Signal& right = log[Q::right_line];
  Signal& position = log[Q::lateral_position];
  if (!left.present() || !right.present() || position.present() || !position.why_absent.empty()) {
    return;
  }
  position = {.column = left.column,
              .unit = left.unit,
              .sign = Sign::by_user,
              .remarks = fmt::format("; its mean with \"{}\", a camera's estimate", right.column)};
  const auto trusted = [&](Q quantity, std::size_t i) {
    return !log[quantity].present() || log[quantity].values[i] >= 0.5;
  };
  for (std::size_t i = 0; i < left.values.size(); ++i) {
    position.values.push_back(trusted(Q::left_line_trust, i) && trusted(Q::right_line_trust, i)
                                  ? (left.values[i] + right.values[i]) / 2
                                  : missing);
  }
}

Drive finish(Recording log, const DriveOptions& options, const Road& road, Purpose purpose) {
  if (options.cutoff_hz && !(*options.cutoff_hz > 0 && std::isfinite(*options.cutoff_hz))) {
    throw InputError("--filter takes a frequency above 0 Hz");
  }
  log.purpose = purpose;
  position_from_lane_lines(log);
  const bool placed = put_on_plane(log, options, road);
  if (options.precise_positions) {
    log.grade = *options.precise_positions ? PositionGrade::precise : PositionGrade::coarse;
    log.position_source.resize(
        std::min(log.position_source.size(), log.position_source.find("; taken as")));
  }
  Drive drive = condition(std::move(log), options.cutoff_hz);
  if (!placed && drive.distance_m.provenance != Provenance::measured) {
    throw InputError(
        "its distance cannot be used, and its positions need the road's CRS: give --crs");
  }
  if (!placed || drive.positions.empty()) {
    drive.positions = {};
    drive.position_grade = PositionGrade::none;
    drive.position_source = placed ? "not in the log" : "not used, as the road has no CRS";
  } else if (options.precise_positions) {
    drive.position_source += *options.precise_positions ? "; precise" : "; coarse";
    drive.position_source += ", as --positions says";
  }
  return drive;
}

template <typename Step>
auto naming(const std::string& name, const Step& step) {
  try {
    return step();
  } catch (const InputError& cause) {
    throw InputError(fmt::format("{}: {}", name, cause.what()));
  }
}

Drive from_file(const std::filesystem::path& path, const DriveOptions& options, const Road& road,
                Purpose purpose) {
  std::optional<Recording> log = naming(path.string(), [&] { return stream_table(path, options); });
  std::string bytes = log ? "" : read_bytes(path);
  Drive drive = naming(path.string(), [&] {
    return finish(log ? std::move(*log) : read_recording(std::move(bytes), options), options, road,
                  purpose);
  });
  drive.name = path.filename().string();
  return drive;
}

Drive from_memory(const std::string& name, const DriveColumns& columns, const DriveOptions& options,
                  const Road& road, Purpose purpose) {
  Drive drive = naming(name, [&] {
    return finish(read_columns("arrays", columns, options), options, road, purpose);
  });
  drive.name = name;
  return drive;
}

}  // namespace
}  // namespace logs

Drive read_drive(const std::filesystem::path& path, const DriveOptions& options, const Road& road) {
  return logs::from_file(path, options, road, logs::Purpose::journey);
}

Drive drive_from_columns(const std::string& name, const DriveColumns& columns,
                         const DriveOptions& options, const Road& road) {
  return logs::from_memory(name, columns, options, road, logs::Purpose::journey);
}

Drive read_manoeuvre(const std::string& name, const DriveColumns& columns,
                     const DriveOptions& options, const Road& road) {
  return columns.empty()
             ? logs::from_file(name, options, road, logs::Purpose::manoeuvre)
             : logs::from_memory(name, columns, options, road, logs::Purpose::manoeuvre);
}

}  // namespace roadlint::core

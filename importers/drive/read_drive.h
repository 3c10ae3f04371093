#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include "geometry/drive/drive.h"
#include "geometry/drive/spot_speed.h"
#include "geometry/road.h"

namespace roadlint::core {

struct DriveOptions {
  std::optional<std::string> columns;  ///< the column map: the text of --columns
  std::optional<std::string> encoding;
  std::optional<char> decimal_mark;
  std::optional<std::string> crs;         ///< of x and y columns: --drive-crs
  std::optional<double> cutoff_hz;        ///< --filter
  std::optional<bool> precise_positions;  ///< --positions precise|coarse
};

/// Columns from memory, by the same names as a file's headers.
using DriveColumns = std::vector<std::pair<std::string, std::vector<double>>>;

/// Reads a log, with its positions on the plane of `road`. Safe to call from several threads.
/// @throws InputError if nothing usable is found
Drive read_drive(const std::filesystem::path& path, const DriveOptions& options, const Road& road);

Drive drive_from_columns(const std::string& name, const DriveColumns& columns,
                         const DriveOptions& options, const Road& road);

struct ManifestRow {
  std::filesystem::path log;  ///< resolved against the manifest's folder
  std::string driver;
  std::string vehicle;
  std::string condition;
};

std::vector<ManifestRow> read_manifest(const std::filesystem::path& path,
                                       const std::optional<std::string>& encoding,
                                       std::vector<std::string>& warnings);

std::vector<SpotSpeed> read_spot_speeds(const std::filesystem::path& path,
                                        const DriveOptions& options,
                                        std::vector<std::string>& warnings);

}  // namespace roadlint::core

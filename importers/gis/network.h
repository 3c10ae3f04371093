#pragma once

#include <filesystem>
#include <memory>
#include <span>

#include "geometry/network.h"
#include "importers/gis/mapping.h"
#include "importers/read_options.h"

namespace roadlint::core {

/// The routes of a whole GIS file. It is used on the thread that made it.
class NetworkFile {
 public:
  /// Throws InputError naming the file.
  NetworkFile(const std::filesystem::path& path, const ReadOptions& options,
              const MappingOptions& mapping, const Heartbeat& tick);
  NetworkFile(const NetworkFile&) = delete;
  NetworkFile& operator=(const NetworkFile&) = delete;
  ~NetworkFile();

  NetworkSource source;
  /// Named as `check` names them. Those that are slip roads all along are left out.
  std::vector<NetworkRoute> routes;
  std::vector<std::filesystem::path> sidecars;

  /// Brings points of a plane into the coordinates of the file.
  void to_file(std::uint32_t plane, std::span<Point> points);
  /// Or into longitude and latitude in WGS 84, which are not finite if there is no CRS.
  void to_globe(std::uint32_t plane, std::span<Point> points);

 private:
  struct Maps;

  void read(const ReadOptions& options, gis::Mapping& mapping, std::string bytes, bool in_place,
            const Heartbeat& tick);

  std::unique_ptr<Maps> maps_;
};

}  // namespace roadlint::core

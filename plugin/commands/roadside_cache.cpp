#include "commands/roadside_cache.h"

#include <fmt/format.h>
#include <sys/stat.h>

#include <mutex>

#include "importers/roadside/roadside.h"

namespace roadlint::core {
namespace {

struct Reading {
  std::string asked;
  std::vector<std::filesystem::path> inputs;
  std::string stamps;
  std::vector<std::string> warnings;
  std::shared_ptr<const Roadside> roadside;
  Ledger ledger;
};

std::string stamps_of(const std::vector<std::filesystem::path>& paths) {
  std::string text;
  for (const std::filesystem::path& path : paths) {
    struct stat state {};
    stat(path.c_str(), &state);
    text += fmt::format("{} {} {} {}.{};", state.st_dev, state.st_ino, state.st_size,
                        state.st_ctim.tv_sec, state.st_ctim.tv_nsec);
  }
  return text;
}

/// All that a reading depends on, besides the content of its files.
std::string question_of(const RoadsideSources& sources, const RoadFile& file) {
  const std::string terrain = sources.reading.terrain.value_or("");
  std::string text = fmt::format(
      "{}|{}|{}|{}|{}", fmt::join(sources.obstacles, "\n"), fmt::join(sources.layers, "\n"),
      sources.unit ? sources.unit->metres : 0, sources.reading.crs.value_or(""), terrain);
  const bool near_roads = !terrain.empty() && terrain_file(terrain).raster;
  for (const Road& road : file.roads) {
    text += fmt::format("|{} {} {}", road.crs.epsg.value_or(0), road.crs.wkt, road.unit.metres);
    for (std::size_t i = 0; near_roads && i < road.plan.elements().size(); ++i) {
      for (const double at_m : {road.plan.span_of(i).start_m, road.plan.span_of(i).middle()}) {
        const Point point = road.plan.point_at(at_m);
        text += fmt::format(" {} {}", point.east, point.north);
      }
    }
  }
  return text;
}

}  // namespace

void load_roadside(const RoadFile& file, Request& request) {
  if (request.obstacles.empty() && !request.reading.terrain) {
    return;
  }
  static std::mutex turn;
  static std::shared_ptr<const Reading> last;
  const RoadsideSources sources{request.obstacles, request.obstacle_layers, request.obstacle_unit,
                                request.reading};
  const std::string asked = question_of(sources, file);
  std::unique_lock lock(turn);
  std::shared_ptr<const Reading> reading = last;
  lock.unlock();
  if (!reading || reading->asked != asked || reading->stamps != stamps_of(reading->inputs)) {
    Reading fresh{asked};
    const LedgerScope scope(fresh.ledger);
    fresh.roadside = std::make_shared<const Roadside>(
        read_roadside(sources, file, fresh.inputs, fresh.warnings));
    fresh.stamps = stamps_of(fresh.inputs);
    reading = std::make_shared<const Reading>(std::move(fresh));
    lock.lock();
    last = reading;
  }
  request.settings.roadside = reading->roadside;
  request.inputs.insert(request.inputs.end(), reading->inputs.begin(), reading->inputs.end());
  request.ledger.insert(request.ledger.end(), reading->ledger.begin(), reading->ledger.end());
  request.warnings.insert(request.warnings.end(), reading->warnings.begin(),
                          reading->warnings.end());
}

}  // namespace roadlint::core

#pragma once

#include "checks/assessment.h"
#include "options/request.h"
#include "state.h"

namespace roadlint {

struct Assessed {
  core::Request request;
  core::Assessment assessment;
};

/// Which of the files that the options name an assessment takes into account.
struct Including {
  bool roadside = false;  ///< obstacles and terrain
  bool crash_record = true;
};

/// As Roads::open(), but it throws InputError.
RoadsState open_roads(const std::filesystem::path& path, const Options& options);

/// `options` laid over those that the roads were opened with, and the inputs of both.
core::Request request_for(const RoadsState& roads, Options options);

/// `options` are laid over those that the roads were opened with. Throws InputError.
std::shared_ptr<const Assessed> assess(const RoadsState& roads, Options options,
                                       Including including = {});

/// The formats that hold the geometry of roads, but for JSON.
void add_geometry_writers(ResultState& result, const std::shared_ptr<const core::RoadFile>& file);

}  // namespace roadlint

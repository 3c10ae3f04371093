#pragma once

#include "checks/assessment.h"
#include "request.h"
#include "state.h"

namespace roadlint {

struct Assessed {
  core::Request request;
  core::Assessment assessment;
};

/// As Roads::open(), but it throws InputError.
Roads::State open_roads(const std::filesystem::path& path, const Options& options);

/// `options` laid over those that the roads were opened with, and the inputs of both.
core::Request request_for(const Roads::State& roads, Options options);

/// `options` are laid over those that the roads were opened with. Throws InputError.
std::shared_ptr<const Assessed> assess(const Roads::State& roads, Options options,
                                       bool with_roadside = false, bool with_crash_record = true);

/// The formats that hold the geometry of roads, but for JSON.
void add_geometry_writers(Result::State& result, const std::shared_ptr<const core::RoadFile>& file);

}  // namespace roadlint

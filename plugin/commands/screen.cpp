#include <fmt/core.h>
#include <sched.h>

#include <algorithm>
#include <fstream>

#include "checks/pack.h"
#include "checks/screening/jobs.h"
#include "importers/gis/network.h"
#include "options/request.h"
#include "pace.h"
#include "parts.h"
#include "parts/screen_part.h"
#include "reports/screening/writers.h"
#include "state.h"

namespace roadlint {
namespace {

namespace fs = std::filesystem;
using core::Heartbeat;
using core::InputError;

constexpr double reading_share = 0.1;

/// Those that this process may run on, which a container or a batch system may limit.
unsigned available_cores() {
  cpu_set_t cores{};
  return sched_getaffinity(0, sizeof cores, &cores) == 0 ? std::max(CPU_COUNT(&cores), 1) : 1;
}

core::Request screen_request(const Options& options) {
  core::Request request = core::resolve(options);
  core::Settings& settings = request.settings;
  if (!settings.sections.empty() || !settings.waivers.empty()) {
    request.warnings.emplace_back("the project's sections and waivers are not used by screen");
    settings.sections.clear();
    settings.waivers.clear();
  }
  if (!settings.standard.value) {
    settings.standard.value = core::built_in_pack("dm2001");
  }
  if (!settings.existing.given()) {
    settings.existing.value = true;
  }
  return request;
}

void place_on_maps(core::NetworkFile& network, core::ScreenedRoute& route) {
  network.to_file(route.plane, route.line);
  for (core::ScreenedCurve& curve : route.curves) {
    network.to_file(route.plane, curve.line);
    network.to_globe(route.plane, {&curve.degrees, 1});
  }
}

core::ScreenPart make_part(const fs::path& path, std::size_t index, std::size_t count,
                           const Options& options, const Progress& progress) {
  core::Request request = screen_request(options);
  Pace pace(progress, request.language);
  core::MappingOptions mapping{.fields = request.screen.fields};
  if (const std::optional<fs::path>& file = request.screen.mapping) {
    mapping.json = core::read_settings_file(*file, request);
    mapping.json_name = file->string();
  }
  core::ScoreModel score = core::read_score_model(mapping.json, mapping.json_name);
  core::NetworkFile network(
      path, request.reading, mapping,
      pace.stage(core::translatable("reading the network"), 0, reading_share));
  std::ranges::copy(request.warnings, std::back_inserter(network.source.warnings));
  request.inputs.push_back(path);
  std::ranges::copy(network.sidecars, std::back_inserter(request.inputs));
  core::ScreenPart part{
      .index = index,
      .count = count,
      .network_routes = network.routes.size(),
      .options = options,
      .inputs = {request.inputs.begin(), request.inputs.end()},
      .basis = core::basis_for(std::move(network.source), std::move(score), request.settings)};
  part.options.erase("threads");
  part.checksum = count > 1 ? core::checksum_of(network.routes, part.basis, request.settings) : 0;

  // The longest go first, so that no thread is left alone with one at the end.
  std::vector<std::size_t> jobs;
  double points = 0;
  for (std::size_t i = index; i < network.routes.size(); i += count) {
    jobs.push_back(i);
    points += static_cast<double>(network.routes[i].points.size());
  }
  std::ranges::stable_sort(jobs, std::greater{},
                           [&](std::size_t i) { return network.routes[i].points.size(); });
  part.routes.resize(jobs.size());
  const Heartbeat tick = pace.stage(core::translatable("screening the routes"), reading_share, 1);
  double done = 0;
  core::run_jobs(
      jobs.size(), request.screen.threads.value_or(available_cores()),
      [&](std::size_t job) {
        part.routes[jobs[job] / count] =
            core::screen_route(std::move(network.routes[jobs[job]]), part.basis, request.settings);
      },
      [&](const std::vector<std::size_t>& ended) {
        for (const std::size_t job : ended) {
          core::ScreenedRoute& route = part.routes[jobs[job] / count];
          route.index = jobs[job];
          place_on_maps(network, route);
          done += static_cast<double>(route.line.size());
        }
        tick(points > 0 ? done / points : 1);
      });
  return part;
}

/// A format that is made piece by piece, into memory or into a file.
ResultState::Writer streamed(const char* format, const std::shared_ptr<const core::Screening>& done,
                             void (*write)(const core::Screening&, const core::Sink&,
                                           const Heartbeat&)) {
  return {format,
          [done, write] {
            std::string bytes;
            write(
                *done, [&](std::string_view more) { bytes += more; }, [](double) {});
            return bytes;
          },
          [done, write](const fs::path& path, const Heartbeat& tick) {
            std::ofstream file(path, std::ios::binary);
            const auto require_written = [&] {
              if (!file) {
                throw InputError(
                    fmt::format("cannot be written: {}", std::generic_category().message(errno)));
              }
            };
            write(
                *done,
                [&](std::string_view more) {
                  file << more;
                  require_written();
                },
                tick);
            file.close();
            require_written();
          }};
}

/// `whole` has every route.
Result result_of(core::ScreenPart whole, const Options& options) {
  const core::Request request = screen_request(options);
  const auto done = std::make_shared<core::Screening>(
      core::Screening{std::move(whole.basis), request.settings, std::string(version()),
                      request.screen.threads.value_or(available_cores()), std::move(whole.routes)});
  core::NetworkSource& source = done->basis.source;
  const auto failed = std::ranges::count_if(
      done->routes, [](const core::ScreenedRoute& route) { return !route.failure.empty(); });
  if (failed == std::ssize(done->routes)) {
    throw InputError(fmt::format("{}: no route could be screened: {}", source.path,
                                 done->routes.front().failure));
  }
  if (failed > 0 || !source.failures.empty()) {
    source.warnings.push_back(
        fmt::format("some routes or lines were not screened ({}); the report gives each cause",
                    failed + std::ssize(source.failures)));
  }
  core::rank_curves(*done);
  const std::optional<unsigned> top = request.screen.top;
  return make_result(
      {[done, top](core::TerminalStyle style) {
         return core::write_screening_text(*done, top.value_or(20), style);
       },
       {streamed("json", done, core::write_screening_json),
        streamed("csv", done, core::write_screening_csv),
        {"gpkg", [done] { return core::write_screening_geopackage(*done, {}, [](double) {}); },
         [done](const fs::path& path, const Heartbeat& tick) {
           core::write_screening_geopackage(*done, path, tick);
         }},
        {"html", [done, top] { return core::write_screening_html(*done, top.value_or(50)); }}},
       {whole.inputs.begin(), whole.inputs.end()},
       source.warnings},
      request.language);
}

core::ScreenPart numbered_part(const std::vector<std::string>& parts, std::size_t i) {
  try {
    return core::decode_part(parts[i]);
  } catch (const InputError& cause) {
    throw InputError(fmt::format("item {} of the parts: {}", i, cause.what()));
  }
}

}  // namespace

Result screen(const fs::path& network, const Options& options, const Progress& progress) {
  return guarded([&] { return result_of(make_part(network, 0, 1, options, progress), options); });
}

std::string screen_part(const fs::path& network, std::size_t index, std::size_t count,
                        const Options& options, const Progress& progress) {
  return guarded([&] {
    if (index >= count) {
      throw InputError(fmt::format("there is no part at index {}: there are {}", index, count));
    }
    return core::encode_part(make_part(network, index, count, options, progress));
  });
}

Result merge_screen_parts(const std::vector<std::string>& parts) {
  return guarded([&] {
    if (parts.empty()) {
      throw InputError("there are no parts to merge");
    }
    core::ScreenPart whole;
    std::vector<core::ScreenedRoute> routes;
    std::vector<bool> seen(parts.size());
    for (std::size_t i = 0; i < parts.size(); ++i) {
      core::ScreenPart part = numbered_part(parts, i);
      if (part.count != parts.size()) {
        throw InputError(
            fmt::format("the screening has {} parts, but {} were given", part.count, parts.size()));
      }
      if (i > 0 &&
          (part.checksum != whole.checksum || part.network_routes != whole.network_routes)) {
        throw InputError("the parts are not all of one network, screened with the same options");
      }
      if (seen.at(part.index)) {
        throw InputError(fmt::format("the part at index {} was given twice", part.index));
      }
      seen[part.index] = true;
      routes.resize(part.network_routes);
      for (core::ScreenedRoute& route : part.routes) {
        routes.at(route.index) = std::move(route);
      }
      if (i == 0 || part.index == 0) {
        whole = std::move(part);
      }
    }
    whole.routes = std::move(routes);
    const Options options = whole.options;
    return result_of(std::move(whole), options);
  });
}

}  // namespace roadlint

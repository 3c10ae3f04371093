#include "output/dossier.h"

#include <algorithm>
#include <map>
#include <set>

#include "reports/timestamp.h"

namespace roadlint {
namespace {

namespace fs = std::filesystem;

/// The last `parts` names of a path.
std::string tail_of(const fs::path& path, std::ptrdiff_t parts) {
  const std::ptrdiff_t all = std::distance(path.begin(), path.end());
  fs::path tail;
  for (auto part = std::next(path.begin(), all - std::min(parts, all)); part != path.end();
       ++part) {
    tail /= *part;
  }
  return tail.generic_string();
}

/// A report is handed to others, so a file goes by its name, and by its folders only as far as
/// they tell it from another of that name.
void name_inputs(const std::vector<fs::path>& places, std::vector<core::InputRecord>& records) {
  constexpr std::ptrdiff_t most_parts = 8;
  for (std::ptrdiff_t parts = most_parts; parts > 0; --parts) {
    std::map<std::string, int> uses;
    for (const fs::path& place : places) {
      ++uses[tail_of(place, parts)];
    }
    for (std::size_t i = 0; i < places.size(); ++i) {
      if (std::string name = tail_of(places[i], parts); uses[name] == 1) {
        records[i].path = std::move(name);
      }
    }
  }
}

}  // namespace

core::Dossier dossier_of(const Assessed& done, const core::Ledger& more) {
  core::Dossier dossier{done.request.title, {}, core::source_date_epoch()};
  core::Ledger ledger = done.request.ledger;
  ledger.insert(ledger.end(), more.begin(), more.end());
  std::ranges::stable_partition(ledger, [&](const core::LedgerEntry& entry) {
    return entry.path == done.assessment.file->path;
  });
  std::vector<fs::path> places;
  std::set<std::string> seen;
  for (const core::LedgerEntry& entry : ledger) {
    const std::string given = entry.path.string();
    // A file that was read twice and changed in between has two stamps, and the older one throws.
    if (seen.insert(entry.known ? given + entry.known->sha256 : entry.stamp).second) {
      core::Fingerprint print = core::fingerprint_of(entry);
      dossier.inputs.push_back(
          {entry.path.filename().string(), print.bytes, std::move(print.sha256), given});
      places.push_back(entry.known ? entry.path : entry.absolute.lexically_normal());
    }
  }
  name_inputs(places, dossier.inputs);
  return dossier;
}

core::Dossier input_names_of(const Assessed& done) {
  core::Dossier dossier;
  dossier.inputs.reserve(done.request.ledger.size());
  for (const core::LedgerEntry& entry : done.request.ledger) {
    dossier.inputs.push_back(
        {.path = entry.path.filename().string(), .given = entry.path.string()});
  }
  return dossier;
}

void enter_columns(const Log& log) {
  std::string bytes;
  for (const auto& [name, values] : log.columns) {
    bytes.append(name).push_back('\0');
    bytes.append(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(double));
  }
  core::enter_bytes(log.name, bytes);
}

}  // namespace roadlint

// libFuzzer's entry point. ROADLINT_FUZZ names the target; run.py says what each is seeded with.
// Bad input may throw roadlint::Error. Anything else that escapes is a finding.

#include <zip.h>

#include <cstdint>
#include <cstdlib>
#include <fstream>
#include <map>

#include "geometry/error.h"
#include "importers/gis/missing_points.h"
#include "importers/ifc/reader.h"
#include "roadlint/roadlint.h"

namespace {

using roadlint::Roads;

/// What follows the reading costs many times more, so it is done for one input in eight.
bool goes_further(const std::string& bytes) {
  return std::hash<std::string>{}(bytes) % 8 == 0;
}

/// In the current folder, which run.py makes for each target.
std::string saved(const std::string& name, const std::string& bytes) {
  std::ofstream(name, std::ios::binary) << bytes;
  return name;
}

const Roads& small_road() {
  static const Roads road = Roads::open("samples/messina.xml");
  return road;
}

void fuzz_road(const std::string& bytes) {
  const Roads roads = Roads::parse(bytes, "road");
  if (goes_further(bytes)) {
    roads.inspect().render("json");
    roads.only(0).check().render("text");
  }
}

/// With its schema spoilt, an input is STEP, and the time would go to Open CASCADE.
void fuzz_ifc(const std::string& bytes) {
  if (roadlint::core::looks_like_ifc(bytes)) {
    fuzz_road(bytes);
  }
}

/// The input is a name and a part in turn, each ended by a form feed: a checksum would stop every
/// change to a real archive.
void fuzz_workbook(const std::string& bytes) {
  std::vector<std::string> fields(1);
  for (const char c : bytes) {
    if (c == '\f') {
      fields.emplace_back();
    } else {
      fields.back() += c;
    }
  }
  zip_source_t* store = zip_source_buffer_create(nullptr, 0, 0, nullptr);
  zip_source_keep(store);
  zip_t* archive = zip_open_from_source(store, ZIP_TRUNCATE, nullptr);
  for (std::size_t i = 0; i + 1 < fields.size(); i += 2) {
    zip_source_t* part = zip_source_buffer(archive, fields[i + 1].data(), fields[i + 1].size(), 0);
    const zip_int64_t index = zip_file_add(archive, fields[i].c_str(), part, 0);
    if (index < 0) {
      zip_source_free(part);
    } else {
      zip_set_file_compression(archive, index, ZIP_CM_STORE, 0);
    }
  }
  if (zip_close(archive) != 0) {
    zip_discard(archive);
  }
  std::string packed(2 * bytes.size() + 128 * fields.size(), '\0');
  const bool opened = zip_source_open(store) == 0;
  packed.resize(opened ? zip_source_read(store, packed.data(), packed.size()) : 0);
  zip_source_free(store);
  fuzz_road(packed);
}

void fuzz_pbf(const std::string& bytes) {
  std::vector<std::string> warnings;
  try {
    roadlint::core::gis::find_missing_pbf_nodes(saved("input.pbf", bytes), warnings);
  } catch (const roadlint::core::InputError& failure) {
    throw roadlint::Error(failure.what());
  }
}

/// The first line says what the rest is: a road, a log, a scenario, or the file of an option.
void fuzz_labelled(const std::string& bytes) {
  const std::size_t end = bytes.find('\n');
  const std::string label = bytes.substr(0, end);
  const std::string content = bytes.substr(end + 1);
  if (label == "road") {
    fuzz_road(content);
  } else if (label == "log") {
    small_road().compare({{saved("input", content)}}).render("json");
  } else if (label == "scenario") {
    roadlint::avoid({"samples/input.json", content}).render("json");
  } else if (label == "spot-speeds") {
    small_road().calibrate({}, {{label, saved("input", content)}}).render("json");
  } else if (label == "manifest") {
    small_road().compare({}, {{label, saved("input", content)}}).render("json");
  } else if (label == "mapping") {
    roadlint::screen("network.geojson", {{label, saved("input", content)}}).render("json");
  } else if (label == "project" || label == "standard" || label == "speed-model" ||
             label == "crashes") {
    small_road().check({{label, saved("samples/input.json", content)}}).render("text");
  }
}

}  // namespace

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  static const std::map<std::string, void (*)(const std::string&)> targets{
      {"landxml", fuzz_road},    {"opendrive", fuzz_road}, {"ifc", fuzz_ifc},
      {"dxf", fuzz_road},        {"xlsx", fuzz_workbook},  {"pbf", fuzz_pbf},
      {"tables", fuzz_labelled}, {"logs", fuzz_labelled},  {"json", fuzz_labelled}};
  static const char* const name = std::getenv("ROADLINT_FUZZ");
  static const auto target = targets.at(name != nullptr ? name : "");
  try {
    target(std::string(data, data + size));
  } catch (const roadlint::Error& refusal) {
    if (*refusal.what() == '\0') {
      std::abort();
    }
  }
  return 0;
}

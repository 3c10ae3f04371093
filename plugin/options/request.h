#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "checks/settings.h"
#include "importers/drive/read_drive.h"
#include "importers/ledger.h"
#include "importers/read_options.h"
#include "options/fix_request.h"
#include "reports/dossier.h"
#include "reports/sheets/sheet_options.h"
#include "roadlint/roadlint.h"

namespace roadlint::core {

struct ScreenOptions {
  std::optional<std::filesystem::path> mapping;
  std::string fields;
  std::optional<unsigned> top;
  std::optional<unsigned> threads;
};

/// Options and project file, resolved into what each layer takes.
struct Request {
  ReadOptions reading;
  Settings settings;
  std::vector<std::string> obstacles;  ///< paths of drawings, GIS files, surfaces and solids
  std::vector<std::string> obstacle_layers;
  std::optional<LengthUnit> obstacle_unit;
  FixRequest fix;
  double step_m = 1;
  DriveOptions driving;
  std::optional<std::filesystem::path> manifest;
  std::optional<std::filesystem::path> spot_speeds;
  bool with_passes = false;
  Language language = language_of_locale();
  TitleBlock title;
  SheetOptions sheets;
  ScreenOptions screen;
  std::vector<std::filesystem::path> inputs;  ///< read so far, and so never to be overwritten
  Ledger ledger;
  std::vector<std::string> warnings;
  std::vector<std::string> warnings_in_us_units;  ///< for a report in which a bare speed is mph
};

/// Options beat the project file that they name. Throws InputError.
Request resolve(const Options& options);

void add_warnings_of(const Request& request, bool in_us_units, std::vector<std::string>& warnings);

/// The text of a JSON file that the user wrote, which is noted among the inputs.
std::string read_settings_file(const std::filesystem::path& path, Request& request);

}  // namespace roadlint::core

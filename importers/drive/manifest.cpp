#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "importers/drive/listing.h"
#include "importers/drive/read_drive.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace {

/// "Night" beside "night" would split a group of the study in two.
void doubt_spellings(const logs::Listing& table, std::size_t column,
                     const std::filesystem::path& path, std::vector<std::string>& warnings) {
  std::map<std::string, std::string_view> spellings;
  for (const Row& row : table.rows()) {
    const std::string_view label = row.at(column).text;
    const std::string_view first = spellings.emplace(words_of(label), label).first->second;
    if (first != label && !first.empty() && !label.empty()) {
      warnings.push_back(fmt::format(
          "{}: {} and {} look alike, but count as two; if they are one, spell them alike",
          path.string(), in_quotes(first), in_quotes(label)));
      return;
    }
  }
}

}  // namespace

std::vector<ManifestRow> read_manifest(const std::filesystem::path& path,
                                       const std::optional<std::string>& encoding,
                                       std::vector<std::string>& warnings) {
  enum Column : std::size_t { log, driver, vehicle, condition };
  constexpr std::array<std::string_view, 4> names{
      "log|file|drive|path|filename|logfile|nomefile|percorso|registrazione",
      "driver|driverid|participant|subject|conducente|guidatore|utente|partecipante",
      "vehicle|car|veicolo|auto", "condition|scenario|treatment|condizione"};
  const logs::Listing table(
      path, encoding, names, 1,
      "a manifest needs a column \"log\", and may have \"driver\", \"vehicle\" and \"condition\"",
      warnings);
  std::vector<ManifestRow> rows;
  std::set<std::filesystem::path> listed;
  for (const Row& row : table.rows()) {
    const auto text = [&](Column column) { return std::string(row.at(column).text); };
    std::string name = text(log);
    if (name.empty() || name.find('\0') != std::string::npos) {
      table.fail(row, log, "names no log");
    }
    if (std::error_code unseen; !std::filesystem::exists(path.parent_path() / name, unseen)) {
      std::ranges::replace(name, '\\', '/');  // as written on Windows
    }
    rows.push_back({(path.parent_path() / name).lexically_normal(), text(driver), text(vehicle),
                    text(condition)});
    if (!listed.insert(rows.back().log).second) {
      table.fail(row, log, fmt::format("{} is listed twice", in_quotes(name)));
    }
  }
  for (const Column column : {driver, vehicle, condition}) {
    doubt_spellings(table, column, path, warnings);
  }
  return rows;
}

}  // namespace roadlint::core

#include "importers/gis/shapefile.h"

#include <cpl_string.h>
#include <fmt/core.h>

#include <array>
#include <cstring>

#include "importers/file_bytes.h"
#include "importers/gis/datasets.h"
#include "importers/text/decode.h"
#include "importers/text/letter_case.h"
#include "importers/text/words.h"

namespace roadlint::core::gis {
namespace {

namespace fs = std::filesystem;
using Spellings = std::array<const char*, 2>;

constexpr Spellings shx{".shx", ".SHX"};
constexpr Spellings dbf{".dbf", ".DBF"};
constexpr Spellings prj{".prj", ".PRJ"};
constexpr Spellings cpg{".cpg", ".CPG"};

struct Sidecar {
  fs::path path;
  std::uint64_t size = 0;
  std::string head;
};

/// On disk, in memory or in an archive. An empty file counts as none.
std::optional<Sidecar> sidecar_of(const fs::path& path, const Spellings& spellings) {
  for (const char* extension : spellings) {
    Sidecar found{fs::path(path).replace_extension(extension)};
    VSIStatBufL status{};
    if (VSIStatL(found.path.c_str(), &status) != 0 || !VSI_ISREG(status.st_mode) ||
        status.st_size == 0) {
      continue;
    }
    found.size = status.st_size;
    if (VSILFILE* file = VSIFOpenL(found.path.c_str(), "rb")) {
      found.head.resize(128);
      found.head.resize(VSIFReadL(found.head.data(), 1, found.head.size(), file));
      VSIFCloseL(file);
    }
    return found;
  }
  return std::nullopt;
}

/// Without the byte-order mark or the blanks that an editor adds.
std::string bare_text(std::string_view bytes) {
  std::vector<std::string> doubts;
  return std::string(without_padding(decode_text(bytes, std::nullopt, doubts)));
}

/// As iconv names it, from such as "ANSI 1250", "88591" or "UTF-8". Nothing if it is not known.
std::optional<std::string> code_page_in(const Sidecar& file) {
  try {
    std::string name = lower_case(bare_text(file.head));
    if (name.starts_with("ansi ") || name.starts_with("oem ")) {
      name.erase(0, name.find(' ') + 1);
    }
    if (name == "65001" || name == "utf-8") {
      return "UTF-8";
    }
    if (name.starts_with("8859")) {
      name = "ISO-8859-" + name.substr(name.starts_with("8859-") ? 5 : 4);
    } else if (name.find_first_not_of("0123456789") == std::string::npos) {
      name.insert(0, "CP");
    }
    std::vector<std::string> doubts;
    decode_text("", name, doubts);
    return name;
  } catch (const InputError&) {
    return std::nullopt;
  }
}

/// The header of a dBASE table gives its count of rows, its own size and that of a row.
std::uint64_t rows_in(const Sidecar& table) {
  const auto number = [&](std::size_t at, std::size_t size) {
    std::uint64_t value = 0;
    for (std::size_t i = size; i-- > 0;) {
      value = value << 8U | static_cast<unsigned char>(table.head[at + i]);
    }
    return value;
  };
  if (table.head.size() < 32 || number(8, 2) < 32 || number(10, 2) == 0 ||
      table.size < number(8, 2) + number(4, 4) * number(10, 2)) {
    throw InputError("its .dbf file is damaged or cut short");
  }
  return number(4, 4);
}

}  // namespace

std::vector<fs::path> shapefile_sidecars(const fs::path& path) {
  std::vector<fs::path> paths;
  for (const Spellings& spellings : {shx, dbf, prj, cpg}) {
    for (const char* extension : spellings) {
      paths.push_back(fs::path(path).replace_extension(extension));
    }
  }
  return paths;
}

bool needs_no_mending(const fs::path& path) {
  const fs::path whole = fs::absolute(path);
  const std::optional<Sidecar> crs = sidecar_of(whole, prj);
  return sidecar_of(whole, shx) && sidecar_of(whole, dbf) &&
         (!crs || crs->head.starts_with("PROJCS") || crs->head.starts_with("GEOGCS"));
}

void store_sidecars(Gdal& gdal, const fs::path& path) {
  for (const Spellings* spellings : {&shx, &dbf, &prj, &cpg}) {
    if (const std::optional<Sidecar> found = sidecar_of(fs::absolute(path), *spellings)) {
      const std::string bytes =
          read_bytes(fs::path(path).replace_extension(found->path.extension()));
      const std::string name = path.stem().string() + spellings->front();
      if (spellings == &prj) {
        gdal.store(name, bare_text(bytes));
      } else {
        gdal.store(name, bytes);
      }
    } else if (spellings == &shx) {
      gdal.set("SHAPE_RESTORE_SHX", "YES");
    }
  }
}

std::vector<std::string> shapefiles_in(const std::string& archive) {
  const std::string root = "/vsizip/" + archive;
  const CPLStringList members(VSIReadDirRecursive(root.c_str()));
  std::vector<std::string> paths;
  for (int i = 0; i < members.size(); ++i) {
    if (lower_case(members[i]).ends_with(".shp") &&
        std::strstr(members[i], "__MACOSX") == nullptr) {
      paths.push_back(root + "/" + members[i]);
    }
  }
  if (paths.empty()) {
    throw InputError("is a ZIP archive that is damaged or holds no shapefile");
  }
  return paths;
}

Dataset open_shapefile(Gdal& gdal, const std::string& path, const ReadOptions& options,
                       std::vector<std::string>& warnings) {
  if (path.starts_with("/vsizip/") && !sidecar_of(path, shx)) {
    throw InputError(fmt::format("{} has no .shx file beside it; unpack the archive to read it",
                                 fs::path(path).filename().string()));
  }
  std::optional<std::string> encoding = options.encoding;
  if (encoding) {
    decode_text("", encoding, warnings);  // GDAL would pass over an unknown name
  } else if (const std::optional<Sidecar> page = sidecar_of(path, cpg)) {
    encoding = code_page_in(*page);
  }
  Dataset dataset =
      open_as(gdal, Format::shapefile, path,
              encoding ? std::vector{"ENCODING=" + *encoding} : std::vector<std::string>());

  const std::optional<Sidecar> index = sidecar_of(path, shx);
  if (const std::optional<Sidecar> table = sidecar_of(path, dbf); !table) {
    warnings.emplace_back("has no .dbf file beside it, so its lines have no names");
  } else if (const std::uint64_t rows = rows_in(*table); index && rows != (index->size - 100) / 8) {
    throw InputError(fmt::format(
        "its .shx file lists {} shapes and its .dbf file {} rows, so they do not belong together",
        (index->size - 100) / 8, rows));
  }

  // ArcGIS writes a GUID in braces for an unknown CRS.
  const std::optional<Sidecar> crs = sidecar_of(path, prj);
  const bool known = OGR_L_GetSpatialRef(GDALDatasetGetLayer(dataset.get(), 0)) != nullptr;
  gdal.forget_failure();
  if (crs && !known && !crs->head.starts_with('{') && !options.crs && !options.unit) {
    throw InputError(
        "its .prj file cannot be read; mend it, or give the CRS or the unit as an option");
  }
  return dataset;
}

}  // namespace roadlint::core::gis

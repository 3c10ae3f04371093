#include "importers/gis/shapefile.h"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "importers/file_bytes.h"
#include "importers/gis/datasets.h"
#include "importers/selection.h"
#include "importers/text/decode.h"
#include "importers/text/letter_case.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"
#include "importers/text/zip_archive.h"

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

/// On disk or in memory. An empty file counts as none.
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

/// `read(spellings)` gives the bytes of a sidecar, which are none if it is missing.
template <class Read>
void store_sidecars_as(Gdal& gdal, const std::string& stem, const Read& read) {
  for (const Spellings* spellings : {&shx, &dbf, &prj, &cpg}) {
    const std::string bytes = read(*spellings);
    if (spellings == &shx) {
      gdal.set("SHAPE_RESTORE_SHX", bytes.empty() ? "YES" : "NO");
    }
    if (spellings == &prj && !bytes.empty()) {
      gdal.store(stem + prj.front(), bare_text(bytes));
    } else if (!bytes.empty()) {
      gdal.store(stem + spellings->front(), bytes);
    }
  }
}

/// The members that are shapefiles, without their extension.
std::vector<std::string> shapefiles_in(const ZipArchive& archive) {
  std::vector<std::string> members;
  for (const std::string& name : archive.names()) {
    if (lower_case(name).ends_with(".shp") && name.find("__MACOSX") == std::string::npos) {
      members.push_back(name.substr(0, name.rfind('.')));
    }
  }
  if (members.empty()) {
    throw InputError("is a ZIP archive that is damaged or holds no shapefile");
  }
  return members;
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
  store_sidecars_as(gdal, path.stem().string(), [&](const Spellings& spellings) {
    const std::optional<Sidecar> found = sidecar_of(fs::absolute(path), spellings);
    return found ? read_bytes(fs::path(path).replace_extension(found->path.extension())) : "";
  });
}

Dataset open_shapefile(Gdal& gdal, const std::string& path, const ReadOptions& options,
                       std::vector<std::string>& warnings) {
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

std::vector<Dataset> open_zipped_shapefiles(Gdal& gdal, std::string_view bytes,
                                            const ReadOptions& options,
                                            std::vector<std::string>& warnings) {
  constexpr std::size_t most_mib = 2048;
  constexpr std::size_t most_shapefiles = 1000;
  const ZipArchive archive(bytes, most_mib);
  const std::vector<std::string> members = shapefiles_in(archive);
  std::vector<std::string> layers(members.size());
  std::ranges::transform(members, layers.begin(), [](const std::string& member) {
    return member.substr(member.find_last_of("/\\") + 1);
  });
  layers = distinct_names(layers, "layer");

  std::vector<Dataset> datasets;
  const auto open = [&](std::size_t i) {
    const auto read = [&](const char* extension) {
      return archive.read(members[i] + extension).value_or("");
    };
    const std::string path = gdal.store(layers[i] + ".shp", read(".shp"));
    store_sidecars_as(gdal, layers[i], [&](const Spellings& each) { return read(each.front()); });
    datasets.push_back(open_shapefile(gdal, path, options, warnings));
  };
  if (options.layer) {
    const auto named = std::ranges::find(layers, lower_case(*options.layer), lower_case);
    if (named == layers.end()) {
      throw InputError(fmt::format("has no layer named {}; it has {}", in_quotes(*options.layer),
                                   listed(layers)));
    }
    open(named - layers.begin());
    return datasets;
  }
  if (members.size() > most_shapefiles) {
    throw InputError(
        fmt::format("holds over {} shapefiles; choose one with --layer", most_shapefiles));
  }
  try {
    for (std::size_t i = 0; i < members.size(); ++i) {
      open(i);
    }
  } catch (const InputError& cause) {
    if (members.size() == 1) {
      throw;
    }
    throw InputError(
        fmt::format("{}; --layer reads one alone of {}", cause.what(), listed(layers)));
  }
  return datasets;
}

}  // namespace roadlint::core::gis

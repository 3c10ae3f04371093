#pragma once

#include <cpl_conv.h>
#include <cpl_http.h>
#include <cpl_vsi.h>
#include <gdal.h>
#include <ogr_api.h>
#include <ogr_srs_api.h>

#include <algorithm>
#include <atomic>
#include <cmath>
#include <cstdint>
#include <memory>
#include <mutex>
#include <span>

#include "geometry/error.h"
#include "geometry/road.h"

// What the GIS readers and writers share. Only they link GDAL, so all of it is inline.
namespace roadlint::core::gis {

template <auto release>
struct Releaser {
  void operator()(void* handle) const { release(handle); }
};
template <auto release>
using Handle = std::unique_ptr<void, Releaser<release>>;
using Dataset = Handle<GDALClose>;
using Feature = Handle<OGR_F_Destroy>;
using Geometry = Handle<OGR_G_DestroyGeometry>;
using Reference = Handle<OSRRelease>;
using Transformation = Handle<OCTDestroyCoordinateTransformation>;

inline std::string text_of(const char* text) {
  return text == nullptr ? "" : text;
}

/// Whether PROJ may fetch grids is one switch for the whole process. It stays off until the last
/// of these, on any thread, is gone.
class ProjOffline {
 public:
  ProjOffline() {
    const std::lock_guard lock(turn_);
    ++holders_;
    if (OSRGetPROJEnableNetwork() != 0) {
      was_online_ = true;
      OSRSetPROJEnableNetwork(FALSE);
    }
  }
  ProjOffline(const ProjOffline&) = delete;
  ProjOffline& operator=(const ProjOffline&) = delete;
  ~ProjOffline() {
    const std::lock_guard lock(turn_);
    if (--holders_ == 0 && was_online_) {
      was_online_ = false;
      OSRSetPROJEnableNetwork(TRUE);
    }
  }

 private:
  static inline std::mutex turn_;
  static inline int holders_ = 0;
  static inline bool was_online_ = false;
};

/// While one lives, GDAL on this thread prints nothing and cannot reach the network. It has a
/// folder in memory. The settings of a host that also uses GDAL are put back afterwards.
class Gdal {
 public:
  Gdal() {
    static std::once_flag registered;
    static std::atomic<int> count;
    CPLPushErrorHandlerEx(&Gdal::record, this);
    std::call_once(registered, GDALAllRegister);
    failure_.clear();
    warning_.clear();
    folder_ = "/vsimem/roadlint" + std::to_string(++count) + "/";
    CPLHTTPPushFetchCallback(&Gdal::refuse, nullptr);
    set("CPL_VSIL_CURL_ALLOWED_FILENAME", "none");
    set("SPATIALITE_LOAD", "NO");  // it would change the locale of the host for good
  }
  Gdal(const Gdal&) = delete;
  Gdal& operator=(const Gdal&) = delete;
  ~Gdal() {
    VSIRmdirRecursive(folder_.substr(0, folder_.size() - 1).c_str());
    for (; !settings_.empty(); settings_.pop_back()) {
      const auto& [key, value] = settings_.back();
      CPLSetThreadLocalConfigOption(key, value ? value->c_str() : nullptr);
    }
    CPLHTTPPopFetchCallback();
    CPLPopErrorHandler();
  }

  void set(const char* key, const std::string& value) {
    const char* old = CPLGetThreadLocalConfigOption(key, nullptr);
    settings_.emplace_back(key, old == nullptr ? std::nullopt : std::optional<std::string>(old));
    CPLSetThreadLocalConfigOption(key, value.c_str());
  }

  std::string path_of(const std::string& name) const { return folder_ + name; }
  /// Makes a file in memory, and returns its path.
  std::string store(const std::string& name, std::string_view bytes) const {
    std::string path = path_of(name);
    const std::unique_ptr<VSILFILE, int (*)(VSILFILE*)> file(VSIFOpenL(path.c_str(), "wb"),
                                                             VSIFCloseL);
    if (!file || VSIFWriteL(bytes.data(), 1, bytes.size(), file.get()) != bytes.size()) {
      throw std::bad_alloc();
    }
    return path;
  }

  /// GDAL's first, such as of text that it could not convert. Empty if there was none.
  const std::string& warning() const { return warning_; }
  void forget_failure() { failure_.clear(); }
  /// Throws InputError, with GDAL's own cause, unless `ok` holds and GDAL has reported no failure.
  void require(bool ok, const std::string& message) const {
    if (!ok || !failure_.empty()) {
      throw InputError(failure_.empty() ? message : message + ": " + failure_);
    }
  }

 private:
  static void record(CPLErr level, CPLErrorNum /*number*/, const char* message) {
    Gdal& self = *static_cast<Gdal*>(CPLGetErrorHandlerUserData());
    std::string& first = level >= CE_Failure ? self.failure_ : self.warning_;
    if (level >= CE_Warning && first.empty()) {
      std::string text = text_of(message);
      for (std::size_t at = 0;
           !self.folder_.empty() && (at = text.find(self.folder_)) != std::string::npos;) {
        text.erase(at, self.folder_.size());
      }
      first = text.substr(0, text.find('\n'));
    }
  }
  static CPLHTTPResult* refuse(const char* /*url*/, CSLConstList /*options*/,
                               GDALProgressFunc /*progress*/, void* /*progress_data*/,
                               CPLHTTPFetchWriteFunc /*write*/, void* /*write_data*/,
                               void* /*user_data*/) {
    auto* result = static_cast<CPLHTTPResult*>(CPLCalloc(1, sizeof(CPLHTTPResult)));
    result->nStatus = 1;
    result->pszErrBuf = CPLStrdup("roadlint follows no links");
    return result;
  }

  ProjOffline offline_;
  std::string folder_;
  std::string failure_;
  std::string warning_;
  std::vector<std::pair<const char*, std::optional<std::string>>> settings_;
};

/// Takes over `handle`, and makes its first axis east or longitude.
inline Reference east_first(OGRSpatialReferenceH handle) {
  if (handle != nullptr) {
    OSRSetAxisMappingStrategy(handle, OAMS_TRADITIONAL_GIS_ORDER);
  }
  return Reference(handle);
}

/// From a code, WKT or a PROJ string. Null if it is none of them.
inline Reference reference_named(Gdal& gdal, const std::string& text) {
  Reference reference(OSRNewSpatialReference(nullptr));
  const bool known = !text.empty() && text.find("/vsi") == std::string::npos &&
                     OSRSetFromUserInput(reference.get(), text.c_str()) == OGRERR_NONE;
  gdal.forget_failure();
  return known ? east_first(reference.release()) : nullptr;
}

/// The map projection that a road is in. Null if it states none that PROJ knows.
inline Reference projection_of(Gdal& gdal, const Crs& crs) {
  for (const std::string& text : {crs.epsg ? "EPSG:" + std::to_string(*crs.epsg) : "", crs.wkt}) {
    Reference reference = reference_named(gdal, text);
    if (reference && OSRIsProjected(reference.get()) != 0) {
      return reference;
    }
  }
  return nullptr;
}

/// The metres in one unit of a projection that `road` is drawn in. The two feet differ by metres
/// over a state, and the road's own is what scaled its numbers.
inline double map_unit_m(OGRSpatialReferenceH map, const Road& road) {
  const double unit_m = OSRGetLinearUnits(map, nullptr);
  return std::abs(unit_m / road.unit.metres - 1) < 1e-5 ? road.unit.metres : unit_m;
}

/// The unit of the heights, if the CRS has a vertical part.
inline std::optional<double> height_unit_m(OGRSpatialReferenceH reference) {
  return reference != nullptr && OSRIsVertical(reference) != 0
             ? std::optional(OSRGetTargetLinearUnits(reference, "VERT_CS", nullptr))
             : std::nullopt;
}

/// Null where PROJ knows no shift between the two datums. It would ignore the difference, which can
/// be hundreds of metres; that is let pass only on the ellipsoid of WGS 84, whose datums lie close
/// together.
inline Transformation known_shift(OGRSpatialReferenceH from, OGRSpatialReferenceH to) {
  const double radius_m = OSRGetSemiMajor(from, nullptr);
  const bool modern = std::abs(radius_m - SRS_WGS84_SEMIMAJOR) < 0.5 &&
                      std::abs(OSRGetSemiMajor(to, nullptr) - radius_m) < 0.5;
  OGRCoordinateTransformationOptionsH options = OCTNewCoordinateTransformationOptions();
  OCTCoordinateTransformationOptionsSetBallparkAllowed(options, modern ? TRUE : FALSE);
  Transformation how(OCTNewCoordinateTransformationEx(from, to, options));
  OCTDestroyCoordinateTransformationOptions(options);
  return how;
}

/// A point at which it fails, or every point if `how` is null, is no longer finite. Returns whether
/// there is none such.
inline bool transform_points(const Transformation& how, std::span<Point> points) {
  std::vector<double> east(points.size());
  std::vector<double> north(points.size());
  std::vector<int> done(points.size());
  std::ranges::transform(points, east.begin(), &Point::east);
  std::ranges::transform(points, north.begin(), &Point::north);
  if (how && !points.empty()) {
    OCTTransformEx(how.get(), static_cast<int>(points.size()), east.data(), north.data(), nullptr,
                   done.data());
  }
  for (std::size_t i = 0; i < points.size(); ++i) {
    points[i] = done[i] != 0 ? Point{east[i], north[i]} : Point{HUGE_VAL, HUGE_VAL};
  }
  return std::ranges::all_of(points, [](Point point) { return std::isfinite(norm(point)); });
}

/// The names in a GeoPackage of roadlint's own: see docs/formats/gis.md.
namespace package {

inline constexpr int version = 1;
inline constexpr const char* alignments = "alignments";
inline constexpr const char* elements = "elements";
inline constexpr const char* version_key = "ROADLINT_VERSION";
inline constexpr const char* digest_key = "ROADLINT_DIGEST";
inline constexpr const char* table_key = "ROADLINT_ELEMENT_TABLE";
inline constexpr const char* fits_key = "ROADLINT_FITS";

/// A checksum (FNV-1a) of the two layers and the metadata, which tells whether they were edited.
inline std::string digest_of(GDALDatasetH dataset) {
  std::uint64_t hash = 0xCBF29CE484222325;
  const auto add = [&](const std::string& bytes) {
    for (const char byte : bytes + '\n') {
      hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
    }
  };
  for (const char* name : {alignments, elements}) {
    OGRLayerH layer = GDALDatasetGetLayerByName(dataset, name);
    if (layer == nullptr) {
      return {};
    }
    OGRSpatialReferenceH reference = OGR_L_GetSpatialRef(layer);
    add(reference == nullptr ? "" : text_of(OSRGetAuthorityCode(reference, nullptr)));
    OGR_L_ResetReading(layer);
    while (const Feature feature{OGR_L_GetNextFeature(layer)}) {
      for (int i = 0; i < OGR_F_GetFieldCount(feature.get()); ++i) {
        add(OGR_F_GetFieldAsString(feature.get(), i));
      }
      if (OGRGeometryH line = OGR_F_GetGeometryRef(feature.get())) {
        std::string bytes(OGR_G_WkbSizeEx(line), '\0');
        OGR_G_ExportToIsoWkb(line, wkbNDR, reinterpret_cast<unsigned char*>(bytes.data()));
        add(bytes);
      }
    }
  }
  add(text_of(GDALGetMetadataItem(dataset, table_key, nullptr)));
  add(text_of(GDALGetMetadataItem(dataset, fits_key, nullptr)));
  return std::to_string(hash);
}

}  // namespace package
}  // namespace roadlint::core::gis

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "geometry/diagnostics.h"
#include "reports/field/writers.h"
#include "reports/terminal/lines.h"
#include "reports/wording.h"

namespace roadlint::core::field {

namespace {

/// A site's name is stored in English, as in "S.P. 49, curve 3, reverse".
std::string site_text(std::string_view name) {
  std::string text;
  for (std::size_t start = 0; start <= name.size();) {
    const std::size_t end = std::min(name.find(", ", start), name.size());
    const std::string part(name.substr(start, end - start));
    if (start > 0 && (part == "forward" || part == "reverse")) {
      text += tr(", " + part);
    } else {
      text += start > 0 ? ", " : "";
      text +=
          part.starts_with("curve ") || part.starts_with("tangent at ") ? tr_message(part) : part;
    }
    start = end + 2;
  }
  return text;
}

TextTable site_table(const Calibration& calibration) {
  TextTable table{
      "lrrrrr",
      {tr("Site"), "CCRs", tr("Vehicles"), "V85 km/h", tr("Local model"), tr("Default model")}};
  for (const SpeedSite& site : calibration.sites) {
    table.rows.push_back(
        {site_text(site.name), fmt::format("{:.0f}", site.ccr_gon_km),
         site.count ? std::to_string(*site.count) : "-", fmt::format("{:.1f}", site.v85.kmh()),
         fmt::format("{:.1f}", calibration.model.at(site.ccr_gon_km).kmh()),
         fmt::format("{:.1f}", calibration.standard_model.at(site.ccr_gon_km).kmh())});
  }
  return table;
}

}  // namespace

std::string write_text(const Calibration& calibration, TerminalStyle style) {
  Page page(style);
  const V85Model& model = calibration.model;
  const std::string line =
      fmt::format("{:.5g} {} {:.4g} CCRs", model.coefficients[0],
                  model.coefficients[1] < 0 ? '-' : '+', std::abs(model.coefficients[1]));
  page.line(
      {{model.reciprocal ? "V85 = 1e6/(" + line + ")" : "V85 = " + line, Tint::bold},
       tr("km/h, for CCRs from {:.0f} to {:.0f} gon/km", model.lowest_ccr, model.highest_ccr)});
  page.paragraph(tr("Error over {}: {:.1f} km/h rms{}. The default model has {:.1f}.",
                    counted(calibration.sites.size(), "site"), calibration.rms_kmh,
                    calibration.left_out_rms_kmh ? tr(", or {:.1f} on a site left out of the fit",
                                                      *calibration.left_out_rms_kmh)
                                                 : "",
                    calibration.standard_rms_kmh));
  const TextTable sites = site_table(calibration);
  page.line();
  page.table(lines_of(sites), sites.alignment);
  page.line();
  page.paragraph(
      {tr("Its JSON, as -o model.json writes it, is what check --speed-model takes."), Tint::dim});
  return page.take();
}

}  // namespace roadlint::core::field

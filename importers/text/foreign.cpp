#include "importers/text/foreign.h"

#include <algorithm>
#include <initializer_list>
#include <string>

#include "geometry/error.h"

namespace roadlint::core {

void refuse_foreign_file(std::string_view bytes) {
  using namespace std::string_view_literals;
  const auto starts = [&](std::initializer_list<std::string_view> marks) {
    return std::ranges::any_of(marks, [&](auto mark) { return bytes.starts_with(mark); });
  };
  const auto holds = [&](std::size_t at, std::string_view mark) {
    return bytes.size() > at && bytes.substr(at).starts_with(mark);
  };
  // A mark that is only letters could also start a table.
  const bool binary = bytes.substr(0, 64).find('\0') != std::string_view::npos;
  if (starts({"%PDF-", "{\\rtf"})) {
    throw InputError(
        "is a PDF or RTF document, which roadlint cannot read; export the data from the program "
        "that made it, or copy its table into a spreadsheet");
  }
  if (binary && starts({"AC10"})) {
    throw InputError(
        "is a DWG drawing, which roadlint cannot read; export an alignment as LandXML, or save the "
        "drawing as DXF");
  }
  if (starts({"\xD0\xCF\x11\xE0"})) {
    throw InputError(
        "is a legacy Office file (.xls), a workbook with a password or a DGN drawing; save a "
        "workbook as .xlsx without a password or as CSV, and export a drawing as LandXML or DXF");
  }
  if (starts({"II*\0"sv, "MM\0*"sv, "II+\0"sv})) {
    throw InputError(
        "is a TIFF image, which holds no road or table; if it holds heights, give it with "
        "--terrain");
  }
  if (starts({"\x89PNG", "\xFF\xD8\xFF", "GIF87a", "GIF89a"}) ||
      (binary && (holds(4, "ftyp") || holds(8, "WEBP"))) ||
      (starts({"BM"}) && holds(6, "\0\0\0\0"sv))) {
    throw InputError(
        "is an image or a video, which roadlint cannot read; export the data from the program that "
        "made it");
  }
  if (starts({"\x1F\x8B", "7z\xBC\xAF", "Rar!\x1A", "\xFD\x37zXZ", "\x28\xB5\x2F\xFD"}) ||
      (starts({"BZh"}) && holds(4, "1AY&SY")) || (binary && holds(257, "ustar"))) {
    throw InputError("is a compressed file or an archive; unpack it first");
  }
  if (starts({"\x89HDF", "PAR1\x15"}) || (starts({"MATLAB"}) && holds(126, "IM")) ||
      (binary && (starts({"MDF  ", "TDSm"}) || holds(8, ".FIT")))) {
    throw InputError(
        "is a binary data file (MATLAB, HDF5, Parquet, MDF, TDMS or FIT), which roadlint cannot "
        "read; export it as CSV");
  }
}

}  // namespace roadlint::core

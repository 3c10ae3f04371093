#include "importers/cad/shape_file.h"

#include <fmt/core.h>

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Check.hxx>
#include <Interface_CheckIterator.hxx>
#include <STEPConstruct_UnitContext.hxx>
#include <STEPControl_Reader.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepData_StepModel.hxx>
#include <StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx.hxx>
#include <StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext.hxx>
#include <StepRepr_GlobalUnitAssignedContext.hxx>
#include <StepShape_GeometricSet.hxx>
#include <TopExp_Explorer.hxx>
#include <TransferBRep.hxx>
#include <Transfer_TransientProcess.hxx>
#include <XSControl_TransferReader.hxx>
#include <XSControl_WorkSession.hxx>
#include <algorithm>
#include <cstdio>
#include <memory>
#include <sstream>

#include "geometry/error.h"
#include "importers/cad/drawing.h"
#include "importers/cad/shapes.h"
#include "importers/text/decode.h"
#include "importers/text/sheet.h"
#include "importers/text/words.h"

namespace roadlint::core {
namespace cad {
namespace {

/// The start of a file, without what a byte-order mark or UTF-16 adds.
std::string head_of(std::string_view bytes) {
  std::string head(bytes.substr(0, 1024));
  std::erase(head, '\0');
  return head.erase(0, head.find_first_not_of("\xEF\xBB\xBF\xFE\xFF"));
}

std::string first_words_of(std::string_view bytes) {
  return std::string(without_padding(head_of(bytes)));
}

/// The kernel wants single bytes. It compares whole lines of a BREP, which are therefore trimmed.
std::string with_plain_lines(std::string bytes, bool trim) {
  if (bytes.starts_with("\xEF\xBB\xBF")) {
    bytes.erase(0, bytes.find_first_not_of("\xEF\xBB\xBF"));
  } else if (bytes.substr(0, 4).find('\0') != std::string::npos) {
    std::vector<std::string> doubts;
    bytes = decode_text(bytes, std::nullopt, doubts);
  }
  if (bytes.find('\n') < bytes.size() - 1) {
    std::erase(bytes, '\r');
  }
  std::string text;
  text.reserve(bytes.size() + 1);
  for (const char c : bytes + '\n') {
    if (trim && (c == '\r' || c == '\n')) {
      text.erase(text.find_last_not_of(" \t") + 1);
    }
    text += c == '\r' ? '\n' : c;
  }
  return text;
}

[[noreturn]] void refuse_as_damaged(std::string_view format) {
  throw InputError(fmt::format("is cut short, or is not valid {}", format));
}

/// Open CASCADE carries on past an entity that it cannot read, which would leave a hole.
void require_no_failure(const Interface_CheckIterator& checks,
                        const Interface_InterfaceModel& model) {
  for (checks.Start(); checks.More(); checks.Next()) {
    if (const Handle(Interface_Check)& check = checks.Value(); check->HasFailed()) {
      const bool placed = checks.Number() > 0 && checks.Number() <= model.NbEntities();
      throw InputError(fmt::format(
          "{}: {}",
          placed ? model.StringLabel(model.Value(checks.Number()))->ToCString() : "is damaged",
          check->CFail(1)));
    }
  }
}

TopoDS_Shape transferred(XSControl_Reader& reader) {
  reader.TransferRoots();
  require_no_failure(reader.WS()->TransferReader()->TransientProcess()->CheckList(true),
                     *reader.Model());
  return reader.OneShape();
}

void require_loaded(IFSelect_ReturnStatus status, XSControl_Reader& reader,
                    std::string_view format) {
  if (status != IFSelect_RetDone || reader.Model().IsNull()) {
    refuse_as_damaged(format);
  }
  require_no_failure(reader.WS()->ModelCheckList(false), *reader.Model());
}

/// Metres in the length unit of the first context that has one.
std::optional<double> step_unit(const Interface_InterfaceModel& model) {
  using Plain = StepGeom_GeometricRepresentationContextAndGlobalUnitAssignedContext;
  using Uncertain = StepGeom_GeomRepContextAndGlobUnitAssCtxAndGlobUncertaintyAssCtx;
  for (int i = 1; i <= model.NbEntities(); ++i) {
    auto context = Handle(StepRepr_GlobalUnitAssignedContext)::DownCast(model.Value(i));
    if (const auto plain = Handle(Plain)::DownCast(model.Value(i))) {
      context = plain->GlobalUnitAssignedContext();
    } else if (const auto uncertain = Handle(Uncertain)::DownCast(model.Value(i))) {
      context = uncertain->GlobalUnitAssignedContext();
    }
    STEPConstruct_UnitContext units;
    if (context && (units.ComputeFactors(context), units.LengthDone())) {
      return units.LengthFactor() * StepData_GlobalFactors::Intance().CascadeUnit() / 1000;
    }
  }
  return std::nullopt;
}

void note_step_sets(STEPControl_Reader& reader, ShapeFile& file) {
  const Handle(Interface_InterfaceModel) model = reader.Model();
  const Handle(Transfer_TransientProcess) process =
      reader.WS()->TransferReader()->TransientProcess();
  std::map<std::string, std::size_t> places;
  for (int i = 1; i <= model->NbEntities(); ++i) {
    const auto set = Handle(StepShape_GeometricSet)::DownCast(model->Value(i));
    if (!set || !set->Name() || (set->Name()->IsEmpty() && !file.ours)) {
      continue;
    }
    const auto [place, added] = places.emplace(set->Name()->ToCString(), places.size() + 1);
    if (added) {
      file.set_names.push_back(place->first);
    }
    for (TopExp_Explorer edges(TransferBRep::ShapeResult(process, set), TopAbs_EDGE); edges.More();
         edges.Next()) {
      file.set_of_edge[edges.Current().TShape().get()] = place->second;
    }
  }
}

/// Returns the metres that one unit of the file's numbers stands for.
double declare_unit(std::optional<double> declared_m, const std::optional<LengthUnit>& given,
                    ShapeFile& file) {
  if (declared_m && !(*declared_m > 1e-12 && *declared_m < 1e6)) {
    throw InputError("its unit of length is not valid");
  }
  file.declared_m = declared_m;
  const std::optional<LengthUnit> known = given ? given : unit_of_length(declared_m.value_or(1));
  return known ? known->metres : declared_m.value_or(1);
}

ShapeFile load_step(std::string text, const std::optional<LengthUnit>& unit) {
  ShapeFile file{.ours = text.find("'roadlint'") < text.find("ENDSEC")};
  std::istringstream stream(std::move(text));
  STEPControl_Reader reader;
  require_loaded(reader.ReadStream("", stream), reader, "STEP");
  file.metres = declare_unit(step_unit(*reader.Model()), unit, file);
  // Keeps the file's own numbers: map coordinates in millimetres outrun the kernel's precision.
  reader.SetSystemLengthUnit(1000 * file.declared_m.value_or(0.001));
  file.shape = transferred(reader);
  note_step_sets(reader, file);
  return file;
}

ShapeFile load_iges(const std::string& text, const std::optional<LengthUnit>& unit) {
  if (text.find("T      1") == std::string::npos && text.find("T0000001") == std::string::npos) {
    throw InputError("is cut short: it has no terminate section");
  }
  // The kernel reads IGES only from a path.
  const std::unique_ptr<std::FILE, int (*)(std::FILE*)> copy(std::tmpfile(), std::fclose);
  if (!copy || std::fwrite(text.data(), 1, text.size(), copy.get()) != text.size() ||
      std::fseek(copy.get(), 0, SEEK_SET) != 0) {
    throw InputError("IGES is read through a temporary file, and none could be written");
  }
  IGESControl_Reader reader;
  require_loaded(reader.ReadFile(fmt::format("/dev/fd/{}", fileno(copy.get())).c_str()), reader,
                 "IGES");
  const IGESData_GlobalSection& global = reader.IGESModel()->GlobalSection();
  // The shapes come in the kernel's unit, of which one of the file's is this many.
  const double in_kernel_units = global.UnitValue();
  ShapeFile file;
  file.metres =
      declare_unit(in_kernel_units * global.CascadeUnit() / 1000, unit, file) / in_kernel_units;
  file.shape = transferred(reader);
  return file;
}

/// The kernel reads as much of a word as looks like a number, so "1,5" is 1 and "abc" is 0.
void require_brep_words(const std::string& text) {
  constexpr std::string_view keywords =
      "Locations|Curve2ds|Curves|Polygon3D|PolygonOnTriangulations|Surfaces|Triangulations|TShapes|"
      "Ve|Ed|Wi|Fa|Sh|So|CS|Co|p|*";
  const std::size_t first = text.find("Locations");
  for (std::size_t at = first; at != std::string::npos;) {
    const std::size_t end = text.find_first_of(" \t\n", at);
    const std::string_view word = std::string_view(text).substr(at, end - at);
    // A reference may start with the i of "internal", and an index end with a continuity.
    std::string_view digits = word.substr(word.starts_with('i') ? 1 : 0);
    if (digits.size() >= 2 && is_one_of(digits.substr(digits.size() - 2), "C0|C1|C2|C3|CN|G1|G2")) {
      digits.remove_suffix(2);
    }
    if (digits.find_first_not_of("0123456789+-.eE") != std::string_view::npos &&
        !is_one_of(word, keywords)) {
      throw InputError(fmt::format("line {}: {} is not a number",
                                   std::ranges::count(text.substr(0, at), '\n') + 1,
                                   in_quotes(word)));
    }
    at = text.find_first_not_of(" \t\n", end);
  }
}

ShapeFile load_brep(std::string text, const std::optional<LengthUnit>& unit) {
  require_brep_words(text);
  std::istringstream stream(std::move(text));
  // The kernel never looks at the state of the stream, and would loop on a damaged file.
  stream.exceptions(std::ios::failbit | std::ios::badbit);
  ShapeFile file;
  file.metres = declare_unit(std::nullopt, unit, file);
  try {
    BRepTools::Read(file.shape, stream, BRep_Builder());
  } catch (const std::ios_base::failure&) {
    file.shape.Nullify();
  }
  if (file.shape.IsNull()) {
    refuse_as_damaged("BREP");
  }
  return file;
}

}  // namespace

const char* shape_format_of(std::string_view bytes) {
  return looks_like_step(bytes) ? "STEP" : looks_like_iges(bytes) ? "IGES" : "BREP";
}

ShapeFile load_shape_file(std::string bytes, const std::optional<LengthUnit>& unit) {
  const std::string_view format = shape_format_of(bytes);
  std::string text = with_plain_lines(std::move(bytes), format == "BREP");
  if (format == "IGES") {
    return load_iges(text, unit);
  }
  text.erase(0, text.find_first_not_of(" \t\n"));
  return format == "STEP" ? load_step(std::move(text), unit) : load_brep(std::move(text), unit);
}

}  // namespace cad

bool looks_like_step(std::string_view bytes) {
  return cad::first_words_of(bytes).starts_with("ISO-10303-21");
}

bool looks_like_iges(std::string_view bytes) {
  // Columns 73 to 80 of the first line hold its section and its number.
  const std::string head = cad::head_of(bytes);
  const std::string tail = head.substr(std::min<std::size_t>(72, head.size()), 8);
  return tail == "S      1" || tail == "S0000001";
}

bool looks_like_brep(std::string_view bytes) {
  const std::string start = cad::first_words_of(bytes);
  return start.starts_with("DBRep_DrawableShape") || start.starts_with("CASCADE Topology V");
}

}  // namespace roadlint::core

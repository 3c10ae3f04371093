#include "reports/cad/shapes.h"

#include <fmt/core.h>

#include <APIHeaderSection_MakeHeader.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Line.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Writer.hxx>
#include <StepBasic_ConversionBasedUnit.hxx>
#include <StepBasic_MeasureWithUnit.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_GlobalFactors.hxx>
#include <StepData_Protocol.hxx>
#include <StepData_StepModel.hxx>
#include <StepData_StepWriter.hxx>
#include <StepShape_GeometricSet.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>
#include <algorithm>
#include <sstream>

#include "geometry/error.h"
#include "geometry/open_cascade.h"
#include "reports/timestamp.h"

namespace roadlint::core {
namespace {

/// Elements closer than this share a vertex, and shorter ones are left out.
constexpr double joined_m = 1e-3;

gp_Pnt in_space(Point point) {
  return {point.east, point.north, 0};
}

gp_Dir in_space(double heading) {
  return {std::cos(heading), std::sin(heading), 0};
}

/// The curve, and the parameter at which the element ends; it starts at zero.
std::pair<Handle(Geom_Curve), double> curve_of(const Element& element, const cad::Frame& frame) {
  const Pose& start = element.start();
  if (element.kind() == ElementKind::tangent) {
    return {new Geom_Line(in_space(frame(start.point)), in_space(start.heading)),
            frame.scale* element.length()};
  }
  if (element.kind() == ElementKind::arc) {
    const double radius = 1 / element.start_curvature();
    const gp_Ax2 axes(in_space(frame(start.point + radius * left_of(unit_vector(start.heading)))),
                      gp_Dir(0, 0, std::copysign(1.0, radius)),
                      in_space(start.heading - std::copysign(pi / 2, radius)));
    return {new Geom_Circle(axes, frame.scale * std::abs(radius)), std::abs(element.deflection())};
  }
  const cad::CubicSpline spline = cad::spline_along(element);
  TColgp_Array1OfPnt poles(1, static_cast<int>(spline.poles.size()));
  std::ranges::transform(spline.poles, &poles.ChangeFirst(),
                         [&](Point pole) { return in_space(frame(pole)); });
  TColStd_Array1OfReal knots(1, static_cast<int>(spline.spans()) + 1);
  TColStd_Array1OfInteger multiplicities(1, knots.Upper());
  for (int i = 0; i < knots.Upper(); ++i) {
    knots(i + 1) = spline.knot(i);
    multiplicities(i + 1) = spline.multiplicity(i);
  }
  return {new Geom_BSplineCurve(poles, knots, multiplicities, 3), element.length()};
}

/// An edge cannot go all the way round its circle and on.
std::vector<Element> edges_of(const Alignment& plan) {
  std::vector<Element> edges;
  for (const Element& element : plan.elements()) {
    const int parts = static_cast<int>(std::abs(element.deflection()) / (2 * pi - 1e-3)) + 1;
    if (element.kind() == ElementKind::arc && parts > 1) {
      const double length = element.length() / parts;
      for (int i = 0; i < parts; ++i) {
        edges.push_back(Element::arc(element.pose_at(i * length), length, element.end_curvature()));
      }
    } else if (element.length() >= joined_m) {
      edges.push_back(element);
    }
  }
  return edges;
}

std::vector<TopoDS_Shape> wires_of(const Alignment& plan, const cad::Frame& frame) {
  const BRep_Builder builder;
  const double precision = std::max(1e-7, 1e-7 * frame.scale);
  std::vector<TopoDS_Shape> wires;
  TopoDS_Vertex joint;
  for (const Element& element : edges_of(plan)) {
    const auto [curve, last] = curve_of(element, frame);
    const double gap = joint.IsNull() ? HUGE_VAL : BRep_Tool::Pnt(joint).Distance(curve->Value(0));
    if (gap > 2 * joined_m * frame.scale) {
      TopoDS_Wire wire;
      builder.MakeWire(wire);
      wires.push_back(wire);
      builder.MakeVertex(joint, curve->Value(0), precision);
    } else {
      builder.UpdateVertex(joint, gap + precision);
    }
    TopoDS_Edge edge;
    builder.MakeEdge(edge, curve, precision);
    builder.Add(edge, joint.Oriented(TopAbs_FORWARD));
    builder.MakeVertex(joint, curve->Value(last), precision);
    builder.Add(edge, joint.Oriented(TopAbs_REVERSED));
    builder.Range(edge, 0, last);
    builder.Add(wires.back(), edge);
  }
  return wires;
}

TopoDS_Shape together(const std::vector<TopoDS_Shape>& shapes) {
  if (shapes.size() == 1) {
    return shapes.front();
  }
  TopoDS_Compound compound;
  BRep_Builder().MakeCompound(compound);
  for (const TopoDS_Shape& shape : shapes) {
    BRep_Builder().Add(compound, shape);
  }
  return compound;
}

std::string text_of(const TopoDS_Shape& shape) {
  std::ostringstream stream;
  BRepTools::Write(shape, stream, false, false, TopTools_FormatVersion_VERSION_1);
  return stream.str();
}

template <class Work>
std::string in_session(const Work& work) {
  try {
    const OpenCascadeSession session;
    return work();
  } catch (const Standard_Failure& failure) {
    throw InputError(fmt::format("Open CASCADE cannot draw it: {}", failure.GetMessageString()));
  }
}

/// Sets the translator's globals, and gives a host its own choices back afterwards.
class StepSettings {
 public:
  explicit StepSettings(LengthUnit unit) {
    using namespace units;
    STEPControl_Controller::Init();
    set("write.step.schema", "AP214IS");
    for (const auto& [known, code] : {std::pair{metre, "M"},
                                      {millimetre, "MM"},
                                      {centimetre, "CM"},
                                      {kilometre, "KM"},
                                      {foot, "FT"},
                                      {inch, "INCH"},
                                      {mile, "MI"}}) {
      if (known == unit) {
        set("write.step.unit", code);
      }
    }
  }
  ~StepSettings() {
    for (const auto& [key, value] : before_) {
      Interface_Static::SetCVal(key, value.c_str());
    }
    StepData_GlobalFactors::Intance() = factors_;
  }
  StepSettings(const StepSettings&) = delete;
  StepSettings& operator=(const StepSettings&) = delete;

 private:
  void set(const char* key, const char* value) {
    before_.emplace_back(key, Interface_Static::CVal(key));
    Interface_Static::SetCVal(key, value);
  }

  std::vector<std::pair<const char*, std::string>> before_;
  StepData_GlobalFactors factors_ = StepData_GlobalFactors::Intance();
};

Handle(TCollection_HAsciiString) label(std::string text) {
  std::ranges::replace_if(
      text, [](unsigned char c) { return c < ' '; }, ' ');
  return new TCollection_HAsciiString(text.c_str());
}

/// Names the entities that a road added. The translator has no US survey foot, so its foot is
/// redefined.
void describe(const StepData_StepModel& model, int first, const Road& road) {
  for (int i = first; i <= model.NbEntities(); ++i) {
    if (const auto product = Handle(StepBasic_Product)::DownCast(model.Value(i))) {
      product->SetId(label(road.name));
      product->SetName(label(road.name));
    } else if (const auto set = Handle(StepShape_GeometricSet)::DownCast(model.Value(i))) {
      set->SetName(label(road.name));
    } else if (const auto unit = Handle(StepBasic_ConversionBasedUnit)::DownCast(model.Value(i));
               unit && road.unit == units::us_survey_foot) {
      unit->SetName(label("US SURVEY FOOT"));
      unit->ConversionFactor()->SetValueComponent(1000 * road.unit.metres);
    }
  }
}

std::string text_of(const Handle(StepData_StepModel) & model) {
  APIHeaderSection_MakeHeader header(model);
  header.SetName(label("alignments"));
  header.SetTimeStamp(label(iso_time(source_date_epoch().value_or(0))));
  header.SetAuthorValue(1, label(""));
  header.SetOrganizationValue(1, label(""));
  header.SetOriginatingSystem(label("roadlint"));
  StepData_StepWriter writer(model);
  writer.FloatWriter().SetFormat("%.15E");
  writer.SendModel(Handle(StepData_Protocol)::DownCast(model->Protocol()));
  std::ostringstream stream;
  writer.Print(stream);
  return stream.str();
}

}  // namespace

std::string write_step(const std::vector<Road>& roads) {
  const LengthUnit unit = cad::common_unit(roads);
  const LengthUnit nominal = unit == units::us_survey_foot ? units::foot : unit;
  return in_session([&] {
    const StepSettings settings(nominal);
    STEPControl_Writer writer;
    const Handle(StepData_StepModel) model = writer.Model();
    model->SetLocalLengthUnit(1000 * nominal.metres);
    for (const Road& road : roads) {
      const int first = model->NbEntities() + 1;
      const TopoDS_Shape shape = together(wires_of(road.plan, {{}, 1 / unit.metres}));
      if (writer.Transfer(shape, STEPControl_GeometricCurveSet, false) != IFSelect_RetDone) {
        throw InputError(fmt::format("{}: Open CASCADE cannot write it as STEP", road.name));
      }
      describe(*model, first, road);
    }
    return text_of(model);
  });
}

std::string write_brep(const std::vector<Road>& roads) {
  const cad::Frame frame{{}, 1 / cad::common_unit(roads).metres};
  return in_session([&] {
    std::vector<TopoDS_Shape> shapes;
    shapes.reserve(roads.size());
    for (const Road& road : roads) {
      shapes.push_back(together(wires_of(road.plan, frame)));
    }
    return text_of(together(shapes));
  });
}

std::string brep_text(const Alignment& plan, const cad::Frame& frame) {
  return in_session([&] { return text_of(together(wires_of(plan, frame))); });
}

}  // namespace roadlint::core

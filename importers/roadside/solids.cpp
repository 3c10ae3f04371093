#include <fmt/core.h>

#include <BRepMesh_IncrementalMesh.hxx>
#include <BRepTools.hxx>
#include <BRep_Tool.hxx>
#include <Poly_Triangulation.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <filesystem>

#include "geometry/error.h"
#include "importers/cad/drawing.h"
#include "importers/cad/kernel_process.h"
#include "importers/cad/shape_file.h"
#include "importers/roadside/roadside.h"

namespace roadlint::core {
namespace {

Mesh mesh_of_faces(TopExp_Explorer& faces, double metres, std::string name) {
  Mesh mesh{std::move(name)};
  for (; faces.More(); faces.Next()) {
    TopLoc_Location location;
    const Handle(Poly_Triangulation)& face =
        BRep_Tool::Triangulation(TopoDS::Face(faces.Current()), location);
    if (face.IsNull()) {
      throw InputError(fmt::format("{} has a face that cannot be meshed", mesh.name));
    }
    // The kernel counts from 1.
    const auto before = static_cast<std::uint32_t>(mesh.vertices.size()) - 1;
    for (int i = 1; i <= face->NbNodes(); ++i) {
      const gp_Pnt point = face->Node(i).Transformed(location.Transformation());
      mesh.vertices.push_back({metres * Point{point.X(), point.Y()}, metres * point.Z()});
    }
    for (int i = 1; i <= face->NbTriangles(); ++i) {
      const Poly_Triangle& corners = face->Triangle(i);
      mesh.triangles.push_back({before + corners(1), before + corners(2), before + corners(3)});
    }
  }
  return mesh;
}

std::vector<Mesh> meshes_of_shape(const cad::ShapeFile& file, const std::string& name) {
  constexpr double tolerance_m = 0.01;
  if (!TopExp_Explorer(file.shape, TopAbs_FACE).More()) {
    throw InputError("holds no solid or surface");
  }
  BRepTools::Clean(file.shape);
  const BRepMesh_IncrementalMesh mesher(file.shape, tolerance_m / file.metres);
  std::vector<Mesh> meshes;
  for (TopExp_Explorer solids(file.shape, TopAbs_SOLID); solids.More(); solids.Next()) {
    TopExp_Explorer faces(solids.Current(), TopAbs_FACE);
    meshes.push_back(mesh_of_faces(faces, file.metres,
                                   fmt::format("solid {} of '{}'", meshes.size() + 1, name)));
  }
  TopExp_Explorer loose(file.shape, TopAbs_FACE, TopAbs_SOLID);
  if (loose.More()) {
    meshes.push_back(mesh_of_faces(loose, file.metres, fmt::format("a surface of '{}'", name)));
  }
  if (meshes.size() == 1) {
    meshes[0].name = fmt::format("'{}'", name);
  }
  return meshes;
}

}  // namespace

std::vector<Mesh> read_solids(const std::string& path, std::string bytes,
                              const ReadOptions& options, std::vector<std::string>& warnings) {
  const char* format = cad::shape_format_of(bytes);
  cad::Parcel parcel = cad::read_in_kernel_process(format, bytes.size(), [&](cad::Parcel& out) {
    const cad::ShapeFile file = cad::load_shape_file(std::move(bytes), options.unit);
    const std::vector<Mesh> meshes =
        meshes_of_shape(file, std::filesystem::path(path).stem().string());
    out.put(file.declared_m.has_value(), meshes.size());
    for (const Mesh& mesh : meshes) {
      out.put(mesh.name, mesh.vertices, mesh.triangles);
    }
  });
  bool states_unit = false;
  std::size_t count = 0;
  parcel.take(states_unit, count);
  std::vector<Mesh> meshes(count);
  for (Mesh& mesh : meshes) {
    parcel.take(mesh.name, mesh.vertices, mesh.triangles);
    require_on_earth(mesh.name, mesh.vertices);
  }
  // A BREP never has a unit, and is in metres by the manual.
  if (!states_unit && !options.unit && format != std::string_view("BREP")) {
    cad::warn_of_no_unit(warnings);
  }
  return meshes;
}

}  // namespace roadlint::core

// Open CASCADE: a road becomes an edge, and a vase a solid in vase.step. Each is checked against our own numbers.
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <GProp_GProps.hxx>
#include <GeomAPI.hxx>
#include <Geom_Curve.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <cmath>
#include <cstdio>
#include <gp_Pln.hxx>

#include "to_occt.hpp"

namespace {

constexpr double PI = 3.14159265358979323846;

void require(bool holds, const char *complaint) {
  if (!holds) throw std::runtime_error(complaint);
}

TopoDS_Edge make_edge(const Handle(Geom2d_Curve) & curve) {
  return BRepBuilderAPI_MakeEdge(GeomAPI::To3d(curve, gp_Pln()));
}

// The largest distance between Open CASCADE's points and ours at equal parameters.
double disagreement(const Handle(Geom2d_Curve) & theirs, const spiral::Curve &ours) {
  std::vector<double> parameters;
  ours.divide(1001, 1e-6, &parameters);
  const std::vector<spiral::Point> points = ours.evaluate(parameters);
  double worst = 0;
  for (size_t i = 0; i < points.size(); i++) {
    worst = std::max(worst, theirs->Value(parameters[i]).Distance({points[i].x, points[i].y}));
  }
  return worst;
}

void road_to_edge() {
  const spiral::Curve road = spiral::layout_alignment(
      {451000, 5412000}, {{451400, 5412000, 250, 60, 80, SPIRAL_LAW_CLOTHOID, 0}}, {451700, 5412300});
  spiral::NurbsReport report;
  const spiral::Curve nurbs = road.to_nurbs({}, &report);
  const Handle(Geom2d_BSplineCurve) curve = to_occt(spiral::nurbs_data(nurbs));
  require(BRepCheck_Analyzer(make_edge(curve)).IsValid(), "the road's edge is not valid");
  require(curve->IsCN(2), "the road is not C2");

  // The parameter is the station, so the NURBS can be compared with the exact road too.
  const double rounding = 1e-8, from_nurbs = disagreement(curve, nurbs), from_road = disagreement(curve, road);
  std::printf("road: %d poles, %.1e from our NURBS, %.1e from the exact road (proved: %.1e)\n", curve->NbPoles(),
              from_nurbs, from_road, report.position_error);
  require(from_nurbs <= rounding && from_road <= report.position_error + rounding, "the road's points differ");
}

// The volume between a curve and the y axis, summed over thin cones.
double volume_of_revolution(const spiral::Curve &side) {
  const std::vector<spiral::Point> points = side.divide(20001, 1e-9);
  double volume = 0;
  for (size_t i = 1; i < points.size(); i++) {
    const spiral::Point a = points[i - 1], b = points[i];
    volume += PI / 3 * (a.x * a.x + a.x * b.x + b.x * b.x) * (b.y - a.y);
  }
  return volume;
}

void check_solid(const TopoDS_Shape &shape, double expected_volume) {
  require(shape.ShapeType() == TopAbs_SOLID && BRepCheck_Analyzer(shape).IsValid(), "the vase is not a valid solid");
  GProp_GProps properties;
  BRepGProp::VolumeProperties(shape, properties, 1e-9);
  std::printf("vase: a valid solid of volume %.4f; ours is %.4f\n", properties.Mass(), expected_volume);
  require(std::abs(properties.Mass() / expected_volume - 1) <= 1e-5, "the vase's volume differs");
}

void vase_to_step(const char *file) {
  // The foot, the belly, the hollow neck and the lip.
  const spiral::Curve side = spiral::circle_profile({{4, 1.5, 1.5}, {3, 10, 7}, {8, 22, -4}, {5, 29, 1.5}},
                                                    {2, 1.5, 2}, false, SPIRAL_PROFILE_CUBIC);
  const spiral::Curve nurbs = side.to_nurbs();
  const Handle(Geom2d_BSplineCurve) curve = to_occt(spiral::nurbs_data(nurbs));
  require(disagreement(curve, nurbs) <= 1e-12, "the vase's points differ");

  // Close the profile along the y axis.
  const gp_Pnt foot(curve->StartPoint().X(), curve->StartPoint().Y(), 0), bottom(0, foot.Y(), 0);
  const gp_Pnt lip(curve->EndPoint().X(), curve->EndPoint().Y(), 0), top(0, lip.Y(), 0);
  BRepBuilderAPI_MakeWire outline(BRepBuilderAPI_MakeEdge(bottom, foot), make_edge(curve),
                                  BRepBuilderAPI_MakeEdge(lip, top), BRepBuilderAPI_MakeEdge(top, bottom));
  const TopoDS_Shape vase = BRepPrimAPI_MakeRevol(BRepBuilderAPI_MakeFace(outline.Wire(), true), gp::OY());
  const double volume = volume_of_revolution(side);
  check_solid(vase, volume);

  STEPControl_Writer writer;
  require(writer.Transfer(vase, STEPControl_AsIs) == IFSelect_RetDone && writer.Write(file) == IFSelect_RetDone,
          "cannot write the STEP file");
  STEPControl_Reader reader;
  require(reader.ReadFile(file) == IFSelect_RetDone && reader.TransferRoots() == 1, "cannot read the STEP file back");
  check_solid(reader.OneShape(), volume);
}

// Lines and arcs can also go over exactly, with weights.
void circle_with_weights() {
  const spiral::Curve circle = spiral::gcs_new({3, 0, PI / 2}, 1.0 / 3, 1.0 / 3, 6 * PI).to_exact_nurbs();
  const Handle(Geom2d_BSplineCurve) curve = to_occt(spiral::nurbs_data(circle));
  require(curve->IsRational() && disagreement(curve, circle) <= 1e-13, "the circle's points differ");
}

}  // namespace

int main() try {
  road_to_edge();
  circle_with_weights();
  vase_to_step("vase.step");
} catch (const std::exception &error) {
  std::fprintf(stderr, "%s\n", error.what());
  return 1;
} catch (const Standard_Failure &error) {
  std::fprintf(stderr, "Open CASCADE: %s\n", error.GetMessageString());
  return 1;
}

// Open CASCADE takes the NURBS that spiral tidies and splits, and agrees on those that are periodic.
#include <GeomAbs_Shape.hxx>
#include <Standard_ConstructionError.hxx>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "../../examples_c/hosts/to_occt.hpp"

namespace {

const std::vector<spiral::Point> POINTS = {{0, 0}, {24, -2}, {50, 1}, {50, 1}, {74, 11}, {77, 37}};

void require(bool holds, const char *complaint) {
  if (holds) return;
  std::fprintf(stderr, "%s\n", complaint);
  std::exit(1);
}

Handle(Geom2d_BSplineCurve) taken(const spiral::Curve &curve) { return to_occt(spiral::nurbs_data(curve)); }

void require_same(const Handle(Geom2d_BSplineCurve) & theirs, const spiral::Curve &ours, double tolerance) {
  const auto [first, last] = ours.domain();
  for (int i = 0; i <= 50; i++) {
    const double u = first + (last - first) * i / 50;
    const spiral::Point point = ours.evaluate({u})[0];
    require(theirs->Value(u).Distance(gp_Pnt2d(point.x, point.y)) <= tolerance, "a point differs");
  }
}

void check_tidied(const spiral::Curve &invalid) {
  try {
    taken(invalid);
    require(false, "Open CASCADE took a curve that the manual calls invalid");
  } catch (const Standard_ConstructionError &) {
    require_same(taken(spiral::nurbs_tidy(invalid)), invalid, 1e-9);
  }
}

void check_periodic(int seam) {
  const int count = static_cast<int>(POINTS.size()), distinct = count + 2 - seam;
  TColgp_Array1OfPnt2d poles(1, count);
  TColStd_Array1OfReal knots(1, distinct);
  TColStd_Array1OfInteger repeats(1, distinct);
  std::vector<double> flat;
  for (int i = 1; i <= count; i++) poles(i) = gp_Pnt2d(POINTS[i - 1].x, POINTS[i - 1].y);
  for (int i = 1; i <= distinct; i++) {
    knots(i) = i * i;
    repeats(i) = i == 1 || i == distinct ? seam : 1;
    flat.insert(flat.end(), i == 1 ? 1 : repeats(i), knots(i));
  }
  const spiral::Curve ours = spiral::nurbs_new_periodic(3, POINTS, {}, flat);
  require_same(new Geom2d_BSplineCurve(poles, knots, repeats, 3, true), ours, 1e-12);
  const spiral::Curve parts = spiral::nurbs_split(ours, SPIRAL_CONTINUITY_C2);
  for (size_t i = 0; i < parts.piece_count(); i++) {
    require(taken(parts.piece(i))->Continuity() >= GeomAbs_C2 && !taken(parts.piece(i))->IsClosed(), "a part is not open and C2");
  }
}

}  // namespace

int main() {
  check_tidied(spiral::nurbs_new(2, POINTS, {}, {0, 0, 0, 1, 1, 1, 2, 2, 2}));
  check_tidied(spiral::nurbs_new(3, POINTS, {}, {0, 0, 0, 0, 5000, 5000 + 1e-12, 1e4, 1e4, 1e4, 1e4}));
  check_periodic(1);
  check_periodic(2);
  std::puts("Open CASCADE took every curve");
}

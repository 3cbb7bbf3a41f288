#pragma once
#include <Geom2d_BSplineCurve.hxx>
#include <algorithm>
#include <spiral.hpp>

inline Handle(Geom2d_BSplineCurve) to_occt(const spiral::Nurbs &nurbs) {
  const int count = static_cast<int>(nurbs.point_count);
  TColgp_Array1OfPnt2d poles(1, count);
  TColStd_Array1OfReal weights(1, count);
  for (int i = 0; i < count; i++) {
    poles(i + 1) = gp_Pnt2d(nurbs.points[i].x, nurbs.points[i].y);
    weights(i + 1) = nurbs.weights ? nurbs.weights[i] : 1;
  }
  // Each knot is given once, with its multiplicity.
  std::vector<double> knots;
  std::vector<int> repeats;
  for (const double *knot = nurbs.knots, *end = knot + nurbs.knot_count; knot != end; knot += repeats.back()) {
    knots.push_back(*knot);
    repeats.push_back(static_cast<int>(std::upper_bound(knot, end, *knot) - knot));
  }
  const int distinct = static_cast<int>(knots.size());
  return new Geom2d_BSplineCurve(poles, weights, TColStd_Array1OfReal(knots[0], 1, distinct),
                                 TColStd_Array1OfInteger(repeats[0], 1, distinct), static_cast<int>(nurbs.degree));
}

// Batches of calls to the Clothoids library, so that crossing from Rust is no part of its time.

#include <Clothoid.hh>
#include <ClothoidList.hh>
#include <PolyLine.hh>
#include <spiral.h>

#include <cmath>
#include <exception>

struct Ends {
  SpiralPose from, to;
  double k0, k1;
};

struct Foot {
  double station, offset;
};

// Both fits write each length, or NaN where they fail.
extern "C" void fit_g1(const Ends *cases, size_t count, double *lengths) {
  G2lib::ClothoidCurve curve;
  for (size_t i = 0; i < count; i++) {
    const SpiralPose &from = cases[i].from, &to = cases[i].to;
    try {
      curve.build_G1(from.x, from.y, from.heading, to.x, to.y, to.heading);
      lengths[i] = curve.length();
    } catch (const std::exception &) {
      lengths[i] = NAN;
    }
  }
}

extern "C" void fit_g2(const Ends *cases, size_t count, double *lengths) {
  G2lib::G2solve3arc solver;
  for (size_t i = 0; i < count; i++) {
    const SpiralPose &from = cases[i].from, &to = cases[i].to;
    int steps = solver.build(from.x, from.y, from.heading, cases[i].k0, to.x, to.y, to.heading, cases[i].k1);
    lengths[i] = steps < 0 ? NAN : solver.totalLength();
  }
}

extern "C" void project(const SpiralGcs *clothoid, const SpiralPoint *points, size_t count, Foot *out) {
  const SpiralPose &start = clothoid->start;
  double rate = (clothoid->k1 - clothoid->k0) / clothoid->length;
  G2lib::ClothoidCurve curve(start.x, start.y, start.heading, clothoid->k0, rate, clothoid->length);
  for (size_t i = 0; i < count; i++) {
    double x, y, distance;
    try {
      curve.closestPoint_ISO(points[i].x, points[i].y, x, y, out[i].station, out[i].offset, distance);
    } catch (const std::exception &) {
      out[i] = {NAN, NAN};
    }
  }
}

extern "C" size_t polyline(const SpiralGcs *pieces, size_t count, double tolerance) {
  G2lib::ClothoidList list;
  list.reserve(static_cast<int>(count));
  for (const SpiralGcs *piece = pieces; piece != pieces + count; piece++) {
    const SpiralPose &start = piece->start;
    double rate = (piece->k1 - piece->k0) / piece->length;
    list.push_back(G2lib::ClothoidCurve(start.x, start.y, start.heading, piece->k0, rate, piece->length));
  }
  G2lib::PolyLine line;
  line.build(list, tolerance);
  return static_cast<size_t>(line.numPoints());
}

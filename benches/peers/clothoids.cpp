// Batches of calls to the Clothoids library, so that crossing from Rust is no part of its time.

#include <BiarcList.hh>
#include <Clothoid.hh>
#include <ClothoidList.hh>
#include <PolyLine.hh>
#include <spiral.h>

#include <cmath>
#include <exception>
#include <vector>

struct Ends {
  SpiralPose from, to;
  double k0, k1;
};

struct Foot {
  double station, offset;
};

static void build(G2lib::ClothoidCurve &curve, const SpiralGcs &piece) {
  const SpiralPose &start = piece.start;
  curve.build(start.x, start.y, start.heading, piece.k0, (piece.k1 - piece.k0) / piece.length, piece.length);
}

static void build(G2lib::ClothoidList &list, const SpiralGcs *pieces, size_t count) {
  G2lib::ClothoidCurve curve;
  list.reserve(static_cast<int>(count));
  for (const SpiralGcs *piece = pieces; piece != pieces + count; piece++) {
    build(curve, *piece);
    list.push_back(curve);
  }
}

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
  G2lib::ClothoidCurve curve;
  build(curve, *clothoid);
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
  build(list, pieces, count);
  G2lib::PolyLine line;
  line.build(list, tolerance);
  return static_cast<size_t>(line.numPoints());
}

// Two curves, which keep the trees that their first intersection builds.
struct Pair {
  G2lib::ClothoidCurve curves[2];
  G2lib::ClothoidList lists[2];
  bool is_single;
};

extern "C" Pair *pair_new(const SpiralGcs *a, size_t a_count, const SpiralGcs *b, size_t b_count) {
  Pair *pair = new Pair;
  pair->is_single = a_count == 1 && b_count == 1;
  if (pair->is_single) {
    build(pair->curves[0], *a);
    build(pair->curves[1], *b);
  } else {
    build(pair->lists[0], a, a_count);
    build(pair->lists[1], b, b_count);
  }
  return pair;
}

extern "C" size_t pair_intersect(Pair *pair) {
  G2lib::IntersectList found;
  if (pair->is_single) {
    pair->curves[0].intersect(pair->curves[1], found, false);
  } else {
    pair->lists[0].intersect(pair->lists[1], found, false);
  }
  return found.size();
}

extern "C" void pair_free(Pair *pair) { delete pair; }

// Makes `count` biarcs of equal stations. If `error` is not null, it gets their largest distance from the clothoid.
extern "C" void biarcs(const SpiralGcs *clothoid, int count, double *error) {
  G2lib::ClothoidCurve curve;
  build(curve, *clothoid);
  std::vector<double> x(count + 1), y(count + 1), heading(count + 1);
  for (int i = 0; i <= count; i++) {
    double curvature;
    curve.evaluate(clothoid->length * i / count, heading[i], curvature, x[i], y[i]);
  }
  G2lib::BiarcList list;
  list.build_G1(count + 1, x.data(), y.data(), heading.data());
  for (int i = 0; error && i < 12 * count; i++) {
    double at_x, at_y, foot_x, foot_y, station, offset, distance;
    curve.eval(clothoid->length * i / (12 * count), at_x, at_y);
    list.get(i / 12).closestPoint_ISO(at_x, at_y, foot_x, foot_y, station, offset, distance);
    *error = std::fmax(*error, distance);
  }
}

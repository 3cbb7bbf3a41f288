/* Curves from points. */
#include "harness.h"

enum { COUNT = 40 };

static void check_arc_and_free(SpiralCurve *path, double radius) {
  SpiralCurve *piece;
  SpiralKind kind;
  CHECK_OK(spiral_curve_piece(path, 0, &piece));
  CHECK_OK(spiral_curve_kind(piece, &kind));
  CHECK(kind == SPIRAL_KIND_ARC);
  CHECK_CLOSE(frame_at(path, length_of(path)).curvature, 1 / radius, 1e-9);
  spiral_curve_free(piece);
  spiral_curve_free(path);
}

static void check_spline(void) {
  SpiralNode square[] = {{0, 0, 0, 0, 0}, {1, 0, 0, 0, 0}, {1, 1, 0, 0, 0}, {0, 1, 0, 0, 0}};
  SpiralCurve *path;
  double stations[4];
  size_t pinned;
  CHECK_OK(spiral_clothoid_spline(square, 4, SPIRAL_SPLINE_CLOSED, &path, stations, &pinned));
  CHECK(pinned == 0);
  CHECK_CLOSE(stations[2], PI * sqrt(0.5), 1e-13);
  check_arc_and_free(path, sqrt(0.5));
  square[2] = square[1];
  CHECK_FAILS(spiral_clothoid_spline(square, 4, 0, &path, NULL, NULL), SPIRAL_ERROR_INVALID_ARGUMENT, "nodes[2]");
}

static void check_designs(void) {
  const SpiralNode start = {50, 0, PI / 2, 0, SPIRAL_NODE_HEADING};
  const SpiralFitOptions options = {sizeof options, 0, &start, NULL};
  SpiralCurve *path, *nurbs, *arc = new_gcs(0, 0, 0, 0.02, 0.02, 60, 0);
  SpiralPoint points[COUNT];
  double distance;
  for (int i = 0; i < COUNT; i++) points[i] = (SpiralPoint){50 * cos(0.03 * i), 50 * sin(0.03 * i)};
  CHECK_OK(spiral_clothoid_fit_points(points, COUNT, 1e-3, &options, &path, &distance));
  CHECK(distance < 1e-9 && frame_at(path, 0).heading == PI / 2);
  check_arc_and_free(path, 50);
  points[20].x += 0.5;
  CHECK_FAILS(spiral_clothoid_fit_points(points, COUNT, 1e-3, NULL, &path, NULL), SPIRAL_ERROR_TOLERANCE, "points[20]");

  CHECK_OK(spiral_curve_to_exact_nurbs(arc, 0, &nurbs));
  CHECK_OK(spiral_clothoid_fit_curve(nurbs, 1e-3, NULL, &path, &distance));
  CHECK(distance <= 1e-3);
  check_arc_and_free(path, 50);
  spiral_curve_free(nurbs);
  spiral_curve_free(arc);
}

void check_points(void) {
  check_spline();
  check_designs();
}

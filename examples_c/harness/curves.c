/* Making, asking and editing curves. */
#include "harness.h"

static void check_spiral(void) {
  /* The unit clothoid ends at the Fresnel integrals C(1) and S(1). */
  SpiralCurve *clothoid = new_gcs(0, 0, 0, 0, PI, 1, 0), *failed = clothoid;
  double stations[33], first, last;
  SpiralPoint points[33], derivatives[3];
  SpiralKind kind;
  SpiralGcs gcs;
  SpiralNurbs nurbs;
  for (int i = 0; i <= 32; i++) stations[i] = i / 32.0;
  CHECK_OK(spiral_curve_points(clothoid, stations, 33, points));
  CHECK_CLOSE(points[32].x, 0.7798934003768228, 1e-14);
  CHECK_CLOSE(points[32].y, 0.4382591473903548, 1e-14);
  CHECK_CLOSE(points[16].x, 0.4923442258714464, 1e-14);
  CHECK_CLOSE(points[16].y, 0.0647324328599993, 1e-14);
  CHECK_CLOSE(frame_at(clothoid, 1).heading, PI / 2, 1e-15);
  CHECK_OK(spiral_curve_kind(clothoid, &kind));
  CHECK_OK(spiral_gcs_data(clothoid, &gcs));
  CHECK(kind == SPIRAL_KIND_CLOTHOID && gcs.k1 == frame_at(clothoid, 1).curvature && gcs.length == 1);
  CHECK_OK(spiral_curve_domain(clothoid, &first, &last));
  CHECK_OK(spiral_curve_evaluate(clothoid, &last, 1, 2, derivatives));
  CHECK(first == 0 && last == 1);
  CHECK_CLOSE(derivatives[2].x, -PI, 1e-14);

  stations[7] = 2;
  CHECK_FAILS(spiral_curve_points(clothoid, stations, 33, points), SPIRAL_ERROR_INVALID_ARGUMENT, "stations[7]");
  CHECK_FAILS(spiral_nurbs_data(clothoid, &nurbs), SPIRAL_ERROR_WRONG_KIND, "clothoid");
  CHECK_FAILS(spiral_gcs_new(gcs.start, 0, 1, -1, 0, &failed), SPIRAL_ERROR_INVALID_ARGUMENT, "length");
  CHECK(failed == NULL);
  spiral_curve_free(clothoid);
  spiral_curve_free(NULL);
}

static void check_path(void) {
  /* A line, then a half circle. The path outlives both. */
  SpiralCurve *line = new_bezier((SpiralPoint[]){{0, 0}, {3, 0}}, 2), *arc = new_gcs(3, 0, 0, 1, 1, PI, 0);
  SpiralCurve *path, *piece, *part, *back, *moved;
  double stations[3];
  size_t count;
  SpiralBox box;
  CHECK_OK(spiral_path_new((const SpiralCurve *[]){line, arc}, 2, 0, &path));
  spiral_curve_free(line);
  spiral_curve_free(arc);

  CHECK_OK(spiral_curve_piece_count(path, &count));
  CHECK(count == 2);
  CHECK_OK(spiral_curve_piece(path, 1, &piece));
  CHECK_CLOSE(length_of(piece), PI, 1e-15);
  CHECK_FAILS(spiral_curve_piece_stations(path, stations, 2, &count), SPIRAL_ERROR_BUFFER_TOO_SMALL, "capacity");
  CHECK_OK(spiral_curve_piece_stations(path, stations, count, &count));
  CHECK_CLOSE(stations[1], 3, 1e-14);

  CHECK_OK(spiral_curve_trim(path, 1, stations[2], &part));
  CHECK_OK(spiral_curve_reverse(part, &back));
  CHECK_OK(spiral_curve_transform(back, (SpiralTransform){10, 0, 0, 2, 1}, &moved));
  CHECK_OK(spiral_curve_bounds(moved, &box));
  CHECK_CLOSE(frame_at(moved, 0).curvature, 0.5, 1e-15);
  CHECK(fabs(box.min.x - 12) + fabs(box.max.x - 18) + fabs(box.min.y + 4) + fabs(box.max.y) < 1e-12);
  spiral_curve_free(path);
  spiral_curve_free(piece);
  spiral_curve_free(part);
  spiral_curve_free(back);
  spiral_curve_free(moved);
}

void check_curves(void) {
  check_spiral();
  check_path();
}

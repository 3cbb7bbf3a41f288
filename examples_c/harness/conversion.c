/* Conversion to NURBS. */
#include "harness.h"

static void check_proved(void) {
  SpiralCurve *clothoid = new_gcs(1000, 2000, 0.5, 0, 1.0 / 50, 150, 0), *nurbs, *beziers;
  SpiralNurbsOptions options = {sizeof options, 1e-9, 0, 0, SPIRAL_NURBS_STRICT};
  SpiralNurbsReport report;
  SpiralNurbs data;
  size_t spans;
  CHECK_OK(spiral_curve_to_nurbs(clothoid, &options, &nurbs, &report));
  CHECK(report.position_error <= 1e-9 && report.curvature_error <= 0.01 && report.monotone == 1 && report.unmet == 0);
  CHECK_OK(spiral_nurbs_data(nurbs, &data));
  CHECK(data.degree == 5 && data.point_count < 50 && data.weights == NULL && data.knots[data.knot_count - 1] == 150);
  for (double station = 0; station <= 150; station += 2.5) {
    SpiralFrame exact = frame_at(clothoid, station);
    SpiralPoint point;
    CHECK_OK(spiral_curve_evaluate(nurbs, &station, 1, 0, &point));
    CHECK(hypot(point.x - exact.x, point.y - exact.y) <= report.position_error);
  }
  CHECK_OK(spiral_nurbs_to_beziers(nurbs, &beziers));
  CHECK_OK(spiral_curve_piece_count(beziers, &spans));
  CHECK(spans == data.point_count - 5);
  spiral_curve_free(beziers);
  spiral_curve_free(nurbs);

  options.position_tolerance = 1e-15;
  CHECK_FAILS(spiral_curve_to_nurbs(clothoid, &options, &nurbs, NULL), SPIRAL_ERROR_TOLERANCE, "can meet");
  CHECK_FAILS(spiral_curve_to_exact_nurbs(clothoid, 0, &nurbs), SPIRAL_ERROR_WRONG_KIND, "clothoid");
  spiral_curve_free(clothoid);
}

static void check_gap(void) {
  SpiralCurve *lines[] = {new_gcs(0, 0, 0, 0, 0, 100, 0), new_gcs(100, 1e-3, 0, 0, 0, 100, 0)}, *path, *nurbs;
  SpiralNurbsOptions options = {sizeof options, 0, 0, 0, SPIRAL_NURBS_CLOSE_GAPS | SPIRAL_NURBS_STRICT};
  SpiralNurbsReport report;
  CHECK_OK(spiral_path_new((const SpiralCurve *const *)lines, 2, 0.01, &path));
  CHECK_FAILS(spiral_curve_to_nurbs(path, NULL, &nurbs, NULL), SPIRAL_ERROR_TOLERANCE, "SPIRAL_NURBS_CLOSE_GAPS");
  CHECK_OK(spiral_curve_to_nurbs(path, &options, &nurbs, &report));
  CHECK(report.position_error >= 0.5e-3 && report.position_error <= 1.001e-3);
  spiral_curve_free(nurbs);
  spiral_curve_free(path);
  spiral_curve_free(lines[0]);
  spiral_curve_free(lines[1]);
}

static void check_exact(void) {
  SpiralCurve *circle = new_gcs(1, 0, PI / 2, 1, 1, 2 * PI, 0), *nurbs;
  SpiralNurbs data;
  CHECK_OK(spiral_curve_to_exact_nurbs(circle, 0, &nurbs));
  CHECK_OK(spiral_nurbs_data(nurbs, &data));
  CHECK(data.degree == 2 && data.point_count == 9);
  CHECK_CLOSE(data.weights[1], sqrt(0.5), 1e-15);
  CHECK_CLOSE(length_of(nurbs), 2 * PI, 1e-10);
  spiral_curve_free(nurbs);
  spiral_curve_free(circle);
}

static void check_pieces_and_free(SpiralCurve *path, size_t expected) {
  size_t count;
  CHECK_OK(spiral_curve_piece_count(path, &count));
  CHECK(count == expected);
  spiral_curve_free(path);
}

static void check_for_hosts(void) {
  const SpiralPoint square[] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}};
  const double knots[] = {0, 1, 2, 3, 4};
  SpiralNurbs data = {2, 4, square, NULL, 5, knots};
  SpiralCurve *loop, *made;
  double moved;
  CHECK_OK(spiral_nurbs_new_periodic(&data, &loop));
  CHECK_OK(spiral_nurbs_split(loop, SPIRAL_CONTINUITY_G1, &made));
  check_pieces_and_free(made, 2);
  CHECK_OK(spiral_curve_to_arcs(loop, 1e-4, &made));
  CHECK_CLOSE(length_of(made), length_of(loop), 1e-3);
  spiral_curve_free(made);
  CHECK_OK(spiral_nurbs_tidy(loop, 0, 0, &made, &moved));
  CHECK_OK(spiral_nurbs_data(made, &data));
  CHECK(moved < 1e-12 && data.knots[0] == 0 && data.points[0].x == 1 && data.points[data.point_count - 1].x == 1);
  spiral_curve_free(made);
  spiral_curve_free(loop);
}

void check_conversion(void) {
  check_for_hosts();
  check_proved();
  check_gap();
  check_exact();
}

/* Cubic spirals, corners, the guided spline, C-Beziers and profiles. */
#include "harness.h"

static void check_c_bezier(void) {
  /* These points make a quarter of the unit circle. */
  const SpiralPoint points[4] = {{1, 0}, {1, PI / 2 - 1}, {PI / 2 - 1, 1}, {0, 1}};
  SpiralPoint back[4];
  SpiralCurve *arc;
  CHECK_OK(spiral_c_bezier_new(points, &arc));
  CHECK_OK(spiral_c_bezier_data(arc, back));
  CHECK(back[1].y == points[1].y && back[3].y == 1);
  CHECK_CLOSE(length_of(arc), PI / 2, 1e-13);
  CHECK_CLOSE(frame_at(arc, 0.5).y, sin(0.5), 1e-13);
  CHECK_CLOSE(frame_at(arc, 0.5).curvature, 1, 1e-12);
  spiral_curve_free(arc);
}

static SpiralFrame end_of(const SpiralCurve *curve) { return frame_at(curve, length_of(curve)); }

static void check_spirals(void) {
  const SpiralPose origin = {0, 0, 0};
  const SpiralCircle above = {0, 1.36, 1}, large = {0, 0, 2}, small = {5, 0, -1}, near = {2.5, 0, -1};
  SpiralCurve *curve;
  SpiralPoint points[4];
  double q;
  CHECK_OK(spiral_cubic_least_q(PI / 4, 1, &q));
  CHECK_CLOSE(q, 5.0 / 3, 1e-15);
  CHECK_OK(spiral_cubic_from_pose(origin, PI / 4, -2, 1, 0, &curve));
  CHECK_CLOSE(end_of(curve).heading, -PI / 4, 1e-14);
  CHECK_CLOSE(end_of(curve).curvature, -0.5, 1e-13);
  spiral_curve_free(curve);

  CHECK_OK(spiral_cubic_line_to_circle(origin, above, 0.32, &curve));
  CHECK_CLOSE(end_of(curve).heading, 0.564, 5e-4);
  spiral_curve_free(curve);

  CHECK_OK(spiral_cubic_circle_to_circle(large, small, 1, 2, &curve));
  CHECK_CLOSE(frame_at(curve, 0).curvature, 0.5, 1e-13);
  CHECK_CLOSE(hypot(end_of(curve).x - 5, end_of(curve).y), 1, 1e-13);
  spiral_curve_free(curve);
  CHECK_FAILS(spiral_cubic_circle_to_circle(large, near, 1, 1, &curve), SPIRAL_ERROR_NO_SOLUTION, "more than 3");

  CHECK_OK(spiral_c_bezier_circle_to_circle(large, small, 1, &curve));
  CHECK_OK(spiral_c_bezier_data(curve, points));
  CHECK_CLOSE(points[1].x, 2.140950914206, 1e-12);
  CHECK_CLOSE(points[2].y, 0.916346317550, 1e-12);
  spiral_curve_free(curve);
}

static void check_corners(void) {
  const SpiralPoint from = {3, 0}, corner = {0, 0}, to = {0.5, 0.8660254037844386};
  SpiralCurve *curve;
  double largest;
  CHECK_OK(spiral_cubic_corner_max_radius(from, corner, to, &largest));
  CHECK_CLOSE(largest, 0.23263424, 1e-8);
  CHECK_OK(spiral_cubic_corner(from, corner, to, largest, &curve));
  CHECK_CLOSE(end_of(curve).y, to.y, 1e-13);
  spiral_curve_free(curve);
  CHECK_OK(spiral_cubic_corner_by_shape(from, corner, to, 0.1, 4.65456173, 2.05174122, 0, &curve));
  CHECK_CLOSE(frame_at(curve, 0).x, 3, 1e-7);
  spiral_curve_free(curve);
}

static void check_outlines(void) {
  const SpiralPoint polygon[3] = {{-4, -4}, {0, 0}, {4, -4}};
  const SpiralCircle circles[2] = {{0, 0, 2}, {3, 0, 1}};
  /* A round wall, and a post whose top is 0.2 below the corner. */
  SpiralCurve *wall = new_gcs(0, -8, 0, 0.125, 0.125, 16 * PI, 0), *post = new_gcs(0, -0.3, 0, 20, 20, 0.1 * PI, 0);
  const SpiralCurve *boundaries[2];
  SpiralCurve *curve;
  double radii[3];
  boundaries[0] = wall;
  boundaries[1] = post;
  CHECK_OK(spiral_cubic_guided_spline(polygon, NULL, 3, 0, boundaries, 2, &curve, radii));
  CHECK_CLOSE(frame_at(curve, length_of(curve) / 2).y, -0.2, 1e-9);
  CHECK_CLOSE(frame_at(curve, length_of(curve) / 2).curvature, -1 / radii[1], 1e-9);
  spiral_curve_free(curve);
  CHECK_FAILS(spiral_cubic_guided_spline(polygon, NULL, 3, 0, boundaries + 1, 1, &curve, NULL),
              SPIRAL_ERROR_NO_SOLUTION, "leg 0");
  spiral_curve_free(wall);
  spiral_curve_free(post);

  CHECK_OK(spiral_circle_profile(circles, NULL, 2, 1, SPIRAL_PROFILE_C_BEZIER, &curve));
  CHECK_CLOSE(end_of(curve).heading - frame_at(curve, 0).heading, 2 * PI, 1e-12);
  CHECK_CLOSE(end_of(curve).x, frame_at(curve, 0).x, 1e-12);
  spiral_curve_free(curve);
}

void check_cubics(void) {
  check_c_bezier();
  check_spirals();
  check_corners();
  check_outlines();
}

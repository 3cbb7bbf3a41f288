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

void check_cubics(void) {
  check_c_bezier();
}

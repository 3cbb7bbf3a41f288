#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "harness.h"

static int passed;

void check_that(int holds, const char *condition, const char *file, int line) {
  if (!holds) {
    fprintf(stderr, "%s:%d: failed: %s\nlast error: %s\n", file, line, condition, spiral_last_error());
    exit(1);
  }
  passed++;
}

int last_error_has(const char *words) { return strstr(spiral_last_error(), words) != NULL; }

SpiralCurve *new_gcs(double x, double y, double heading, double k0, double k1, double length, double shape) {
  SpiralCurve *curve;
  CHECK_OK(spiral_gcs_new((SpiralPose){x, y, heading}, k0, k1, length, shape, &curve));
  return curve;
}

SpiralCurve *new_bezier(const SpiralPoint *points, size_t count) {
  double knots[2 * (SPIRAL_MAX_DEGREE + 1)];
  SpiralNurbs data = {(uint32_t)count - 1, count, points, NULL, 2 * count, knots};
  SpiralCurve *curve;
  for (size_t i = 0; i < 2 * count; i++) knots[i] = i < count ? 0.0 : 1.0;
  CHECK_OK(spiral_nurbs_new(&data, &curve));
  return curve;
}

double length_of(const SpiralCurve *curve) {
  double length;
  CHECK_OK(spiral_curve_length(curve, &length));
  return length;
}

SpiralFrame frame_at(const SpiralCurve *curve, double station) {
  SpiralFrame frame;
  CHECK_OK(spiral_curve_frames(curve, &station, 1, &frame));
  return frame;
}

int main(void) {
  CHECK(spiral_abi_version() >= SPIRAL_ABI_VERSION);
  CHECK(strchr(spiral_version(), '.') != NULL);
  CHECK(strcmp(spiral_last_error(), "") == 0);
  check_curves();
  check_conversion();
  check_measures();
  check_division();
  check_cubics();
  check_fits();
  check_points();
  check_offsets();
  check_export();
  check_alignments();
  check_documents();
  printf("%d checks passed\n", passed);
  return 0;
}

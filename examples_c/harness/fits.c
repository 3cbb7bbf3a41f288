/* Fits between poses, and layouts. */
#include "harness.h"

/* The clothoid of length 1 from curvature 0 to pi ends at the Fresnel integrals C(1) and S(1). */
static const SpiralPose origin = {0, 0, 0}, fresnel = {0.7798934003768228, 0.4382591473903548, PI / 2};

static size_t count_of(const SpiralCurve *curve) {
  size_t count;
  CHECK_OK(spiral_curve_piece_count(curve, &count));
  return count;
}

static void check_and_free(SpiralCurve *curve, size_t pieces, double length) {
  CHECK(count_of(curve) == pieces);
  CHECK_CLOSE(length_of(curve), length, 1e-11 * length);
  spiral_curve_free(curve);
}

static void check_poses(void) {
  SpiralCurve *curve, *source = new_gcs(0, 0, 0, 0.2, 1, 2, 3);
  SpiralFrame end = frame_at(source, 2);
  SpiralGcs found;
  spiral_curve_free(source);

  CHECK_OK(spiral_clothoid_g1(origin, fresnel, &curve));
  CHECK_CLOSE(frame_at(curve, 0.5).curvature, PI / 2, 1e-13);
  check_and_free(curve, 1, 1);
  CHECK_OK(spiral_clothoid_g2(origin, 0, fresnel, PI, &curve));
  check_and_free(curve, 3, 1);
  CHECK_OK(spiral_gcs_g2(origin, 0.2, (SpiralPose){end.x, end.y, end.heading}, 1, 1e-9, &curve));
  CHECK_OK(spiral_gcs_data(curve, &found));
  CHECK_CLOSE(found.shape, 3, 1e-9);
  check_and_free(curve, 1, 2);

  CHECK_FAILS(spiral_clothoid_g1(origin, origin, &curve), SPIRAL_ERROR_NO_SOLUTION, "apart");
  CHECK_FAILS(spiral_gcs_g2(origin, 0, (SpiralPose){5, 1, 0}, 0, 1e-9, &curve), SPIRAL_ERROR_NO_SOLUTION, "misses");
  CHECK(curve == NULL);
}

static void check_corners(void) {
  /* Two right angles. A curve is as long as the plain arc and half of each transition. */
  SpiralIntersection bends[] = {{500, 0, 200, 60, 40, SPIRAL_LAW_VIENNESE, 0.15}, {500, 900, 300, 0, 0, 0, 0}};
  SpiralPoint from = {0, 0}, north = {500, 900}, to = {1000, 900};
  SpiralCurve *curve;
  CHECK_OK(spiral_layout_corner(from, bends[0], north, &curve));
  CHECK_CLOSE(frame_at(curve, length_of(curve)).x, 500, 1e-10);
  check_and_free(curve, 3, 100 * PI + 50);

  CHECK_OK(spiral_layout_alignment(from, bends, 2, to, &curve));
  CHECK(count_of(curve) == 7);
  CHECK_CLOSE(frame_at(curve, length_of(curve) - 200).x, 800, 1e-10);
  spiral_curve_free(curve);
  bends[1].radius = 800;
  CHECK_FAILS(spiral_layout_alignment(from, bends, 2, to, &curve), SPIRAL_ERROR_NO_SOLUTION, "intersections[1]");
}

static void check_circles(void) {
  /* The unit clothoid's last circle, and that circle turned about the origin and mirrored in the y axis. */
  SpiralCircle last = {fresnel.x - 1 / PI, fresnel.y, 1 / PI};
  SpiralCircle turned = {-last.x, -last.y, -last.radius}, mirrored = {-last.x, last.y, last.radius};
  SpiralCurve *curve;
  CHECK_OK(spiral_layout_line_to_circle((SpiralPose){-7, 0, 0}, last, SPIRAL_LAW_CLOTHOID, &curve));
  CHECK_CLOSE(frame_at(curve, 0).x, 0, 1e-12);
  check_and_free(curve, 1, 1);
  CHECK_OK(spiral_layout_circle_to_circle(turned, last, SPIRAL_LAW_CLOTHOID, &curve));
  check_and_free(curve, 1, 2);
  CHECK_OK(spiral_layout_circle_to_circle(mirrored, last, SPIRAL_LAW_CLOTHOID, &curve));
  check_and_free(curve, 2, 2);
  CHECK_FAILS(spiral_layout_circle_to_circle(last, last, SPIRAL_LAW_BLOSS, &curve), SPIRAL_ERROR_NO_SOLUTION, "touch");
}

void check_fits(void) {
  check_poses();
  check_corners();
  check_circles();
}

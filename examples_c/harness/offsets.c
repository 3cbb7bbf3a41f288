/* Railway transitions, parallel curves and projection. */
#include "harness.h"

static void check_transition(void) {
  /* Every law turns by its mean curvature, and is at that curvature halfway. */
  SpiralPose start = {1, 2, 0.5};
  SpiralCurve *curve;
  SpiralTransition data;
  for (SpiralLaw law = SPIRAL_LAW_CLOTHOID; law <= SPIRAL_LAW_VIENNESE; law++) {
    CHECK_OK(spiral_transition_new(start, law, 0, 0.004, 100, law == SPIRAL_LAW_VIENNESE ? 0.144 : 0, &curve));
    CHECK_CLOSE(frame_at(curve, 100).heading, 0.7, 1e-15);
    CHECK_CLOSE(frame_at(curve, 50).curvature, 0.002, 1e-17);
    CHECK_OK(spiral_transition_data(curve, &data));
    CHECK(data.law == law && data.from == 0 && data.to == 100 && data.start.y == 2);
    spiral_curve_free(curve);
  }
  CHECK_FAILS(spiral_transition_new(start, 6, 0, 1, 1, 0, &curve), SPIRAL_ERROR_INVALID_ARGUMENT, "law is 6");
}

void check_offsets(void) { check_transition(); }

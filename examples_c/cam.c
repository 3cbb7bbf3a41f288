/* A cam: a base circle and a nose, joined by two C-Beziers so that the follower feels no jump in acceleration. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

static SpiralCurve *make_cam(void) {
  const SpiralCircle circles[] = {{0, 0, 20}, {24, 0, 8}};
  /* A larger m makes a flank straighter: this cam rises gently and falls along a flatter one. */
  const double m[] = {1.22, 2};
  SpiralCurve *cam;
  spiral_circle_profile(circles, m, 2, 1, SPIRAL_PROFILE_C_BEZIER, &cam);
  return cam;
}

int main(void) {
  SpiralCurve *cam = make_cam();
  size_t pieces;
  double length;
  SpiralBox box;
  int failed = !cam || spiral_curve_piece_count(cam, &pieces) || spiral_curve_length(cam, &length) ||
               spiral_curve_bounds(cam, &box);
  if (failed) {
    fprintf(stderr, "%s\n", spiral_last_error());
  } else {
    printf("cam: %d pieces, %.3f round, %.3f by %.3f\n", (int)pieces, length, box.max.x - box.min.x,
           box.max.y - box.min.y);
  }
  if (!failed) failed = save_svg("cam.svg", "A cam: two C-Beziers between a base circle and a nose", SAVE_ALL, &cam, 1);
  spiral_curve_free(cam);
  return failed;
}

/* A corner of 60 degrees, rounded between two given points with the largest radius that they allow. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

static SpiralCurve *make_corner(void) {
  const SpiralPoint from = {30, 0}, corner = {0, 0}, to = {5, 8.660254037844386};
  SpiralCurve *rounded = NULL;
  double radius;
  if (spiral_cubic_corner_max_radius(from, corner, to, &radius) == SPIRAL_OK) {
    spiral_cubic_corner(from, corner, to, radius, &rounded);
  }
  return rounded;
}

int main(void) {
  SpiralCurve *rounded = make_corner();
  /* The start, the joint of the two spirals and the end. */
  double stations[3];
  SpiralFrame frames[3];
  size_t count = 0;
  int failed = !rounded || spiral_curve_piece_stations(rounded, stations, 3, &count) ||
               spiral_curve_frames(rounded, stations, count, frames);
  if (failed) fprintf(stderr, "%s\n", spiral_last_error());
  for (size_t i = 0; !failed && i < count; i++) {
    printf("station %6.3f: (%6.3f, %6.3f), curvature %6.3f\n", stations[i], frames[i].x, frames[i].y,
           frames[i].curvature);
  }
  if (!failed) failed = save_svg("corner.svg", "A corner rounded by two cubic spirals", SAVE_ALL, &rounded, 1);
  spiral_curve_free(rounded);
  return failed;
}

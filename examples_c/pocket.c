/* The passes that clear a pocket: offsets of its outline, one step further in each time, until nothing is left. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

enum { MAX_CURVES = 64, CORNERS = 11 };

/* Counter-clockwise, so that positive distances lie inside. Corners with a radius get clothoids and an arc. */
static SpiralCurve *make_outline(void) {
  const SpiralPoint start = {30, 0};
  const SpiralIntersection corners[CORNERS] = {
      {62, 0, 9, 5, 5, SPIRAL_LAW_CLOTHOID, 0},    {70, 24, 6, 4, 4, SPIRAL_LAW_CLOTHOID, 0}, {92, 4, 5, 3, 3, SPIRAL_LAW_CLOTHOID, 0},
      {140, 8, 14, 9, 9, SPIRAL_LAW_CLOTHOID, 0},  {134, 74, 3, 2, 2, SPIRAL_LAW_CLOTHOID, 0}, {96, 62, 18, 6, 6, SPIRAL_LAW_CLOTHOID, 0},
      {72, 42, 8, 4, 4, SPIRAL_LAW_CLOTHOID, 0},   {50, 68, 12, 6, 6, SPIRAL_LAW_CLOTHOID, 0}, {4, 62, 10, 8, 8, SPIRAL_LAW_CLOTHOID, 0},
      {14, 32, 20, 4, 4, SPIRAL_LAW_CLOTHOID, 0},  {0, 0, 2, 1, 1, SPIRAL_LAW_CLOTHOID, 0}};
  SpiralCurve *outline;
  spiral_layout_alignment(start, corners, CORNERS, start, &outline);
  return outline;
}

int main(void) {
  SpiralCurve *curves[MAX_CURVES] = {make_outline()};
  size_t total = 1, count = 1;
  int failed = !curves[0];
  for (double distance = 3; !failed && count > 0; distance += 3) {
    failed = spiral_curve_offset_trimmed(curves[0], distance, NULL, curves + total, MAX_CURVES - total, &count);
    if (!failed) {
      printf("at %g: %d paths\n", distance, (int)count);
      total += count;
    }
  }
  if (failed) fprintf(stderr, "%s\n", spiral_last_error());
  if (!failed) failed = save_svg("pocket.svg", "A pocket: nested offsets that split and vanish", 0, curves, total);
  while (total > 0) spiral_curve_free(curves[--total]);
  return failed;
}

/* A spline whose control points were placed by eye, and below it the lines, arcs and clothoids behind it. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

enum { POINTS = 16, KNOTS = POINTS + 4 };

static SpiralCurve *make_wobbly(void) {
  const SpiralPoint points[POINTS] = {{0, 0},     {5, 2.2},    {14, 7.3}, {25, 12.2}, {35, 17.6},  {46, 21.2},
                                      {57, 23.9}, {69, 23.4},  {80, 21.6}, {91, 17.2}, {101, 13.3}, {112, 8.6},
                                      {123, 6.9}, {134, 6.2},  {143, 8.6}, {148, 10}};
  double knots[KNOTS];
  const SpiralNurbs data = {3, POINTS, points, NULL, KNOTS, knots};
  SpiralCurve *spline;
  for (int i = 0; i < KNOTS; i++) knots[i] = i < 3 ? 3 : i > POINTS ? POINTS : i;
  spiral_nurbs_new(&data, &spline);
  return spline;
}

int main(void) {
  const SpiralTransform down = {0, -16, 0, 1, 0};
  SpiralCurve *faired = NULL, *drawn[2] = {make_wobbly(), NULL};
  size_t extrema[2], pieces;
  double distance;
  int failed = !drawn[0] || spiral_clothoid_fit_curve(drawn[0], 0.3, NULL, &faired, &distance) ||
               spiral_curve_piece_count(faired, &pieces) || spiral_curve_transform(faired, down, &drawn[1]) ||
               spiral_curve_curvature_extrema(drawn[0], NULL, 0, &extrema[0]) ||
               spiral_curve_curvature_extrema(faired, NULL, 0, &extrema[1]);
  if (failed) {
    fprintf(stderr, "%s\n", spiral_last_error());
  } else {
    printf("fairing: %d pieces within %.2f; %d extrema of curvature became %d\n", (int)pieces, distance, (int)extrema[0],
           (int)extrema[1]);
    failed = save_svg("fairing.svg", "A wobbly spline, and below it its faired self", SAVE_CURVATURE, drawn, 2);
  }
  spiral_curve_free(faired);
  spiral_curve_free(drawn[0]);
  spiral_curve_free(drawn[1]);
  return failed;
}

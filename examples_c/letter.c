/* The letter a, drawn through a few nodes: smooth ones, corners and straights. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

enum { SMOOTH = 0, CORNER = SPIRAL_NODE_CORNER, STRAIGHT = SPIRAL_NODE_STRAIGHT, OUTER = 15, INNER = 4 };

int main(void) {
  const SpiralNode outer[OUTER] = {
      {41, 0, 0, 0, CORNER | STRAIGHT}, {51, 0, 0, 0, CORNER},           {48, 14, 0, 0, STRAIGHT},
      {48, 34, 0, 0, SMOOTH},           {27, 54, 0, 0, SMOOTH},          {5, 38, 0, 0, CORNER | STRAIGHT},
      {14, 37, 0, 0, CORNER},           {27, 46, 0, 0, SMOOTH},          {39, 33, 0, 0, CORNER},
      {22, 30, 0, 0, SMOOTH},           {3, 14, 0, 0, SMOOTH},           {8, 3, 0, 0, SMOOTH},
      {21, -1, 0, 0, SMOOTH},           {32, 2, 0, 0, SMOOTH},           {39.5, 7, 0, 0, CORNER}};
  const SpiralNode inner[INNER] = {
      {39, 26, 0, 0, CORNER}, {24, 7, 0, 0, SMOOTH}, {12.5, 14, 0, 0, SMOOTH}, {24, 23, 0, 0, SMOOTH}};
  SpiralCurve *outlines[2] = {NULL, NULL};
  size_t pieces;
  int failed = spiral_clothoid_spline(outer, OUTER, SPIRAL_SPLINE_CLOSED, &outlines[0], NULL, NULL) ||
               spiral_clothoid_spline(inner, INNER, SPIRAL_SPLINE_CLOSED, &outlines[1], NULL, NULL) ||
               spiral_curve_piece_count(outlines[0], &pieces);
  if (failed) fprintf(stderr, "%s\n", spiral_last_error());
  else printf("letter: %d nodes gave %d pieces outside\n", OUTER, (int)pieces);
  if (!failed) failed = save_svg("letter.svg", "A letter through 19 nodes", SAVE_CURVATURE, outlines, 2);
  spiral_curve_free(outlines[0]);
  spiral_curve_free(outlines[1]);
  return failed;
}

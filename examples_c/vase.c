/* The side of a vase, to be revolved about the y axis: four circles, joined by one C and two S transitions. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

static SpiralCurve *make_vase(void) {
  /* The foot, the belly, the neck and the lip. The neck is hollow, so its radius is negative. */
  const SpiralCircle circles[] = {{4, 1.5, 1.5}, {3, 10, 7}, {8, 22, -4}, {5, 29, 1.5}};
  const double m[] = {2, 1.5, 2};
  SpiralCurve *side;
  spiral_circle_profile(circles, m, 4, 0, SPIRAL_PROFILE_CUBIC, &side);
  return side;
}

int main(void) {
  SpiralCurve *side = make_vase();
  size_t pieces;
  double length;
  SpiralBox box;
  int failed = !side || spiral_curve_piece_count(side, &pieces) || spiral_curve_length(side, &length) ||
               spiral_curve_bounds(side, &box);
  if (failed) {
    fprintf(stderr, "%s\n", spiral_last_error());
  } else {
    printf("vase: %d pieces, %.3f along the side, %.3f high, %.3f wide\n", (int)pieces, length, box.max.y - box.min.y,
           2 * box.max.x);
  }
  if (!failed) failed = save_svg("vase.svg", "The side of a vase: cubic spirals between four circles", SAVE_CURVATURE, &side, 1);
  spiral_curve_free(side);
  return failed;
}

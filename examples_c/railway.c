/* A railway alignment from its points of intersection, in metres, and a table of its pieces. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

/* Returns NULL on failure; spiral_last_error() then says why. */
static SpiralCurve *lay_out_railway(void) {
  const SpiralPoint from = {0, 0}, to = {3200, 900};
  const SpiralIntersection intersections[] = {
      {.x = 700, .y = 0, .radius = 600, .entry_length = 120, .exit_length = 90, .law = SPIRAL_LAW_CLOTHOID},
      {.x = 1400, .y = 700, .radius = 500, .entry_length = 140, .exit_length = 140, .law = SPIRAL_LAW_BLOSS},
      /* The centre of gravity is 1.8 m high, and the track leans by 0.1 radians. */
      {.x = 2400, .y = 300, .radius = 550, .entry_length = 150, .exit_length = 150, .law = SPIRAL_LAW_VIENNESE,
       .cant_shift = 1.8 * 0.1},
  };
  SpiralCurve *railway;
  spiral_layout_alignment(from, intersections, sizeof intersections / sizeof *intersections, to, &railway);
  return railway;
}

static SpiralStatus print_pieces(const SpiralCurve *railway) {
  size_t count;
  double station = 0;
  SpiralStatus status = spiral_curve_piece_count(railway, &count);
  printf("%9s %9s %9s %9s %10s %10s\n", "station", "length", "x", "y", "k0", "k1");
  for (size_t i = 0; status == SPIRAL_OK && i < count; i++) {
    SpiralCurve *piece;
    SpiralTransition data;
    status = spiral_curve_piece(railway, i, &piece);
    if (status == SPIRAL_OK) status = spiral_transition_data(piece, &data);
    if (status == SPIRAL_OK) {
      printf("%9.3f %9.3f %9.3f %9.3f %10.6f %10.6f\n", station, data.length, data.start.x, data.start.y, data.k0,
             data.k1);
      station += data.length;
    }
    spiral_curve_free(piece);
  }
  return status;
}

int main(void) {
  SpiralCurve *railway = lay_out_railway();
  int failed = railway == NULL || print_pieces(railway) != SPIRAL_OK;
  if (failed) fprintf(stderr, "%s\n", spiral_last_error());
  if (!failed) failed = save_svg("railway.svg", "A railway: clothoid, Bloss and Viennese transitions", SAVE_CURVATURE, &railway, 1);
  spiral_curve_free(railway);
  return failed;
}

/* Makes a road of lines, clothoids and arcs at survey coordinates, and hands it over as one NURBS. In metres. */
#include <spiral.h>
#include <stdio.h>
#include <stdlib.h>

#include "save.h"

static void check(SpiralStatus status) {
  if (status == SPIRAL_OK) return;
  fprintf(stderr, "%s\n", spiral_last_error());
  exit(1);
}

int main(void) {
  enum { COUNT = 7 };
  /* The curvature at the start and at the end of each piece, and its length. */
  const double table[COUNT][3] = {{0, 0, 80},           {0, 0.008, 70},       {0.008, 0.008, 90}, {0.008, -0.01, 150},
                                  {-0.01, -0.01, 60},   {-0.01, 0, 80},       {0, 0, 70}};
  SpiralPose start = {451300, 5412800, -0.45};
  SpiralCurve *pieces[COUNT], *road, *nurbs;
  for (int i = 0; i < COUNT; i++) {
    SpiralFrame end;
    check(spiral_gcs_new(start, table[i][0], table[i][1], table[i][2], 0, &pieces[i]));
    check(spiral_curve_frames(pieces[i], &table[i][2], 1, &end));
    start = (SpiralPose){end.x, end.y, end.heading};
  }
  check(spiral_path_new((const SpiralCurve *const *)pieces, COUNT, 0, &road));

  const SpiralNurbsOptions options = {.struct_size = sizeof options, .position_tolerance = 1e-3};
  SpiralNurbsReport report;
  SpiralNurbs data;
  check(spiral_curve_to_nurbs(road, &options, &nurbs, &report));
  check(spiral_nurbs_data(nurbs, &data));
  printf("%d control points of degree %d:\n", (int)data.point_count, (int)data.degree);
  for (size_t i = 0; i < data.point_count; i++) printf("  %.4f %.4f\n", data.points[i].x, data.points[i].y);
  printf("proved: position within %.2g m, curvature within %.2g%% of the largest, spirals %s\n", report.position_error,
         100 * report.curvature_error, report.monotone ? "monotone" : "not monotone");

  int failed = save_svg("road.svg", "A road as one NURBS, proved to 1 mm", SAVE_ALL, &nurbs, 1) ||
               save_dxf("road.dxf", road, 1e-3);
  for (int i = 0; i < COUNT; i++) spiral_curve_free(pieces[i]);
  spiral_curve_free(road);
  spiral_curve_free(nurbs);
  return failed;
}

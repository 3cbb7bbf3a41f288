/* A robot's path through a room with pillars: a rough polygon, rounded as widely as the obstacles allow. */
#include <spiral.h>
#include <stdio.h>

#include "save.h"

enum { WAYPOINTS = 6, PILLARS = 3, LOOPS = 1 + PILLARS };

/* The walls, as a NURBS of degree 1, and then the pillars. A loop that cannot be made is left NULL. */
static void make_room(SpiralCurve *loops[LOOPS]) {
  const SpiralPoint corners[] = {{0, 0}, {30, 0}, {30, 20}, {0, 20}, {0, 11}, {8, 11}, {8, 7}, {0, 7}, {0, 0}};
  const double knots[] = {0, 0, 1, 2, 3, 4, 5, 6, 7, 8, 8};
  const SpiralNurbs walls = {1, 9, corners, NULL, 11, knots};
  const SpiralCircle pillars[PILLARS] = {{12.7, 13.5, 2}, {21.5, 7.4, 1.8}, {25, 16.5, 1.5}};
  spiral_nurbs_new(&walls, &loops[0]);
  for (int i = 0; i < PILLARS; i++) {
    const double radius = pillars[i].radius;
    const SpiralPose bottom = {pillars[i].x, pillars[i].y - radius, 0};
    spiral_gcs_new(bottom, 1 / radius, 1 / radius, 6.283185307179586 * radius, 0, &loops[1 + i]);
  }
}

static SpiralCurve *make_route(SpiralCurve *const loops[LOOPS], double radii[WAYPOINTS]) {
  const SpiralPoint waypoints[WAYPOINTS] = {{2, 3}, {10, 4}, {10.5, 17}, {18, 16}, {19.5, 3.5}, {28, 6}};
  SpiralCurve *route;
  spiral_cubic_guided_spline(waypoints, NULL, WAYPOINTS, 0, (const SpiralCurve *const *)loops, LOOPS, &route, radii);
  return route;
}

int main(void) {
  SpiralCurve *loops[LOOPS], *route;
  double radii[WAYPOINTS], length;
  int failed;
  make_room(loops);
  route = make_route(loops, radii);
  failed = !route || spiral_curve_length(route, &length);
  if (failed) {
    fprintf(stderr, "%s\n", spiral_last_error());
  } else {
    printf("route: %.3f long\n", length);
    for (int i = 1; i + 1 < WAYPOINTS; i++) printf("waypoint %d: radius %.3f\n", i, radii[i]);
    SpiralCurve *drawn[] = {route, loops[0], loops[1], loops[2], loops[3]};
    failed = save_svg("obstacles.svg", "A guided spline among obstacles", 0, drawn, 1 + LOOPS);
  }
  spiral_curve_free(route);
  for (int i = 0; i < LOOPS; i++) spiral_curve_free(loops[i]);
  return failed;
}

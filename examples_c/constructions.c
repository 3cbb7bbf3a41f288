/* One small picture of each construction that has no example of its own. */
#include <math.h>
#include <spiral.h>
#include <stdio.h>
#include <stdlib.h>

#include "save.h"

#define PI 3.14159265358979323846

static SpiralCurve *drawn[16];
static size_t count;

static void check(SpiralStatus status) {
  if (status == SPIRAL_OK) return;
  fprintf(stderr, "%s\n", spiral_last_error());
  exit(1);
}

/* Where the next curve of the picture goes. */
static SpiralCurve **next(void) { return &drawn[count++]; }

static void show(const char *path, const char *title, uint32_t flags) {
  if (save_svg(path, title, flags, drawn, count)) exit(1);
  while (count > 0) spiral_curve_free(drawn[--count]);
}

static void add_circle(SpiralCircle circle) {
  const SpiralPose start = {circle.x, circle.y - circle.radius, 0};
  check(spiral_gcs_new(start, 1 / circle.radius, 1 / circle.radius, 2 * PI * fabs(circle.radius), 0, next()));
}

static void spirals(void) {
  const SpiralPose origin = {0, 0, 0};
  const double shapes[] = {0, -0.8, 4};
  SpiralCurve *gcs;
  for (int i = 0; i < 3; i++) check(spiral_gcs_new(origin, 0, 1.2, 10, shapes[i], next()));
  show("gcs.svg", "Generalised Cornu spirals of shapes 0, -0.8 and 4", SPIRAL_SVG_CURVATURE_PLOT);

  check(spiral_gcs_new(origin, -0.3, 1, 9, 0, &gcs));
  check(spiral_gcs_to_quintic_path(gcs, 0.05, next()));
  show("quintic-path.svg", "A clothoid as quintics", SAVE_ALL);
  check(spiral_gcs_to_rational_cubic_path(gcs, 0.05, next()));
  show("rational-cubic-path.svg", "The same clothoid as rational cubics", SAVE_ALL);
  for (int i = 0; i < 3; i++) check(spiral_curve_offset(gcs, i == 0 ? 0 : 1.2 * i - 1.8, next()));
  show("offsets.svg", "A clothoid and its parallels", SPIRAL_SVG_CURVATURE_PLOT);
  spiral_curve_free(gcs);

  for (SpiralLaw law = SPIRAL_LAW_CLOTHOID; law <= SPIRAL_LAW_VIENNESE; law++) {
    const SpiralPose start = {0, -4.0 * law, 0};
    check(spiral_transition_new(start, law, 0, 1 / 300.0, 100, law == SPIRAL_LAW_VIENNESE ? 0.18 : 0, next()));
  }
  show("laws.svg", "Clothoid, Bloss, cosine, sine, Helmert and Viennese", SPIRAL_SVG_CURVATURE_PLOT);
}

static void fits(void) {
  const SpiralPose from = {0, 0, 1.2}, to = {10, 1, 0.6};
  check(spiral_clothoid_g1(from, to, next()));
  check(spiral_clothoid_g2(from, 0, to, 0, next()));
  show("fits.svg", "Between two poses: one clothoid, and three with straight ends", SAVE_CURVATURE);
}

static void transitions(void) {
  const SpiralCircle large = {0, 0, 2}, s = {5, 0, -1}, c = {-4, 1, 1}, egg = {0.3, 0.75, 1};
  const SpiralPose line = {0, -2.6, 0};
  const SpiralCircle others[] = {s, c, egg};
  for (int picture = 0; picture < 3; picture++) {
    const int circles = picture == 2 ? 3 : 2;
    for (int i = 0; i < circles; i++) {
      if (picture == 0) check(spiral_cubic_circle_to_circle(large, others[i], 1, 1, next()));
      if (picture == 1) check(spiral_c_bezier_circle_to_circle(large, others[i], 1.3, next()));
      if (picture == 2) check(spiral_layout_circle_to_circle(large, others[i], SPIRAL_LAW_CLOTHOID, next()));
    }
    if (picture == 0) check(spiral_cubic_line_to_circle(line, large, 1, next()));
    if (picture == 2) check(spiral_layout_line_to_circle(line, large, SPIRAL_LAW_CLOTHOID, next()));
    add_circle(large);
    for (int i = 0; i < circles; i++) add_circle(others[i]);
    if (picture == 0) show("cubic-spirals.svg", "Cubic spirals: S, C, and from a line", SPIRAL_SVG_CONTROL_POLYGON);
    if (picture == 1) show("c-beziers.svg", "C-Beziers: S and C", SPIRAL_SVG_CONTROL_POLYGON);
    if (picture == 2) show("clothoid-transitions.svg", "Clothoids: S, C, egg, and from a line", 0);
  }
}

/* Points are shown as the joints of a path of chords. */
static void add_chords(const SpiralPoint *points, size_t point_count, double lift) {
  SpiralCurve *chords[64] = {NULL};
  for (size_t i = 0; i + 1 < point_count; i++) {
    const double dx = points[i + 1].x - points[i].x, dy = points[i + 1].y - points[i].y;
    check(spiral_gcs_new((SpiralPose){points[i].x, points[i].y + lift, atan2(dy, dx)}, 0, 0, hypot(dx, dy), 0, &chords[i]));
  }
  check(spiral_path_new((const SpiralCurve *const *)chords, point_count - 1, 1e-9, next()));
  for (size_t i = 0; i + 1 < point_count; i++) spiral_curve_free(chords[i]);
}

static void divisions(void) {
  const SpiralPoint controls[] = {{0, 0}, {0.1, 0}, {3, 3}, {4, 0}};
  const double knots[] = {0, 0, 0, 0, 1, 1, 1, 1};
  const SpiralNurbs data = {3, 4, controls, NULL, 8, knots};
  SpiralPoint points[64];
  SpiralCurve *cubic;
  size_t vertices;
  check(spiral_nurbs_new(&data, &cubic));
  check(spiral_curve_divide(cubic, 30, 1e-9, points, NULL));
  add_chords(points, 30, 0);
  check(spiral_bezier_divide(cubic, 30, SPIRAL_DIVISION_BASIC_FLOW, 0, points, NULL));
  add_chords(points, 30, -0.4);
  check(spiral_curve_to_polyline(cubic, 0.01, points, NULL, 64, &vertices));
  add_chords(points, vertices, -0.8);
  show("division.svg", "Equal arcs, equal parameters, and a polyline within 0.01", 0);
  spiral_curve_free(cubic);
}

int main(void) {
  spirals();
  fits();
  transitions();
  divisions();
  return 0;
}

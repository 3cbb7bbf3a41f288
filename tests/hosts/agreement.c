/* Computes the same results on every platform. `agreement write FILE` records them, and `agreement check FILE` compares
 * its own with that record. Each side may be off by the stated accuracy, so they may differ by twice that. */
#include <float.h>
#include <math.h>
#include <spiral.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* No multiple of a SIMD width, so that the kernels' remainders run too. */
enum { SAMPLES = 67 };

/* Shares of the length: the accuracy of a length, and so of whatever is found by station on a solved curve. */
static const double LENGTH_ACCURACY = 1e-11;
/* The tolerance asked of divisions and conversions. */
static const double TOLERANCE = 1e-9;

static FILE *record;
static int checking, compared, identical;
static double worst_share;
static const char *subject;

static void ok(SpiralStatus status) {
  if (status != SPIRAL_OK) {
    fprintf(stderr, "%s: %s\n", subject, spiral_last_error());
    exit(1);
  }
}

static void agree(const char *quantity, double value, double accuracy) {
  double recorded = NAN;
  compared++;
  if (!checking) {
    fwrite(&value, sizeof value, 1, record);
    return;
  }
  if (fread(&recorded, sizeof recorded, 1, record) != 1 || !(fabs(value - recorded) <= 2 * accuracy)) {
    fprintf(stderr, "%s, %s: %.17g here, %.17g in the record, accuracy %g\n", subject, quantity, value, recorded,
            accuracy);
    exit(1);
  }
  identical += value == recorded;
  if (value != recorded) worst_share = fmax(worst_share, fabs(value - recorded) / (2 * accuracy));
}

static void agree_on_points(const char *quantity, const SpiralPoint *points, double accuracy) {
  for (int i = 0; i < SAMPLES; i++) {
    agree(quantity, points[i].x, accuracy + 2 * DBL_EPSILON * fabs(points[i].x));
    agree(quantity, points[i].y, accuracy + 2 * DBL_EPSILON * fabs(points[i].y));
  }
}

/* Queries and converts a curve whose points are accurate to `point_accuracy` of its length, and frees it. */
static void examine(const char *name, SpiralStatus made, SpiralCurve *const *handle, double point_accuracy) {
  double length, stations[SAMPLES];
  SpiralPoint points[SAMPLES];
  SpiralFrame frames[SAMPLES];
  SpiralProjection places[SAMPLES];
  SpiralNurbsOptions options = {sizeof options, 0, 0, 0, 0};
  SpiralNurbsReport report;
  SpiralCurve *curve = *handle, *nurbs;
  subject = name;
  ok(made);
  ok(spiral_curve_length(curve, &length));
  agree("length", length, LENGTH_ACCURACY * length);
  for (int i = 0; i < SAMPLES; i++) {
    stations[i] = length * (i + 0.37) / SAMPLES;
    places[i] = (SpiralProjection){stations[i], 1e-4 * length};
  }
  ok(spiral_curve_points(curve, stations, SAMPLES, points));
  agree_on_points("point", points, point_accuracy * length);

  ok(spiral_curve_frames(curve, stations, SAMPLES, frames));
  for (int i = 0; i < SAMPLES; i++) {
    /* An error of the station moves each by its derivative. */
    const double k = fabs(frames[i].curvature), rate = fabs(frames[i].curvature_rate);
    agree("heading", frames[i].heading, LENGTH_ACCURACY * (1 + k * length));
    agree("curvature", frames[i].curvature, LENGTH_ACCURACY * (1 / length + k + rate * length));
  }

  ok(spiral_curve_unproject(curve, places, SAMPLES, points));
  ok(spiral_curve_project(curve, points, SAMPLES, places));
  for (int i = 0; i < SAMPLES; i++) {
    agree("projected station", places[i].station, LENGTH_ACCURACY * length);
    agree("projected offset", places[i].offset, LENGTH_ACCURACY * length);
  }

  ok(spiral_curve_divide(curve, SAMPLES, TOLERANCE * length, points, NULL));
  agree_on_points("division", points, TOLERANCE * length);

  options.position_tolerance = TOLERANCE * length;
  ok(spiral_curve_to_nurbs(curve, &options, &nurbs, &report));
  agree("monotone", report.monotone, 0);
  agree("unmet", report.unmet, 0);
  ok(spiral_curve_evaluate(nurbs, stations, SAMPLES, 0, points));
  agree_on_points("point of the NURBS", points, options.position_tolerance);
  spiral_curve_free(nurbs);
  spiral_curve_free(curve);
}

static void examine_spirals(void) {
  const SpiralPose start = {10, -20, 0.3};
  SpiralCurve *curve, *gcs;
  /* The accuracy is 1e-14 max(1, length max|k|). */
  examine("clothoid", spiral_gcs_new(start, 0, 0.02, 150, 0, &curve), &curve, 3e-14);
  examine("coil", spiral_gcs_new(start, -0.1, 0.4, 100, 0, &curve), &curve, 40e-14);
  examine("GCS", spiral_gcs_new(start, 0.03, -0.01, 100, 2.5, &curve), &curve, 3e-14);
  for (SpiralLaw law = SPIRAL_LAW_BLOSS; law <= SPIRAL_LAW_VIENNESE; law++) {
    examine("railway law", spiral_transition_new(start, law, 0, 0.005, 120, 0, &curve), &curve, 1e-14);
  }
  ok(spiral_gcs_new(start, 0.002, 0.02, 100, 0.5, &gcs));
  examine("offset", spiral_curve_offset(gcs, 3.5, &curve), &curve, LENGTH_ACCURACY);
  examine("quintic", spiral_gcs_to_quintic(gcs, SPIRAL_QUINTIC_G2_PLUS, &curve), &curve, LENGTH_ACCURACY);
  spiral_curve_free(gcs);
}

static void examine_joins(void) {
  const SpiralPose from = {0, 0, 0.4}, to = {100, 30, -0.5};
  const SpiralCircle left = {0, 0, 20}, right = {70, 10, -15};
  const SpiralPoint start = {500000, 5400000}, end = {500700, 5400300};
  const SpiralIntersection bend = {.x = 500400, .y = 5400000, .radius = 250, .entry_length = 60, .exit_length = 80};
  SpiralCurve *curve;
  examine("G1 fit", spiral_clothoid_g1(from, to, &curve), &curve, LENGTH_ACCURACY);
  examine("G2 fit", spiral_clothoid_g2(from, 0.01, to, -0.02, &curve), &curve, LENGTH_ACCURACY);
  examine("cubic S", spiral_cubic_circle_to_circle(left, right, 1, 1, &curve), &curve, LENGTH_ACCURACY);
  examine("C-Bezier S", spiral_c_bezier_circle_to_circle(left, right, 1.25, &curve), &curve, LENGTH_ACCURACY);
  examine("surveyed road", spiral_layout_alignment(start, &bend, 1, end, &curve), &curve, LENGTH_ACCURACY);
}

int main(int argc, char **argv) {
  checking = argc == 3 && strcmp(argv[1], "check") == 0;
  if (argc != 3 || !(checking || strcmp(argv[1], "write") == 0) || !(record = fopen(argv[2], checking ? "rb" : "wb"))) {
    fprintf(stderr, "usage: agreement write|check FILE\n");
    return 2;
  }
  examine_spirals();
  examine_joins();
  if (checking) {
    printf("%d results agree, %d to the bit; the worst uses %.2g of its allowance\n", compared, identical, worst_share);
  }
  return fclose(record) != 0;
}

/* Plots, as SVG on standard output, the curvature of three quintics for the hardest spiral in the G2+ bounds. */
#include <spiral.h>
#include <stdio.h>
#include <stdlib.h>

#define PI 3.14159265358979323846
#define SAMPLES 121

static void check(SpiralStatus status) {
  if (status != SPIRAL_OK) {
    fprintf(stderr, "%s\n", spiral_last_error());
    exit(EXIT_FAILURE);
  }
}

static double plot_x(double share) { return 56 + 640 * share; }
static double plot_y(double curvature) { return 290 - 90 * curvature; }

static void draw_axes(void) {
  int i;
  puts("<rect width='720' height='440' fill='white'/>");
  for (i = -1; i <= 3; i++) {
    printf("<path d='M56 %gH696' stroke='%s'/>", plot_y(i), i == 0 ? "#888" : "#ddd");
    printf("<text x='48' y='%g' text-anchor='end'>%d</text>\n", plot_y(i) + 5, i);
  }
  for (i = 0; i <= 4; i++) {
    printf("<text x='%g' y='408' text-anchor='middle'>%g</text>\n", plot_x(i / 4.0), i / 4.0);
  }
  puts("<text x='376' y='430' text-anchor='middle'>share of the length</text>");
  puts("<text transform='translate(20 200) rotate(-90)' text-anchor='middle'>curvature</text>");
}

/* Draws a curve's curvature, and its line of the legend. */
static void draw(const SpiralCurve *curve, const char *colour, int width, int row, const char *label) {
  double length, stations[SAMPLES];
  SpiralFrame frames[SAMPLES];
  int i;

  check(spiral_curve_length(curve, &length));
  for (i = 0; i < SAMPLES; i++) stations[i] = length * i / (SAMPLES - 1);
  check(spiral_curve_frames(curve, stations, SAMPLES, frames));
  printf("<path fill='none' stroke='%s' stroke-width='%d' d='M80 %dh32M", colour, width, 306 + 20 * row);
  for (i = 0; i < SAMPLES; i++) printf(" %.1f %.1f", plot_x(stations[i] / length), plot_y(frames[i].curvature));
  printf("'/>\n<text x='120' y='%d'>%s</text>\n", 311 + 20 * row, label);
}

int main(void) {
  const SpiralQuinticMethod methods[] = {SPIRAL_QUINTIC_HERMITE, SPIRAL_QUINTIC_G3, SPIRAL_QUINTIC_G2_PLUS};
  const char *names[] = {"Hermite", "G3", "G2+"}, *colours[] = {"#e69f00", "#009e73", "#0050b2"};
  const SpiralPose start = {0, 0, 0};
  const SpiralGcsForm form = {PI / 2, PI, 0.1};
  SpiralCurve *gcs;
  int i;

  check(spiral_gcs_from_form(start, form, 1, &gcs));
  puts("<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 720 440' font-family='sans-serif' font-size='14'>");
  draw_axes();
  draw(gcs, "#ccc", 8, 0, "the spiral");
  for (i = 0; i < 3; i++) {
    SpiralCurve *quintic;
    SpiralDeviation deviation;
    char label[64];

    check(spiral_gcs_to_quintic(gcs, methods[i], &quintic));
    check(spiral_curve_deviation(quintic, gcs, &deviation));
    snprintf(label, sizeof label, "%s, &#949; = %.3f", names[i], deviation.epsilon);
    draw(quintic, colours[i], 2, i + 1, label);
    spiral_curve_free(quintic);
  }
  puts("</svg>");
  spiral_curve_free(gcs);
  return 0;
}

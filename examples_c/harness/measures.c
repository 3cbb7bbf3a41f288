#include "harness.h"

static void check_fairness(void) {
  /* The parabola y = x^2 from x = -1 to 1, and a clothoid through its inflection. */
  const SpiralPoint points[] = {{-1, 1}, {0, -1}, {1, 1}};
  SpiralCurve *parabola = new_bezier(points, 3), *clothoid = new_gcs(0, 0, 0, -1, 2, 3, 0);
  SpiralFairness fairness;
  double station;
  size_t count;

  CHECK_OK(spiral_curve_curvature_extrema(parabola, &station, 1, &count));
  CHECK(count == 1);
  CHECK_CLOSE(station, length_of(parabola) / 2, 1e-10);
  CHECK_FAILS(spiral_curve_inflections(clothoid, &station, 0, &count), SPIRAL_ERROR_BUFFER_TOO_SMALL, "capacity");
  CHECK_OK(spiral_curve_inflections(clothoid, &station, count, &count));
  CHECK_CLOSE(station, 1, 1e-15);
  CHECK_OK(spiral_curve_fairness(parabola, &fairness));
  CHECK(!fairness.monotone && fairness.bounded);
  CHECK_CLOSE(fairness.max_curvature, 2, 1e-14);
  CHECK_OK(spiral_curve_fairness(clothoid, &fairness));
  CHECK(fairness.monotone);
  CHECK_CLOSE(fairness.bending_energy, 3, 1e-13);
  spiral_curve_free(parabola);
  spiral_curve_free(clothoid);
}

/* Cross and Cripps's worst case. */
static void check_quintics(void) {
  const SpiralPose start = {0, 0, 0};
  SpiralGcsForm form = {PI / 2, PI, 0.1};
  SpiralCurve *gcs, *quintic, *copy, *path;
  SpiralQuinticFactors factors;
  SpiralDeviation deviation;

  CHECK_OK(spiral_gcs_from_form(start, form, 1, &gcs));
  CHECK_OK(spiral_gcs_to_form(gcs, &form));
  CHECK_CLOSE(form.t, PI, 1e-14);
  CHECK_OK(spiral_gcs_to_quintic(gcs, SPIRAL_QUINTIC_G2_PLUS, &quintic));
  CHECK_OK(spiral_curve_deviation(quintic, gcs, &deviation));
  CHECK_CLOSE(deviation.epsilon, 0.025723, 1e-6);
  CHECK_OK(spiral_gcs_quintic_factors(gcs, SPIRAL_QUINTIC_G2_PLUS, &factors));
  CHECK_CLOSE(factors.beta2, -1.332624, 1e-6);
  CHECK_OK(spiral_gcs_to_quintic_with_factors(gcs, factors, &copy));
  CHECK_OK(spiral_curve_deviation(copy, quintic, &deviation));
  CHECK(deviation.position == 0);
  CHECK_OK(spiral_gcs_to_quintic_path(gcs, 0.001, &path));
  CHECK_OK(spiral_curve_deviation(path, gcs, &deviation));
  CHECK(deviation.curvature <= 0.001);
  spiral_curve_free(gcs);
  spiral_curve_free(quintic);
  spiral_curve_free(copy);
  spiral_curve_free(path);
}

static void check_rational_cubics(void) {
  SpiralCurve *gcs = new_gcs(0, 0, 0.3, 0.5, 1, 1, 0), *cubic, *path;
  SpiralRationalCubicBounds bounds;
  SpiralFairness fairness;
  double beta;

  CHECK_OK(spiral_gcs_rational_cubic_bounds(gcs, &bounds));
  CHECK_CLOSE(bounds.u, 9.868105538890962, 1e-11);
  CHECK_OK(spiral_gcs_rational_cubic_beta(gcs, &beta));
  CHECK(-0.077 < beta && beta < 0.039);
  CHECK_OK(spiral_gcs_to_rational_cubic(gcs, beta, &cubic));
  CHECK_OK(spiral_curve_fairness(cubic, &fairness));
  CHECK(fairness.monotone);
  CHECK_OK(spiral_gcs_to_rational_cubic_path(gcs, 0.001, &path));
  CHECK_OK(spiral_curve_fairness(path, &fairness));
  CHECK(fairness.monotone && fairness.curvature_jump < 1e-12);
  spiral_curve_free(gcs);
  spiral_curve_free(cubic);
  spiral_curve_free(path);
}

void check_measures(void) {
  check_fairness();
  check_quintics();
  check_rational_cubics();
}

/* Equal arcs, stations and parameters, and polylines. */
#include "harness.h"

static void check_methods(void) {
  /* The quadratic of Madi's comparison, in 80 steps. */
  SpiralCurve *bezier = new_bezier((SpiralPoint[]){{0, 0}, {1, 2}, {4, 0}}, 3), *optimal;
  SpiralCurve *slow = new_bezier((SpiralPoint[]){{0, 0}, {0.1, 0}, {3, 3}, {4, 0}}, 4);
  SpiralPoint points[81];
  double unevenness, alpha;
  CHECK_OK(spiral_bezier_divide(bezier, 81, SPIRAL_DIVISION_CUBIC, 0, points, NULL));
  CHECK_OK(spiral_curve_unevenness(bezier, points, 81, &unevenness));
  CHECK_CLOSE(unevenness, 0.089417, 1e-6);
  CHECK_OK(spiral_bezier_optimal_parameterization(bezier, &optimal, &alpha));
  CHECK_CLOSE(alpha, 0.414213562373, 1e-12);
  CHECK_CLOSE(length_of(optimal), 4.63941724676288, 1e-12);
  CHECK_FAILS(spiral_bezier_divide(slow, 81, SPIRAL_DIVISION_CUBIC, 0, points, NULL), SPIRAL_ERROR_NO_SOLUTION,
              "spiral_curve_divide");
  spiral_curve_free(bezier);
  spiral_curve_free(optimal);
  spiral_curve_free(slow);
}

static void check_cusp(void) {
  /* With u = 2t - 1, the arc length from the cusp in the middle is ((1 + u^2)^(3/2) - 1)/2. */
  SpiralCurve *cusp = new_bezier((SpiralPoint[]){{0, 0}, {1, 1}, {0, 1}, {1, 0}}, 4);
  double length = sqrt(8) - 1, parameters[101], stations[101], back[101];
  SpiralPoint points[101];
  size_t count;
  CHECK_OK(spiral_curve_divide(cusp, 101, 1e-11, points, parameters));
  CHECK(parameters[0] == 0 && parameters[100] == 1);
  CHECK_CLOSE(points[50].y, 0.75, 1e-11);
  CHECK_OK(spiral_curve_parameters_to_stations(cusp, parameters, 101, stations));
  CHECK_OK(spiral_curve_stations_to_parameters(cusp, stations, 101, back));
  for (int i = 51; i <= 100; i++) {
    CHECK_CLOSE((pow(1 + pow(2 * parameters[i] - 1, 2), 1.5) - 1) / 2, length * (i - 50) / 100, 1e-11);
    CHECK_CLOSE(stations[i], length * i / 100, 1e-11);
    CHECK_CLOSE(back[i], parameters[i], 1e-13);
  }
  CHECK_FAILS(spiral_curve_divide(cusp, 101, 1e-20, points, NULL), SPIRAL_ERROR_TOLERANCE, "can meet");

  CHECK_OK(spiral_curve_divide_by_spacing(cusp, 0.25, 1e-9, NULL, NULL, 0, &count));
  CHECK(count == 8);
  CHECK_OK(spiral_curve_divide_by_spacing(cusp, length / 2, 1e-9, points, parameters, 101, &count));
  CHECK(count == 3);
  CHECK_CLOSE(points[1].y, 0.75, 1e-9);
  spiral_curve_free(cusp);
}

static void check_polyline(void) {
  /* A chord of the unit circle that sags by 0.01 spans 0.283 radians, so the whole needs 23. */
  SpiralCurve *circle = new_gcs(1, 0, PI / 2, 1, 1, 2 * PI, 0);
  SpiralPoint points[24];
  size_t count;
  CHECK_FAILS(spiral_curve_to_polyline(circle, 0.01, points, NULL, 23, &count), SPIRAL_ERROR_BUFFER_TOO_SMALL, "24");
  CHECK_OK(spiral_curve_to_polyline(circle, 0.01, points, NULL, 24, &count));
  for (size_t i = 1; i < count; i++) {
    CHECK(hypot(points[i].x + points[i - 1].x, points[i].y + points[i - 1].y) / 2 >= 0.99);
  }
  spiral_curve_free(circle);
}

void check_division(void) {
  check_methods();
  check_cusp();
  check_polyline();
}

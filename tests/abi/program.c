/* A program written against the first release. It must build and run, unchanged, against every later one. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "spiral.h"

#if UINTPTR_MAX == UINT64_MAX
#define AT(type, field, offset) _Static_assert(offsetof(type, field) == offset, #type "." #field " has moved")
#define SIZE(type, size) _Static_assert(sizeof(type) == size, #type " has changed its size")
#define GROWS(type, size) _Static_assert(sizeof(type) >= size, #type " has shrunk")
AT(SpiralPose, x, 0);
AT(SpiralPose, y, 8);
AT(SpiralPose, heading, 16);
SIZE(SpiralPose, 24);
AT(SpiralGcs, start, 0);
AT(SpiralGcs, k0, 24);
AT(SpiralGcs, k1, 32);
AT(SpiralGcs, length, 40);
AT(SpiralGcs, shape, 48);
SIZE(SpiralGcs, 56);
AT(SpiralPoint, x, 0);
AT(SpiralPoint, y, 8);
SIZE(SpiralPoint, 16);
AT(SpiralNurbs, degree, 0);
AT(SpiralNurbs, point_count, 8);
AT(SpiralNurbs, points, 16);
AT(SpiralNurbs, weights, 24);
AT(SpiralNurbs, knot_count, 32);
AT(SpiralNurbs, knots, 40);
SIZE(SpiralNurbs, 48);
AT(SpiralFrame, x, 0);
AT(SpiralFrame, y, 8);
AT(SpiralFrame, heading, 16);
AT(SpiralFrame, curvature, 24);
AT(SpiralFrame, curvature_rate, 32);
SIZE(SpiralFrame, 40);
AT(SpiralBox, min, 0);
AT(SpiralBox, max, 16);
SIZE(SpiralBox, 32);
AT(SpiralTransform, x, 0);
AT(SpiralTransform, y, 8);
AT(SpiralTransform, rotation, 16);
AT(SpiralTransform, scale, 24);
AT(SpiralTransform, mirror, 32);
SIZE(SpiralTransform, 40);
AT(SpiralNurbsOptions, struct_size, 0);
AT(SpiralNurbsOptions, position_tolerance, 8);
AT(SpiralNurbsOptions, curvature_tolerance, 16);
AT(SpiralNurbsOptions, degree, 24);
AT(SpiralNurbsOptions, flags, 28);
GROWS(SpiralNurbsOptions, 32);
AT(SpiralNurbsReport, position_error, 0);
AT(SpiralNurbsReport, curvature_error, 8);
AT(SpiralNurbsReport, monotone, 16);
AT(SpiralNurbsReport, unmet, 20);
SIZE(SpiralNurbsReport, 24);
AT(SpiralDeviation, position, 0);
AT(SpiralDeviation, curvature, 8);
AT(SpiralDeviation, epsilon, 16);
SIZE(SpiralDeviation, 24);
AT(SpiralFairness, monotone, 0);
AT(SpiralFairness, bounded, 4);
AT(SpiralFairness, min_curvature, 8);
AT(SpiralFairness, max_curvature, 16);
AT(SpiralFairness, bending_energy, 24);
AT(SpiralFairness, variation, 32);
AT(SpiralFairness, position_jump, 40);
AT(SpiralFairness, heading_jump, 48);
AT(SpiralFairness, curvature_jump, 56);
SIZE(SpiralFairness, 64);
AT(SpiralProjection, station, 0);
AT(SpiralProjection, offset, 8);
SIZE(SpiralProjection, 16);
AT(SpiralGcsForm, theta, 0);
AT(SpiralGcsForm, t, 8);
AT(SpiralGcsForm, u, 16);
SIZE(SpiralGcsForm, 24);
AT(SpiralQuinticFactors, beta1, 0);
AT(SpiralQuinticFactors, gamma1, 8);
AT(SpiralQuinticFactors, beta2, 16);
AT(SpiralQuinticFactors, gamma2, 24);
SIZE(SpiralQuinticFactors, 32);
AT(SpiralRationalCubicBounds, u, 0);
AT(SpiralRationalCubicBounds, w, 8);
SIZE(SpiralRationalCubicBounds, 16);
AT(SpiralCircle, x, 0);
AT(SpiralCircle, y, 8);
AT(SpiralCircle, radius, 16);
SIZE(SpiralCircle, 24);
AT(SpiralIntersection, x, 0);
AT(SpiralIntersection, y, 8);
AT(SpiralIntersection, radius, 16);
AT(SpiralIntersection, entry_length, 24);
AT(SpiralIntersection, exit_length, 32);
AT(SpiralIntersection, law, 40);
AT(SpiralIntersection, cant_shift, 48);
SIZE(SpiralIntersection, 56);
AT(SpiralTransition, start, 0);
AT(SpiralTransition, law, 24);
AT(SpiralTransition, k0, 32);
AT(SpiralTransition, k1, 40);
AT(SpiralTransition, length, 48);
AT(SpiralTransition, cant_shift, 56);
AT(SpiralTransition, from, 64);
AT(SpiralTransition, to, 72);
SIZE(SpiralTransition, 80);
AT(SpiralSvgOptions, struct_size, 0);
AT(SpiralSvgOptions, title, 8);
AT(SpiralSvgOptions, width, 16);
AT(SpiralSvgOptions, flags, 20);
GROWS(SpiralSvgOptions, 24);
AT(SpiralDxfOptions, struct_size, 0);
AT(SpiralDxfOptions, layer, 8);
AT(SpiralDxfOptions, nurbs, 16);
GROWS(SpiralDxfOptions, 24);
#endif

/* The linker must find every one of these. */
#define F(name) (void (*)(void))spiral_##name
void (*const functions[])(void) = {
    F(version), F(abi_version), F(last_error), F(curve_free), F(gcs_new), F(gcs_data), F(nurbs_new), F(nurbs_data),
    F(path_new), F(curve_kind), F(curve_length), F(curve_points), F(curve_frames), F(curve_domain), F(curve_evaluate),
    F(curve_bounds), F(curve_piece_count), F(curve_piece), F(curve_piece_stations), F(curve_trim), F(curve_reverse),
    F(curve_transform), F(curve_to_nurbs), F(curve_to_exact_nurbs), F(nurbs_to_beziers), F(curve_deviation),
    F(curve_curvature_extrema), F(curve_inflections), F(curve_fairness), F(curve_divide), F(curve_divide_by_spacing),
    F(curve_to_polyline), F(curve_parameters_to_stations), F(curve_stations_to_parameters), F(bezier_divide),
    F(bezier_optimal_parameterization), F(curve_unevenness), F(curve_project), F(curve_unproject), F(curve_offset),
    F(offset_data), F(gcs_from_form), F(gcs_to_form), F(gcs_to_quintic), F(gcs_quintic_factors),
    F(gcs_to_quintic_with_factors), F(gcs_to_quintic_path), F(gcs_to_rational_cubic), F(gcs_rational_cubic_bounds),
    F(gcs_rational_cubic_beta), F(gcs_to_rational_cubic_path), F(cubic_from_pose), F(cubic_least_q),
    F(cubic_line_to_circle), F(cubic_circle_to_circle), F(cubic_corner), F(cubic_corner_max_radius),
    F(cubic_corner_by_shape), F(cubic_guided_spline), F(circle_profile), F(c_bezier_new), F(c_bezier_data),
    F(c_bezier_circle_to_circle), F(clothoid_g1), F(clothoid_g2), F(gcs_g2), F(layout_corner), F(layout_alignment),
    F(layout_line_to_circle), F(layout_circle_to_circle), F(transition_new), F(transition_data), F(curves_to_svg),
    F(curves_to_dxf),
};

#define CHECK(condition) \
  if (!(condition)) return fprintf(stderr, "line %d: %s\n", __LINE__, spiral_last_error()), EXIT_FAILURE

int main(void) {
  const double pi = 3.14159265358979323846, end = 1;
  const SpiralPose origin = {0, 0, 0};
  const SpiralNurbsOptions options = {.struct_size = sizeof options, .position_tolerance = 1e-9, .degree = 4};
  SpiralCurve *clothoid, *nurbs, *fitted, *transition;
  SpiralFrame frame;
  SpiralNurbsReport report;
  SpiralNurbs data;
  SpiralProjection projection;
  SpiralPoint points[3];
  double length;
  size_t count;
  CHECK(spiral_abi_version() >= 1);

  /* The unit clothoid ends at the Fresnel integrals C(1) and S(1). */
  CHECK(!spiral_gcs_new(origin, 0, pi, 1, 0, &clothoid) && !spiral_curve_frames(clothoid, &end, 1, &frame));
  CHECK(hypot(frame.x - 0.7798934003768228, frame.y - 0.4382591473903548) < 1e-13 && frame.curvature == pi);
  CHECK(!spiral_curve_to_nurbs(clothoid, &options, &nurbs, &report) && !spiral_nurbs_data(nurbs, &data));
  CHECK(data.degree == 4 && report.position_error <= 1e-9 && report.monotone == 1 && report.unmet == 0);
  CHECK(!spiral_curve_divide(nurbs, 3, 1e-9, points, NULL) && !spiral_curve_project(clothoid, points + 1, 1, &projection));
  CHECK(fabs(projection.station - 0.5) < 1e-7 && fabs(projection.offset) < 1e-8);

  CHECK(!spiral_clothoid_g1(origin, (SpiralPose){frame.x, frame.y, frame.heading}, &fitted));
  CHECK(!spiral_curve_length(fitted, &length) && fabs(length - 1) < 1e-11);
  CHECK(!spiral_cubic_circle_to_circle((SpiralCircle){0, 0, 2}, (SpiralCircle){5, 0, -1}, 1, 1, &transition));
  CHECK(!spiral_curve_inflections(transition, NULL, 0, &count) && count == 1);
  CHECK(spiral_nurbs_data(transition, &data) == SPIRAL_ERROR_WRONG_KIND && *spiral_last_error());

  spiral_curve_free(clothoid);
  spiral_curve_free(nurbs);
  spiral_curve_free(fitted);
  spiral_curve_free(transition);
  puts("still works");
  return EXIT_SUCCESS;
}

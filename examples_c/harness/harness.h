/* The C harness calls every exported function. Each topic has a file, and a failed check ends the program. */
#ifndef HARNESS_H
#define HARNESS_H

#include <math.h>
#include <spiral.h>

#define PI 3.14159265358979323846

#define CHECK(condition) check_that((condition), #condition, __FILE__, __LINE__)
#define CHECK_OK(call) CHECK((call) == SPIRAL_OK)
#define CHECK_CLOSE(actual, expected, tolerance) CHECK(fabs((actual) - (expected)) <= (tolerance))
/* The call fails with this status, and the last error contains these words. */
#define CHECK_FAILS(call, status, words) CHECK((call) == (status) && last_error_has(words))

void check_that(int holds, const char *condition, const char *file, int line);
int last_error_has(const char *words);

/* These end the program if the call fails. */
SpiralCurve *new_gcs(double x, double y, double heading, double k0, double k1, double length, double shape);
SpiralCurve *new_bezier(const SpiralPoint *points, size_t count);
double length_of(const SpiralCurve *curve);
SpiralFrame frame_at(const SpiralCurve *curve, double station);

void check_curves(void);
void check_conversion(void);
void check_measures(void);
void check_division(void);
void check_cubics(void);
void check_fits(void);
void check_points(void);
void check_offsets(void);
void check_export(void);
void check_alignments(void);
void check_documents(void);

#endif

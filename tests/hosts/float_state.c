/* Results have the same bits in every floating-point state of the host, and each call leaves that state as it was. */
#include <spiral.h>
#include <stdio.h>
#include <string.h>

#if defined(__x86_64__)
/* MXCSR: three other rounding modes, flushing to zero, the traps that hosts unmask, and every trap. */
static const uint64_t STATES[] = {0x1f80, 0x3f80, 0x5f80, 0x7f80, 0x9fc0, 0x1900, 0x0000, 0xc040};
static const uint64_t STICKY_FLAGS = 0x3f;

/* As fesetround and feenableexcept do, this sets the x87 unit's rounding mode and traps too. */
static void set_state(uint64_t state) {
  const uint32_t word = (uint32_t)state;
  const uint16_t x87 = (uint16_t)(0x340 | (word >> 3 & 0xc00) | (word >> 7 & 0x3f));
  __asm__ volatile("ldmxcsr %0; fnclex; fldcw %1" : : "m"(word), "m"(x87) : "memory");
}

static uint64_t get_state(void) {
  uint32_t word;
  uint16_t x87;
  __asm__ volatile("stmxcsr %0; fnstcw %1" : "=m"(word), "=m"(x87) : : "memory");
  return (word & ~STICKY_FLAGS) | (uint64_t)x87 << 16;
}
#elif defined(__aarch64__)
/* FPCR: the same, and the default NaN. Most processors ignore the bits of the traps. */
static const uint64_t STATES[] = {0, 1 << 22, 2 << 22, 3 << 22, 1 << 24, 0x700, 0x9f00, 0x3400000};

static void set_state(uint64_t state) { __asm__ volatile("msr fpcr, %0" : : "r"(state) : "memory"); }

static uint64_t get_state(void) {
  uint64_t state;
  __asm__ volatile("mrs %0, fpcr" : "=r"(state) : : "memory");
  return state;
}
#else
static const uint64_t STATES[] = {0};
static void set_state(uint64_t state) { (void)state; }
static uint64_t get_state(void) { return 0; }
#endif

enum { CURVES = 9, STATIONS = 11 };

typedef struct Results {
  SpiralPoint singly[STATIONS], polyline[400];
  SpiralFrame frames[STATIONS];
  SpiralFairness fairness;
  SpiralNurbsReport report;
  SpiralPoint on_nurbs[STATIONS];
} Results;

static uint64_t expected_state;
static int faults;

static void check(SpiralStatus status, int line) {
  if (status != SPIRAL_OK || get_state() != expected_state) {
    fprintf(stderr, "line %d: status %d, state %x: %s\n", line, (int)status, (unsigned)get_state(), spiral_last_error());
    faults++;
  }
}
#define CHECK(call) check(call, __LINE__)

/* This does no arithmetic of its own: every number is a constant. */
static void compute(Results *results) {
  static const SpiralPoint cubic[] = {{0, 0}, {10, 20}, {30, -10}, {40, 10}}, quarter[] = {{30, 0}, {30, 30}, {0, 30}};
  static const double cubic_knots[] = {0, 0, 0, 0, 1, 1, 1, 1}, weights[] = {1, 1, 2};
  static const double stations[STATIONS] = {0, 1e-310, 0.1, 3, 7.7, 12.5, 18, 23.1, 25, 31, 39.9};
  static const SpiralNurbs cubic_data = {3, 4, cubic, NULL, 8, cubic_knots};
  static const SpiralNurbs quarter_data = {2, 3, quarter, weights, 6, cubic_knots + 1};
  static const SpiralIntersection bend = {.x = 400, .y = 0, .radius = 250, .entry_length = 60, .exit_length = 80};
  static const SpiralPoint guide[] = {{0, 0}, {40, 0}, {40, 30}, {90, 50}};
  SpiralCurve *curves[CURVES] = {NULL};
  CHECK(spiral_gcs_new((SpiralPose){0, 0, -2}, 0, 0.003, 100, 0, &curves[0]));
  CHECK(spiral_gcs_new((SpiralPose){5, 6, 1}, 0, 0, 50, 0, &curves[1]));
  CHECK(spiral_gcs_new((SpiralPose){0, 1e-310, 1e-310}, 1e-312, 0, 50, 0, &curves[2]));
  CHECK(spiral_gcs_new((SpiralPose){5, 6, 1}, 0.02, 0.02, 50, 0, &curves[3]));
  CHECK(spiral_nurbs_new(&cubic_data, &curves[4]));
  CHECK(spiral_nurbs_new(&quarter_data, &curves[5]));
  CHECK(spiral_clothoid_g1((SpiralPose){0, 0, 0.4}, (SpiralPose){100, 30, -0.5}, &curves[6]));
  CHECK(spiral_layout_alignment((SpiralPoint){0, 0}, &bend, 1, (SpiralPoint){700, 300}, &curves[7]));
  CHECK(spiral_cubic_guided_spline(guide, NULL, 4, 0, NULL, 0, &curves[8], NULL));
  for (int i = 0; i < CURVES; i++) {
    Results *own = &results[i];
    SpiralCurve *nurbs = NULL;
    size_t count;
    for (int j = 0; j < STATIONS; j++) CHECK(spiral_curve_points(curves[i], &stations[j], 1, &own->singly[j]));
    CHECK(spiral_curve_frames(curves[i], stations, STATIONS, own->frames));
    CHECK(spiral_curve_fairness(curves[i], &own->fairness));
    CHECK(spiral_curve_to_polyline(curves[i], 0.01, own->polyline, NULL, 400, &count));
    CHECK(spiral_curve_to_nurbs(curves[i], NULL, &nurbs, &own->report));
    CHECK(spiral_curve_evaluate(nurbs, stations, STATIONS, 0, own->on_nurbs));
    spiral_curve_free(nurbs);
    /* A failure restores the state too. */
    CHECK(spiral_curve_trim(curves[i], 5, -1, &nurbs) - SPIRAL_ERROR_INVALID_ARGUMENT);
    spiral_curve_free(curves[i]);
  }
}

int main(void) {
  static Results usual[CURVES], found[CURVES];
  const size_t count = sizeof STATES / sizeof *STATES;
  for (size_t i = 0; i < count; i++) {
    set_state(STATES[i]);
    expected_state = get_state();
    compute(i == 0 ? usual : found);
    set_state(STATES[0]);
    if (i > 0 && memcmp(usual, found, sizeof usual) != 0) {
      fprintf(stderr, "the results differ in state %x\n", (unsigned)STATES[i]);
      faults++;
    }
  }
  if (faults == 0) printf("the same bits in %d states\n", (int)count);
  return faults != 0;
}

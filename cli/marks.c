#include "marks.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "allocate.h"
#include "text.h"

/* Bounds the time and the memory that one alignment can take. */
enum { MAX_MARKS = 2000000, MAX_PROBES = 1000000, PROBES_AT_ONCE = 64 };

/* The library drops an equation that changes the label by up to twice this. */
#define SAME_LABEL 5e-7

/* A stretch between station equations. `rate` is 1, or -1 if the labels fall. */
typedef struct {
  double from, to, label, rate;
} Run;

static double label_on(const Run *run, double station) { return run->label + run->rate * (station - run->from); }

static double label_noise(double label, double station) {
  return SAME_LABEL + 16 * DBL_EPSILON * (fabs(label) + station);
}

static bool is_on(const Run *run, double station, double label) {
  return fabs(label - label_on(run, station)) <= label_noise(run->label, station);
}

/* Narrows down the first station that is off the run. */
static SpiralStatus bisect(const Item *item, double on, double off, Run *run) {
  for (double middle, label; middle = on + (off - on) / 2, on < middle && middle < off;) {
    const SpiralStatus status = spiral_alignment_stations_to_labels(item->alignment, &middle, 1, &label);
    if (status != SPIRAL_OK) return status;
    *(is_on(run, middle, label) ? &on : &off) = middle;
  }
  run->to = off;
  return SPIRAL_OK;
}

/* The library does not list the equations, so the labels are probed every metre, and a jump is bisected. */
static SpiralStatus find_run(const Item *item, double from, Run *run) {
  const double length = item->info.length, step = fmax(1, length / MAX_PROBES);
  double stations[PROBES_AT_ONCE], labels[PROBES_AT_ONCE];
  *run = (Run){from, length, 0, 1};
  SpiralStatus status = spiral_alignment_stations_to_labels(item->alignment, &from, 1, &run->label);
  stations[0] = fmin(from + label_noise(run->label, from) / 4, length);
  if (status == SPIRAL_OK) status = spiral_alignment_stations_to_labels(item->alignment, stations, 1, labels);
  if (status == SPIRAL_OK && labels[0] < run->label) run->rate = -1;
  for (double on = from; status == SPIRAL_OK && on < length;) {
    for (int i = 0; i < PROBES_AT_ONCE; i++) stations[i] = fmin(on + (i + 1) * step, length);
    status = spiral_alignment_stations_to_labels(item->alignment, stations, PROBES_AT_ONCE, labels);
    for (int i = 0; status == SPIRAL_OK && i < PROBES_AT_ONCE; on = stations[i++]) {
      if (!is_on(run, stations[i], labels[i])) return bisect(item, on, stations[i], run);
    }
  }
  return status;
}

static void add(Marks *marks, const Run *run, double station, const char *kind) {
  marks->items = reserve(marks->items, &marks->capacity, marks->count + 1, sizeof(Mark));
  marks->items[marks->count++] = (Mark){station, label_on(run, station), kind};
}

/* Adds the round labels after the last mark, and then the mark at `station`. */
static void advance(Marks *marks, const Run *run, double spacing, double station, const char *kind) {
  const double from = marks->items[marks->count - 1].station;
  const double first = floor(run->rate * label_on(run, from) / spacing);
  const size_t most = (size_t)((station - from) / spacing) + 2;
  for (size_t i = 0; i <= most; i++) {
    const double at = run->from + (first + (double)i) * spacing - run->rate * run->label;
    const double last = marks->items[marks->count - 1].station;
    if (at > last + SAME_STATION && at < station - SAME_STATION) add(marks, run, at, "");
  }
  add(marks, run, station, kind);
}

char *find_marks(const Item *item, double spacing, Marks *out) {
  const double length = item->info.length;
  *out = (Marks){NULL, 0, 0};
  if (length / spacing > MAX_MARKS) return formatted("it needs over %d points; give a larger --spacing", MAX_MARKS);
  size_t count = 0, next = 0;
  SpiralStatus status = spiral_curve_piece_stations(item->plan, NULL, 0, &count);
  double *joints = allocate(count, sizeof *joints);
  if (status == SPIRAL_OK) status = spiral_curve_piece_stations(item->plan, joints, count, &count);
  Run run = {0, 0, 0, 1};
  while (status == SPIRAL_OK && (status = find_run(item, run.to, &run)) == SPIRAL_OK) {
    const bool is_last = run.to >= length;
    add(out, &run, run.from, out->count == 0 ? "start" : "ahead");
    for (; next < count && joints[next] < run.to - SAME_STATION; next++) {
      const bool is_new = joints[next] > out->items[out->count - 1].station + SAME_STATION;
      if (is_new) advance(out, &run, spacing, joints[next], "joint");
    }
    advance(out, &run, spacing, run.to, is_last ? "end" : "back");
    if (is_last) break;
  }
  free(joints);
  return status == SPIRAL_OK ? NULL : formatted("%s", spiral_last_error());
}

#include "marks.h"

#include <float.h>
#include <math.h>
#include <stdlib.h>

#include "allocate.h"
#include "text.h"

/* Bounds the time and the memory that one alignment can take. */
enum { MAX_MARKS = 2000000, MAX_PROBES = 1000000 };

/* The library drops an equation that changes the label by up to twice this. */
#define SAME_LABEL 5e-7

/* A stretch on which the labels are linear. `rate` need not be 1 or -1: a map's scale changes it, and so does each
   piece of a road whose stated length is not the true one. */
typedef struct {
  double from, to, label, rate;
} Run;

static double label_on(const Run *run, double station) { return run->label + run->rate * (station - run->from); }

static double label_noise(const Run *run, double station) {
  return SAME_LABEL + 16 * DBL_EPSILON * (fabs(run->label) + fabs(run->rate) * station);
}

static bool is_on(const Run *run, double station, double label) {
  return fabs(label - label_on(run, station)) <= label_noise(run, station);
}

/* A shorter run gets no rows of its own, and its rate may be that of a jump. */
static double shortest_run(double from) { return SAME_STATION + 16 * DBL_EPSILON * from; }

static SpiralStatus probe(const Item *item, double station, double *label) {
  return spiral_alignment_stations_to_labels(item->alignment, &station, 1, label);
}

/* Narrows down the first station that is off the run. */
static SpiralStatus bisect(const Item *item, double on, double off, Run *run) {
  for (double middle, label; middle = on + (off - on) / 2, on < middle && middle < off;) {
    const SpiralStatus status = probe(item, middle, &label);
    if (status != SPIRAL_OK) return status;
    *(is_on(run, middle, label) ? &on : &off) = middle;
  }
  run->to = off;
  return SPIRAL_OK;
}

/* The library does not list the equations, so the labels are probed every metre, and a jump is bisected. The first
   steps double, so that the rate which is known by then can be trusted as far as the next probe. */
static SpiralStatus find_run(const Item *item, double from, double joint, Run *run) {
  const double step = fmax(1, item->info.length / MAX_PROBES);
  *run = (Run){from, joint, 0, 1};
  SpiralStatus status = probe(item, from, &run->label);
  for (double on = from, next, label; status == SPIRAL_OK && on < joint; on = next) {
    next = fmin(on + (on == from ? shortest_run(from) / 4 : fmin(on - from, step)), joint);
    if ((status = probe(item, next, &label)) != SPIRAL_OK) break;
    if (on > from && !is_on(run, next, label)) return bisect(item, on, next, run);
    run->rate = (label - run->label) / (next - from);
  }
  return status;
}

/* Whether the labels jump or turn round between two runs. They pass any slivers between at a rate of their own. */
static bool is_equation(const Run *back, const Run *ahead) {
  const double slack = 2 * label_noise(back, ahead->from) + 4 * fabs(back->rate) * (ahead->from - back->to);
  return fabs(ahead->label - label_on(back, ahead->from)) > slack || (back->rate < 0) != (ahead->rate < 0);
}

static void add(Marks *marks, const Run *run, double station, const char *kind) {
  marks->items = reserve(marks->items, &marks->capacity, marks->count + 1, sizeof(Mark));
  marks->items[marks->count++] = (Mark){station, label_on(run, station), kind};
}

/* Adds the round labels after the last mark, and then the mark at `station`. Returns false, and adds nothing, if they
   are more than the `spare` ones. */
static bool advance(Marks *marks, const Run *run, double spacing, double station, const char *kind, double *spare) {
  const double from = marks->items[marks->count - 1].station, sign = run->rate < 0 ? -1 : 1;
  const double first = floor(sign * label_on(run, from) / spacing);
  const double count = fabs(run->rate) * (station - from) / spacing;
  if (!((*spare -= count) >= 0)) return false;
  for (size_t i = 0; count > 0 && i <= (size_t)count + 2; i++) {
    const double at = run->from + (sign * (first + (double)i) * spacing - run->label) / run->rate;
    const double last = marks->items[marks->count - 1].station;
    if (at > last + SAME_STATION && at < station - SAME_STATION) add(marks, run, at, "");
  }
  add(marks, run, station, kind);
  return true;
}

char *find_marks(const Item *item, double spacing, Marks *out) {
  const double length = item->info.length;
  *out = (Marks){NULL, 0, 0};
  size_t count = 0, next = 0;
  SpiralStatus status = spiral_curve_piece_stations(item->plan, NULL, 0, &count);
  double *joints = allocate(count, sizeof *joints), spare = MAX_MARKS + 1;
  if (status == SPIRAL_OK) status = spiral_curve_piece_stations(item->plan, joints, count, &count);
  Run run = {0, 0, 0, 1}, ahead = run;
  if (status == SPIRAL_OK) status = probe(item, 0, &run.label);
  bool fits = true, is_at_joint = false;
  while (status == SPIRAL_OK && fits && ahead.to < length) {
    for (; next < count && joints[next] <= ahead.to; next++) is_at_joint = true;
    status = find_run(item, ahead.to, next < count ? fmin(joints[next], length) : length, &ahead);
    if (status != SPIRAL_OK || ahead.to - ahead.from < shortest_run(ahead.from)) continue;
    if (out->count == 0) {
      add(out, &ahead, 0, "start");
    } else if (is_equation(&run, &ahead)) {
      fits = advance(out, &run, spacing, run.to, "back", &spare);
      add(out, &ahead, run.to, "ahead");
    } else if (is_at_joint) {
      fits = advance(out, &run, spacing, run.to, "joint", &spare);
    }
    run = ahead;
    is_at_joint = false;
  }
  free(joints);
  if (status != SPIRAL_OK) return formatted("%s", spiral_last_error());
  if (out->count == 0) add(out, &run, 0, "start");
  if (fits && advance(out, &run, spacing, length, "end", &spare)) return NULL;
  return formatted("it needs over %d points; give a larger --spacing", MAX_MARKS);
}

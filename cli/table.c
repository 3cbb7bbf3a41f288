#include "table.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "allocate.h"
#include "files.h"
#include "marks.h"
#include "text.h"

#define DEGREES_PER_RADIAN 57.295779513082321
/* Numbers are written in millionths. Below MAX_QUICK a double holds those with digits to spare. */
#define PARTS 1e6
#define MAX_QUICK 1e8
enum { DECIMALS = 6 };

static void put(const char *text) { output_write(text, strlen(text)); }

/* Writes a comma and the number, unless that is NaN. printf would take most of the program's time, and writes -0. */
static void put_number(double value) {
  char text[400], *const end = text + sizeof text, *at = end;
  if (fabs(value) >= MAX_QUICK) {
    snprintf(text, sizeof text, ",%.*f", DECIMALS, value);
    put(text);
    return;
  }
  if (!isnan(value)) {
    const long long parts = llround(value * PARTS);
    long long rest = llabs(parts);
    for (int place = 0; rest > 0 || place <= DECIMALS; place++, rest /= 10) {
      if (place == DECIMALS) *--at = '.';
      *--at = (char)('0' + rest % 10);
    }
    if (parts < 0) *--at = '-';
  }
  *--at = ',';
  output_write(at, (size_t)(end - at));
}

/* Clockwise from +y. It is rounded first, so that it never prints as 360. */
static double bearing(double heading) {
  const double degrees = fmod(round((90 - heading * DEGREES_PER_RADIAN) * PARTS) / PARTS, 360);
  return degrees < 0 ? degrees + 360 : degrees;
}

void table_start(const Options *options) {
  put("index,name,point,label,station,x,y,z,bearing,grade,cant,crossfall");
  put(options->rails ? ",left_x,left_y,left_z,right_x,right_y,right_z\n" : "\n");
}

static void put_row(const Item *item, const Options *options, Mark mark, SpiralFrame frame, SpiralSection section) {
  const double x = frame.x - options->origin.x, y = frame.y - options->origin.y, z = section.height - options->origin.z;
  const double rails = item->info.rail_distance, cant = rails * sin(section.roll), width = rails * cos(section.roll);
  const double numbers[] = {
      mark.label, mark.station, x, y, z, bearing(frame.heading), section.grade, cant, tan(section.roll)};
  put(mark.kind);
  for (size_t i = 0; i < sizeof numbers / sizeof *numbers; i++) put_number(numbers[i]);
  for (int side = 1; options->rails && side >= -1; side -= 2) {
    put_number(x - 0.5 * side * width * sin(frame.heading));
    put_number(y + 0.5 * side * width * cos(frame.heading));
    put_number(z + section.lift + 0.5 * side * cant);
  }
  put("\n");
}

/* What the file does not give is NaN. This uses up `stations`. */
static SpiralStatus find_sections(const Item *item, double *stations, size_t count, SpiralSection *out) {
  const double from = item->info.from, to = item->info.to;
  size_t first = 0, end = from < to ? count : 0;
  while (first < end && stations[first] < from - SAME_STATION) first++;
  while (first < end && stations[end - 1] > to + SAME_STATION) end--;
  for (size_t i = 0; i < count; i++) {
    stations[i] = fmin(fmax(stations[i], from), to);
    out[i] = (SpiralSection){NAN, NAN, NAN, NAN};
  }
  if (first == end) return SPIRAL_OK;
  const SpiralStatus status = spiral_alignment_sections(item->alignment, stations + first, end - first, out + first);
  /* With no profile the library's height of 0 is not one to set out. */
  for (size_t i = first; i < end && item->profile_count == 0; i++) out[i].height = out[i].grade = NAN;
  return status;
}

static char *put_rows(const Item *item, const Options *options, const Marks *marks) {
  const size_t count = marks->count;
  double *stations = allocate(count, sizeof *stations);
  SpiralFrame *frames = allocate(count, sizeof *frames);
  SpiralSection *sections = allocate(count, sizeof *sections);
  char *name = csv_field(item->name), *start = formatted("%zu,%s,", item->index, name), *failure = NULL;
  for (size_t i = 0; i < count; i++) stations[i] = marks->items[i].station;
  if (spiral_curve_frames(item->plan, stations, count, frames) || find_sections(item, stations, count, sections)) {
    failure = formatted("%s", spiral_last_error());
  } else {
    for (size_t i = 0; i < count; i++) {
      put(start);
      put_row(item, options, marks->items[i], frames[i], sections[i]);
    }
    say("  %zu points", count);
  }
  free(start);
  free(name);
  free(sections);
  free(frames);
  free(stations);
  return failure;
}

char *table_add(const Item *item, const Options *options) {
  Marks marks;
  char *failure = find_marks(item, options->spacing, &marks);
  if (!failure) failure = put_rows(item, options, &marks);
  free(marks.items);
  return failure;
}

/* spiral-convert: lists the alignments of a file, or writes them for CAD. See docs/command-line.md. */
#include <math.h>
#include <stdlib.h>

#include "drawing.h"
#include "files.h"
#include "system.h"
#include "table.h"
#include "text.h"

/* Coordinates beyond this, in metres, are taken for survey coordinates. */
#define FAR_FROM_ORIGIN 1e5

static const char LEFT_OUT[] = "those without segments in plan, as with only drawn geometry in IFC, are left out";

static const char *plural(size_t count) { return count == 1 ? "" : "s"; }

static void say_crs(const SpiralDocument *document) {
  const char *crs;
  if (spiral_document_crs(document, &crs) == SPIRAL_OK) say("CRS: %s", *crs ? crs : "none given");
}

/* For when the printed text is the result. */
static ExitStatus finish_printing(void) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return DONE;
  complain("cannot write to the standard output");
  return FAILED;
}

static ExitStatus list(const SpiralDocument *document, const Selection *selection) {
  for (size_t i = 0; i < selection->count; i++) {
    const Item *item = &selection->items[i];
    say_heading(item);
    for (size_t profile = 0; profile < item->profile_count; profile++) {
      const char *name;
      if (spiral_document_profile_name(document, item->index, profile, &name)) continue;
      say("  profile %zu \"%s\"", profile, name);
    }
    if (item->failure) {
      say("  cannot be built: %s", item->failure);
      continue;
    }
    if (item->profile_count == 0) say("  no profile");
    say_notes(item->info.notes);
  }
  say("%zu alignment%s", selection->count, plural(selection->count));
  if (selection->count == 0) say("note: %s", LEFT_OUT);
  return finish_printing();
}

/* The middle of the box around the plans, in whole metres. Heights are small, and stay as they are. */
static SpiralPoint3 middle(const Selection *selection) {
  SpiralBox all = {{INFINITY, INFINITY}, {-INFINITY, -INFINITY}}, box;
  for (size_t i = 0; i < selection->count; i++) {
    if (selection->items[i].failure || spiral_curve_bounds(selection->items[i].plan, &box)) continue;
    all.min = (SpiralPoint){fmin(all.min.x, box.min.x), fmin(all.min.y, box.min.y)};
    all.max = (SpiralPoint){fmax(all.max.x, box.max.x), fmax(all.max.y, box.max.y)};
  }
  if (all.min.x > all.max.x) return (SpiralPoint3){0, 0, 0};
  return (SpiralPoint3){floor((all.min.x + all.max.x + 1) / 2), floor((all.min.y + all.max.y + 1) / 2), 0};
}

static void place_origin(const Selection *selection, Options *options) {
  if (options->origin_kind == AUTOMATIC_ORIGIN) options->origin = middle(selection);
  if (options->origin_kind != NO_ORIGIN) {
    const SpiralPoint3 origin = options->origin;
    say("origin: %.0f,%.0f,%.0f (add it to the output's coordinates)", origin.x, origin.y, origin.z);
  } else if (options->format == STEP) {
    const SpiralPoint3 centre = middle(selection);
    if (hypot(centre.x, centre.y) > FAR_FROM_ORIGIN) {
      say("note: mechanical CAD may refuse coordinates this large; --origin auto makes them small");
    }
  }
}

/* Returns whether it was added. */
static bool add(const Item *item, const Options *options, Drawing *drawing) {
  char *failure = NULL;
  say_heading(item);
  if (!item->failure) {
    const bool is_in_space = options->format == STEP || options->format == DXF;
    if (is_in_space && item->profile_count == 0) say("  no profile, so it lies at height 0");
    failure = options->format == CSV ? table_add(item, options) : drawing_add(drawing, item, options);
    say_notes(item->info.notes);
  }
  const bool is_added = !item->failure && !failure;
  if (!is_added) complain("alignment %zu \"%s\": %s", item->index, item->name, failure ? failure : item->failure);
  free(failure);
  return is_added;
}

static ExitStatus convert(const Selection *selection, Options *options) {
  const size_t count = selection->count;
  if (count == 0) {
    complain("%s has no alignments; %s", options->input, LEFT_OUT);
    return FAILED;
  }
  if (!output_open(options->output)) return FAILED;
  place_origin(selection, options);
  if (options->format == CSV) table_start(options);
  Drawing drawing = {NULL, 0, 0};
  size_t added = 0;
  /* It goes on after a failure, so that one run names them all. */
  for (size_t i = 0; i < count; i++) added += add(&selection->items[i], options, &drawing);
  ExitStatus status = FAILED;
  if (added == 0 || (added < count && !options->keep_going)) {
    complain("nothing was written: %zu of %zu alignment%s failed%s", count - added, count, plural(count),
             added > 0 ? "; --keep-going writes the rest" : "");
  } else if ((options->format == CSV || drawing_write(&drawing, options)) && output_commit()) {
    say("wrote %zu alignment%s to %s", added, plural(added), options->output);
    if (added < count) complain("the output lacks %zu of the %zu alignments", count - added, count);
    status = added < count ? INCOMPLETE : DONE;
  }
  drawing_free(&drawing);
  /* The status speaks of the file, which is whole even if the report was cut short, as by `head`. */
  (void)finish_printing();
  return status;
}

static ExitStatus run(Options *options) {
  if (options->help) print_help();
  if (options->version) say("spiral-convert %s", spiral_version());
  if (options->help || options->version) return finish_printing();
  if (options->output && system_same_file(options->input, options->output)) {
    complain("the output %s is the input; give it another name", options->output);
    return BAD_USAGE;
  }
  SpiralDocument *document = read_document(options->input, options->map);
  if (!document) return FAILED;
  Selection selection;
  ExitStatus status = FAILED;
  if (select_alignments(document, options, &selection)) {
    say_crs(document);
    status = options->output ? convert(&selection, options) : list(document, &selection);
  }
  free_selection(&selection);
  spiral_document_free(document);
  return status;
}

int main(int count, char **arguments) {
  /* Nothing calls setlocale(), so numbers are read and written alike everywhere. */
  arguments = system_start(&count, arguments);
  Options options;
  ExitStatus status = BAD_USAGE;
  if (parse_options(count, arguments, &options)) {
    status = run(&options);
  } else {
    complain("see spiral-convert --help");
  }
  free(options.alignments);
  return (int)status;
}

#include "selection.h"

#include <stdlib.h>
#include <string.h>

#include "allocate.h"
#include "text.h"

static bool mark(const SpiralDocument *document, size_t count, Choice choice, bool *chosen) {
  if (!choice.name) {
    if (choice.index < count) return chosen[choice.index] = true;
    complain("there is no alignment %zu: the file has %zu, counted from 0", choice.index, count);
    return false;
  }
  bool is_found = false;
  for (size_t i = 0; i < count; i++) {
    const char *name;
    if (!spiral_document_name(document, i, &name) && strcmp(name, choice.name) == 0) is_found = chosen[i] = true;
  }
  if (!is_found) complain("no alignment is named \"%s\"; give the file alone to list them", choice.name);
  return is_found;
}

/* Returns the number of profiles if none has this name. */
static size_t find_profile(const SpiralDocument *document, const Item *item, const char *wanted) {
  for (size_t i = 0; i < item->profile_count; i++) {
    const char *name;
    if (!spiral_document_profile_name(document, item->index, i, &name) && strcmp(name, wanted) == 0) return i;
  }
  return item->profile_count;
}

/* Returns why it fails, or NULL. */
static char *build(const SpiralDocument *document, Choice choice, Item *item) {
  if (spiral_document_name(document, item->index, &item->name) ||
      spiral_document_profile_count(document, item->index, &item->profile_count)) {
    return formatted("%s", spiral_last_error());
  }
  const size_t profile = choice.name ? find_profile(document, item, choice.name) : choice.index;
  const bool is_missing = profile >= item->profile_count && (choice.name || profile > 0);
  /* One that cannot be read has no profiles either, and then that is the cause to give. */
  if (spiral_document_alignment(document, item->index, is_missing ? 0 : profile, &item->alignment) ||
      spiral_alignment_info(item->alignment, &item->info) || spiral_alignment_plan(item->alignment, &item->plan)) {
    return formatted("%s", spiral_last_error());
  }
  if (!is_missing) return NULL;
  return choice.name ? formatted("it has no profile named \"%s\"", choice.name)
                     : formatted("it has no profile %zu: there are %zu, counted from 0", profile, item->profile_count);
}

bool select_alignments(const SpiralDocument *document, const Options *options, Selection *out) {
  size_t count = 0;
  bool is_valid = spiral_document_count(document, &count) == SPIRAL_OK, *chosen = allocate(count, sizeof *chosen);
  for (size_t i = 0; i < options->alignment_count; i++) {
    if (!mark(document, count, options->alignments[i], chosen)) is_valid = false;
  }
  *out = (Selection){allocate(count, sizeof *out->items), 0};
  for (size_t i = 0; is_valid && i < count; i++) {
    if (options->alignment_count > 0 && !chosen[i]) continue;
    Item *item = &out->items[out->count++];
    *item = (Item){.index = i, .name = ""};
    item->failure = build(document, options->profile, item);
  }
  free(chosen);
  return is_valid;
}

void free_selection(Selection *selection) {
  for (size_t i = 0; i < selection->count; i++) {
    spiral_curve_free(selection->items[i].plan);
    spiral_alignment_free(selection->items[i].alignment);
    free(selection->items[i].failure);
  }
  free(selection->items);
}

void say_heading(const Item *item) {
  double label;
  if (item->failure || spiral_alignment_stations_to_labels(item->alignment, &(double){0}, 1, &label)) {
    say("%zu \"%s\"", item->index, item->name);
    return;
  }
  say("%zu \"%s\": %.3f m from label %.3f", item->index, item->name, item->info.length, label);
  if (item->info.from == item->info.to) {
    say("  no station has a height");
  } else if (item->info.from > 0 || item->info.to < item->info.length) {
    say("  heights only from station %.3f to %.3f", item->info.from, item->info.to);
  }
}

/* The alignments that the options choose. */
#ifndef CLI_SELECTION_H
#define CLI_SELECTION_H

#include "options.h"

typedef struct {
  size_t index;
  /* The document's. */
  const char *name;
  size_t profile_count;
  /* Why it cannot be built, or NULL. What follows is set only if it can. */
  char *failure;
  SpiralAlignment *alignment;
  SpiralCurve *plan;
  SpiralAlignmentInfo info;
} Item;

typedef struct {
  Item *items;
  size_t count;
} Selection;

/* Builds each once, in the file's order. Reports a choice that matches nothing. */
bool select_alignments(const SpiralDocument *document, const Options *options, Selection *out);

void free_selection(Selection *selection);

/* Prints the line that heads what is said of an alignment. */
void say_heading(const Item *item);

#endif

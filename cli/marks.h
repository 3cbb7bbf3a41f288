/* The stations to set out: round labels, and the ends, joints and station equations. */
#ifndef CLI_MARKS_H
#define CLI_MARKS_H

#include "selection.h"

/* Stations closer than this, in metres, are one: files round their lengths. */
#define SAME_STATION 1e-5

typedef struct {
  double station, label;
  /* "start", "end", "joint", "back" or "ahead" at an equation, or "" at a round label. */
  const char *kind;
} Mark;

typedef struct {
  Mark *items;
  size_t count, capacity;
} Marks;

/* In order of station. Returns why it fails, or NULL. That and `out->items` are the caller's to free. */
char *find_marks(const Item *item, double spacing, Marks *out);

#endif

/* STEP, DXF and SVG, whose curves are gathered and then written at once. */
#ifndef CLI_DRAWING_H
#define CLI_DRAWING_H

#include "selection.h"

/* A curve in space, or for SVG and arcs one in the plan. */
typedef struct {
  SpiralCurve3 *curve;
  SpiralCurve *flat;
  char *name;
  size_t point_count;
  SpiralNurbsReport report;
  /* What moving it to the origin may add to the report's position error. */
  double rounding;
} Line;

typedef struct {
  Line *lines;
  size_t count, capacity;
} Drawing;

/* Adds an alignment's curves and prints their errors. If one fails it adds none, and returns why, to be freed. */
char *drawing_add(Drawing *drawing, const Item *item, const Options *options);

/* Writes to the output, or reports why not. */
bool drawing_write(const Drawing *drawing, const Options *options);

void drawing_free(Drawing *drawing);

#endif

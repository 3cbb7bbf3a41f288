/* The command line. */
#ifndef CLI_OPTIONS_H
#define CLI_OPTIONS_H

#include <spiral.h>
#include <stdbool.h>

typedef enum { DONE = 0, FAILED = 1, BAD_USAGE = 2, INCOMPLETE = 3 } ExitStatus;

/* Bits, so that an option can name those that it acts on. */
typedef enum { LISTING = 1, STEP = 2, DXF = 4, SVG = 8, CSV = 16 } Format;

/* By name, unless that is NULL. */
typedef struct {
  const char *name;
  size_t index;
} Choice;

typedef struct {
  const char *input, *output;
  Format format;
  /* None means all. The array is the caller's to free. */
  Choice *alignments;
  size_t alignment_count;
  Choice profile;
  SpiralNurbsOptions nurbs;
  enum { NO_ORIGIN, GIVEN_ORIGIN, AUTOMATIC_ORIGIN } origin_kind;
  SpiralPoint3 origin;
  double spacing;
  bool rails, arcs, map, keep_going, help, version;
} Options;

/* Reports what is wrong, if anything is. */
bool parse_options(int count, char **arguments, Options *out);

void print_help(void);

#endif

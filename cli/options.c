#include "options.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "allocate.h"
#include "text.h"

#define COUNT(array) (sizeof(array) / sizeof *(array))

/* Doubles hold every whole number up to here. */
#define MAX_WHOLE 1e15

enum { NURBS = STEP | DXF, WRITTEN = NURBS | SVG | CSV, ANY = WRITTEN | LISTING };

typedef enum {
  INDEX,
  NAME,
  PROFILE,
  PROFILE_NAME,
  RAILS,
  ARCS,
  MAP,
  ORIGIN,
  TOLERANCE,
  CURVATURE_TOLERANCE,
  DEGREE,
  STRICT,
  CLOSE_GAPS,
  SPACING,
  KEEP_GOING,
  HELP,
  VERSION
} Key;

static const struct {
  /* `value` is "" for a switch. */
  const char *name, *value, *help, *needs;
  int formats;
} KNOWN[] = {
    [INDEX] = {"--index", "N", "take alignment N, counted from 0; repeatable", "a whole number from 0", ANY},
    [NAME] = {"--name", "NAME", "take those of this name or road id; repeatable", "a name", ANY},
    [PROFILE] = {"--profile", "N", "use vertical profile N of each (default 0)", "a whole number from 0", ANY},
    [PROFILE_NAME] = {"--profile-name", "NAME", "use the vertical profile of this name", "a name", ANY},
    [RAILS] = {"--rails", "", "add the left and the right rail", "", WRITTEN},
    [ARCS] = {"--arcs", "", "write the plan as lines and arcs, without heights", "", DXF},
    [MAP] = {"--map", "", "apply IFC's map conversion or OpenDRIVE's offset", "", ANY},
    [ORIGIN] = {"--origin", "X,Y[,Z]|auto", "subtract a local origin, in whole metres",
                "auto, or X,Y or X,Y,Z in whole metres", NURBS | CSV},
    [TOLERANCE] = {"--tolerance", "METRES", "the largest error of position (default 1e-6)",
                   "a positive number of metres, such as 0.001", NURBS | SVG},
    [CURVATURE_TOLERANCE] = {"--curvature-tolerance", "SHARE", "a share of the largest curvature (default 0.01)",
                             "a positive number, such as 0.01", NURBS},
    [DEGREE] = {"--degree", "N", "of the NURBS, 3 to 9 (default 5; 3 in a DXF)", "a whole number from 3 to 9", NURBS},
    [STRICT] = {"--strict", "", "fail on an unmet promise, or a gap too wide", "", NURBS},
    [CLOSE_GAPS] = {"--close-gaps", "", "close such gaps even with --strict", "", NURBS},
    [SPACING] = {"--spacing", "METRES", "between the labels of a CSV (default 20)", "metres, at least 0.001", CSV},
    [KEEP_GOING] = {"--keep-going", "", "leave out alignments that fail, and write the rest", "", WRITTEN},
    [HELP] = {"--help", "", "print this", "", ANY},
    [VERSION] = {"--version", "", "print the release", "", ANY},
};

void print_help(void) {
  puts("Usage: spiral-convert FILE [OPTION]...          list the alignments\n"
       "       spiral-convert FILE OUTPUT [OPTION]...   write them, by default all\n\n"
       "FILE is LandXML, IFC or OpenDRIVE. OUTPUT is in metres, and its extension gives the format:\n"
       "  .step .stp .dxf   NURBS in space, with proved errors\n"
       "  .svg              a picture of the plan\n"
       "  .csv              setting-out points\n");
  for (size_t i = 0; i < COUNT(KNOWN); i++) {
    printf("  %s %-*s %s\n", KNOWN[i].name, 27 - (int)strlen(KNOWN[i].name), KNOWN[i].value, KNOWN[i].help);
  }
  puts("\nExit status: 0 done, 1 failed, 2 bad usage, 3 written without some alignments (--keep-going).\n"
       "After 1 or 2, OUTPUT is as it was.");
}

/* Reads a decimal, and returns what follows it, or NULL. The program stays in the C locale, so the sign is a point. */
static const char *scan_number(const char *text, double *out) {
  char *end;
  *out = strtod(text, &end);
  return end != text && (size_t)(end - text) <= strspn(text, "0123456789+-.eE") ? end : NULL;
}

static bool parse_number(const char *text, double least, double *out) {
  const char *end = scan_number(text, out);
  return end && !*end && *out >= least && *out <= SPIRAL_MAX_MAGNITUDE;
}

static bool parse_whole(const char *text, size_t *out) {
  const size_t digits = strspn(text, "0123456789");
  *out = strtoul(text, NULL, 10);
  return digits >= 1 && digits <= 9 && !text[digits];
}

static bool parse_origin(const char *text, Options *out) {
  double parts[3] = {0, 0, 0};
  out->origin_kind = strcmp(text, "auto") == 0 ? AUTOMATIC_ORIGIN : GIVEN_ORIGIN;
  if (out->origin_kind == AUTOMATIC_ORIGIN) return true;
  for (int i = 0; i < 3; i++, text++) {
    text = scan_number(text, &parts[i]);
    if (!text || !(fabs(parts[i]) <= MAX_WHOLE) || parts[i] != floor(parts[i])) return false;
    out->origin = (SpiralPoint3){parts[0], parts[1], parts[2]};
    if (*text != ',') return !*text && i > 0;
  }
  return false;
}

static bool apply(Key key, const char *value, Options *out) {
  size_t degree;
  switch (key) {
    case INDEX: return parse_whole(value, &out->alignments[out->alignment_count++].index);
    case NAME: out->alignments[out->alignment_count++].name = value; break;
    case PROFILE: out->profile.name = NULL; return parse_whole(value, &out->profile.index);
    case PROFILE_NAME: out->profile.name = value; break;
    case RAILS: out->rails = true; break;
    case ARCS: out->arcs = true; break;
    case MAP: out->map = true; break;
    case ORIGIN: return parse_origin(value, out);
    case TOLERANCE: return parse_number(value, SPIRAL_MIN_MAGNITUDE, &out->nurbs.position_tolerance);
    case CURVATURE_TOLERANCE: return parse_number(value, SPIRAL_MIN_MAGNITUDE, &out->nurbs.curvature_tolerance);
    case DEGREE:
      if (!parse_whole(value, &degree) || degree < 3 || degree > 9) return false;
      out->nurbs.degree = (uint32_t)degree;
      break;
    case STRICT: out->nurbs.flags |= SPIRAL_NURBS_STRICT; break;
    case CLOSE_GAPS: out->nurbs.flags |= SPIRAL_NURBS_CLOSE_GAPS; break;
    case SPACING: return parse_number(value, 0.001, &out->spacing);
    case KEEP_GOING: out->keep_going = true; break;
    case HELP: out->help = true; break;
    case VERSION: out->version = true; break;
  }
  return true;
}

/* Takes the option at `*at`, with its value after a = or in the next argument. */
static bool parse_option(char ***at, bool *given, Options *out) {
  const char *word = strcmp(**at, "-h") == 0 ? "--help" : **at;
  const size_t size = strcspn(word, "=");
  for (size_t key = 0; key < COUNT(KNOWN); key++) {
    const char *name = KNOWN[key].name, *value = word[size] ? word + size + 1 : NULL;
    if (strlen(name) != size || strncmp(name, word, size) != 0) continue;
    if (!*KNOWN[key].value && value) {
      complain("%s takes no value", name);
    } else if (*KNOWN[key].value && !value && (value = *++*at) == NULL) {
      complain("%s needs %s", name, KNOWN[key].needs);
    } else if (!apply((Key)key, value ? value : "", out)) {
      complain("%s needs %s, not \"%s\"", name, KNOWN[key].needs, value ? value : "");
    } else {
      given[key] = true;
      return true;
    }
    return false;
  }
  complain("there is no option %s", word);
  return false;
}

static bool parse_format(const char *path, Format *out) {
  static const struct {
    const char *extension;
    Format format;
  } formats[] = {{".step", STEP}, {".stp", STEP}, {".dxf", DXF}, {".svg", SVG}, {".csv", CSV}};
  const char *dot = strrchr(path, '.');
  for (size_t i = 0; dot && i < COUNT(formats); i++) {
    size_t same = 0;
    while (dot[same] && tolower((unsigned char)dot[same]) == formats[i].extension[same]) same++;
    *out = formats[i].format;
    if (!dot[same] && !formats[i].extension[same]) return true;
  }
  complain("the output must end in .step, .stp, .dxf, .svg or .csv, but is \"%s\"", path);
  return false;
}

bool parse_options(int count, char **arguments, Options *out) {
  *out = (Options){.format = LISTING, .nurbs = {sizeof out->nurbs, 1e-6, 0.01, 0, 0}, .spacing = 20};
  out->alignments = allocate((size_t)count, sizeof *out->alignments);
  bool given[COUNT(KNOWN)] = {false}, only_files = false;
  for (char **at = arguments + (count > 0); *at; at++) {
    if (!only_files && strcmp(*at, "--") == 0) {
      only_files = true;
    } else if (!only_files && **at == '-') {
      if (!parse_option(&at, given, out)) return false;
      if (out->help || out->version) return true;
    } else if (out->output) {
      complain("give one input and at most one output, but \"%s\" is a third file", *at);
      return false;
    } else {
      *(out->input ? &out->output : &out->input) = *at;
    }
  }
  if (!out->input) {
    complain("name a LandXML, IFC or OpenDRIVE file");
    return false;
  }
  if (out->output && !parse_format(out->output, &out->format)) return false;
  for (size_t key = 0; key < COUNT(KNOWN); key++) {
    if (!given[key] || (KNOWN[key].formats & (int)out->format)) continue;
    if (!out->output) {
      complain("%s needs an output file", KNOWN[key].name);
      return false;
    }
    /* Not an error, so that a script can write each format with the same options. */
    complain("warning: %s has no effect on %s", KNOWN[key].name, out->output);
  }
  out->arcs = out->arcs && out->format == DXF;
  /* LibreCAD and Inkscape drop a SPLINE of any higher degree. */
  if (out->format == DXF && !out->arcs && !given[DEGREE]) out->nurbs.degree = 3;
  if (out->format == SVG) {
    /* A picture's rails are converted too, and a wide gap in one needs a wide tolerance. */
    out->nurbs = (SpiralNurbsOptions){sizeof out->nurbs, out->nurbs.position_tolerance, 0, 0, 0};
    out->origin_kind = NO_ORIGIN;
  }
  return true;
}

#include "text.h"

#include <float.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include "allocate.h"

/* Reads one character and returns its size. A byte that is not UTF-8 reads as 0, which is a control character. */
static size_t decode(const char *text, uint32_t *code) {
  static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
  const unsigned char *bytes = (const unsigned char *)text;
  const size_t size = bytes[0] < 0xc0 ? 1 : bytes[0] < 0xe0 ? 2 : bytes[0] < 0xf0 ? 3 : 4;
  *code = bytes[0] < 0x80 ? bytes[0] : 0;
  if (size == 1 || bytes[0] >= 0xf8) return 1;
  uint32_t value = bytes[0] & (0x7fu >> size);
  for (size_t i = 1; i < size; i++) {
    if ((bytes[i] & 0xc0) != 0x80) return 1;
    value = value << 6 | (bytes[i] & 0x3fu);
  }
  if (value < least[size] || value > 0x10ffff || (value >= 0xd800 && value <= 0xdfff)) return 1;
  *code = value;
  return size;
}

/* Also Unicode's line breaks, and the marks that reorder the rest of a line. */
static bool is_control(uint32_t code) {
  return code < 0x20 || (code >= 0x7f && code <= 0x9f) || (code >= 0x2028 && code <= 0x202e) ||
         (code >= 0x2066 && code <= 0x2069);
}

static char *formatted_list(const char *format, va_list arguments) {
  va_list copy;
  va_copy(copy, arguments);
  const int length = vsnprintf(NULL, 0, format, copy);
  va_end(copy);
  const size_t size = length < 0 ? 1 : (size_t)length + 1;
  char *text = allocate(size, 1);
  if (length > 0) vsnprintf(text, size, format, arguments);
  return text;
}

char *formatted(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  char *text = formatted_list(format, arguments);
  va_end(arguments);
  return text;
}

static void print_line(FILE *stream, const char *prefix, const char *format, va_list arguments) {
  char *text = formatted_list(format, arguments);
  char *line = allocate(strlen(text) + 1, sizeof "\\xNN"), *end = line;
  for (const char *at = text; *at;) {
    uint32_t code;
    for (size_t size = decode(at, &code); size > 0; size--, at++) {
      if (is_control(code)) {
        end += sprintf(end, "\\x%02x", (unsigned char)*at);
      } else {
        *end++ = *at;
      }
    }
  }
  fprintf(stream, "%s%s\n", prefix, line);
  free(line);
  free(text);
}

void say(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  print_line(stdout, "", format, arguments);
  va_end(arguments);
}

void complain(const char *format, ...) {
  /* Keeps the order when both streams go to one file. */
  fflush(stdout);
  va_list arguments;
  va_start(arguments, format);
  print_line(stderr, "spiral-convert: ", format, arguments);
  va_end(arguments);
}

void say_notes(const char *notes) {
  for (const char *end; (end = strchr(notes, '\n')) != NULL; notes = end + 1) {
    say("  note: %.*s", (int)(end - notes), notes);
  }
}

Bound rounded_up(double bound) {
  Bound out = {"unbounded"};
  if (!(bound < DBL_MAX / 2)) return out;
  snprintf(out.text, sizeof out.text, "%.1e", bound);
  if (strtod(out.text, NULL) < bound) {
    const int tenths = 10 * (out.text[0] - '0') + (out.text[2] - '0') + 1, power = atoi(out.text + 4);
    snprintf(out.text, sizeof out.text, "%de%d", tenths, power - 1);
    snprintf(out.text, sizeof out.text, "%.1e", strtod(out.text, NULL));
  }
  return out;
}

static bool is_blank(uint32_t code) {
  return code == ' ' || code == 0xa0 || (code >= 0x2000 && code <= 0x200b) || code == 0x3000 || code == 0xfeff ||
         is_control(code);
}

static bool starts_formula(const char *text) {
  uint32_t code = ' ';
  while (*text && is_blank(code) && code != '\t' && code != '\r') text += decode(text, &code);
  /* East Asian spreadsheets accept the full-width signs too. */
  if (code >= 0xff01 && code <= 0xff5e) code -= 0xff01 - '!';
  return code == '=' || code == '+' || code == '-' || code == '@' || code == '\t' || code == '\r';
}

char *csv_field(const char *text) {
  char *field = allocate(strlen(text) + 2, 2), *end = field;
  *end++ = '"';
  if (starts_formula(text)) *end++ = '\'';
  while (*text) {
    uint32_t code;
    const size_t size = decode(text, &code);
    if (is_control(code)) {
      *end++ = ' ';
    } else {
      memcpy(end, text, size);
      end += size;
    }
    text += size;
    if (code == '"') *end++ = '"';
    /* Where the decimal sign is a comma, spreadsheets start a cell at a semicolon, even within these quotes. */
    if (code == ';' && starts_formula(text + strspn(text, "\""))) *end++ = '\'';
  }
  *end = '"';
  return field;
}

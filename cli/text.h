/* Text from files and arguments, made safe for a terminal or a spreadsheet. */
#ifndef CLI_TEXT_H
#define CLI_TEXT_H

#include <stdio.h>

#if defined(__MINGW32__) && !defined(__clang__)
#define LIKE_PRINTF __attribute__((format(gnu_printf, 1, 2)))
#elif defined(__GNUC__)
#define LIKE_PRINTF __attribute__((format(printf, 1, 2)))
#else
#define LIKE_PRINTF
#endif

/* Each prints one line, with control characters and bytes that are not UTF-8 as \xNN. */
void say(const char *format, ...) LIKE_PRINTF;
void complain(const char *format, ...) LIKE_PRINTF;

/* Prints each line of an alignment's notes. */
void say_notes(const char *notes);

/* The result is the caller's to free. */
char *formatted(const char *format, ...) LIKE_PRINTF;

/* A bound with two digits, never less than it is. */
typedef struct {
  char text[32];
} Bound;
Bound rounded_up(double bound);

/* A quoted field that no spreadsheet takes for a formula. The result is the caller's to free. */
char *csv_field(const char *text);

#endif

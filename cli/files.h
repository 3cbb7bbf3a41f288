/* The input, and the one output, which appears whole or not at all. Each failure is reported here. */
#ifndef CLI_FILES_H
#define CLI_FILES_H

#include <spiral.h>
#include <stdbool.h>

/* NULL if it fails. */
SpiralDocument *read_document(const char *path, bool map);

/* Starts a temporary file beside `path`. It is removed when the program ends, unless it was committed. */
bool output_open(const char *path);

/* A failure shows in output_commit(). */
void output_write(const char *bytes, size_t size);

bool output_commit(void);

#endif

/* Memory, or the end of the program with status 1. */
#ifndef CLI_ALLOCATE_H
#define CLI_ALLOCATE_H

#include <stddef.h>

/* Filled with zeros. */
void *allocate(size_t count, size_t size);

/* Makes room for `count` items in an array that has room for `*capacity`. */
void *reserve(void *items, size_t *capacity, size_t count, size_t size);

#endif

#include "allocate.h"

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>

static void *checked(void *memory) {
  if (memory) return memory;
  fputs("spiral-convert: out of memory\n", stderr);
  exit(1);
}

void *allocate(size_t count, size_t size) { return checked(calloc(count ? count : 1, size)); }

void *reserve(void *items, size_t *capacity, size_t count, size_t size) {
  if (count <= *capacity) return items;
  if (count > SIZE_MAX / 2 / size) return checked(NULL);
  *capacity = count + count / 2;
  return checked(realloc(items, *capacity * size));
}

/* A host that loads the library, converts a road and unloads it, a hundred times. It is not linked against spiral. */
#include "loader.h"

enum { LOADS = 100 };

int main(int argc, char **argv) {
  size_t point_count = 0;
  if (argc != 2) {
    fprintf(stderr, "usage: reload PATH_OF_THE_LIBRARY\n");
    return 2;
  }
  for (int i = 0; i < LOADS; i++) {
    Library library;
    SpiralStatus status;
    if (!load(argv[1], &library)) return 1;
    status = convert_road(&library, 250, &point_count);
    /* The message lives in the library, so it is read before unloading. */
    if (status != SPIRAL_OK) fprintf(stderr, "%s\n", library.last_error());
    close_module(library.module);
    if (status != SPIRAL_OK) return 1;
  }
  printf("loaded %d times; the road has %d control points\n", LOADS, (int)point_count);
  return 0;
}

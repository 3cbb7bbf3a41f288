/* Proves that dlclose takes the library out of a Linux process, and that no heap stays behind.
 * Both threads use their last error, and the second outlives the library: a thread-local destructor would either pin
 * the library, or run after its code has gone. */
#define _POSIX_C_SOURCE 200809L
#include <malloc.h>
#include <pthread.h>
#include <stdlib.h>

#include "../../examples_c/hosts/loader.h"

/* The C library fills caches of its own during the first loads. */
enum { WARM_UP = 20, LOADS = 100, SMALLEST_ALLOCATION = 16 };

static pthread_barrier_t both_threads;

static void require(int holds, const char *complaint) {
  if (!holds) {
    fprintf(stderr, "unload: %s\n", complaint);
    exit(1);
  }
}

static int is_mapped(void) {
  char line[8192];
  int found = 0;
  FILE *maps = fopen("/proc/self/maps", "r");
  require(maps != NULL, "cannot read /proc/self/maps");
  while (fgets(line, sizeof line, maps)) found |= strstr(line, "/libspiral.so") != NULL;
  fclose(maps);
  return found;
}

static void succeed_and_fail(const Library *library) {
  size_t point_count = 0;
  require(*library->last_error() == 0, "an error survived from another thread or an earlier load");
  require(convert_road(library, 250, &point_count) == SPIRAL_OK && point_count > 5, "the road was not converted");
  require(convert_road(library, -1, &point_count) == SPIRAL_ERROR_INVALID_ARGUMENT, "a bad radius was taken");
  require(strstr(library->last_error(), "radius") != NULL, "the last error does not name the radius");
}

static void *work(void *library) {
  succeed_and_fail(library);
  pthread_barrier_wait(&both_threads);
  pthread_barrier_wait(&both_threads);
  return NULL;
}

static void load_use_and_unload(const char *path) {
  Library library;
  pthread_t worker;
  require(load(path, &library), "cannot load the library");
  require(is_mapped(), "the loaded library is not seen in /proc/self/maps");
  succeed_and_fail(&library);
  require(pthread_create(&worker, NULL, work, &library) == 0, "cannot start a thread");
  pthread_barrier_wait(&both_threads);
  close_module(library.module);
  require(!is_mapped(), "the library is still in memory after dlclose");
  pthread_barrier_wait(&both_threads);
  pthread_join(worker, NULL);
}

int main(int argc, char **argv) {
  size_t heap;
  require(argc == 2, "give the library's path");
  pthread_barrier_init(&both_threads, NULL, 2);
  for (int i = 0; i < WARM_UP; i++) load_use_and_unload(argv[1]);
  heap = mallinfo2().uordblks;
  for (int i = 0; i < LOADS; i++) load_use_and_unload(argv[1]);
  require(mallinfo2().uordblks < heap + LOADS * SMALLEST_ALLOCATION, "the heap grows with each load");
  printf("the library left memory %d times\n", WARM_UP + LOADS);
  return 0;
}

/* Loads spiral at run time, with dlopen or LoadLibrary, and converts a road through it. */
#ifndef LOADER_H
#define LOADER_H

#include <spiral.h>
#include <stdio.h>
#include <string.h>

#ifdef _WIN32
#include <windows.h>
typedef HMODULE Module;
typedef FARPROC Symbol;
static Module open_module(const char *path) { return LoadLibraryA(path); }
static Symbol find_symbol(Module module, const char *name) { return GetProcAddress(module, name); }
static void close_module(Module module) { FreeLibrary(module); }
static void explain_failure(void) { fprintf(stderr, "Windows error %lu\n", GetLastError()); }
#else
#include <dlfcn.h>
typedef void *Module;
typedef void *Symbol;
static Module open_module(const char *path) { return dlopen(path, RTLD_NOW | RTLD_LOCAL); }
static Symbol find_symbol(Module module, const char *name) { return dlsym(module, name); }
static void close_module(Module module) { dlclose(module); }
static void explain_failure(void) { fprintf(stderr, "%s\n", dlerror()); }
#endif

/* The functions that this host needs. */
typedef struct Library {
  Module module;
  uint32_t (SPIRAL_CALL *abi_version)(void);
  const char *(SPIRAL_CALL *last_error)(void);
  void (SPIRAL_CALL *curve_free)(SpiralCurve *);
  SpiralStatus (SPIRAL_CALL *layout_alignment)(SpiralPoint, const SpiralIntersection *, size_t, SpiralPoint,
                                              SpiralCurve **);
  SpiralStatus (SPIRAL_CALL *curve_to_nurbs)(const SpiralCurve *, const SpiralNurbsOptions *, SpiralCurve **, SpiralNurbsReport *);
  SpiralStatus (SPIRAL_CALL *nurbs_data)(const SpiralCurve *, SpiralNurbs *);
} Library;

static int bind_function(Module module, const char *name, void *function) {
  const Symbol symbol = find_symbol(module, name);
  if (!symbol) explain_failure();
  memcpy(function, &symbol, sizeof symbol);
  return symbol != NULL;
}

/* The assignment under sizeof is never run: it makes the compiler check the member's type against spiral.h. */
#define BIND(library, name) \
  ((void)sizeof((library)->name = spiral_##name), bind_function((library)->module, "spiral_" #name, &(library)->name))

static int is_new_enough(const Library *library) {
  const unsigned long found = library->abi_version(), needed = SPIRAL_ABI_VERSION;
  if (found < needed) fprintf(stderr, "spiral has ABI version %lu, and this host needs %lu\n", found, needed);
  return found >= needed;
}

/* Returns 0, with nothing loaded, if the library is missing or older than spiral.h. */
static int load(const char *path, Library *library) {
  library->module = open_module(path);
  if (!library->module) {
    explain_failure();
    return 0;
  }
  if (BIND(library, abi_version) && is_new_enough(library) && BIND(library, last_error) && BIND(library, curve_free) &&
      BIND(library, layout_alignment) && BIND(library, curve_to_nurbs) && BIND(library, nurbs_data)) {
    return 1;
  }
  close_module(library->module);
  return 0;
}

/* Converts a road with one bend, and counts the control points. Curves must be freed before unloading. */
static SpiralStatus convert_road(const Library *library, double radius, size_t *point_count) {
  const SpiralPoint from = {0, 0}, to = {700, 300};
  const SpiralIntersection bend = {.x = 400, .y = 0, .radius = radius, .entry_length = 60, .exit_length = 60};
  SpiralCurve *road = NULL, *nurbs = NULL;
  SpiralNurbs data;
  SpiralStatus status = library->layout_alignment(from, &bend, 1, to, &road);
  if (status == SPIRAL_OK) status = library->curve_to_nurbs(road, NULL, &nurbs, NULL);
  if (status == SPIRAL_OK) status = library->nurbs_data(nurbs, &data);
  if (status == SPIRAL_OK) *point_count = data.point_count;
  library->curve_free(nurbs);
  library->curve_free(road);
  return status;
}

#endif

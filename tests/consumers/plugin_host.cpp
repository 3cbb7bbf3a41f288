// Runs the plugin, which throws and catches an error, and sees that it can then be unloaded.
#include <dlfcn.h>
#include <spiral.h>

int main(int, char **argv) {
  void *plugin = dlopen(argv[1], RTLD_NOW);
  if (!plugin) return 1;
  if (reinterpret_cast<int (*)()>(dlsym(plugin, "plugin_run"))() != SPIRAL_ERROR_INVALID_ARGUMENT) return 2;
  if (dlsym(plugin, "spiral_version")) return 3;
  dlclose(plugin);
  return dlopen(argv[1], RTLD_NOW | RTLD_NOLOAD) ? 4 : 0;
}

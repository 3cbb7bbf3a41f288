// A plugin with its own copy of the library.
#include <spiral.hpp>

extern "C" __attribute__((visibility("default"))) int plugin_run() {
  try {
    spiral::gcs_new({0, 0, 0}, 0, 0.02, 150).to_nurbs().trim(0, 1000);
  } catch (const spiral::Error &error) {
    return error.status();
  }
  return SPIRAL_OK;
}

/* Rust's standard library imports this function of Windows 10, which Wine 8.0 lacks. Spiral never calls it. */
#include <stdlib.h>

__declspec(dllexport) int ProcessPrng(unsigned char *bytes, size_t count) {
  (void)bytes;
  (void)count;
  abort();
}

#include "harness.h"

void check_offsets(void) {}

#include "harness.h"

void check_cubics(void) {}

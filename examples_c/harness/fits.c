#include "harness.h"

void check_fits(void) {}

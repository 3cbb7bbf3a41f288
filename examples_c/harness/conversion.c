#include "harness.h"

void check_conversion(void) {}

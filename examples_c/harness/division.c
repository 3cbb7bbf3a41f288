#include "harness.h"

void check_division(void) {}

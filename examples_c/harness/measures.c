#include "harness.h"

void check_measures(void) {}

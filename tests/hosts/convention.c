/* Compiled with another default calling convention, to see the name by which it calls the library. */
#include <spiral.h>

SpiralStatus make_line(SpiralPose start, SpiralCurve **out) { return spiral_gcs_new(start, 0, 0, 1, 0, out); }

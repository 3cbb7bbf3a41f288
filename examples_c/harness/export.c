/* SVG and DXF. */
#include <stdlib.h>
#include <string.h>

#include "harness.h"

void check_export(void) {
  SpiralCurve *clothoid = new_gcs(451300.5, 5412800, 0, 0, 0.01, 100, 0);
  const SpiralCurve *curves[] = {clothoid};
  const SpiralSvgOptions svg = {sizeof svg, "R < 100", 0, SPIRAL_SVG_CURVATURE_COMB | SPIRAL_SVG_CURVATURE_PLOT};
  const SpiralDxfOptions dxf = {.struct_size = sizeof dxf, .layer = "centre line"};
  SpiralNurbsReport report;
  size_t size;
  char *text;

  CHECK_OK(spiral_curves_to_svg(curves, 1, &svg, NULL, 0, &size));
  text = malloc(size);
  CHECK_FAILS(spiral_curves_to_svg(curves, 1, &svg, text, size - 1, &size), SPIRAL_ERROR_BUFFER_TOO_SMALL, "capacity");
  CHECK_OK(spiral_curves_to_svg(curves, 1, &svg, text, size, &size));
  CHECK(strlen(text) + 1 == size && strstr(text, "R &lt; 100") && strstr(text, "</svg>"));
  free(text);

  CHECK_OK(spiral_curves_to_dxf(curves, 1, &dxf, NULL, 0, &size, NULL));
  text = malloc(size);
  CHECK_OK(spiral_curves_to_dxf(curves, 1, &dxf, text, size, &size, &report));
  CHECK(strstr(text, "\nSPLINE\n") && strstr(text, "\n451300.5\n") && strstr(text, "\ncentre line\n"));
  CHECK(report.position_error > 0 && report.position_error <= 1e-6 && report.unmet == 0);
  free(text);
  spiral_curve_free(clothoid);
}

"""Fair curves, measured and converted to small NURBS with proved errors.

This is a thin layer over the C interface, with the names of its C++ layer.
spiral.h, beside this file, documents each call.
"""

from ._alignments import Alignment, Document, Rail, alignment_new, document_read
from ._calls import Error
from ._curve import Converted, Converted3, Curve, Curve3, Nurbs
from ._curves import (
    Approximation,
    Reparameterized,
    abi_version,
    bezier_divide,
    bezier_optimal_parameterization,
    c_bezier_data,
    c_bezier_new,
    gcs_data,
    gcs_from_form,
    gcs_new,
    gcs_quintic_factors,
    gcs_rational_cubic_beta,
    gcs_rational_cubic_bounds,
    gcs_to_form,
    gcs_to_quintic,
    gcs_to_quintic_path,
    gcs_to_quintic_with_factors,
    gcs_to_rational_cubic,
    gcs_to_rational_cubic_path,
    graph_new,
    nurbs_data,
    nurbs_new,
    nurbs_new_periodic,
    nurbs_split,
    nurbs_tidy,
    nurbs_to_beziers,
    offset_data,
    path_new,
    transition_data,
    transition_new,
    version,
)
from ._drawings import Drawing, curves3_to_dxf, curves3_to_step, curves_to_dxf, curves_to_svg
from ._joins import (
    GuidedSpline,
    Spline,
    c_bezier_circle_to_circle,
    circle_profile,
    clothoid_fit_curve,
    clothoid_fit_points,
    clothoid_g1,
    clothoid_g2,
    clothoid_spline,
    cubic_circle_to_circle,
    cubic_corner,
    cubic_corner_by_shape,
    cubic_corner_max_radius,
    cubic_from_pose,
    cubic_guided_spline,
    cubic_least_q,
    cubic_line_to_circle,
    gcs_g2,
    layout_alignment,
    layout_circle_to_circle,
    layout_corner,
    layout_line_to_circle,
)
from ._values import *  # noqa: F403

__version__ = version()

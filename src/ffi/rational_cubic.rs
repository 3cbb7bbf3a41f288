//! A GCS as rational cubic Béziers.

use super::guard::guard;
use super::handles::new_curve;
use super::{SPIRAL_MAX_BEZIER_PIECES, SpiralCurve, SpiralStatus, pointers};
use crate::convert::beziers::{monotone_beta, path, rational_cubic, require_gcs, tension};

/// The bounds on beta that Shakeel, Hussain and Hussain publish. Their theorem that a larger beta keeps the curvature
/// monotone is false: use spiral_gcs_rational_cubic_beta().
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralRationalCubicBounds {
    /// U, for rising curvature.
    pub u: f64,
    /// W, for falling curvature.
    pub w: f64,
}

/// Makes the rational cubic Bezier of Shakeel, Hussain and Hussain, as a NURBS with the parameters 0 to 1, from a
/// line, arc, clothoid or GCS. It has the spiral's end points and headings, a speed there of the spiral's length, and
/// the weights 1, 1 + beta/3, 1 + beta/3, 1, with `beta` above -3. Its curvature is not matched, even at the ends.
///
/// SPIRAL_ERROR_WRONG_KIND for any other curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_to_rational_cubic(
    gcs: *const SpiralCurve,
    beta: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), new_curve(out)) };
    out.make(|| tension::curve(require_gcs(gcs?)?, beta))
}

/// Gives the published bounds, which change when the spiral is turned.
///
/// SPIRAL_ERROR_WRONG_KIND unless `gcs` is a line, arc, clothoid or GCS.
/// SPIRAL_ERROR_NO_SOLUTION where their formulas divide by 0, as on a line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_rational_cubic_bounds(
    gcs: *const SpiralCurve,
    out: *mut SpiralRationalCubicBounds,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), pointers::slot("out", out)) };
    guard(|| {
        let (gcs, out) = (require_gcs(gcs?)?, out?);
        let [u, w] = tension::published_bounds(gcs)?;
        out.write(SpiralRationalCubicBounds { u, w });
        Ok(())
    })
}

/// Gives a beta for which spiral_gcs_to_rational_cubic() is proved to rise or fall in curvature throughout, as the
/// spiral does: from the middle of the range of such values that lies nearest to 0. A line gives 0.
///
/// SPIRAL_ERROR_WRONG_KIND unless `gcs` is a line, arc, clothoid or GCS.
/// SPIRAL_ERROR_NO_SOLUTION where there is none, as on an arc.
/// SPIRAL_ERROR_TOLERANCE where rounding leaves that undecided.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_rational_cubic_beta(gcs: *const SpiralCurve, out: *mut f64) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), pointers::slot("out", out)) };
    guard(|| {
        let (gcs, out) = (require_gcs(gcs?)?, out?);
        out.write(monotone_beta::find(gcs)?);
        Ok(())
    })
}

/// As spiral_gcs_to_quintic_path(), with the same promises and errors, but of rational cubic Beziers with positive
/// weights. Inflections and ends of zero curvature are allowed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_to_rational_cubic_path(
    gcs: *const SpiralCurve,
    curvature_tolerance: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), new_curve(out)) };
    out.make(|| path::cover(require_gcs(gcs?)?, curvature_tolerance, SPIRAL_MAX_BEZIER_PIECES, rational_cubic::fit))
}

//! Spirals fitted between poses.

use super::handles::new_curve;
use super::{SpiralCurve, SpiralPose, SpiralStatus};
use crate::join::clothoid::{g1, g2, gcs};

/// Fits one clothoid, arc or line between two poses. Its end is checked to be within 1e-12 of its length of `to`, and
/// within 1e-12 radians of that heading.
///
/// Headings count only up to whole turns. Of the many clothoids, this is the one whose end headings are within half a
/// turn of the direction from `from` to `to`. If that would be over 100 times as long as their distance, because `to`
/// is right behind `from`, it is the S of about 2.3 times that distance.
/// SPIRAL_ERROR_NO_SOLUTION if the points coincide; SPIRAL_ERROR_TOLERANCE if the check fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_clothoid_g1(
    from: SpiralPose,
    to: SpiralPose,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| g1::fit(from.into(), to.into()))
}

/// Fits a path of three clothoids with continuous curvature, from `from` with curvature k0 to `to` with curvature k1.
/// It follows the curve of spiral_clothoid_g1(), is at most twice as long, and is checked in the same way.
///
/// SPIRAL_ERROR_NO_SOLUTION if the points coincide, or if |k0| or |k1| times that curve's length is over 1e6;
/// SPIRAL_ERROR_TOLERANCE if the check fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_clothoid_g2(
    from: SpiralPose,
    k0: f64,
    to: SpiralPose,
    k1: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| g2::fit(from.into(), k0, to.into(), k1))
}

/// Fits one GCS from `from` with curvature k0 to `to` with curvature k1, by finding its length and shape.
///
/// Two unknowns cannot meet every end, so this recovers a spiral whose ends are known; spiral_clothoid_g2() joins any.
/// The start and both curvatures are exact. The end is within `tolerance` (a length, at least 0; rounding is allowed
/// on top) of `to`, and so is the error of its heading times the distance between the points. Headings count only up
/// to whole turns. The search covers spirals up to 100 times that distance long, with up to three turns, or one if
/// they have an inflection. SPIRAL_ERROR_NO_SOLUTION, with the nearest miss, if none fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_g2(
    from: SpiralPose,
    k0: f64,
    to: SpiralPose,
    k1: f64,
    tolerance: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| gcs::fit(from.into(), k0, to.into(), k1, tolerance))
}

//! C-Béziers, and the transition between two circles that is one of them.

use super::guard::guard;
use super::pointers::{self, Twin};
use super::{SpiralCurve, SpiralPoint, SpiralStatus};
use crate::curve::c_bezier::CBezier;

/// Makes a cubic C-Bezier from its four control points P0 to P3. Its parameter t runs from 0 to pi/2, and
/// P'(t) = ((1 - sin t)(P1 - P0) + (1 - cos t)(P3 - P2)) / (pi/2 - 1) + (cos t + sin t - 1)(P2 - P1) / (2 - pi/2).
/// cbindgen:ptrs-as-arrays=[[points;4]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_c_bezier_new(points: *const SpiralPoint, out: *mut *mut SpiralCurve) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (points, out) = unsafe { (pointers::input("points", points.twin(), 4), pointers::new_curve(out)) };
    out.make(|| {
        let points = points?;
        CBezier::new(std::array::from_fn(|i| points[i]))
    })
}

/// Gives the four control points of a C-Bezier. SPIRAL_ERROR_WRONG_KIND for any other curve.
/// cbindgen:ptrs-as-arrays=[[out;4]]
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_c_bezier_data(curve: *const SpiralCurve, out: *mut SpiralPoint) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, out) = unsafe { (pointers::curve("curve", curve), pointers::output("out", out.twin(), 4)) };
    guard(|| {
        let points = curve?.require::<CBezier>("curve", "a C-Bezier")?.control_points();
        out?.copy_from_slice(points);
        Ok(())
    })
}

//! Cubic Bézier spirals: alone, from a line to a circle, between circles and round corners.

mod outline;

use super::guard::guard;
use super::handles::new_curve;
use super::pointers;
use super::{SpiralCircle, SpiralCurve, SpiralPoint, SpiralPose, SpiralStatus};
use crate::join::cubic::{circles, corner, family, spiral};
pub use outline::*;

/// Makes a cubic Bezier spiral (Habib and Sakai) that leaves `start` with curvature 0, turns by `angle`, between 0
/// and pi/2, and ends with the signed `radius`. Its curvature is proved to be monotone.
///
/// The shape `m`, above 0.3, is the ratio of its first two legs; 1 is a good default, and a larger one lengthens the
/// straighter part. `q` is three times the last leg over the radius, or 0 for spiral_cubic_least_q(). With that q and
/// an m of 0.58 or more, the curvature's rate is 0 at the end.
///
/// SPIRAL_ERROR_NO_SOLUTION if `q` is too small for a spiral. Here and in every cubic or C-Bezier transition,
/// SPIRAL_ERROR_TOLERANCE means that it is too small or too long for doubles to hold its end curvature.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_from_pose(
    start: SpiralPose,
    angle: f64,
    radius: f64,
    m: f64,
    q: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| spiral::from_pose(start.into(), angle, radius, m, q))
}

/// Gives the q from which on spiral_cubic_from_pose() is sure to make a spiral of this `angle` and `m`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_least_q(angle: f64, m: f64, out: *mut f64) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { pointers::slot("out", out) };
    guard(|| {
        out?.write(family::least_q(angle, m)?);
        Ok(())
    })
}

/// Makes the cubic spiral of shape `m`, above 0.3, that leaves `line` and joins `circle`, G2 at both. The line runs
/// without end through the pose, and the spiral starts on it wherever it must. Of several, it is the one that turns
/// least. To go from the circle to the line, reverse the line and the circle, and then the result.
///
/// SPIRAL_ERROR_NO_SOLUTION unless the circle is clear of the line: on its left for a positive radius, else its right.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_line_to_circle(
    line: SpiralPose,
    circle: SpiralCircle,
    m: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| circles::line_to_circle(line.into(), circle.into(), m))
}

/// Makes a G2 transition between two circles: a path of two cubic spirals of equal turn that meet at curvature 0.
/// Radii of one sign give a C shape, of opposite signs an S. `m0` shapes the spiral at `from` and `m1` that at `to`;
/// both are above 0.3. Of several transitions, it is the one that turns least.
///
/// SPIRAL_ERROR_NO_SOLUTION unless the centres are more than |from.radius - to.radius| apart.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_circle_to_circle(
    from: SpiralCircle,
    to: SpiralCircle,
    m0: f64,
    m1: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| circles::circle_to_circle(from.into(), to.into(), m0, m1))
}

/// Rounds the corner between two straight sides with a path of two cubic spirals of equal turn. It runs from `from`
/// to `to`, with curvature 0 at both, and its tightest radius, at the joint, is `radius`: positive for either turn.
///
/// SPIRAL_ERROR_NO_SOLUTION if the points lie in one line, or `radius` is past spiral_cubic_corner_max_radius().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_corner(
    from: SpiralPoint,
    corner: SpiralPoint,
    to: SpiralPoint,
    radius: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| corner::through_points(from.into(), corner.into(), to.into(), radius))
}

/// Gives the largest radius that spiral_cubic_corner() takes for these points.
/// SPIRAL_ERROR_NO_SOLUTION if they lie in one line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_corner_max_radius(
    from: SpiralPoint,
    corner: SpiralPoint,
    to: SpiralPoint,
    out: *mut f64,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { pointers::slot("out", out) };
    guard(|| {
        out?.write(corner::largest_radius(from.into(), corner.into(), to.into())?);
        Ok(())
    })
}

/// As spiral_cubic_corner(), but with the shapes `m0` and `m1` of the two spirals given, both above 0.3, and the
/// points of contact found: they are the ends of the result. `from` and `to` give only the directions of the sides,
/// and the result may reach past them. The first spiral turns by `angle0`, or by half the corner's turn if that is 0,
/// and the second by the rest; each must turn by less than pi/2.
///
/// SPIRAL_ERROR_NO_SOLUTION if the points lie in one line.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_cubic_corner_by_shape(
    from: SpiralPoint,
    corner: SpiralPoint,
    to: SpiralPoint,
    radius: f64,
    m0: f64,
    m1: f64,
    angle0: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| corner::by_shape([from.into(), corner.into(), to.into()], radius, m0, m1, angle0))
}

//! New curves from old: a part, the reverse, and a moved copy.

use super::handles::new_curve;
use super::pointers;
use super::{SpiralCurve, SpiralStatus};
use crate::check;
use crate::error::fail;
use crate::math::similarity::Similarity;
use crate::math::vec2::Vec2;

/// A rigid motion with scale. It mirrors in the x axis if asked, scales and rotates about the origin, then moves.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C)]
pub struct SpiralTransform {
    /// Where the origin goes.
    pub x: f64,
    pub y: f64,
    /// Radians, counter-clockwise.
    pub rotation: f64,
    /// Positive; 1 keeps the size.
    pub scale: f64,
    /// 1 to mirror, else 0.
    pub mirror: i32,
}

/// Makes the part of a curve between the stations `from` <= `to`. A path gives a path, and a NURBS keeps its
/// parameters. A part of a C-Bezier is a NURBS that equals it to rounding.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_trim(
    curve: *const SpiralCurve,
    from: f64,
    to: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, out) = unsafe { (pointers::curve("curve", curve), new_curve(out)) };
    out.make(|| {
        let curve = curve?;
        let (from, to) = (curve.station("from", from)?, curve.station("to", to)?);
        if from > to {
            fail!(InvalidArgument, "from is {from:?}, but must not be after to, {to:?}; see spiral_curve_reverse");
        }
        curve.trimmed(from, to)
    })
}

/// Makes the same curve travelled from its other end. A NURBS keeps its domain, unless its knots crowd so near 0
/// that mirroring them would change its shape; they are then negated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_reverse(curve: *const SpiralCurve, out: *mut *mut SpiralCurve) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, out) = unsafe { (pointers::curve("curve", curve), new_curve(out)) };
    out.make(|| curve?.reversed())
}

/// Makes a moved, turned, scaled or mirrored copy of a curve, of the same kind. A NURBS keeps its knots.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_transform(
    curve: *const SpiralCurve,
    transform: SpiralTransform,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, out) = unsafe { (pointers::curve("curve", curve), new_curve(out)) };
    out.make(|| {
        let SpiralTransform { x, y, rotation, scale, mirror } = transform;
        if !matches!(mirror, 0 | 1) {
            fail!(InvalidArgument, "transform.mirror is {mirror}, but must be 0 or 1");
        }
        let shift = Vec2::new(x, y).checked("transform")?;
        let (rotation, scale) =
            (check::angle("transform.rotation", rotation)?, check::positive("transform.scale", scale)?);
        let by = Similarity::new(shift, rotation, scale, mirror == 1);
        curve?.transformed(&by).map_err(|error| error.within("after the transform"))
    })
}

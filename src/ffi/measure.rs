//! Deviation, extrema and fairness.

use super::guard::guard;
use super::{SpiralCurve, SpiralStatus, pointers};
use crate::math::curvature::Quantity;
use crate::measure::fairness::deviation::{Deviation, deviation};
use crate::measure::fairness::signs::signs;
use crate::measure::fairness::summary::fairness;

/// Each is a maximum over pairs of points at equal shares of the two curves' lengths.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralDeviation {
    /// The distance.
    pub position: f64,
    /// The difference of curvature over the reference's largest |curvature|, or over 1/length if it is straight.
    pub curvature: f64,
    /// Cross and Cripps's measure: the difference of curvature over the larger of the reference's |curvature| at
    /// that point and its 1/length. It is blind on gentle curves.
    pub epsilon: f64,
}

/// How fair a curve is. Its joints are those between the pieces of a path and at the knots of a NURBS.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralFairness {
    /// 1 if the curvature never falls or never rises, jumps included: spiral_curve_curvature_extrema() finds nothing.
    pub monotone: i32,
    /// 0 if the curvature grows without bound, as at a cusp or a handle of length 0. The range and the two integrals
    /// then stop just short of that place, and say only that they are large.
    pub bounded: i32,
    /// The least curvature, with its sign (1/length).
    pub min_curvature: f64,
    /// The greatest curvature, with its sign (1/length).
    pub max_curvature: f64,
    /// The integral of the squared curvature by station (1/length). Corners add nothing.
    pub bending_energy: f64,
    /// The integral of the squared curvature rate by station (1/length^3). Jumps add nothing.
    pub variation: f64,
    /// The widest gap at a joint.
    pub position_jump: f64,
    /// The sharpest corner at a joint, from 0 to pi.
    pub heading_jump: f64,
    /// The largest magnitude of a jump of curvature at a joint (1/length).
    pub curvature_jump: f64,
}

/// Measures how far `candidate` is from `reference`; both may be of any kind. Each maximum is located, not read off
/// a grid, and both sides of every joint count. So where the two jump in curvature at shares more than 2e-11 apart,
/// the whole jump shows. At a cusp the curvature is the large, finite one that spiral_curve_frames() gives.
///
/// SPIRAL_ERROR_TOLERANCE if rounding makes the differences too erratic to follow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_deviation(
    candidate: *const SpiralCurve,
    reference: *const SpiralCurve,
    out: *mut SpiralDeviation,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (candidate, reference, out) = unsafe {
        (pointers::curve("candidate", candidate), pointers::curve("reference", reference), pointers::slot("out", out))
    };
    guard(|| {
        let (candidate, reference, out) = (candidate?, reference?, out?);
        let Deviation { position, curvature, epsilon } = deviation(candidate, reference)?;
        out.write(SpiralDeviation { position, curvature, epsilon });
        Ok(())
    })
}

/// Lists, rising, the stations where the signed curvature turns from rising to falling or back. The ends are not
/// listed. A wiggle is found however narrow it is, unless the rounding of the curve's numbers can explain it.
///
/// A jump at a joint is a rise or a fall, so a jump against the trend lists its station twice; a corner is neither.
/// A plateau between a rise and a fall gives one station on it: its middle, if it is made of whole pieces or spans.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_curvature_extrema(
    curve: *const SpiralCurve,
    stations: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, list) =
        unsafe { (pointers::curve("curve", curve), pointers::list("stations", stations, capacity, count)) };
    guard(|| list?.fill(&signs(curve?, Quantity::Rate)?.changes))
}

/// Lists, rising, the stations where the curvature changes sign, smoothly or by a jump at a joint. Touching 0 and
/// rounding noise do not count. A straight between a left and a right bend gives one station, as a plateau does in
/// spiral_curve_curvature_extrema().
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_inflections(
    curve: *const SpiralCurve,
    stations: *mut f64,
    capacity: usize,
    count: *mut usize,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, list) =
        unsafe { (pointers::curve("curve", curve), pointers::list("stations", stations, capacity, count)) };
    guard(|| list?.fill(&signs(curve?, Quantity::Curvature)?.changes))
}

/// Measures the fairness of a curve of any kind. Pieces of length 0 are passed over.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curve_fairness(curve: *const SpiralCurve, out: *mut SpiralFairness) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (curve, out) = unsafe { (pointers::curve("curve", curve), pointers::slot("out", out)) };
    guard(|| {
        let (curve, out) = (curve?, out?);
        let found = fairness(curve)?;
        out.write(SpiralFairness {
            monotone: found.monotone.into(),
            bounded: found.bounded.into(),
            min_curvature: found.min_curvature,
            max_curvature: found.max_curvature,
            bending_energy: found.bending_energy,
            variation: found.variation,
            position_jump: found.position_jump,
            heading_jump: found.heading_jump,
            curvature_jump: found.curvature_jump,
        });
        Ok(())
    })
}

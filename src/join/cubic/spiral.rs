//! One cubic Bézier spiral (Habib and Sakai, 2003): its legs, and the proof that its curvature rises from zero.

use super::contact::{self, CUBIC_BEND};
use super::family::{Family, Turn};
use crate::check;
use crate::curve::Curve;
use crate::curve::nurbs::Nurbs;
use crate::curve::path::Path;
use crate::error::{Result, fail};
use crate::math::bezier::Hodograph;
use crate::math::curvature::{Quantity, sign_polynomial};
use crate::math::frame::Pose;
use crate::math::polynomial::{Polynomial, Term};
use crate::math::vec2::Vec2;
use crate::memory;

/// The relative error of a leg, which is a handful of products and quotients.
const LEG_ROUNDING: f64 = 8.0 * f64::EPSILON;

/// A spiral that leaves the origin along +x with no curvature, and ends turning left with radius 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct UnitSpiral {
    pub legs: [Vec2; 3],
}

impl UnitSpiral {
    #[inline]
    pub fn new(m: f64, q: f64, turn: Turn) -> Self {
        let sin = turn.tan * turn.cos;
        let middle = q * q / (6.0 * sin);
        Self { legs: [Vec2::new(m * middle, 0.0), Vec2::new(middle, 0.0), Vec2::new(turn.cos, sin) * (q / 3.0)] }
    }

    #[inline]
    pub fn least(family: &Family, turn: Turn) -> Self {
        Self::new(family.m, family.least_q(turn), turn)
    }

    #[inline]
    pub fn end(&self) -> Vec2 {
        self.legs[0] + self.legs[1] + self.legs[2]
    }

    /// The legs of the copy that starts along the unit vector `direction` and ends with the signed `radius`.
    #[inline]
    pub fn placed(&self, direction: Vec2, radius: f64) -> [Vec2; 3] {
        self.legs.map(|leg| Vec2::new(leg.x * radius.abs(), leg.y * radius).turned(direction))
    }

    /// Proved, give or take the rounding of the legs: the least q puts the rate at exactly zero somewhere.
    fn curvature_rises(&self) -> bool {
        let coordinate = |of: fn(Vec2) -> f64| {
            Polynomial::new(self.legs.iter().map(|&leg| Term { value: of(leg), error: LEG_ROUNDING * of(leg) }))
        };
        let hodograph = Hodograph { x: coordinate(|leg| leg.x), y: coordinate(|leg| leg.y), weight: None };
        let signs = sign_polynomial(&hodograph, Quantity::Rate).signs();
        signs.first > 0 && signs.changes.is_empty()
    }
}

/// Proves each of `spirals`, for which the paper promises it, so only numbers out of range can fail.
#[inline]
pub(super) fn prove(spirals: &[UnitSpiral]) -> Result<()> {
    if spirals.chunk_by(|a, b| a == b).all(|same| same[0].curvature_rises()) { Ok(()) } else { contact::out_of_range() }
}

/// A cubic from points that have been checked.
#[inline]
pub(super) fn bezier(points: &[Vec2]) -> Result<Curve> {
    let knots = memory::copied(&[0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0])?;
    Ok(Nurbs::from_valid(3, memory::copied(points)?, None, knots).into())
}

/// The two cubics that share the middle one of seven points.
#[inline]
pub(super) fn pair(points: &[Vec2; 7]) -> Result<[Curve; 2]> {
    Ok([bezier(&points[..4])?, bezier(&points[3..])?])
}

#[inline]
pub(super) fn path_of_pair(points: &[Vec2; 7]) -> Result<Path> {
    Path::from_pieces(memory::collect(pair(points)?)?)
}

/// The spiral that leaves `start`, turns by `angle` and ends with the signed `radius`. A `q` of 0 means the least.
pub(crate) fn from_pose(start: Pose, angle: f64, radius: f64, m: f64, q: f64) -> Result<Curve> {
    let (start, turn) = (start.checked("start")?, Turn::from_angle("angle", angle)?);
    let (radius, least) = (check::non_zero("radius", radius)?, Family::new("m", m)?.least_q(turn));
    let q = if check::length("q", q)? == 0.0 { least } else { q };
    let spiral = UnitSpiral::new(m, q, turn);
    if q >= least {
        prove(&[spiral])?;
    } else if !spiral.curvature_rises() {
        fail!(NoSolution, "q is {q:?}, which gives the curvature an extremum; any q from {least:?} up works");
    }
    let points: [Vec2; 4] = contact::chain(start.point, &spiral.placed(Vec2::from_angle(start.heading), radius));
    contact::check_end(&points, CUBIC_BEND, radius)?;
    bezier(&points)
}

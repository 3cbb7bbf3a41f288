//! The points to be fitted, in coordinates of their own, and what is asked of the fit.

use crate::join::clothoid::spline::Node;
use crate::math::vec2::Vec2;
use crate::work::Work;

/// Nearly all points lie in a band of this many standard deviations.
const NOISE_BAND: f64 = 6.0;

/// Lengths are divided by a power of two near the extent, and points are relative to the first.
pub(super) struct Survey<'a> {
    pub points: Vec<Vec2>,
    pub tolerance: f64,
    /// The standard deviation of a point across the curve. `None` if the points are samples of an exact curve.
    pub noise: Option<f64>,
    /// Each end's place, with its heading and curvature if those are given too.
    pub ends: [Option<Node>; 2],
    pub work: &'a Work,
}

impl Survey<'_> {
    pub fn variance(&self) -> f64 {
        self.noise.unwrap_or(self.tolerance).powi(2)
    }

    /// A distance across the curve that is lost in the noise, or that the tolerance allows.
    pub fn resolution(&self) -> f64 {
        (NOISE_BAND * self.variance().sqrt()).min(self.tolerance)
    }

    pub fn given_curvatures(&self) -> [Option<f64>; 2] {
        self.ends.map(|end| end?.curvature)
    }

    /// The weights of an end's place along and across the curve and of its heading, if what is given weighs `weight`.
    pub fn end_weights(&self, end: usize, weight: f64) -> [f64; 3] {
        self.ends[end].map_or([1.0, 0.0, 0.0], |end| [weight, weight, end.heading.map_or(0.0, |_| weight)])
    }
}

/// Where a point is, seen from a design.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Foot {
    pub station: f64,
    /// Positive to the left.
    pub offset: f64,
    /// The distance to the nearest point that is another place, and not the same one measured again.
    pub spacing: f64,
}

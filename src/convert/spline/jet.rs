//! A point with its first two derivatives: what neighbouring segments agree on.

use std::ops::{Add, Mul, Sub};

use crate::math::panels::Panel;
use crate::math::vec2::Vec2;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Jet {
    pub point: Vec2,
    pub velocity: Vec2,
    pub acceleration: Vec2,
}

impl Jet {
    /// The source's jet at a station of a panel, and its curvature rate there.
    pub fn of_panel(panel: &Panel, station: f64) -> (Self, f64) {
        let [point, velocity, second, third] = panel.taylor(station);
        (Self { point, velocity, acceleration: second * 2.0 }, 6.0 * velocity.cross(third))
    }

    /// The curvature, for a jet of unit speed.
    pub fn curvature(&self) -> f64 {
        self.velocity.cross(self.acceleration)
    }

    /// The control point of a spline with this jet whose knots are at the jet, but for two that are `a` and `b` from it.
    pub fn control_point(&self, degree: usize, a: f64, b: f64) -> Vec2 {
        let p = degree as f64;
        self.point + (self.velocity * ((a + b) / p) + self.acceleration * (a * b / (p * (p - 1.0))))
    }

    /// The quintic that starts with this jet and ends with none, a signed `reach` away, at the share `x` of the way.
    pub fn faded(&self, reach: f64, x: f64) -> Self {
        // The quintic is q(x)(1 - x)³ for a quadratic q.
        let (a, rest) = (self.point, 1.0 - x);
        let b = a * 3.0 + self.velocity * reach;
        let c = a * 6.0 + self.velocity * (3.0 * reach) + self.acceleration * (0.5 * reach * reach);
        let (q, slope) = (a + (b + c * x) * x, b + c * (2.0 * x));
        Self {
            point: q * rest.powi(3),
            velocity: (slope * rest - q * 3.0) * (rest * rest / reach),
            acceleration: ((c * rest - slope * 3.0) * rest + q * 3.0) * (2.0 * rest / (reach * reach)),
        }
    }

    /// Bounds on `faded` and on its second and third derivatives by station.
    pub fn faded_bounds(&self, reach: f64) -> [f64; 3] {
        let sizes = [self.point.length(), self.velocity.length() * reach, self.acceleration.length() * reach * reach];
        // The maxima of the three Hermite quintics above, and of their derivatives.
        let peak = |of: [f64; 3]| of[0] * sizes[0] + of[1] * sizes[1] + of[2] * sizes[2];
        [peak([1.0, 0.198, 0.0173]), peak([5.78, 3.95, 1.0]) / reach.powi(2), peak([60.0, 36.0, 9.0]) / reach.powi(3)]
    }

    fn zip(self, other: Self, join: impl Fn(Vec2, Vec2) -> Vec2) -> Self {
        Self {
            point: join(self.point, other.point),
            velocity: join(self.velocity, other.velocity),
            acceleration: join(self.acceleration, other.acceleration),
        }
    }
}

impl Add for Jet {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        self.zip(other, Add::add)
    }
}

impl Sub for Jet {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        self.zip(other, Sub::sub)
    }
}

impl Mul<f64> for Jet {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        self.zip(self, |vector, _| vector * factor)
    }
}

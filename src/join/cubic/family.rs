//! The least q that makes a cubic a spiral, for a given m (Habib and Sakai, 2003, Lemma 2).

use std::f64::consts::FRAC_PI_2;
use std::fmt::Display;

use crate::check;
use crate::error::{Result, fail};

/// The paper's c0 = 2(√6 - 1)/5. From this m up, q = (4 + m) tan θ / 3 at every angle, and the spiral ends with k' = 0.
pub(super) const STEADY_M: f64 = 0.5797958971132712;

/// The angle θ by which a spiral turns, between 0 and π/2.
#[derive(Clone, Copy, Debug)]
pub(super) struct Turn {
    pub tan: f64,
    pub cos: f64,
}

impl Turn {
    #[inline]
    pub fn from_tan(tan: f64) -> Self {
        Self { tan, cos: 1.0 / (1.0 + tan * tan).sqrt() }
    }

    #[inline]
    pub fn from_angle(name: &str, angle: f64) -> Result<Self> {
        if check::positive(name, angle)? >= FRAC_PI_2 {
            fail!(InvalidArgument, "{name} is {angle:?}, but must be less than pi/2");
        }
        Ok(Self::from_tan(libm::tan(angle)))
    }
}

/// The spirals of one m. With x = tan² θ, the least q / tan θ follows up to three formulas in turn as x grows.
#[derive(Clone, Copy, Debug)]
pub(super) struct Family {
    pub m: f64,
    /// The first formula is this over 1 + x: the larger of the lemma's two terms in sin 2θ.
    early: f64,
    /// The values of x at which the second and third formula take over.
    pub changes: [f64; 2],
}

impl Family {
    #[inline]
    pub fn new(name: impl Display, m: f64) -> Result<Self> {
        if check::finite(&name, m)? <= 0.3 {
            fail!(InvalidArgument, "{name} is {m:?}, but must be greater than 0.3");
        } else if m >= STEADY_M {
            return Ok(Self { m, early: 0.0, changes: [0.0; 2] });
        }
        let early = 4.0 * m * ((4.0 - m) / (13.0 * m - 2.0)).max(1.0 / (10.0 * m - 3.0));
        let (steady, b) = (steady_ratio(m), 5.0 - 4.0 * m);
        // The values of 1 + x at which each two of the formulas are equal.
        let early_middle = early * (3.0 * early - b) / (5.0 * m);
        let early_steady = early / steady;
        let middle_steady = (5.0 * m + steady * b) / (3.0 * steady * steady);
        let changes = [early_middle.min(early_steady), middle_steady.max(early_steady)];
        Ok(Self { m, early, changes: changes.map(|change| (change - 1.0).max(0.0)) })
    }

    /// q / tan θ at `x` and its derivative by x, from the formula that holds just after `stretch`.
    #[inline]
    pub fn ratio(&self, x: f64, stretch: f64) -> (f64, f64) {
        if stretch >= self.changes[1] {
            return (steady_ratio(self.m), 0.0);
        }
        let cos2 = 1.0 / (1.0 + x);
        if stretch < self.changes[0] {
            return (self.early * cos2, -self.early * cos2 * cos2);
        }
        let b = 5.0 - 4.0 * self.m;
        let root = (b * b + 60.0 * self.m * (1.0 + x)).sqrt();
        let ratio = (b + root) * cos2 / 6.0;
        (ratio, (5.0 * self.m / root - ratio) * cos2)
    }

    /// The paper's q(m, θ).
    #[inline]
    pub fn least_q(&self, turn: Turn) -> f64 {
        let x = turn.tan * turn.tan;
        self.ratio(x, x).0 * turn.tan
    }
}

/// The q / tan θ at which the spiral ends with k' = 0.
#[inline]
pub(super) fn steady_ratio(m: f64) -> f64 {
    (4.0 + m) * (1.0 / 3.0)
}

pub(crate) fn least_q(angle: f64, m: f64) -> Result<f64> {
    let turn = Turn::from_angle("angle", angle)?;
    Ok(Family::new("m", m)?.least_q(turn))
}

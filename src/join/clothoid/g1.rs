//! One clothoid between two poses, from the one equation in Bertolazzi and Frego, "G1 fitting with clothoids".

use std::f64::consts::PI;

use super::chord::{Chord, TIE};
use super::moments::Phase;
use super::pen::{Pen, Stroke};
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::math::frame::Pose;
use crate::math::roots::find_root;
use crate::math::vec2::Vec2;

/// A fit that is more chords long than this has run away. An arc reaches it at 356 degrees.
pub(super) const MAX_STRETCH: f64 = 100.0;
/// Halley's method cubes the error, so after a step this small only rounding is left.
pub(super) const LAST_STEP: f64 = 1e-5;
/// For angles within half a turn, a fine grid shows one bend between 0 and this many times their mean. That is not
/// proved, so results are checked.
pub(super) const BRACKET: f64 = 1.6;

/// The series of the bend for small angles; the last term holds it down near a whole circle.
#[inline(always)]
pub(super) fn bend_guess(mean: f64, half_turn: f64) -> f64 {
    let (m2, t2) = (mean * mean, half_turn * half_turn);
    mean * (1.5 - m2 * (1.0 / 70.0) - t2 * (0.1 + t2 * 0.004))
}

/// The clothoid from (0, 0) to (1, 0).
#[derive(Clone, Copy, Debug)]
pub(super) struct UnitFit {
    pub phase: Phase,
    pub length: f64,
}

impl UnitFit {
    /// `angles` come from [`Chord::of_poses`]. The length is at most [`MAX_STRETCH`].
    #[inline]
    pub fn new(angles: [f64; 2]) -> Result<Self> {
        let (mean, half_turn) = (0.5 * (angles[0] + angles[1]), 0.5 * (angles[1] - angles[0]));
        let sane = |fit: &Self| (0.0..=MAX_STRETCH).contains(&fit.length);
        // With the end just behind the start, the fit nears a whole circle of endless radius. A whole turn on the
        // heading that is nearer to straight back gives an S of 2.3 chords instead.
        let other = || Self::solve(if mean < TIE { mean + PI } else { mean - PI }, half_turn - PI.copysign(half_turn));
        match Self::solve(mean, half_turn).filter(sane).or_else(|| other().filter(sane)) {
            Some(fit) => Ok(fit),
            None => fail!(NoSolution, "no clothoid was found for headings at {angles:?} to the chord"),
        }
    }

    /// Finds the bend b for which the heading `mean + half_turn x + b (x² - 1)` ends on the chord.
    fn solve(mean: f64, half_turn: f64) -> Option<Self> {
        let phase = |bend: f64| Phase { middle: mean - bend, slope: half_turn, bend };
        let guess = bend_guess(mean, half_turn);
        let mut last = (guess, [Vec2::ZERO; 3]);
        let sideways = |bend| {
            let moments = phase(bend).even_moments();
            // The end of the clothoid of length 1, and its derivatives by the bend.
            let (end, first, second) = (moments[0], moments[1].left(), -moments[2]);
            last = (bend, [end, first, second]);
            // This slope turns Newton's step into Halley's. Where it is not finite, the search bisects.
            (end.y, first.y - 0.5 * end.y * second.y / first.y)
        };
        let bracket = if mean < 0.0 { (0.0, BRACKET * mean) } else { (BRACKET * mean, 0.0) };
        let bend = find_root(sideways, bracket, guess, LAST_STEP)?;
        let (step, [end, first, second]) = (bend - last.0, last.1);
        Some(Self { phase: phase(bend), length: 1.0 / (end.x + step * (first.x + 0.5 * step * second.x)) })
    }

    /// The curvature times the length, at this share of the length.
    #[inline]
    pub fn curvature(&self, share: f64) -> f64 {
        2.0 * self.phase.slope + self.phase.bend * (8.0 * share - 4.0)
    }
}

/// The clothoid whose end headings are within half a turn of the chord's, checked by integrating the numbers returned.
pub(crate) fn fit(from: Pose, to: Pose) -> Result<Curve> {
    let (chord, angles) = Chord::of_poses(from, to)?;
    let unit = UnitFit::new(angles)?;
    let length = unit.length * chord.length;
    let mut pen = Pen::new(from.point, Vec2::ZERO, from.heading);
    let curve = pen.draw(Stroke::clothoid(unit.curvature(0.0) / length, unit.curvature(1.0) / length, length))?;
    pen.check_end(chord.vector, to.heading, 0.0)?;
    Ok(curve)
}

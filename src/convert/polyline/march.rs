//! The march that lays chords along one row of a table, eight at a time.
//!
//! Between two values of t that are h apart, the arc is within h⁴ max|P''''| / 384 of the cubic that has its points and
//! velocities there (Hermite's remainder). That cubic's distance from its chord has a closed bound, which for short
//! chords is |k| h² / 8 at unit speed.

use super::{AIM, FULL, MAX_GROWTH};
use crate::curve::table::Row;
use crate::error::Result;
use crate::math::power::Power;
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// Chords that have not settled in so many rounds lie at an inflection, and are left to the search.
const MAX_ROUNDS: usize = 5;
/// The maximum of u(1 - u²) on [0, 1], rounded up.
const SKEW: f64 = 0.385;

/// A row's polynomial, whose x runs through the row's range as t runs from 0 to 1.
#[derive(Clone, Copy)]
pub(super) struct Arc<'a> {
    pub row: &'a Row,
    pub power: Power<'a>,
}

impl Arc<'_> {
    /// What its points are relative to.
    pub fn origin(&self) -> Vec2 {
        self.row.origin + self.power.term(0)
    }

    fn width(&self) -> f64 {
        self.row.range[1] - self.row.range[0]
    }

    pub fn x(&self, t: f64) -> f64 {
        self.row.range[0] + t * self.width()
    }

    pub fn station(&self, t: f64) -> f64 {
        self.row.stations[0] + t * (self.row.stations[1] - self.row.stations[0])
    }

    pub fn point(&self, t: f64) -> Vec2 {
        self.power.taylor::<1>(self.x(t))[0]
    }

    /// The coordinates of the points, then those of the derivatives by t.
    #[inline(always)]
    pub fn points_and_velocities<S: Simd>(&self, t: Lanes<S>) -> [Lanes<S>; 4] {
        let [[x, y], [dx, dy]] = self.power.taylor_lanes(t.mul_add(self.width(), self.row.range[0]));
        [x, y, dx * self.width(), dy * self.width()]
    }

    /// Bounds the distance between the arc and its Hermite cubic, over these widths of t.
    #[inline(always)]
    pub fn remainder<S: Simd>(&self, widths: Lanes<S>) -> Lanes<S> {
        let widths = widths * self.width();
        (widths * widths) * (widths * widths) * (self.row.fourth / 384.0)
    }

    /// Calls `keep(t, point)` with the end of each of a row of chords from `from`, which stay short of `to`, until it
    /// returns false. Each sags by at most `allowed`, and nearly by that. `width` is a guess at the first.
    pub fn march(
        &self,
        (from, to): (f64, f64),
        width: f64,
        allowed: f64,
        mut keep: impl FnMut(f64, Vec2) -> Result<bool>,
    ) -> Result<()> {
        let (mut from, mut widths) = (from, [width.min((to - from) / LANES as f64); LANES]);
        loop {
            let (count, [t, x, y]) = vectorised!(simd => self.stride(simd, (from, to), &mut widths, allowed));
            for i in 0..count {
                if !keep(t[i], Vec2::new(x[i], y[i]))? {
                    return Ok(());
                }
            }
            if count < LANES {
                return Ok(());
            }
            // The next chords are likely to go on growing or shrinking as the last did.
            let (mut width, growth) = (widths[LANES - 1], widths[LANES - 1] / widths[LANES - 2]);
            for next in &mut widths {
                width *= growth;
                *next = width;
            }
            from = t[LANES - 1];
        }
    }

    /// Scales eight chords of these `widths` until each is full or passes `to`. Returns how many of the first are
    /// full, and the t, x and y of their ends.
    #[inline(always)]
    fn stride<S: Simd>(
        &self,
        simd: S,
        (from, to): (f64, f64),
        widths: &mut [f64; LANES],
        allowed: f64,
    ) -> (usize, [[f64; LANES]; 3]) {
        let (mut trial, mut round) = (Lanes::load_array(simd, *widths), 1);
        loop {
            let mut ends = trial + trial.shift_elements_right::<1>(0.0);
            ends += ends.shift_elements_right::<2>(0.0);
            ends = (ends + ends.shift_elements_right::<4>(0.0) + from).min(to);
            let starts = ends.shift_elements_right::<1>(from);
            let (at_ends, spans) = (self.points_and_velocities(ends), ends - starts);
            let sags = cubic_sags(self.points_and_velocities(starts), at_ends, spans);
            let bounds = sags + self.remainder(spans);
            let (inside, within) = (ends.simd_lt(to), bounds.simd_le(allowed));
            let full = inside & within & sags.simd_ge(FULL * allowed);
            if (full | (within & !inside) | spans.simd_eq(0.0)).all_true() || round == MAX_ROUNDS {
                *widths = trial.to_array();
                return (
                    full.to_bitmask().trailing_ones() as usize,
                    [ends, at_ends[0], at_ends[1]].map(|v| v.to_array()),
                );
            }
            // The sag goes with the square of the width.
            let change = (Lanes::splat(simd, AIM * allowed) / bounds).sqrt().max(1.0 / MAX_GROWTH).min(MAX_GROWTH);
            trial = (inside | !within).select(spans * change, trial.max(spans * change));
            trial = spans.simd_gt(0.0).select(trial, trial.shift_elements_right::<1>(0.0).max(trial));
            round += 1;
        }
    }
}

/// Bounds the distance of Hermite cubics from their chords. It is infinite where a cubic may pass an end of its chord.
#[inline(always)]
fn cubic_sags<S: Simd>(start: [Lanes<S>; 4], end: [Lanes<S>; 4], widths: Lanes<S>) -> Lanes<S> {
    let (x, y, third) = (end[0] - start[0], end[1] - start[1], widths * (1.0 / 3.0));
    let square = x.mul_add(x, y * y);
    let (first, last) = (start[2].mul_add(x, start[3] * y) * third, end[2].mul_add(x, end[3] * y) * third);
    let between_ends = first.min(last).simd_ge(0.0) & first.max(last).simd_lt(square);
    // With the inner control points m + e and m - e from the chord, the cubic is 3/4 (1 - u²)(m + eu) from it, for u
    // from -1 to 1. The maximum is below 3/4 (|m| + e²/4|m|), and below 3/4 (|m| + SKEW |e|).
    let scale = third * 0.5 / square.sqrt().max(f64::MIN_POSITIVE);
    let (first, last) = (start[3].mul_sub(x, start[2] * y) * scale, end[2].mul_sub(y, end[3] * x) * scale);
    let (mean, skew) = ((first + last).abs(), (first - last).abs());
    let sags = skew.mul_add((skew / (mean * 4.0).max(f64::MIN_POSITIVE)).min(SKEW), mean) * 0.75;
    between_ends.select(sags, Lanes::splat(widths.simd, f64::INFINITY))
}

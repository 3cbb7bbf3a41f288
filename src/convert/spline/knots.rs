//! Where the knots of a segment go: predicted from the error's leading term, then tightened where the proof fails.
//!
//! A good spline of degree p with spans h wide errs by about 2 (h/2π)^(p+1) |z^(p+1)|, the peak of a Bernoulli
//! polynomial, and each derivative of the error loses one factor h/2π.

use std::f64::consts::TAU;

use super::Goal;
use super::segments::Segment;
use crate::error::{Result, fail};
use crate::limits::SPIRAL_MAX_CONTROL_POINTS;
use crate::math::panels::{Panel, TERMS};
use crate::math::simd::*;
use crate::memory;

/// The leading term is aimed at this share of each tolerance, so that the first fit usually passes.
const AIM: f64 = 0.5;
/// The width of an end span over that of an inner one, by degree. Clamped knots leave high degrees more freedom there.
const END_SPAN: [f64; 10] = [0.0, 0.0, 0.0, 0.5, 0.8, 1.15, 1.4, 1.7, 2.0, 2.3];

/// A stretch of stations that ends at `to`, and how many spans it asks for.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Demand {
    pub to: f64,
    pub spans: f64,
}

/// The clamped knots of a first fit, whose own error should stay within `allowed`.
pub(super) fn predict(segment: &Segment, goal: &Goal, allowed: f64, fewest_spans: usize) -> Result<Vec<f64>> {
    let mut demands = memory::filled([Demand::default(); LANES], segment.range.len())?;
    let log_aim = |tolerance: f64| log2(0.5 * AIM * tolerance);
    let aims = Aims {
        degree: goal.degree,
        position: log_aim(allowed),
        curvature: log_aim(if segment.singular { f64::MAX } else { goal.curvature }),
        rate: log_aim(if segment.trend == 0 { f64::MAX } else { segment.mean_rate() }),
        rounding: log_aim(4.0 * segment.rounding()),
    };
    let [from, to] = segment.ends.map(|end| end.station);
    vectorised!(simd => for (panel, demands) in segment.list().iter().zip(&mut demands) {
        let range = (panel.from.max(from - segment.offset), panel.to.min(to - segment.offset));
        aims.sample(simd, panel, range, segment.offset, demands);
    });
    spread(from, to, demands.as_flattened(), goal.degree, END_SPAN[goal.degree], fewest_spans)
}

/// Base 2 logarithms of the sizes allowed to half the leading term.
struct Aims {
    degree: usize,
    position: f64,
    curvature: f64,
    rate: f64,
    /// Spans that put the position error below this gain nothing in curvature.
    rounding: f64,
}

impl Aims {
    #[inline(always)]
    fn sample<S: Simd>(&self, simd: S, panel: &Panel, (from, to): (f64, f64), offset: f64, out: &mut [Demand; LANES]) {
        let (order, step) = (self.degree + 1, (to - from) / LANES as f64);
        let middles = Lanes::from_slice(simd, &[0.5, 1.5, 2.5, 3.5, 4.5, 5.5, 6.5, 7.5]);
        let x = (middles * step + (from - panel.centre)) * panel.per_half;
        // The next derivative takes over where the leading one passes through zero, as at an inflection.
        let (mut sums, mut next) = ([Lanes::splat(simd, 0.0); 2], [Lanes::splat(simd, 0.0); 2]);
        for j in (order..TERMS).rev() {
            for axis in 0..2 {
                next[axis] = next[axis].mul_add(x, sums[axis]);
                sums[axis] = sums[axis].mul_add(x, panel.terms[j][axis] * (FACTORIALS[j] * PER_FACTORIALS[j - order]));
            }
        }
        let squares = (sums[0] * sums[0] + sums[1] * sums[1]).to_array();
        let next_squares = (next[0] * next[0] + next[1] * next[1]).to_array();
        let (p, log_scale) = (self.degree as f64, log2(panel.per_half));
        let (per_position, per_curvature, per_rate) = (1.0 / (p + 1.0), 1.0 / (p - 1.0), 1.0 / (p - 2.0));
        let mut spans = [0.0; LANES];
        for lane in 0..LANES {
            let size = 0.5 * log2(squares[lane]);
            let curvature = (size + 2.0 * log_scale - self.curvature) * per_curvature;
            let rate = (size + 3.0 * log_scale - self.rate) * per_rate;
            // A rate that only such spans could prove is out of reach, and is not paid for.
            let finest = (size - self.rounding) * per_position;
            let shape = curvature.min(finest).max(if rate < finest { rate } else { f64::MIN });
            let next = (0.5 * log2(next_squares[lane]) - self.position) * (1.0 / (p + 2.0));
            spans[lane] = exp2(shape.max((size - self.position) * per_position).max(next));
        }
        for lane in 0..LANES {
            let to = offset + from + step * (lane + 1) as f64;
            out[lane] = Demand { to, spans: spans[lane] * (step * panel.per_half * (1.0 / TAU)) };
        }
    }
}

const FACTORIALS: [f64; TERMS] = factorials(false);
const PER_FACTORIALS: [f64; TERMS] = factorials(true);

const fn factorials(inverted: bool) -> [f64; TERMS] {
    let (mut table, mut j) = ([1.0; TERMS], 1);
    while j < TERMS {
        table[j] = if inverted { table[j - 1] / j as f64 } else { table[j - 1] * j as f64 };
        j += 1;
    }
    table
}

/// The leading word of a double is its logarithm, but for a parabola of this height in each octave.
const OCTAVE_BULGE: f64 = 0.3466;
const OCTAVE: i32 = 1 << 20;

/// Within 0.01, which is all that a prediction needs, and finite at 0.
#[inline(always)]
fn log2(value: f64) -> f64 {
    let word = (value.to_bits() >> 32) as i32;
    let fraction = f64::from(word & (OCTAVE - 1)) / f64::from(OCTAVE);
    f64::from(word) / f64::from(OCTAVE) - 1023.0 + OCTAVE_BULGE * fraction * (1.0 - fraction)
}

/// Within 0.5% for powers from -60 to 60, to which it is clamped.
#[inline(always)]
fn exp2(power: f64) -> f64 {
    // Adding 2^52 leaves the biased exponent, rounded, in the low bits.
    const SHIFT: f64 = 4503599627370496.0 + 1023.0;
    let power = power.clamp(-60.0, 60.0);
    let shifted = power + SHIFT;
    let fraction = power - (shifted - SHIFT);
    f64::from_bits(shifted.to_bits() << 52) * (1.0 + fraction * (0.7036 + 0.2403 * fraction))
}

/// Clamped knots whose spans share the demands equally, except that each end span takes `end_span` shares.
pub(super) fn spread(
    from: f64,
    to: f64,
    demands: &[Demand],
    degree: usize,
    end_span: f64,
    fewest_spans: usize,
) -> Result<Vec<f64>> {
    let total: f64 = demands.iter().map(|demand| demand.spans).sum();
    let wanted = (total - 2.0 * (end_span - 1.0)).max(if total > end_span { 2.0 } else { 1.0 });
    if !(wanted + degree as f64 <= SPIRAL_MAX_CONTROL_POINTS as f64) {
        fail!(
            Limit,
            "the tolerances need {wanted:.1e} control points, past SPIRAL_MAX_CONTROL_POINTS \
             ({SPIRAL_MAX_CONTROL_POINTS}); loosen them or raise the degree"
        );
    }
    let spans = (wanted as usize + usize::from(wanted > (wanted as usize) as f64)).max(fewest_spans);
    let mut knots = memory::filled(from, spans + 2 * degree + 1)?;
    knots[spans + degree..].fill(to);
    // Spans beyond what is asked for are spread evenly by station.
    let shares = spans as f64 + 2.0 * (end_span - 1.0);
    let (even, scale) =
        if spans == fewest_spans && total < shares { (shares - total, 1.0) } else { (0.0, shares / total) };
    let (per_station, mut next) = (even / (to - from), end_span);
    let (mut placed, mut start, mut done) = (degree + 1, from, 0.0);
    for demand in demands {
        let here = demand.spans * scale + (demand.to - start) * per_station;
        while placed < spans + degree && next < done + here {
            knots[placed] = start + (demand.to - start) * ((next - done) / here);
            (placed, next) = (placed + 1, next + 1.0);
        }
        (start, done) = (demand.to, done + here);
    }
    if !knots[degree..=spans + degree].is_sorted_by(|a, b| a < b) {
        fail!(Tolerance, "the tolerances need knots closer than doubles can tell apart, after station {from:?}");
    }
    Ok(knots)
}

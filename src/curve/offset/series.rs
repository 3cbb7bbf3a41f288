//! The series of an offset by its own station, from a panel of its base, with proved errors.
//!
//! An offset has its base's tangent T(x), at the station y(x). The polynomial U with U(y(x)) = T(x) up to the last
//! kept term follows from a triangular system, and the terms that this leaves over are added up to bound its error.

use super::MIN_MARGIN;
use crate::math::panels::Panel;
use crate::math::polynomial::{Polynomial, Term};
use crate::math::power::{RECIPROCALS, TERMS};
use crate::math::series::{self, Factor};
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// Terms of the tangent that a panel keeps.
pub(super) const KEPT: usize = TERMS - 1;

/// A part of a panel of the base, in a variable x that runs from -1 to 1 over that part.
pub(super) struct BaseSeries {
    /// The point at x = 0, relative to the base's start.
    pub point: Vec2,
    pub tangent: [Vec2; KEPT],
    /// The derivative of the heading by x.
    turning: [f64; KEPT - 1],
    /// Bounds the terms of T x T' that `turning` leaves out.
    dropped: f64,
    pub half: f64,
    /// Bounds the errors that the panel has in its tangent, and in that tangent's derivative by x.
    errors: [f64; 2],
    bend_rounding: f64,
}

/// The offset of a [`BaseSeries`].
pub(super) struct OffsetSeries {
    /// The unit tangent is the sum of `tangent[j] y^j`, at the station `y * unit` from x = 0.
    pub tangent: [Vec2; KEPT],
    pub unit: f64,
    /// The stations of x = -1 and x = 1.
    pub ends: [f64; 2],
    /// Bounds, in the tangent's derivative by x, what truncation adds here. A narrower part has less.
    pub tail: f64,
    pub bend_error: f64,
    pub bend_rounding: f64,
    pub position_error: f64,
}

/// The sum of `j |terms[j]|`, where the first of `terms` has the order `first`.
fn slope_bound(first: usize, terms: impl IntoIterator<Item = f64>) -> f64 {
    terms.into_iter().enumerate().map(|(j, term)| (first + j) as f64 * term.abs()).sum()
}

impl BaseSeries {
    /// The part within `width` of `centre`, both in the panel's own variable.
    pub fn new(panel: &Panel, centre: f64, width: f64) -> Self {
        let terms = Panel { centre: 0.0, per_half: 1.0, ..*panel }.taylor::<TERMS>(centre);
        let (mut tangent, mut factor) = ([Vec2::ZERO; KEPT], panel.per_half);
        for j in 0..KEPT {
            tangent[j] = terms[j + 1] * ((j + 1) as f64 * factor);
            factor *= width;
        }
        let mut turning = [0.0; 2 * KEPT];
        for j in 1..KEPT {
            for i in 0..j {
                turning[i + j - 1] += (j - i) as f64 * tangent[i].cross(tangent[j]);
            }
        }
        let (half, dropped) = (width / panel.per_half, turning[KEPT - 1..].iter().map(|term| term.abs()).sum());
        // What a panel leaves out of its tangent starts at the order KEPT.
        let errors = [panel.bend_error / (panel.per_half * KEPT as f64), panel.bend_error * half];
        let turning = std::array::from_fn(|j| turning[j]);
        Self { point: terms[0], tangent, turning, dropped, half, errors, bend_rounding: panel.bend_rounding }
    }

    pub fn tangent_at(&self, x: f64) -> Vec2 {
        self.tangent.iter().rev().fold(Vec2::ZERO, |sum, &term| sum * x + term)
    }

    /// The first x at which `distance` comes too near the centre of curvature.
    pub fn reaches_centre(&self, distance: f64) -> Option<f64> {
        let mut margin = self.turning.map(|term| -distance * term / self.half);
        margin[0] += 1.0 - MIN_MARGIN;
        if margin[0] > margin[1..].iter().map(|term| term.abs()).sum() {
            return None;
        }
        let polynomial = |values: &[f64]| Polynomial::new(values.iter().map(|&value| Term { value, error: 0.0 }));
        let (x, zero) = (polynomial(&[-1.0, 1.0]), polynomial(&[0.0]));
        let signs = margin.iter().rev().fold(zero, |sum, &term| &(&sum * &x) + &polynomial(&[term])).signs();
        if signs.first > 0 { signs.changes.first().map(|t| 2.0 * t - 1.0) } else { Some(-1.0) }
    }

    /// `None` if the offset's speed varies too much on this part.
    pub fn offset(&self, distance: f64) -> Option<OffsetSeries> {
        let [tangent_error, slope_error] = self.errors;
        let slope = slope_bound(0, self.tangent.map(Vec2::length));
        let turning_error = self.dropped + slope_error * (1.0 + tangent_error) + tangent_error * slope;
        let (unit, speed_error) = (self.half - distance * self.turning[0], distance.abs() * turning_error);
        let spread: f64 = self.turning[1..].iter().map(|term| (distance * term).abs()).sum();
        let least_speed = unit - spread - speed_error;
        if !(least_speed > 0.5 * unit && unit > 0.0) {
            return None;
        }
        let station: [f64; KEPT] = std::array::from_fn(|j| match j {
            0 | 1 => j as f64,
            _ => -distance * self.turning[j - 1] * RECIPROCALS[j] / unit,
        });
        let (tangent, residual) = vectorised!(simd => by_station(simd, self.tangent, &station));
        let ends = [-1.0, 1.0].map(|x| unit * station.iter().rev().fold(0.0, |sum, term| sum * x + term));

        // The errors of the heading make the true stations slip against `station`, along a curvature that changes.
        let reach = ends[1].max(-ends[0]) / unit;
        let slip = distance.abs() * (self.dropped / KEPT as f64 + tangent_error * (3.0 + slope));
        let rate = (2..KEPT).rev().fold(0.0, |sum, j| sum * reach + (j * (j - 1)) as f64 * tangent[j].length());
        let bend_error = (residual + slope_error + (slope + residual) * speed_error / least_speed) / least_speed
            + (rate / unit) * (slip / unit);
        let position_error = 2.0 * (slip + unit * (residual / (KEPT * TERMS) as f64 + tangent_error));
        // The derivative of k / (1 - dk) by k magnifies the rounding of the base's curvature and of `turning`.
        let rounding = self.bend_rounding + (4 * KEPT) as f64 * f64::EPSILON * slope / self.half;
        let (tail, bend_rounding) = (residual + self.dropped, rounding * (self.half / least_speed).powi(2));
        Some(OffsetSeries { tangent, unit, ends, tail, bend_error, bend_rounding, position_error })
    }
}

/// The U with U(station(x)) = tangent(x) up to the last term, and a bound on the derivative of the difference.
/// `station` starts with 0 and 1.
#[inline(always)]
fn by_station<S: Simd>(simd: S, mut tangent: [Vec2; KEPT], station: &[f64; KEPT]) -> ([Vec2; KEPT], f64) {
    // A product with `station` multiplies the slope bound of terms from the order KEPT on by at most this.
    let growth = station.iter().map(|term| term.abs()).sum::<f64>() + slope_bound(0, *station) / KEPT as f64;
    let (factor, mut power, mut power_tail, mut residual) = (Factor::new(station), [0.0; TERMS], 0.0, 0.0);
    power[..KEPT].copy_from_slice(station);
    let later = Lanes::load_array(simd, [16.0, 17.0, 18.0, 19.0, 20.0, 21.0, 22.0, 23.0]);
    const { assert!(TERMS == 16 && LANES == 8) };
    for j in 1..KEPT {
        // `power` starts with x^j, so what is left of that term of the tangent is U's.
        let term = tangent[j];
        for i in j + 1..KEPT {
            tangent[i] -= term * power[i];
        }
        residual += term.length() * power_tail;
        let product = factor.times::<S, 4>(simd, j..KEPT, |i| power[i]);
        power = series::terms(&product);
        let left_out = product[2].abs().mul_add(later, product[3].abs() * (later + 8.0)).reduce_sum();
        power_tail = power_tail * growth + (KEPT as f64 * power[KEPT].abs() + left_out);
    }
    (tangent, residual)
}

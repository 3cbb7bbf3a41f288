//! Arithmetic on functions of x, for |x| <= 1, each held as a polynomial and a bound on its distance from that.
//!
//! These are the Taylor models of Makino and Berz. Each operation adds what it truncates and what it rounds to the
//! bound, so the result encloses the true function. Where a series diverges the bound is infinite or NaN, but the
//! terms are still its Taylor terms.

use std::ops::{Add, Mul};

use super::power::{RECIPROCALS, TERMS};

/// A sum of sixteen products rounds by less than this share of the sum of their magnitudes.
const ROUNDING: f64 = TERMS as f64 * f64::EPSILON;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct TaylorModel {
    pub terms: [f64; TERMS],
    pub error: f64,
}

/// Turns the `terms` of a polynomial in u into those in x, where u = centre + half x.
pub(crate) fn shift<T: Copy + Add<Output = T> + Mul<f64, Output = T>>(terms: &mut [T], centre: f64, half: f64) {
    let mut power = 1.0;
    for first in 0..terms.len() {
        for j in (first..terms.len() - 1).rev() {
            terms[j] = terms[j] + terms[j + 1] * centre;
        }
        (terms[first], power) = (terms[first] * power, power * half);
    }
}

impl TaylorModel {
    pub fn constant(value: f64) -> Self {
        Self::default() + value
    }

    /// The polynomial in u that has these coefficients, at most sixteen, with u = centre + half x.
    pub fn polynomial(coefficients: &[f64], centre: f64, half: f64) -> Self {
        let (mut model, reach) = (Self::default(), centre.abs() + half.abs());
        model.terms[..coefficients.len()].copy_from_slice(coefficients);
        shift(&mut model.terms[..coefficients.len()], centre, half);
        let size = coefficients.iter().rev().fold(0.0, |sum, term| sum * reach + term.abs());
        Self { error: 2.0 * coefficients.len() as f64 * f64::EPSILON * size, ..model }
    }

    /// Bounds the polynomial.
    pub fn norm(&self) -> f64 {
        self.terms.iter().map(|term| term.abs()).sum()
    }

    /// Bounds the polynomial's derivative.
    pub fn slope(&self) -> f64 {
        (1..TERMS).map(|j| j as f64 * self.terms[j].abs()).sum()
    }

    pub fn widened(self, error: f64) -> Self {
        Self { error: self.error + error, ..self }
    }

    /// From 0 to x.
    pub fn integral(self) -> Self {
        let terms = std::array::from_fn(|j| self.terms[j.saturating_sub(1)] * RECIPROCALS[j]);
        Self { terms, error: self.error + self.terms[TERMS - 1].abs() + f64::EPSILON * self.norm() }
    }

    /// The secant of the angle whose sine this is.
    pub fn secant(self) -> Self {
        // The series q of a^(-1/2) obeys 2aq' = -a'q. With r = aq² - 1 it is off by the factor (1 + r)^(1/2).
        let (square, mut root) = (self * self * -1.0 + 1.0, Self::default());
        root.terms[0] = 1.0 / square.terms[0].sqrt();
        for j in 1..TERMS {
            let sum: f64 = (1..=j).map(|i| (0.5 * i as f64 - j as f64) * square.terms[i] * root.terms[j - i]).sum();
            root.terms[j] = sum * RECIPROCALS[j] / square.terms[0];
        }
        let (residual, sway) = (square * (root * root) + -1.0, root.norm() - root.terms[0]);
        let residual = residual.norm() + residual.error;
        root.widened(if residual < 0.5 && sway < root.terms[0] { root.norm() * residual } else { f64::INFINITY })
    }

    pub fn sin_cos(self) -> [Self; 2] {
        // The series of exp(iu), for the change u from the middle. Its remainder is at most |u|^n / n!.
        let ((sin, cos), mut change) = (libm::sincos(self.terms[0]), self);
        change.terms[0] = 0.0;
        let (mut sums, mut power) = ([Self::constant(1.0), Self::default()], change);
        for n in 1..TERMS {
            if power.terms == [0.0; TERMS] {
                break;
            }
            sums[n % 2] = sums[n % 2] + power * if n % 4 < 2 { 1.0 } else { -1.0 };
            power = power * change * RECIPROCALS[n + 1];
        }
        let [even, odd] = sums.map(|sum| sum.widened(power.norm() + power.error + f64::EPSILON * sum.norm()));
        [even * sin + odd * cos, even * cos + odd * -sin]
    }
}

impl Add for TaylorModel {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        let sum =
            Self { terms: std::array::from_fn(|j| self.terms[j] + other.terms[j]), error: self.error + other.error };
        sum.widened(f64::EPSILON * sum.norm())
    }
}

impl Add<f64> for TaylorModel {
    type Output = Self;
    fn add(mut self, constant: f64) -> Self {
        self.terms[0] += constant;
        self.widened(f64::EPSILON * self.terms[0].abs())
    }
}

impl Mul<f64> for TaylorModel {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        let error = (self.error + f64::EPSILON * self.norm()) * factor.abs();
        Self { terms: self.terms.map(|term| term * factor), error }
    }
}

impl Mul for TaylorModel {
    type Output = Self;
    fn mul(self, other: Self) -> Self {
        let mut product = [0.0; 2 * TERMS];
        for (i, &term) in self.terms.iter().enumerate().filter(|(_, term)| **term != 0.0) {
            product[i..][..TERMS].iter_mut().zip(other.terms).for_each(|(sum, factor)| *sum += term * factor);
        }
        let (own, theirs) = (self.norm(), other.norm());
        let dropped: f64 = product[TERMS..].iter().map(|term| term.abs()).sum();
        let inherited = own * other.error + (theirs + other.error) * self.error;
        Self { terms: std::array::from_fn(|j| product[j]), error: dropped + inherited + ROUNDING * own * theirs }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn models_enclose_their_functions_tightly() {
        for half in [1e-3, 0.03, 0.1, 0.2] {
            let (cubic, at) = ([0.1, 0.5, -0.3, 0.2], |x: f64| 0.4 + half * x);
            let value = |x: f64| cubic.iter().rev().fold(0.0, |sum, term| sum * at(x) + term);
            let (model, line) =
                (TaylorModel::polynomial(&cubic, 0.4, half), TaylorModel::polynomial(&[0.0, 1.0], 0.4, half));
            let [sin, cos] = (model * 9.0).sin_cos();
            let cases: [(TaylorModel, &dyn Fn(f64) -> f64); 4] = [
                (sin, &|x| (9.0 * value(x)).sin()),
                (cos * model, &|x| (9.0 * value(x)).cos() * value(x)),
                (model.secant(), &|x| 1.0 / value(x).asin().cos()),
                (line.secant().integral() * half, &|x| at(x).asin() - 0.4f64.asin()),
            ];
            for (model, exact) in cases {
                let miss = |x: f64| (model.terms.iter().rev().fold(0.0, |sum, term| sum * x + term) - exact(x)).abs();
                let worst = (-10..=10).map(|i| miss(f64::from(i) / 10.0)).fold(0.0, f64::max);
                assert!(worst <= model.error + 1e-16 && model.error <= 1e-13 + 1e3 * worst, "{worst:e} {model:?}");
            }
        }
        assert!(!(TaylorModel::polynomial(&[0.0, 1.0], 0.5, 0.6).secant().error < 1.0));
    }
}

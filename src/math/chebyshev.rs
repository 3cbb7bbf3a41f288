//! A function on [-1, 1] as the Chebyshev series through its values at sixteen nodes.
//!
//! Each Chebyshev polynomial stays within ±1, so the terms bound the series, and the last ones estimate its error.

use arrayvec::ArrayVec;

use super::roots::find_root;
use super::simd::*;

const ORDER: usize = 2 * LANES;

/// The zeros of the polynomial of degree sixteen, cos((i + 1/2)π/16), by the series of the cosine.
pub(crate) const NODES: [f64; ORDER] = {
    let (mut nodes, mut i) = ([0.0; ORDER], 0);
    while i < LANES {
        let (angle, mut cosine, mut j) = ((i as f64 + 0.5) * std::f64::consts::PI / ORDER as f64, 1.0, 12.0);
        while j > 0.0 {
            (cosine, j) = (1.0 - cosine * angle * angle / (2.0 * j * (2.0 * j - 1.0)), j - 1.0);
        }
        (nodes[i], nodes[ORDER - 1 - i], i) = (cosine, -cosine, i + 1);
    }
    nodes
};

/// What the value at each node adds to each term.
const WEIGHTS: [[f64; ORDER]; ORDER] = {
    let (mut weights, mut i) = ([[2.0 / ORDER as f64; ORDER]; ORDER], 0);
    while i < ORDER {
        let (row, mut j) = (&mut weights[i], 2);
        row[1] *= NODES[i];
        while j < ORDER {
            (row[j], j) = (2.0 * NODES[i] * row[j - 1] - row[j - 2], j + 1);
        }
        (row[0], i) = (0.5 * row[0], i + 1);
    }
    weights
};

#[derive(Clone, Copy)]
pub(crate) struct Chebyshev {
    terms: [f64; ORDER],
    /// How many of them are used: at least one.
    count: usize,
}

impl Chebyshev {
    /// From the values at the [`NODES`]. This is part of a kernel.
    #[inline(always)]
    pub fn through<S: Simd>(simd: S, values: &[f64; ORDER]) -> Self {
        let (mut sums, mut terms) = ([Lanes::splat(simd, 0.0); 2], [0.0; ORDER]);
        for (weights, &value) in WEIGHTS.iter().zip(values) {
            for half in 0..2 {
                sums[half] = Lanes::from_slice(simd, &weights[half * LANES..][..LANES]).mul_add(value, sums[half]);
            }
        }
        for half in 0..2 {
            sums[half].store_slice(&mut terms[half * LANES..][..LANES]);
        }
        Self { terms, count: ORDER }
    }

    /// An estimate of its distance from a function that is smooth.
    pub fn tail(&self) -> f64 {
        self.terms[ORDER - 2].abs() + self.terms[ORDER - 1].abs()
    }

    /// Without the last terms that are no more than `noise`.
    pub fn trimmed(self, noise: f64) -> Self {
        Self { count: 1 + self.terms[..self.count].iter().rposition(|term| term.abs() > noise).unwrap_or(0), ..self }
    }

    /// Its magnitude is nowhere less than this.
    pub fn clearance(&self) -> f64 {
        self.terms[0].abs() - self.terms[1..self.count].iter().map(|term| term.abs()).sum::<f64>()
    }

    /// By Clenshaw's recurrence.
    pub fn value(&self, x: f64) -> f64 {
        let step = |(last, before): (f64, f64), term: &f64| ((term - before) + 2.0 * x * last, last);
        let (last, before) = self.terms[1..self.count].iter().rev().fold((0.0, 0.0), step);
        self.terms[0] - before + x * last
    }

    pub fn derivative(&self) -> Self {
        let mut terms = [0.0; ORDER];
        for j in (1..self.count).rev() {
            terms[j - 1] = terms.get(j + 1).unwrap_or(&0.0) + (2 * j) as f64 * self.terms[j];
        }
        terms[0] *= 0.5;
        Self { terms, count: (self.count - 1).max(1) }
    }

    /// The places, rising, where its sign changes. Each lies between two of its derivative's.
    pub fn roots(&self) -> ArrayVec<f64, ORDER> {
        let mut roots = ArrayVec::new();
        if self.count == 1 || !(self.clearance() <= 0.0) {
            return roots;
        }
        let (slope, mut from, mut before) = (self.derivative(), -1.0, self.value(-1.0));
        for to in slope.roots().into_iter().chain([1.0]) {
            let after = self.value(to);
            if (before < 0.0) != (after < 0.0) {
                let bracket = if before < 0.0 { (from, to) } else { (to, from) };
                let guess = from + (to - from) * (before / (before - after));
                roots.extend(find_root(|x| (self.value(x), slope.value(x)), bracket, guess, 1e-12));
            }
            (from, before) = (to, after);
        }
        roots
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::simd::testing::at_each_level;

    #[test]
    fn a_sine_has_its_values_roots_and_extrema() {
        at_each_level(|_| {
            let series = vectorised!(simd => Chebyshev::through(simd, &NODES.map(|x| (2.0 * x + 0.3).sin())));
            assert!(series.tail() < 1e-10 && (series.value(0.77) - 1.84f64.sin()).abs() < 1e-12);
            let (roots, extrema) = (series.roots(), series.derivative().roots());
            assert!(roots.len() == 1 && (roots[0] + 0.15).abs() < 1e-12 && extrema.len() == 2);
            assert!(extrema.iter().all(|x| (2.0 * x + 0.3).cos().abs() < 1e-10));
        });
    }
}

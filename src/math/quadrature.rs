//! The one quadrature: Gauss-Legendre with sixteen nodes, exact to degree 31.

use arrayvec::ArrayVec;

use crate::error::Result;

/// [`adaptive`] aims at this share of each integral.
const ACCURACY: f64 = 1e-12;
/// An integral whose error stays above this share of it has not settled. Rounding noise stays far below.
const UNSETTLED: f64 = 1e-4;
/// Enough to close in on both ends, and an end to chasing noise.
const MAX_CELLS: usize = 64;
/// The share of the interval at which [`adaptive`] stops closing in on a pole, before its nodes see only rounding.
const NARROWEST: f64 = 2e-7;

pub(crate) const NODE_COUNT: usize = 16;

/// The nodes on [0, 1], rising.
pub(crate) const NODES: [f64; NODE_COUNT] = [
    0.005299532504175033,
    0.02771248846338371,
    0.06718439880608412,
    0.12229779582249849,
    0.19106187779867811,
    0.2709916111713863,
    0.35919822461037054,
    0.4524937450811813,
    0.5475062549188188,
    0.6408017753896295,
    0.7290083888286137,
    0.8089381222013219,
    0.8777022041775016,
    0.9328156011939158,
    0.9722875115366163,
    0.994700467495825,
];

/// The weights, which add up to 1.
pub(crate) const WEIGHTS: [f64; NODE_COUNT] = [
    0.013576229705877048,
    0.031126761969323947,
    0.04757925584124639,
    0.06231448562776694,
    0.07479799440828837,
    0.08457825969750127,
    0.09130170752246179,
    0.09472530522753425,
    0.09472530522753425,
    0.09130170752246179,
    0.08457825969750127,
    0.07479799440828837,
    0.06231448562776694,
    0.04757925584124639,
    0.031126761969323947,
    0.013576229705877048,
];

/// The integral of `f` from `from` to `to`, by one application of the rule.
pub(crate) fn gauss(mut f: impl FnMut(f64) -> f64, from: f64, to: f64) -> f64 {
    let width = to - from;
    NODES.iter().zip(WEIGHTS).map(|(node, weight)| weight * f(from + width * node)).sum::<f64>() * width
}

/// The integrals of `N` functions that are never negative, and whether they settled, which they do not at a pole.
///
/// `f` gives their values at the nodes of one cell. The cell that halving changed most is halved next, so the error is
/// estimated. Each function is a square, and `noise` is the integral of the square of its root's rounding. Errors that
/// this explains do not count, nor do those below `blur` of the integral.
pub(crate) fn adaptive<const N: usize>(
    mut f: impl FnMut(&[f64; NODE_COUNT]) -> Result<[[f64; N]; NODE_COUNT]>,
    (from, to): (f64, f64),
    noise: [f64; N],
    blur: f64,
) -> Result<([f64; N], bool)> {
    #[derive(Clone, Copy)]
    struct Cell<const N: usize> {
        from: f64,
        to: f64,
        sums: [f64; N],
        errors: [f64; N],
    }
    let mut cell = |from: f64, to: f64| -> Result<Cell<N>> {
        let mut sums = [0.0; N];
        for (values, weight) in f(&NODES.map(|node| from + (to - from) * node))?.iter().zip(WEIGHTS) {
            (0..N).for_each(|i| sums[i] += weight * (to - from) * values[i]);
        }
        Ok(Cell { from, to, sums, errors: [0.0; N] })
    };
    let mut cells = ArrayVec::<Cell<N>, MAX_CELLS>::new();
    let mut worst = cell(from, to)?;
    loop {
        let middle = 0.5 * (worst.from + worst.to);
        let halves = [cell(worst.from, middle)?, cell(middle, worst.to)?];
        let errors = std::array::from_fn(|i| (halves[0].sums[i] + halves[1].sums[i] - worst.sums[i]).abs());
        cells.extend(halves.map(|half| Cell { errors, ..half }));
        let totals: [f64; N] = std::array::from_fn(|i| cells.iter().map(|cell| cell.sums[i]).sum());
        let share = |cell: &Cell<N>| (0..N).map(|i| (cell.errors[i] - noise[i]) / totals[i]).fold(0.0, f64::max);
        let index = (0..cells.len()).max_by(|&a, &b| share(&cells[a]).total_cmp(&share(&cells[b]))).unwrap_or(0);
        let was_full = cells.is_full();
        worst = cells.swap_remove(index);
        // The square of a sum also has twice the product of its terms.
        let cross = (0..N).map(|i| 2.0 * (noise[i] / totals[i]).sqrt()).fold(blur, f64::max).min(UNSETTLED);
        if share(&worst) <= ACCURACY.max(cross) || was_full || worst.to - worst.from <= NARROWEST * (to - from) {
            return Ok((totals, share(&worst) <= UNSETTLED));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_exact_to_degree_31() {
        for degree in 0..32 {
            assert!((gauss(|x| x.powi(degree), 0.0, 1.0) * f64::from(degree + 1) - 1.0).abs() < 1e-14);
        }
    }
}

//! Products of power series of up to sixteen terms, with the lanes across the terms of the result.

use std::ops::Range;

use super::power::TERMS;
use super::simd::*;

/// A series that others are multiplied by. It lies between zeros, so that each shift of it is one load.
pub(crate) struct Factor([f64; 3 * TERMS]);

impl Factor {
    #[inline(always)]
    pub fn new(terms: &[f64]) -> Self {
        let mut padded = [0.0; 3 * TERMS];
        padded[TERMS..][..terms.len()].copy_from_slice(terms);
        Self(padded)
    }

    /// Its product with the series that has `term(i)` for the `orders` and no others, eight terms to a block. Four
    /// blocks hold all of it. This is part of a kernel.
    #[inline(always)]
    pub fn times<S: Simd, const BLOCKS: usize>(
        &self,
        simd: S,
        orders: Range<usize>,
        term: impl Fn(usize) -> f64,
    ) -> [Lanes<S>; BLOCKS] {
        let mut sums = [Lanes::splat(simd, 0.0); BLOCKS];
        for i in orders.start..orders.end.min(TERMS) {
            let (shifted, term) = (&self.0[TERMS - i..][..BLOCKS * LANES], term(i));
            for block in 0..BLOCKS {
                sums[block] = Lanes::from_slice(simd, &shifted[block * LANES..][..LANES]).mul_add(term, sums[block]);
            }
        }
        sums
    }
}

/// The terms of a product, by order.
#[inline(always)]
pub(crate) fn terms<S: Simd>(blocks: &[Lanes<S>]) -> [f64; TERMS] {
    let mut terms = [0.0; TERMS];
    for (terms, block) in terms.chunks_exact_mut(LANES).zip(blocks) {
        block.store_slice(terms);
    }
    terms
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::simd::testing::at_each_level;

    #[test]
    fn the_square_of_a_geometric_series_counts_its_pairs_of_terms() {
        at_each_level(|level| {
            let halves = vectorised!(simd => {
                let square = Factor::new(&[1.0; TERMS]).times::<_, 4>(simd, 0..TERMS, |_| 1.0);
                [terms(&square[..2]), terms(&square[2..])]
            });
            let pairs = Vec::from_iter((1..=16).chain((0..16).rev()).map(f64::from));
            assert_eq!(halves.as_flattened(), pairs, "{level:?}");
        });
    }
}

//! Banded linear systems with points as their unknowns, eliminated a row at a time.
//!
//! There is no pivoting, which is stable for totally positive matrices such as those of B-spline collocation.

use std::ops::{Mul, Sub};

use crate::error::Result;
use crate::memory;

/// The most entries on either side of the diagonal.
pub(crate) const REACH: usize = 9;

/// The entries of a row, with the diagonal at `REACH`.
pub(crate) type Row = [f64; 2 * REACH + 1];

pub(crate) struct Banded<T> {
    /// For each row so far, the entries right of a diagonal of 1, and the right side.
    upper: Vec<([f64; REACH], T)>,
}

impl<T: Copy + Default + Sub<Output = T> + Mul<f64, Output = T>> Banded<T> {
    pub fn new(rows: usize) -> Result<Self> {
        Ok(Self { upper: memory::with_capacity(rows)? })
    }

    /// Adds the next row, whose entries before `first` are zero, as are any that lie outside the matrix or further
    /// than `reach` from the diagonal.
    #[inline(always)]
    pub fn add_row(&mut self, row: &Row, reach: usize, first: usize, mut right: T) {
        let mut row = *row;
        for column in REACH - reach..REACH {
            if column >= first {
                let (factor, (upper, upper_right)) = (row[column], &self.upper[self.upper.len() + column - REACH]);
                for j in 0..reach {
                    row[column + 1 + j] -= factor * upper[j];
                }
                right = right - *upper_right * factor;
            }
        }
        let per_diagonal = 1.0 / row[REACH];
        self.upper.push((std::array::from_fn(|i| row[REACH + 1 + i] * per_diagonal), right * per_diagonal));
    }

    /// Writes one unknown for each row. A singular matrix gives values that are not finite.
    #[inline(always)]
    pub fn solve(&self, reach: usize, unknowns: &mut [T]) {
        let mut later = [T::default(); REACH];
        for ((upper, right), unknown) in self.upper.iter().zip(unknowns).rev() {
            *unknown = (0..reach).rev().fold(*right, |rest, j| rest - later[j] * upper[j]);
            later = std::array::from_fn(|i| if i == 0 { *unknown } else { later[i - 1] });
        }
    }
}

//! Linear least squares along a chain of stages, in time that grows with their number.
//!
//! Each stage has two controls and a state of four numbers, and the next state is an affine function of those. This is
//! the square-root information smoother (Bierman, "Factorization Methods for Discrete Sequential Estimation", 1977).
//! From the last stage to the first, Gram-Schmidt's method eliminates the controls, and leaves four rows that stand
//! for the cost of all that follows. No rows are squared, so their weights may differ by twenty decades.

use super::simd::*;
use crate::error::Result;
use crate::memory;

/// An affine function of a stage's unknowns: the factors of both controls and of the state, then a constant, then 0.
pub(crate) type Row = [f64; LANES];
/// The first column of the state.
pub(crate) const STATE: usize = 2;
pub(crate) const CONSTANT: usize = 6;
/// The rows of cost that a stage has.
pub(crate) const ROWS: usize = 6;

/// An unknown with less weight counts as having none, since dividing by it could overflow.
const WEIGHTLESS: f64 = 1e-150;

/// The cost is the sum of each row's square times its weight. An unknown that no row has is 0.
pub(crate) struct Stage<S: Simd> {
    pub rows: [Lanes<S>; ROWS],
    pub weights: [f64; ROWS],
    pub next: [Lanes<S>; 4],
}

pub(crate) trait Stages {
    /// This is part of a kernel, so it is always inlined.
    fn stage<S: Simd>(&self, simd: S, index: usize) -> Stage<S>;
}

/// Wishes for the state at one end of the chain: the cost is the sum of `weights × (state - values)²`.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Boundary {
    pub values: [f64; 4],
    pub weights: [f64; 4],
}

/// The solution, and room that is used again and again.
#[derive(Default)]
pub(crate) struct Chain {
    /// For each stage, the two rows that its controls make 0, then the next state.
    kept: Vec<[Row; 6]>,
    /// For each stage, its controls and state in the columns of a row.
    pub unknowns: Vec<Row>,
}

impl Chain {
    /// Returns the least cost.
    pub fn solve(&mut self, stages: &impl Stages, count: usize, ends: &[Boundary; 2]) -> Result<f64> {
        if self.kept.len() < count {
            memory::refill(&mut self.kept, [[0.0; LANES]; 6], count)?;
        }
        memory::refill(&mut self.unknowns, [0.0; LANES], count)?;
        Ok(vectorised!(simd => self.sweep(simd, stages, ends)))
    }

    #[inline(always)]
    fn sweep<S: Simd>(&mut self, simd: S, stages: &impl Stages, ends: &[Boundary; 2]) -> f64 {
        let zero = Lanes::splat(simd, 0.0);
        let (mut ahead, mut cost) = (Triangle::of(&ends[1]), 0.0);
        for (index, kept) in self.kept[..self.unknowns.len()].iter_mut().enumerate().rev() {
            let stage = stages.stage(simd, index);
            let (mut rows, mut weights) = ([[0.0; LANES]; ROWS + 4], [0.0; ROWS + 4]);
            for i in 0..ROWS {
                (rows[i], weights[i]) = (stage.rows[i].to_array(), stage.weights[i]);
            }
            for i in 0..4 {
                let known = &ahead.rows[STATE + i];
                let mut row = Lanes::from_slice(simd, &unit(CONSTANT)) * known[CONSTANT];
                for j in i..4 {
                    row = stage.next[j].mul_add(known[STATE + j], row);
                }
                (rows[ROWS + i], weights[ROWS + i]) = (row.to_array(), ahead.weights[STATE + i]);
                kept[STATE + i] = stage.next[i].to_array();
            }
            cost += ahead.eliminate(zero, &mut rows, &weights);
            kept[..STATE].copy_from_slice(&ahead.rows[..STATE]);
        }
        let start = Triangle::of(&ends[0]);
        let (mut rows, mut weights) = ([[0.0; LANES]; ROWS + 4], [0.0; ROWS + 4]);
        for i in 0..4 {
            (rows[i], weights[i]) = (start.rows[STATE + i], start.weights[STATE + i]);
            rows[4 + i][STATE..].copy_from_slice(&ahead.rows[STATE + i][STATE..]);
            weights[4 + i] = ahead.weights[STATE + i];
        }
        cost += ahead.eliminate(zero, &mut rows, &weights);

        let mut values = unit(CONSTANT);
        for column in (STATE..CONSTANT).rev() {
            values[column] = -after(column + 1, &ahead.rows[column], &values);
        }
        for (kept, unknowns) in self.kept.iter().zip(&mut self.unknowns) {
            values[1] = -after(2, &kept[1], &values);
            values[0] = -after(1, &kept[0], &values);
            *unknowns = values;
            for i in STATE..CONSTANT {
                values[i] = after(0, &kept[i], unknowns);
            }
        }
        cost
    }
}

/// The row that is this column alone.
#[inline(always)]
pub(crate) fn unit(column: usize) -> Row {
    std::array::from_fn(|i| if i == column { 1.0 } else { 0.0 })
}

/// The value of a row from its column `first` on.
#[inline(always)]
fn after(first: usize, row: &Row, values: &Row) -> f64 {
    (first..CONSTANT).rev().fold(row[CONSTANT], |sum, i| sum + row[i] * values[i])
}

/// One row for each unknown, with 1 on the diagonal. What stands before the diagonal is rounding, and is never read.
struct Triangle {
    rows: [Row; CONSTANT],
    weights: [f64; CONSTANT],
}

impl Triangle {
    #[inline(always)]
    fn of(boundary: &Boundary) -> Self {
        let mut triangle = Self { rows: std::array::from_fn(unit), weights: [0.0; CONSTANT] };
        for i in 0..4 {
            (triangle.rows[STATE + i][CONSTANT], triangle.weights[STATE + i]) =
                (-boundary.values[i], boundary.weights[i]);
        }
        triangle
    }

    /// Becomes the triangle with the same cost as `rows`, less a part that no unknown changes, which it returns.
    #[inline(always)]
    fn eliminate<S: Simd>(&mut self, zero: Lanes<S>, rows: &mut [Row; ROWS + 4], weights: &[f64; ROWS + 4]) -> f64 {
        for column in 0..CONSTANT {
            let mut sums = [zero; 2];
            for (i, row) in rows.iter().enumerate() {
                sums[i % 2] = Lanes::from_slice(zero.simd, row).mul_add(weights[i] * row[column], sums[i % 2]);
            }
            let sum = sums[0] + sums[1];
            self.weights[column] = sum[column];
            if !(self.weights[column] > WEIGHTLESS) {
                self.rows[column] = [0.0; LANES];
                continue;
            }
            let pivot = sum * (1.0 / self.weights[column]);
            self.rows[column] = pivot.to_array();
            for row in rows.iter_mut() {
                *row = pivot.mul_add(-row[column], Lanes::from_slice(zero.simd, row)).to_array();
            }
        }
        rows.iter().zip(weights).map(|(row, weight)| weight * row[CONSTANT] * row[CONSTANT]).sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::simd::testing::at_each_level;

    /// The rows of cost, then those of the next state.
    struct Given(Vec<[Row; ROWS + 4]>);

    impl Stages for Given {
        fn stage<S: Simd>(&self, simd: S, index: usize) -> Stage<S> {
            let row = |i: usize| Lanes::from_slice(simd, &self.0[index][i]);
            Stage { rows: std::array::from_fn(row), weights: [2.0; ROWS], next: std::array::from_fn(|i| row(ROWS + i)) }
        }
    }

    /// By running the chain forwards from the first state and all controls.
    fn cost(stages: &Given, ends: &[Boundary; 2], unknowns: &[Row]) -> f64 {
        let at_end = |end: &Boundary, values: &Row| {
            (0..4).map(|i| end.weights[i] * (values[STATE + i] - end.values[i]).powi(2)).sum::<f64>()
        };
        let (mut values, mut cost) = (unknowns[0], at_end(&ends[0], &unknowns[0]));
        for (rows, controls) in stages.0.iter().zip(unknowns) {
            values[..STATE].copy_from_slice(&controls[..STATE]);
            let results = rows.map(|row| after(0, &row, &values));
            cost += results[..ROWS].iter().map(|result| 2.0 * result * result).sum::<f64>();
            values[STATE..CONSTANT].copy_from_slice(&results[ROWS..]);
        }
        cost + at_end(&ends[1], &values)
    }

    #[test]
    fn the_solution_has_the_stated_cost_and_no_slope() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut row = |_| std::array::from_fn(|i| if i <= CONSTANT { random.f64() - 0.5 } else { 0.0 });
        let stages = Given((0..7).map(|_| std::array::from_fn(&mut row)).collect());
        let ends = [[1.0, 0.0, 3.0, 0.0], [0.0, 1e3, 1.0, 2.0]].map(|weights| Boundary { values: [0.3; 4], weights });
        at_each_level(|_| {
            let mut chain = Chain::default();
            let least = chain.solve(&stages, 7, &ends).unwrap();
            assert!((cost(&stages, &ends, &chain.unknowns) / least - 1.0).abs() < 1e-13);
            for (stage, column) in (0..7).flat_map(|j| [(j, 0), (j, 1)]).chain((STATE..CONSTANT).map(|i| (0, i))) {
                let [up, down] = [0.1, -0.1].map(|step| {
                    let mut moved = chain.unknowns.clone();
                    moved[stage][column] += step;
                    cost(&stages, &ends, &moved)
                });
                assert!(up > least && (up - down).abs() < 1e-11, "{stage} {column}");
            }
        });
    }
}

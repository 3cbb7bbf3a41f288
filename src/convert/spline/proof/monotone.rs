//! The first steps of the proof in `math::curvature`, on SIMD. With A = z' x z'' and B = |z'|², the curvature's rate has
//! the sign of A'B - (3/2)AB'. Cells that these steps leave open go to the full proof.

use super::series::SplineSeries;
use crate::math::basis::{Degree, MAX_DEGREE};
use crate::math::simd::*;

type Terms<S> = [Lanes<S>; 2 * MAX_DEGREE];

/// A bit for each lane that is proved to have the sign of `trend`, and a bit for each that is shown not to.
#[inline(always)]
pub(super) fn decide<S: Simd>(
    series: &SplineSeries<S>,
    degree: impl Degree,
    per_half: Lanes<S>,
    trend: i8,
) -> (u64, u64) {
    let (p, zero) = (degree.get(), Lanes::splat(per_half.token(), 0.0));
    let mut velocity = [[zero; 2]; MAX_DEGREE];
    for j in 0..p {
        let factor = per_half * (j + 1) as f64;
        velocity[j] = [series[j + 1][0] * factor, series[j + 1][1] * factor];
    }
    let (mut a, mut b) = ([zero; 2 * MAX_DEGREE], [zero; 2 * MAX_DEGREE]);
    degree.each(
        0..p,
        #[inline(always)]
        |i| {
            let [xi, yi] = velocity[i];
            b[2 * i] += xi.mul_add(xi, yi * yi);
            for j in i + 1..p {
                let [xj, yj] = velocity[j];
                a[i + j - 1] = xi.mul_sub(yj, yi * xj).mul_add((j - i) as f64, a[i + j - 1]);
                b[i + j] = xi.mul_add(xj, yi * yj).mul_add(2.0, b[i + j]);
            }
        },
    );
    // Term j of the velocity is rounded like a j-th difference of unit vectors.
    let rounding = ((p * p) << p) as f64 * f64::EPSILON;
    let (mut most_a, mut least_a_slope) = (a[0].abs() + a[1].abs(), a[1] * f64::from(trend) - rounding);
    let (mut least_b, mut most_b_slope) = (b[0] - b[1].abs(), b[1].abs() + rounding);
    for m in 2..2 * p - 1 {
        (most_a, least_a_slope) = (most_a + a[m].abs(), a[m].abs().mul_add(-(m as f64), least_a_slope));
        (least_b, most_b_slope) = (least_b - b[m].abs(), b[m].abs().mul_add(m as f64, most_b_slope));
    }
    // Usually the leading terms outweigh all the others.
    let clear = (least_a_slope * least_b).simd_gt(most_a * most_b_slope * 1.5) & least_b.simd_gt(0.0);
    if clear.all_true() {
        return (u64::MAX, 0);
    }
    let margin = (b[0] * 2.0 - least_b + most_a * 1.5) * (2.0 * rounding);
    let (proved, refuted) = by_halves(&a, &b, p, trend, margin);
    (clear.to_bitmask() | proved, refuted)
}

/// The same from the Bernstein coefficients on each half of the cell, of which those at the ends are values.
fn by_halves<S: Simd>(a: &Terms<S>, b: &Terms<S>, p: usize, trend: i8, margin: Lanes<S>) -> (u64, u64) {
    stage(
        margin.token(),
        #[inline(always)]
        || {
            let (n, zero) = (4 * p - 7, Lanes::splat(margin.token(), 0.0));
            let mut rate = [zero; 4 * MAX_DEGREE];
            for i in 0..2 * p - 3 {
                for j in usize::from(i == 0)..2 * p - 1 {
                    rate[i + j - 1] =
                        (a[i] * b[j]).mul_add((i as f64 - 1.5 * j as f64) * f64::from(trend), rate[i + j - 1]);
                }
            }
            let (mut least, mut least_value) = (rate[0], rate[0]);
            for side in [1.0, -1.0] {
                let (mut table, mut factor) = (rate, 1.0);
                for j in 1..=n {
                    factor *= side * j as f64 / (n + 1 - j) as f64;
                    table[j] *= factor;
                }
                for left in (1..=n).rev() {
                    for j in 0..left {
                        table[j] += table[j + 1];
                    }
                    least = least.min(table[0]);
                }
                // NaN reaches the last coefficient, and `min` might drop it.
                (least, least_value) = (table[0].mul_add(0.0, least), least_value.min(table[0]));
            }
            (least.simd_gt(margin).to_bitmask(), least_value.simd_lt(-margin).to_bitmask())
        },
    )
}

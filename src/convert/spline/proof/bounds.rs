//! From the two series on a cell to bounds on their difference.

use super::Cells;
use super::series::{Series, SplineSeries};
use crate::math::basis::{Degree, MAX_DEGREE};
use crate::math::panels::{RECIPROCALS, TERMS};
use crate::math::simd::*;

/// Terms of the error, beyond the spline's degree, that are bounded by Bernstein coefficients. Later ones are added up.
const EXTRA_TERMS: usize = 4;
const MAX_HULL: usize = MAX_DEGREE + EXTRA_TERMS + 1;

/// What is known of the source on each cell.
pub(super) struct Source<'a, S: Simd> {
    pub series: &'a Series<S, TERMS>,
    /// Bounds on the second and first derivative, by station, of what the series leaves out.
    pub error: [Lanes<S>; 2],
}

/// Bounds on the errors of position and curvature, which are infinite rather than NaN.
#[inline(always)]
pub(super) fn errors<S: Simd>(
    fitted: &SplineSeries<S>,
    degree: impl Degree,
    span_width: Lanes<S>,
    source: &Source<S>,
    cells: &Cells<S>,
) -> [Lanes<S>; 2] {
    let (p, half, per_half) = (degree.get(), cells.half, cells.per_half);
    // Along and across the source's tangent, since an error along it hardly bends the curve.
    let [x, y] = source.series[1];
    let per_speed = hypot(x, y).max(f64::MIN_POSITIVE).recip();
    let (cos, sin) = (x * per_speed, y * per_speed);
    let zero = Lanes::splat(half.token(), 0.0);
    let (mut error, mut source_bend, mut tail) = ([[zero; 2]; MAX_HULL], [zero; 2], [zero; 3]);
    for j in 0..TERMS {
        let ([mut x, mut y], bends) = (source.series[j], (j * j.saturating_sub(1)) as f64);
        source_bend = [x.abs().mul_add(bends, source_bend[0]), y.abs().mul_add(bends, source_bend[1])];
        if j <= p {
            (x, y) = (x - fitted[j][0], y - fitted[j][1]);
        }
        if j <= p + EXTRA_TERMS {
            error[j] = [x.mul_add(cos, y * sin), y.mul_sub(cos, x * sin)];
        } else {
            let size = x.abs() + y.abs();
            tail = [tail[0] + size, size.mul_add(j as f64, tail[1]), size.mul_add(bends, tail[2])];
        }
    }
    let [distance, slope, along, across] = stage(
        half.token(),
        #[inline(always)]
        || hull_bounds(&error, degree),
    );

    // With e the error by station and T the source's tangent, the spline's curvature is
    // (k(1 + e'.T) + T x e'' + e' x e'') / |T + e'|³, and T turns by at most k * half from the axis used above.
    let per_half2 = per_half * per_half;
    let k = hypot(source_bend[0], source_bend[1]).mul_add(per_half2, source.error[0]);
    let rounding = per_half / span_width * (16.0 * p as f64 * f64::EPSILON);
    let slope = (slope + tail[1]).mul_add(per_half, source.error[1] + 32.0 * f64::EPSILON);
    let unplaced = tail[2].mul_add(per_half2, source.error[0] + rounding);
    let (along, across) = (along * per_half2, across * per_half2);
    let bend = hypot(along, across);
    let sideways = bend.min(along.mul_add(k.mul_add(half, source.error[1]), across)) + unplaced;
    let speed = -slope + 1.0;
    let curvature =
        (k * slope * slope.mul_add(4.0, 2.0) + slope.mul_add(bend + unplaced, sideways)) / (speed * speed * speed);

    let (infinite, position) = (Lanes::splat(half.token(), f64::INFINITY), distance + tail[0]);
    [
        position.simd_ge(0.0).select(position, infinite),
        (curvature.simd_ge(0.0) & speed.simd_gt(0.0)).select(curvature, infinite),
    ]
}

/// Bounds on the length of the error, on that of its derivative, and on each axis of its second derivative.
/// NaN in the series gives NaN in the first.
#[inline(always)]
fn hull_bounds<S: Simd>(series: &Series<S, MAX_HULL>, degree: impl Degree) -> [Lanes<S>; 4] {
    let n = degree.get() + EXTRA_TERMS;
    let zero = Lanes::splat(series[0][0].token(), 0.0);
    let (mut distance, mut slope, mut along, mut across, mut poison) = (zero, zero, zero, zero, zero);
    for side in [1.0, -1.0] {
        // Divided by the binomials, the terms are the first differences of each order of the Bernstein coefficients.
        let (mut table, mut factor) = ([[zero; 2]; MAX_HULL], 1.0);
        for j in 0..n + 1 {
            table[j] = [series[j][0] * factor, series[j][1] * factor];
            factor *= side * (j + 1) as f64 * RECIPROCALS[n - j];
        }
        degree.each(
            0..n + 1,
            #[inline(always)]
            |index| {
                let left = n - index;
                distance = distance.max(table[0][0].mul_add(table[0][0], table[0][1] * table[0][1]));
                if left >= 1 {
                    slope = slope.max(table[1][0].mul_add(table[1][0], table[1][1] * table[1][1]));
                }
                if left >= 2 {
                    (along, across) = (along.max(table[2][0].abs()), across.max(table[2][1].abs()));
                }
                for j in 0..left {
                    table[j] = [table[j][0] + table[j + 1][0], table[j][1] + table[j + 1][1]];
                }
            },
        );
        poison = (table[0][0] + table[0][1]).mul_add(0.0, poison);
    }
    let second = (n * (n - 1)) as f64;
    [distance.sqrt() + poison, slope.sqrt() * n as f64, along * second, across * second]
}

#[inline(always)]
fn hypot<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    x.mul_add(x, y * y).sqrt()
}

//! The spline and the source as polynomials in each cell's own variable, which runs from -1 to 1.

use super::Cells;
use crate::convert::spline::fit::Spline;
use crate::math::basis::{Degree, Knots, MAX_DEGREE};
use crate::math::panels::{RECIPROCALS, TERMS};
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// The terms of a polynomial, for x and for y.
pub(super) type Series<S, const N: usize> = [[Lanes<S>; 2]; N];
pub(super) type SplineSeries<S> = Series<S, { MAX_DEGREE + 1 }>;

/// The spline relative to `origin`, and the widths of the spans in units of the cells' half-widths.
///
/// Differences of the control points give those of each derivative, which its own basis then evaluates.
#[inline(always)]
pub(super) fn of_spline<S: Simd>(
    spline: &Spline,
    degree: impl Degree,
    origin: Vec2,
    cells: &Cells<S>,
    series: &mut SplineSeries<S>,
) -> Lanes<S> {
    let (p, simd) = (degree.get(), cells.centre.token());
    let knots = Knots::gather(&spline.knots, p, &cells.spans, cells.centre, cells.per_half);
    let mut raw = [[[0.0; LANES]; 2]; MAX_DEGREE + 1];
    for lane in 0..LANES {
        for (raw, point) in raw.iter_mut().zip(&spline.points[cells.spans[lane] - p..][..p + 1]) {
            (raw[0][lane], raw[1][lane]) = (point.x, point.y);
        }
    }
    // Row d of these triangles, for the functions of degree d, starts at d(d + 1)/2.
    let one = Lanes::splat(simd, 1.0);
    let mut basis = [one; (MAX_DEGREE + 1) * (MAX_DEGREE + 2) / 2];
    let mut per_support = [one; (MAX_DEGREE + 1) * (MAX_DEGREE + 2) / 2];
    let mut values = [one; MAX_DEGREE + 1];
    degree.each(
        1..p + 1,
        #[inline(always)]
        |degree| {
            let row = degree * (degree + 1) / 2;
            for i in 0..degree {
                per_support[row + i] = knots.support(degree, i).recip();
            }
            knots.raise(
                degree,
                &mut values,
                #[inline(always)]
                |i| per_support[row + i],
            );
            basis[row..row + degree + 1].copy_from_slice(&values[..degree + 1]);
        },
    );
    for axis in 0..2 {
        let (mut controls, mut binomial) = (values, 1.0);
        for i in 0..p + 1 {
            controls[i] = Lanes::from_slice(simd, &raw[i][axis]);
        }
        degree.each(
            0..p + 1,
            #[inline(always)]
            |order| {
                let degree = p - order;
                let (row, origin) =
                    (degree * (degree + 1) / 2, if order == 0 { [origin.x, origin.y][axis] } else { 0.0 });
                let mut sum = (controls[degree] - origin) * basis[row + degree];
                for i in 0..degree {
                    sum = (controls[i] - origin).mul_add(basis[row + i], sum);
                    controls[i] = (controls[i + 1] - controls[i]) * per_support[row + i];
                }
                series[order][axis] = sum * binomial;
                binomial *= degree as f64 * RECIPROCALS[order + 1];
            },
        );
    }
    knots.support(1, 0)
}

/// The panels of a piece that starts at station `offset`, and bounds on the second and first derivative of what they
/// leave out.
#[inline(always)]
pub(super) fn of_source<S: Simd>(cells: &Cells<S>, offset: f64, series: &mut Series<S, TERMS>) -> [Lanes<S>; 2] {
    let simd = cells.centre.token();
    for block in 0..TERMS / 4 {
        let mut rows = [cells.centre; LANES];
        for lane in 0..LANES {
            rows[lane] = Lanes::from_slice(simd, &cells.panels[lane].terms.as_flattened()[LANES * block..][..LANES]);
        }
        series.as_flattened_mut()[LANES * block..][..LANES].copy_from_slice(&transposed(rows));
    }
    let per_half = Lanes::from_fn(simd, |lane| cells.panels[lane].per_half);
    let shift = (cells.centre - offset - Lanes::from_fn(simd, |lane| cells.panels[lane].centre)) * per_half;
    let ratio = cells.half * per_half;
    for axis in 0..2 {
        let mut terms = [shift; TERMS];
        for j in 0..TERMS {
            terms[j] = series[j][axis];
        }
        // Horner's rule, repeated, moves the origin. It runs by diagonals, whose steps do not wait for each other.
        unrolled::<TERMS>(
            1..TERMS,
            #[inline(always)]
            |count| {
                for j in TERMS - 1 - count..TERMS - 1 {
                    terms[j] = terms[j + 1].mul_add(shift, terms[j]);
                }
            },
        );
        let mut factor = Lanes::splat(simd, 1.0);
        for j in 0..TERMS {
            (series[j][axis], factor) = (terms[j] * factor, factor * ratio);
        }
    }
    let bend_error = Lanes::from_fn(simd, |lane| cells.panels[lane].bend_error);
    [bend_error, bend_error / per_half]
}

//! Proved bounds on a spline's errors in position and curvature, and the proof that its curvature is monotone.
//!
//! A cell is where one span and one panel overlap, so on it the error is a polynomial. Its Bernstein coefficients on
//! each half of the cell bound it and its derivatives. Eight cells are proved at once, one in each lane.
//! Truncation is bounded exactly; the rounding of the proof's own arithmetic is allowed for with a wide margin.

use std::ops::Range;

use super::fit::Spline;
use super::segments::Segment;
use crate::math::basis::{Knots, MAX_DEGREE};
use crate::math::bezier::Bezier;
use crate::math::curvature::{Quantity, sign_polynomial};
use crate::math::panels::{Panel, RECIPROCALS, TERMS};
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// Terms of the error, beyond the spline's degree, that are bounded by Bernstein coefficients. Later ones are added up.
const EXTRA_TERMS: usize = 4;
/// A polynomial in the cell's own variable, from -1 to 1, for x and for y.
type Series<S, const N: usize> = [[Lanes<S>; 2]; N];

/// Upper bounds in the curve's units, never NaN, and whether the curvature is monotone where it must be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub position: f64,
    pub curvature: f64,
    pub monotone: bool,
}

impl Verdict {
    pub const FLAWLESS: Self = Self { position: 0.0, curvature: 0.0, monotone: true };

    #[inline(always)]
    pub fn worse(self, other: Self) -> Self {
        Self {
            position: if other.position > self.position { other.position } else { self.position },
            curvature: if other.curvature > self.curvature { other.curvature } else { self.curvature },
            monotone: self.monotone & other.monotone,
        }
    }
}

/// Proves the `spans` of a spline that cover a segment whose panels start at `origin`, with one verdict for each.
/// The positions leave out the segment's floor.
pub(super) fn prove(spline: &Spline, spans: Range<usize>, segment: &Segment, origin: Vec2, verdicts: &mut [Verdict]) {
    verdicts.fill(Verdict::FLAWLESS);
    let task = Task { spline, segment, origin };
    vectorised!(simd => task.walk(simd, spline.degree, spans.clone(), verdicts));
    for (span, verdict) in spans.zip(verdicts).filter(|(_, verdict)| !verdict.monotone) {
        let p = spline.degree;
        let bezier = Bezier::from_span(&spline.points[span - p..=span], None, &spline.knots[span + 1 - p..=span + p]);
        verdict.monotone = sign_polynomial(&bezier.hodograph(0.0), Quantity::Rate).has_sign(segment.trend);
    }
}

struct Task<'a> {
    spline: &'a Spline,
    segment: &'a Segment<'a>,
    origin: Vec2,
}

struct Cells<'a> {
    spans: [usize; LANES],
    panels: [&'a Panel; LANES],
    from: [f64; LANES],
    to: [f64; LANES],
}

impl Task<'_> {
    #[inline(always)]
    fn walk<S: Simd>(&self, simd: S, p: usize, spans: Range<usize>, verdicts: &mut [Verdict]) {
        let (knots, list) = (&self.spline.knots, self.segment.list());
        let (mut span, mut panel, mut from) = (spans.start, 0, knots[spans.start]);
        while span < spans.end {
            // Spare lanes repeat a cell, which does no harm.
            let panel_end =
                |i: usize| if i + 1 < list.len() { self.segment.offset + list[i].to } else { f64::INFINITY };
            while panel_end(panel) <= from {
                panel += 1;
            }
            let to = knots[span + 1].min(panel_end(panel));
            let mut cells =
                Cells { spans: [span; LANES], panels: [&list[panel]; LANES], from: [from; LANES], to: [to; LANES] };
            let mut used = 0;
            while used < LANES && span < spans.end {
                while panel_end(panel) <= from {
                    panel += 1;
                }
                let to = knots[span + 1].min(panel_end(panel));
                (cells.spans[used], cells.panels[used], cells.from[used], cells.to[used]) =
                    (span, &list[panel], from, to);
                span += usize::from(to == knots[span + 1]);
                (from, used) = (to, used + 1);
            }
            let (position, curvature, monotone) = self.bound(simd, p, &cells);
            for lane in 0..used {
                let found = Verdict {
                    position: position[lane],
                    curvature: curvature[lane],
                    monotone: monotone >> lane & 1 == 1,
                };
                let verdict = &mut verdicts[cells.spans[lane] - spans.start];
                *verdict = verdict.worse(found);
            }
        }
    }

    /// The bounds of each cell, and a bit for each whose curvature the quick test shows to be monotone.
    #[inline(always)]
    fn bound<S: Simd>(&self, simd: S, p: usize, cells: &Cells) -> ([f64; LANES], [f64; LANES], u64) {
        let (from, to) = (Lanes::from_slice(simd, &cells.from), Lanes::from_slice(simd, &cells.to));
        let centre = (from + to) * 0.5;
        let half = (to - centre).max(centre - from);
        let per_half = half.recip();
        let knots = Knots::gather(&self.spline.knots, p, &cells.spans, centre, per_half);
        let fitted = stage(
            simd,
            #[inline(always)]
            || self.spline_series(simd, p, cells, &knots),
        );
        let (mut error, source_error) = stage(
            simd,
            #[inline(always)]
            || source_series(cells, centre - self.segment.offset, half),
        );

        // Along and across the source's tangent, since an error along it hardly bends the curve.
        let [x, y] = error[1];
        let per_speed = x.mul_add(x, y * y).max(f64::MIN_POSITIVE).sqrt().recip();
        let (cos, sin) = (x * per_speed, y * per_speed);
        let zero = Lanes::splat(simd, 0.0);
        let (mut source_bend, mut tail) = ([zero; 2], [zero; 3]);
        for j in 0..TERMS {
            let ([mut x, mut y], bends) = (error[j], (j * j.saturating_sub(1)) as f64);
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
            simd,
            #[inline(always)]
            || hull_bounds(&error, p + EXTRA_TERMS),
        );

        // With e the error by station and T the source's tangent, the spline's curvature is
        // (k(1 + e'.T) + T x e'' + e' x e'') / |T + e'|³, and T turns by at most k * half from the axis used above.
        let per_half2 = per_half * per_half;
        let k = hypot(source_bend[0], source_bend[1]).mul_add(per_half2, source_error[0]);
        let rounding = per_half / knots.support(1, 0) * (16.0 * p as f64 * f64::EPSILON);
        let slope = (slope + tail[1]).mul_add(per_half, source_error[1] + 32.0 * f64::EPSILON);
        let unplaced = tail[2].mul_add(per_half2, source_error[0] + rounding);
        let (along, across) = (along * per_half2, across * per_half2);
        let bend = hypot(along, across);
        let sideways = bend.min(along.mul_add(k.mul_add(half, source_error[1]), across)) + unplaced;
        let speed = -slope + 1.0;
        let curvature =
            (k * slope * slope.mul_add(4.0, 2.0) + slope.mul_add(bend + unplaced, sideways)) / (speed * speed * speed);

        let (infinite, position) = (Lanes::splat(simd, f64::INFINITY), distance + tail[0]);
        let position = position.simd_ge(0.0).select(position, infinite);
        let curvature = (curvature.simd_ge(0.0) & speed.simd_gt(0.0)).select(curvature, infinite);
        let monotone = match self.segment.trend {
            0 => u64::MAX,
            trend => stage(
                simd,
                #[inline(always)]
                || clearly_monotone(&fitted, p, per_half, trend),
            ),
        };
        (position.to_array(), curvature.to_array(), monotone)
    }

    /// Differences of the control points give those of each derivative, which its own basis then evaluates.
    #[inline(always)]
    fn spline_series<S: Simd>(
        &self,
        simd: S,
        p: usize,
        cells: &Cells,
        knots: &Knots<S>,
    ) -> Series<S, { MAX_DEGREE + 1 }> {
        let mut raw = [[[0.0; LANES]; 2]; MAX_DEGREE + 1];
        for lane in 0..LANES {
            for (raw, point) in raw.iter_mut().zip(&self.spline.points[cells.spans[lane] - p..][..=p]) {
                (raw[0][lane], raw[1][lane]) = (point.x, point.y);
            }
        }
        let one = Lanes::splat(simd, 1.0);
        let mut controls = [[one; 2]; MAX_DEGREE + 1];
        for i in 0..=p {
            controls[i] = [Lanes::from_slice(simd, &raw[i][0]), Lanes::from_slice(simd, &raw[i][1])];
        }
        // Row d of these triangles, for the functions of degree d, starts at d(d + 1)/2.
        let mut basis = [one; (MAX_DEGREE + 1) * (MAX_DEGREE + 2) / 2];
        let mut per_support = basis;
        let mut values = [one; MAX_DEGREE + 1];
        for degree in 1..=p {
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
            for i in 0..=degree {
                basis[row + i] = values[i];
            }
        }
        let (mut series, mut binomial) = (controls, 1.0);
        for order in 0..=p {
            let degree = p - order;
            let (row, origin) = (degree * (degree + 1) / 2, if order == 0 { self.origin } else { Vec2::ZERO });
            for (axis, origin) in [origin.x, origin.y].into_iter().enumerate() {
                let mut sum = Lanes::splat(simd, 0.0);
                for i in 0..=degree {
                    sum = (controls[i][axis] - origin).mul_add(basis[row + i], sum);
                }
                series[order][axis] = sum * binomial;
                for i in 0..degree {
                    controls[i][axis] = (controls[i + 1][axis] - controls[i][axis]) * per_support[row + i];
                }
            }
            binomial *= degree as f64 * RECIPROCALS[order + 1];
        }
        series
    }
}

/// Each panel's polynomial in its cell's variable, and bounds on the second and first derivative of what it leaves out.
#[inline(always)]
fn source_series<S: Simd>(cells: &Cells, centre: Lanes<S>, half: Lanes<S>) -> (Series<S, TERMS>, [Lanes<S>; 2]) {
    let simd = centre.token();
    let mut series = [[centre; 2]; TERMS];
    for block in 0..TERMS / 4 {
        let mut rows = [centre; LANES];
        for lane in 0..LANES {
            rows[lane] = Lanes::from_slice(simd, &cells.panels[lane].terms.as_flattened()[LANES * block..][..LANES]);
        }
        let columns = transposed(rows);
        for i in 0..4 {
            series[4 * block + i] = [columns[2 * i], columns[2 * i + 1]];
        }
    }
    let per_half = Lanes::from_fn(simd, |lane| cells.panels[lane].per_half);
    let shift = (centre - Lanes::from_fn(simd, |lane| cells.panels[lane].centre)) * per_half;
    // Horner's rule, repeated, moves the origin. It runs by diagonals, whose steps do not wait for each other.
    for first in (0..TERMS - 1).rev() {
        let mut term = series[first];
        for j in first..TERMS - 1 {
            let next = series[j + 1];
            series[j] = [next[0].mul_add(shift, term[0]), next[1].mul_add(shift, term[1])];
            term = next;
        }
    }
    let (ratio, mut factor) = (half * per_half, half * per_half);
    for term in &mut series[1..] {
        *term = [term[0] * factor, term[1] * factor];
        factor *= ratio;
    }
    let bend_error = Lanes::from_fn(simd, |lane| cells.panels[lane].bend_error);
    (series, [bend_error, bend_error / per_half])
}

/// Bounds on the length of a series of degree `n`, on that of its derivative, and on each axis of its second derivative.
/// NaN in the series gives NaN in the first.
#[inline(always)]
fn hull_bounds<S: Simd>(series: &Series<S, TERMS>, n: usize) -> [Lanes<S>; 4] {
    let zero = Lanes::splat(series[0][0].token(), 0.0);
    let (mut distance, mut slope, mut along, mut across, mut poison) = (zero, zero, zero, zero, zero);
    for side in [1.0, -1.0] {
        // Divided by the binomials, the terms are the first differences of each order of the Bernstein coefficients.
        let (mut table, mut factor) = ([[zero; 2]; MAX_DEGREE + EXTRA_TERMS + 1], 1.0);
        for j in 0..=n {
            table[j] = [series[j][0] * factor, series[j][1] * factor];
            factor *= side * (j + 1) as f64 * RECIPROCALS[n - j];
        }
        for left in (0..=n).rev() {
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
        }
        poison = (table[0][0] + table[0][1]).mul_add(0.0, poison);
    }
    let second = (n * (n - 1)) as f64;
    [distance.sqrt() + poison, slope.sqrt() * n as f64, along * second, across * second]
}

/// The first step of the proof in `math::curvature`, on SIMD: with A = z' x z'' and B = |z'|², the leading terms of
/// A'B - (3/2)AB' outweigh all the others. Spans that it leaves open go to the full proof.
#[inline(always)]
fn clearly_monotone<S: Simd>(series: &Series<S, { MAX_DEGREE + 1 }>, p: usize, per_half: Lanes<S>, trend: i8) -> u64 {
    let zero = Lanes::splat(per_half.token(), 0.0);
    let mut velocity = [[zero; 2]; MAX_DEGREE];
    for j in 0..p {
        let factor = per_half * (j + 1) as f64;
        velocity[j] = [series[j + 1][0] * factor, series[j + 1][1] * factor];
    }
    let (mut a, mut b) = ([zero; 2 * MAX_DEGREE], [zero; 2 * MAX_DEGREE]);
    for i in 0..p {
        let [xi, yi] = velocity[i];
        b[2 * i] += xi.mul_add(xi, yi * yi);
        for j in i + 1..p {
            let [xj, yj] = velocity[j];
            a[i + j - 1] = xi.mul_sub(yj, yi * xj).mul_add((j - i) as f64, a[i + j - 1]);
            b[i + j] = xi.mul_add(xj, yi * yj).mul_add(2.0, b[i + j]);
        }
    }
    // Term j of the velocity is rounded like a j-th difference of unit vectors.
    let rounding = ((p * p) << p) as f64 * f64::EPSILON;
    let (mut most_a, mut least_a_slope) = (a[0].abs() + a[1].abs(), a[1] * f64::from(trend) - rounding);
    let (mut least_b, mut most_b_slope) = (b[0] - b[1].abs(), b[1].abs() + rounding);
    for m in 2..2 * p - 1 {
        (most_a, least_a_slope) = (most_a + a[m].abs(), a[m].abs().mul_add(-(m as f64), least_a_slope));
        (least_b, most_b_slope) = (least_b - b[m].abs(), b[m].abs().mul_add(m as f64, most_b_slope));
    }
    ((least_a_slope * least_b).simd_gt(most_a * most_b_slope * 1.5) & least_b.simd_gt(0.0)).to_bitmask()
}

#[inline(always)]
fn hypot<S: Simd>(x: Lanes<S>, y: Lanes<S>) -> Lanes<S> {
    x.mul_add(x, y * y).sqrt()
}

/// Three perfect shuffles transpose eight vectors.
#[inline(always)]
fn transposed<S: Simd>(mut rows: [Lanes<S>; LANES]) -> [Lanes<S>; LANES] {
    for _ in 0..3 {
        let before = rows;
        for i in 0..LANES / 2 {
            (rows[2 * i], rows[2 * i + 1]) = before[i].interleave(before[i + LANES / 2]);
        }
    }
    rows
}

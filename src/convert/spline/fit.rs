//! The control points of one segment, for given knots.
//!
//! The three at each end follow from the jet there. Each of the others asks that the errors at two stations, a quarter
//! of a span to either side of its Greville abscissa, cancel. That centres the error on zero as least squares would, and halves that of
//! interpolation, with a banded matrix that is totally positive.

use super::goal::{Goal, HARMLESS};
use super::segments::Segment;
use super::stretch::Role;
use crate::error::Result;
use crate::math::banded::{Banded, REACH, Row};
use crate::math::basis::{Degree, Knots, MAX_DEGREE, with_degree};
use crate::math::frame::curvature_and_rate;
use crate::math::simd::*;
use crate::math::vec2::Vec2;
use crate::memory;

/// Control points fixed by the jet at each end.
pub(super) const FIXED: usize = 3;
/// The roundings of the four control points at an end move its third derivative as much as this many of the fourth's.
const END_ROUNDINGS: f64 = 24.0;

/// A polynomial B-spline with clamped knots.
#[derive(Clone, Default)]
pub(crate) struct Spline {
    pub degree: usize,
    pub knots: Vec<f64>,
    pub points: Vec<Vec2>,
}

impl Spline {
    /// Fits the segment's target, relative to its origin.
    pub(super) fn fit(segment: &Segment, goal: &Goal, knots: Vec<f64>) -> Result<Self> {
        let (degree, count) = (goal.degree, knots.len() - goal.degree - 1);
        let mut spline = Self { degree, points: memory::filled(Vec2::ZERO, count)?, knots };
        for side in 0..2 {
            let (mut jet, [a, b, _]) = (segment.end(side).target_end(side).jet(), spline.end_knots(side));
            jet.point += segment.end(side).panels.origin - segment.origin();
            for (i, (a, b)) in [(0.0, 0.0), (a, 0.0), (a, b)].into_iter().enumerate().take(count / 2 + 1) {
                let index = spline.end_index(side, i);
                spline.points[index] = jet.control_point(degree, a, b);
            }
        }
        if count > 2 * FIXED {
            let mut system = Banded::new(count - 2 * FIXED)?;
            with_degree!(degree, degree => vectorised!(simd => spline.collocate(simd, degree, segment, &mut system)));
        }
        (0..2).for_each(|side| spline.tilt_end(segment, side, goal));
        Ok(spline)
    }

    #[inline(always)]
    fn collocate<S: Simd>(&mut self, simd: S, degree: impl Degree, segment: &Segment, system: &mut Banded<Vec2>) {
        let (p, knots, free_end) = (degree.get(), &self.knots[..], self.points.len() - FIXED);
        let mut stretches = segment.stretches;
        let (per_degree, mut spans) = (1.0 / p as f64, [p; LANES]);
        for block in (FIXED..free_end).step_by(LANES / 2) {
            let mut stations = [0.0; LANES];
            for pair in 0..LANES / 2 {
                // The Greville abscissa is the mean of the control point's knots.
                let own = &knots[(block + pair).min(free_end - 1)..][..p + 2];
                let mean = own[1] + own[2..p + 1].iter().map(|knot| knot - own[1]).sum::<f64>() * per_degree;
                stations[2 * pair] = mean - 0.25 * per_degree * (own[p] - own[0]);
                stations[2 * pair + 1] = mean + 0.25 * per_degree * (own[p + 1] - own[1]);
            }
            let mut span = spans[LANES - 1];
            for lane in 0..LANES {
                if lane >= 2 && block + lane / 2 >= free_end {
                    stations[lane] = stations[lane - 1];
                }
                while span + 1 < self.points.len() && knots[span + 1] <= stations[lane] {
                    span += 1;
                }
                spans[lane] = span;
            }

            let (places, one) = (Lanes::from_slice(simd, &stations), Lanes::splat(simd, 1.0));
            let near = Knots::gather(knots, p, &spans, places, one);
            let mut basis = [one; MAX_DEGREE + 1];
            degree.each(
                1..p + 1,
                #[inline(always)]
                |degree| {
                    near.raise(
                        degree,
                        &mut basis,
                        #[inline(always)]
                        |i| near.support(degree, i).recip(),
                    )
                },
            );
            let (mut targets, mut done) = ([Vec2::ZERO; LANES], 0);
            while done < LANES {
                while stretches.len() > 1 && stretches[0].to <= stations[done] {
                    stretches = &stretches[1..];
                }
                let (stretch, last) = (&stretches[0], stretches.len() == 1);
                let end =
                    if last { LANES } else { done + 1 + stations[done + 1..].partition_point(|&s| s < stretch.to) };
                let origin = stretch.panels.origin - segment.origin();
                stretch.target_points(origin, &stations[done..end], &mut targets[done..end]);
                done = end;
            }

            for (pair, i) in (block..free_end).take(LANES / 2).enumerate() {
                let mut row: Row = [0.0; 2 * REACH + 1];
                // Each station is inside the support of control point i, so the row stays within the band.
                let start = |lane: usize| REACH + spans[lane].clamp(i, i + p) - p - i;
                for lane in [2 * pair, 2 * pair + 1] {
                    for (entry, values) in row[start(lane)..][..p + 1].iter_mut().zip(&basis) {
                        *entry += values[lane];
                    }
                }
                let mut right = targets[2 * pair] + targets[2 * pair + 1];
                for known in (i.saturating_sub(p)..FIXED).chain(free_end..self.points.len().min(i + p + 1)) {
                    right -= self.points[known] * std::mem::take(&mut row[REACH + known - i]);
                }
                system.add_row(&row, p, start(2 * pair).max((REACH + FIXED).saturating_sub(i)), right);
            }
        }
        system.solve(p, &mut self.points[FIXED..free_end]);
    }

    /// Where the source's rate at an end is smaller than the fit's error in it, as for railway laws, no refinement
    /// would settle its sign. This moves the first free control point sideways, within the tolerances, until it is settled.
    fn tilt_end(&mut self, segment: &Segment, side: usize, goal: &Goal) {
        let stretch = segment.trending_end(side);
        if stretch.trend == 0 || stretch.biased || stretch.role != Role::Followed || self.points.len() < 2 * FIXED + 2 {
            return;
        }
        let (p, trend, own) = (self.degree as f64, f64::from(stretch.trend), stretch.ends[side].rate());
        let (rate, [a, b, c]) = (self.end_curvature_and_rate(side).1, self.end_knots(side));
        let gain = p * (p - 1.0) * (p - 2.0) / (a * b * c);
        let noise = END_ROUNDINGS * gain.abs() * (stretch.rounding() + p * f64::EPSILON * (a + b + c).abs());
        let margin = (rate - own).abs() + noise;
        if trend * rate < margin && trend * own < margin {
            let limit = stretch.for_fit(goal.position).min(HARMLESS * goal.curvature * b * c / (p * (p - 1.0)));
            let shift = ((trend * (margin + own.abs()) - rate) / gain).clamp(-limit, limit);
            let index = self.end_index(side, FIXED);
            self.points[index] += stretch.ends[side].0[1].left() * shift;
        }
    }

    /// The index of the control point `i` places in from the start (side 0) or the end (side 1).
    pub(super) fn end_index(&self, side: usize, i: usize) -> usize {
        if side == 0 { i } else { self.points.len() - 1 - i }
    }

    /// The signed distances from an end to the next three knots.
    pub(super) fn end_knots(&self, side: usize) -> [f64; 3] {
        let knot = |i: usize| self.knots[if side == 0 { self.degree + i } else { self.points.len() - i }];
        [1, 2, 3].map(|i| knot(i) - knot(0))
    }

    pub(super) fn end_curvature_and_rate(&self, side: usize) -> (f64, f64) {
        let (p, reach) = (self.degree as f64, self.end_knots(side));
        let [a, b, c, d] = [0, 1, 2, 3].map(|i| self.points[self.end_index(side, i)]);
        let per = [1.0 / reach[0], 1.0 / reach[1], 1.0 / reach[2]];
        let first = [(b - a) * (p * per[0]), (c - b) * (p * per[1]), (d - c) * (p * per[2])];
        let second = [(first[1] - first[0]) * ((p - 1.0) * per[0]), (first[2] - first[1]) * ((p - 1.0) * per[1])];
        curvature_and_rate(first[0], second[0], (second[1] - second[0]) * ((p - 2.0) * per[0]))
    }
}

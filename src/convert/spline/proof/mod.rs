//! Proved bounds on a spline's errors in position and curvature, and the proof that its curvature is monotone.
//!
//! A cell is where one span and one panel overlap, so on it the error is a polynomial. Its Bernstein coefficients on
//! each half of the cell bound it and its derivatives. Eight cells are proved at once, one in each lane.
//! Truncation is bounded exactly; the rounding of the proof's own arithmetic is allowed for with a wide margin.

mod bounds;
mod monotone;
mod series;

use std::ops::Range;

use super::fit::Spline;
use super::segments::Segment;
use crate::math::basis::{Degree, MAX_DEGREE, with_degree};
use crate::math::bezier::Bezier;
use crate::math::curvature::{Quantity, sign_polynomial};
use crate::math::panels::{Panel, TERMS};
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// Upper bounds in the curve's units, never NaN, and whether the curvature is monotone where it must be.
#[derive(Clone, Copy, Debug)]
pub(super) struct Verdict {
    pub position: f64,
    pub curvature: f64,
    pub monotone: bool,
}

impl Verdict {
    pub const FLAWLESS: Self = Self { position: 0.0, curvature: 0.0, monotone: true };

    pub fn worst(verdicts: &[Self]) -> Self {
        verdicts.iter().fold(Self::FLAWLESS, |worst, verdict| worst.worse(*verdict))
    }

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
    with_degree!(spline.degree, degree => vectorised!(simd => task.walk(simd, degree, spans, verdicts)));
}

struct Task<'a> {
    spline: &'a Spline,
    segment: &'a Segment<'a>,
    origin: Vec2,
}

/// Eight cells: the span and the panel of each, and where it lies.
struct Cells<'a, S: Simd> {
    spans: [usize; LANES],
    panels: [&'a Panel; LANES],
    centre: Lanes<S>,
    half: Lanes<S>,
    per_half: Lanes<S>,
}

impl Task<'_> {
    #[inline(never)]
    fn prove_monotone(&self, span: usize) -> bool {
        let Spline { degree: p, knots, points } = self.spline;
        let bezier = Bezier::from_span(&points[span - p..=span], None, &knots[span + 1 - p..=span + p]);
        sign_polynomial(&bezier.hodograph(0.0), Quantity::Rate).has_sign(self.segment.trend)
    }

    #[inline(always)]
    fn walk<S: Simd>(&self, simd: S, degree: impl Degree, range: Range<usize>, verdicts: &mut [Verdict]) {
        let (knots, list, offset) = (&self.spline.knots, self.segment.list(), self.segment.offset);
        let panel_end = |i: usize| if i + 1 < list.len() { offset + list[i].to } else { f64::INFINITY };
        let zero = Lanes::splat(simd, 0.0);
        let (mut fitted, mut source) = ([[zero; 2]; MAX_DEGREE + 1], [[zero; 2]; TERMS]);
        let (mut span, mut panel, mut station) = (range.start, 0, knots[range.start]);
        let mut fully_proved = None;
        while span < range.end {
            let (mut spans, mut panels, mut from, mut to) = ([0; LANES], [&list[0]; LANES], [0.0; LANES], [0.0; LANES]);
            for lane in 0..LANES {
                if span == range.end {
                    // Spare lanes repeat a cell, which does no harm.
                    (spans[lane], panels[lane], from[lane], to[lane]) = (spans[0], panels[0], from[0], to[0]);
                    continue;
                }
                while panel_end(panel) <= station {
                    panel += 1;
                }
                let (span_ends, panel_end) = (knots[span + 1] <= panel_end(panel), panel_end(panel));
                (spans[lane], panels[lane], from[lane]) = (span, &list[panel], station);
                station = if span_ends { knots[span + 1] } else { panel_end };
                (to[lane], span) = (station, span + usize::from(span_ends));
            }
            let (from, to) = (Lanes::from_slice(simd, &from), Lanes::from_slice(simd, &to));
            let centre = (from + to) * 0.5;
            let half = (to - centre).max(centre - from);
            let cells = Cells { spans, panels, centre, half, per_half: half.recip() };

            let width = stage(
                simd,
                #[inline(always)]
                || series::of_spline(self.spline, degree, self.origin, &cells, &mut fitted),
            );
            let source = bounds::Source { error: source_series(simd, &cells, offset, &mut source), series: &source };
            let [position, curvature] = stage(
                simd,
                #[inline(always)]
                || bounds::errors(&fitted, degree, width, &source, &cells),
            );
            let (proved, refuted) = match self.segment.trend {
                0 => (u64::MAX, 0),
                trend => stage(
                    simd,
                    #[inline(always)]
                    || monotone::decide(&fitted, degree, cells.per_half, trend),
                ),
            };
            for lane in 0..LANES {
                let (span, verdict) = (spans[lane], &mut verdicts[spans[lane] - range.start]);
                let open = (proved | refuted) >> lane & 1 == 0;
                if open && verdict.monotone && fully_proved != Some(span) {
                    (verdict.monotone, fully_proved) = (self.prove_monotone(span), Some(span));
                }
                let monotone = refuted >> lane & 1 == 0;
                *verdict = verdict.worse(Verdict { position: position[lane], curvature: curvature[lane], monotone });
            }
        }
    }
}

/// One copy of this stage serves every degree.
fn source_series<S: Simd>(simd: S, cells: &Cells<S>, offset: f64, out: &mut series::Series<S, TERMS>) -> [Lanes<S>; 2] {
    stage(
        simd,
        #[inline(always)]
        || series::of_source(cells, offset, out),
    )
}

//! Fits one segment, and narrows its spans until every promise is proved or is shown to be out of reach.

use smallvec::{SmallVec, smallvec};

use super::Goal;
use super::fit::{FIXED, Spline};
use super::jet::Jet;
use super::knots::{self, Demand};
use super::proof::{Verdict, prove};
use super::segments::{End, Segment};
use crate::error::{Result, fail};
use crate::math::vec2::Vec2;
use crate::memory;

/// Enough to close in on a cusp across all the digits of a double.
const MAX_ROUNDS: usize = 60;
/// Rounds still tried once only gaps and rounding are in the way, in case their part was marginal.
const PATIENCE: usize = 2;
/// A miss is put down to gaps and rounding if without them the curvature would be within this share of its tolerance.
const BLAMELESS: f64 = 0.25;
/// A span whose error is within this many roundings of the piece's length is as good as doubles make it.
const CONVERGED: f64 = 16.0;
/// No span is cut into more parts in one round, since errors far past the tolerance do not follow their leading term.
const MAX_CUT: f64 = 4.0;

/// With more spans than this, a round is slow and rounding is sure to trouble some, so the search gives up sooner.
const MANY_SPANS: usize = 10_000;

type Verdicts = SmallVec<[Verdict; 16]>;

/// The segment's spline, in the curve's coordinates, and its verdict without the floor.
pub(super) fn fit_segment(segment: &Segment, goal: &Goal, last_point: Option<Vec2>) -> Result<(Spline, Verdict)> {
    let budget = Budget::new(segment, goal);
    let mut knots = knots::predict(segment, goal, budget.for_fit, fewest_spans(segment, goal.degree))?;
    let (mut best, mut patience): (Option<(Spline, Verdict)>, _) = (None, PATIENCE);
    for round in 0..MAX_ROUNDS {
        let (spline, verdicts) = budget.attempt(segment, knots, segment.panels.origin, last_point)?;
        let verdict = Verdict::worst(&verdicts);
        let placed = verdict.position <= budget.position;
        if placed && budget.misses(&verdict) == 0 {
            return Ok((spline, verdict));
        }
        let mut cuts = budget.cuts(segment, &spline, &verdicts, round)?;
        let excused = cuts.iter().all(|&cut| cut == 1.0);
        if excused {
            for (cut, verdict) in cuts.iter_mut().zip(&verdicts) {
                *cut = if budget.misses(verdict) > 0 { 1.5 } else { 1.0 };
            }
        }
        let next = narrowed(&spline, &cuts, round);
        if placed && best.as_ref().is_none_or(|(_, best)| budget.misses(&verdict) < budget.misses(best)) {
            best = Some((spline, verdict));
        }
        if excused && (patience == 0 || next.is_err() || verdicts.len() > MANY_SPANS) {
            if let Some(best) = best {
                return Ok(best);
            }
        } else if excused {
            patience -= 1;
        }
        knots = next?;
    }
    let (piece, from) = (segment.piece, segment.ends[0].station);
    fail!(
        Tolerance,
        "piece {piece} could not be proved after station {from:?} in {MAX_ROUNDS} rounds; loosen the tolerances"
    )
}

/// The jets at the ends need six control points, unless the segment is a line that meets nothing smoothly.
fn fewest_spans(segment: &Segment, degree: usize) -> usize {
    let free = |end: &End| end.continuity == 0 && end.correction.point.magnitude() <= 4.0 * segment.rounding();
    let line = matches!(segment.list(), [panel] if panel.terms[2..].iter().all(|term| *term == [0.0; 2]));
    if line && segment.ends.iter().all(free) { 1 } else { (2 * FIXED).saturating_sub(degree).max(1) }
}

/// What one segment's verdict may hold.
struct Budget {
    degree: usize,
    position: f64,
    /// What the corrections at the joints leave of that.
    for_fit: f64,
    curvature: f64,
}

impl Budget {
    fn new(segment: &Segment, goal: &Goal) -> Self {
        let position = goal.position - segment.floor;
        // The two ends' gaps fade into each other, so only the larger counts.
        let [first, last] = segment.ends.map(|end| end.correction);
        let bulge = |jet: Jet| Jet { point: Vec2::ZERO, ..jet }.faded_bounds(segment.length())[0];
        let taken = match first == Jet::default() && last == Jet::default() {
            true => 0.0,
            false => first.point.length().max(last.point.length()) + 0.5 * (bulge(first) + bulge(last)),
        };
        let for_fit = (position - taken - 0.7 * segment.rounding()).max(0.01 * position);
        let curvature = if segment.singular { f64::INFINITY } else { goal.curvature };
        Self { degree: goal.degree, position, for_fit, curvature }
    }

    fn misses(&self, verdict: &Verdict) -> u32 {
        2 * u32::from(verdict.curvature > self.curvature) + u32::from(!verdict.monotone)
    }

    /// Fits on these knots, rounds the control points to where they lie with the piece at `origin`, and proves that.
    fn attempt(
        &self,
        segment: &Segment,
        knots: Vec<f64>,
        origin: Vec2,
        last: Option<Vec2>,
    ) -> Result<(Spline, Verdicts)> {
        let mut spline = Spline::fit(segment, self.degree, knots)?;
        let rounding = f64::EPSILON * (origin.magnitude() + segment.panels.length());
        spline.tilt_ends(segment, rounding, self.for_fit);
        spline.points.iter_mut().for_each(|point| *point += origin);
        let count = spline.points.len();
        spline.points[count - 1] = last.unwrap_or(spline.points[count - 1]);
        let mut verdicts = match count - self.degree {
            spans @ ..=16 => smallvec![Verdict::FLAWLESS; spans],
            spans => Verdicts::from_vec(memory::filled(Verdict::FLAWLESS, spans)?),
        };
        prove(&spline, self.degree..count, segment, origin, &mut verdicts);
        Ok((spline, verdicts))
    }

    /// Into how many parts each span should be cut. It is 1 where the span passes, or where narrowing would not help.
    fn cuts(&self, segment: &Segment, spline: &Spline, verdicts: &[Verdict], round: usize) -> Result<Vec<f64>> {
        // The same fit with no gaps, at the origin, shows which misses are the fit's own.
        let alone = Segment { ends: segment.ends.map(|end| End { correction: end.bias, ..end }), ..segment.clone() };
        let near = segment.panels.origin.magnitude() <= segment.panels.length();
        let is_alone = near && segment.ends.iter().all(|end| end.correction == end.bias);
        let refit = match is_alone || verdicts.iter().all(|verdict| self.misses(verdict) == 0) {
            true => None,
            false => Some(self.attempt(&alone, memory::copied(&spline.knots)?, Vec2::ZERO, None)?.1),
        };
        let ideal = refit.as_deref().unwrap_or(verdicts);
        // Misses that persist are not following their leading term, and get deeper cuts.
        let (p, boost) = (self.degree as f64, (1.06 + 0.08 * round as f64).min(2.0));
        let cut = |excess: f64, order: f64| (boost * libm::pow(excess.max(1.0), 1.0 / order)).min(MAX_CUT);
        // The estimates of rounding are optimistic, and give way to the evidence of misses that no narrowing removes.
        let doubt = 1.5_f64.powi(round.saturating_sub(4) as i32 * if verdicts.len() > MANY_SPANS { 4 } else { 1 });
        let rounding = doubt * f64::EPSILON * segment.panels.length();
        let converged = CONVERGED * rounding + 0.1 * doubt * segment.panels.position_error;
        let noise = f64::from(4 << self.degree) * rounding;
        let added_rate = segment.ends.iter().map(|end| end.bias.acceleration.length()).sum::<f64>() / segment.length();
        memory::collect(verdicts.iter().enumerate().map(|(span, verdict)| {
            let mut parts = 1.0_f64;
            if verdict.position > self.position {
                parts = cut(1.0 + (verdict.position - self.position) / self.for_fit, p + 1.0);
            }
            if self.misses(verdict) > 0 {
                let own = ideal[span];
                // Narrower spans magnify rounding, so once the fit is down to that they help only while it stays small.
                let (from, to) = (spline.knots[self.degree + span], spline.knots[self.degree + span + 1]);
                let helps =
                    |order: i32, limit: f64| own.position > converged || noise < limit * (to - from).powi(order);
                let too_bent = verdict.curvature > self.curvature && own.curvature > BLAMELESS * self.curvature;
                if too_bent && helps(2, self.curvature) {
                    parts = parts.max(cut(own.curvature / self.curvature, p - 1.0));
                }
                if !verdict.monotone && !own.monotone && helps(3, segment.jet(0.5 * (from + to)).1.abs() + added_rate) {
                    parts = parts.max(1.35 * boost);
                }
            }
            parts
        }))
    }
}

/// New knots with at least one more span. A sudden change of width makes errors of its own, so each cut fades out
/// over its neighbours, and further in later rounds.
fn narrowed(spline: &Spline, cuts: &[f64], round: usize) -> Result<Vec<f64>> {
    let (p, kept) = (spline.degree, (0.4 + 0.1 * round as f64).min(0.85));
    let mut demands =
        memory::collect(cuts.iter().zip(&spline.knots[p + 1..]).map(|(&spans, &to)| Demand { to, spans }))?;
    let fade = |near: f64, demand: &mut Demand| {
        demand.spans = demand.spans.max(1.0 + kept * (near - 1.0));
        demand.spans
    };
    demands.iter_mut().fold(1.0, fade);
    demands.iter_mut().rev().fold(1.0, fade);
    knots::spread(
        spline.knots[0],
        spline.knots[spline.knots.len() - 1],
        &demands,
        p,
        1.0,
        2.max((2 * FIXED).saturating_sub(p)),
    )
}

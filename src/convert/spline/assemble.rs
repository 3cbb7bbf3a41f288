//! Strings the splines of the segments into one, and proves that one as it is returned.

use super::Goal;
use super::fit::Spline;
use super::proof::{Verdict, prove};
use super::refine::fit_segment;
use super::segments::Segment;
use crate::check;
use crate::curve::Curve;
use crate::error::Result;
use crate::limits::SPIRAL_MAX_CONTROL_POINTS;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// Joining rounds the control points at a joint anew, so each segment leaves a little of the curvature tolerance.
const CURVATURE_SHARE: f64 = 0.98;

pub(super) struct Whole {
    pub spline: Spline,
    /// With the floors included.
    pub verdict: Verdict,
    /// The segments, rising, whose curvature should be monotone and is not proved so.
    pub unproved: Vec<usize>,
}

pub(super) fn whole(segments: &[Segment], goal: &Goal, curve: &Curve) -> Result<Whole> {
    // The end is the curve's own, to the bit, so that closed curves stay closed.
    let mut end = [Vec2::ZERO];
    curve.points(&[curve.length()?], &mut end)?;
    if let [segment] = segments {
        let (spline, verdict) = fit_segment(segment, goal, Some(end[0]))?;
        let unproved = if verdict.monotone { Vec::new() } else { vec![0] };
        return Ok(Whole {
            spline,
            verdict: Verdict { position: verdict.position + segment.floor, ..verdict },
            unproved,
        });
    }

    let p = goal.degree;
    let mut whole = Spline { degree: p, knots: Vec::new(), points: Vec::new() };
    let mut spans = memory::with_capacity(segments.len())?;
    for (i, segment) in segments.iter().enumerate() {
        let position = goal.position - 1.5 * segment.rounding();
        let goal = Goal { position, curvature: CURVATURE_SHARE * goal.curvature, ..*goal };
        let part = fit_segment(segment, &goal, (i + 1 == segments.len()).then_some(end[0]))?.0;
        let count = part.points.len() - p;
        append(&mut whole, part, segment)?;
        spans.push(whole.points.len() - count..whole.points.len());
        let name = "the number of control points that the tolerances need";
        check::at_most(name, whole.points.len(), "SPIRAL_MAX_CONTROL_POINTS", SPIRAL_MAX_CONTROL_POINTS)?;
    }

    let mut verdicts = memory::filled(Verdict::FLAWLESS, spans.iter().map(|spans| spans.len()).max().unwrap_or(0))?;
    let (mut worst, mut unproved) = (Verdict::FLAWLESS, Vec::new());
    for (i, (segment, spans)) in segments.iter().zip(spans).enumerate() {
        let verdicts = &mut verdicts[..spans.len()];
        prove(&whole, spans, segment, segment.panels.origin, verdicts);
        let verdict = Verdict::worst(verdicts);
        worst = worst.worse(Verdict { position: verdict.position + segment.floor, ..verdict });
        if !verdict.monotone {
            unproved.try_push(i)?;
        }
    }
    Ok(Whole { spline: whole, verdict: worst, unproved })
}

/// Each derivative that the two sides share removes one knot and one control point at the joint.
fn append(whole: &mut Spline, part: Spline, segment: &Segment) -> Result<()> {
    if whole.points.is_empty() {
        *whole = part;
        return Ok(());
    }
    let (p, start) = (whole.degree, &segment.ends[0]);
    let (behind, ahead) = (whole.end_knots(1)[0], part.end_knots(0)[0]);
    whole.knots.truncate(whole.knots.len() - 1 - start.continuity);
    whole.knots.try_extend(part.knots[p + 1..].iter().copied())?;
    whole.points.truncate(whole.points.len() - start.continuity.max(1));
    if start.continuity == 2 {
        whole.points.push(segment.panels.origin + (start.jet + start.correction).control_point(p, behind, ahead));
    }
    whole.points.try_extend(part.points[start.continuity..].iter().copied())
}

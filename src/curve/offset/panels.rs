//! Lays the panels of an offset along those of its base. Truncation is proved, and rounding is allowed for.

use super::angle_between;
use super::refusal::Request;
use super::series::{BaseSeries, KEPT, OffsetSeries};
use crate::error::Result;
use crate::math::panels::check_panel_count;
use crate::math::panels::{Panel, Panels};
use crate::math::sum::Sum;
use crate::math::vec2::Vec2;
use crate::memory::Grow;

/// A tail of this size leaves out 4e-15 of the half-width in position.
const MAX_TAIL: f64 = 1e-12;
/// The most that a tail may grow to where a panel is stretched to meet the one before.
const MAX_STRETCHED_TAIL: f64 = 1e-10;
/// A narrower share of a panel is lost to the rounding of its variable.
const NARROWEST: f64 = 64.0 * f64::EPSILON;
/// A larger jump of the heading between panels is a cusp, or a bend that stations cannot resolve.
const MAX_JUMP: f64 = 1e-7;
/// The same at an end, where no neighbour makes up for it.
const MAX_END_JUMP: f64 = 1e-9;

/// The panels of the offset, and the change of heading to the centre of each.
pub(super) fn build(request: Request) -> Result<(Panels, Vec<f64>)> {
    let Request { base, range: (from, to), distance, .. } = request;
    let source = base.panels()?;
    // A sliver has no series. Its neighbours cover it, unless the heading jumps across it.
    let mut covering = (source.list[source.locate(from)..].iter())
        .take_while(|panel| panel.from < to)
        .filter(|panel| !panel.is_singular() && panel.per_half > 0.0)
        .peekable();
    let Some(first) = covering.peek() else { return Err(request.too_sharp(from)) };
    let [point, tangent] = first.taylor(from.max(first.from));
    let start = if from == 0.0 { Vec2::ZERO } else { point };
    let mut builder = Builder {
        request,
        after_joint: false,
        start: (start, unit_normal(tangent)),
        centre_tangent: tangent,
        end_tangent: tangent,
        turn: Sum::default(),
        list: Vec::new(),
        turns: Vec::new(),
        error: 0.0,
    };
    for panel in covering {
        builder.cover(panel, panel.from.max(from), panel.to.min(to))?;
    }
    let Builder { start, end_tangent, mut list, mut turns, mut error, .. } = builder;
    let (length, (first, last)) = (base.length()?, base.domain()?);
    for (station, tangent, end, parameter) in [(from, tangent, 0.0, first), (to, end_tangent, length, last)] {
        // A curve that comes to rest has unbounded curvature there, unless it is straight.
        let at_rest = station == end && base.derivatives(parameter)?[1].length() * (last - first) <= NARROWEST * length;
        let unbounded = at_rest && source.list[source.locate(station)].bend_error > 0.0;
        let heading = base.frame(station)?.heading;
        let jump = angle_between(Vec2::from_angle(heading), tangent).abs() - 2.0 * f64::EPSILON * heading.abs();
        if unbounded || jump > MAX_END_JUMP {
            return Err(request.too_sharp(station));
        }
        error += jump.max(0.0) * distance.abs();
    }
    if list.is_empty() {
        list.try_push(Panel::from_tangent((0.0, 0.0), 0.0, 0.0, &[], 0.0))?;
        turns.try_push(0.0)?;
    }
    let rounding = 16.0 * f64::EPSILON * (to + list[list.len() - 1].to + distance.abs());
    let origin = source.origin + (start.0 + start.1 * distance);
    let position_error = 2.0 * source.position_error + error + rounding;
    Ok((Panels { origin, list, position_error, station_error: position_error }, turns))
}

fn unit_normal(tangent: Vec2) -> Vec2 {
    tangent.left() / tangent.length()
}

struct Builder<'a> {
    request: Request<'a>,
    after_joint: bool,
    /// The base's point and normal at the start.
    start: (Vec2, Vec2),
    /// The tangents at the centre and end of the last panel.
    centre_tangent: Vec2,
    end_tangent: Vec2,
    /// From centre to centre, so that the errors of the panels do not add up.
    turn: Sum,
    list: Vec<Panel>,
    turns: Vec<f64>,
    error: f64,
}

impl Builder<'_> {
    /// Offsets the stations `from` to `to` of one panel of the base.
    fn cover(&mut self, panel: &Panel, from: f64, to: f64) -> Result<()> {
        let [mut x, end] = [from, to].map(|station| (station - panel.centre) * panel.per_half);
        self.after_joint |= panel.after_joint;
        if x >= end {
            return Ok(());
        }
        let whole = BaseSeries::new(panel, 0.5 * (x + end), 0.5 * (end - x));
        if let Some(x) = whole.reaches_centre(self.request.distance) {
            let station = from + 0.5 * (1.0 + x) * (to - from);
            return Err(self.request.reaches_centre(station));
        }
        let station = |x: f64| panel.centre + x / panel.per_half;
        let (mut untried, mut width) = (Some(whole), end - x);
        while x < end {
            // Equal steps, so that the last is no sliver.
            let next = if width >= end - x { end } else { x + (end - x) / ((end - x) / width).ceil() };
            let (centre, half) = (0.5 * (x + next), 0.5 * (next - x));
            let base = untried.take().unwrap_or_else(|| BaseSeries::new(panel, centre, half));
            match base.offset(self.request.distance) {
                Some(offset) if offset.tail <= MAX_TAIL => {
                    self.push(&base, offset, station(centre))?;
                    (x, width) = (next, 2.5 * half);
                }
                _ if half > NARROWEST => width = 1.2 * half,
                _ => return Err(self.request.too_sharp(station(x))),
            }
        }
        Ok(())
    }

    fn push(&mut self, base: &BaseSeries, mut offset: OffsetSeries, station: f64) -> Result<()> {
        check_panel_count(self.list.len() + 1)?;
        let jump = angle_between(self.end_tangent, base.tangent_at(-1.0));
        self.turn.add(angle_between(self.centre_tangent, base.tangent[0]));
        (self.centre_tangent, self.end_tangent) = (base.tangent[0], base.tangent_at(1.0));

        // A panel starts where the last one ended, which rounding or a tiny kink may put just outside its own part.
        let centre = (station - self.request.range.0) - self.request.distance * self.turn.value();
        let (from, to) = (self.list.last().map_or(0.0, |last| last.to), centre + offset.ends[1]);
        let stretch = ((from - centre) / offset.ends[0]).clamp(1.0, 1e9).powi(KEPT as i32);
        if !(jump.abs() <= MAX_JUMP && offset.tail * stretch <= MAX_STRETCHED_TAIL) {
            return Err(self.request.too_sharp((station - base.half).max(self.request.range.0)));
        } else if to <= from {
            return Ok(());
        }
        let (half, mut factor) = ((from - centre).abs().max(offset.ends[1]), 1.0);
        for term in &mut offset.tangent {
            *term = *term * factor;
            factor = (factor * half / offset.unit).min(f64::MAX);
        }
        let growth = stretch.min(MAX_STRETCHED_TAIL / MAX_TAIL);
        let mut panel = Panel::from_tangent((from, to), centre, half, &offset.tangent, offset.bend_error * growth);
        let point = base.point - self.start.0 + (unit_normal(base.tangent[0]) - self.start.1) * self.request.distance;
        (panel.terms[0], panel.after_joint) = ([point.x, point.y], std::mem::take(&mut self.after_joint));
        panel.bend_rounding = offset.bend_rounding;

        let reached = self.list.last().map_or(Vec2::ZERO, |last| last.taylor::<1>(from)[0]);
        let gap = (panel.taylor::<1>(from)[0] - reached).length();
        self.error = self.error.max(offset.position_error * growth + gap);
        self.turns.try_push(self.turn.value())?;
        self.list.try_push(panel)
    }
}

//! Lays the panels of an offset end to end. Truncation is proved, and rounding is allowed for.

use super::angle_between;
use super::refusal::Request;
use crate::curve::nurbs::Nurbs;
use crate::error::Result;
use crate::math::by_station::MAX_TAIL;
use crate::math::expansion::Expansion;
use crate::math::panels::{Panel, Panels, check_panel_count};
use crate::math::series::KEPT;
use crate::math::simd::LANES;
use crate::math::sum::Sum;
use crate::math::trace::{Part, Stretches, trace};
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// The most that a tail may grow to where a panel is stretched to meet the one before.
const MAX_STRETCHED_TAIL: f64 = 1e-10;
/// A speed below this share of the mean is rest.
const AT_REST: f64 = 64.0 * f64::EPSILON;
/// A larger jump of the heading between panels is a cusp, or a bend that stations cannot resolve.
const MAX_JUMP: f64 = 1e-7;
/// The same at an end, where no neighbour makes up for it.
const MAX_END_JUMP: f64 = 1e-9;
/// Up to this turn, the series of an arc is exact to rounding.
const MAX_CAP: f64 = 0.5;

/// The panels of the offset, and the change of heading to the centre of each. `nurbs` is the base, if it is one and
/// is offset whole. The `headings` are those at both ends, give or take whole turns.
pub(super) fn build(request: Request, nurbs: Option<&Nurbs>, headings: [f64; 2]) -> Result<(Panels, Vec<f64>)> {
    let Request { base, range: (from, to), distance, .. } = request;
    let (mut builder, length) = (Builder::new(request), base.length()?);
    let (origin, base_error) = match nurbs {
        Some(nurbs) => builder.follow_nurbs(nurbs, headings[0])?,
        None => builder.follow_panels()?,
    };
    builder.finish(headings[1])?;
    let Builder { start, ends: Some(ends), may_rest, mut list, mut turns, mut error, .. } = builder else {
        return Err(request.too_sharp(from));
    };
    let (first, last) = base.domain()?;
    for (side, (station, parameter)) in [(from, first), (to, last)].into_iter().enumerate() {
        // A curve that comes to rest has unbounded curvature there, unless it is straight.
        let End { tangent, turn, is_bent } = ends[side];
        let unbounded = may_rest
            && !request.caller.allows_rest
            && is_bent
            && station == [0.0, length][side]
            && base.derivatives(parameter)?[1].length() * (last - first) <= AT_REST * length;
        let heading = headings[side];
        let jump =
            (angle_between(Vec2::from_angle(heading), tangent) + turn).abs() - 2.0 * f64::EPSILON * heading.abs();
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
    let origin = origin + (start.0 + start.1.left() * distance);
    let position_error = 2.0 * base_error + error + rounding;
    Ok((Panels { origin, list, position_error, station_error: position_error }, turns))
}

/// The panels of a base that have a series, each with the first and last x of its part that is offset.
struct BasePanels<'a>(&'a [(&'a Panel, f64, f64)]);

impl BasePanels<'_> {
    fn x(&self, stretch: usize, t: f64) -> f64 {
        let (_, from, to) = self.0[stretch];
        0.5 * (from + to) + (t - 0.5) * (to - from)
    }
}

impl Stretches for BasePanels<'_> {
    fn count(&self) -> usize {
        self.0.len()
    }

    fn parts(&self, _: usize) -> usize {
        1
    }

    fn expand(&mut self, stretch: usize, centre: f64, half: f64, out: &mut Expansion) {
        let (panel, from, to) = self.0[stretch];
        out.set_panel(panel, self.x(stretch, centre), half * (to - from));
    }
}

/// What the base adds to a part.
struct Beside {
    /// The base's stations at the start and the centre of the part.
    stations: [f64; 2],
    after_joint: bool,
    /// Bounds on the errors of the tangent and the curvature that the series was made from, and on the rounding of that.
    errors: [f64; 3],
}

/// One end of a part.
#[derive(Clone, Copy)]
struct End {
    /// The unit tangent at the part's centre, and the change of heading from there.
    tangent: Vec2,
    turn: f64,
    is_bent: bool,
}

struct Builder<'a> {
    request: Request<'a>,
    after_joint: bool,
    /// Whether the latest part was a sliver.
    after_sliver: bool,
    /// False once the base is known to have a series everywhere.
    may_rest: bool,
    /// The base's point and unit tangent at the start.
    start: (Vec2, Vec2),
    /// The start of the first part, and the end of the latest.
    ends: Option<[End; 2]>,
    /// From centre to centre, so that the errors of the panels do not add up.
    turn: Sum,
    list: Vec<Panel>,
    turns: Vec<f64>,
    error: f64,
}

impl<'a> Builder<'a> {
    fn new(request: Request<'a>) -> Self {
        let (start, turn, list, turns) = ((Vec2::ZERO, Vec2::X), Sum::default(), Vec::new(), Vec::new());
        Self {
            request,
            after_joint: false,
            after_sliver: false,
            may_rest: true,
            start,
            ends: None,
            turn,
            list,
            turns,
            error: 0.0,
        }
    }

    /// Offsets a whole NURBS from its own parameter, which saves making its panels. Returns its start and a bound on
    /// the error of its points.
    fn follow_nurbs(&mut self, nurbs: &Nurbs, heading: f64) -> Result<(Vec2, f64)> {
        let (mut stretches, mut station, mut slivers) = (nurbs.stretches()?, Sum::default(), 0.0);
        let sliver = stretches.sliver();
        self.start.1 = Vec2::from_angle(heading);
        (self.list, self.turns) = (memory::with_capacity(LANES)?, memory::with_capacity(LANES)?);
        trace(&mut stretches, self.request.distance, sliver, &mut |part| {
            let [behind, ahead] = match part.found {
                Some((found, lane)) => [-found.curve_ends[0][lane], found.curve_ends[1][lane]],
                None => {
                    slivers += part.series.most_length();
                    [part.series.velocity[0].length(); 2]
                }
            };
            let stations = [station.value(), station.value() + behind];
            station.add(behind + ahead);
            self.add(&part, Beside { stations, after_joint: part.interval.from == 0.0, errors: [0.0; 3] })
        })?;
        self.may_rest = slivers != 0.0;
        if !slivers.is_finite() {
            return Err(self.request.too_sharp(0.0));
        }
        Ok((stretches.start, stretches.moved + stretches.station_error(self.request.range.1, station.value(), slivers)))
    }

    /// The same for any part of any piece, from its panels.
    fn follow_panels(&mut self) -> Result<(Vec2, f64)> {
        let (source, (from, to)) = (self.request.base.panels()?, self.request.range);
        // A sliver has no series. Its neighbours cover it, unless the heading jumps across it.
        let covering = memory::collect(
            (source.list[source.locate(from)..].iter())
                .take_while(|panel| panel.from < to)
                .filter(|panel| !panel.is_singular() && panel.per_half > 0.0)
                .map(|panel| (panel, panel.x(panel.from.max(from)), panel.x(panel.to.min(to)))),
        )?;
        if let Some((first, ..)) = covering.first() {
            let [point, tangent] = first.taylor(from.max(first.from));
            self.start = (if from == 0.0 { Vec2::ZERO } else { point }, tangent / tangent.length());
        }
        trace(&mut BasePanels(&covering), self.request.distance, 0.0, &mut |part| {
            let (index, panel) = (part.interval.stretch, covering[part.interval.stretch].0);
            let station = |t: f64| (panel.centre + BasePanels(&covering).x(index, t) / panel.per_half).max(from);
            let (first, after_joint) = (part.interval.from, part.interval.from == 0.0 && panel.after_joint);
            let stations =
                [if first == 0.0 { panel.from.max(from) } else { station(first) }, station(part.interval.centre())];
            // What a panel leaves out of its tangent starts at the order KEPT.
            let errors = [panel.bend_error / (panel.per_half * KEPT as f64), panel.bend_error, panel.bend_rounding];
            self.add(&part, Beside { stations, after_joint, errors })
        })?;
        Ok((source.origin, source.position_error))
    }

    fn add(&mut self, part: &Part, beside: Beside) -> Result<()> {
        let (request, series, distance) = (self.request, part.series, self.request.distance);
        self.after_joint |= beside.after_joint;
        let after_sliver = std::mem::replace(&mut self.after_sliver, part.found.is_none());
        let Some((found, lane)) = part.found else {
            return if series.nears_centre(distance) {
                Err(request.reaches_centre(beside.stations[0]))
            } else {
                Ok(())
            };
        };
        check_panel_count(self.list.len() + 1)?;
        let mut panel = found.panel(lane, series);
        let (tangent, is_bent) = (panel.term(1) * panel.per_half, series.velocity[1..3] != [Vec2::ZERO; 2]);
        let [entry, exit] = [0, 1].map(|side| End { tangent, turn: found.turns[side][lane], is_bent });
        let is_first = self.ends.is_none();
        let [mut first, mut before] = self.ends.unwrap_or([entry, End { tangent: self.start.1, turn: 0.0, is_bent }]);
        let turn = angle_between(before.tangent, tangent);
        self.turn.add(turn);
        let centre = (beside.stations[1] - request.range.0) - distance * self.turn.value();
        if is_first && after_sliver && centre + panel.from > 0.0 && self.is_round_rest(turn + entry.turn) {
            let cap = Cap { stations: (0.0, centre + panel.from), start: before, turn: turn + entry.turn };
            self.add_cap(cap, Vec2::ZERO, 0.0, curvature(&panel, panel.from))?;
            (first, before.turn) = (before, cap.turn);
        }
        self.ends = Some([first, exit]);

        // A panel starts where the last one ended, which rounding or a tiny kink may put just outside its own part.
        let (from, to) = (self.list.last().map_or(0.0, |last| last.to), centre + panel.to);
        let stretch = ((from - centre) / panel.from).clamp(1.0, 1e9).powi(KEPT as i32);
        let ([tangent_error, bend_error, bend_rounding], jump) = (beside.errors, turn + entry.turn - before.turn);
        let margin = found.least_margin[lane] - distance.abs() * bend_error;
        if !(jump.abs() <= MAX_JUMP && found.tail[lane] * stretch <= MAX_STRETCHED_TAIL && margin > 0.0) {
            return Err(request.too_sharp(beside.stations[0]));
        } else if to <= from {
            return Ok(());
        }
        let half = 1.0 / panel.per_half;
        panel.widen(centre - from);
        let point = series.point - self.start.0 + (tangent - self.start.1).left() * distance;
        (panel.from, panel.centre, panel.to) = (from, centre, to);
        (panel.terms[0], panel.after_joint) = ([point.x, point.y], std::mem::take(&mut self.after_joint));

        // An error of the base's heading moves the offset, and makes its stations slip along a curvature that changes.
        // The derivative of k / (1 - dk) by k magnifies those of the base's curvature.
        let slip = distance.abs() * tangent_error * (3.0 + (exit.turn - entry.turn).abs());
        let (growth, gain) = (stretch.min(MAX_STRETCHED_TAIL / MAX_TAIL), 1.0 / (margin * margin));
        panel.bend_error = growth * (panel.bend_error + gain * bend_error + found.rate[lane] * slip);
        panel.bend_rounding = gain * (panel.bend_rounding + bend_rounding);
        let position_error = 2.0 * (found.position_error[lane] + slip + half * tangent_error);
        let reached = self.list.last().map_or(Vec2::ZERO, |last| last.point(from));
        self.error = self.error.max(position_error * growth + (panel.point(from) - reached).length());
        self.turns.try_push(self.turn.value())?;
        self.list.try_push(panel)
    }

    /// Whether the offset goes round the outside of a sliver at an end, across which the base turns by this much.
    fn is_round_rest(&self, turn: f64) -> bool {
        self.request.caller.allows_rest && self.request.distance * turn < 0.0 && turn.abs() <= MAX_CAP
    }

    /// Goes round a sliver at the end, up to this heading.
    fn finish(&mut self, heading: f64) -> Result<()> {
        let (Some([first, exit]), Some(&last), true) = (self.ends, self.list.last(), self.after_sliver) else {
            return Ok(());
        };
        let turn = angle_between(exit.tangent, Vec2::from_angle(heading)) - exit.turn;
        let to = last.to - self.request.distance * turn;
        if self.is_round_rest(turn) && to > last.to {
            let (cap, turned) = (Cap { stations: (last.to, to), start: exit, turn }, self.turn.value());
            self.add_cap(cap, last.point(last.to), turned, curvature(&last, last.to))?;
            self.ends = Some([first, End { turn: exit.turn + turn, ..exit }]);
        }
        Ok(())
    }

    /// Adds the cap as an arc from `point`. The base has turned by `turned` at the tangent of its start. The true
    /// curvature runs from its `neighbour`'s to -1/d, as the base's grows without bound.
    fn add_cap(
        &mut self,
        Cap { stations: (from, to), start, turn }: Cap,
        point: Vec2,
        turned: f64,
        neighbour: f64,
    ) -> Result<()> {
        let (half, own) = (0.5 * (to - from), turn / (to - from));
        let mut tangent = [start.tangent.turned(Vec2::from_angle(start.turn + 0.5 * turn)); KEPT];
        for j in 1..KEPT {
            tangent[j] = tangent[j - 1].left() * (0.5 * turn / j as f64);
        }
        let bend_error = 2.0 * (own - neighbour).abs().max((own + 1.0 / self.request.distance).abs());
        let mut panel = Panel::from_tangent((from, to), from + half, half, &tangent, bend_error);
        let centre = point - panel.point(from);
        panel.terms[0] = [centre.x, centre.y];
        self.turns.try_push(turned + start.turn + 0.5 * turn)?;
        self.list.try_push(panel)
    }
}

/// Where the base comes to rest it has no series, but it stays within a sliver. So its offset is an arc about that.
#[derive(Clone, Copy)]
struct Cap {
    stations: (f64, f64),
    start: End,
    turn: f64,
}

fn curvature(panel: &Panel, station: f64) -> f64 {
    let [_, tangent, half_bend] = panel.taylor(station);
    2.0 * tangent.cross(half_bend)
}

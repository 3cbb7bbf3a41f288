//! A curve as stretches without corners, each with its parallel unless that folds back: where 1 - dk is not positive.

use std::iter::once;

use super::Goal;
use crate::curve::offset::{MIN_MARGIN, arc, for_each_smooth_part, of_whole_piece};
use crate::curve::{Curve, Definition, Kind};
use crate::error::{Error, Result, fail};
use crate::math::curvature::Quantity;
use crate::math::frame::{Frame, Pose};
use crate::math::roots::find_root;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use crate::work::Work;

/// The least 1 - dk of a stretch. The later ones are for where the rounding of control points blurs the curvature.
/// What this leaves out of a parallel goes with its square.
const MARGINS: [f64; 3] = [4.0 * MIN_MARGIN, 64.0 * MIN_MARGIN, 1024.0 * MIN_MARGIN];
/// A NURBS is offset this many spans at a time, since every part of an offset holds its whole base.
const MAX_SPANS: usize = 64;
/// Inside a span the heading jumps only at a cusp, by about half a turn.
const CUSP: f64 = 1.0;
/// Curvature is read this share of the length from an extremum, since it may jump there.
const INSIDE: f64 = 1e-12;
/// A bend whose radius is below this share of the length may be too sharp to offset, and is then taken as a corner.
const SHARP: f64 = 1e-3;

#[derive(Clone)]
pub(super) struct Stretch {
    /// Of the curve, at the start and the end.
    pub ends: [Pose; 2],
    pub parallel: Option<Curve>,
    pub around: Around,
}

/// The smooth curve that a stretch is part of: the parallel of `base` at a distance.
#[derive(Clone)]
pub(super) struct Around {
    pub base: Curve,
    pub distance: f64,
    /// Of the stretch's ends on the base.
    pub stations: [f64; 2],
}

impl Around {
    fn beside(&self, frame: Frame) -> Pose {
        if self.distance == 0.0 {
            return frame.pose();
        }
        Pose { point: frame.point + Vec2::from_angle(frame.heading).left() * self.distance, heading: frame.heading }
    }

    /// The pose this far along the base from the stretch's start (side 0), or back from its end, if the base is that long.
    pub fn inward(&self, side: usize, arc: f64) -> Result<Option<Pose>> {
        let station = self.stations[side] + [arc, -arc][side];
        (0.0..=self.base.length()?).contains(&station).then(|| Ok(self.beside(self.base.frame(station)?))).transpose()
    }
}

/// Visits them in order.
pub(super) fn for_each(pieces: &[Curve], goal: Goal, visit: &mut dyn FnMut(Stretch) -> Result<()>) -> Result<()> {
    let work = Work::default();
    for piece in pieces {
        // The distances of an offset of an offset add up.
        let (base, own_distance) = match piece.definition() {
            Definition::Offset(offset) => (offset.base()?, offset.distance()),
            _ => (piece.clone(), 0.0),
        };
        let maker =
            Maker { own_distance, distance: own_distance + goal.distance, tolerance: goal.tolerance, work: &work };
        for_each_smooth_part(&base, maker.distance, |part| {
            for_each_between_cusps(part, &mut |part| maker.offset(part, visit))
        })?;
    }
    Ok(())
}

fn for_each_between_cusps(part: &Curve, visit: &mut dyn FnMut(&Curve) -> Result<()>) -> Result<()> {
    let Some(nurbs) = part.as_nurbs() else { return visit(part) };
    let cusps = nurbs.corners(CUSP)?.into_iter().map(|place| nurbs.parameter(place));
    let mut cuts =
        memory::collect(cusps.chain(nurbs.spans().step_by(MAX_SPANS).skip(1).map(|span| nurbs.knots()[span])))?;
    if cuts.is_empty() {
        return visit(part);
    }
    cuts.try_extend(<[f64; 2]>::from(nurbs.parameter_range()))?;
    cuts.sort_unstable_by(f64::total_cmp);
    cuts.windows(2)
        .filter(|ends| ends[0] < ends[1])
        .try_for_each(|ends| visit(&nurbs.between(ends[0], ends[1])?.into()))
}

/// Its distances are from the base of a piece, which is the piece itself unless that is an offset.
struct Maker<'w> {
    own_distance: f64,
    distance: f64,
    tolerance: f64,
    work: &'w Work,
}

/// Stations between which a parallel folds, or does not.
#[derive(Clone, Copy)]
struct Range {
    from: f64,
    to: f64,
    folds: bool,
}

impl Maker<'_> {
    fn offset(&self, part: &Curve, visit: &mut dyn FnMut(Stretch) -> Result<()>) -> Result<()> {
        let length = part.length()?;
        if length == 0.0 {
            return Ok(());
        } else if matches!(part.kind(), Kind::Line | Kind::Arc) {
            let start = part.frame(0.0)?;
            let folds =
                (1.0 - self.distance * start.curvature) * length.max(self.distance.abs()) <= 0.25 * self.tolerance;
            return visit(self.stretch(
                part,
                [0.0, length],
                (!folds).then(|| arc(start, length, self.distance)).transpose()?,
            )?);
        }
        match of_whole_piece(part, self.distance) {
            Err(Error::NoSolution(_)) => {}
            parallel => return visit(self.stretch(part, [0.0, length], Some(parallel?))?),
        }
        let extrema =
            part.as_piece().map_or(Ok(Vec::new()), |piece| Ok(piece.signs(Quantity::Rate, self.work)?.changes))?;
        for (i, margin) in MARGINS.into_iter().enumerate() {
            let ranges = self.ranges(part, &extrema, margin, if i > 0 { 0.125 * self.tolerance } else { 0.0 })?;
            let stretches = ranges.into_iter().map(|Range { from, to, folds }| {
                if folds {
                    return self.stretch(part, [from, to], None);
                }
                // Trimming rounds anew, and the ends must be those that the parallel has.
                let own = if to - from < length { part.trimmed(from, to)? } else { part.clone() };
                let stretch = self.stretch(&own, [0.0, own.length()?], Some(of_whole_piece(&own, self.distance)?))?;
                Ok(Stretch { around: Around { base: part.clone(), stations: [from, to], ..stretch.around }, ..stretch })
            });
            match memory::try_collect(stretches) {
                Err(Error::NoSolution(_)) => {}
                stretches => return stretches?.into_iter().try_for_each(visit),
            }
        }
        let Vec2 { x, y } = part.end_points()?[0];
        fail!(Tolerance, "rounding hides where the offset folds, on the piece from ({x:?}, {y:?})");
    }

    fn stretch(&self, part: &Curve, stations: [f64; 2], parallel: Option<Curve>) -> Result<Stretch> {
        let (around, mut ends) =
            (Around { base: part.clone(), distance: self.own_distance, stations }, [Frame::default(); 2]);
        part.frames(&stations, &mut ends)?;
        Ok(Stretch { ends: ends.map(|end| around.beside(end)), parallel, around })
    }

    /// Curvature is monotone between its `extrema`. The ranges leave out `spared` to each side of a sharp bend.
    fn ranges(&self, part: &Curve, extrema: &[f64], margin: f64, spared: f64) -> Result<Vec<Range>> {
        let (length, mut ranges) = (part.length()?, Vec::<Range>::new());
        // It is bounded, since curvature need not be.
        let excess = |curvature: f64| libm::atan(self.distance * curvature - (1.0 - margin));
        for (from, to) in once(0.0).chain(extrema.iter().copied()).zip(extrema.iter().copied().chain([length])) {
            let inside = (INSIDE * length).min(0.25 * (to - from));
            let (low, high) =
                (if from > 0.0 { from + inside } else { from }, if to < length { to - inside } else { to });
            let [first, last] = [part.frame(low)?.curvature, part.frame(high)?.curvature];
            let [before, after] = [first, last].map(|k| if k.abs() * length * SHARP > 1.0 { spared } else { 0.0 });
            let (folds, mut cut) = ([first, last].map(|curvature| excess(curvature) > 0.0), to);
            if folds[0] != folds[1] {
                let bracket = if folds[1] { (low, high) } else { (high, low) };
                let at =
                    |station: f64| (part.frame(station).map_or(f64::NAN, |frame| excess(frame.curvature)), f64::NAN);
                cut = find_root(at, bracket, f64::NAN, 0.0).unwrap_or(bracket.0);
            }
            let (from, to) = (from + before, to - after);
            for own in
                [Range { from, to: cut.min(to), folds: folds[0] }, Range { from: cut.max(from), to, folds: folds[1] }]
            {
                match ranges.last_mut() {
                    _ if own.to <= own.from => {}
                    Some(last) if (last.to, last.folds) == (own.from, own.folds) => last.to = own.to,
                    _ => ranges.try_push(own)?,
                }
            }
        }
        // What is this short counts as a corner.
        ranges.retain(|range| range.to - range.from > 0.125 * self.tolerance);
        Ok(ranges)
    }
}

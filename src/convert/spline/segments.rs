//! Cuts the source into segments: stretches that one spline with simple knots can follow.

use std::borrow::Cow;
use std::ops::Range;

use super::Options;
use super::jet::Jet;
use crate::curve::PlacedPiece;
use crate::error::{Result, fail};
use crate::math::curvature::Quantity;
use crate::math::panels::{Panel, Panels};
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// A piece shorter than this many roundings of its place has no shape that control points could hold.
const SHAPELESS: f64 = 1e4;
/// Inside a piece, a kink or a jump of curvature within this share of the tolerance needs no joint.
const SEAMLESS: f64 = 0.01;

/// One end of a segment.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct End {
    /// On the whole curve.
    pub station: f64,
    /// The source's own jet, relative to the origin of the panels.
    pub jet: Jet,
    pub rate: f64,
    /// What the spline adds to that jet to meet its neighbour.
    pub correction: Jet,
    /// The part of the correction that helps to prove monotone curvature, rather than to close a joint.
    pub bias: Jet,
    /// How many derivatives it shares with that neighbour.
    pub continuity: usize,
}

#[derive(Clone, Debug)]
pub(super) struct Segment<'a> {
    pub piece: usize,
    pub panels: &'a Panels,
    /// The panels that it lies on.
    pub range: Range<usize>,
    /// The station on the whole curve at which the piece starts.
    pub offset: f64,
    pub ends: [End; 2],
    /// The sign of the curvature's rate where monotone curvature is promised, else 0.
    pub trend: i8,
    /// It touches a point of unbounded curvature, so only its position can be proved.
    pub singular: bool,
    /// The part of the position error that no fit can remove.
    pub floor: f64,
}

impl<'a> Segment<'a> {
    fn new(placed: &PlacedPiece, panels: &'a Panels, range: Range<usize>, total_length: f64) -> Self {
        let list = &panels.list[range.clone()];
        let (first, last) = (&list[0], &list[list.len() - 1]);
        let mut ends = [End::at(first, first.from, placed.from), End::at(last, last.to, placed.from)];
        if range.start == 0 {
            ends[0].jet.point = Vec2::ZERO;
        }
        if range.end == panels.list.len() {
            ends[1].station = placed.to;
        }
        let singular = list.iter().any(is_sliver);
        if let (true, Some(inner)) = (singular, list.iter().position(|panel| !is_sliver(panel))) {
            // A sliver's own direction is noise.
            let outer = list.iter().rfind(|panel| !is_sliver(panel)).unwrap_or(last);
            ends[0].jet.velocity = Jet::of_panel(&list[inner], list[inner].from).0.velocity;
            ends[1].jet.velocity = Jet::of_panel(outer, outer.to).0.velocity;
        }
        // The source's own accuracy, the rounding of its coordinates and stations, and that of the proof.
        let rounding = 1.5 * panels.origin.magnitude() + 2.0 * total_length + 16.0 * panels.length();
        let floor = panels.position_error + f64::EPSILON * rounding;
        Self { piece: placed.index, panels, range, offset: placed.from, ends, trend: 0, singular, floor }
    }

    pub fn length(&self) -> f64 {
        self.ends[1].station - self.ends[0].station
    }

    pub fn list(&self) -> &'a [Panel] {
        &self.panels.list[self.range.clone()]
    }

    /// Twice as far as rounding may move a coordinate of a control point.
    pub fn rounding(&self) -> f64 {
        f64::EPSILON * (self.panels.origin.magnitude() + self.panels.length())
    }

    /// How fast the curvature changes on average.
    pub fn mean_rate(&self) -> f64 {
        (self.ends[1].jet.curvature() - self.ends[0].jet.curvature()).abs() / self.length()
    }

    /// The source's jet and curvature rate at a station of the whole curve.
    pub fn jet(&self, station: f64) -> (Jet, f64) {
        Jet::of_panel(&self.panels.list[self.panel_at(station)], station - self.offset)
    }

    /// What the corrections of both ends add at a station.
    #[inline]
    pub fn correction_at(&self, station: f64) -> Jet {
        let (length, share) = (self.length(), (station - self.ends[0].station) / self.length());
        self.ends[0].correction.faded(length, share) + self.ends[1].correction.faded(-length, 1.0 - share)
    }

    fn panel_at(&self, station: f64) -> usize {
        self.panels.locate(station - self.offset).clamp(self.range.start, self.range.end - 1)
    }

    /// Keeps the part before `station`, and returns the part after it, joined to it with two derivatives.
    pub fn split_off(&mut self, station: f64) -> Self {
        let (at, (jet, rate)) = (self.panel_at(station), self.jet(station));
        let cut = End { station, jet, rate, continuity: 2, ..End::default() };
        let after = Self { range: at..self.range.end, ends: [cut, self.ends[1]], ..*self };
        (self.range.end, self.ends[1]) = (at + 1, cut);
        after
    }
}

impl End {
    fn at(panel: &Panel, station: f64, offset: f64) -> Self {
        let (jet, rate) = Jet::of_panel(panel, station);
        Self { station: offset + station, jet, rate, ..Self::default() }
    }
}

fn is_sliver(panel: &Panel) -> bool {
    panel.bend_error == f64::INFINITY
}

pub(super) struct Source<'a> {
    pub segments: Vec<Segment<'a>>,
    /// The largest |curvature|, or 1/length if there is none.
    pub curvature_scale: f64,
    pub unfollowed: Unfollowed,
}

/// What the segments leave out of the source.
#[derive(Clone, Copy, Default)]
pub(super) struct Unfollowed {
    /// The most by which the curvature of a piece too short to fit differs from the segment that covers it.
    pub curvature: f64,
    /// The same, for such pieces at the ends of the curve.
    pub end_curvature: f64,
    /// Monotone curvature is promised on such a piece, or on one whose curvature is unbounded.
    pub spiral: bool,
}

impl<'a> Source<'a> {
    pub fn new(pieces: &'a [(PlacedPiece, Cow<Panels>)], options: &Options) -> Result<Self> {
        let length = pieces[pieces.len() - 1].0.to;
        let mut whole = memory::with_capacity(pieces.len())?;
        let mut largest = 0.0_f64;
        for (placed, panels) in pieces {
            let mut segment = Segment::new(placed, panels, 0..panels.list.len(), length);
            let rate = placed.piece.signs(Quantity::Rate)?;
            if !segment.singular && placed.piece.signs(Quantity::Curvature)?.first != 0 {
                largest = segment.ends.iter().fold(largest, |largest, end| largest.max(end.jet.curvature().abs()));
                for &extremum in &rate.changes {
                    largest = largest.max(placed.piece.frame(extremum)?.curvature.abs());
                }
            }
            segment.trend = if rate.changes.is_empty() { rate.first } else { 0 };
            whole.push(segment);
        }
        let curvature_scale = if largest > 0.0 { largest } else { 1.0 / length };
        let tolerance = options.curvature_tolerance * curvature_scale;
        let singular_spiral = whole.iter().any(|segment| segment.singular && segment.trend != 0);
        for segment in &mut whole {
            if segment.singular || segment.mean_rate() * segment.length() <= tolerance * (1.0 - 1e-9) {
                segment.trend = 0;
            }
        }

        let mut segments = whole;
        if pieces.iter().any(|(_, panels)| panels.list[1..].iter().any(|panel| panel.after_joint || is_sliver(panel))) {
            let whole = std::mem::take(&mut segments);
            for ((placed, panels), Segment { trend, .. }) in pieces.iter().zip(whole) {
                let mut start = 0;
                for end in cuts(&panels.list, trend, options, tolerance)? {
                    segments.try_push(Segment { trend, ..Segment::new(placed, panels, start..end, length) })?;
                    start = end;
                }
            }
        }
        check_reachable(&segments, options.position_tolerance)?;
        let mut unfollowed = pass_over_shapeless(&mut segments, options.position_tolerance, length);
        unfollowed.spiral |= singular_spiral;
        Ok(Self { segments, curvature_scale, unfollowed })
    }
}

fn check_reachable(segments: &[Segment], tolerance: f64) -> Result<()> {
    // Beyond the floor, the fit needs room for its own rounding and for that of the control points.
    let needed = |segment: &Segment| 1.5 * segment.floor + segment.panels.position_error + 2.5 * segment.rounding();
    let least = segments.iter().map(needed).fold(0.0, f64::max);
    if tolerance < least {
        let advice = 1.06 * least;
        fail!(
            Tolerance,
            "options.position_tolerance is {tolerance:e}, but at this curve's size and place doubles can meet {advice:.1e}"
        );
    }
    Ok(())
}

/// The end of each segment of one piece: its cusps, the seams that simple knots would follow badly, and its last panel.
fn cuts(list: &[Panel], trend: i8, options: &Options, curvature_tolerance: f64) -> Result<Vec<usize>> {
    let seams = memory::collect((0..list.len()).filter(|&i| i == 0 || list[i].after_joint).chain([list.len()]))?;
    let mut cuts = Vec::new();
    for around in seams.windows(3) {
        let (before, after) = (&list[around[1] - 1], &list[around[1]]);
        let reach = (before.to - list[around[0]].from).min(list[around[2] - 1].to - after.from);
        let (left, right) = (before.taylor::<6>(before.to), after.taylor::<6>(after.from));
        let jump = |order: usize| (right[order] - left[order]).length();
        // A joint costs about three control points, so it pays once the jump needs spans a third as long.
        let rough = |order: usize| 0.03 * jump(order) * (reach / 3.0).powi(order as i32) > options.position_tolerance;
        let bends = jump(1) / reach + 2.0 * jump(2) > SEAMLESS * curvature_tolerance;
        // Simple knots round a jump of the curvature's rate off and overshoot it, however close they are.
        let rates = [left, right].map(|side| 6.0 * side[1].cross(side[3]));
        let step = (rates[1] - rates[0]).abs();
        let overshoots = trend != 0 && step > 0.5 * rates[0].abs().min(rates[1].abs());
        let creased = overshoots || 0.03 * step * reach > curvature_tolerance;
        if !is_sliver(before) && !is_sliver(after) && (bends || creased || (1..=options.degree.min(5)).any(rough)) {
            cuts.try_push(around[1])?;
        }
    }
    let mut start = 0;
    for run in list.chunk_by(|a, b| is_sliver(a) == is_sliver(b)) {
        if is_sliver(&run[0]) && start > 0 && start + run.len() < list.len() {
            cuts.try_push(start + run.len() / 2)?;
        }
        start += run.len();
    }
    cuts.try_push(list.len())?;
    cuts.sort_unstable();
    Ok(cuts)
}

/// Drops segments that are too short to have a shape, and stretches a neighbour over their stations.
fn pass_over_shapeless(segments: &mut Vec<Segment>, tolerance: f64, length: f64) -> Unfollowed {
    let shapeless =
        |segment: &Segment| (SHAPELESS * (segment.rounding() + f64::EPSILON * length)).min(tolerance / 16.0);
    let (mut hidden, mut stretched) = (Unfollowed::default(), 0.0);
    segments.dedup_by(|later, earlier| {
        let leading = earlier.ends[0].station == 0.0 && earlier.length() < later.length().min(shapeless(earlier));
        let (kept, dropped, side) = if leading { (&*later, &*earlier, 0) } else { (&*earlier, &*later, 1) };
        let (near, shift) = (kept.ends[side].jet, dropped.panels.origin - kept.panels.origin);
        let gap = (dropped.ends[1 - side].jet.point + shift - near.point).length();
        stretched += dropped.length() + gap;
        if stretched >= shapeless(dropped) {
            stretched = 0.0;
            return false;
        }
        let differences = dropped.ends.map(|end| (end.jet.curvature() - near.curvature()).abs());
        hidden.curvature = hidden.curvature.max(differences[0]).max(differences[1]);
        if [0.0, length].contains(&dropped.ends[side].station) {
            hidden.end_curvature = hidden.end_curvature.max(differences[side]);
        }
        hidden.spiral |= dropped.trend != 0;
        let (mut merged, station) = (kept.clone(), dropped.ends[side].station);
        let end = &mut merged.ends[side];
        end.jet.point += near.velocity * (station - end.station);
        end.jet.velocity += near.acceleration * (station - end.station);
        end.station = station;
        merged.floor = merged.floor.max(dropped.floor) + 2.0 * dropped.length() + gap;
        *earlier = merged;
        true
    });
    hidden
}

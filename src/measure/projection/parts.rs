//! A curve cut into nearly straight parts, each with the bounds that the search reads.

use crate::curve::{Curve, PlacedPiece, point_rounding};
use crate::error::Result;
use crate::math::expansion::check_panel_count;
use crate::math::panels::{Panel, TERMS};
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// The most that a part turns, in radians. Straighter parts have tighter bounds, but make a deeper tree.
const MAX_TURN: f64 = 0.5;
/// A part that turns no more than that is at most this many times as long as its chord.
pub(super) const ARC_PER_CHORD: f64 = 1.04;

/// A panel about its own centre, which has station 0 and is its origin.
pub(super) struct LocalPanel {
    pub panel: Panel,
    /// The start of its piece, and its centre from there. They are subtracted one after the other.
    pub origin: Vec2,
    pub centre: Vec2,
    /// The curve's station at its centre.
    pub station: f64,
}

#[derive(Clone, Copy, Default)]
pub(super) struct Part {
    pub panel: usize,
    /// Its ends, as stations of the panel and of the curve.
    pub range: [f64; 2],
    pub stations: [f64; 2],
    /// The tangents just before its start and just after its end; zero at the ends of the curve.
    pub beyond: [Vec2; 2],
}

/// A rectangle along the unit vector `axis`.
#[derive(Clone, Copy, Default)]
pub(super) struct Strip {
    pub centre: Vec2,
    pub axis: Vec2,
    pub half_length: f64,
    pub half_width: f64,
}

/// The normal of the curve at one point. There g is `level - tangent . q`.
#[derive(Clone, Copy, Default)]
pub(super) struct Normal {
    pub tangent: Vec2,
    pub level: f64,
}

/// What is known of a part without its polynomial. Points are relative to the curve's start.
#[derive(Clone, Copy, Default)]
pub(super) struct Outline {
    /// Holds the part, which runs from the middle of one short side to that of the other.
    pub strip: Strip,
    /// Along and across the strip, the second derivative is within `bend_spread` of (0, `bend`).
    pub bend: f64,
    pub bend_spread: Vec2,
    /// At its start, at its end, and at the start of the next part. The last is zero where the curve ends or gapes.
    pub normals: [Normal; 3],
    /// Whether no part leads up to its start.
    pub open: bool,
    pub part: Part,
}

pub(super) struct Parts {
    pub origin: Vec2,
    pub panels: Vec<LocalPanel>,
    pub outlines: Vec<Outline>,
    /// How far rounding may have moved a point of the curve.
    pub rounding: f64,
    /// The end of the last part.
    end: Vec2,
}

impl Parts {
    /// For a curve that has a length.
    pub fn new(curve: &Curve) -> Result<Self> {
        // Counting first refuses a curve that is too large before its parts take any memory.
        let mut count = 0;
        let pieces = memory::try_collect(curve.placed_pieces()?.map(|placed| {
            let panels = placed.piece.panels()?;
            count += panels.list.len();
            check_panel_count(count).map(|()| (placed, panels))
        }))?;
        let (panels, outlines) = (memory::with_capacity(count)?, memory::with_capacity(count)?);
        let mut parts = Self { origin: curve.frame(0.0)?.point, panels, outlines, rounding: 0.0, end: Vec2::ZERO };
        let mut farthest: f64 = 0.0;
        for (placed, panels) in pieces {
            farthest = farthest.max(panels.origin.magnitude());
            let first = parts.outlines.len();
            for panel in panels.list.iter().filter(|panel| panel.to > panel.from) {
                parts.add_panel(panel, panels.origin, &placed, first)?;
            }
            if let Some(last) = parts.outlines.last_mut() {
                last.part.stations[1] = placed.to;
            }
        }
        parts.rounding += f64::EPSILON * (farthest + 32.0 * curve.length()?);
        Ok(parts)
    }

    /// `first` is the index of the piece's first part.
    fn add_panel(&mut self, source: &Panel, origin: Vec2, placed: &PlacedPiece, first: usize) -> Result<()> {
        let mut panel =
            Panel { from: source.from - source.centre, to: source.to - source.centre, centre: 0.0, ..*source };
        panel.terms[0] = [0.0; 2];
        // Bounds on the second and fourth derivatives.
        let (mut second, mut fourth, per_square) = (0.0, 0.0, panel.per_half * panel.per_half);
        for j in 2..TERMS {
            let term = panel.term(j).length() * (j * (j - 1)) as f64 * per_square;
            (second, fourth) = (second + term, fourth + term * ((j - 2) * j.saturating_sub(3)) as f64 * per_square);
        }
        let width = panel.to - panel.from;
        let count = ((width * second / MAX_TURN).ceil() as usize).max(1);
        check_panel_count(self.outlines.len().saturating_add(count))?;

        let (shift, station) = ((origin - self.origin) + source.term(0), placed.from + source.centre);
        let (mut from, mut start) = (panel.from, panel.taylor::<2>(panel.from));
        for i in 1..=count {
            let to = if i == count { panel.to } else { panel.from + width * i as f64 / count as f64 };
            let (end, starts_piece) = (panel.taylor::<2>(to), self.outlines.len() == first);
            let mut stations = [from, to].map(|local| (station + local).clamp(placed.from, placed.to));
            stations[0] = if starts_piece { placed.from } else { stations[0] };
            let part = Part { panel: self.panels.len(), range: [from, to], stations, beyond: [Vec2::ZERO; 2] };
            let mut outline = outline(&panel, part, [start, end], shift, fourth);
            let may_gape = if starts_piece { point_rounding(origin, placed.to) } else { f64::INFINITY };
            self.connect(&mut outline, (shift + start[0] - self.end).length(), may_gape);
            self.outlines.try_push(outline)?;
            (from, start, self.end) = (to, end, shift + end[0]);
        }
        self.panels.try_push(LocalPanel { panel, origin, centre: source.term(0), station })
    }

    fn connect(&mut self, next: &mut Outline, gap: f64, largest_rounding: f64) {
        let Some(last) = self.outlines.last_mut() else { return };
        (last.part.beyond[1], next.part.beyond[0]) = (next.normals[0].tangent, last.normals[1].tangent);
        if gap <= largest_rounding {
            (last.normals[2], next.open) = (next.normals[0], false);
            self.rounding = self.rounding.max(gap);
        } else {
            // The joint's own station belongs to the later piece, which is somewhere else.
            let [from, to] = last.part.stations;
            last.part.stations = [from.min(to.next_down()), to.next_down()];
        }
    }
}

/// `ends` holds the point and tangent at each end, and `fourth` bounds the fourth derivative.
fn outline(panel: &Panel, part: Part, ends: [[Vec2; 2]; 2], shift: Vec2, fourth: f64) -> Outline {
    let (half, chord) = (0.5 * (part.range[1] - part.range[0]), ends[1][0] - ends[0][0]);
    let [_, tangent, second, third] = panel.taylor(part.range[0] + half);
    let length = chord.length();
    let axis = if length > half { chord / length } else { tangent };
    let [bend, change] = [second * 2.0, third * (6.0 * half)].map(|vector| vector.turned(axis.mirrored()));
    let rest = 0.5 * fourth * half * half;
    let bend_spread = Vec2::new(bend.x.abs() + change.x.abs() + rest, change.y.abs() + rest);
    // The error of linear interpolation.
    let half_width = 0.5 * (bend.y.abs() + bend_spread.y) * half * half;
    let strip = Strip { centre: shift + ends[0][0] + chord * 0.5, axis, half_length: 0.5 * length, half_width };
    let [start, end] = ends.map(|[point, tangent]| Normal { tangent, level: tangent.dot(shift + point) });
    Outline { strip, bend: bend.y, bend_spread, normals: [start, end, Normal::default()], open: true, part }
}

//! The rows of a table cut into nearly straight parts, in a tree, each with the bounds that a search reads.
//!
//! Each part has a variable of its own, from -1 to 1, and derivatives here are by that. For a point q, the function
//! g = (P - q) . P' has the sign of the slope of the distance, and g' = (P . P')' - q . P''.

use super::{Row, Table};
use crate::curve::{Curve, point_rounding};
use crate::error::Result;
use crate::math::panels::check_panel_count;
use crate::math::power::Power;
use crate::math::simd::LANES;
use crate::math::tree::{Eight, Item, Strip, Strips, Tree};
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// About the most that a part turns, in radians. Straighter parts have tighter bounds, but make a deeper tree.
const MAX_TURN: f64 = 0.5;
/// A derivative below this share of a row's size is rounding, and has no direction.
const NEGLIGIBLE: f64 = 1e-13;

pub(crate) struct Parts {
    pub tree: Tree<Leaf>,
    /// A point of the curve, to which all points in the tree are relative.
    pub origin: Vec2,
    /// How far rounding may have moved a point of the curve.
    pub rounding: f64,
}

#[derive(Clone, Copy, Default)]
pub(crate) struct Part {
    pub row: u32,
    /// Whether its end is before a gap. The joint's own station then belongs to the later piece.
    pub before_gap: bool,
    /// The row's x at its ends.
    pub range: [f64; 2],
    /// At each end, the sum of the unit tangents before and after it. Outside a corner that tells the side.
    pub sides: [Vec2; 2],
}

/// What is known of a part without its polynomial: one number each, or eight in a leaf.
#[derive(Clone, Copy, Default)]
pub(crate) struct Bounds<T> {
    /// The ends are this far along the strip from its centre, and the strip is longer only if the part turns back.
    pub half_chord: T,
    /// A value, and how far the truth may be from it, for: (P . P')' about the strip's centre, and P'' along the strip
    /// and across it.
    pub growth: [T; 2],
    pub bend: [[T; 2]; 2],
    /// At its start and end.
    pub speeds: [T; 2],
    /// The unit tangent T and P . T at its start, at its end, and at the start of the next part. The last are zero
    /// where the curve ends or gapes.
    pub normals: [[T; 3]; 3],
}

#[derive(Default)]
pub(crate) struct Leaf {
    pub strips: Strips,
    pub bounds: Bounds<Eight>,
    /// A bit for each part that no other leads up to.
    pub open: u64,
    pub parts: [Part; LANES],
}

struct Outline {
    strip: Strip,
    bounds: Bounds<f64>,
    open: bool,
    part: Part,
}

impl Item for Outline {
    type Leaf = Leaf;

    fn strip(&self) -> Strip {
        self.strip
    }

    #[inline]
    fn put(&self, leaf: &mut Leaf, lane: usize) {
        let (to, from) = (&mut leaf.bounds, &self.bounds);
        let put = |to: &mut [Eight], from: &[f64]| to.iter_mut().zip(from).for_each(|(to, from)| to[lane] = *from);
        put(&mut to.growth, &from.growth);
        put(to.bend.as_flattened_mut(), from.bend.as_flattened());
        put(&mut to.speeds, &from.speeds);
        put(to.normals.as_flattened_mut(), from.normals.as_flattened());
        (to.half_chord[lane], leaf.parts[lane]) = (from.half_chord, self.part);
        leaf.open |= u64::from(self.open) << lane;
        leaf.strips.set(lane, &self.strip);
    }
}

impl Parts {
    pub(super) fn new(table: &Table, curve: &Curve) -> Result<Self> {
        let mut outlines: Vec<Outline> = memory::with_capacity(table.rows.len().max(4))?;
        let (origin, mut rounding, mut farthest) = (table.rows[0].origin, 0f64, 0f64);
        let mut reached = Vec2::ZERO;
        for (index, row) in table.rows.iter().enumerate() {
            let (power, [from, to]) = (table.power(row), row.range);
            let (shift, count) = ((row.origin - origin) + power.term(0), count(row, power));
            check_panel_count(outlines.len() + count)?;
            let mut start = (from, power.taylor::<2>(from));
            for i in 1..=count {
                let x = if i == count { to } else { from + (to - from) * (i as f64 / count as f64) };
                let end = (x, power.taylor::<2>(x));
                let mut next = Outline::new(power, row.fourth, [start, end], shift, index as u32);
                if let Some(last) = outlines.last_mut() {
                    let at_joint = table.rows[last.part.row as usize].piece != row.piece;
                    let gap = if i == 1 { (shift + start.1[0] - reached).length() } else { 0.0 };
                    let closed = !at_joint || gap <= point_rounding(row.origin, row.stations[1]);
                    last.connect(&mut next, closed);
                    rounding = if closed { rounding.max(gap) } else { rounding };
                }
                outlines.try_push(next)?;
                start = end;
            }
            (reached, farthest) = (shift + start.1[0], farthest.max(row.origin.magnitude()));
        }
        let rounding = rounding + f64::EPSILON * (farthest + 32.0 * curve.length()?);
        Ok(Self { tree: Tree::new(&outlines)?, origin, rounding })
    }
}

/// The parts of a row. That of a NURBS may come to rest, where no number of them would be straight.
fn count(row: &Row, power: Power) -> usize {
    let turn = (row.range[1] - row.range[0]) * power.derivative_bound(2) / power.term(1).length();
    ((turn / MAX_TURN).ceil() as usize).clamp(1, LANES)
}

impl Outline {
    /// `ends` holds the row's x, point and velocity at each, and `fourth` bounds its fourth derivative.
    #[inline]
    fn new(power: Power, fourth: f64, ends: [(f64, [Vec2; 2]); 2], shift: Vec2, row: u32) -> Self {
        let [(from, [start, _]), (to, [end, _])] = ends;
        let (half, chord) = (0.5 * (to - from), end - start);
        let [middle, first, second, third] = power.taylor(from + half);
        let (first, second, third) = (first * half, second * half.powi(2), third * half.powi(3));
        let (length, fourth) = (chord.length(), fourth * half.powi(4));
        let sizes = [first, second, third].map(Vec2::length);
        let size = sizes.iter().sum::<f64>() + fourth;
        let axis = if length > NEGLIGIBLE * size { chord / length } else { Vec2::X };
        let local = |vector: Vec2| vector.turned(axis.mirrored());
        let (bend, change) = (local(second) * 2.0, local(third) * 6.0);
        let spread = Vec2::new(change.x.abs() + 0.5 * fourth, change.y.abs() + 0.5 * fourth);
        // The error of linear interpolation, which along the chord matters only if the part may turn back.
        let (along, across) = (bend.x.abs() + spread.x, bend.y.abs() + spread.y);
        let overshoot = if axis.dot(first) > along { 0.0 } else { 0.5 * along };
        let centre = start + chord * 0.5;
        let strip =
            Strip { centre: shift + centre, axis, half_length: 0.5 * length + overshoot, half_width: 0.5 * across };

        // (P . P')' for the Taylor cubic about its own middle, then what the remainder and the centre's offset add.
        let offset = local(middle - centre);
        let square = 6.0 * (2.0 * first.dot(third) + second.dot(second));
        let of_cubic = 6.0 * first.dot(second).abs() + 20.0 * second.dot(third).abs() + 15.0 * third.dot(third);
        let of_remainder = fourth * (sizes[0] + 1.25 * sizes[1] + 1.75 * sizes[2] + fourth);
        let growth = [
            first.dot(first) + 0.5 * square + offset.dot(bend),
            0.5 * square.abs() + of_cubic + of_remainder + offset.x.abs() * spread.x + offset.y.abs() * spread.y,
        ];

        let speeds = ends.map(|(_, [_, velocity])| velocity.length());
        let sides = [0, 1].map(|side| match ends[side] {
            (_, [_, velocity]) if speeds[side] * half > NEGLIGIBLE * size => velocity / speeds[side],
            (x, _) => tangent_at_rest(power, x, side, NEGLIGIBLE * size / half).unwrap_or(axis),
        });
        let normal = |tangent: Vec2, point: Vec2| [tangent.x, tangent.y, tangent.dot(shift + point)];
        let bounds = Bounds {
            half_chord: 0.5 * length,
            growth,
            bend: [[bend.x, spread.x], [bend.y, spread.y]],
            speeds: speeds.map(|speed| speed * half),
            normals: [normal(sides[0], start), normal(sides[1], end), [0.0; 3]],
        };
        Self { strip, bounds, open: true, part: Part { row, before_gap: false, range: [from, to], sides } }
    }

    fn connect(&mut self, next: &mut Self, closed: bool) {
        let side = self.part.sides[1] + next.part.sides[0];
        (self.part.sides[1], next.part.sides[0]) = (side, side);
        (self.part.before_gap, next.open) = (!closed, !closed);
        if closed {
            self.bounds.normals[2] = next.bounds.normals[0];
        }
    }
}

/// The limit of the unit tangent at the start (side 0) or end (side 1) of a part, where the speed is `negligible`.
#[cold]
fn tangent_at_rest(power: Power, x: f64, side: usize, negligible: f64) -> Option<Vec2> {
    let terms = power.taylor::<{ crate::math::power::TERMS }>(x);
    let order = (2..terms.len()).find(|&order| terms[order].length() > 16.0 * negligible)?;
    Some(terms[order] * (if side == 1 && order % 2 == 0 { -1.0 } else { 1.0 } / terms[order].length()))
}

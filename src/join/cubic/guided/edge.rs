//! A line, or an arc of at most a quarter turn. Nothing here uses an arc's centre, which may be too far off to hold.

use std::f64::consts::TAU;

use crate::math::rect::Rect;
use crate::math::tree::Strip;
use crate::math::vec2::Vec2;

#[derive(Clone, Copy, Debug)]
pub(super) struct Edge {
    pub start: Vec2,
    pub end: Vec2,
    pub middle: Vec2,
    /// The unit normal at the middle, away from the centre.
    pub outward: Vec2,
    /// Not negative.
    pub curvature: f64,
    pub half_chord: f64,
}

pub(super) fn distance_to_segment(point: Vec2, from: Vec2, to: Vec2) -> f64 {
    let (offset, leg) = (point - from, to - from);
    // A leg of no length gives NaN, which `max` turns into 0.
    let share = (offset.dot(leg) / leg.dot(leg)).max(0.0);
    (offset - leg * share.min(1.0)).length()
}

impl Edge {
    /// It is `padding` larger than the edge.
    pub fn strip(&self, padding: f64) -> Strip {
        let (axis, padding) = (self.outward.left(), Vec2::new(padding, padding));
        let Rect { min, max } = Rect::around(self.hull().map(|point| (point - self.middle).turned(axis.mirrored())));
        Strip::from_bounds(self.middle, axis, Rect { min: min - padding, max: max + padding })
    }

    pub fn line(start: Vec2, end: Vec2) -> Self {
        let length = (end - start).length();
        let outward = if length > 0.0 { (end - start).left() / length } else { Vec2::X };
        Self { start, end, middle: start.lerp(end, 0.5), outward, curvature: 0.0, half_chord: 0.5 * length }
    }

    /// The arc through three points whose unit tangent at `middle` is `tangent`. Its signed `curvature` is not 0.
    pub fn arc([start, middle, end]: [Vec2; 3], tangent: Vec2, curvature: f64) -> Self {
        let (outward, half_chord) = (tangent.left() * -curvature.signum(), 0.5 * (end - start).length());
        Self { start, end, middle, outward, curvature: curvature.abs(), half_chord }
    }

    /// The corners of a triangle that holds the edge. Up to a quarter turn, the end tangents meet within 3/2 of the
    /// arc's height above its middle.
    pub fn hull(&self) -> [Vec2; 3] {
        [self.start, self.end, self.middle + self.outward * (1.5 * self.outward.dot(self.middle - self.start))]
    }

    /// The point of an arc whose outward unit normal is `normal`, relative to the middle, if the arc has one.
    #[inline]
    pub fn facing(&self, normal: Vec2) -> Option<Vec2> {
        let (cos, sin) = (self.outward.dot(normal), self.outward.cross(normal));
        (cos > 0.0 && sin.abs() < self.curvature * self.half_chord)
            .then(|| Vec2::new(-sin / (1.0 + cos), 1.0).turned(self.outward) * (sin / self.curvature))
    }

    /// `point` in the frame of the middle: x is outward, and y along the chord.
    fn local(&self, point: Vec2) -> Vec2 {
        (point - self.middle).turned(self.outward.mirrored())
    }

    /// Zero on the whole circle or line, and near it the distance outside it.
    fn level(&self, local: Vec2) -> f64 {
        local.x + 0.5 * self.curvature * local.dot(local)
    }

    /// Whether a point on or near the circle is beside this part of it.
    fn spans(&self, local: Vec2) -> bool {
        local.y.abs() <= self.half_chord && self.curvature * local.x > -1.0
    }

    /// Whether the segment from `from` to `to` crosses this edge or comes within `reach` of it.
    pub fn touches(&self, from: Vec2, to: Vec2, reach: f64) -> bool {
        let near = |point: Vec2| distance_to_segment(point, from, to) <= reach;
        let (first, last) = (self.local(from), self.local(to));
        let beside = |end: Vec2| self.spans(end) && self.level(end).abs() <= reach;
        if near(self.start) || near(self.end) || beside(first) || beside(last) {
            return true;
        }
        let length = (last - first).length();
        let (direction, normal) = ((last - first) / length, (to - from).left() / length);
        if [normal, -normal].into_iter().filter_map(|normal| self.facing(normal)).any(|top| near(self.middle + top)) {
            return true;
        }
        // The level is a quadratic along the segment. Taken from the foot of the middle, its terms do not cancel.
        let before = -first.dot(direction);
        let foot = first + direction * before;
        let (level, slope) = (self.level(foot), direction.x);
        let sum = -(slope + (slope * slope - 2.0 * self.curvature * level).sqrt().copysign(slope));
        [2.0 * level / sum, sum / self.curvature]
            .into_iter()
            .any(|root| (0.0..=length).contains(&(before + root)) && self.spans(foot + direction * root))
    }

    /// The signed angle that the edge sweeps as seen from `point`.
    pub fn angle_from(&self, point: Vec2) -> f64 {
        let angle = (self.end - point).turned((self.start - point).mirrored()).angle();
        // From inside its circle an arc is always seen to run its own way, even from beyond the chord.
        let way = self.outward.cross(self.end - self.start).signum();
        let local = self.local(point);
        let beyond_chord = self.curvature > 0.0 && self.spans(local) && self.level(local) < 0.0 && angle * way < -1.0;
        if beyond_chord { angle + way * TAU } else { angle }
    }
}

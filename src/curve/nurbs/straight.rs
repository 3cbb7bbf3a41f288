//! Spans that lie on a line, exactly or to the rounding of their coordinates.

use crate::math::bezier::{Bezier, Control};
use crate::math::vec2::Vec2;

/// Control points that a few operations have put on a line are within this many roundings of it.
const ROUNDINGS: f64 = 8.0;
/// Beside a leg below this share of the chord, rounding bends the curve a million times as much as elsewhere.
const SHORT_LEG: f64 = 1e-3;
/// A span of fewer roundings than this may have been meant to bend.
const LONG_SPAN: f64 = 1e6;

impl Bezier {
    /// A vector along the line that holds the span, if one does to the rounding of the span's own size.
    pub fn line(&self) -> Option<Vec2> {
        let first = self.controls[0].point();
        let offsets = self.points().map(|point| point - first);
        let axis = offsets.clone().fold(Vec2::ZERO, |a, b| if b.dot(b) > a.dot(a) { b } else { a });
        let on_axis = |offset: Vec2| axis.cross(offset).abs() <= ROUNDINGS * f64::EPSILON * axis.dot(axis);
        offsets.into_iter().all(on_axis).then_some(axis)
    }

    /// Whether a leg of the control polygon is short or runs backwards, so that the curve may come to rest.
    #[inline]
    pub fn has_short_leg(&self) -> bool {
        let point = |control: &Control| if self.rational { control.point() } else { control.weighted };
        let chord = point(&self.controls[self.degree()]) - point(&self.controls[0]);
        let least = SHORT_LEG * chord.dot(chord);
        self.controls.windows(2).any(|leg| (point(&leg[1]) - point(&leg[0])).dot(chord) <= least)
    }

    /// Puts a span that is straight to rounding on its chord, if it has a short leg. There the rounding alone would
    /// make a hook of any heading and curvature. Returns how far the curve may have moved.
    #[inline]
    pub fn unhook(&mut self) -> f64 {
        if self.has_short_leg() { self.put_on_chord() } else { 0.0 }
    }

    #[cold]
    fn put_on_chord(&mut self) -> f64 {
        let (first, rounding) = (self.controls[0].point(), self.coordinate_rounding());
        let chord = self.controls[self.degree()].point() - first;
        let (length, slack) = (chord.length(), ROUNDINGS * rounding);
        let on_chord = |point: Vec2| chord.cross(point - first).abs() <= slack * length;
        if length <= LONG_SPAN * rounding || !self.points().all(on_chord) {
            return 0.0;
        }
        let mut moved = 0.0_f64;
        for control in &mut self.controls {
            let offset = control.point() - first;
            // A handle that is a rounding beyond its end would turn the curve back.
            let share = match offset.dot(chord) / length {
                along if along.abs() <= slack => 0.0,
                along if (along - length).abs() <= slack => 1.0,
                along => along / length,
            };
            moved = moved.max((chord * share - offset).length());
            *control = Control::new(chord * share, control.weight);
        }
        self.origin += first;
        moved
    }
}

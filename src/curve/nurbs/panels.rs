//! A NURBS as polynomials in its station, with proved errors.

use super::Nurbs;
use crate::curve::Shape;
use crate::error::Result;
use crate::math::bezier::Bezier;
use crate::math::expansion::{Expansion, PanelBuilder};
use crate::math::panels::Panels;
use crate::math::rect::Rect;
use crate::math::vec2::Vec2;

pub(super) fn by_station(nurbs: &Nurbs) -> Result<Panels> {
    let (start, length) = (nurbs.derivatives(nurbs.parameter_range().0)?[0], nurbs.length()?);
    let hull = Rect::around(nurbs.control_points().iter().copied());
    let mut builder = PanelBuilder::new(start, (hull.max - hull.min).length());
    for span in nurbs.spans().map(|span| nurbs.span(span)) {
        if !is_straight(&span) {
            builder.add_stretch(&|t, step| Expansion::of_bezier(&span, start, t, step))?;
            continue;
        }
        // A straight span has no series where its speed is zero, and needs none.
        let point = |t| span.origin - start + span.point(t);
        let mut from = 0.0;
        for to in span.axis_turns().into_iter().chain([1.0]) {
            if to - from > SAME_TURN || to == 1.0 {
                builder.add_line(point(from), point(to))?;
                from = to;
            }
        }
    }
    builder.finish(length)
}

/// On a straight span x and y turn back together; roots this close are one, and the curve between them is rounding.
const SAME_TURN: f64 = 1e-9;

fn is_straight(span: &Bezier) -> bool {
    let first = span.controls[0].point();
    let offsets = span.points().map(|point| point - first);
    let axis = offsets.clone().fold(Vec2::ZERO, |a, b| if b.length() > a.length() { b } else { a });
    offsets.into_iter().all(|offset| axis.cross(offset).abs() <= 8.0 * f64::EPSILON * axis.dot(axis))
}

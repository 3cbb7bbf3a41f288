//! Frames on a NURBS, with headings that stay continuous and one-sided limits where the speed is zero.

use super::{Nurbs, Place};
use crate::error::Result;
use crate::math::bezier::{Bezier, MAX_ORDER};
use crate::math::frame::{Frame, curvature_and_rate, whole_turns};
use crate::math::vec2::Vec2;
use crate::memory::Grow;

/// A derivative below this share of the span's size is rounding.
const NEGLIGIBLE: f64 = 1e-13;
/// Where the speed is zero the curvature is usually unbounded, so it is taken this far along the span.
const STEP_ASIDE: f64 = 1e-8;

/// A continuous heading for each stretch in which the tangent keeps to one quadrant.
pub(super) struct Headings {
    stretches: Vec<(Place, f64)>,
}

impl Headings {
    pub fn new(nurbs: &Nurbs) -> Result<Self> {
        let mut stretches: Vec<(Place, f64)> = Vec::new();
        let mut previous = None;
        for index in nurbs.spans() {
            let (span, mut from) = (nurbs.span(index), 0.0);
            if span.extent() == 0.0 {
                continue;
            }
            for to in span.axis_turns().into_iter().chain([1.0]) {
                if to - from > STEP_ASIDE || to == 1.0 {
                    let follow = |reference: Option<f64>, t| {
                        let heading = span_frame(&span, t).heading;
                        heading + whole_turns(heading, reference.unwrap_or(heading))
                    };
                    let entry = if from == 0.0 { Some(follow(previous, 0.0)) } else { previous };
                    let middle = follow(entry, 0.5 * (from + to));
                    stretches.try_push((Place { span: index, t: from }, middle))?;
                    previous = Some(if to == 1.0 { follow(Some(middle), 1.0) } else { middle });
                    from = to;
                }
            }
        }
        Ok(Self { stretches })
    }

    pub fn frame(&self, nurbs: &Nurbs, place: Place) -> Frame {
        let mut frame = span_frame(&nurbs.span(place.span), place.t);
        let stretch = self.stretches.partition_point(|(start, _)| *start <= place).saturating_sub(1);
        if let Some((_, reference)) = self.stretches.get(stretch) {
            frame.heading += whole_turns(frame.heading, *reference);
        }
        frame
    }
}

/// The frame at `t`, with its heading in [-π, π]. At zero speed it is the limit from after `t`, or from before the end.
pub(super) fn span_frame(span: &Bezier, t: f64) -> Frame {
    let [point, first, second, third] = span.taylor(t);
    let (point, negligible) = (span.origin + point, NEGLIGIBLE * span.extent());
    if first.length() > negligible {
        let (curvature, rate) = curvature_and_rate(first, second * 2.0, third * 6.0);
        return Frame { point, heading: first.angle(), curvature, rate };
    }
    let terms = span.taylor::<MAX_ORDER>(t);
    let Some(order) = (2..=span.degree()).find(|&j| terms[j].length() > negligible) else {
        return Frame { point, ..Frame::default() };
    };
    // The velocity is x^(order - 1) w(x), and only w turns. Terms of w along its first one are kept, and noise is not.
    let x = if t < 1.0 { STEP_ASIDE } else { -STEP_ASIDE };
    let direction = terms[order] * (x.signum().powi(order as i32 - 1) / terms[order].length());
    let mut w = [Vec2::ZERO; 3];
    for j in (order..MAX_ORDER.min(order + 4)).rev() {
        let (along, across) = (direction.dot(terms[j]), direction.cross(terms[j]));
        let term = Vec2::new(along, if across.abs() > negligible { across } else { 0.0 }) * j as f64;
        w = [w[0] * x + term, w[1] * x + w[0], w[2] * x + w[1] * 2.0];
    }
    let (m, power) = ((order - 1) as f64, x.powi(order.min(4) as i32 - 1).abs() * x.signum().powi(order as i32 - 1));
    let derivatives = [w[0], w[1] + w[0] * (m / x), w[2] + w[1] * (2.0 * m / x) + w[0] * (m * (m - 1.0) / (x * x))];
    let [first, second, third] = derivatives.map(|derivative| derivative * power);
    let (curvature, rate) = curvature_and_rate(first, second, third);
    Frame { point, heading: direction.angle(), curvature, rate }
}

//! Inflections and curvature extrema of a NURBS, from the isolated roots of each span and the jumps between spans.

use super::headings::span_frame;
use super::{Nurbs, Place};
use crate::error::Result;
use crate::math::bezier::Bezier;
use crate::math::curvature::{Quantity, sign_polynomial};
use crate::math::polynomial::Signs;
use crate::memory::Grow;

pub(super) fn of(nurbs: &Nurbs, quantity: Quantity) -> Result<Signs> {
    let mut signs = Signs::default();
    let mut note = |sign: i8, place: Place| -> Result<()> {
        if signs.first == 0 {
            signs.first = sign;
        } else if sign == -signs.last() {
            signs.changes.try_push(nurbs.station_of(place)?)?;
        }
        Ok(())
    };
    let mut before: Option<Bezier> = None;
    for index in nurbs.spans() {
        let (span, start) = (nurbs.span(index), Place { span: index, t: 0.0 });
        if span.extent() == 0.0 {
            continue;
        }
        if let (Quantity::Rate, Some(before)) = (quantity, &before) {
            note(jump_sign(before, &span), start)?;
        }
        let found = sign_polynomial(&span.hodograph(span.coordinate_rounding()), quantity).signs();
        let mut sign = found.first;
        note(sign, start)?;
        for t in found.changes {
            sign = -sign;
            note(sign, Place { span: index, t })?;
        }
        before = Some(span);
    }
    Ok(signs)
}

/// The sign of the jump of curvature between two spans, or 0 if rounding explains it.
fn jump_sign(before: &Bezier, after: &Bezier) -> i8 {
    let side = |span: &Bezier, t: f64| {
        let [_, velocity, bend] = span.taylor(t);
        let (order, speed) = (span.controls.len() as f64, velocity.length());
        let moved = 8.0 * order * order * (span.coordinate_rounding() + order * f64::EPSILON * span.extent());
        // At zero speed this is infinite or NaN, and the jump has no sign.
        (span_frame(span, t).curvature, moved * (1.0 + bend.length() / speed) / (speed * speed))
    };
    let ((left, left_noise), (right, right_noise)) = (side(before, 1.0), side(after, 0.0));
    if (right - left).abs() > left_noise + right_noise { (right - left).signum() as i8 } else { 0 }
}

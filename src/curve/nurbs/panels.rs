//! A NURBS as polynomials in its station, with proved errors.

use super::Nurbs;
use crate::curve::Shape;
use crate::error::Result;
use crate::math::bezier::{Bezier, Control, Controls, MAX_ORDER};
use crate::math::expansion::{Expansion, PanelBuilder};
use crate::math::panels::Panels;
use crate::math::rect::Rect;
use crate::math::vec2::Vec2;
use crate::memory;

/// On a straight span x and y turn back together; roots this close are one, and the curve between them is rounding.
const SAME_TURN: f64 = 1e-9;

pub(super) fn by_station(nurbs: &Nurbs) -> Result<Panels> {
    let (start, length) = (nurbs.derivatives(nurbs.parameter_range().0)?[0], nurbs.length()?);
    let hull = Rect::around(nurbs.control_points().iter().copied());
    let mut builder = PanelBuilder::new(start, (hull.max - hull.min).length());
    for index in nurbs.spans() {
        let span = nurbs.precise_span(index);
        // A narrow span can look straight only because its bend is below the rounding of its legs.
        if span.line().is_some() && (!nurbs.is_narrow(index) || span.has_short_leg()) {
            add_lines(&mut builder, &span, start, nurbs.span(index).unhook())?;
        } else {
            let derivatives = Derivatives::new(nurbs, index)?;
            builder.add_stretch(&|t, step| derivatives.expansion(start, t, step))?;
        }
    }
    builder.finish(length)
}

/// A straight span has no series where its speed is zero, and needs none. It is within `moved` of the true one.
fn add_lines(builder: &mut PanelBuilder, span: &Bezier, start: Vec2, moved: f64) -> Result<()> {
    let (degree, chord) = (span.degree() as f64, span.point(1.0) - span.point(0.0));
    // Second differences of the points' distances from the chord bound the bend that counts as none.
    let across = span.points().map(|point| chord.cross(point - span.point(0.0)).abs()).fold(0.0, f64::max);
    let hidden = 4.0 * degree * (degree - 1.0) * (across / chord.length() + f64::EPSILON * span.extent());
    let strays = [2.0 * moved, if span.has_short_leg() { 0.0 } else { hidden / chord.dot(chord) }];
    let mut from = 0.0;
    for to in span.axis_turns().into_iter().chain([1.0]) {
        if to - from > SAME_TURN || to == 1.0 {
            builder.add_line(span.origin - start + span.point(from), span.point(to) - span.point(from), strays)?;
            from = to;
        }
    }
    Ok(())
}

/// The B-spline coefficients of each derivative of one span, in homogeneous form. A series that comes from these keeps
/// its digits however narrow the span is, where the span's own Bézier points would crowd together.
struct Derivatives<'a> {
    /// The `2 * degree` knots that act on the span.
    knots: &'a [f64],
    origin: Vec2,
    rational: bool,
    /// Row j holds `degree + 1 - j` coefficients of Taylor term j by t, each with a bound on its rounding.
    rows: Vec<[Control; 2]>,
}

fn combined(a: Control, b: Control, [of_a, of_b]: [f64; 2]) -> Control {
    Control { weighted: a.weighted * of_a + b.weighted * of_b, weight: a.weight * of_a + b.weight * of_b }
}

fn size(control: Control) -> Control {
    Control { weighted: Vec2::new(control.weighted.x.abs(), control.weighted.y.abs()), weight: control.weight.abs() }
}

impl<'a> Derivatives<'a> {
    fn new(nurbs: &'a Nurbs, index: usize) -> Result<Self> {
        let (p, first) = (nurbs.degree, index - nurbs.degree);
        let (points, knots) = (&nurbs.points[first..=index], &nurbs.knots[first + 1..=index + p]);
        let weight = |i: usize| nurbs.weights().map_or(1.0, |weights| weights[first + i] / weights[first]);
        let mut rows = memory::with_capacity((p + 1) * (p + 2) / 2)?;
        rows.extend((0..=p).map(|i| [Control::new(points[i] - points[0], weight(i)), Control::default()]));
        for order in 1..=p {
            let above = rows.len() - (p + 2 - order);
            for i in 0..=p - order {
                let ([before, early], [after, late]) = (rows[above + i], rows[above + i + 1]);
                let (mut change, mut error) = (combined(after, before, [1.0, -1.0]), combined(early, late, [1.0; 2]));
                if order == 1 {
                    // From the leg itself, which keeps the digits that its ends lose to the origin.
                    let leg = (points[i + 1] - points[i]) * after.weight;
                    change.weighted = leg + (points[i] - points[0]) * change.weight;
                    if after.weight != before.weight {
                        let rounded = Control::new(points[i] - points[0], before.weight + after.weight);
                        let leg = Control { weighted: leg, weight: 0.0 };
                        error = combined(size(rounded), size(leg), [f64::EPSILON; 2]);
                    }
                }
                let width = (knots[p] - knots[p - 1]) / (knots[i + p] - knots[i + order - 1]);
                let factor = width * (p + 1 - order) as f64 / order as f64;
                let change = combined(change, change, [factor, 0.0]);
                rows.push([change, combined(error, size(change), [factor, 4.0 * f64::EPSILON])]);
            }
        }
        Ok(Self { knots, origin: points[0], rational: nurbs.weights.is_some(), rows })
    }

    /// The series at `t`, in steps of `step`, with the point relative to `start`.
    fn expansion(&self, start: Vec2, t: f64, step: f64) -> Expansion {
        let (p, knots) = (self.knots.len() / 2, self.knots);
        let width = knots[p] - knots[p - 1];
        let (mut terms, mut errors) = (Controls::new(), Controls::new());
        // Cox and de Boor's recursion raises the basis by a degree for each lower derivative.
        let (mut basis, mut row) = ([1.0; MAX_ORDER], self.rows.len());
        for degree in 0..=p {
            let mut carried = if degree == 0 { 1.0 } else { 0.0 };
            for i in 0..degree {
                let behind = (knots[p - 1] - knots[p - degree + i]) + t * width;
                let ahead = (knots[p + i] - knots[p]) + (1.0 - t) * width;
                let share = basis[i] / (behind + ahead);
                (basis[i], carried) = (carried + ahead * share, behind * share);
            }
            (basis[degree], row) = (carried, row - degree - 1);
            let (scale, rounding) = (step.powi((p - degree) as i32), (5 * p) as f64 * f64::EPSILON);
            let [mut term, mut error] = [Control::default(); 2];
            for (&[value, own], basis) in self.rows[row..=row + degree].iter().zip(basis) {
                term = combined(term, value, [1.0, basis * scale]);
                error = combined(error, combined(own, size(value), [1.0, rounding]), [1.0, basis * scale]);
            }
            terms.push(term);
            errors.push(error);
        }
        terms.reverse();
        errors.reverse();
        if !self.rational {
            terms[0].weight = 1.0;
        }
        Expansion::of_quotient(&mut terms, &errors, self.rational, self.origin - start)
    }
}

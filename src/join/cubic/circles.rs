//! Cubic spirals from a line to a circle, and in pairs between two circles (Habib and Sakai, 2003, section 2.1).

use super::contact::{self, CUBIC_BEND};
use super::family::Family;
use super::gap::{Gap, Transition};
use super::reach::{Arm, least_turn};
use super::spiral::{self, UnitSpiral};
use crate::curve::Curve;
use crate::curve::path::Path;
use crate::error::{Result, fail};
use crate::join::Circle;
use crate::math::frame::Pose;
use crate::math::vec2::Vec2;

/// The spiral of least turn from somewhere on `line` to `circle`, which must lie clear of it on the side of its turn.
pub(crate) fn line_to_circle(line: Pose, circle: Circle, m: f64) -> Result<Curve> {
    let (line, circle, family) = (line.checked("line")?, circle.checked("circle")?, Family::new("m", m)?);
    let (direction, radius) = (Vec2::from_angle(line.heading), circle.radius);
    let offset = direction.cross(circle.centre - line.point);
    if !(offset / radius > 1.0) {
        return refuse_offset(offset, radius);
    }
    let wanted = (offset - radius) / radius * (offset / radius + 1.0);
    let spiral = UnitSpiral::least(&family, least_turn([Arm { family, along: 0.0, across: 1.0 }], wanted)?);
    spiral::prove(&[spiral])?;
    let last = spiral.legs[2];
    let inwards = last.left() / last.length();
    contact::check_closure((last.y + inwards.y) * radius - offset, offset.abs())?;

    // From the circle backwards, since the spiral may start millions of radii away.
    let end = circle.centre - Vec2::new(inwards.x * radius.abs(), inwards.y * radius).turned(direction);
    let [first, middle, last] = spiral.placed(direction, radius);
    let mut points: [Vec2; 4] = contact::chain(end, &[-last, -middle, -first]);
    points.reverse();
    contact::check_end(&points, CUBIC_BEND, radius)?;
    spiral::bezier(&points)
}

#[cold]
fn refuse_offset(offset: f64, radius: f64) -> Result<Curve> {
    let side = |value: f64| if value > 0.0 { "left" } else { "right" };
    let (distance, needed) = (offset.abs(), radius.abs());
    if offset * radius < 0.0 {
        let (is, must) = (side(offset), side(radius));
        fail!(
            NoSolution,
            "the circle's centre is {distance:?} to the {is} of the line, but circle.radius {radius:?} needs it more \
             than {needed:?} to the {must}; negate the radius or reverse the line"
        );
    }
    fail!(
        NoSolution,
        "the circle meets the line: its centre is {distance:?} away, a spiral needs more than {needed:?}"
    );
}

/// The two spirals of one turn, the least, that meet with no curvature between two circles.
pub(crate) fn circle_to_circle(from: Circle, to: Circle, m0: f64, m1: f64) -> Result<Path> {
    let (from, to) = (from.checked("from")?, to.checked("to")?);
    let families = [Family::new("m0", m0)?, Family::new("m1", m1)?];
    spiral::path_of_pair(&across(&Gap::new(from, to)?, families)?.points)
}

pub(super) fn across(gap: &Gap, [first, second]: [Family; 2]) -> Result<Transition<7>> {
    if gap.narrows() {
        Ok(widening(&gap.reversed(), [second, first])?.reversed())
    } else {
        widening(gap, [first, second])
    }
}

fn widening(gap: &Gap, families: [Family; 2]) -> Result<Transition<7>> {
    // The first spiral is travelled backwards, so as seen from the joint its circle turns the other way.
    let (radii, per_unit) = ([-gap.from.radius, gap.to.radius], 1.0 / gap.to.radius.abs());
    let arm = |i: usize| Arm { family: families[i], along: radii[i].abs() * per_unit, across: radii[i] * per_unit };
    let turn = least_turn([arm(0), arm(1)], gap.tangent_squared * per_unit * per_unit)?;
    let spirals = families.map(|family| UnitSpiral::least(&family, turn));
    spiral::prove(&spirals)?;

    let centre = |i: usize| {
        let centre = spirals[i].end() + Vec2::new(-turn.tan, 1.0) * turn.cos;
        Vec2::new(centre.x * radii[i].abs(), centre.y * radii[i])
    };
    let direction = gap.axis(centre(0) + centre(1));
    let ([a, b, c], [d, e, f]) = (spirals[0].placed(direction, radii[0]), spirals[1].placed(direction, radii[1]));
    gap.cross(&[c, b, a, d, e, f], CUBIC_BEND)
}

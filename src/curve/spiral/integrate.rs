//! From a curvature law to panels: each integrates the series of the tangent about its centre.
//!
//! No Fresnel integral is used, since they cancel as a spiral nears a circle and exist for one law alone.

use super::Law;
use crate::error::Result;
use crate::math::frame::Pose;
use crate::math::panels::{Panel, Panels, TERMS};
use crate::math::sum::Sum;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// A tail of this size leaves out 1e-15 of the half-width in position: it weights terms by 15 or more, and
/// integration divides them by 16 or more.
const MAX_TAIL: f64 = 2.4e-13;
/// Stations cannot resolve a narrower share of themselves.
const NARROWEST: f64 = 4.0 * f64::EPSILON;
/// Half of the stated accuracy, 1e-14 of the length for each radian; the tests measure how much of it is used.
const ACCURACY: f64 = 5e-15;

/// The truncation of each panel is proved; its rounding is allowed for.
pub(super) fn panels(start: Pose, law: &impl Law) -> Result<Panels> {
    let (length, turning) = (law.length(), law.turning());
    let direction = Vec2::from_angle(start.heading);
    let mut list = memory::with_capacity(2 + (1.25 * turning) as usize)?;
    let (mut from, mut x, mut y) = (0.0, Sum::default(), Sum::default());
    let mut at_break = false;
    loop {
        let mut panel = next_panel(law, from, direction);
        // The polynomial at x = ±1, corrected for the rounding of the centre.
        let (mut even, mut odd) = (Vec2::ZERO, Vec2::ZERO);
        for j in (0..TERMS).step_by(2).rev() {
            (even, odd) = (even + panel.term(j), odd + panel.term(j + 1));
        }
        let skew = panel.term(1) * (((panel.centre - panel.from) - (panel.to - panel.centre)) * 0.5 * panel.per_half);
        let behind = odd - even + skew;
        panel.terms[0] = [x.value() + behind.x, y.value() + behind.y];
        x.add(2.0 * odd.x);
        y.add(2.0 * odd.y);
        panel.after_joint = std::mem::replace(&mut at_break, panel.to == law.next_break(from));
        from = panel.to;
        list.try_push(panel)?;
        if from >= length {
            return Ok(Panels { origin: start.point, list, position_error: ACCURACY * length * turning.max(1.0) });
        }
    }
}

#[inline(always)]
fn next_panel(law: &impl Law, from: f64, direction: Vec2) -> Panel {
    let end = law.next_break(from);
    let narrowest = (NARROWEST * from).max(NARROWEST * NARROWEST * end);
    let mut width = law.panel_width(from).min(end - from).max(narrowest);
    loop {
        let to = if width >= end - from { end } else { from + width };
        let (centre, half) = (0.5 * (from + to), 0.5 * (to - from));
        let mut series = law.tangent_series(centre, half);
        let converged = series.tail <= MAX_TAIL;
        if converged || width <= narrowest {
            let tangent = direction.turned(Vec2::from_angle(law.turn(centre)));
            series.terms.iter_mut().for_each(|term| *term = term.turned(tangent));
            // Next to a pole of the law, a sliver a few roundings wide is taken as straight.
            let (terms, bend_error) = match converged {
                true => (&series.terms[..], if half > 0.0 { series.tail / half } else { 0.0 }),
                false => (&series.terms[..1], f64::INFINITY),
            };
            return Panel::from_tangent((from, to), centre, half, terms, bend_error);
        }
        width = (0.75 * width).max(narrowest);
    }
}

//! The rational cubics with G2 ends, as pieces of a path.
//!
//! With the weights 1, w1, w2, 1, take as free not the handles a and b but the end speeds 3 a w1 and 3 b w2. Each end's
//! curvature is then linear in one weight, and zero end curvature and inflections need no case of their own.

use super::goal::Goal;
use super::segment::{Normal, Polygon};
use crate::error::Result;
use crate::math::vec2::Vec2;

/// Weights further than this factor from 1 crowd the parameter, which hosts handle badly.
const MAX_WEIGHT: f64 = 8.0;

fn polygon(spiral: &Normal, speeds: [f64; 2]) -> Option<Polygon> {
    let (Normal { law, end, end_tangent, .. }, [p, q]) = (*spiral, speeds.map(|speed| speed / 3.0));
    // A divisor of 0 gives a weight that is refused below.
    let w1 = (1.5 * law.k1 * q * q + p * end_tangent.y) / end.cross(end_tangent);
    let w2 = (1.5 * law.k0 * p * p + q * end_tangent.y) / end.y;
    let [w1, w2] = if spiral.is_line() { [1.0; 2] } else { [w1, w2] };
    let moderate = [w1, w2, speeds[0], speeds[1]].iter().all(|value| (1.0 / MAX_WEIGHT..=MAX_WEIGHT).contains(value));
    let points = [Vec2::ZERO, Vec2::new(p / w1, 0.0), end - end_tangent * (q / w2), end];
    moderate.then(|| Polygon::rational_cubic(points, w1, w2))
}

/// The search starts with both speeds equal to the chord, which is exact for an arc.
pub(crate) fn fit(goal: &Goal) -> Result<Option<Polygon>> {
    let spiral = &goal.segment.normal;
    goal.search([spiral.end.length(); 2], |speeds| polygon(spiral, speeds))
}

//! The heading and curvature where the speed is zero, as limits from one side.

use crate::math::bezier::{Bezier, MAX_ORDER};
use crate::math::frame::{Frame, curvature_and_rate};
use crate::math::vec2::Vec2;

/// A derivative below this share of the span's size is rounding.
pub(super) const NEGLIGIBLE: f64 = 1e-13;
/// Where the speed is zero the curvature is usually unbounded, so it is taken this far along the span.
const STEP_ASIDE: f64 = 1e-8;

/// The limit, from `after` or before, at a place where the velocity has the Taylor terms `velocity`, of which the
/// first is `negligible`. The heading is in [-π, π], and the point is left at the origin.
pub(super) fn limit(velocity: &[Vec2], negligible: f64, after: bool) -> Frame {
    // The leading term is the one that first rises out of the noise. A multiple root is found only roughly, which
    // leaves the terms before it small but not negligible.
    let emergence = |j: usize| libm::log(velocity[j].length() / negligible) / j as f64;
    let orders = (1..velocity.len()).filter(|&j| velocity[j].length() > 0.0);
    let Some(order) = orders.max_by(|&i, &j| emergence(i).total_cmp(&emergence(j))) else {
        return Frame { heading: velocity[0].angle(), ..Frame::default() };
    };
    // The velocity is x^order w(x), and only w turns. Terms of w along its first one are kept, and noise is not.
    let x = if after { STEP_ASIDE } else { -STEP_ASIDE };
    let (size, sign) = (velocity[order].length(), if after || order % 2 == 0 { 1.0 } else { -1.0 });
    let direction = velocity[order] * (sign / size);
    let mut w = [Vec2::ZERO; 3];
    for term in velocity[order..].iter().take(4).rev() {
        let (along, across) = (direction.dot(*term), direction.cross(*term));
        let term = Vec2::new(along, if across.abs() > negligible { across } else { 0.0 }) * (sign / size);
        w = [w[0] * x + term, w[1] * x + w[0], w[2] * x + w[1] * 2.0];
    }
    let m = order as f64;
    let (second, third) = (w[1] + w[0] * (m / x), w[2] + w[1] * (2.0 * m / x) + w[0] * (m * (m - 1.0) / (x * x)));
    let (curvature, rate) = curvature_and_rate(w[0], second, third);
    // Higher powers would only overflow.
    let speed = (0..order.min(3)).fold(size, |speed, _| speed * STEP_ASIDE);
    Frame { point: Vec2::ZERO, heading: direction.angle(), curvature: curvature / speed, rate: rate / speed / speed }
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
    let velocity: [Vec2; MAX_ORDER - 1] = std::array::from_fn(|j| terms[j + 1] * (j + 1) as f64);
    Frame { point, ..limit(&velocity[..span.degree()], negligible, t < 1.0) }
}

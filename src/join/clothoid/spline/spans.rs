//! The G1 fits of a spline's spans, eight at a time, with the derivatives of their end curvatures.
//!
//! On a chord of length 1 with headings a and b at its ends, let m = (a + b)/2 and t = (b - a)/2. The clothoid's heading
//! is m + tx + c(x² - 1) for x in [-1, 1], where the bend c makes it end on the chord. Its length is 1/R, with R the mean
//! cosine of that heading, and its end curvatures are (2t ∓ 4c)R.

use crate::join::clothoid::g1::{BRACKET, LAST_STEP, bend_guess};
use crate::math::quadrature::{NODE_COUNT, NODES, WEIGHTS};
use crate::math::simd::*;
use crate::math::trigonometry::tangent_up_to_sign;

/// Halley's method needs at most three steps from its guess, for angles within half a turn.
const MAX_STEPS: usize = 6;

/// The clothoid on a chord of length 1.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Span {
    /// The reciprocal of its length. It is 0 for the whole circle that leaves and arrives straight backwards.
    pub directness: f64,
    /// At its start and its end.
    pub curvatures: [f64; 2],
    /// `slopes[i][j]` is the derivative of the curvature at end i by the heading at end j.
    pub slopes: [[f64; 2]; 2],
}

/// `angles` are the headings at the start and end of each span, relative to its chord and within half a turn.
/// Unlike [`super::super::g1::UnitFit`], this is continuous in the angles, and so has no limit on the length.
pub(super) fn fit(angles: &[[f64; 2]], spans: &mut [Span]) {
    vectorised!(simd => for (angles, spans) in angles.chunks(LANES).zip(spans.chunks_mut(LANES)) {
        fit_block(simd, angles, spans);
    });
}

#[inline(always)]
fn fit_block<S: Simd>(simd: S, angles: &[[f64; 2]], spans: &mut [Span]) {
    let (mut m, mut t, mut c) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
    for (lane, &[a, b]) in angles.iter().enumerate() {
        (m[lane], t[lane]) = (0.5 * (a + b), 0.5 * (b - a));
        c[lane] = bend_guess(m[lane], t[lane]);
    }
    let (m, t, mut c) = (Lanes::from_slice(simd, &m), Lanes::from_slice(simd, &t), Lanes::from_slice(simd, &c));
    // The two halves of the span fold into one, on which tx gives a factor that does not depend on the bend.
    let mut waves = [[m; 2]; NODE_COUNT];
    for i in 0..NODE_COUNT {
        let ([cos, sin], sign) = tangent_up_to_sign(simd, t * NODES[i]);
        waves[i] = [cos * (sign * WEIGHTS[i]), sin * (sign * (WEIGHTS[i] * NODES[i]))];
    }
    let (low, high) = ((m * BRACKET).min(0.0), (m * BRACKET).max(0.0));
    for steps_left in (0..MAX_STEPS).rev() {
        // The means of the tangent times 1, x² - 1 and (x² - 1)², and that of x times the tangent turned right.
        let [mut end, mut first, mut second, mut odd] = [[Lanes::splat(simd, 0.0); 2]; 4];
        for i in 0..NODE_COUNT {
            let dip = NODES[i] * NODES[i] - 1.0;
            let (tangent, sign) = tangent_up_to_sign(simd, c.mul_add(dip, m));
            for axis in 0..2 {
                let part = tangent[axis] * sign;
                let even = part * waves[i][0];
                end[axis] += even;
                first[axis] = even.mul_add(dip, first[axis]);
                second[axis] = even.mul_add(dip * dip, second[axis]);
                odd[axis] = part.mul_add(waves[i][1], odd[axis]);
            }
        }
        let per_slope = first[0].recip();
        let step = -end[1] / (end[1] * second[1] * per_slope).mul_add(0.5, first[0]);
        c = (c + step).max(low).min(high);
        if steps_left > 0 && !step.abs().simd_le(LAST_STEP).all_true() {
            continue;
        }
        let r = end[0] - step * (step * second[0]).mul_add(0.5, first[1]);
        let (c_m, c_t) = (-r * per_slope, odd[1] * per_slope);
        let (r_m, r_t) = (-c_m * first[1], -odd[0] - c_t * first[1]);
        for (side, sign) in [-4.0, 4.0].into_iter().enumerate() {
            let turn = c.mul_add(sign, t * 2.0);
            let (by_m, by_t) = (c_m * r * sign + turn * r_m, c_t.mul_add(sign, 2.0) * r + turn * r_t);
            let (curvature, by_a, by_b) = (turn * r, (by_m - by_t) * 0.5, (by_m + by_t) * 0.5);
            for (lane, span) in spans.iter_mut().enumerate() {
                (span.directness, span.curvatures[side]) = (r[lane], curvature[lane]);
                span.slopes[side] = [by_a[lane], by_b[lane]];
            }
        }
        return;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::join::clothoid::g1::UnitFit;
    use crate::math::simd::testing::at_each_level;

    #[test]
    fn every_level_agrees_with_the_single_fit_and_its_differences() {
        let grid = || (-10..=10).map(|i| 0.3 * f64::from(i));
        let angles: Vec<_> = grid().flat_map(|a| grid().map(move |b| [a, b])).collect();
        let curvature =
            |angles, end: usize| UnitFit::new(angles).map(|fit| fit.curvature(end as f64) / fit.length).unwrap();
        at_each_level(|_| {
            let mut spans = vec![Span::default(); angles.len()];
            fit(&angles, &mut spans);
            for (&[a, b], span) in angles.iter().zip(spans) {
                assert!((span.directness - 1.0 / UnitFit::new([a, b]).unwrap().length).abs() < 1e-14, "{a} {b}");
                for end in 0..2 {
                    assert!((span.curvatures[end] - curvature([a, b], end)).abs() < 1e-13, "{a} {b}");
                    for (slope, [x, y]) in span.slopes[end].into_iter().zip([[1e-6, 0.0], [0.0, 1e-6]]) {
                        let difference = curvature([a + x, b + y], end) - curvature([a - x, b - y], end);
                        assert!((slope - difference / 2e-6).abs() < 1e-3, "{a} {b}");
                    }
                }
            }
        });
    }
}

//! The length of one polynomial Bézier of degree 3 or less, with no table of stations.
//!
//! Where the hodograph has no complex zero inside the Bernstein ellipse of a cell, the speed is analytic there. With
//! the ellipse's semi-axes adding up to 2.5, the Gauss rule of sixteen nodes then errs by less than 1e-12 of the cell's
//! length (Trefethen, "Is Gauss quadrature better than Clenshaw-Curtis?", 2008, theorem 4.5).

use crate::math::quadrature::{NODES, WEIGHTS};
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// The largest magnitudes of the first two Chebyshev polynomials on that ellipse.
const CHEBYSHEV: [f64; 2] = [1.45, 3.205];
/// The centres and half-widths, in [-1, 1], of the whole, its halves, its quarters and its eighths. The children of
/// cell i are 2i and 2i + 1.
const CELLS: [[f64; 2 * LANES]; 2] = {
    let (mut cells, mut i) = ([[0.0; 2 * LANES]; 2], 1usize);
    while i < 2 * LANES {
        let half = 1.0 / (1 << i.ilog2()) as f64;
        (cells[0][i], cells[1][i]) = ((2 * i + 1) as f64 * half - 3.0, half);
        i += 1;
    }
    cells
};

/// `None` if the curve comes so near to rest that eight cells are too few.
#[inline]
pub(super) fn of(points: &[Vec2]) -> Option<f64> {
    // The velocity by u = 2t - 1 is a + bu + cu².
    let terms = match *points {
        [p, q] => [(q - p) * 0.5, Vec2::ZERO, Vec2::ZERO],
        [p, q, r] => [(r - p) * 0.5, ((r - q) - (q - p)) * 0.5, Vec2::ZERO],
        [p, q, r, s] => {
            let (outer, inner) = ((q - p) + (s - r), (r - q) * 2.0);
            [(outer + inner) * 0.375, ((s - r) - (q - p)) * 0.75, (outer - inner) * 0.375]
        }
        _ => return None,
    };
    // A handle of length 0 is a real factor 1 + u or 1 - u, which leaves the speed analytic.
    let ([a, _, c], last) = (terms, points.len() - 1);
    let turning = match (points[0] == points[1], points[last - 1] == points[last]) {
        (false, false) => terms,
        (true, false) => [a, c, Vec2::ZERO],
        (false, true) => [a, -c, Vec2::ZERO],
        (true, true) => [a, Vec2::ZERO, Vec2::ZERO],
    };
    vectorised!(simd => kernel(simd, terms, turning))
}

#[inline(always)]
fn kernel<S: Simd>(simd: S, terms: [Vec2; 3], turning: [Vec2; 3]) -> Option<f64> {
    let clear = zero_free(simd, turning, 0) | zero_free(simd, turning, LANES) << LANES;
    let nodes = -Lanes::from_slice(simd, &NODES[..LANES]) * 2.0 + 1.0;
    let (mut pending, mut sum) = (0b10_u32, Lanes::splat(simd, 0.0));
    while pending != 0 {
        let cell = pending.trailing_zeros() as usize;
        pending &= pending - 1;
        if clear >> cell & 1 == 1 {
            let (centre, half) = (CELLS[0][cell], CELLS[1][cell]);
            let [left, right] =
                [velocity(terms, nodes.mul_add(-half, centre)), velocity(terms, nodes.mul_add(half, centre))];
            sum = (square(left).sqrt() + square(right).sqrt()).mul_add(half, sum);
        } else if cell < LANES {
            pending |= 0b11 << (2 * cell);
        } else {
            return None;
        }
    }
    Some(2.0 * (sum * Lanes::from_slice(simd, &WEIGHTS[..LANES])).reduce_sum())
}

/// A bit for each of eight cells on whose ellipse the first Chebyshev term of the velocity outweighs the other two.
#[inline(always)]
fn zero_free<S: Simd>(simd: S, terms @ [_, b, c]: [Vec2; 3], first: usize) -> u64 {
    let (centre, half) =
        (Lanes::from_slice(simd, &CELLS[0][first..][..LANES]), Lanes::from_slice(simd, &CELLS[1][first..][..LANES]));
    let ([x, y], last) = (velocity(terms, centre), half * half * 0.5);
    let constant = square([last.mul_add(c.x, x), last.mul_add(c.y, y)]);
    let linear = square([centre.mul_add(2.0 * c.x, b.x), centre.mul_add(2.0 * c.y, b.y)])
        * (last * (2.0 * CHEBYSHEV[0].powi(2)));
    let quadratic = last * last * (CHEBYSHEV[1].powi(2) * c.dot(c));
    // The same comparison of the three roots, squared twice.
    let excess = constant - linear - quadratic;
    (excess * excess.abs()).simd_gt(linear * quadratic * 4.0).to_bitmask()
}

#[inline(always)]
fn velocity<S: Simd>([a, b, c]: [Vec2; 3], u: Lanes<S>) -> [Lanes<S>; 2] {
    [u.mul_add(c.x, b.x).mul_add(u, a.x), u.mul_add(c.y, b.y).mul_add(u, a.y)]
}

#[inline(always)]
fn square<S: Simd>([x, y]: [Lanes<S>; 2]) -> Lanes<S> {
    x.mul_add(x, y * y)
}

#[cfg(test)]
mod tests {
    use kurbo::{CubicBez, ParamCurve, ParamCurveDeriv};

    use super::*;
    use crate::math::quadrature::gauss;
    use crate::math::simd::testing::at_each_level;

    #[test]
    fn a_length_that_is_given_is_that_of_a_much_finer_rule() {
        at_each_level(|level| {
            let (mut random, mut given) = (fastrand::Rng::with_seed(3), 0);
            for case in 0..1000 {
                let mut points = [(); 4].map(|()| Vec2::new(random.f64(), random.f64()));
                (points[1], points[2]) = (points[usize::from(case % 3 > 0)], points[2 + usize::from(case % 4 == 0)]);
                let Some(length) = of(&points) else { continue };
                let [a, b, c, d] = points.map(|point| (point.x, point.y));
                let speed = |t: f64| CubicBez::new(a, b, c, d).deriv().eval(t).to_vec2().hypot();
                let expected: f64 = (0..32).map(|i| gauss(speed, f64::from(i) / 32.0, f64::from(i + 1) / 32.0)).sum();
                assert!((length / expected - 1.0).abs() < 1e-14, "{points:?} at {level:?}");
                given += 1;
            }
            assert!((100..1000).contains(&given), "{given}");
        });
    }
}

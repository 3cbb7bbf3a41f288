//! Lengths along one polynomial Bézier of degree 3 or less, with no table of polynomials.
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

/// The stations of such a Bézier by its parameter. A part of a cell that starts with it is as free of zeros as the cell.
pub(crate) struct CubicStations {
    terms: [Vec2; 3],
    /// For each eighth of the parameter: the u and the station at which its cell starts.
    starts: [[f64; 2]; LANES],
    pub length: f64,
}

impl CubicStations {
    /// `None` as for [`length`].
    #[inline]
    pub(super) fn new(points: &[Vec2]) -> Option<Self> {
        let ([terms, turning], mut cells) = (velocities(points)?, [(0, 0.0); LANES]);
        let length = vectorised!(simd => kernel(simd, terms, turning, #[inline(always)] |cell, sums| {
            let eighths = LANES >> cell.ilog2();
            cells[cell * eighths - LANES] = (cell, weighted(sums));
        }))?;
        let (mut starts, mut start, mut station) = ([[0.0; 2]; LANES], [0.0; 2], 0.0);
        for (own, (cell, length)) in starts.iter_mut().zip(cells) {
            if cell != 0 {
                (start, station) = ([CELLS[0][cell] - CELLS[1][cell], station], station + length);
            }
            *own = start;
        }
        Some(Self { terms, starts, length })
    }

    pub fn station(&self, t: f64) -> f64 {
        vectorised!(simd => self.at(Lanes::splat(simd, 2.0 * t - 1.0))[0])
    }

    /// At eight values of u = 2t - 1. This is part of a kernel.
    #[inline(always)]
    pub fn at<S: Simd>(&self, u: Lanes<S>) -> Lanes<S> {
        let start = |lane: usize| self.starts[((4.0 * u[lane] + 4.0) as usize).min(LANES - 1)];
        let (from, station) =
            (Lanes::from_fn(u.simd, |lane| start(lane)[0]), Lanes::from_fn(u.simd, |lane| start(lane)[1]));
        let (width, mut sum) = (u - from, Lanes::splat(u.simd, 0.0));
        for (node, weight) in NODES.into_iter().zip(WEIGHTS) {
            sum = square(velocity(self.terms, width.mul_add(node, from))).sqrt().mul_add(weight, sum);
        }
        u.simd_lt(1.0).select(sum.mul_add(width, station).max(0.0).min(self.length), Lanes::splat(u.simd, self.length))
    }
}

/// `None` if the curve comes so near to rest that eight cells are too few.
#[inline]
pub(super) fn length(points: &[Vec2]) -> Option<f64> {
    let [terms, turning] = velocities(points)?;
    vectorised!(simd => kernel(simd, terms, turning, |_, _| {}))
}

/// The a, b and c of the velocity by u, which is a + bu + cu², and those of the factor that turns it.
#[inline(always)]
fn velocities(points: &[Vec2]) -> Option<[[Vec2; 3]; 2]> {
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
    Some([terms, turning])
}

/// The length. `visit` gets each cell that is used, and its own part of the sums.
#[inline(always)]
fn kernel<S: Simd>(
    simd: S,
    terms: [Vec2; 3],
    turning: [Vec2; 3],
    mut visit: impl FnMut(usize, Lanes<S>),
) -> Option<f64> {
    let mut clear = zero_free(simd, turning, 0);
    if clear >> (LANES / 2) != 0b1111 {
        clear |= zero_free(simd, turning, LANES) << LANES;
    }
    let nodes = -Lanes::from_slice(simd, &NODES[..LANES]) * 2.0 + 1.0;
    let (mut pending, mut sum) = (0b10_u32, Lanes::splat(simd, 0.0));
    while pending != 0 {
        let cell = pending.trailing_zeros() as usize;
        pending &= pending - 1;
        if clear >> cell & 1 == 1 {
            let (centre, half) = (CELLS[0][cell], CELLS[1][cell]);
            let [left, right] =
                [velocity(terms, nodes.mul_add(-half, centre)), velocity(terms, nodes.mul_add(half, centre))];
            let own = (square(left).sqrt() + square(right).sqrt()) * half;
            visit(cell, own);
            sum += own;
        } else if cell < LANES {
            pending |= 0b11 << (2 * cell);
        } else {
            return None;
        }
    }
    Some(weighted(sum))
}

/// The Gauss rule, from the sums of the speeds at each node and its mirror image, times half of the width.
#[inline(always)]
fn weighted<S: Simd>(sums: Lanes<S>) -> f64 {
    2.0 * (sums * Lanes::from_slice(sums.simd, &WEIGHTS[..LANES])).reduce_sum()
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
                let Some(length) = length(&points) else { continue };
                let [a, b, c, d] = points.map(|point| (point.x, point.y));
                let speed = |t: f64| CubicBez::new(a, b, c, d).deriv().eval(t).to_vec2().hypot();
                let expected: f64 = (0..32).map(|i| gauss(speed, f64::from(i) / 32.0, f64::from(i + 1) / 32.0)).sum();
                assert!((length / expected - 1.0).abs() < 1e-14, "{points:?} at {level:?}");
                let (stations, t) = (CubicStations::new(&points).unwrap(), random.f64());
                let part: f64 =
                    (0..32).map(|i| gauss(speed, t * f64::from(i) / 32.0, t * f64::from(i + 1) / 32.0)).sum();
                let found = stations.station(t);
                assert!(stations.length == length && (found - part).abs() < 1e-14 * length, "{points:?} at {level:?}");
                given += 1;
            }
            assert!((100..1000).contains(&given), "{given}");
        });
    }
}

//! A C-Bézier as a polynomial: the Hermite interpolant of the point and eight derivatives at each end.
//!
//! By Hermite's remainder each leg's share is within (√2/B)(π/4)^18/18!, or 7e-18, of the true one.

use std::f64::consts::FRAC_PI_2;

use super::{END_LEG, MIDDLE_LEG};
use crate::curve::nurbs::Nurbs;
use crate::error::Result;
use crate::math::vec2::Vec2;
use crate::memory;

const DEGREE: usize = 17;
/// The control points that each end fixes.
const HALF: usize = DEGREE.div_ceil(2);

/// Control point i is the sum of the legs, each times its share in row i.
const SHARES: [[f64; 3]; HALF] = {
    // The first derivative at t = 0 of each leg's share, then the cycle of the later ones.
    let (end, middle) = (1.0 / END_LEG, 1.0 / MIDDLE_LEG);
    let first = [end, 0.0, 0.0];
    let later = [[-end, middle, 0.0], [0.0, -middle, end], [end, -middle, 0.0], [0.0, middle, -end]];
    let mut shares = [[0.0; 3]; HALF];
    let mut i = 1;
    while i < HALF {
        // Derivative j enters with the factor C(i, j) / C(DEGREE, j) (π/2)^j / j!.
        let (mut j, mut factor) = (1, 1.0);
        while j <= i {
            factor *= FRAC_PI_2 * (i + 1 - j) as f64 / ((DEGREE + 1 - j) * j) as f64;
            let ([a, b, c], [x, y, z]) = (shares[i], if j == 1 { first } else { later[(j - 2) % 4] });
            shares[i] = [a + factor * x, b + factor * y, c + factor * z];
            j += 1;
        }
        i += 1;
    }
    shares
};

/// The curve that starts at the origin and has these legs.
pub(super) fn from_legs([first, middle, last]: [Vec2; 3]) -> Result<Nurbs> {
    let end = first + middle + last;
    let ahead = SHARES.iter().map(|&[a, b, c]| first * a + middle * b + last * c);
    let behind = SHARES.iter().rev().map(|&[a, b, c]| end - (last * a + middle * b + first * c));
    let mut knots = memory::filled(0.0, 2 * (DEGREE + 1))?;
    knots[DEGREE + 1..].fill(FRAC_PI_2);
    Ok(Nurbs::from_valid(DEGREE, memory::collect(ahead.chain(behind))?, None, knots))
}

//! Power series, one in each lane, with bounds on the terms that each operation leaves out. All are parts of kernels.
//!
//! A series is used for |x| <= 1, so the sum of its terms' magnitudes, its norm, bounds its values.

use super::power::{RECIPROCALS, TERMS};
use super::simd::*;

/// Terms of the tangent that a panel keeps.
pub(crate) const KEPT: usize = TERMS - 1;

/// The series of the unit tangent about a station in each lane, relative to the tangent there.
pub(crate) struct Tangents<V> {
    /// The tangent's x and y are the sums of `terms[j] x^j`, x half-widths away.
    pub terms: [[V; 2]; KEPT],
    /// Bounds the sum of `j |term j|` over all later terms.
    pub tail: V,
}

impl<V> Tangents<V> {
    /// From the derivative of the heading by x: at least `KEPT - 1` terms, and the norm of all `later` ones.
    #[inline(always)]
    pub fn turning_by<S: Simd>(bend: &[V], later: V) -> Self
    where
        V: Vector<S>,
    {
        // T' = ikT, so (j + 1)T[j + 1] is i times the sum of k[m] T[j - m].
        let zero = V::splat(later.token(), 0.0);
        let mut terms = [[zero + 1.0, zero]; KEPT];
        for j in 1..KEPT {
            let [mut x, mut y] = [zero; 2];
            for i in 0..j {
                (x, y) = (terms[i][0].mul_add(bend[j - 1 - i], x), terms[i][1].mul_add(bend[j - 1 - i], y));
            }
            terms[j] = [y * -RECIPROCALS[j], x * RECIPROCALS[j]];
        }
        // Add that up over all later j, in magnitudes. Each k[m] meets the last m + 1 known terms, and the unknown
        // ones, whose sum is at most the tail over KEPT.
        let (mut met, mut known, mut total) = (zero, zero, later);
        for m in 0..bend.len().max(KEPT) {
            if m < KEPT {
                met += terms[KEPT - 1 - m][0].abs() + terms[KEPT - 1 - m][1].abs();
            }
            if m < bend.len() {
                (known, total) = (bend[m].abs().mul_add(met, known), total + bend[m].abs());
            }
        }
        let left = total.mul_add(-RECIPROCALS[KEPT], 1.0);
        Self { terms, tail: left.simd_gt(0.5).select(later.mul_add(met, known) / left, zero + f64::INFINITY) }
    }
}

#[inline(always)]
pub(crate) fn norm<S: Simd, V: Vector<S>>(series: &[V]) -> V {
    let mut sum = series[0].abs();
    for term in &series[1..] {
        sum += term.abs();
    }
    sum
}

/// The integrals from 0 to -1 and from 0 to 1.
#[inline(always)]
pub(crate) fn integrals<S: Simd, V: Vector<S>, const N: usize>(series: &[V; N]) -> [V; 2] {
    let mut sums = [V::splat(series[0].token(), 0.0); 2];
    for j in (0..N).rev() {
        sums[j % 2] = series[j].mul_add(RECIPROCALS[j + 1], sums[j % 2]);
    }
    [sums[1] - sums[0], sums[1] + sums[0]]
}

/// The first terms of g = w'/w, for a complex polynomial w that starts with 1, and the norm of w' - gw.
#[inline(always)]
pub(crate) fn log_derivative<S: Simd, V: Vector<S>>(w: &[[V; 2]], g: &mut [[V; KEPT - 1]; 2]) -> V {
    let zero = V::splat(w[0][0].token(), 0.0);
    for j in 0..KEPT - 1 {
        let [mut x, mut y] = if j + 1 < w.len() { w[j + 1] } else { [zero; 2] };
        (x, y) = (x * (j + 1) as f64, y * (j + 1) as f64);
        for i in (1..w.len().min(j + 1)).rev() {
            let ([a, b], c, d) = (w[i], g[0][j - i], g[1][j - i]);
            (x, y) = (x - a.mul_sub(c, b * d), y - a.mul_add(d, b * c));
        }
        (g[0][j], g[1][j]) = (x, y);
    }
    let (mut met, mut residual) = (zero, zero);
    for i in 1..w.len() {
        met += g[0][KEPT - 1 - i].abs() + g[1][KEPT - 1 - i].abs();
        residual = (w[i][0].abs() + w[i][1].abs()).mul_add(met, residual);
    }
    residual
}

/// The first terms of the f with f(0) = 1 and f' = gf, and the norm of f' - gf.
#[inline(always)]
pub(crate) fn exp_of_integral<S: Simd, V: Vector<S>>(g: &[V; KEPT - 1], f: &mut [V; KEPT]) -> V {
    let zero = V::splat(g[0].token(), 0.0);
    f[0] = zero + 1.0;
    for j in 1..KEPT {
        let mut sum = zero;
        for i in 0..j {
            sum = f[i].mul_add(g[j - 1 - i], sum);
        }
        f[j] = sum * RECIPROCALS[j];
    }
    let (mut met, mut residual) = (zero, zero);
    for m in 0..KEPT - 1 {
        met += f[KEPT - 1 - m].abs();
        residual = g[m].abs().mul_add(met, residual);
    }
    residual
}

/// Changes the variable from x to y = x q(x), where q starts with 1 and the norm of y' is at most 3/2: turns the
/// terms of f(x)/x into those of the F(y)/y with F(y) = f(x). Returns a bound on the derivative, by x, of their
/// difference, whose terms start at the order `KEPT`.
#[inline(always)]
pub(crate) fn substitute<S: Simd, V: Vector<S>>(terms: &mut [V; KEPT - 1], q: &[V; KEPT]) -> V {
    /// No term of a remainder, times a power of y, has a derivative of more than this times its norm.
    const STEEPEST: f64 = 35.0;
    let zero = V::splat(q[0].token(), 0.0);
    let mut norms_from = [zero; KEPT + 1];
    for i in (0..KEPT).rev() {
        norms_from[i] = norms_from[i + 1] + q[i].abs();
    }
    // Each division by q leaves a term of F in front, and x times a series to divide next.
    let (mut power, mut residual) = (zero + STEEPEST, zero);
    unrolled::<KEPT>(
        0..KEPT - 1,
        #[inline(always)]
        |first| {
            let mut remainder = terms[first].abs() * norms_from[KEPT - 1 - first];
            for j in first + 1..KEPT - 1 {
                let mut term = terms[j];
                for i in first..j {
                    term = (-terms[i]).mul_add(q[j - i], term);
                }
                (terms[j], remainder) = (term, term.abs().mul_add(norms_from[KEPT - 1 - j], remainder));
            }
            (residual, power) = (remainder.mul_add(power, residual), power * norms_from[0]);
        },
    );
    residual
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::simd::testing::at_each_level;

    /// The value and the derivative of one lane.
    fn at<S: Simd>(series: impl DoubleEndedIterator<Item = Lanes<S>>, lane: usize, x: f64) -> [f64; 2] {
        series.rev().fold([0.0; 2], |[value, slope], term| [value * x + term[lane], slope * x + value])
    }

    /// Each bound must hold, and be within a factor that costs a panel no more than half of its width.
    fn assert_bounds(bound: f64, error: impl Fn(f64) -> f64) {
        let worst = error(-1.0).abs().max(error(1.0).abs());
        assert!(worst <= bound && bound <= 1e4 * worst, "{worst:e} {bound:e}");
    }

    #[test]
    fn series_of_known_functions_are_within_their_bounds() {
        at_each_level(|_| {
            vectorised!(simd => {
                let (zero, r) = (Lanes::splat(simd, 0.0), Lanes::from_fn(simd, |lane| 0.18 + 0.02 * lane as f64));
                // w = 1 + irx has the speed sqrt(1 + r²x²) and the heading atan(rx).
                let (mut g, mut speed, mut q) = ([[zero; KEPT - 1]; 2], [zero; KEPT], [zero; KEPT]);
                let of_log = log_derivative(&[[zero + 1.0, zero], [zero, r]], &mut g);
                let of_speed = exp_of_integral(&g[0], &mut speed);
                let tangents = Tangents::turning_by(&g[1], zero);
                // With y = x + rx²/2, x is (sqrt(1 + 2ry) - 1)/r.
                let mut inverse = [zero; KEPT - 1];
                (q[0], q[1], inverse[0]) = (zero + 1.0, r * 0.5, zero + 1.0);
                let of_inverse = substitute(&mut inverse, &q);
                for (lane, r) in r.to_array().into_iter().enumerate() {
                    let (root, of_log) = (|x: f64| (r * x).hypot(1.0), of_log[lane]);
                    assert_bounds(of_log, |x| at(g[1].into_iter(), lane, x)[0] - r / root(x).powi(2));
                    assert_bounds((of_log + of_speed[lane]) / 14.0, |x| at(speed.into_iter(), lane, x)[0] - root(x));
                    let sine = |x| at(tangents.terms.iter().map(|term| term[1]), lane, x)[1];
                    assert_bounds(1.2 * of_log + tangents.tail[lane], |x| sine(x) - r / root(x).powi(3));
                    assert_bounds(of_inverse[lane], |x| {
                        at([zero].into_iter().chain(inverse), lane, x + 0.5 * r * x * x)[1] * (1.0 + r * x) - 1.0
                    });
                }
            });
        });
    }
}

//! A short stretch of a curve as one polynomial in its station, and the SIMD kernels that evaluate it.

use fearless_simd::f64x4;

use super::bezier::Bezier;
use super::simd::*;
use super::vec2::Vec2;

/// Coefficients in a panel: with x and y side by side they fill four vectors.
pub(crate) const TERMS: usize = 16;

/// The point at station s is the sum of `terms[j] x^j`, with `x = (s - centre) * per_half` within [-1, 1].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Panel {
    pub terms: [[f64; 2]; TERMS],
    pub from: f64,
    pub to: f64,
    pub centre: f64,
    pub per_half: f64,
    /// Bounds the second derivative, by station, of what the polynomial leaves out of the curve.
    /// Infinite on a sliver around a point where the curve has no series, such as a cusp.
    pub bend_error: f64,
    /// Bounds what rounding adds to the curvature, where that can pass a few roundings of the curvature itself.
    pub bend_rounding: f64,
    /// Whether the heading or the curvature may jump at `from`.
    pub after_joint: bool,
}

impl Panel {
    /// The panel whose unit tangent is the sum of `tangent[j] x^j`, with its centre at the origin.
    #[inline(always)]
    pub fn from_tangent((from, to): (f64, f64), centre: f64, half: f64, tangent: &[Vec2], bend_error: f64) -> Self {
        let mut terms = [[0.0; 2]; TERMS];
        for (j, term) in tangent.iter().take(TERMS - 1).enumerate() {
            let term = *term * (half * RECIPROCALS[j + 1]);
            terms[j + 1] = [term.x, term.y];
        }
        let per_half = if half > 0.0 { 1.0 / half } else { 0.0 };
        Self { terms, from, to, centre, per_half, bend_error, bend_rounding: 0.0, after_joint: false }
    }

    /// Whether it stands in for a sliver on which the curve has no series.
    pub fn is_singular(&self) -> bool {
        self.bend_error == f64::INFINITY
    }

    /// Comparing the bits keeps the floating-point units free. Those of NaN and of negative numbers are too large.
    #[inline(always)]
    pub fn has_inside(&self, station: f64) -> bool {
        self.from.to_bits() < station.to_bits() && station.to_bits() < self.to.to_bits()
    }

    #[inline(always)]
    pub fn term(&self, j: usize) -> Vec2 {
        Vec2::new(self.terms[j][0], self.terms[j][1])
    }

    /// The first `N` Taylor coefficients at `station`, by station.
    pub fn taylor<const N: usize>(&self, station: f64) -> [Vec2; N] {
        let x = self.x(station);
        let mut terms = [Vec2::ZERO; N];
        for j in (0..TERMS).rev() {
            for order in (1..N).rev() {
                terms[order] = terms[order] * x + terms[order - 1];
            }
            terms[0] = terms[0] * x + self.term(j);
        }
        let mut factor = 1.0;
        for term in &mut terms {
            *term = *term * factor;
            factor *= self.per_half;
        }
        terms
    }

    /// The same polynomial as a Bézier from `from` to `to`, for panels that are relative to `origin`.
    pub fn to_bezier(self, origin: Vec2) -> Bezier {
        let ends = [self.from, self.to].map(|station| self.x(station));
        // Horner's rule in Bernstein form: multiply by x, which raises the degree, then add a constant.
        let mut points = [Vec2::ZERO; TERMS];
        for degree in 0..TERMS {
            let constant = if degree + 1 < TERMS { self.term(TERMS - 1 - degree) } else { Vec2::ZERO };
            for i in (0..=degree).rev() {
                let share = i as f64 * RECIPROCALS[degree];
                let carried = if i > 0 { points[i - 1] * (ends[1] * share) } else { Vec2::ZERO };
                points[i] = points[i] * (ends[0] * (1.0 - share)) + carried + constant;
            }
        }
        Bezier::polynomial(origin + self.term(0), &points)
    }

    #[inline(always)]
    pub fn x(&self, station: f64) -> f64 {
        (station - self.centre) * self.per_half
    }

    /// One point by Estrin's scheme, with the lanes across an even and an odd term. Wider vectors would spend more on
    /// shuffles than they save.
    #[inline(always)]
    pub fn point<S: Simd>(&self, simd: S, x: f64) -> Vec2 {
        let (pairs, x) = (self.terms.as_flattened().as_chunks::<4>().0, f64x4::splat(simd, x));
        let x2 = x * x;
        let x4 = x2 * x2;
        let (a, b) = (x2.mul_add(pairs[1], pairs[0]), x2.mul_add(pairs[3], pairs[2]));
        let (c, d) = (x2.mul_add(pairs[5], pairs[4]), x2.mul_add(pairs[7], pairs[6]));
        let (even, odd) = d.mul_add(x4, c).mul_add(x4 * x4, b.mul_add(x4, a)).split();
        let point = odd.mul_add(x.split().0, even);
        Vec2::new(point[0], point[1])
    }

    /// Writes the points of the leading stations that are from `from` to `to`, and returns how many those are.
    /// `terms` are whole pairs of an even and an odd term, and the panel's piece starts at the station `start` and the
    /// point `origin`. Later items of `out` may be written too.
    #[inline(always)]
    pub fn run<S: Simd>(
        &self,
        simd: S,
        terms: &[f64],
        (from, to): (f64, f64),
        (start, origin): (f64, Vec2),
        stations: &[f64],
        out: &mut [Vec2],
    ) -> usize {
        let Some((last, pairs)) = terms.as_chunks::<4>().0.split_last() else { return 0 };
        let mut done = 0;
        for (block, out) in stations.as_chunks::<LANES>().0.iter().zip(out.as_chunks_mut::<LANES>().0) {
            let stations = Lanes::from_slice(simd, block);
            let x = (stations - start - self.centre) * self.per_half;
            let x2 = x * x;
            // Even and odd terms apart, for four short chains instead of two long ones.
            let mut sums = [x; 4];
            for lane in 0..4 {
                sums[lane] = Lanes::splat(simd, last[lane]);
            }
            for pair in pairs.iter().rev() {
                for lane in 0..4 {
                    sums[lane] = sums[lane].mul_add(x2, pair[lane]);
                }
            }
            store_points(sums[2].mul_add(x, sums[0]) + origin.x, sums[3].mul_add(x, sums[1]) + origin.y, out);
            let inside = (stations.simd_ge(from) & stations.simd_le(to)).to_bitmask();
            if inside != (1 << LANES) - 1 {
                return done + inside.trailing_ones() as usize;
            }
            done += LANES;
        }
        done
    }

    /// How many pairs of terms leave out no more than `allowed`: at least one.
    pub fn pairs_within(&self, allowed: f64) -> usize {
        let mut left_out = 0.0;
        let needed = |pair: &[f64]| {
            left_out += pair.iter().map(|term| term.abs()).sum::<f64>();
            left_out > allowed
        };
        self.terms.as_flattened().chunks_exact(4).rposition(needed).map_or(1, |last| last + 1)
    }

    /// The first twelve terms, changed to stand in for all sixteen, if that moves no point by more than `allowed`.
    /// This is Chebyshev's economisation: x^n differs from a polynomial of lower degree by only 2^(1 - n).
    #[inline(always)]
    pub(super) fn shortened(&self, allowed: f64) -> Option<[[f64; 2]; SHORT]> {
        let size = |j: usize| self.terms[j][0].abs() + self.terms[j][1].abs();
        if (size(12) + size(13) + 4.0 * (size(14) + size(15))) / 2048.0 > allowed {
            return None;
        }
        let mut terms = [[0.0; 2]; SHORT];
        for (j, (term, [near, far])) in terms.iter_mut().zip(STAND_INS).enumerate() {
            for axis in 0..2 {
                term[axis] = self.terms[j][axis]
                    + (near * self.terms[SHORT + j % 2][axis] + far * self.terms[SHORT + 2 + j % 2][axis]);
            }
        }
        Some(terms)
    }
}

/// Terms in an economised panel.
const SHORT: usize = 12;

/// For even j, the coefficients of x^j in the stand-ins for x^12 and x^14; for odd j, in those for x^13 and x^15.
const STAND_INS: [[f64; 2]; SHORT] = {
    let mut chebyshev = [[0.0; TERMS]; TERMS];
    (chebyshev[0][0], chebyshev[1][1]) = (1.0, 1.0);
    let mut i = 2 * TERMS;
    while i < TERMS * TERMS {
        let (n, j) = (i / TERMS, i % TERMS);
        chebyshev[n][j] = if j > 0 { 2.0 * chebyshev[n - 1][j - 1] } else { 0.0 } - chebyshev[n - 2][j];
        i += 1;
    }
    let (mut table, mut j) = ([[0.0; 2]; SHORT], 0);
    while j < SHORT {
        let n = SHORT + j % 2;
        let near = -chebyshev[n][j] / chebyshev[n][n];
        table[j] = [near, -(chebyshev[n + 2][j] + chebyshev[n + 2][n] * near) / chebyshev[n + 2][n + 2]];
        j += 1;
    }
    table
};

/// 1/j, and 0 for j = 0.
pub(crate) const RECIPROCALS: [f64; TERMS + 2] = {
    let mut table = [0.0; TERMS + 2];
    let mut j = 1;
    while j < table.len() {
        table[j] = 1.0 / j as f64;
        j += 1;
    }
    table
};

/// The first four points, with x and y side by side.
#[inline(always)]
pub(crate) fn load_points<S: Simd>(simd: S, points: &[Vec2]) -> Lanes<S> {
    let [a, b, c, d] = [points[0], points[1], points[2], points[3]];
    Lanes::load_array(simd, [a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y])
}

/// Writes eight points from their coordinates.
#[inline(always)]
pub(crate) fn store_points<S: Simd>(x: Lanes<S>, y: Lanes<S>, out: &mut [Vec2; LANES]) {
    let (low, high) = x.interleave(y);
    for i in 0..LANES / 2 {
        out[i] = Vec2::new(low[2 * i], low[2 * i + 1]);
        out[i + LANES / 2] = Vec2::new(high[2 * i], high[2 * i + 1]);
    }
}

//! A curve as one polynomial in the station for each short panel, and the SIMD kernels that evaluate it.

use super::bezier::Bezier;
use super::rect::Rect;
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
        Self { terms, from, to, centre, per_half, bend_error, after_joint: false }
    }

    #[inline(always)]
    pub fn term(&self, j: usize) -> Vec2 {
        Vec2::new(self.terms[j][0], self.terms[j][1])
    }

    /// The first `N` Taylor coefficients at `station`, by station.
    pub fn taylor<const N: usize>(&self, station: f64) -> [Vec2; N] {
        let x = (station - self.centre) * self.per_half;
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
        let ends = [self.from, self.to].map(|station| (station - self.centre) * self.per_half);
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

    /// One point, with the lanes across the coefficients.
    #[inline(always)]
    fn point<S: Simd>(&self, simd: S, station: f64) -> Vec2 {
        let x = (station - self.centre) * self.per_half;
        let (x2, flat) = (x * x, self.terms.as_flattened());
        let x4 = x2 * x2;
        let low = Lanes::from_slice(simd, &flat[8..16]).mul_add(x4, Lanes::from_slice(simd, &flat[..8]));
        let high = Lanes::from_slice(simd, &flat[24..]).mul_add(x4, Lanes::from_slice(simd, &flat[16..24]));
        let (low, high) = high.mul_add(x4 * x4, low).split();
        let (even, odd) = high.mul_add(x2, low).split();
        let point = odd.mul_add(x, even);
        Vec2::new(point[0], point[1])
    }

    /// Eight points, with the lanes across the stations.
    #[inline(always)]
    fn points<S: Simd>(&self, simd: S, stations: Lanes<S>) -> [Lanes<S>; 2] {
        let x = (stations - self.centre) * self.per_half;
        let x2 = x * x;
        // Even and odd terms apart, for four short chains instead of two long ones.
        let mut sums = [Lanes::splat(simd, 0.0); 4];
        let (pairs, _) = self.terms.as_flattened().as_chunks::<4>();
        for lane in 0..4 {
            sums[lane] = Lanes::splat(simd, pairs[TERMS / 2 - 1][lane]);
        }
        for pair in pairs[..TERMS / 2 - 1].iter().rev() {
            for lane in 0..4 {
                sums[lane] = sums[lane].mul_add(x2, pair[lane]);
            }
        }
        [sums[2].mul_add(x, sums[0]), sums[3].mul_add(x, sums[1])]
    }
}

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

/// At least one panel, end to end from station 0, relative to `origin`: the curve's start.
#[derive(Clone, Debug)]
pub(crate) struct Panels {
    pub origin: Vec2,
    pub list: Vec<Panel>,
    /// Bounds the distance from the curve's point at the same station, rounding included, before `origin` is added.
    pub position_error: f64,
}

impl Panels {
    #[inline(always)]
    pub fn length(&self) -> f64 {
        self.list[self.list.len() - 1].to
    }

    /// The index of the panel that holds `station`: the later one at a boundary, the nearest beyond the ends.
    #[inline(always)]
    pub fn locate(&self, station: f64) -> usize {
        self.list[1..].partition_point(|panel| panel.from <= station)
    }

    /// The points at `stations`, in any order, clamped to the curve.
    #[inline]
    pub fn points(&self, stations: &[f64], out: &mut [Vec2]) {
        if let ([station], [out]) = (stations, &mut *out) {
            *out = vectorised!(simd => self.point(simd, self.origin, *station));
        } else {
            self.points_from(self.origin, stations, out);
        }
    }

    /// The same, for a curve that starts at `origin`.
    #[inline(never)]
    pub fn points_from(&self, origin: Vec2, stations: &[f64], out: &mut [Vec2]) {
        vectorised!(simd => self.points_kernel(simd, origin, stations, out));
    }

    #[inline(always)]
    fn point<S: Simd>(&self, simd: S, origin: Vec2, station: f64) -> Vec2 {
        let length = self.length();
        let point = self.list[self.locate(station)].point(simd, if station < length { station } else { length });
        // The start is returned as it was given.
        if station > 0.0 { origin + point } else { origin }
    }

    #[inline(always)]
    fn points_kernel<S: Simd>(&self, simd: S, origin: Vec2, stations: &[f64], out: &mut [Vec2]) {
        let (blocks, last_stations) = stations.as_chunks::<LANES>();
        let (out_blocks, last_out) = out[..stations.len()].as_chunks_mut::<LANES>();
        let mut panel = &self.list[0];
        for (block, out) in blocks.iter().zip(out_blocks) {
            let lanes = Lanes::from_slice(simd, block);
            if !(lanes.simd_gt(panel.from) & lanes.simd_le(panel.to)).all_true() {
                panel = &self.list[self.locate(block[LANES - 1])];
                if !(lanes.simd_gt(panel.from) & lanes.simd_le(panel.to)).all_true() {
                    for lane in 0..LANES {
                        out[lane] = self.point(simd, origin, block[lane]);
                    }
                    continue;
                }
            }
            let [x, y] = panel.points(simd, lanes);
            store_points(x + origin.x, y + origin.y, out);
        }
        for (station, out) in last_stations.iter().zip(last_out) {
            *out = self.point(simd, origin, *station);
        }
    }

    pub fn bounds(&self) -> Rect {
        let start = Rect::around([self.origin]);
        // Backwards as well as forwards a spiral may widen, so the centres go in first and spare most searches.
        let centres = self.list.iter().fold(start, |bounds, panel| bounds.with(self.origin + panel.term(0)));
        self.list.iter().fold(centres, |bounds, panel| panel.to_bezier(self.origin).grow(bounds))
    }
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

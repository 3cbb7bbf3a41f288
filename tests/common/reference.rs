//! Slow, plain evaluators: quadrature for spirals, and the Cox-de Boor recursion for NURBS.

use kurbo::Vec2;
use kurbo::common::GAUSS_LEGENDRE_COEFFS_11;
use spiral::{SpiralGcs, SpiralPose};

/// The integral of a vector function, in `parts` equal parts, with a compensated sum.
pub fn integrate(f: impl Fn(f64) -> Vec2, from: f64, to: f64, parts: usize) -> Vec2 {
    let (mut total, mut lost, half) = (Vec2::ZERO, Vec2::ZERO, 0.5 * (to - from) / parts as f64);
    for part in 0..parts {
        let centre = from + (2 * part + 1) as f64 * half;
        let sum = gauss_nodes().iter().fold(Vec2::ZERO, |sum, (weight, x)| sum + f(centre + half * x) * *weight);
        let term = sum * half - lost;
        lost = ((total + term) - total) - term;
        total += term;
    }
    total
}

/// kurbo's nodes, whose weights are scaled to add up to 2 within rounding.
fn gauss_nodes() -> [(f64, f64); 11] {
    let total: f64 = GAUSS_LEGENDRE_COEFFS_11.iter().map(|node| node.0).sum();
    std::array::from_fn(|i| (GAUSS_LEGENDRE_COEFFS_11[i].0 * 2.0 / total, GAUSS_LEGENDRE_COEFFS_11[i].1))
}

/// A GCS straight from its definition.
#[derive(Clone, Copy, Debug)]
pub struct Gcs(pub SpiralGcs);

impl Gcs {
    pub fn new(start: SpiralPose, k0: f64, k1: f64, length: f64, shape: f64) -> Self {
        Self(SpiralGcs { start, k0, k1, length, shape })
    }

    pub fn curve(&self) -> super::Curve {
        let SpiralGcs { start, k0, k1, length, shape } = self.0;
        super::Curve::gcs(start, k0, k1, length, shape)
    }

    pub fn start(&self) -> Vec2 {
        Vec2::new(self.0.start.x, self.0.start.y)
    }

    pub fn curvature(&self, s: f64) -> f64 {
        let SpiralGcs { k0, k1, length, shape, .. } = self.0;
        let done = (1.0 + shape) * s;
        if s == 0.0 { k0 } else { k0 + (k1 - k0) * done / (length - s + done) }
    }

    pub fn heading(&self, s: f64) -> f64 {
        self.0.start.heading + self.turn(s)
    }

    fn turn(&self, s: f64) -> f64 {
        let SpiralGcs { k0, k1, length, shape, .. } = self.0;
        if s == 0.0 {
            return 0.0;
        }
        let z = shape * s / length;
        let h = match z {
            0.0 => 0.5,
            _ if z.abs() < 0.3 => (0..32).rev().fold(0.0, |sum, j| 1.0 / f64::from(j + 2) - z * sum),
            _ => (z - ((length - s + (1.0 + shape) * s) / length).ln()) / (z * z),
        };
        k0 * s + (k1 - k0) * (1.0 + shape) * s * s / length * h
    }

    /// The points at rising stations, relative to the start.
    pub fn offsets(&self, stations: &[f64]) -> Vec<Vec2> {
        let SpiralGcs { start, length, shape, .. } = self.0;
        let direction = Vec2::from_angle(start.heading);
        let (mut s, mut point, mut lost) = (0.0, Vec2::ZERO, Vec2::ZERO);
        let mut walk = |to: f64| {
            while s < to {
                let pole = (length - s + (1.0 + shape) * s) / shape.abs();
                let step = (0.25 * pole).max(1e-15 * length).min(to - s);
                let next = if step >= to - s { to } else { s + step };
                let turning = step * self.curvature(s).abs().max(self.curvature(next).abs());
                let term = integrate(|s| Vec2::from_angle(self.turn(s)), s, next, 1 + (2.0 * turning) as usize) - lost;
                lost = ((point + term) - point) - term;
                (s, point) = (next, point + term);
            }
            direction * point.x + direction.turn_90() * point.y
        };
        stations.iter().map(|&station| walk(station)).collect()
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Nurbs {
    pub degree: usize,
    pub points: Vec<Vec2>,
    pub weights: Option<Vec<f64>>,
    pub knots: Vec<f64>,
}

impl Nurbs {
    pub fn bezier(points: &[(f64, f64)]) -> Self {
        let knots = [vec![0.0; points.len()], vec![1.0; points.len()]].concat();
        Self {
            degree: points.len() - 1,
            points: points.iter().map(|&point| point.into()).collect(),
            weights: None,
            knots,
        }
    }

    pub fn domain(&self) -> (f64, f64) {
        (self.knots[self.degree], self.knots[self.points.len()])
    }

    /// The point, relative to `origin`, and three derivatives. A knot belongs to the later span.
    pub fn derivatives(&self, u: f64, origin: Vec2) -> [Vec2; 4] {
        let last = self.domain().1;
        self.on_span(self.knots.partition_point(|&knot| knot <= u && knot < last) - 1, u, origin)
    }

    /// The same, from the span before `u`.
    pub fn derivatives_before(&self, u: f64, origin: Vec2) -> [Vec2; 4] {
        self.on_span(self.knots.partition_point(|&knot| knot < u) - 1, u, origin)
    }

    fn on_span(&self, span: usize, u: f64, origin: Vec2) -> [Vec2; 4] {
        let (p, t, near) = (self.degree, &self.knots, self.points[span]);
        // basis[i] holds the function that starts at knot span - p + i, and its three derivatives.
        let mut basis = [[0.0; 4]; 27];
        basis[p][0] = 1.0;
        for degree in 1..=p {
            for i in p - degree..=p {
                let j = span - p + i;
                let per = |width: f64| if width > 0.0 { 1.0 / width } else { 0.0 };
                let (rise, fall) = (per(t[j + degree] - t[j]), per(t[j + degree + 1] - t[j + 1]));
                let (a, b) = (basis[i].map(|value| value * rise), basis[i + 1].map(|value| value * fall));
                basis[i] = std::array::from_fn(|order| match order {
                    0 => (u - t[j]) * a[0] + (t[j + degree + 1] - u) * b[0],
                    _ => degree as f64 * (a[order - 1] - b[order - 1]),
                });
            }
        }
        let (mut z, mut w) = ([Vec2::ZERO; 4], [0.0; 4]);
        for i in 0..=p {
            let weight = self.weights.as_ref().map_or(1.0, |weights| weights[span - p + i]);
            for order in 0..4 {
                z[order] += (self.points[span - p + i] - near) * (weight * basis[i][order]);
                w[order] += weight * basis[i][order];
            }
        }
        if self.weights.is_some() {
            z[0] /= w[0];
            z[1] = (z[1] - z[0] * w[1]) / w[0];
            z[2] = (z[2] - z[1] * (2.0 * w[1]) - z[0] * w[2]) / w[0];
            z[3] = (z[3] - z[2] * (3.0 * w[1]) - z[1] * (3.0 * w[2]) - z[0] * w[3]) / w[0];
        }
        z[0] += near - origin;
        z
    }

    pub fn point(&self, u: f64) -> Vec2 {
        self.derivatives(u, Vec2::ZERO)[0]
    }

    pub fn curvature(&self, u: f64) -> f64 {
        curvature(&self.derivatives(u, Vec2::ZERO))
    }

    /// The arc length between two parameters, for a curve whose speed does not come near 0.
    pub fn length(&self, from: f64, to: f64) -> f64 {
        let speed = |u| Vec2::new(self.derivatives(u, Vec2::ZERO)[1].length(), 0.0);
        let spans = self.knots.windows(2).map(|span| (span[0].max(from), span[1].min(to)));
        spans.filter(|(a, b)| a < b).map(|(a, b)| integrate(speed, a, b, 24).x).sum()
    }
}

pub fn curvature(z: &[Vec2; 4]) -> f64 {
    z[1].cross(z[2]) / z[1].length().powi(3)
}

/// The derivative of the curvature by station.
pub fn curvature_rate(z: &[Vec2; 4]) -> f64 {
    (z[1].cross(z[3]) * z[1].hypot2() - 3.0 * z[1].cross(z[2]) * z[1].dot(z[2])) / z[1].hypot2().powi(3)
}

//! Railway transitions that are graphs y(x), with x along the tangent at their straight end.
//!
//! Each stops where its arc length is the given one, so its curvature there falls a little short of the nominal one.

use std::f64::consts::PI;

use super::Curve;
use super::nurbs::Nurbs;
use crate::check;
use crate::error::{Result, fail};
use crate::math::frame::Pose;
use crate::math::quadrature::gauss;
use crate::math::roots::find_root;
use crate::math::taylor_model::shift;
use crate::math::vec2::Vec2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Graph {
    Cubic,
    CzechCubic,
    Biquadratic,
    HalfSine,
}

/// The Taylor series of the half sine wave is within 2e-15 of it at this degree.
const SINE_DEGREE: usize = 24;
/// The most that the length times the nominal curvature may be. The Czech form ends at 2, and real track stays below 0.5.
const MAX_TURN: f64 = 1.9;
/// The arc length is integrated in this many parts, which is exact to rounding up to a change of slope of about 20.
const PARTS: u32 = 8;

/// A polynomial y in the powers of x - `from`, which holds up to `to`.
struct Arc {
    from: f64,
    to: f64,
    terms: Vec<f64>,
}

impl Arc {
    fn length(&self) -> f64 {
        let slope = |x: f64| (1..self.terms.len()).rev().fold(0.0, |sum, j| sum * x + j as f64 * self.terms[j]);
        let step = (self.to - self.from) / f64::from(PARTS);
        let part = |i: u32| gauss(|x| (1.0 + slope(x).powi(2)).sqrt(), f64::from(i) * step, f64::from(i + 1) * step);
        (0..PARTS).map(part).sum()
    }

    fn points(&self) -> Vec<Vec2> {
        let (width, mut terms) = (self.to - self.from, self.terms.clone());
        shift(&mut terms, 0.0, width);
        let degree = terms.len() - 1;
        let xs = (0..=degree).map(|i| self.from + width * (i as f64 / degree as f64));
        xs.zip(bernstein(&terms)).map(|(x, y)| Vec2::new(x, y)).collect()
    }
}

/// The Bernstein coefficients on [0, 1] of the polynomial that has these `terms`.
pub(crate) fn bernstein(terms: &[f64]) -> impl Iterator<Item = f64> {
    let degree = terms.len() - 1;
    (0..=degree)
        .map(move |i| (0..i).rev().fold(terms[i], |sum, j| terms[j] + sum * (i - j) as f64 / (degree - j) as f64))
}

/// The arcs that are 1 long in all. `arcs` gives those that end at an x.
fn of_unit_length(arcs: impl Fn(f64) -> Vec<Arc>) -> Result<Vec<Arc>> {
    let miss = |x: f64| (arcs(x).iter().map(Arc::length).sum::<f64>() - 1.0, f64::NAN);
    let Some(end) = find_root(miss, (0.0, 1.0), 1.0, 0.0) else {
        fail!(NoSolution, "the graph is too steep to find its end")
    };
    Ok(arcs(end))
}

/// The NURBS of arcs that join smoothly, with each point mapped. Its parameter runs from 0 to 1 in step with x.
fn nurbs(arcs: &[Arc], map: impl Fn(Vec2) -> Vec2) -> Result<Nurbs> {
    let (degree, end) = (arcs[0].terms.len() - 1, arcs[arcs.len() - 1].to);
    let (mut points, mut knots) = (arcs[0].points(), vec![0.0; degree + 1]);
    if let [first, second] = arcs {
        // They share three derivatives, so one knot parts them, and the second brings one control point.
        let knot = first.to / end;
        let whole = Arc { from: 0.0, to: end, terms: first.terms.clone() }.points();
        points = (0..=degree).map(|i| if i == 0 { whole[0] } else { whole[i - 1].lerp(whole[i], knot) }).collect();
        points.push(second.points()[degree]);
        knots.push(knot);
    }
    knots.extend(std::iter::repeat_n(1.0, degree + 1));
    Nurbs::new(degree, points.into_iter().map(map).collect::<Vec<_>>(), None, knots)
}

impl Graph {
    /// From the nominal curvature `k0` to `k1`, of which one is 0.
    pub fn curve(self, start: Pose, k0: f64, k1: f64, length: f64) -> Result<Curve> {
        let (start, length) = (start.checked("start")?, check::positive("length", length)?);
        let turn = (check::finite("k0", k0)? + check::finite("k1", k1)?) * length;
        if k0 != 0.0 && k1 != 0.0 {
            fail!(InvalidArgument, "k0 is {k0:?} and k1 is {k1:?}, but a graph y(x) needs one straight end");
        } else if turn.abs() > MAX_TURN {
            fail!(
                InvalidArgument,
                "length is {:?} times the radius, but for a graph y(x) must be at most {MAX_TURN}",
                turn.abs()
            );
        }
        let (arcs, axis) = (of_unit_length(|end| self.arcs(turn, end))?, Vec2::from_angle(start.heading) * length);
        if k0 == 0.0 {
            return Ok(nurbs(&arcs, |point| start.point + point.turned(axis))?.into());
        }
        // It runs from the curved end, and its mirror image bends the same way.
        let points = arcs[arcs.len() - 1].points();
        let (end, leg) = (points[points.len() - 1], points[points.len() - 1] - points[points.len() - 2]);
        let backwards = |point: Vec2| (end - point).mirrored().turned(leg / leg.length());
        Ok(nurbs(&arcs, |point| start.point + backwards(point).turned(axis))?.backwards()?.into())
    }

    /// Of length 1 and nominal curvature `k`, if it ends at x = `end`.
    fn arcs(self, k: f64, end: f64) -> Vec<Arc> {
        let whole = |terms: Vec<f64>| vec![Arc { from: 0.0, to: end, terms }];
        match self {
            Self::Cubic => whole(vec![0.0, 0.0, 0.0, k / 6.0]),
            Self::CzechCubic => whole(vec![0.0, 0.0, 0.0, k / (6.0 * end * (1.0 - 0.25 * (k * end).powi(2)).sqrt())]),
            Self::Biquadratic => {
                let first = vec![0.0, 0.0, 0.0, 0.0, k / 6.0];
                if end <= 0.5 {
                    return whole(first);
                }
                let mut terms = first.clone();
                shift(&mut terms, 0.5, 1.0);
                terms[4] = -terms[4];
                vec![Arc { from: 0.0, to: 0.5, terms: first }, Arc { from: 0.5, to: end, terms }]
            }
            Self::HalfSine => {
                let (mut terms, mut term) = (vec![0.0; SINE_DEGREE + 1], -0.25 * k);
                for j in (4..=SINE_DEGREE).step_by(2) {
                    term *= -(PI / end).powi(2) / (j * (j - 1)) as f64;
                    terms[j] = term;
                }
                whole(terms)
            }
        }
    }
}

/// The graph of a cubic with these `terms`, in the frame of `pose`, from x = 0 for an arc `length`, which is positive.
pub(crate) fn cubic(pose: Pose, terms: [f64; 4], length: f64) -> Result<Curve> {
    let unit = vec![terms[0] / length, terms[1], terms[2] * length, terms[3] * length * length];
    let (arcs, axis) =
        (of_unit_length(|to| vec![Arc { from: 0.0, to, terms: unit.clone() }])?, Vec2::from_angle(pose.heading));
    Ok(nurbs(&arcs, |point| pose.point + point.turned(axis * length))?.into())
}

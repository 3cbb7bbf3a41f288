//! A part of a GCS in normal form, and the way back from there for a Bézier that stands in for it.

use std::fmt::Display;

use arrayvec::ArrayVec;

use crate::curve::nurbs::Nurbs;
use crate::curve::spiral::Law;
use crate::curve::spiral::gcs::{Gcs, GcsLaw};
use crate::error::{Result, fail};
use crate::math::bezier::{Bezier, Control};
use crate::math::frame::Pose;
use crate::math::vec2::Vec2;

/// Rounding moves the curvature at the end of a handle this short, as a share of the length, by 1e-4 over the length.
const SHORTEST_HANDLE: f64 = 1e-6;

/// A GCS of length 1 that leaves the origin along +x.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Normal {
    pub law: GcsLaw,
    pub theta: f64,
    pub end: Vec2,
    pub end_tangent: Vec2,
}

impl Normal {
    #[inline]
    fn new(law: GcsLaw, end: Vec2) -> Self {
        let theta = law.turn(1.0);
        Self { law, theta, end, end_tangent: Vec2::from_angle(theta) }
    }

    /// The same spiral with other end curvatures.
    pub fn with_curvatures(&self, k0: f64, k1: f64) -> Result<Self> {
        let law = GcsLaw { k0, k1, ..self.law };
        Ok(Self::new(law, offset(&Gcs::prepared(Pose::default(), law)?, 1.0)?))
    }

    pub fn is_line(&self) -> bool {
        self.law.k0 == 0.0 && self.law.k1 == 0.0
    }
}

/// The point at `station`, relative to the spiral's start.
#[inline]
fn offset(gcs: &Gcs, station: f64) -> Result<Vec2> {
    let mut point = [Vec2::ZERO];
    gcs.table()?.points_from(Vec2::ZERO, &[station], &mut point);
    Ok(point[0])
}

/// The control points of a quintic, or those of a rational cubic with its weights.
#[derive(Clone, Debug)]
pub(crate) struct Polygon {
    pub points: ArrayVec<Vec2, 6>,
    pub weights: Option<[f64; 4]>,
}

impl Polygon {
    pub fn rational_cubic(points: [Vec2; 4], w1: f64, w2: f64) -> Self {
        Self { points: points.into_iter().collect(), weights: Some([1.0, w1, w2, 1.0]) }
    }

    pub fn bezier(&self) -> Bezier {
        let (origin, weight) = (self.points[0], |i: usize| self.weights.map_or(1.0, |weights| weights[i]));
        let controls = self.points.iter().enumerate().map(|(i, &point)| Control::new(point - origin, weight(i)));
        Bezier { origin, controls: controls.collect(), rational: self.weights.is_some() }
    }

    /// Checks that the caller's numbers, which `given` names, leave each end a handle that shows its heading.
    pub fn check_handles(&self, length: f64, given: impl Display) -> Result<()> {
        let last = self.points.len() - 1;
        let handles = [self.points[1] - self.points[0], self.points[last] - self.points[last - 1]];
        if handles.iter().any(|handle| handle.length() < SHORTEST_HANDLE * length) {
            fail!(InvalidArgument, "{given}, but each end's handle must be at least {SHORTEST_HANDLE:e} of the length");
        }
        Ok(())
    }

    /// The curve, moved by `origin`.
    #[inline]
    pub fn nurbs(&self, origin: Vec2) -> Result<Nurbs> {
        let mut points = self.points.clone();
        points.iter_mut().for_each(|point| *point += origin);
        Nurbs::bezier(&points, self.weights.as_ref().map(|weights| &weights[..]))
            .map_err(|error| error.within("the resulting Bezier"))
    }
}

/// A part of a spiral, relative to the start of the whole. One of length 0 has the normal form of a line.
pub(crate) struct Segment {
    pub normal: Normal,
    pub start: Vec2,
    pub end: Vec2,
    /// The start tangent times the length.
    pub axis: Vec2,
}

impl Segment {
    #[inline]
    pub fn whole(gcs: &Gcs) -> Result<Self> {
        Ok(Self::new(&gcs.law, Vec2::from_angle(gcs.start.heading), Vec2::ZERO, offset(gcs, gcs.law.length)?))
    }

    pub fn between(gcs: &Gcs, from: f64, to: f64) -> Result<Self> {
        // Adding the angles instead would lose the turn beside a large start heading.
        let tangent = Vec2::from_angle(gcs.start.heading).turned(Vec2::from_angle(gcs.law.turn(from)));
        Ok(Self::new(&gcs.law.trimmed(from, to)?, tangent, offset(gcs, from)?, offset(gcs, to)?))
    }

    #[inline]
    fn new(law: &GcsLaw, tangent: Vec2, start: Vec2, end: Vec2) -> Self {
        let length = law.length;
        let chord = if length > 0.0 { (end - start).turned(tangent.mirrored()) / length } else { Vec2::X };
        let normal = Normal::new(GcsLaw { k0: law.k0 * length, k1: law.k1 * length, length: 1.0, ..*law }, chord);
        Self { normal, start, end, axis: tangent * length }
    }

    /// A polygon for the normal form, put on this segment. Neighbours share their end point exactly.
    #[inline]
    pub fn place(&self, mut polygon: Polygon) -> Polygon {
        let half = polygon.points.len() / 2;
        for (i, point) in polygon.points.iter_mut().enumerate() {
            let (near, offset) = if i < half { (self.start, *point) } else { (self.end, *point - self.normal.end) };
            *point = near + offset.turned(self.axis);
        }
        polygon
    }
}

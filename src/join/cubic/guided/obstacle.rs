//! The proof that no part of a boundary lies between a fillet and its corner, given that none touches the legs.
//!
//! The fillet is convex and lies in the triangle of the corner and its two ends. Within that triangle, take the point
//! of the boundary that is furthest outside the fillet. It is a vertex, or a point of an arc that shares its normal
//! with the fillet. Either way the fillet's normal at its foot passes through the vertex or the arc's centre, which
//! makes the foot a root of a quintic. Every root is isolated, so nothing is sampled.

use super::boundary::Boundary;
use super::edge::Edge;
use crate::error::Result;
use crate::join::cubic::corner::{Corner, Fillet};
use crate::math::polynomial::{Polynomial, Term};
use crate::math::vec2::Vec2;
use crate::memory::Grow;

/// The relative error of a coefficient of the quintic: a few differences, products and sums.
const ROUNDING: f64 = 8.0 * f64::EPSILON;

/// A part of the boundary that may lie in a corner's triangle. `middle` and the vertex are relative to the corner.
#[derive(Clone, Copy, Debug)]
pub(super) enum Obstacle {
    Vertex(Vec2),
    Arc { middle: Vec2, edge: Edge },
}

/// The triangle of a corner and its ends, relative to the corner.
#[derive(Clone, Copy)]
struct Triangle {
    ends: [Vec2; 2],
    side: f64,
}

impl Triangle {
    fn of(corner: &Corner) -> Self {
        Self { ends: corner.ends.map(|end| end - corner.point), side: corner.side }
    }

    #[inline]
    fn contains(&self, point: Vec2) -> bool {
        let [from, to] = self.ends;
        [point.cross(from), to.cross(point), (from - to).cross(point - to)].iter().all(|cross| cross * self.side >= 0.0)
    }
}

/// Replaces `obstacles` with those of `corner`.
pub(super) fn gather(boundary: &Boundary, corner: &Corner, obstacles: &mut Vec<Obstacle>) -> Result<()> {
    let triangle = Triangle::of(corner);
    obstacles.clear();
    let add = |edge: &Edge| {
        // Every vertex starts an edge.
        if triangle.contains(edge.start - corner.point) {
            obstacles.try_push(Obstacle::Vertex(edge.start - corner.point))?;
        }
        if edge.curvature > 0.0 {
            obstacles.try_push(Obstacle::Arc { middle: edge.middle - corner.point, edge: *edge })?;
        }
        Ok(false)
    };
    boundary.find([corner.ends[0], corner.point, corner.ends[1]], add).map(drop)
}

/// A fillet, ready to be measured against obstacles.
pub(super) struct Outline<'a> {
    triangle: Triangle,
    polygons: &'a [[Vec2; 4]; 2],
}

impl<'a> Outline<'a> {
    pub fn new(corner: &Corner, fillet: &'a Fillet) -> Self {
        Self { triangle: Triangle::of(corner), polygons: &fillet.polygons }
    }

    /// The least distance by which `obstacle` keeps inside the fillet at any common normal: negative if it passes the
    /// fillet, and infinite if there is none within the triangle.
    pub fn clearance(&self, obstacle: &Obstacle) -> f64 {
        let mut least = f64::INFINITY;
        for (polygon, side) in self.polygons.iter().zip([self.triangle.side, -self.triangle.side]) {
            // From the vertex or the centre to each control point; for an arc, in radii.
            let rays = polygon.map(|point| match obstacle {
                Obstacle::Vertex(vertex) => point - *vertex,
                Obstacle::Arc { middle, edge } => (point - *middle) * edge.curvature + edge.outward,
            });
            let legs = [0, 1, 2].map(|i| polygon[i + 1] - polygon[i]);
            // A root at the joint changes no sign within either spiral.
            for t in dot_product(rays, legs).signs().changes.into_iter().chain([1.0]) {
                let (foot, tangent) = point_and_tangent(polygon, t);
                let outward = tangent.left() * (-side / tangent.length());
                let nearest = match obstacle {
                    Obstacle::Vertex(vertex) => Some(*vertex),
                    Obstacle::Arc { middle, edge } => {
                        edge.facing(outward).map(|top| *middle + top).filter(|&top| self.triangle.contains(top))
                    }
                };
                least = nearest.map_or(least, |nearest| least.min((foot - nearest).dot(outward)));
            }
        }
        least
    }
}

/// The quintic that is the dot product of a cubic and a quadratic, given by their control vectors.
#[inline]
fn dot_product(cubic: [Vec2; 4], quadratic: [Vec2; 3]) -> Polynomial {
    let coordinate = |vectors: &[Vec2], of: fn(Vec2) -> f64| {
        Polynomial::new(vectors.iter().map(|&vector| Term { value: of(vector), error: ROUNDING * of(vector).abs() }))
    };
    let product = |of: fn(Vec2) -> f64| &coordinate(&cubic, of) * &coordinate(&quadratic, of);
    &product(|vector| vector.x) + &product(|vector| vector.y)
}

#[inline]
fn point_and_tangent([a, b, c, d]: &[Vec2; 4], t: f64) -> (Vec2, Vec2) {
    let mix = |a: Vec2, b: Vec2| a * (1.0 - t) + b * t;
    let quadratic = |a, b, c| mix(mix(a, b), mix(b, c));
    (mix(quadratic(*a, *b, *c), quadratic(*b, *c, *d)), quadratic(*b - *a, *c - *b, *d - *c))
}

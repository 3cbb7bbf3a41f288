//! Rigid motion with scale and mirror.

use super::frame::Pose;
use super::vec2::Vec2;

/// Mirrors in the x axis if asked, then scales and rotates about the origin, then moves.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Similarity {
    pub scale: f64,
    /// -1 for a mirror, else 1: the factor for headings, curvatures and offsets.
    pub side: f64,
    rotation: f64,
    linear: Vec2,
    shift: Vec2,
}

impl Similarity {
    pub fn new(shift: Vec2, rotation: f64, scale: f64, mirror: bool) -> Self {
        let side = if mirror { -1.0 } else { 1.0 };
        Self { scale, side, rotation, linear: Vec2::from_angle(rotation) * scale, shift }
    }

    pub fn point(&self, point: Vec2) -> Vec2 {
        self.vector(point) + self.shift
    }

    pub fn vector(&self, vector: Vec2) -> Vec2 {
        Vec2::new(vector.x, self.side * vector.y).turned(self.linear)
    }

    pub fn pose(&self, pose: Pose) -> Pose {
        Pose { point: self.point(pose.point), heading: self.side * pose.heading + self.rotation }
    }

    pub fn curvature(&self, curvature: f64) -> f64 {
        self.side * curvature / self.scale
    }
}

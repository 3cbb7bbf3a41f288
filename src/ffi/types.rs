//! The handle and the plain structs that every topic shares.

use crate::join::Circle;
use crate::math::frame::Pose;
use crate::math::vec2::Vec2;

/// A curve of any kind: opaque, immutable, and safe to share between threads.
pub struct SpiralCurve {
    _opaque: (),
}

/// A point or a vector.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralPoint {
    pub x: f64,
    pub y: f64,
}

/// A point and a direction of travel, in radians counter-clockwise from +x.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralPose {
    pub x: f64,
    pub y: f64,
    pub heading: f64,
}

/// A centre and a radius, which is positive if the circle is travelled counter-clockwise and never 0.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralCircle {
    pub x: f64,
    pub y: f64,
    pub radius: f64,
}

/// A pose on a curve, with the curvature (1/length) and its derivative by station (1/length^2).
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralFrame {
    pub x: f64,
    pub y: f64,
    pub heading: f64,
    pub curvature: f64,
    pub curvature_rate: f64,
}

impl From<SpiralPoint> for Vec2 {
    fn from(point: SpiralPoint) -> Self {
        Self::new(point.x, point.y)
    }
}

impl From<Vec2> for SpiralPoint {
    fn from(point: Vec2) -> Self {
        Self { x: point.x, y: point.y }
    }
}

impl From<SpiralPose> for Pose {
    fn from(pose: SpiralPose) -> Self {
        Self { point: Vec2::new(pose.x, pose.y), heading: pose.heading }
    }
}

impl From<Pose> for SpiralPose {
    fn from(pose: Pose) -> Self {
        Self { x: pose.point.x, y: pose.point.y, heading: pose.heading }
    }
}

impl From<SpiralCircle> for Circle {
    fn from(circle: SpiralCircle) -> Self {
        Self { centre: Vec2::new(circle.x, circle.y), radius: circle.radius }
    }
}

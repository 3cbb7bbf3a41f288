//! A point or a vector in space. z is up.

use std::fmt::Display;
use std::ops::{Add, AddAssign, Mul, Sub, SubAssign};

use super::vec2::Vec2;
use crate::check;
use crate::error::Result;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub(crate) struct Vec3 {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

/// A point with three unit vectors that are orthogonal and right-handed.
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub(crate) struct Frame3 {
    pub origin: Vec3,
    pub forward: Vec3,
    pub left: Vec3,
    pub up: Vec3,
}

impl Vec3 {
    pub fn new(plan: Vec2, z: f64) -> Self {
        Self { x: plan.x, y: plan.y, z }
    }

    pub fn plan(self) -> Vec2 {
        Vec2::new(self.x, self.y)
    }

    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }

    pub fn cross(self, other: Self) -> Self {
        let (x, y) = (self.y * other.z - self.z * other.y, self.z * other.x - self.x * other.z);
        Self { x, y, z: self.plan().cross(other.plan()) }
    }

    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// Within the magnitude limit, or an error that names the coordinate.
    pub fn checked(self, name: impl Display) -> Result<Self> {
        Ok(Self::new(self.plan().checked(&name)?, check::finite(format_args!("{name}.z"), self.z)?))
    }
}

impl Add for Vec3 {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.plan() + other.plan(), self.z + other.z)
    }
}

impl Sub for Vec3 {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.plan() - other.plan(), self.z - other.z)
    }
}

impl Mul<f64> for Vec3 {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.plan() * factor, self.z * factor)
    }
}

impl AddAssign for Vec3 {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl SubAssign for Vec3 {
    fn sub_assign(&mut self, other: Self) {
        *self = *self - other;
    }
}

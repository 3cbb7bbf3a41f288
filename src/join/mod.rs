//! Constructions from lines, circles, poses and points, and the offsets of whole outlines.

pub(crate) mod clothoid;
pub(crate) mod cubic;
pub(crate) mod trimmed_offset;

use std::fmt::Display;

use crate::check;
use crate::error::Result;
use crate::math::vec2::Vec2;

/// The radius is signed like curvature: positive is travelled counter-clockwise.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Circle {
    pub centre: Vec2,
    pub radius: f64,
}

impl Circle {
    /// This circle, if it is valid as the argument `name`.
    #[inline]
    pub fn checked(self, name: impl Display) -> Result<Self> {
        self.centre.checked(&name)?;
        check::non_zero(format_args!("{name}.radius"), self.radius)?;
        Ok(self)
    }
}

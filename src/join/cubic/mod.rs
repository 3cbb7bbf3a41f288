//! G2 transitions with four control points a piece: Habib and Sakai's cubic spirals, and Cai and Wang's C-Béziers.
//!
//! Each is solved, and its curvature proved, in a frame of its own. It is then placed, and its contacts are checked.

pub(crate) mod c_bezier;
pub(crate) mod circles;
mod contact;
pub(crate) mod corner;
pub(crate) mod family;
mod gap;
pub(crate) mod guided;
pub(crate) mod profile;
mod reach;
pub(crate) mod spiral;

//! Cubic spirals, corners, the guided spline, C-Béziers and profiles.

#[path = "../common/mod.rs"]
#[macro_use]
mod common;
mod figures;

mod c_beziers;
mod corners;
mod guided;
mod profiles;
mod spirals;

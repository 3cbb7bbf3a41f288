//! The G1 and G2 fits, beside the Clothoids library.

#[path = "clothoids.rs"]
pub mod clothoids;

pub fn run() {}

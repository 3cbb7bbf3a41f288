//! Deviation between curves, curvature extrema and fairness.

pub(crate) mod deviation;
mod peaks;
pub(crate) mod signs;
mod stretch;
pub(crate) mod summary;

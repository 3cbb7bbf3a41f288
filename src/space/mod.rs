//! Alignments in space: a plan with its heights, cant and station labels, and their curves. Lengths are in metres.

pub(crate) mod alignment;
pub(crate) mod cant;
pub(crate) mod curve3;
pub(crate) mod grade_points;
pub(crate) mod labels;
pub(crate) mod line;
pub(crate) mod notes;
pub(crate) mod profile;
pub(crate) mod vertical;

/// A profile that misses an end by no more than this is extended, and no wider gap in a file is closed.
const WIDEST_GAP: f64 = 0.1;
/// Gaps and steps up to this size are usual in files, and wider ones get a note.
pub(crate) const USUAL_GAP: f64 = 1e-3;

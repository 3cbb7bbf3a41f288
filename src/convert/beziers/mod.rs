//! A GCS as one or a few quintic or rational cubic Béziers.

mod factors;
pub(crate) mod form;
mod goal;
pub(crate) mod monotone_beta;
pub(crate) mod path;
pub(crate) mod quintic;
pub(crate) mod rational_cubic;
mod segment;
mod simplex;
pub(crate) mod tension;

use crate::curve::Curve;
use crate::curve::spiral::gcs::Gcs;
use crate::error::Result;

/// The argument `gcs`, if it is one.
#[inline]
pub(crate) fn require_gcs(curve: &Curve) -> Result<&Gcs> {
    curve.require("gcs", "a line, arc, clothoid or GCS")
}

//! A GCS as one or a few quintic or rational cubic Béziers.

pub(crate) mod factors;
pub(crate) mod form;
mod goal;
pub(crate) mod monotone_beta;
pub(crate) mod path;
pub(crate) mod quintic;
pub(crate) mod rational_cubic;
mod segment;
mod simplex;
pub(crate) mod tension;

use crate::curve::spiral::gcs::Gcs;
use crate::curve::{Curve, Definition};
use crate::error::Result;

/// The argument `gcs`, if it is one.
#[inline]
pub(crate) fn require_gcs(curve: &Curve) -> Result<&Gcs> {
    let Definition::Gcs(gcs) = curve.definition() else {
        return Err(curve.wrong_kind("gcs", "a line, arc, clothoid or GCS"));
    };
    Ok(gcs)
}

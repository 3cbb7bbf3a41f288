//! The size of a list of curves. Naming one large curve a million times costs the caller nothing, but every later call
//! would pay for each copy.

use super::c_bezier::CBezier;
use super::nurbs::Nurbs;
use super::offset::Offset;
use super::{Curve, Kind};
use crate::error::{Result, fail};
use crate::limits::SPIRAL_MAX_TOTAL_SIZE;
use crate::math::panels::Panels;

/// Checks that the curves in the array `name` are within the limit together, in a time that the limit bounds.
pub(crate) fn check_total(name: &str, curves: &[&Curve]) -> Result<()> {
    let mut total = 0;
    for (i, curve) in curves.iter().enumerate() {
        for piece in curve.pieces() {
            total += of_piece(piece)?;
            if total > SPIRAL_MAX_TOTAL_SIZE {
                fail!(Limit, "{name}[{i}] takes the total size past SPIRAL_MAX_TOTAL_SIZE ({SPIRAL_MAX_TOTAL_SIZE})");
            }
        }
    }
    Ok(())
}

/// Roughly in proportion to the time and memory that measuring or copying the piece takes.
fn of_piece(piece: &Curve) -> Result<usize> {
    let of_nurbs = |nurbs: &Nurbs| (nurbs.control_points().len() - nurbs.degree()) * nurbs.degree().pow(2).div_ceil(4);
    if let Some(nurbs) = piece.downcast::<Nurbs>() {
        return Ok(of_nurbs(nurbs));
    } else if let Some(c_bezier) = piece.downcast::<CBezier>() {
        return c_bezier.nurbs().map(of_nurbs);
    }
    // Every other kind keeps its panels. A base is never an offset, so this recurs once.
    let panels = piece.as_piece().map_or(Ok(0), |piece| piece.panels().map(|panels| panels.list.len()))?;
    Ok(panels + piece.downcast::<Offset>().map_or(Ok(0), |offset| of_piece(offset.whole_base()))?)
}

/// The steps that it took to make a piece's panels, and that reading them once takes.
pub(crate) fn steps_for_panels(piece: &Curve, panels: &Panels) -> usize {
    let each = match (piece.downcast::<Nurbs>(), piece.kind()) {
        (Some(nurbs), _) => 13 + nurbs.degree().pow(2) / 16,
        (_, Kind::CBezier) => 25,
        _ => 1,
    };
    panels.list.len().saturating_mul(each)
}

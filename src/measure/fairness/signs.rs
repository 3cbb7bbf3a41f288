//! Inflections and curvature extrema of any curve: those of its pieces, and those at its joints.

use super::stretch::{self, End};
use crate::curve::{Curve, forecast};
use crate::error::Result;
use crate::math::curvature::{Quantity, SignWalk};
use crate::math::polynomial::Signs;
use crate::work::Work;

/// The signs of the curvature or its rate. A jump of curvature that rounding cannot explain has the rate's sign.
pub(crate) fn signs(curve: &Curve, quantity: Quantity) -> Result<Signs> {
    forecast::check(&[curve], |part, work| counted(part, quantity, work).map(drop))?;
    counted(curve, quantity, &Work::default())
}

pub(super) fn counted(curve: &Curve, quantity: Quantity, work: &Work) -> Result<Signs> {
    if let Some(piece) = curve.as_piece() {
        return piece.signs(quantity, work);
    }
    let mut walk = SignWalk::new();
    for placed in curve.placed_pieces()? {
        let mut ends: Option<[End; 2]> = None;
        if quantity == Quantity::Rate {
            stretch::for_each(placed, curve.length()?, work, |stretch, _| {
                ends = Some([ends.unwrap_or(stretch.ends)[0], stretch.ends[1]]);
                Ok(())
            })?;
        }
        let pass = |walk: &mut SignWalk<f64>, side: usize, station| {
            ends.map_or(Ok(()), |ends| walk.passes(ends[side].frame.curvature, ends[side].noise, station))
        };
        let on_path = |station: f64| (placed.from + station).min(placed.to);
        pass(&mut walk, 0, placed.from)?;
        for (sign, from, to) in placed.piece.signs(quantity, work)?.runs(f64::INFINITY) {
            walk.holds(sign, on_path(from), on_path(to))?;
        }
        pass(&mut walk, 1, placed.to)?;
    }
    walk.finish(Ok)
}

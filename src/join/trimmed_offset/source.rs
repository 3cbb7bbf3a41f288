//! The curve that is offset, with a line across each gap.

use super::Goal;
use crate::curve::Curve;
use crate::curve::offset::arc;
use crate::curve::path::Path;
use crate::error::Result;
use crate::math::frame::{Frame, Pose};
use crate::math::vec2::Vec2;
use crate::measure::intersection::contacts;
use crate::memory::{self, Grow};

/// A curve is closed if its ends are within this share of its length; or within so many times its widest gap, up to
/// the last share.
const CLOSED: [f64; 3] = [1e-9, 10.0, 1e-3];
/// A gap below this share of the distance is only a flaw in its joint. Its direction must not make corners, since it
/// could twist the outline there.
const NARROW: f64 = 1e-3;

pub(super) struct Source {
    /// Its gaps are at most half the tolerance.
    pub path: Curve,
    /// Its pieces, without the lines across narrow gaps.
    pub pieces: Vec<Curve>,
    pub is_closed: bool,
}

pub(super) fn line(start: Pose, length: f64) -> Result<Curve> {
    arc(Frame { point: start.point, heading: start.heading, curvature: 0.0, rate: 0.0 }, length, 0.0)
}

impl Source {
    pub fn new(curve: &Curve, Goal { distance, tolerance }: Goal) -> Result<Self> {
        let ([start, _], length) = (curve.end_points()?, curve.length()?);
        // Each with whether it is the line across a narrow gap.
        let (mut pieces, mut end, mut widest, mut is_changed) = (Vec::new(), start, 0.0_f64, false);
        let mut bridge = |pieces: &mut Vec<(Curve, bool)>, from: Vec2, to: Vec2| {
            let (heading, width) = (|| (to - from).angle(), (to - from).length());
            if width > 0.5 * tolerance {
                is_changed = true;
                pieces.try_push((
                    line(Pose { point: from, heading: heading() }, width)?,
                    width < NARROW * distance.abs(),
                ))?;
            }
            Ok(width)
        };
        for placed in curve.placed_pieces()? {
            let [first, last] = placed.piece.end_points()?;
            // A sliver has only rounding for a heading.
            if (first - end).length() + (placed.to - placed.from) > 0.25 * tolerance {
                (widest, end) = (widest.max(bridge(&mut pieces, end, first)?), last);
                pieces.try_push((placed.curve.clone(), false))?;
            }
        }
        let is_closed =
            (end - start).length() <= (CLOSED[1] * widest).clamp(CLOSED[0] * length, CLOSED[2] * length).max(tolerance);
        if is_closed {
            bridge(&mut pieces, end, start)?;
        }
        let is_same = !is_changed && pieces.len() == curve.pieces().len();
        let path = if is_same { curve.clone() } else { Path::joined(pieces.iter().map(|(piece, _)| piece))?.into() };
        Ok(Self {
            path,
            pieces: memory::collect(pieces.into_iter().filter(|(_, is_narrow)| !is_narrow).map(|(piece, _)| piece))?,
            is_closed,
        })
    }

    /// Whether it is closed and does not meet itself.
    pub fn is_simple(&self, Goal { tolerance, .. }: Goal) -> Result<bool> {
        Ok(self.is_closed && contacts(&self.path, None, tolerance, tolerance)?.is_empty())
    }
}

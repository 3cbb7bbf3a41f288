//! Which slices keep their distance from the curve. That is sampled, which the cuts make enough.

use super::Goal;
use super::raw::Raw;
use super::slices::{SPECK, Slice, undecided};
use crate::curve::Curve;
use crate::error::Result;
use crate::math::vec2::Vec2;
use crate::measure::projection::projections;
use crate::memory;

/// A point may be this many tolerances off the distance, since a cut may be off by one.
const SHALLOW: f64 = 2.0;

/// The share of a slice at which it is tried first. At its very middle, a symmetric one may just reach the edge.
const INNER: f64 = 0.43;

pub(super) struct Gauge<'a> {
    pub raw: &'a Raw,
    pub source: &'a Curve,
    /// Whether the source is closed and does not meet itself, so that every point lies on one side of it.
    pub is_simple: bool,
    pub goal: Goal,
}

impl Gauge<'_> {
    /// How much too near each point of a piece of the raw offset is, or with a minus sign too far.
    fn depths(&self, points: &[Vec2], pieces: &[usize]) -> Result<Vec<f64>> {
        let (Goal { distance, tolerance }, feet) = (self.goal, projections(self.source, points)?);
        // A projection does not know that the seam is a corner.
        let (length, seam) = (self.source.length()?, self.source.frame(0.0)?);
        let at_seam = Vec2::from_angle(seam.heading) + Vec2::from_angle(self.source.heading(length)?);
        memory::try_collect(points.iter().zip(pieces).zip(feet).map(|((&point, &piece), foot)| {
            let (mut depth, deep) = (distance.abs() - foot.offset.abs(), SPECK * tolerance);
            if let Some(corner) = self.raw.corners[piece] {
                // A spike may be further away, but not by reaching through another part of the curve.
                let side = if foot.station % length == 0.0 { at_seam.cross(point - seam.point) } else { foot.offset };
                let is_through = side * distance < 0.0 && foot.offset.abs() < (point - corner).length() - deep;
                depth = if self.is_simple && is_through { distance.abs() } else { depth.max(0.0) };
            }
            let in_spike = if depth > deep { 0.0 } else { self.raw.spikes.depth(point, deep)? };
            Ok(if in_spike > 0.0 { depth.max(in_spike) } else { depth })
        }))
    }

    /// Keeps the slices that are at the distance, and outside every spike.
    pub fn retain(&self, slices: &mut Vec<Slice>) -> Result<()> {
        let ([shallow, deep], path) = ([SHALLOW, SPECK].map(|times| times * self.goal.tolerance), &self.raw.path);
        let stations = memory::collect(slices.iter().map(|slice| slice.from.station + INNER * slice.length()))?;
        let (starts, mut points) = (path.starts()?.unwrap_or_default(), memory::filled(Vec2::ZERO, stations.len())?);
        let mut pieces = memory::collect(stations.iter().map(|own| starts[1..].partition_point(|start| start <= own)))?;
        path.points(&stations, &mut points)?;
        let mut inner = self.depths(&points, &pieces)?.into_iter();
        slices.retain(|_| inner.next().is_some_and(|depth| depth <= shallow));

        // A slice that enters at a tangent is shallow for a while. One that gets deep has missed a cut.
        let mut ranges = memory::with_capacity(slices.len())?;
        points.clear();
        pieces.clear();
        for slice in &*slices {
            let start = points.len();
            slice.sample(self.raw, &mut points, &mut pieces)?;
            ranges.push(start..points.len());
        }
        let (depths, mut ranges) = (self.depths(&points, &pieces)?, ranges.into_iter());
        if let Some(i) = depths.iter().position(|depth| !(-shallow..=deep).contains(depth)) {
            return Err(undecided(points[i]));
        }
        slices.retain(|_| ranges.next().is_some_and(|range| depths[range].iter().all(|&depth| depth <= shallow)));
        Ok(())
    }
}

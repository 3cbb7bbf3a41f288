//! The largest differences between two curves, over pairs of points at equal shares of their lengths.
//!
//! The shares are cut at every joint and curvature extremum of either curve, so each cell holds two smooth curves of
//! monotone curvature and no narrow peak hides in it. `peaks` finds the maxima inside a cell.

use super::peaks::{CURVATURE, Cell, EPSILON, POSITION, Pair, Peaks, Side};
use super::stretch::{self, Stretch};
use crate::curve::{Curve, forecast};
use crate::error::{Result, fail};
use crate::math::frame::Frame;
use crate::memory::Grow;
use crate::work::Work;

/// Joints of the two curves that are this close in share are one joint: stations are not more accurate.
const SAME_SHARE: f64 = 2e-11;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Deviation {
    pub position: f64,
    /// A share of the reference's largest |curvature|, or of 1/length if it is straight.
    pub curvature: f64,
    /// Cross and Cripps's measure.
    pub epsilon: f64,
}

/// A part of a stretch on which the curvature is monotone.
struct Part {
    stretch: usize,
    last_share: f64,
    frames: [Frame; 2],
}

/// A curve cut into parts. One of length 0 has one part and no stretch.
struct Track<'a> {
    length: f64,
    stretches: Vec<Stretch<'a>>,
    parts: Vec<Part>,
    /// The largest |curvature|, or 0 if rounding explains it all or there is no length.
    largest_curvature: f64,
}

impl<'a> Track<'a> {
    fn new(curve: &'a Curve, work: &Work) -> Result<Self> {
        let (length, mut stretches, mut parts) = (curve.length()?, Vec::new(), Vec::new());
        for placed in curve.placed_pieces()? {
            stretch::for_each(placed, length, work, |stretch, extrema| {
                let (mut first, index) = (stretch.ends[0].frame, stretches.len());
                let mut cut = |station: f64, last: Frame| {
                    let frames = [std::mem::replace(&mut first, last), last];
                    parts.try_push(Part { stretch: index, last_share: (placed.from + station) / length, frames })
                };
                for &parameter in extrema {
                    cut(stretch.station(parameter)?, stretch.probe().frame(parameter)?)?;
                }
                cut(stretch.ends[1].station, stretch.ends[1].frame)?;
                stretches.try_push(stretch)
            })?;
        }
        if parts.is_empty() {
            parts.try_push(Part { stretch: 0, last_share: 1.0, frames: [curve.frame(0.0)?; 2] })?;
        }
        let curvatures = parts.iter().flat_map(|part| part.frames).map(|frame| frame.curvature.abs());
        let largest = curvatures.fold(0.0, f64::max);
        let is_noise = |stretch: &Stretch| largest <= stretch.noise;
        let straight = stretches.iter().all(is_noise);
        Ok(Self { length, stretches, parts, largest_curvature: if straight { 0.0 } else { largest } })
    }

    fn side<'s>(&'s self, part: &Part, work: &'s Work) -> Side<'s, 'a> {
        let stretch = self.stretches.get(part.stretch);
        Side {
            length: self.length,
            noise: stretch.map_or(0.0, |stretch| stretch.noise),
            probe: stretch.map(|stretch| (stretch.probe(), stretch.on.from)),
            only_frame: part.frames[0],
            work,
        }
    }
}

/// Each maximum is located by a root of its slope. That none lies between the samples is estimated, not proved.
pub(crate) fn deviation(candidate: &Curve, reference: &Curve) -> Result<Deviation> {
    forecast::check(&[candidate, reference], |part, work| Track::new(part, work).map(drop))?;
    let work = &Work::default();
    let tracks = [Track::new(candidate, work)?, Track::new(reference, work)?];
    let (mut peaks, mut at) = (Peaks::default(), [0, 0]);
    let mut start = Pair { share: 0.0, frames: tracks.each_ref().map(|track| track.parts[0].frames[0]) };
    loop {
        let parts = [0, 1].map(|i| &tracks[i].parts[at[i]]);
        let is_last = [0, 1].map(|i| at[i] + 1 == tracks[i].parts.len());
        let ends = [0, 1].map(|i| if is_last[i] { 1.0 } else { parts[i].last_share });
        let share = ends[0].min(ends[1]).max(start.share);
        let ends_here = ends.map(|end| end <= share + SAME_SHARE);
        let cell = Cell::new([0, 1].map(|i| tracks[i].side(parts[i], work)));
        let frame = |i: usize| if ends_here[i] { Ok(parts[i].frames[1]) } else { cell.sides[i].frame(share) };
        let end = Pair { share, frames: [frame(0)?, frame(1)?] };
        peaks.search(cell, start, end)?;
        if is_last == [true; 2] {
            break;
        }
        start = end;
        for i in (0..2).filter(|&i| ends_here[i] && !is_last[i]) {
            at[i] += 1;
            start.frames[i] = tracks[i].parts[at[i]].frames[0];
        }
    }
    let (Track { length, largest_curvature, .. }, largest) = (&tracks[1], peaks.largest()?);
    let difference = largest[CURVATURE];
    let curvature = if *largest_curvature > 0.0 { difference / largest_curvature } else { difference * length };
    if !(largest[POSITION] + curvature + largest[EPSILON]).is_finite() {
        fail!(Limit, "candidate's curvature is off by {difference:e}, too many times reference's for a double");
    }
    Ok(Deviation { position: largest[POSITION], curvature, epsilon: largest[EPSILON] })
}

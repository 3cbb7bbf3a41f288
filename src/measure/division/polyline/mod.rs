//! A polyline with its vertices on a curve and every chord proved to be within a tolerance of its arc.
//!
//! From each corner, every chord reaches as far as the tolerance lets it. Where a part of an allowed arc is allowed
//! too, as on any convex stretch, no polyline with its vertices on the curve has fewer. Chords that lie on one
//! polynomial are laid eight at a time; any other is searched for.

mod chain;
mod chord;
mod power;

use super::parametric;
use crate::check;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::math::roots::find_root;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use chain::{Chain, Mark};

/// A chord that sags by this share of the tolerance is within 1% of the longest.
const FULL: f64 = 0.98;
/// The share that is aimed at.
const AIM: f64 = 0.995;
/// The most that one trial stretches or shrinks a chord.
const MAX_GROWTH: f64 = 16.0;
/// The search leaps to the end of a line if that makes its chord this much longer, so that many short lines take few trials.
const LEAP: f64 = 1.25;
/// The search also ends when it has the longest chord to within this share, as where a straight stretch ends.
const CLOSE: f64 = 0.002;
/// The march leaves the chain's error unused once more, for its vertices. Up to this share, that costs few chords.
const MARCH_ERROR: f64 = 1.0 / 256.0;

pub(crate) struct Polyline {
    pub points: Vec<Vec2>,
    pub parameters: Vec<f64>,
}

struct Builder<'a> {
    chain: &'a Chain<'a>,
    /// What is left of the tolerance after the chain's error.
    allowed: f64,
    by_station: bool,
    /// The length of arc under the last chord, which is the first guess at the next.
    step: f64,
    polyline: Polyline,
}

/// The polyline, or `None` if it needs more than `max_points`.
pub(crate) fn within(curve: &Curve, tolerance: f64, max_points: usize) -> Result<Option<Polyline>> {
    let tolerance = check::tolerance("tolerance", tolerance)?;
    let (chain, (first, last), ends) = (Chain::new(curve, 0.25 * tolerance)?, curve.domain()?, curve.end_points()?);
    if chain.links.is_empty() {
        return Ok(Some(Polyline { points: memory::copied(&ends)?, parameters: memory::copied(&[first, last])? }));
    }
    if tolerance < 4.0 * chain.error {
        // The figure is rounded up, so that it can be passed back.
        let least = 1.06 * 4.0 * chain.error;
        fail!(Tolerance, "tolerance is {tolerance:e}, but doubles can meet only {least:.1e} on this curve");
    }
    let chords = chain.chords_needed(tolerance);
    if chords > max_points as f64 {
        return Ok(None);
    }
    let room = (1.125 * chords) as usize + 16;
    let polyline = Polyline { points: memory::with_capacity(room)?, parameters: memory::with_capacity(room)? };
    let (allowed, by_station) = (tolerance - chain.error, parametric(curve)?.is_none());
    let mut builder = Builder { chain: &chain, allowed, by_station, step: chain.end().station, polyline };
    let mut vertex = (chain.start_of(0), ends[0]);
    builder.push(vertex)?;
    for &(corner, wide) in chain.corners.iter().chain(&[(chain.end(), false)]) {
        let end = if wide { chain.before(corner) } else { corner };
        let end = (end, if end.station < chain.end().station { chain.point(end) } else { ends[1] });
        while vertex.0.station < end.0.station {
            vertex = builder.march(vertex, end.0, max_points)?;
            vertex = builder.reach(vertex, end)?;
            builder.push(vertex)?;
            if builder.polyline.points.len() > max_points {
                return Ok(None);
            }
        }
        if wide {
            vertex = (corner, chain.point(corner));
            builder.push(vertex)?;
        }
    }
    let mut polyline = builder.polyline;
    if let [start, .., end] = &mut polyline.parameters[..] {
        (*start, *end) = (first, last);
    }
    Ok(Some(polyline))
}

type Vertex = (Mark, Vec2);

impl Builder<'_> {
    #[inline(always)]
    fn push(&mut self, (mark, point): Vertex) -> Result<()> {
        self.polyline.parameters.try_push(self.chain.parameter(mark, self.by_station)?)?;
        self.polyline.points.try_push(point)
    }

    /// Adds the full chords from `from` that stay on its link and short of `end`, and returns the last vertex.
    fn march(&mut self, from: Vertex, end: Mark, max_points: usize) -> Result<Vertex> {
        let (chain, Mark { link: index, t, station }, mut last) = (self.chain, from.0, from);
        let link = &chain.links[index];
        let (to, limit) = if end.link == index { (end.t, end.station) } else { (1.0, link.stations.end) };
        // What the last chord took of this link is a guess at the next, if that came from another.
        let step = if t > 0.0 { self.step.min(station - link.stations.start) } else { self.step };
        let worthwhile = (t == 0.0 || step < limit - station) && chain.error <= MARCH_ERROR * self.allowed;
        let Some(power) = chain.power(index).filter(|power| worthwhile && !power.is_straight()) else {
            return Ok(from);
        };
        let width = step / (link.stations.end - link.stations.start);
        power.march((t, to), width, self.allowed - chain.error, |t, point| {
            let station = link.station(t);
            if !(last.0.station < station && station < limit) || self.polyline.points.len() > max_points {
                return Ok(false);
            }
            self.step = station - last.0.station;
            last = (Mark { link: index, t, station }, link.origin + point);
            self.push(last).map(|()| true)
        })?;
        Ok(last)
    }

    /// The farthest vertex after `from`, up to `end`, whose chord is allowed.
    fn reach(&mut self, from: Vertex, end: Vertex) -> Result<Vertex> {
        let (start, left) = (from.0.station, end.0.station - from.0.station);
        let (mut best, mut too_far, mut failure) = (from, f64::INFINITY, Ok(()));
        // The root of the sag is nearly linear in the step, and this is its excess: 0 once the search may end. Steps
        // beyond the end stand for the end.
        let mut excess = |step: f64| {
            let vertex = match self.chain.mark(start + step) {
                _ if step >= left || start + step >= end.0.station => end,
                Ok(mark) => (mark, self.chain.point(mark)),
                Err(error) => {
                    failure = Err(error);
                    return f64::NAN;
                }
            };
            let share = self.chain.deviation((from.0, vertex.0), (from.1, vertex.1), self.allowed) / self.allowed;
            if share > 1.0 {
                too_far = too_far.min(step);
            } else if vertex.0.station > best.0.station {
                best = vertex;
            }
            let reached = best.0.station - start;
            if (FULL..=1.0).contains(&share) || reached == left || too_far - reached <= CLOSE * reached {
                return 0.0;
            }
            (share / AIM).sqrt().max(1.0 / MAX_GROWTH) - 1.0
        };
        // Ever longer steps bracket the root. Along a line the sag levels off, so they go straight to its end.
        let (mut below, mut step, mut gain) = ((0.0, -1.0), self.step.min(left), 0.0);
        let above = loop {
            let found = excess(step);
            if !(found < 0.0) {
                break (step, found);
            }
            // The gain that a parabola needs, but at least twice the last, and after a line that of a usual chord.
            let most = if gain == 0.0 && below.0 > 0.0 { self.step } else { f64::INFINITY };
            (below, gain) = ((step, found), (-step * found / (1.0 + found)).min(most).max(2.0 * gain));
            step += gain;
            if let Some(end) = self.chain.end_of_line(start + step).filter(|&end| end - start > LEAP * step) {
                (step, gain) = (end - start, 0.0);
            }
            step = step.min(left);
        };
        // The best vertex seen is the result, whether or not the search ends at a root.
        if above.1 > 0.0 {
            let slope = (above.1 - below.1) / (above.0 - below.0);
            let mut first_slope = Some(slope);
            let with_slope = |step| (excess(step), first_slope.take().unwrap_or(f64::NAN));
            find_root(with_slope, (below.0, above.0), below.0 - below.1 / slope, 0.0);
        }
        failure?;
        if best.0.station == start {
            fail!(Tolerance, "doubles cannot place a chord within the tolerance at station {start:?}; raise it");
        }
        // A chord that a corner cut short says little about the next.
        self.step = if best.0.station < end.0.station { best.0.station - start } else { self.step.max(left) };
        Ok(best)
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::TAU;

    use super::*;
    use crate::curve::spiral::gcs::{Gcs, GcsLaw};
    use crate::math::frame::Pose;
    use crate::math::simd::testing::at_each_level;

    #[test]
    fn every_simd_level_lays_full_chords_round_a_circle() {
        let circle: Curve = Gcs::new(Pose::default(), GcsLaw::new(1.0, 1.0, TAU, 0.0).unwrap()).unwrap().into();
        at_each_level(|level| {
            let stations = within(&circle, 1e-5, usize::MAX).unwrap().unwrap().parameters;
            let sags = Vec::from_iter(stations.windows(2).map(|arc| 1.0 - (0.5 * (arc[1] - arc[0])).cos()));
            let (last, others) = sags.split_last().unwrap();
            assert!(*last <= 1e-5 && others.iter().all(|sag| (0.97e-5..=1e-5).contains(sag)), "{level:?}");
        });
    }
}

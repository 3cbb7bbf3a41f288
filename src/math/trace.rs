//! Cuts a curve into parts that are each as wide as one panel of it, or of its parallel, can be.
//!
//! Eight parts are tried at a time. Those before the first that is too wide are kept. The tails of the others tell
//! how much narrower or wider each may be, so the second try rarely fails.

use arrayvec::ArrayVec;

use super::by_station::{ByStation, MAX_TAIL};
use super::expansion::Expansion;
use super::series::KEPT;
use super::simd::LANES;
use crate::error::Result;
use crate::memory::{self, Grow};

/// A part is cut for this share of the largest tail.
const AIM: f64 = 0.4;
/// One part counts as at least and at most this many, since a tail says little about a very different width.
const CUTS: [f64; 2] = [0.6, LANES as f64];
/// Narrower halves of a parameter in [0, 1] are lost to rounding.
const NARROWEST: f64 = 4.0 * f64::EPSILON;

/// A curve as smooth stretches, end to end. The parameter of each runs from 0 to 1.
pub(crate) trait Stretches {
    fn count(&self) -> usize;

    /// A guess at how many parts a stretch needs, from one to eight.
    fn parts(&self, stretch: usize) -> usize;

    /// Writes the series about `centre`, in steps of `half`.
    fn expand(&mut self, stretch: usize, centre: f64, half: f64, out: &mut Expansion);
}

/// The parameters from `from` to `to` of a stretch. They are multiples of 2^-52, so its centre and half are exact.
#[derive(Clone, Copy)]
pub(crate) struct Interval {
    pub stretch: usize,
    pub from: f64,
    pub to: f64,
}

impl Interval {
    pub fn centre(&self) -> f64 {
        0.5 * (self.from + self.to)
    }

    pub fn half(&self) -> f64 {
        0.5 * (self.to - self.from)
    }
}

pub(crate) struct Part<'a> {
    pub interval: Interval,
    pub series: &'a Expansion,
    /// The lane that holds its panel. A sliver has none: it lies at a point where there is no series, such as a cusp.
    pub found: Option<(&'a ByStation, usize)>,
}

impl Part<'_> {
    /// Bounds the curve's length on it.
    pub fn most_length(&self) -> f64 {
        2.0 * (self.series.velocity[0].length() + self.series.spread())
    }
}

/// The intervals that are still to be tried, with the next one last.
type Pending = Vec<Interval>;

/// Calls `visit` with parts that cover the curve, in order, for its parallel at `distance`. A point without a series
/// is closed in on until the curve is no longer than `sliver` there.
pub(crate) fn trace(
    stretches: &mut dyn Stretches,
    distance: f64,
    sliver: f64,
    visit: &mut dyn FnMut(Part) -> Result<()>,
) -> Result<()> {
    let (mut pending, mut fresh) = (memory::with_capacity(4 * LANES)?, 0..stretches.count());
    let (mut series, mut found) = (<[Expansion; LANES]>::default(), ByStation::default());
    loop {
        while let Some(stretch) = (pending.len() < LANES).then(|| fresh.next()).flatten() {
            let earlier = pending.len();
            cut(&[Interval { stretch, from: 0.0, to: 1.0 }], &[stretches.parts(stretch) as f64], &mut pending)?;
            pending.rotate_left(earlier);
        }
        let tried: ArrayVec<Interval, LANES> = pending.drain(pending.len().saturating_sub(LANES)..).rev().collect();
        if tried.is_empty() {
            return Ok(());
        }
        for (interval, series) in tried.iter().zip(&mut series) {
            stretches.expand(interval.stretch, interval.centre(), interval.half(), series);
        }
        found.fill(&series[..tried.len()], distance);
        for (lane, &interval) in tried.iter().enumerate() {
            let converged = found.tail[lane] <= MAX_TAIL;
            let part = Part { interval, series: &series[lane], found: converged.then_some((&found, lane)) };
            if !(converged || interval.half() <= NARROWEST || part.most_length() <= sliver) {
                try_again(&tried[lane..], &found.tail[lane..tried.len()], &mut pending)?;
                break;
            }
            visit(part)?;
        }
    }
}

/// Puts intervals back, cut anew for their tails.
fn try_again(intervals: &[Interval], mut tails: &[f64], pending: &mut Pending) -> Result<()> {
    for run in intervals.chunk_by(|a, b| a.stretch == b.stretch).rev() {
        let own;
        (tails, own) = tails.split_at(tails.len() - run.len());
        if own.iter().all(|&tail| tail <= MAX_TAIL) {
            pending.try_extend(run.iter().rev().copied())?;
            continue;
        }
        let demand = |tail: &f64| {
            let parts = libm::exp(libm::log(tail / (AIM * MAX_TAIL)) / KEPT as f64);
            if parts < CUTS[1] { parts.max(CUTS[0]) } else { CUTS[1] }
        };
        cut(run, &own.iter().map(demand).collect::<ArrayVec<f64, LANES>>(), pending)?;
    }
    Ok(())
}

/// Cuts neighbouring intervals, which ask for `demands` parts each, into parts that share those equally.
fn cut(run: &[Interval], demands: &[f64], pending: &mut Pending) -> Result<()> {
    let total: f64 = demands.iter().sum();
    let count = total as usize + usize::from(total > (total as usize) as f64);
    let (share, mut to, mut index, mut passed) = (total / count as f64, run[run.len() - 1].to, run.len() - 1, 0.0);
    for step in 1..=count {
        let reached = share * step as f64;
        while index > 0 && passed + demands[index] < reached {
            (passed, index) = (passed + demands[index], index - 1);
        }
        let Interval { stretch, from: start, to: end } = run[index];
        let inner = (end - (end - start) * ((reached - passed) / demands[index]) + 1.0) - 1.0;
        let from = if step < count { inner.max(start) } else { run[0].from };
        if from < to {
            pending.try_push(Interval { stretch, from, to })?;
            to = from;
        }
    }
    Ok(())
}

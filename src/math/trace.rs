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
/// A part that fails although the curve is smooth there is given up at this share of a sliver's length.
const GIVEN_UP: f64 = 1.0 / 32.0;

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

/// The intervals that are still to be tried, with the next one last.
type Pending = Vec<Interval>;

/// Calls `visit` with parts that cover the curve, in order, for its parallel at `distance`. Where the velocity
/// changes by its own length within an arc of `sliver`, as beside a cusp, parts no longer than that get no panel. That
/// goes by their place and not by their luck, so the slivers at one cusp have no panels between them.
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
            let (series, converged) = (&series[lane], found.tail[lane] <= MAX_TAIL);
            let is_sliver = series.changes_within(sliver) && series.most_length() <= sliver;
            let part = Part { interval, series, found: (converged && !is_sliver).then_some((&found, lane)) };
            if !(converged || is_sliver || interval.half() <= NARROWEST || series.most_length() <= GIVEN_UP * sliver) {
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::math::vec2::Vec2;

    /// The curve (u², u³), with u = t - `.0`.
    struct Cusp(f64);

    impl Stretches for Cusp {
        fn count(&self) -> usize {
            1
        }

        fn parts(&self, _: usize) -> usize {
            1
        }

        fn expand(&mut self, _: usize, centre: f64, half: f64, out: &mut Expansion) {
            let u = centre - self.0;
            let terms = [(2.0 * u, 3.0 * u * u), (2.0 * half, 6.0 * u * half), (0.0, 3.0 * half * half)];
            out.count = 3;
            out.velocity[..3].copy_from_slice(&terms.map(|(x, y)| Vec2::new(x, y) * half));
        }
    }

    #[test]
    fn parts_cover_a_cusp_with_one_run_of_slivers_and_add_up_to_its_length() {
        for cusp in (0..=100).map(|i| f64::from(i) / 100.0) {
            let (mut reached, mut length, mut has_panel) = (0.0, 0.0, Vec::new());
            let mut visit = |part: Part| {
                assert_eq!(std::mem::replace(&mut reached, part.interval.to), part.interval.from);
                length += part.found.map_or(0.0, |(found, lane)| found.curve_ends[1][lane] - found.curve_ends[0][lane]);
                has_panel.push(part.found.is_some());
                Ok(())
            };
            trace(&mut Cusp(cusp), 0.0, 1e-13, &mut visit).unwrap();
            let from_cusp = |u: f64| ((4.0 + 9.0 * u * u).powf(1.5) - 8.0) / 27.0;
            assert!(reached == 1.0 && (length - from_cusp(cusp) - from_cusp(1.0 - cusp)).abs() < 3e-13, "{cusp}");
            has_panel.dedup();
            assert_eq!(has_panel.iter().filter(|&&has| !has).count(), 1, "{cusp}");
        }
    }
}

//! A second try for monotone curvature at an end where the source's rate falls to zero, as railway laws do.
//!
//! There the ripple of a spline may shrink no faster than the rate, so narrower spans alone never prove it. The target
//! is given a small constant rate of its own near that end, which fades out further in, where the source can spare it.

use super::Goal;
use super::jet::Jet;
use super::segments::Segment;
use crate::error::Result;
use crate::memory::Grow;

/// An end is flat if its rate is below this share of the segment's mean.
const FLAT: f64 = 0.05;
/// The added rate fades over this many times its own reach, which takes 5.4 times that rate from the source...
const FADE: f64 = 3.0;
/// ...so it is this share of the source's rate where the fading begins.
const BIAS: f64 = 0.13;
/// What it may use of each tolerance.
const SHARE: f64 = 0.4;
/// The reaches to try are these powers of 0.85, times the length: from a ninth, which leaves room at both ends, down
/// to its rounding.
const STEPS: std::ops::Range<i32> = 14..170;

/// The segments again, with each flat end of those that are `unproved` cut off and biased; `None` if there is no such end.
pub(super) fn biased<'a>(
    segments: &[Segment<'a>],
    unproved: &[usize],
    goal: &Goal,
) -> Result<Option<Vec<Segment<'a>>>> {
    let mut result = Vec::new();
    for (i, segment) in segments.iter().enumerate() {
        let mut rest = segment.clone();
        let sides = [0, 1].into_iter().filter(|_| unproved.binary_search(&i).is_ok());
        for (side, (reach, rate)) in sides.filter_map(|side| Some((side, bias(segment, side, goal)?))) {
            let end = segment.ends[side].station;
            let (inner, outer) = (end + reach, end + reach * (1.0 + FADE));
            let jet = offset_jet(segment, inner, reach, rate);
            let cuts = if side == 0 {
                [(inner, jet), (outer, Jet::default())]
            } else {
                [(outer, Jet::default()), (inner, jet)]
            };
            for (station, bias) in cuts {
                let mut after = rest.split_off(station);
                for end in [&mut rest.ends[1], &mut after.ends[0]] {
                    (end.correction, end.bias) = (segment.correction_at(station) + bias, bias);
                }
                result.try_push(std::mem::replace(&mut rest, after))?;
            }
        }
        result.try_push(rest)?;
    }
    Ok((result.len() > segments.len()).then_some(result))
}

/// The longest signed reach from a flat end that the tolerances allow, and the rate to add there.
fn bias(segment: &Segment, side: usize, goal: &Goal) -> Option<(f64, f64)> {
    let end = &segment.ends[side];
    if end.rate.abs() >= FLAT * segment.mean_rate() {
        return None;
    }
    let gap = segment.ends.iter().map(|end| end.correction.point.length()).fold(0.0, f64::max);
    let whole = if side == 0 { segment.length() } else { -segment.length() };
    STEPS.map(|step| whole * 0.85_f64.powi(step)).find_map(|reach| {
        let rate = BIAS * segment.jet(end.station + reach).1;
        let [position, curvature, _] =
            offset_jet(segment, end.station + reach, reach, rate).faded_bounds(FADE * reach.abs());
        (position <= SHARE * (goal.position - segment.floor - gap) && curvature <= SHARE * goal.curvature)
            .then_some((reach, rate))
    })
}

/// The jet, at `station`, of a sideways offset that has grown from nothing over `reach` with this third derivative.
fn offset_jet(segment: &Segment, station: f64, reach: f64, rate: f64) -> Jet {
    let normal = segment.jet(station).0.velocity.left() * (rate * reach);
    Jet { point: normal * (reach * reach / 6.0), velocity: normal * (0.5 * reach), acceleration: normal }
}

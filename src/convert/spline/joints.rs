//! Makes each joint as smooth as the tolerances allow, and shares its gap, kink and jump between its two sides.
//!
//! A side takes its share by adding a quintic that fades out along the segment. The choices here are estimates;
//! the proof afterwards decides what they reached.

use super::Goal;
use super::jet::Jet;
use super::segments::Segment;
use crate::error::{Result, fail};
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// The most of the position tolerance that a gap takes on one side, unless even halves need more.
const GAP_SHARE: f64 = 0.8;
/// The most that even halves may take. The rest is for the fit.
const GAP_LIMIT: f64 = 0.98;
/// What a kink and a jump at one end may use of the position that the gap leaves, of the curvature tolerance, and of
/// the rate of a monotone curvature. The other end and the fit need the rest.
const SHARES: [f64; 3] = [0.35, 0.6, 0.4];
/// A law whose rate is zero at an end still has this share of its mean rate to spend, since the fit can tilt that end.
const LEAST_RATE: f64 = 0.01;
/// A correction that is too large over a whole segment is tried over a third of it, then halves of that, this often.
const SHORTER_REACHES: i32 = 24;

pub(super) fn settle(segments: &mut Vec<Segment>, goal: &Goal) -> Result<()> {
    if segments.len() == 1 {
        return Ok(());
    }
    check_gaps(segments, goal)?;
    // How far from each end its correction reaches.
    let mut reaches = memory::collect(segments.iter().map(|segment| [segment.length(); 2]))?;
    for i in 1..segments.len() {
        let (before, after) = segments.split_at_mut(i);
        [reaches[i - 1][1], reaches[i][0]] = settle_one([&mut before[i - 1], &mut after[0]], goal);
    }
    // A shorter reach becomes a segment of its own, on which the correction is one polynomial.
    for (mut segment, [first, last]) in std::mem::take(segments).into_iter().zip(reaches) {
        let (length, [from, to]) = (segment.length(), segment.ends.map(|end| end.station));
        for (reach, station) in [(first, from + first), (last, to - last)] {
            if reach < length {
                let rest = segment.split_off(station);
                segments.try_push(std::mem::replace(&mut segment, rest))?;
            }
        }
        segments.try_push(segment)?;
    }
    Ok(())
}

fn mismatch(before: &Segment, after: &Segment) -> Jet {
    let mismatch = after.ends[0].jet - before.ends[1].jet;
    Jet { point: mismatch.point + (after.panels.origin - before.panels.origin), ..mismatch }
}

/// Names the joint that needs the most, so that the tolerance in the error serves the whole curve.
fn check_gaps(segments: &[Segment], goal: &Goal) -> Result<()> {
    let needs = segments.windows(2).map(|pair| {
        let width = mismatch(&pair[0], &pair[1]).point.length();
        (0.5 * (width / GAP_LIMIT + spent(&pair[0]) + spent(&pair[1])), width, pair)
    });
    match needs.max_by(|a, b| a.0.total_cmp(&b.0)) {
        Some((needed, width, [before, after])) if needed > goal.position => fail!(
            Tolerance,
            "the joint between pieces {} and {}, at station {:?}, has a gap of {width:.2e}: \
             options.position_tolerance is {:e}, but must be {:.1e} to absorb it",
            before.piece,
            after.piece,
            after.ends[0].station,
            goal.position,
            1.06 * needed
        ),
        _ => Ok(()),
    }
}

/// The part of the position tolerance that is not there for gaps.
fn spent(segment: &Segment) -> f64 {
    segment.floor + 2.0 * segment.rounding()
}

/// Sets the corrections and the continuity at the joint between two segments, and returns their reaches.
fn settle_one(sides: [&mut Segment; 2], goal: &Goal) -> [f64; 2] {
    let mismatch = mismatch(sides[0], sides[1]);
    let gap = Jet { point: mismatch.point, ..Jet::default() };
    let mut rooms = [Room::of(sides[0], goal), Room::of(sides[1], goal)];
    let gap_share = share_gap(&gap, &rooms);
    let gaps = [gap * gap_share, gap * (gap_share - 1.0)];
    for side in 0..2 {
        rooms[side].allowed[0] -= gaps[side].point.length();
        rooms[side].gap = gaps[side];
    }

    let smooth = Jet { point: Vec2::ZERO, ..mismatch };
    let kink = Jet { acceleration: Vec2::ZERO, ..smooth };
    let tried = [(2, smooth), (1, kink)].into_iter().filter(|_| !(sides[0].singular || sides[1].singular));
    let found = tried.filter_map(|(continuity, jump)| Some((continuity, jump, share_jump(&jump, &rooms)?))).next();
    let (continuity, jump, (share, reaches)) =
        found.unwrap_or((0, Jet::default(), (0.0, rooms.map(|room| room.length))));
    for (side, share) in [(0, share), (1, share - 1.0)] {
        let end = &mut sides[side].ends[1 - side];
        (end.correction, end.continuity) = (gaps[side] + jump * share, continuity);
    }
    reaches
}

/// What one side can take.
#[derive(Clone, Copy)]
struct Room {
    length: f64,
    /// In position, curvature and curvature rate.
    allowed: [f64; 3],
    gap: Jet,
    shortest_reach: f64,
}

impl Room {
    fn of(segment: &Segment, goal: &Goal) -> Self {
        let least_rate = segment.ends[0].rate.abs().min(segment.ends[1].rate.abs());
        let rate = if segment.trend == 0 { f64::INFINITY } else { least_rate.max(LEAST_RATE * segment.mean_rate()) };
        let allowed = [goal.position - spent(segment), goal.curvature, rate];
        // On a shorter segment the rounding of control points would use up the curvature or its rate.
        let noise = 8.0 * (goal.degree as f64).powi(3) * (segment.rounding() + f64::EPSILON * segment.ends[1].station);
        let shortest_reach = (noise / goal.curvature).sqrt().max(libm::cbrt(10.0 * noise / rate));
        Self { length: segment.length(), allowed, gap: Jet::default(), shortest_reach }
    }

    /// The share of `jump` that this side can take within `reach`. It exceeds 1 if there is room to spare.
    fn capacity(&self, jump: &Jet, reach: f64) -> f64 {
        // A shorter reach also steepens the gap's correction.
        let (bounds, mut spent) = (jump.faded_bounds(reach), self.gap.faded_bounds(reach));
        spent = if reach < self.length { [0.0, spent[1], spent[2]] } else { [0.0; 3] };
        let capacity = |i: usize| (SHARES[i] * self.allowed[i] - spent[i]).max(0.0) / bounds[i].max(f64::MIN_POSITIVE);
        (0..3).map(capacity).fold(PLENTY, f64::min)
    }

    /// The reach with the greatest capacity, and that capacity.
    fn best(&self, jump: &Jet) -> (f64, f64) {
        let shorter = (0..SHORTER_REACHES).map(|halvings| self.length / 3.0 * 0.5_f64.powi(halvings));
        let reaches = shorter.take_while(|&reach| reach > self.shortest_reach);
        let mut best = (self.length, self.capacity(jump, self.length));
        for reach in reaches {
            let capacity = self.capacity(jump, reach);
            if best.1 < 1.0 && capacity > best.1 {
                best = (reach, capacity);
            }
        }
        best
    }
}

/// Caps capacities, so that their sum stays finite.
const PLENTY: f64 = 1e100;

/// The share of the gap for the earlier side.
fn share_gap(gap: &Jet, rooms: &[Room; 2]) -> f64 {
    let (width, [before, after]) = (gap.point.length(), rooms.map(|room| room.allowed[0]));
    let used = width / (before + after);
    // The side on which it bends the curve less takes more.
    let [cost_before, cost_after] = rooms.map(|room| {
        let bounds = Jet { point: Vec2::X, ..*gap }.faded_bounds(room.length);
        (bounds[1] / room.allowed[1]).max(bounds[2] / room.allowed[2]).clamp(1.0 / PLENTY, PLENTY)
    });
    let most = |allowed: f64| (allowed * used.max(GAP_SHARE) / width.max(f64::MIN_POSITIVE)).min(1.0);
    (cost_after / (cost_before + cost_after)).max(1.0 - most(after)).min(most(before))
}

/// The share of a kink and jump for the earlier side and the reach of both, or `None` if they cannot take it all.
/// Whole segments are tried first, since a shorter reach costs control points.
fn share_jump(jump: &Jet, rooms: &[Room; 2]) -> Option<(f64, [f64; 2])> {
    let whole = rooms.map(|room| (room.length, room.capacity(jump, room.length)));
    let enough = |sides: &[(f64, f64); 2]| sides[0].1 + sides[1].1 >= 1.0;
    let [before, after] = if enough(&whole) {
        whole
    } else {
        let best = rooms.map(|room| room.best(jump));
        [[best[0], whole[1]], [whole[0], best[1]], best].into_iter().find(enough)?
    };
    Some((before.1 / (before.1 + after.1), [before.0, after.0]))
}

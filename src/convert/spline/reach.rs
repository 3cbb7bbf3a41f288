//! How far a fade may reach from a joint, and how much of a correction that side can then take.

use super::goal::Goal;
use super::jet::Jet;
use super::stretch::Stretch;

/// A law whose rate is zero at an end still has this share of its mean rate to spend, since the fit can tilt that end.
const LEAST_RATE: f64 = 0.01;
/// Each reach that is tried is this many times the one before.
const STEP: f64 = 1.4;
/// A fade that would end within this factor of a joint ends at it, which saves the knots of a cut.
const SNAP: f64 = 1.2;
/// A fade passes at most this many stretches, which keeps the work linear in the pieces.
const MAX_PASSED: usize = 256;
/// A fade is at least this many resolutions long, so that rounding takes little of its curvature.
const SHORTEST: f64 = 2.0;
/// What is spent already leaves at least this part of a share, or one steep gap would make a corner of any kink.
const ALWAYS_LEFT: f64 = 0.1;
/// Caps capacities, so that their sum stays finite.
const PLENTY: f64 = 1e100;

/// One reach from a joint.
#[derive(Clone, Copy)]
pub(super) struct Room {
    pub reach: f64,
    /// Where it ends, and whether the curve does too.
    pub station: f64,
    pub at_end: bool,
    /// What a fade may add there to the position, the curvature and its rate.
    pub allowed: [f64; 3],
    /// The largest |curvature| at its joints, and whether a monotone curvature is flat at one.
    pub curvature: f64,
    pub flat: bool,
}

impl Room {
    /// The share of `jet` that fits into these shares of `allowed`, less what is spent of each. It exceeds 1 if there
    /// is room to spare.
    pub fn capacity(&self, jet: &Jet, shares: [(f64, f64); 3]) -> f64 {
        if self.reach == 0.0 {
            return 0.0;
        }
        let mut bounds = jet.faded_bounds(self.reach);
        // What a fade adds along the curve changes its speed, and the curvature by twice that share. A kink comes to
        // lie along the curve as that turns.
        let turned = jet.velocity.length() * (self.curvature * self.reach).min(1.0);
        bounds[1] += 2.0 * self.curvature * (turned + 2.0 * jet.point.length() / self.reach);
        let capacity = |i: usize| {
            let (whole, spent) = (shares[i].0 * self.allowed[i].max(f64::MIN_POSITIVE), shares[i].1);
            (whole - spent).max(ALWAYS_LEFT * whole) / bounds[i].max(f64::MIN_POSITIVE)
        };
        (0..3).map(capacity).fold(PLENTY, f64::min)
    }
}

/// The stretches before (side 0) or after (side 1) a joint.
pub(super) struct Side<'s, 'a> {
    stretches: &'s [Stretch<'a>],
    goal: &'s Goal,
    /// The stretch after the joint, or their count.
    index: usize,
    side: usize,
    /// How many of them a fade may cover.
    count: usize,
    pub station: f64,
}

impl<'s, 'a> Side<'s, 'a> {
    /// A fade that is `confined` keeps to the stretch beside the joint.
    pub fn new(stretches: &'s [Stretch<'a>], goal: &'s Goal, index: usize, side: usize, confined: bool) -> Self {
        let count = [index, stretches.len() - index][side].min(if confined { 1 } else { MAX_PASSED });
        let station = stretches.get(index).map_or(stretches[stretches.len() - 1].to, |after| after.from);
        Self { stretches, goal, index, side, count, station }
    }

    /// The stretch beside the joint. Beyond an end of the curve it is the other side's.
    pub fn beside(&self) -> &'s Stretch<'a> {
        &self.stretches[(self.index + self.side).clamp(1, self.stretches.len()) - 1]
    }

    /// The reach to the far end of each stretch in turn.
    fn joints(&self) -> impl Iterator<Item = Room> {
        let unlimited = Room { allowed: [f64::INFINITY, self.goal.curvature, f64::INFINITY], ..self.none() };
        (0..self.count).scan(unlimited, |room, i| {
            let index = if self.side == 0 { self.index - 1 - i } else { self.index + i };
            let stretch = &self.stretches[index];
            room.allowed[0] = room.allowed[0].min(self.goal.room(stretch) - stretch.deviation);
            room.curvature = stretch.ends.iter().fold(room.curvature, |most, end| most.max(end.curvature().abs()));
            if stretch.trend != 0 {
                let least = stretch.ends[0].rate().abs().min(stretch.ends[1].rate().abs());
                room.flat |= least < LEAST_RATE * stretch.mean_rate();
                room.allowed[2] = room.allowed[2].min(least.max(LEAST_RATE * stretch.mean_rate()));
            }
            (room.station, room.at_end) =
                [(stretch.from, index == 0), (stretch.to, index + 1 == self.stretches.len())][self.side];
            room.reach = (room.station - self.station).abs();
            Some(*room)
        })
    }

    fn none(&self) -> Room {
        Room { reach: 0.0, station: self.station, at_end: true, allowed: [0.0; 3], curvature: 0.0, flat: false }
    }

    /// On a shorter fade the rounding of control points would use up the curvature or its rate.
    fn shortest_reach(&self, room: &Room) -> f64 {
        let (resolution, goal) = (self.goal.resolution(self.beside()), self.goal);
        let for_rate = libm::cbrt(goal.degree as f64 * goal.curvature * resolution * resolution / room.allowed[2]);
        SHORTEST * resolution.max(for_rate)
    }

    /// The reach to the first joint that is not a sliver away, which needs no cut.
    pub fn plain(&self) -> Room {
        let (mut room, resolution) = (self.none(), self.goal.resolution(self.beside()));
        for joint in self.joints() {
            room = joint;
            if room.reach >= resolution {
                break;
            }
        }
        room
    }

    /// Ever longer reaches from `least` on.
    fn rooms(&self, plain: Room, least: f64) -> impl Iterator<Item = Room> {
        let (mut joints, mut reach) = (self.joints().peekable(), least.max(self.shortest_reach(&plain)));
        std::iter::from_fn(move || {
            let mut passed = None;
            while let Some(joint) = joints.next_if(|joint| joint.reach <= SNAP * reach) {
                passed = Some(joint);
            }
            let room = match (passed, joints.peek()) {
                (Some(joint), next) if next.is_none() || SNAP * joint.reach >= reach => joint,
                (_, next) => {
                    let station = self.station + [-reach, reach][self.side];
                    Room { reach: (station - self.station).abs(), station, at_end: false, ..*next? }
                }
            };
            reach *= STEP;
            Some(room)
        })
    }

    /// The shortest reach from `least` on whose capacity is `enough`, or else the one with the greatest.
    pub fn shortest(&self, plain: Room, least: f64, enough: f64, capacity: impl Fn(&Room) -> f64) -> Room {
        let mut best = (capacity(&plain), plain);
        for room in self.rooms(plain, least) {
            match capacity(&room) {
                capacity if capacity >= enough => return room,
                capacity if capacity > best.0 => best = (capacity, room),
                _ => {}
            }
        }
        best.1
    }

    /// The reach with the greatest capacity.
    pub fn best(&self, plain: Room, capacity: impl Fn(&Room) -> f64) -> Room {
        self.shortest(plain, 0.0, f64::INFINITY, capacity)
    }
}

/// The capacities to share a correction by. Where the rate is flat any fade may turn it back, so such a side takes
/// nothing if the other can take all.
pub(super) fn weights(rooms: &[Room; 2], capacities: [f64; 2]) -> [f64; 2] {
    let spared = |side: usize| rooms[side].flat && !rooms[1 - side].flat && capacities[1 - side] >= 1.0;
    [0, 1].map(|side| if spared(side) { 0.0 } else { capacities[side] })
}

//! Finds the minima that the search has bracketed, eight on one panel at a time, and keeps the nearest.

use arrayvec::ArrayVec;

use super::parts::{LocalPanel, Part};
use super::tree::Tree;
use super::{Projection, signed};
use crate::math::panels::{Panel, TERMS};
use crate::math::polynomial::{Polynomial, Term};
use crate::math::roots::find_root;
use crate::math::simd::*;
use crate::math::vec2::Vec2;

/// Panels that can have work waiting at once. A bit of a word stands for each.
const QUEUES: usize = 64;
/// Newton's method usually takes three. A lane that needs more than this goes to the safeguarded root finder.
const MAX_STEPS: usize = 8;
/// After a step of this share of the half-width, times g', the next would be rounding.
const SETTLED: f64 = 1e-8;
/// Keeps the step downhill, and finite, at the centre of curvature and beyond it.
const LEAST_SLOPE: f64 = 1e-9;

/// Where on its part a minimum lies.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Spot {
    Start,
    Inside,
    End,
}

impl Spot {
    pub const ALL: [Self; 3] = [Self::Start, Self::Inside, Self::End];

    /// The bracket, from the two ends of the part.
    #[inline(always)]
    fn within(self, ends: &[f64; 2]) -> (f64, f64) {
        (ends[usize::from(self == Self::End)], ends[usize::from(self != Self::Start)])
    }
}

#[derive(Clone, Copy)]
struct Task<'a> {
    index: u32,
    spot: Spot,
    part: &'a Part,
    /// g at the ends of the part.
    slopes: [f64; 2],
}

pub(super) struct Feet<'a> {
    tree: &'a Tree,
    points: &'a [Vec2],
    out: &'a mut [Projection],
    /// The tasks of one queue are on one panel.
    queues: [ArrayVec<Task<'a>, LANES>; QUEUES],
    used: u64,
}

impl<'a> Feet<'a> {
    #[inline(always)]
    pub fn new(tree: &'a Tree, points: &'a [Vec2], out: &'a mut [Projection]) -> Self {
        Self { tree, points, out, queues: [const { ArrayVec::new_const() }; QUEUES], used: 0 }
    }

    /// Notes that the point `index` has a minimum on `part`.
    #[inline(always)]
    pub fn add<S: Simd>(&mut self, simd: S, index: usize, part: &'a Part, spot: Spot, slopes: [f64; 2]) {
        let slot = part.panel % QUEUES;
        let queue = &self.queues[slot];
        if queue.is_full() || queue.first().is_some_and(|task| task.part.panel != part.panel) {
            self.flush(simd, slot);
        }
        self.queues[slot].push(Task { index: index as u32, spot, part, slopes });
        self.used |= 1 << slot;
    }

    #[inline(always)]
    pub fn finish<S: Simd>(&mut self, simd: S) {
        while self.used != 0 {
            self.flush(simd, self.used.trailing_zeros() as usize);
            self.used &= self.used - 1;
        }
    }

    #[inline(never)]
    fn flush<S: Simd>(&mut self, simd: S, slot: usize) {
        simd.vectorize(
            #[inline(always)]
            || self.solve(simd, slot),
        );
        self.queues[slot].clear();
    }

    #[inline(always)]
    fn solve<S: Simd>(&mut self, simd: S, slot: usize) {
        let count = self.queues[slot].len();
        let local = &self.tree.panels[self.queues[slot][0].part.panel];
        let mut rows = [[0.0; LANES]; 6];
        for (lane, task) in self.queues[slot].iter().enumerate() {
            let (point, (low, high)) = (self.points[task.index as usize], task.spot.within(&task.part.range));
            for (row, value) in rows.iter_mut().zip([point.x, point.y, low, high, task.slopes[0], task.slopes[1]]) {
                row[lane] = value;
            }
        }
        let mut lanes = [Lanes::splat(simd, 0.0); 6];
        for (lanes, row) in lanes.iter_mut().zip(&rows) {
            *lanes = Lanes::from_slice(simd, row);
        }
        let [x, y, low, high, falling, rising] = lanes;
        let point = [x - local.origin.x - local.centre.x, y - local.origin.y - local.centre.y];
        let share = falling.min(0.0) / (falling - rising).min(-f64::MIN_POSITIVE);
        let guess = share.min(1.0).mul_add(high - low, low);
        let found = descend(simd, &local.panel, point, [low, high], guess);

        let [x, y] = found.away;
        let (settled, distance) = (found.settled, x.mul_add(x, y * y).sqrt());
        for lane in 0..count {
            let task = self.queues[slot][lane];
            if settled >> lane & 1 == 0 {
                self.bisect(task);
                continue;
            }
            let tangent = Vec2::new(found.tangent[0][lane], found.tangent[1][lane]);
            self.offer(task, local.station + found.station[lane], tangent, Vec2::new(x[lane], y[lane]), distance[lane]);
        }
    }

    /// Keeps the nearer minimum, or the earlier of two that tie. `away` runs from the curve to the point.
    #[inline(always)]
    fn offer(&mut self, task: Task, station: f64, tangent: Vec2, away: Vec2, distance: f64) {
        let (first, last) = task.spot.within(&task.part.stations);
        let station = if station > first { station } else { first };
        let station = if station < last { station } else { last };
        // Outside a corner, the mean of its two tangents tells the side.
        let beyond = [&task.part.beyond[0], &Vec2::ZERO, &task.part.beyond[1]][task.spot as usize];
        let offset = signed(distance, (tangent + *beyond).cross(away));
        let (best, tolerance) =
            (&mut self.out[task.index as usize], self.tree.tolerance(self.points[task.index as usize]));
        let gain = best.offset.abs() - distance;
        if gain > tolerance || (gain >= -tolerance && station < best.station) {
            *best = Projection { station, offset };
        }
    }

    /// The task's panel, and its point relative to that.
    fn local(&self, task: Task) -> (&'a LocalPanel, Vec2) {
        let local = &self.tree.panels[task.part.panel];
        (local, self.points[task.index as usize] - local.origin - local.centre)
    }

    fn offer_station(&mut self, task: Task, station: f64) {
        let (local, point) = self.local(task);
        let [foot, tangent] = local.panel.taylor(station);
        self.offer(task, local.station + station, tangent, point - foot, (point - foot).length());
    }

    #[cold]
    fn bisect(&mut self, task: Task) {
        let ((local, point), (low, high)) = (self.local(task), task.spot.within(&task.part.range));
        let slope = |station| {
            let [foot, tangent, half_bend] = local.panel.taylor(station);
            ((foot - point).dot(tangent), 1.0 + 2.0 * (foot - point).dot(half_bend))
        };
        // Bisection on a panel cannot run out of steps, and numbers within the limits give no NaN.
        let middle = 0.5 * (low + high);
        let station = find_root(slope, (low, high), middle, f64::EPSILON / local.panel.per_half);
        self.offer_station(task, station.unwrap_or(middle));
    }

    /// Finds every minimum inside a part on which there may be several: the point is near its centres of curvature.
    #[cold]
    pub fn isolate(&mut self, index: usize, part: &'a Part) {
        let task = Task { index: index as u32, spot: Spot::Inside, part, slopes: [0.0; 2] };
        let ((local, point), [from, to]) = (self.local(task), part.range);
        let tolerance = self.tree.tolerance(self.points[index]);
        if is_level(&local.panel, point, tolerance) {
            return;
        }
        let bezier = Panel { from, to, ..local.panel }.to_bezier(Vec2::ZERO);
        let product = |of: fn(Vec2) -> f64| {
            let exact = |value| Term { value, error: 0.0 };
            let away = Polynomial::new(bezier.points().map(|control| exact(of(control - point))));
            &away * &Polynomial::new(bezier.points().map(|control| exact(of(control)))).derivative()
        };
        let lift = Term { value: tolerance * (to - from), error: 0.0 };
        let slope = &(&product(|v| v.x) + &product(|v| v.y)) + &Polynomial::new([lift].into_iter());
        let signs = slope.signs();
        for t in signs.changes.iter().skip(usize::from(signs.first > 0)).step_by(2) {
            self.offer_station(task, from + t * (to - from));
        }
    }
}

/// Whether |g| is below `tolerance` on the whole panel, as it is at the centre of an arc.
fn is_level(panel: &Panel, point: Vec2, tolerance: f64) -> bool {
    let mut terms = [0.0; 2 * TERMS];
    for j in 1..TERMS {
        let tangent = panel.term(j) * (j as f64 * panel.per_half);
        terms[j - 1] -= point.dot(tangent);
        for i in 1..TERMS {
            terms[i + j - 1] += panel.term(i).dot(tangent);
        }
    }
    terms.iter().map(|term| term.abs()).sum::<f64>() < tolerance
}

struct Found<S: Simd> {
    station: Lanes<S>,
    tangent: [Lanes<S>; 2],
    /// From the curve to the point.
    away: [Lanes<S>; 2],
    /// A bit for each lane that has converged.
    settled: u64,
}

/// Newton's method on g, within the brackets. A lane stops once it has settled, so it does not depend on the others.
#[inline(always)]
fn descend<S: Simd>(
    simd: S,
    panel: &Panel,
    point: [Lanes<S>; 2],
    [low, high]: [Lanes<S>; 2],
    guess: Lanes<S>,
) -> Found<S> {
    let (zero, per_half) = (Lanes::splat(simd, 0.0), panel.per_half);
    let (mut station, mut steps) = (guess, 0);
    loop {
        let (x, mut foot, mut first, mut second) = (station * per_half, [zero; 2], [zero; 2], [zero; 2]);
        for j in (0..TERMS).rev() {
            for axis in 0..2 {
                second[axis] = second[axis].mul_add(x, first[axis]);
                first[axis] = first[axis].mul_add(x, foot[axis]);
                foot[axis] = foot[axis].mul_add(x, panel.terms[j][axis]);
            }
        }
        let (away, tangent) = ([point[0] - foot[0], point[1] - foot[1]], [first[0] * per_half, first[1] * per_half]);
        let pull = away[0].mul_add(second[0], away[1] * second[1]);
        let slope = pull.mul_add(-2.0 * per_half * per_half, 1.0).max(LEAST_SLOPE);
        let next = (station + away[0].mul_add(tangent[0], away[1] * tangent[1]) / slope).max(low).min(high);
        let step = next - station;
        let settled = (step.abs() * per_half).simd_le(slope.min(1.0) * SETTLED);
        steps += 1;
        if settled.all_true() || steps == MAX_STEPS {
            let away = [tangent[0].mul_add(-step, away[0]), tangent[1].mul_add(-step, away[1])];
            return Found { station: next, tangent, away, settled: settled.to_bitmask() };
        }
        station = settled.select(station, next);
    }
}

//! Newton's method on the headings of a spline, until the curvature is continuous at every joint that is free to turn.
//!
//! Some sets of points have no solution without huge loops. There the heading of a stubborn joint is *pinned*: it is
//! fixed, and its equation is dropped. Every joint can be pinned, so the search always ends.

use super::joints::{Joint, Rule, wrapped};
use super::spans::{self, Span};
use crate::error::Result;
use crate::math::banded::solve_cyclic;
use crate::memory;

/// A mismatch is a jump of curvature times the length of the chords beside it. This is a few times its rounding.
const CONVERGED: f64 = 4e-14;
/// A mismatch below this is never stubborn. If it stops shrinking, it is the rounding of an ill-conditioned set.
const NEARLY: f64 = 1e-9;
/// The most that one step turns a heading. Each is capped alone, so that a wild joint does not hold back the rest.
const MAX_TURN: f64 = 0.5;
/// A row that is not diagonally dominant is made so, by at most this many times the mismatch near it.
const DAMPING: f64 = 4.0;
/// Sets that have a tame solution nearly always find it in fewer steps.
const FIRST_PINS: usize = 24;
/// The steps that the other joints get to settle after each round of pins.
const PIN_INTERVAL: usize = 6;
/// A peak of mismatch is stubborn if it is over this, or over a tenth of the largest.
const STUBBORN: f64 = 0.02;
/// From here on every joint is pinned. A million random points take about 90 steps.
const MAX_STEPS: usize = 300;
/// A span that is more chords long than this is a runaway loop.
pub(super) const MAX_STRETCH: f64 = 10.0;

/// Sets the angle of each joint, and returns the span that leaves each.
pub(super) fn solve(joints: &mut [Joint]) -> Result<Vec<Span>> {
    let count = joints.len();
    let mut ring =
        Ring { joints, spans: memory::filled(Span::default(), count)?, rows: memory::filled([0.0; 4], count)? };
    let (mut angles, mut system) = (memory::filled([0.0; 2], count)?, memory::filled([0.0; 4], count)?);
    ring.restart(0..count);
    let mut last_mismatch = f64::INFINITY;
    for step in 0.. {
        for j in 0..count {
            angles[j] = ring.angles(j);
        }
        spans::fit(&angles, &mut ring.spans);
        let mismatch = ring.linearise(&angles);
        if mismatch <= CONVERGED || (0.5 * last_mismatch..NEARLY).contains(&mismatch) {
            if !ring.pin_loops() {
                break;
            }
        } else if step >= MAX_STEPS {
            (0..count).for_each(|j| ring.pin(j));
        } else if step >= FIRST_PINS && step.is_multiple_of(PIN_INTERVAL) && mismatch >= NEARLY {
            ring.pin_peaks(STUBBORN.min(0.1 * mismatch));
        } else {
            ring.step(&mut system);
            last_mismatch = mismatch;
            continue;
        }
        last_mismatch = f64::INFINITY;
    }
    Ok(ring.spans)
}

struct Ring<'a> {
    joints: &'a mut [Joint],
    spans: Vec<Span>,
    /// For each joint: the derivatives of its mismatch by the heading before, its own and the next, then the mismatch.
    rows: Vec<[f64; 4]>,
}

impl Ring<'_> {
    #[inline]
    fn neighbours(&self, j: usize) -> [usize; 2] {
        let last = self.joints.len() - 1;
        [if j == 0 { last } else { j - 1 }, if j == last { 0 } else { j + 1 }]
    }

    /// Of the span that leaves joint `j`.
    #[inline]
    fn angles(&self, j: usize) -> [f64; 2] {
        let (from, to) = (&self.joints[j], &self.joints[self.neighbours(j)[1]]);
        if from.chords[1] == 0.0 { [0.0; 2] } else { [from.angle, to.arriving()] }
    }

    /// Gives these joints their first guess: inside, nearly the heading of the circle through three points.
    fn restart(&mut self, joints: impl Iterator<Item = usize> + Clone) {
        for j in joints.clone() {
            let joint = &mut self.joints[j];
            if joint.rule == Rule::Smooth {
                joint.angle = -joint.turn * joint.chords[1] / (joint.chords[0] + joint.chords[1]);
            }
        }
        for j in joints {
            let [before, after] = self.neighbours(j);
            let other =
                if self.joints[j].chords[0] == 0.0 { self.joints[after].arriving() } else { self.joints[before].angle };
            match self.joints[j].rule {
                Rule::Arc => self.joints[j].angle = -other,
                Rule::Curvature => self.joints[j].angle = -0.5 * other,
                _ => {}
            }
        }
    }

    /// Sets the rows, and returns the largest mismatch.
    fn linearise(&mut self, angles: &[[f64; 2]]) -> f64 {
        let mut largest = 0.0f64;
        for (j, joint) in self.joints.iter().enumerate() {
            let (before, [arriving, leaving]) = (self.neighbours(j)[0], joint.chords);
            // The curvatures before and after, each on a chord of length 1, weigh this much in the mismatch.
            let weighted = |[u, v]: [f64; 2], given: f64| {
                let (left, right) = (&self.spans[before], &self.spans[j]);
                let ([by_before, left_own], [right_own, by_after]) = (left.slopes[1], right.slopes[0]);
                [
                    u * by_before,
                    u * left_own - v * right_own,
                    -v * by_after,
                    u * left.curvatures[1] - v * right.curvatures[0] + given,
                ]
            };
            let given = joint.curvature.unwrap_or(0.0);
            self.rows[j] = match joint.rule {
                Rule::Smooth => weighted([leaving, arriving].map(|chord| chord / (arriving + leaving)), 0.0),
                Rule::Curvature if arriving == 0.0 => weighted([0.0, 1.0], given * leaving),
                Rule::Curvature => weighted([1.0, 0.0], -given * arriving),
                Rule::Arc if arriving == 0.0 => [0.0, 2.0, 2.0, 2.0 * (angles[j][0] + angles[j][1])],
                Rule::Arc => [2.0, 2.0, 0.0, 2.0 * (angles[before][0] + angles[before][1])],
                Rule::Given | Rule::Pinned => [0.0, 1.0, 0.0, 0.0],
            };
            largest = largest.max(self.rows[j][3].abs());
        }
        largest
    }

    fn step(&mut self, system: &mut [[f64; 4]]) {
        for (j, &[lower, diagonal, upper, mismatch]) in self.rows.iter().enumerate() {
            let near = self.neighbours(j).into_iter().fold(mismatch.abs(), |near, i| near.max(self.rows[i][3].abs()));
            let deficit = (lower.abs() + upper.abs() - diagonal).max(0.0);
            system[j] = [lower, diagonal + deficit.min(DAMPING * near), upper, -mismatch];
        }
        solve_cyclic(system);
        for (joint, &[.., turn]) in self.joints.iter_mut().zip(&*system) {
            // A singular system moves nothing, and pins follow.
            if joint.is_free() && turn.is_finite() {
                joint.angle = wrapped(joint.angle + turn.clamp(-MAX_TURN, MAX_TURN));
            }
        }
    }

    /// Fixes a free joint on the bisector of its chords. A span between two such joints is always tame.
    fn pin(&mut self, j: usize) {
        let joint = &mut self.joints[j];
        if joint.is_free() {
            (joint.rule, joint.angle) = (Rule::Pinned, -0.5 * joint.turn);
            self.restart(self.neighbours(j).into_iter());
        }
    }

    fn pin_peaks(&mut self, threshold: f64) {
        for j in 0..self.joints.len() {
            let (mismatch, neighbours) = (self.rows[j][3].abs(), self.neighbours(j));
            if mismatch > threshold && neighbours.iter().all(|&i| self.rows[i][3].abs() <= mismatch) {
                self.pin(j);
            }
        }
    }

    /// Pins the ends of the spans that have run away, and returns whether any was free.
    fn pin_loops(&mut self) -> bool {
        let mut any = false;
        for j in 0..self.joints.len() {
            let ends = [j, self.neighbours(j)[1]];
            if self.spans[j].directness * MAX_STRETCH < 1.0 {
                // An arc end follows the other end, so it is pinned only if that cannot be.
                let follows = ends.iter().any(|&i| self.joints[i].is_free() && self.joints[i].rule != Rule::Arc);
                for i in ends {
                    if self.joints[i].is_free() && !(follows && self.joints[i].rule == Rule::Arc) {
                        self.pin(i);
                        any = true;
                    }
                }
            }
        }
        any
    }
}

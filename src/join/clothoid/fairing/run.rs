//! A path along a stretch of the outline, with the proof that it is near the curve.
//!
//! Between two samples the outline is straight, and the path leaves its own chord by at most k s²/8, for its largest
//! curvature k and its length s there. That, the larger distance at the two samples, and the outline's own distance from
//! the curve add up to a bound between points at equal shares of the way, and so in both directions.

use super::outline::Outline;
use crate::curve::Curve;
use crate::error::{Result, fail};
use crate::join::clothoid::design::{Fit, Request, fit_points};
use crate::join::clothoid::spline::Node;
use crate::math::frame::Frame;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use crate::work::Work;

/// The share of the tolerance within which the samples are fitted.
const FITTED: f64 = 0.9;
/// A sample that is added beyond this share calls for a new fit. Below it, more samples bring the bound down.
const REFITTED: f64 = 0.95;
const MAX_FITS: usize = 5;
/// Each halving of the samples quarters k s²/8.
const MAX_HALVINGS: usize = 16;

pub(super) struct Run {
    pub fit: Fit,
    /// Points of the outline, with all its vertices between them.
    pub samples: Vec<Vec2>,
    /// On the distance between the path and the curve.
    pub bound: f64,
}

impl Run {
    /// A run that is proved to be within the tolerance.
    pub fn fitted(outline: &Outline, mut samples: Vec<Vec2>, ends: [Node; 2], work: &Work) -> Result<Self> {
        let request = Request { tolerance: FITTED * outline.tolerance, noise: None, ends: ends.map(Some) };
        for _ in 0..MAX_FITS {
            let run = Self::measured(outline, fit_points(&samples, &request, work)?, samples, work)?;
            if run.bound <= outline.tolerance {
                return Ok(run);
            }
            samples = run.samples;
        }
        fail!(Tolerance, "no path was found that stays within {:e} between them", outline.tolerance)
    }

    /// Adds samples until the bound is within the tolerance, or one of them shows that it cannot be.
    pub fn measured(outline: &Outline, mut fit: Fit, mut samples: Vec<Vec2>, work: &Work) -> Result<Self> {
        for _ in 0..MAX_HALVINGS {
            work.spend(2 * samples.len())?;
            let bounds = bounds(&fit, outline.margin())?;
            let is_proved = |bound: &f64| *bound <= outline.tolerance;
            if bounds.iter().all(is_proved) {
                return Ok(Self { fit, samples, bound: bounds.into_iter().fold(0.0, f64::max) });
            } else if !(fit.worst().1 <= REFITTED * outline.tolerance) {
                break;
            }
            let (mut finer, mut stations) = (Vec::new(), Vec::new());
            for i in 0..samples.len() {
                finer.try_push(samples[i])?;
                stations.try_push(fit.stations[i])?;
                if !bounds.get(i).is_none_or(is_proved) {
                    finer.try_push(samples[i].lerp(samples[i + 1], 0.5))?;
                    stations.try_push(0.5 * (fit.stations[i] + fit.stations[i + 1]))?;
                }
            }
            (fit, samples) = (Fit::new(fit.path, &finer, stations)?, finer);
        }
        Ok(Self { fit, samples, bound: f64::INFINITY })
    }

    pub fn path(&self) -> &Curve {
        &self.fit.path
    }

    /// The point of the outline that the proof pairs with this station, and the index of the next sample.
    pub fn partner(&self, station: f64) -> (Vec2, usize) {
        let stations = &self.fit.stations;
        let next = stations.partition_point(|&other| other <= station).clamp(1, stations.len() - 1);
        let share = (station - stations[next - 1]) / (stations[next] - stations[next - 1]);
        (self.samples[next - 1].lerp(self.samples[next], if share > 0.0 { share.min(1.0) } else { 0.0 }), next)
    }
}

/// One for each two neighbouring samples.
fn bounds(fit: &Fit, margin: f64) -> Result<Vec<f64>> {
    let curvatures = |stations: &[f64]| {
        let mut frames = memory::filled(Frame::default(), stations.len())?;
        fit.path.frames(stations, &mut frames)?;
        memory::collect(frames.into_iter().map(|frame| frame.curvature.abs()))
    };
    // The curvature is linear between joints, so it is largest at a sample or a joint.
    let joints = fit.path.starts()?.unwrap_or_default();
    let (at_samples, at_joints, mut next) = (curvatures(&fit.stations)?, curvatures(joints)?, 0);
    memory::collect((1..fit.stations.len()).map(|i| {
        let mut curvature = at_samples[i - 1].max(at_samples[i]);
        while joints.get(next).is_some_and(|&joint| joint <= fit.stations[i]) {
            (curvature, next) = (curvature.max(at_joints[next]), next + 1);
        }
        let length = fit.stations[i] - fit.stations[i - 1];
        fit.distances[i - 1].max(fit.distances[i]) + curvature * length * length / 8.0 + margin
    }))
}

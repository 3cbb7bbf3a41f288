//! Fairing: a G2 path of few lines, arcs and clothoids that is proved to be within a tolerance of a whole curve.
//!
//! The curve becomes a polyline that is proved to be near it, and the path is fitted to samples of that. Between two
//! samples, the polyline is straight and the path leaves its own chord by at most k s²/8, for its largest curvature k
//! and length s there. That, the larger distance at the two samples, and the polyline's sag add up to a bound in both
//! directions. Sharp places are cut out first, and bridged by three clothoids that are smaller than the tolerance.

mod outline;

use super::design::{Fit, Request, fit_points};
use super::g2;
use super::spline::Node;
use crate::curve::path::Path;
use crate::curve::{Curve, point_rounding};
use crate::error::{Error, Result, fail};
use crate::math::frame::Frame;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use crate::work::Work;
use outline::{Outline, SAG};

/// The share of the tolerance within which the samples are fitted.
const FITTED: f64 = 0.9;
/// A sample that is added beyond this share calls for a new fit. Below it, more samples bring the bound down.
const REFITTED: f64 = 0.95;
const MAX_FITS: usize = 5;
/// Each halving of the samples quarters k s²/8.
const MAX_HALVINGS: usize = 16;
/// A cut takes this many tolerances from each side of a sharp place.
const CUT: f64 = 0.25;
/// A coarser tolerance than this share of the curve's extent would make all of it sharp.
const COARSEST: f64 = 1.0 / 32.0;

/// Gives the path, and a bound on its distance from the curve. An end that is not given is the curve's.
pub(crate) fn fair(curve: &Curve, tolerance: f64, given: [Option<Node>; 2]) -> Result<(Path, f64)> {
    let bounds = curve.bounds()?;
    if curve.length()? == 0.0 {
        fail!(InvalidArgument, "curve has length 0, and so no shape to fair");
    }
    let tolerance = tolerance.min(COARSEST * (bounds.max - bounds.min).length());
    let outline = Outline::new(curve, tolerance)?;
    let margin = SAG * tolerance + point_rounding(outline.point(0.0), outline.length());
    let fairing = Fairing { outline, tolerance, margin, work: Work::default() };
    // The stretches that are still to be fitted, the next one last.
    let mut ahead = memory::filled([0.0, fairing.outline.length()], 1)?;
    for place in fairing.outline.sharp_places()?.into_iter().rev() {
        fairing.cut(&mut ahead, place)?;
    }
    let seam = if given.iter().all(Option::is_none) { fairing.seam(&ahead)? } else { None };
    let (mut parts, mut bound, mut behind) = (Vec::new(), 0.0f64, None::<(f64, Frame)>);
    while let Some(&[from, to]) = ahead.last() {
        let is_outer = [behind.is_none(), ahead.len() == 1];
        let end = |end: usize, station| {
            given[end].or(seam).filter(|_| is_outer[end]).unwrap_or(Node::at(fairing.outline.point(station)))
        };
        let (fit, run_bound) =
            match fairing.fit(fairing.outline.samples(from, to)?, [end(0, from), end(1, to)].map(Some)) {
                Err(Error::Tolerance(_))
                    if given.iter().all(Option::is_none) && fairing.cut(&mut ahead, 0.5 * (from + to))? =>
                {
                    continue;
                }
                fit => fit.map_err(|error| error.within("the samples of the curve"))?,
            };
        let last = &fit.path.pieces()[fit.path.pieces().len() - 1];
        if let Some((station, end)) = behind.replace((to, last.frame(last.length()?)?)) {
            let start = fit.path.frame(0.0)?;
            let bridge = Curve::from(g2::fit(end.pose(), end.curvature, start.pose(), start.curvature)?);
            // The bridge and what was cut out have the same ends, and neither is further from those than half its length.
            bound = bound.max(0.5 * (bridge.length()? + from - station) + margin);
            parts.try_push(bridge)?;
        }
        parts.try_push(fit.path)?;
        bound = bound.max(run_bound);
        ahead.pop();
    }
    if !(bound <= tolerance) {
        fail!(Tolerance, "a corner could be rounded only within {bound:e}; tolerance is {tolerance:e}");
    }
    Ok((Path::joined(&parts)?, bound))
}

struct Fairing {
    outline: Outline,
    tolerance: f64,
    /// The distance from the polyline to the curve, with rounding.
    margin: f64,
    work: Work,
}

impl Fairing {
    /// Cuts a place out of the next stretch, unless it is too near an end of that. Returns whether it did.
    fn cut(&self, ahead: &mut Vec<[f64; 2]>, place: f64) -> Result<bool> {
        let (Some(&[from, to]), cut) = (ahead.last(), CUT * self.tolerance) else { return Ok(false) };
        if place - from < 2.0 * cut || to - place < 2.0 * cut {
            return Ok(false);
        }
        // The two sides of a cusp coincide, and a bridge needs its ends apart.
        let apart = (self.outline.point(place + cut) - self.outline.point(place - cut)).length();
        ahead.pop();
        ahead.try_extend([[place + if apart < 0.25 * cut { 0.5 * cut } else { cut }, to], [from, place - cut]])?;
        Ok(true)
    }

    /// Where a closed curve's path should start and end, from a free fit across its seam.
    fn seam(&self, ahead: &[[f64; 2]]) -> Result<Option<Node>> {
        if !self.outline.closes_smoothly() {
            return Ok(None);
        }
        let length = self.outline.length();
        let mut samples = self.outline.samples(ahead[0][0].max(length * (2.0 / 3.0)), length)?;
        let seam = samples.len() - 1;
        samples.try_append(&self.outline.samples(0.0, ahead[ahead.len() - 1][1].min(length / 3.0))?[1..])?;
        // Half the tolerance leaves room for the fit that starts from there.
        let request = Request { tolerance: 0.5 * self.tolerance, noise: None, ends: [None; 2] };
        let fit =
            fit_points(&samples, &request, &self.work).map_err(|error| error.within("the samples at the seam"))?;
        let Frame { point, heading, curvature, .. } = fit.path.frame(fit.stations[seam])?;
        Ok(Some(Node { heading: Some(heading), curvature: Some(curvature), ..Node::at(point) }))
    }

    /// A path along the polyline through the samples, and the bound on its distance from the curve.
    fn fit(&self, mut samples: Vec<Vec2>, ends: [Option<Node>; 2]) -> Result<(Fit, f64)> {
        let request = Request { tolerance: FITTED * self.tolerance, noise: None, ends };
        for _ in 0..MAX_FITS {
            let mut fit = fit_points(&samples, &request, &self.work)?;
            for _ in 0..MAX_HALVINGS {
                self.work.spend(2 * samples.len())?;
                let (bounds, mut finer, mut stations) = (self.bounds(&fit)?, Vec::new(), Vec::new());
                if bounds.iter().all(|&bound| bound <= self.tolerance) {
                    return Ok((fit, bounds.into_iter().fold(0.0, f64::max)));
                }
                for i in 0..samples.len() {
                    finer.try_push(samples[i])?;
                    stations.try_push(fit.stations[i])?;
                    if bounds.get(i).is_some_and(|&bound| !(bound <= self.tolerance)) {
                        finer.try_push(samples[i].lerp(samples[i + 1], 0.5))?;
                        stations.try_push(0.5 * (fit.stations[i] + fit.stations[i + 1]))?;
                    }
                }
                (fit, samples) = (Fit::new(fit.path, &finer, stations)?, finer);
                if !(fit.worst().1 <= REFITTED * self.tolerance) {
                    break;
                }
            }
        }
        fail!(Tolerance, "no path was found that stays within {:e} between them", self.tolerance)
    }

    /// For each two neighbouring samples, a bound on the distance between the curve and the path.
    fn bounds(&self, fit: &Fit) -> Result<Vec<f64>> {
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
            fit.distances[i - 1].max(fit.distances[i]) + curvature * length * length / 8.0 + self.margin
        }))
    }
}

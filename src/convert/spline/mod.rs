//! Any curve as a B-spline whose parameter is its station, with proved errors.
//!
//! 1. `source` reads the curve into smooth stretches.
//! 2. `joints` and `slivers` make a target of them, which has no gaps and nothing that control points cannot hold.
//! 3. `segments` places the knots that the target's breaks need, and `knots` all others.
//! 4. `refine` fits the target, and narrows spans until `proof` holds the result against the source itself.

mod assemble;
mod cusps;
mod fades;
mod fit;
mod flat_ends;
mod goal;
mod jet;
mod joints;
mod knots;
mod misses;
mod proof;
mod reach;
mod refine;
mod report;
mod rounding;
mod search;
mod segments;
mod slivers;
mod source;
mod spread;
mod stretch;

use crate::check;
use crate::curve::nurbs::Nurbs;
use crate::curve::{Curve, forecast};
use crate::error::{Result, fail};
use crate::math::basis::MAX_DEGREE;
use crate::memory::{self, Grow};
use crate::work::Work;
use fades::Fade;
use fit::Spline;
use misses::Findings;
use report::Outcome;
pub(crate) use report::Report;
use source::Source;
use stretch::Stretch;

/// The steps of work that a piece takes besides its panels and spans.
const PIECE_STEPS: usize = 10;
/// Covers every rounding that is relative to a bound itself: see "The difference" in docs/proof.md.
const RELATIVE: f64 = 1.0 / (1 << 20) as f64;
const MIN_DEGREE: usize = 3;
/// Curvature is a second derivative, which doubles do not hold any finer than this.
const MIN_CURVATURE_TOLERANCE: f64 = 1e-13;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub position_tolerance: f64,
    /// A share of the source's largest |curvature|.
    pub curvature_tolerance: f64,
    pub degree: usize,
    /// Fail rather than leave a promise unmet.
    pub strict: bool,
    /// Let the error pass the position tolerance near a gap that it cannot absorb.
    pub close_gaps: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { position_tolerance: 1e-6, curvature_tolerance: 0.01, degree: 5, strict: false, close_gaps: false }
    }
}

impl Options {
    pub fn check(&self) -> Result<()> {
        check::tolerance("options.position_tolerance", self.position_tolerance)?;
        let curvature = check::tolerance("options.curvature_tolerance", self.curvature_tolerance)?;
        if !(MIN_DEGREE..=MAX_DEGREE).contains(&self.degree) {
            fail!(InvalidArgument, "options.degree is {}, but must be from {MIN_DEGREE} to {MAX_DEGREE}", self.degree);
        } else if curvature < MIN_CURVATURE_TOLERANCE {
            fail!(
                Tolerance,
                "options.curvature_tolerance is {curvature:e}, but doubles need at least {MIN_CURVATURE_TOLERANCE:e}"
            );
        }
        Ok(())
    }
}

pub(crate) fn to_nurbs(curve: &Curve, options: &Options) -> Result<(Nurbs, Report)> {
    options.check()?;
    forecast::check(&[curve], |part, work| convert(part, options, work).map(drop))?;
    convert(curve, options, &Work::default())
}

/// As [`to_nurbs`], for checked options, as one part of a call's work.
pub(crate) fn convert(curve: &Curve, options: &Options, work: &Work) -> Result<(Nurbs, Report)> {
    if curve.length()? == 0.0 {
        fail!(InvalidArgument, "curve has length 0, which leaves no room for knots");
    }
    let pieces = memory::try_collect(curve.placed_pieces()?.map(|placed| {
        let panels = placed.piece.panels()?;
        work.spend(PIECE_STEPS + panels.list.len() * placed.piece.steps().panel)?;
        Ok((placed, panels))
    }))?;
    let mut source = Source::new(curve, &pieces, options, work)?;
    slivers::cut_off_leaps(&mut source.stretches, &source.goal)?;
    let mut fades = joints::settle(&mut source, work)?;
    if source.stretches.len() > 1 && slivers::cover(&mut source.stretches, &source.goal)? {
        fades = joints::settle(&mut source, work)?;
    }
    let mut fitted = Fitted::new(&source, &fades, work)?;
    if !fitted.biases.is_empty() {
        fades.try_extend(fitted.biases.drain(..))?;
        let allowed = source.goal.curvature.max(fitted.findings.curvature);
        match Fitted::new(&source, &fades, work) {
            Ok(second) if second.wavy_count < fitted.wavy_count && second.findings.curvature <= allowed => {
                fitted = second
            }
            Err(error) if error.is_out_of_memory() => return Err(error),
            _ => {}
        }
    }
    let Fitted { spline, targets, findings, .. } = fitted;
    let outcome = Outcome { source: &source, targets: &targets, fades: &fades, spline: &spline, findings };
    let report = outcome.report(options.curvature_tolerance, options.strict)?;
    Ok((Nurbs::from_valid(options.degree, spline.points, None, spline.knots), report))
}

/// One try, with one set of fades. Its position holds.
struct Fitted<'a> {
    spline: Spline,
    targets: Vec<Stretch<'a>>,
    findings: Findings,
    /// How many segments are not proved monotone, and the fades that might mend them.
    wavy_count: usize,
    biases: Vec<Fade>,
}

impl<'a> Fitted<'a> {
    fn new(source: &Source<'a>, fades: &[Fade], work: &Work) -> Result<Self> {
        let (goal, mut targets) = (&source.goal, fades::applied(&source.stretches, fades)?);
        // An end is the curve's own, to the bit, unless a gap beside it has moved it.
        let ends = [0, 1].map(|side| {
            let stretch = &targets[side * (targets.len() - 1)];
            let point = stretch.target_end(side).0[0];
            let moved = (point - source.end_jets[side].point).length() > stretch.floor + 2.0 * stretch.rounding();
            if moved { stretch.panels.origin + point } else { source.end_points[side] }
        });
        let mut segments = segments::cut(&mut targets, goal, ends)?;
        rounding::straighten_stubs(&mut segments, goal);
        let (spline, findings) = refine::fit(&segments, goal, work)?;
        let wavy = segments.iter().zip(&findings).filter(|(_, findings)| findings.wavy_station.is_some());
        let biases = wavy.clone().flat_map(|(segment, _)| [0, 1].map(|side| flat_ends::bias(segment, side, goal)));
        let (wavy_count, biases) = (wavy.count(), memory::collect(biases.flatten().flatten())?);
        let mut findings = findings.into_iter().fold(Findings::default(), Findings::worse);
        if targets.len() > 1 {
            findings.wavy_station = findings.wavy_station.or_else(|| proof::backward_jump(&spline, &targets));
        }
        Ok(Self { spline, targets, findings, wavy_count, biases })
    }
}

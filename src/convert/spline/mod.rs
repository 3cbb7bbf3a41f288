//! Any curve as a B-spline whose parameter is its station, with proved errors.
//!
//! The source is cut into smooth segments. Each joint gets the position and derivatives that both sides must take,
//! which leaves the segments independent: each is fitted and proved alone, and then they are strung together.

mod assemble;
mod fit;
mod flat_ends;
mod jet;
mod joints;
mod knots;
mod proof;
mod refine;
mod segments;

use crate::check;
use crate::curve::Curve;
use crate::curve::nurbs::Nurbs;
use crate::error::{Result, fail};
use crate::math::basis::MAX_DEGREE;
use crate::memory;
use assemble::Whole;
use proof::Verdict;
use segments::Source;

const MIN_DEGREE: usize = 3;
/// Curvature is a second derivative, which doubles do not hold any finer than this.
const MIN_CURVATURE_TOLERANCE: f64 = 1e-13;
/// The curvature at an end matches if it is within this share of the largest, or within its tolerance if that is less.
const END_CURVATURE_TOLERANCE: f64 = 1e-4;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Options {
    pub position_tolerance: f64,
    /// A share of the source's largest |curvature|.
    pub curvature_tolerance: f64,
    pub degree: usize,
    /// Fail rather than leave a promise unmet.
    pub strict: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { position_tolerance: 1e-6, curvature_tolerance: 0.01, degree: 5, strict: false }
    }
}

/// Upper bounds in the units of the options, and which promises hold.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Report {
    pub position_error: f64,
    pub curvature_error: f64,
    pub curvature_met: bool,
    pub monotone: bool,
    pub end_curvature_met: bool,
}

/// What every segment is held to, in the curve's own units.
#[derive(Clone, Copy, Debug)]
struct Goal {
    degree: usize,
    position: f64,
    curvature: f64,
}

pub(crate) fn to_nurbs(curve: &Curve, options: &Options) -> Result<(Nurbs, Report)> {
    options.check()?;
    let length = curve.length()?;
    if length == 0.0 {
        fail!(InvalidArgument, "curve has length 0, which leaves no room for knots");
    }
    let pieces = memory::try_collect(curve.placed_pieces()?.map(|placed| Ok((placed, placed.piece.panels()?))))?;
    let Source { mut segments, curvature_scale, unfollowed } = Source::new(&pieces, options)?;
    let curvature = options.curvature_tolerance * curvature_scale;
    let goal = Goal { degree: options.degree, position: options.position_tolerance, curvature };
    joints::settle(&mut segments, &goal)?;
    let mut whole = assemble::whole(&segments, &goal, curve)?;
    if !whole.unproved.is_empty()
        && let Some(biased) = flat_ends::biased(&segments, &whole.unproved, &goal)?
        && let Ok(second) = assemble::whole(&biased, &goal, curve)
        && second.verdict.monotone
        && second.verdict.position <= goal.position
        && second.verdict.curvature <= goal.curvature.max(whole.verdict.curvature)
    {
        whole = second;
    }

    let Whole { spline, verdict: Verdict { position, curvature, monotone }, .. } = whole;
    let curvature = curvature + unfollowed.curvature;
    let end_share = END_CURVATURE_TOLERANCE.min(options.curvature_tolerance);
    let report = Report {
        position_error: position,
        curvature_error: (curvature / curvature_scale).min(f64::MAX),
        curvature_met: curvature / curvature_scale <= options.curvature_tolerance,
        monotone: monotone && !unfollowed.spiral,
        end_curvature_met: spline.end_curvature_error(&segments) + unfollowed.end_curvature
            <= end_share * curvature_scale,
    };
    report.check(options)?;
    Ok((Nurbs::from_valid(options.degree, spline.points, None, spline.knots), report))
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

impl Report {
    pub const EXACT: Self = Self {
        position_error: 0.0,
        curvature_error: 0.0,
        curvature_met: true,
        monotone: true,
        end_curvature_met: true,
    };

    pub fn worse(self, other: Self) -> Self {
        Self {
            position_error: self.position_error.max(other.position_error),
            curvature_error: self.curvature_error.max(other.curvature_error),
            curvature_met: self.curvature_met && other.curvature_met,
            monotone: self.monotone && other.monotone,
            end_curvature_met: self.end_curvature_met && other.end_curvature_met,
        }
    }

    fn check(&self, options: &Options) -> Result<()> {
        let Self { position_error, curvature_error, .. } = self;
        if !(*position_error <= options.position_tolerance) {
            fail!(Tolerance, "options.position_tolerance was missed: the proved error is {position_error:e}");
        }
        let defeated = match self {
            _ if !options.strict => return Ok(()),
            Self { curvature_met: false, .. } => {
                format!("options.curvature_tolerance: the proved error is {curvature_error:e}")
            }
            Self { monotone: false, .. } => "monotone curvature".to_owned(),
            Self { end_curvature_met: false, .. } => "the curvature at an end".to_owned(),
            _ => return Ok(()),
        };
        fail!(
            Tolerance,
            "SPIRAL_NURBS_STRICT is set, and a gap, a cusp or the rounding of coordinates defeats {defeated}"
        )
    }
}

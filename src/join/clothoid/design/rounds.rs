//! The order in which designs are made and offered to the check.

use super::check::Fit;
use super::polish::Design;
use super::survey::Survey;
use super::unrolled::{Fitter, Unrolled};
use super::{search, seed};
use crate::error::Result;
use crate::memory;

/// A new seed keeps this share of the tolerance, which leaves the search room to remove joints.
const ROOMY: f64 = 0.8;
/// The search keeps the points within this share, and leaves the rest for what unrolling neglects.
const LIMIT: f64 = 0.97;
/// After a miss, elements are halved until they keep these shares. Only the first time is the search run again.
const RETRIES: [f64; 3] = [LIMIT, 0.9, 0.7];
/// A design that misses by over this many tolerances is no curve to unroll about.
const LOST: f64 = 10.0;
/// If two designs differ in length by over this many tolerances, one swings out between points that are far apart.
const SWING: f64 = 4.0;
/// A seed of over this many elements, and of more than the guide has, shows that the points have no design.
const MANY: usize = 10_000;

#[derive(Clone, Copy, PartialEq)]
enum Round {
    /// A seed alone, as a smoother curve to unroll about than the guide.
    Smooth,
    /// A seed that keeps all detail, and the search.
    First,
    /// From the elements of the last design, halved until they keep this share of the tolerance.
    Again(f64),
}

/// Offers designs to `check`, the simplest first. The last resorts are the smooth seed and the guide itself.
pub(super) fn first_that_passes(
    survey: &Survey,
    guide: &Design,
    mut check: impl FnMut(&Design) -> Result<Option<Fit>>,
) -> Result<Option<Fit>> {
    let run = |about: &Design, round| run(survey, about, round, MANY.max(guide.elements.len()));
    let smooth = run(guide, Round::Smooth)?;
    let about = smooth.as_ref().unwrap_or(guide);
    let mut design = run(about, Round::First)?;
    if let Some(found) =
        design.as_ref().filter(|found| (found.length() - about.length()).abs() > SWING * survey.tolerance)
    {
        design = run(found, Round::Again(LIMIT))?.or(design);
    }
    let mut retries = RETRIES.into_iter();
    while let Some(found) = design {
        for offer in (guide.elements.len() < found.elements.len()).then_some(guide).into_iter().chain([&found]) {
            if let Some(fit) = check(offer)? {
                return Ok(Some(fit));
            }
        }
        design = retries.next().map(|share| run(&found, Round::Again(share))).transpose()?.flatten();
    }
    let mut resorts = [smooth.as_ref(), Some(guide)];
    resorts.sort_by_key(|design| design.map(|design| design.elements.len()));
    resorts.into_iter().flatten().find_map(|design| check(design).transpose()).transpose()
}

/// Unrolls, seeds, perhaps searches, and polishes. Gives `None` if that gets lost, or needs over `most` elements.
fn run(survey: &Survey, about: &Design, round: Round, most: usize) -> Result<Option<Design>> {
    let unrolled = Unrolled::new(survey, about)?;
    if !(unrolled.ends[1].point.x > unrolled.ends[0].point.x) {
        return Ok(None);
    }
    let (elements, share) = match round {
        Round::Smooth | Round::First => (seed::whole(&unrolled)?, ROOMY),
        Round::Again(share) => (memory::copied(&unrolled.reference)?, share),
    };
    let (mut fitter, searches) = (Fitter::new(&unrolled), matches!(round, Round::First | Round::Again(LIMIT)));
    let seeded = seed::refine(&mut fitter, elements, share * survey.tolerance, round == Round::First, most)?;
    let Some(mut elements) = seeded else { return Ok(None) };
    if searches {
        elements = search::simplify(&mut fitter, &elements, LIMIT * survey.tolerance)?;
    }
    // A joint between clothoids that are nearly one can slide anywhere, and then a bold polish may get lost.
    for is_bold in [true, false].into_iter().skip(usize::from(!searches)) {
        let Some(mut design) = unrolled.rolled_up(&elements)? else { break };
        if design.polish(survey, is_bold)? && design.worst().1 <= LOST * survey.tolerance {
            return Ok(Some(design));
        }
    }
    Ok(None)
}

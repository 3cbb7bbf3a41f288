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
/// The guide is a last resort only if it has this few elements, or at most this many times those of the search. Else the
/// points do have a design, and a fault among them has defeated it: a piece for each point would hide that.
const FEW: usize = 16;
const GUIDE_RATIO: usize = 4;
/// If the noise is at most this share of the tolerance, the polish can pull the path by this many times the noise.
const NOISY: f64 = 0.34;
const PULL: f64 = 1.5;

#[derive(Clone, Copy, PartialEq)]
enum Round {
    /// A seed alone, as a smoother curve to unroll about than the guide.
    Smooth,
    /// A seed that keeps all detail, and the search.
    First,
    /// The search once more, about its own result.
    Straighter,
    /// From the elements of the last design, halved until they keep this share of the tolerance.
    Again(f64),
}

/// Offers designs to `check`, the simplest first. The last resorts are the smooth seed and the guide itself.
pub(super) fn first_that_passes(
    survey: &Survey,
    guide: &Design,
    mut check: impl FnMut(&Design) -> Result<Option<Fit>>,
) -> Result<Option<Fit>> {
    let mut searched = usize::MAX / GUIDE_RATIO;
    let mut run = |about: &Design, round| run(survey, about, round, MANY.max(guide.elements.len()), &mut searched);
    let smooth = run(guide, Round::Smooth)?;
    let about = smooth.as_ref().unwrap_or(guide);
    let mut design = run(about, Round::First)?;
    if let Some(found) =
        design.as_ref().filter(|found| (found.length() - about.length()).abs() > SWING * survey.tolerance)
    {
        design = run(found, Round::Straighter)?.or(design);
    }
    // Without a search, only spikes would meet the noisy points that are left. Those are better named.
    let is_noisy = pulled_limit(survey).is_some();
    let mut retries = RETRIES.into_iter().take(if is_noisy { 1 } else { RETRIES.len() });
    while let Some(found) = design {
        for offer in (guide.elements.len() < found.elements.len()).then_some(guide).into_iter().chain([&found]) {
            if let Some(fit) = check(offer)? {
                return Ok(Some(fit));
            }
        }
        design = match retries.next() {
            Some(share) => run(&found, Round::Again(share))?,
            None if is_noisy && GUIDE_RATIO * found.elements.len() < guide.elements.len() => return Ok(None),
            None => None,
        };
    }
    let mut resorts =
        [smooth.as_ref(), Some(guide).filter(|guide| guide.elements.len() <= FEW.max(GUIDE_RATIO * searched))];
    resorts.sort_by_key(|design| design.map(|design| design.elements.len()));
    resorts.into_iter().flatten().find_map(|design| check(design).transpose()).transpose()
}

/// Among many noisy points a few lie just outside the tolerance. The polish pulls the path to those within this limit,
/// where a search would add a spike. `None` if the noise is not known to be well within the tolerance.
fn pulled_limit(survey: &Survey) -> Option<f64> {
    survey.noise.filter(|&noise| noise <= NOISY * survey.tolerance).map(|noise| survey.tolerance + PULL * noise)
}

/// Unrolls, seeds, perhaps searches, and polishes. Gives `None` if that gets lost, or needs over `most` elements.
/// A search sets `searched` to its count of elements.
fn run(survey: &Survey, about: &Design, round: Round, most: usize, searched: &mut usize) -> Result<Option<Design>> {
    let unrolled = Unrolled::new(survey, about)?;
    if !(unrolled.ends[1].point.x > unrolled.ends[0].point.x) {
        return Ok(None);
    }
    let pulled = pulled_limit(survey);
    let (elements, limits) = match round {
        Round::Smooth | Round::First => {
            (seed::whole(&unrolled)?, [ROOMY, LIMIT].map(|share| pulled.unwrap_or(share * survey.tolerance)))
        }
        Round::Straighter => (memory::copied(&unrolled.reference)?, [pulled.unwrap_or(LIMIT * survey.tolerance); 2]),
        Round::Again(share) => (memory::copied(&unrolled.reference)?, [share * survey.tolerance; 2]),
    };
    let (mut fitter, searches) =
        (Fitter::new(&unrolled), matches!(round, Round::First | Round::Straighter | Round::Again(LIMIT)));
    let seeded = seed::refine(&mut fitter, elements, limits[0], round == Round::First, most)?;
    let Some(mut elements) = seeded else { return Ok(None) };
    if searches {
        elements = search::simplify(&mut fitter, &elements, limits[1])?;
        *searched = elements.len();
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

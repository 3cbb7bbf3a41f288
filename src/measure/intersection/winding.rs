//! Whether one curve changes sides of the other, at a contact that may hold corners, cusps and gaps of both.
//!
//! Take the stretch of each curve that the contact covers. As a place goes round the rim of their rectangle of pairs,
//! the vector from one curve to the other is never 0. It winds round once for each crossing inside, with its sign.

use std::f64::consts::PI;

use super::cell::Patch;
use super::element::Element;
use super::track::Track;
use crate::error::Result;
use crate::math::roots::find_root;
use crate::math::vec2::Vec2;
use crate::memory::Grow;

/// The stretches end where the curves are from one to this many tolerances apart.
const CLEAR: f64 = 1.5;

/// An element, and the x between which the contact covers it. Those past a seam come last.
struct Covered<'a> {
    is_past_seam: bool,
    element: Element<'a>,
    range: [f64; 2],
}

/// Each patch comes with whether it lies past the seam of each curve.
pub(super) fn crosses<'p>(
    tracks: &[Track; 2],
    patches: impl Iterator<Item = (&'p Patch, [bool; 2])>,
    tolerance: f64,
) -> Result<bool> {
    let mut stretches = [Vec::new(), Vec::new()];
    for (patch, is_past_seam) in patches {
        let elements = [0, 1].map(|curve| tracks[curve].element(patch.spans[curve]));
        let pairs = patch.inner.into_iter().chain(patch.edges().map(|edge| edge.2));
        let Some(inside) = pairs.min_by(|a, b| a.distance.total_cmp(&b.distance)) else { continue };
        for (curve, element) in elements.into_iter().enumerate() {
            let excess = |x: f64| {
                let distance = elements[1 - curve].nearest(element.at(x)[0], patch.limits[1 - curve]).1.length();
                (distance - distance.clamp(tolerance, CLEAR * tolerance), f64::NAN)
            };
            let range = patch.limits[curve].map(|limit| match excess(limit).0 > 0.0 {
                true => find_root(excess, (inside.x[curve], limit), f64::NAN, 0.0).unwrap_or(limit),
                false => limit,
            });
            stretches[curve].try_push(Covered { is_past_seam: is_past_seam[curve], element, range })?;
        }
    }
    for stretch in &mut stretches {
        let key = |own: &Covered| (own.is_past_seam, own.element.span.row, own.element.span.range[0]);
        stretch.sort_unstable_by(|a, b| key(a).partial_cmp(&key(b)).expect("places are finite"));
        stretch.dedup_by(|later, kept| {
            let is_same = key(later) == key(kept);
            if is_same {
                kept.range = [kept.range[0].min(later.range[0]), kept.range[1].max(later.range[1])];
            }
            is_same
        });
    }
    let [[a_from, a_to], [b_from, b_to]] = stretches.each_ref().map(|own| {
        [(&own[0], 0), (&own[own.len() - 1], 1)].map(|(covered, side)| covered.element.at(covered.range[side])[0])
    });
    let [a, b] = &stretches;
    Ok((sweep(a, b_from) + sweep(b, a_to) - sweep(a, b_to) - sweep(b, a_from)).abs() > PI)
}

/// The angle that a stretch sweeps as seen from a point. To each side of its foot, an element sweeps under half a turn.
fn sweep(stretch: &[Covered], point: Vec2) -> f64 {
    let sights = stretch.iter().flat_map(|Covered { element, range, .. }| {
        [point - element.at(range[0])[0], element.nearest(point, *range).1, point - element.at(range[1])[0]]
    });
    let turns =
        sights.scan(None, |last, sight| Some(sight.turned(last.replace(sight).unwrap_or(sight).mirrored()).angle()));
    turns.sum()
}

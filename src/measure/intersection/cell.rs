//! Where two elements are within the tolerance of each other.
//!
//! Their pairs of places form a rectangle, the cell. Those within the tolerance form patches, each of which is the
//! cell's share of one contact. A patch that reaches an edge of the cell goes on in the next cell.

use super::Accuracy;
use super::element::{Element, LAST_STEP, Span};
use super::separation::for_each_knot;
use crate::error::Result;
use crate::work::Work;

/// The separation is within this share of the tolerance from the true distance, with room to spare.
const BLUR: f64 = 0.1;

/// A place on each element.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub x: [f64; 2],
    pub distance: f64,
}

/// Its arrays go by curve, and then by side: the start and the end.
pub(super) struct Patch {
    pub spans: [Span; 2],
    /// A part of the cell that holds this patch and no other.
    pub limits: [[f64; 2]; 2],
    /// For each end of an element that it holds, that end and its foot on the other.
    pub edges: [[Option<Pair>; 2]; 2],
    /// The nearest pair away from the edges, if that is within the tolerance.
    pub inner: Option<Pair>,
    /// Whether the first element changes sides inside the cell.
    pub crosses: bool,
}

impl Patch {
    /// Each with its curve and side.
    pub fn edges(&self) -> impl Iterator<Item = (usize, usize, Pair)> {
        (0..4).filter_map(|i| Some((i / 2, i % 2, self.edges[i / 2][i % 2]?)))
    }

    /// With the curves the other way round.
    pub fn swap(&mut self) {
        self.spans.reverse();
        self.limits.reverse();
        self.edges.reverse();
        self.edges.as_flattened_mut().iter_mut().chain([&mut self.inner]).flatten().for_each(|pair| pair.x.reverse());
    }
}

pub(super) struct Cell<'c, 'a> {
    pub elements: [&'c Element<'a>; 2],
    pub accuracy: Accuracy,
    pub visit: &'c mut dyn FnMut(Patch) -> Result<()>,
}

impl Cell<'_, '_> {
    pub fn for_each_patch(&mut self, work: &Work) -> Result<()> {
        let [a, b] = self.elements;
        if !a.is_transversal(b) {
            return self.follow(work);
        }
        let sides = a.ends.map(|end| b.side(end));
        let crosses = (sides[0] < 0.0) != (sides[1] < 0.0);
        let inner = crosses.then(|| self.plain_crossing().unwrap_or_else(|| self.crossing(a.span.range, sides)));
        self.finish([a.span.range, b.span.range], inner, crosses)
    }

    /// With the foot on the second element.
    fn pair(&self, x: f64) -> Pair {
        let foot = self.elements[1].foot(self.elements[0].at(x)[0]);
        Pair { x: [x, foot.x], distance: foot.away.length() }
    }

    /// The one crossing of transversal elements, by Newton's method on both at once, if that settles inside them.
    fn plain_crossing(&self) -> Option<Pair> {
        const MAX_STEPS: usize = 6;
        let [a, b] = self.elements;
        let mut x = self.elements.map(|element| element.span.range[0]);
        let mut motions =
            self.elements.map(|element| [element.ends[0], (element.ends[1] - element.ends[0]) / element.width()]);
        for done in 0..MAX_STEPS {
            let [[from, own], [to, other]] = motions;
            let steps = [other, own].map(|velocity| (to - from).cross(velocity) / own.cross(other));
            let next = [x[0] + steps[0], x[1] + steps[1]];
            x = [0, 1].map(|i| next[i].max(self.elements[i].span.range[0]).min(self.elements[i].span.range[1]));
            motions = [a.at(x[0]), b.at(x[1])];
            if done > 0
                && x == next
                && steps[0].abs() <= LAST_STEP * a.width()
                && steps[1].abs() <= LAST_STEP * b.width()
            {
                return Some(Pair { x, distance: (motions[1][0] - motions[0][0]).length() });
            }
        }
        None
    }

    /// Between two x of the first element that lie on these `sides` of the second.
    fn crossing(&self, range: [f64; 2], sides: [f64; 2]) -> Pair {
        let [a, b] = self.elements;
        let side = |x: f64| {
            let [point, velocity] = a.at(x);
            let foot = b.foot(point);
            (foot.side(), foot.tangent.cross(velocity))
        };
        self.pair(a.solve(side, range, sides))
    }

    /// Follows the separation, and cuts the cell at each peak of it that passes the tolerance.
    fn follow(&mut self, work: &Work) -> Result<()> {
        let ([a, b], Accuracy { tolerance, noise }) = (self.elements, self.accuracy);
        let against = usize::from(a.strip.axis.dot(b.strip.axis) < 0.0);
        let between = |from: [f64; 2], to: [f64; 2]| [[from[0], to[0]], [from[1].min(to[1]), from[1].max(to[1])]];
        let (mut cut, mut inner, mut crosses) = ([a.span.range[0], b.span.range[against]], None::<Pair>, false);
        let (mut last, mut has_risen) = (None::<(f64, f64)>, false);
        for_each_knot([a, b], tolerance, work, &mut |x, separation| {
            if let Some((from, before)) = last.replace((x, separation)) {
                let changes = (before < 0.0) != (separation < 0.0);
                let falls = separation.abs() < before.abs();
                if has_risen && (changes || falls) && before.abs() > (1.0 - BLUR) * tolerance {
                    let peak = self.pair(from);
                    if peak.distance > tolerance {
                        self.finish(between(cut, peak.x), inner.take(), crosses)?;
                        (cut, crosses) = (peak.x, false);
                    }
                }
                (has_risen, crosses) = (changes || !falls, crosses != changes);
                if changes && inner.is_none_or(|best| best.distance > noise) {
                    let pair = self.crossing([from, x], [before, separation]);
                    inner = inner.filter(|best| best.distance <= pair.distance).or(Some(pair));
                }
            }
            // Rounding may split a tangency into two crossings. The extremum between them is the truer place.
            if separation.abs() <= (1.0 + BLUR) * tolerance {
                let pair = self.pair(x);
                inner = inner.filter(|best| best.distance.max(noise) < pair.distance).or(Some(pair));
            }
            Ok(())
        })?;
        self.finish(between(cut, [a.span.range[1], b.span.range[1 - against]]), inner, crosses)
    }

    /// Visits the patch within these limits, if there is one.
    fn finish(&mut self, limits: [[f64; 2]; 2], inner: Option<Pair>, crosses: bool) -> Result<()> {
        let Accuracy { tolerance, noise } = self.accuracy;
        // An edge that the next cell finds within the tolerance must be found here too, whatever the rounding.
        let edge = |curve: usize, side: usize| {
            let (own, other) = (self.elements[curve], self.elements[1 - curve]);
            if limits[curve][side] != own.span.range[side]
                || !other.strip.holds(own.ends[side], tolerance + 2.0 * noise)
            {
                return None;
            }
            let ((foot, away), mut x) = (other.nearest(own.ends[side], limits[1 - curve]), [limits[curve][side]; 2]);
            x[1 - curve] = foot;
            Some(Pair { x, distance: away.length() }).filter(|pair| pair.distance <= tolerance + noise)
        };
        let (spans, edges) =
            (self.elements.map(|element| element.span), [0, 1].map(|curve| [0, 1].map(|side| edge(curve, side))));
        let patch = Patch { spans, limits, edges, inner: inner.filter(|pair| pair.distance <= tolerance), crosses };
        if patch.inner.is_some() || patch.edges().any(|(.., pair)| pair.distance <= tolerance) {
            (self.visit)(patch)?;
        }
        Ok(())
    }
}

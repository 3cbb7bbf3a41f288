//! The lines, arcs and clothoids of a design while it is being fitted.

use crate::math::frame::Pose;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Form {
    Clothoid,
    Arc,
    /// Its curvature is constant and is not fitted: a line, or an arc that goes on from an end of given curvature.
    Held,
}

/// Each has its own start, so there may be gaps until a fit closes them. Neighbours always share their curvature, and
/// one of any two is a clothoid.
#[derive(Clone, Copy, Debug)]
pub(super) struct Element {
    pub start: Pose,
    /// At the start and the end.
    pub curvatures: [f64; 2],
    pub length: f64,
    pub form: Form,
}

impl Element {
    #[inline]
    pub fn rate(&self) -> f64 {
        (self.curvatures[1] - self.curvatures[0]) / self.length
    }

    /// At this distance from its start.
    #[inline]
    pub fn curvature(&self, distance: f64) -> f64 {
        self.curvatures[0] + self.rate() * distance
    }

    #[inline]
    pub fn heading(&self, distance: f64) -> f64 {
        self.start.heading + distance * (self.curvatures[0] + 0.5 * distance * self.rate())
    }

    #[inline]
    pub fn is_clothoid(&self) -> bool {
        self.form == Form::Clothoid
    }
}

/// Makes neighbours share their curvature. A line or arc keeps its own, and so does an end for which it is `given`.
pub(super) fn tie(elements: &mut [Element], given: [Option<f64>; 2]) {
    let last = elements.len() - 1;
    for (end, j) in [0, last].into_iter().enumerate() {
        if let Some(curvature) = given[end] {
            elements[j].curvatures[end] = curvature;
        }
    }
    for j in 0..=last {
        if !elements[j].is_clothoid() {
            elements[j].curvatures[1] = elements[j].curvatures[0];
        }
        if j > 0 && elements[j].is_clothoid() {
            elements[j].curvatures[0] = elements[j - 1].curvatures[1];
        } else if j > 0 {
            elements[j - 1].curvatures[1] = elements[j].curvatures[0];
        }
    }
}

/// How many lengths and curvatures are fitted.
pub(super) fn freedoms(elements: &[Element], given: [Option<f64>; 2]) -> usize {
    let first = elements[0].form != Form::Held && given[0].is_none();
    usize::from(first) + (0..elements.len()).map(|j| 1 + usize::from(ends_freely(elements, j, given))).sum::<usize>()
}

/// Whether the curvature at the end of element `j` is fitted, apart from that at its start.
#[inline]
pub(super) fn ends_freely(elements: &[Element], j: usize, given: [Option<f64>; 2]) -> bool {
    elements[j].is_clothoid() && elements.get(j + 1).map_or(given[1].is_none(), |next| next.form != Form::Held)
}

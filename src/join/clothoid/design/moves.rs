//! The changes that the search tries on a few unrolled elements.

use arrayvec::ArrayVec;

use super::adjust::SHORTEST;
use super::element::{Element, Form};
use super::unrolled::Unrolled;

/// The elements on each side of the one that is changed. What lies further away hardly feels the change.
pub(super) const MARGIN: usize = 4;
/// A move adds up to two elements, and two clothoids may be put between lines and arcs.
pub(super) type Window = ArrayVec<Element, { 2 * MARGIN + 1 + 4 }>;

/// A new element between others takes this share of each.
const WEDGE: f64 = 0.2;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    Clothoid,
    Arc,
    Line,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Move {
    /// This many elements, from the one at hand on, become one.
    Merge(usize, Shape),
    /// The element's neighbours meet in its middle.
    Drop,
    /// The element is halved into these.
    Halve(Shape, Shape),
    /// A line or arc is put at the element's end.
    Wedge(Shape),
    /// A line is put where a clothoid is straight.
    Inflection,
}

impl Element {
    fn shape(&self) -> Shape {
        match self.form {
            Form::Clothoid => Shape::Clothoid,
            Form::Held if self.curvatures[0] == 0.0 => Shape::Line,
            Form::Held | Form::Arc => Shape::Arc,
        }
    }

    /// The element of this shape between two stations that leaves as this one does, and reaches this heading.
    fn reshaped(&self, shape: Shape, (from, to): (f64, f64), heading: f64) -> Self {
        let part = self.between(from, to);
        let (first, mean) = (part.curvatures[0], (heading - part.start.heading) / part.length);
        let (curvatures, form) = match shape {
            Shape::Clothoid => ([first, 2.0 * mean - first], Form::Clothoid),
            Shape::Arc => ([mean; 2], Form::Arc),
            Shape::Line => ([0.0; 2], Form::Held),
        };
        Self { curvatures, form, ..part }
    }

    fn part(&self, shape: Shape, from: f64, to: f64) -> Self {
        self.reshaped(shape, (from, to), self.heading(to - self.from()))
    }
}

impl Move {
    /// The window after this move at element `at`, if it applies there. `given` are the curvatures of its ends.
    pub fn apply(self, window: &[Element], at: usize, given: [Option<f64>; 2], unrolled: &Unrolled) -> Option<Window> {
        let (this, next) = (&window[at], window.get(at + 1));
        let (from, middle, to) = (this.from(), this.from() + 0.5 * this.length, this.to());
        let mut new = ArrayVec::<Element, 3>::new();
        let old = match self {
            Self::Merge(count, shape) => {
                let run = window.get(at..at + count)?;
                let (last, has) = (&run[count - 1], |shape| run.iter().any(|element| element.shape() == shape));
                let is_worth_trying = match (count, shape) {
                    (1, _) => this.shape() != shape,
                    (2, Shape::Clothoid) => true,
                    (2, _) => has(shape) || (shape == Shape::Arc && !has(Shape::Line)),
                    _ => !this.is_clothoid() && !last.is_clothoid() && (shape == Shape::Arc || has(shape)),
                };
                new.push(is_worth_trying.then(|| this.reshaped(shape, (from, last.to()), last.heading(last.length)))?);
                at..at + count
            }
            Self::Drop => {
                let (before, after) = (&window[at.checked_sub(1)?], next?);
                if !before.is_clothoid() && !after.is_clothoid() {
                    return None;
                }
                new.extend([before.between(before.from(), middle), after.between(middle, after.to())]);
                at - 1..at + 2
            }
            Self::Halve(first, second) => {
                new.extend([this.part(first, from, middle), this.part(second, middle, to)]);
                (this.is_clothoid() == (first == Shape::Clothoid && second == Shape::Clothoid) || first != second)
                    .then_some(at..at + 1)?
            }
            Self::Wedge(shape) => {
                let next = next.filter(|next| this.is_clothoid() && next.is_clothoid())?;
                let half = WEDGE * this.length.min(next.length);
                let wedge = this.reshaped(shape, (to - half, to + half), next.heading(half));
                new.extend([this.between(from, to - half), wedge, next.between(to + half, next.to())]);
                at..at + 2
            }
            Self::Inflection => {
                let [k0, k1] = this.curvatures;
                let zero = (k0 * k1 < 0.0).then(|| from + this.length * k0 / (k0 - k1))?;
                let (start, end) = (zero - WEDGE * (zero - from), zero + WEDGE * (to - zero));
                new.extend([this.between(from, start), this.part(Shape::Line, start, end), this.between(end, to)]);
                at..at + 1
            }
        };
        let mut changed = Window::new();
        for element in window[..old.start].iter().chain(&new).chain(&window[old.end..]) {
            push_parted(&mut changed, *element, unrolled)?;
        }
        hold_ends(&mut changed, given)?;
        changed.iter().all(|element| element.length > 0.0).then_some(changed)
    }
}

/// Adds an element. A line or arc that follows another is parted from it by a short clothoid.
fn push_parted(window: &mut Window, mut element: Element, unrolled: &Unrolled) -> Option<()> {
    if let Some(last) = window.last_mut().filter(|last| !last.is_clothoid() && !element.is_clothoid()) {
        let (joint, spacing) = (element.from(), unrolled.spacing_at(element.from()));
        let half = spacing.min(WEDGE * last.length.min(element.length));
        if 2.0 * half < SHORTEST * spacing || (last.shape(), element.shape()) == (Shape::Line, Shape::Line) {
            return None;
        }
        let clothoid = Element { form: Form::Clothoid, ..last.between(joint - half, joint + half) };
        (last.length, element) = (last.length - half, element.between(joint + half, element.to()));
        window.try_push(clothoid).ok()?;
    }
    window.try_push(element).ok()
}

/// An arc at an end of given curvature has that curvature, and a line can be there only if it is 0.
fn hold_ends(window: &mut Window, given: [Option<f64>; 2]) -> Option<()> {
    for (given, j) in given.into_iter().zip([0, window.len() - 1]) {
        if let Some(curvature) = given.filter(|_| !window[j].is_clothoid()) {
            if window[j].form == Form::Held && window[j].curvatures[0] != curvature {
                return None;
            }
            (window[j].form, window[j].curvatures) = (Form::Held, [curvature; 2]);
        }
    }
    Some(())
}

//! One C-Bézier between two circles (Cai and Wang, 2009).
//!
//! The paper's ranges of m are sufficient, not necessary, so the curvature of each result is proved instead: monotone
//! for an S, and with a single minimum for a C.

use super::contact;
use super::gap::{Gap, Transition};
use crate::check;
use crate::curve::c_bezier::{self, CBezier, END_LEG, MIDDLE_LEG};
use crate::error::{Result, fail};
use crate::join::Circle;
use crate::math::curvature::{Quantity, sign_polynomial};
use crate::math::roots::find_root;
use crate::math::vec2::Vec2;

/// A C-Bézier's curvature at an end is this, times the cross product of the two legs there, over the end leg cubed.
const BEND: f64 = END_LEG * END_LEG / MIDDLE_LEG;
/// Newton's method stops at a step of this share of the root, which the last step squares.
const LAST_STEP: f64 = 1e-12;
/// No m below 2/3 has the right slope of curvature at the larger circle.
const HOPELESS_M: f64 = 0.66;
/// By this m the transition is all but a straight line, and no larger one is suggested.
const LARGEST_HINT: f64 = 1000.0;

/// The paper's frame: the travel starts on the larger circle, which has radius 1 and runs counter-clockwise.
struct Problem {
    is_s: bool,
    /// The smaller radius, which is λ².
    radius: f64,
    /// The square of the length of the common tangent.
    wanted: f64,
}

/// The legs, and the offset of the second centre from the first.
type Solution = ([Vec2; 3], Vec2);

/// The larger root of a x² + b x = c, for a positive a, without cancellation. NaN if there is none.
#[inline]
fn larger_root(a: f64, b: f64, c: f64) -> f64 {
    let root = (b * b + 4.0 * a * c).sqrt();
    if b > 0.0 { 2.0 * c / (b + root) } else { (root - b) / (2.0 * a) }
}

impl Problem {
    /// Equation 15, a quadratic in z = (m tan θ)² with one positive root.
    #[inline]
    fn s_shape(&self, m: f64) -> Solution {
        let (lambda, sum) = (self.radius.sqrt(), 1.0 + self.radius);
        let a = END_LEG * (1.0 + lambda) + MIDDLE_LEG * m;
        let z = larger_root(MIDDLE_LEG * MIDDLE_LEG, a * a - 2.0 * MIDDLE_LEG * sum, self.wanted);
        let first = Vec2::new(END_LEG * z.sqrt(), 0.0);
        let legs = [first, Vec2::new(m * z.sqrt(), z) * MIDDLE_LEG, first * lambda];
        (legs, Vec2::new(a * z.sqrt(), MIDDLE_LEG * z - sum))
    }

    /// Equation 23, a cubic in x = tan² θ, with the sign in its d1 corrected. In the paper's range of m it has one
    /// positive root. Below it there may be three, and the largest is the one that continues that root.
    #[inline]
    fn c_shape(&self, m: f64) -> Option<Solution> {
        let (lambda, step) = (self.radius.sqrt(), 1.0 - self.radius);
        let (b2, b3) = (MIDDLE_LEG * m * m, END_LEG * (1.0 - lambda) * m);
        let b = END_LEG * (1.0 + lambda) * m - 1.0 - self.radius + b2;
        let (d3, d2, d1) = (b2 * b2, b3 * b3 + 2.0 * b * b2, b * b + step * (2.0 * b3 - step) - self.wanted);
        let cubic = |x: f64| (((d3 * x + d2) * x + d1) * x - self.wanted, (3.0 * d3 * x + 2.0 * d2) * x + d1);
        // The root is at most 1, or else at most that of the quadratic in which x times the constant stands for it.
        let far = larger_root(d3, d2, self.wanted - d1.min(0.0)).max(1.0);
        let x = if d2 > 0.0 {
            // Leaving out the cubic term can only raise the root, and not by much where `far` is loose.
            let above = far.min(larger_root(d2, d1, self.wanted));
            find_root(cubic, (0.0, 2.0 * above), above, LAST_STEP * above)?
        } else {
            let dip = larger_root(3.0 * d3, 2.0 * d2, -d1);
            let (below, guess) = if dip > 0.0 && cubic(dip).0 <= 0.0 { (dip, far) } else { (0.0, 0.0) };
            find_root(cubic, (below, 2.0 * far), guess, 0.0)?
        };

        let (tan, cos) = (x.sqrt(), 1.0 / (1.0 + x).sqrt());
        let last = Vec2::new(cos, tan * cos) * (END_LEG * m * tan);
        let legs = [last.mirrored(), Vec2::new(b2 * tan / cos, 0.0), last * lambda];
        Some((legs, Vec2::new(tan * (b + b2 * x), -(b3 * x + step)) * cos))
    }

    /// The solution for `m`, if its curvature is proved to have the promised shape.
    #[inline]
    fn fair(&self, m: f64) -> Option<Solution> {
        let (legs, offset) = if self.is_s { self.s_shape(m) } else { self.c_shape(m)? };
        let signs = sign_polynomial(&c_bezier::hodograph(legs, 0.0), Quantity::Rate).signs();
        (signs.first < 0 && signs.changes.len() == usize::from(!self.is_s)).then_some((legs, offset))
    }

    /// Says which m would work, in hundredths.
    #[cold]
    fn refuse<T>(&self, m: f64) -> Result<T> {
        let fault = if self.is_s { "is not monotone" } else { "does not have a single minimum" };
        let (bad, good) = ((100.0 * m.max(HOPELESS_M)).floor(), 100.0 * LARGEST_HINT);
        if bad >= good || self.fair(LARGEST_HINT).is_none() {
            if self.is_s && self.radius < 1.0 / 49.0 {
                fail!(
                    NoSolution,
                    "m is {m:?} and the curvature {fault}: the radii are in the ratio {:?}, and m >= 1 is sure to work \
                     only up to 49; use a pair of cubic spirals",
                    1.0 / self.radius
                );
            }
            return contact::out_of_range();
        }
        // A slope of 0 asks for bisection, which closes in on the last hundredth that fails.
        let side = |x: f64| (if self.fair(x.ceil() / 100.0).is_some() { 1.0 } else { -1.0 }, 0.0);
        let good = find_root(side, (bad, good), f64::NAN, 0.25).map_or(good, |bad| bad.round() + 1.0);
        fail!(NoSolution, "m is {m:?} and the curvature {fault}; these circles need m >= {:?}", good / 100.0);
    }
}

pub(crate) fn circle_to_circle(from: Circle, to: Circle, m: f64) -> Result<CBezier> {
    let (from, to, m) = (from.checked("from")?, to.checked("to")?, check::positive("m", m)?);
    CBezier::new(across(&Gap::new(from, to)?, m)?.points)
}

pub(super) fn across(gap: &Gap, m: f64) -> Result<Transition<4>> {
    if gap.narrows() { Ok(widening(&gap.reversed(), m)?.reversed()) } else { widening(gap, m) }
}

fn widening(gap: &Gap, m: f64) -> Result<Transition<4>> {
    let (unit, is_s) = (gap.to.radius.abs(), gap.is_s());
    let problem = Problem { is_s, radius: gap.from.radius.abs() / unit, wanted: gap.tangent_squared / (unit * unit) };
    let Some(([first, middle, last], offset)) = problem.fair(m) else { return problem.refuse(m) };
    // The paper travels the other way, on a circle whose radius is the negative of this one.
    let scaled = |vector: Vec2| Vec2::new(vector.x * unit, vector.y * -gap.to.radius);
    let direction = gap.axis(scaled(offset));
    gap.cross(&[last, middle, first].map(|leg| scaled(leg).turned(direction)), BEND)
}

//! The least turn at which cubic spirals put a circle's centre at a given distance (Habib and Sakai, 2003).
//!
//! The unknown is x = tan² θ, in which the squared distance starts out linear and ends up quadratic.

use super::contact;
use super::family::{Family, Turn, steady_ratio};
use crate::error::Result;
use crate::math::roots::find_root;

/// Newton's method stops at a step of this share of x: above the noise of the distance, and squared by the last step.
const LAST_STEP: f64 = 1e-12;
/// Where the distance can fall, it is scanned in steps of this share of x + 1/2. Its humps are several steps wide.
const SCAN_STEP: f64 = 0.25;

/// A spiral that adds `along` g1 + i `across` g2 to the offset whose length is sought.
#[derive(Clone, Copy)]
pub(super) struct Arm {
    pub family: Family,
    pub along: f64,
    pub across: f64,
}

struct Reach<const N: usize> {
    arms: [Arm; N],
    wanted: f64,
}

/// The least turn at which the squared offset of the `arms` has grown by `wanted`, which is positive.
///
/// For m >= c0 the distance only grows, and the root is the only one. Below that it has humps, which are scanned for
/// with slopes between the changes of formula. That no smaller root hides within a step is estimated, not proved.
#[inline]
pub(super) fn least_turn<const N: usize>(arms: [Arm; N], wanted: f64) -> Result<Turn> {
    Reach { arms, wanted }.first_root().map_or_else(contact::out_of_range, |x| Ok(Turn::from_tan(x.sqrt())))
}

impl<const N: usize> Reach<N> {
    /// The growth at `x` less the wanted one, and its slope, by the formulas that hold just after `stretch`.
    #[inline]
    fn excess(&self, x: f64, stretch: f64) -> (f64, f64) {
        const THIRD: f64 = 1.0 / 3.0;
        let (w, secant) = (1.0 + x, (1.0 + x).sqrt());
        let (cos2, versine) = (1.0 / w, 1.0 / (1.0 + secant));
        // The sums of g1 / sin θ, of g2 at x = 0 and of (g2 - 1) / cos θ, which keeps the digits of a small gap.
        let (mut along, mut along_slope, mut base, mut lift, mut lift_slope) = (0.0, 0.0, 0.0, 0.0, 0.0);
        for arm in &self.arms {
            let ((f, slope), spread) = (arm.family.ratio(x, stretch), (1.0 + arm.family.m) * (1.0 / 6.0));
            along += arm.along * (spread * f * f * w + f * THIRD - 1.0);
            along_slope += arm.along * (spread * f * (f + 2.0 * slope * w) + slope * THIRD);
            base += arm.across;
            lift += arm.across * x * (f * THIRD - versine);
            lift_slope += arm.across * ((f + slope * x) * THIRD - 0.5 * cos2 * (1.0 + f * x * THIRD));
        }
        let (sin2, cos) = (x * cos2, secant * cos2);
        let growth = sin2 * along * along + lift * cos * (2.0 * base + lift * cos);
        let slope = along * (along * cos2 * cos2 + 2.0 * sin2 * along_slope);
        (growth - self.wanted, slope + 2.0 * (base + lift * cos) * lift_slope * cos)
    }

    #[inline]
    fn first_root(&self) -> Option<f64> {
        let (mut from, mut at_from) = (0.0, self.excess(0.0, 0.0));
        while let Some(change) = self.next_change(from) {
            let stretch = from;
            while from < change {
                let to = change.min(from + SCAN_STEP * (from + 0.5));
                let at_to = self.excess(to, stretch);
                if let Some(above) = self.reached_by((from, at_from), (to, at_to), stretch) {
                    return self.solve(from, above, self.guess(from, at_from), stretch);
                }
                (from, at_from) = (to, at_to);
            }
            at_from = self.excess(from, from);
        }
        // The distance now only grows. A bracket that overflows ends the search with NaN.
        let guess = self.guess(from, at_from);
        let mut above = 2.0 * guess;
        while above > 0.0 && self.excess(above, from).0 < 0.0 {
            above *= 4.0;
        }
        self.solve(from, above, guess, from)
    }

    #[inline]
    fn next_change(&self, after: f64) -> Option<f64> {
        self.arms.iter().flat_map(|arm| arm.family.changes).filter(|&change| change > after).reduce(f64::min)
    }

    /// A place in one step of the scan where the distance is reached: the step's end, or the top of a hump.
    fn reached_by(&self, from: (f64, (f64, f64)), to: (f64, (f64, f64)), stretch: f64) -> Option<f64> {
        let ((from, (_, first_slope)), (to, (value, last_slope))) = (from, to);
        if value >= 0.0 {
            return Some(to);
        } else if !(first_slope > 0.0 && last_slope < 0.0) {
            return None;
        }
        let guess = from + (to - from) * first_slope / (first_slope - last_slope);
        // The height of a top is as good as the square of the error in its place.
        let top = find_root(|x| (self.excess(x, stretch).1, f64::NAN), (to, from), guess, LAST_STEP.sqrt() * to)?;
        (self.excess(top, stretch).0 >= 0.0).then_some(top)
    }

    /// The root of the parabola that has this value and slope at `from`, and the x² term of the far distance.
    #[inline]
    fn guess(&self, from: f64, (value, slope): (f64, f64)) -> f64 {
        let far = |arm: &Arm| arm.along * (1.0 + arm.family.m) * steady_ratio(arm.family.m).powi(2);
        let far = self.arms.iter().map(far).sum::<f64>() / 3.0;
        from - 2.0 * value / (slope + (slope * slope - far * far * value).sqrt())
    }

    #[inline]
    fn solve(&self, below: f64, above: f64, guess: f64, stretch: f64) -> Option<f64> {
        find_root(|x| self.excess(x, stretch), (below, above), guess, LAST_STEP * guess.min(above))
    }
}

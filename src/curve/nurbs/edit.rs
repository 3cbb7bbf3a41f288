//! New NURBS from old: a part, the reverse, and a moved copy.

use super::Nurbs;
use crate::error::Result;
use crate::math::similarity::Similarity;
use crate::memory;

impl Nurbs {
    /// The part between two parameters of the domain, clamped, with the same parameters. A part of no width is a point.
    pub fn between(&self, from: f64, to: f64) -> Result<Self> {
        let (p, first) = (self.degree, self.place(from));
        if from >= to {
            let span = self.span(first.span);
            return Self::bezier(&[span.origin + span.point(first.t); 2], None);
        }
        let last = self.knots.partition_point(|&knot| knot < to) - 1;
        let acting = first.span - p..=last;
        let mut points = memory::copied(&self.points[acting.clone()])?;
        let mut weights = self.weights().map(|weights| memory::copied(&weights[acting])).transpose()?;
        let mut knots = memory::copied(&self.knots[first.span - p..=last + p + 1])?;

        // Control point `into` becomes the mix of `i` and `i + 1`. Points that are not mixed keep their bits.
        let mut mix = |into: usize, i: usize, mut share: f64| {
            if let Some(weights) = &mut weights {
                let later = share * weights[i + 1];
                weights[into] = (1.0 - share) * weights[i] + later;
                share = later / weights[into];
            }
            points[into] = if share < 1.0 { points[i].lerp(points[i + 1], share) } else { points[i + 1] };
        };
        // Boehm's knot insertion at each end. Every divisor covers the end span, which is not empty.
        for round in 1..=p {
            for i in 0..=p - round {
                mix(i, i, (from - knots[i + round]) / (knots[i + p + 1] - knots[i + round]));
            }
        }
        knots[..=p].fill(from);
        let count = knots.len() - p - 1;
        for round in 1..=p {
            for i in (count - 1 - p + round..count).rev() {
                mix(i, i - 1, (to - knots[i]) / (knots[i + p + 1 - round] - knots[i]));
            }
        }
        knots[count..].fill(to);
        Self::new(p, points, weights, knots)
    }

    /// The same curve from its other end, on the same domain.
    pub fn backwards(&self) -> Result<Self> {
        let (first, last) = self.parameter_range();
        // Rounding must neither move the ends of the domain nor carry a knot across them.
        let flipped = |&knot: &f64| match first + (last - knot) {
            flipped if knot <= first => {
                if knot < first {
                    flipped.max(last)
                } else {
                    last
                }
            }
            flipped => flipped.min(last),
        };
        let weights = self.weights().map(|weights| memory::collect(weights.iter().rev().copied())).transpose()?;
        let knots = memory::collect(self.knots.iter().rev().map(flipped))?;
        Self::new(self.degree, memory::collect(self.points.iter().rev().copied())?, weights, knots)
    }

    pub fn moved(&self, by: &Similarity) -> Result<Self> {
        let points = memory::collect(self.points.iter().map(|&point| by.point(point)))?;
        Self::new(self.degree, points, self.weights().map(memory::copied).transpose()?, memory::copied(&self.knots)?)
    }
}

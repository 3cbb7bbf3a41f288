//! What a conversion is held to, and how short a span the rounding of control points allows within that.

use super::stretch::Stretch;

/// An end matches the source's if its heading is within this many radians, and its curvature within this share of the
/// largest, or within its tolerance if that is less.
pub(super) const END_TOLERANCE: f64 = 1e-4;
/// Rounding may take this share of the curvature tolerance without harm.
pub(super) const HARMLESS: f64 = 0.25;

/// Near an inflection of the source, a local tolerance stops at this share of the usual one.
const LEAST_LOCAL: f64 = 0.01;

/// The tolerances in the curve's own units.
#[derive(Clone, Copy, Debug)]
pub(super) struct Goal {
    pub degree: usize,
    pub position: f64,
    /// The caller's position tolerance, which errors name. `position` may be only a share of it.
    pub asked: f64,
    pub curvature: f64,
    /// The curvature that the options' shares are of.
    pub scale: f64,
    /// The source is straight to rounding.
    pub straight: bool,
    pub close_gaps: bool,
}

impl Goal {
    pub fn end_curvature(&self) -> f64 {
        self.curvature.min(END_TOLERANCE * self.scale)
    }

    /// The tolerance where the source has this |curvature|, on a piece that has no largest. It grows with the curvature
    /// past the scale, and shrinks where the spline would otherwise gain an inflection.
    pub fn local_curvature(&self, curvature: f64) -> f64 {
        (0.5 * curvature).clamp(LEAST_LOCAL * self.curvature, self.curvature) * (curvature / self.scale).max(1.0)
    }

    /// The curvature of a lone span h wide is p(p - 1)/h² times a second difference of its control points. Below
    /// degree 5 the two jets need more than one span, which comes to about the same as degree 6.
    fn leverage(&self) -> f64 {
        (self.degree * (self.degree - 1)).max(36) as f64
    }

    /// An estimate of the curvature that rounding gives to a segment of this `width` on the stretch.
    pub fn noise(&self, on: &Stretch, width: f64) -> f64 {
        self.leverage() * on.rounding() / (width * width)
    }

    /// The same, if its control points are rounded with care.
    pub fn least_noise(&self, on: &Stretch, width: f64) -> f64 {
        self.leverage() * on.least_rounding() / (width * width)
    }

    /// The width below which that noise is no longer harmless.
    pub fn resolution(&self, on: &Stretch) -> f64 {
        (self.leverage() * on.rounding() / (HARMLESS * self.curvature)).sqrt()
    }

    /// What the source's own accuracy and the rounding of control points leave of the position tolerance.
    pub fn room(&self, on: &Stretch) -> f64 {
        self.position - on.floor - 2.0 * on.rounding()
    }
}

//! The one proof of monotone curvature: polynomials with the signs of a span's curvature and of its rate.
//!
//! With z' = H/W², A = H x H' and B = |H|², the curvature is W²A/B^(3/2). Its derivative has the sign of
//! (2W'A + WA')B - (3/2)WAB', which for W = 1 is (z' x z''')|z'|² - 3(z' x z'')(z' . z'').
//!
//! [`Polynomial::has_sign`] on the rate proves that the curvature is strictly monotone. [`Polynomial::signs`] finds
//! every extremum that the uncertainty of the control points cannot explain.

use super::bezier::Hodograph;
use super::polynomial::Polynomial;

/// A function along a curve whose sign tells its shape.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quantity {
    /// Changes sign at an inflection.
    Curvature,
    /// Changes sign at an extremum of the curvature.
    Rate,
}

/// A polynomial with the sign of `quantity` wherever the span's speed is not zero.
pub(crate) fn sign_polynomial(hodograph: &Hodograph, quantity: Quantity) -> Polynomial {
    let Hodograph { x, y, weight } = hodograph;
    let turn = &(x * &y.derivative()) - &(y * &x.derivative());
    if quantity == Quantity::Curvature {
        return turn;
    }
    let speed = hodograph.squared_length();
    let rate = &(&turn.derivative() * &speed) - &(&turn * &speed.derivative().scaled(1.5));
    match weight {
        None => rate,
        Some(weight) => &(weight * &rate) + &(&weight.derivative().scaled(2.0) * &(&turn * &speed)),
    }
}

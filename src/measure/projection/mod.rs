//! The nearest point of a curve.

//! The cubic C-Bézier curve.

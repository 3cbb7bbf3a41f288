//! Any curve as a B-spline with proved errors.

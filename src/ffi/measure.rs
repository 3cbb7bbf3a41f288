//! Deviation, extrema and fairness.

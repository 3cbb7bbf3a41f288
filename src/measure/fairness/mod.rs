//! Deviation between curves, curvature extrema and fairness.

//! Fits and layouts made of true spirals.

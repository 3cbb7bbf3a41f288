//! Spirals fitted between poses.

//! Curves parallel to another at a constant distance.

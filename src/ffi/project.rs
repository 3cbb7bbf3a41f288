//! Projection and offsets.

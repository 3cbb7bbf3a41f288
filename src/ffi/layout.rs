//! Alignments, and spirals between lines and circles.

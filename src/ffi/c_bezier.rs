//! C-Béziers and whole profiles.

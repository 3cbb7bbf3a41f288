//! Transitions made of cubic Béziers and C-Béziers.

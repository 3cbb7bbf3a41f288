//! A GCS as quintic Béziers.

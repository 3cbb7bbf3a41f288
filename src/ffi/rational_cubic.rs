//! A GCS as rational cubic Béziers.

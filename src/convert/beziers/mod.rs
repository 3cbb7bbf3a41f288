//! A GCS as one or a few quintic or rational cubic Béziers.

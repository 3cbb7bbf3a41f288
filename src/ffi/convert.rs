//! Conversion to NURBS.

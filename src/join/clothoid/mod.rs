//! Fits, splines and layouts made of true spirals.

pub(crate) mod alignment;
mod chord;
pub(crate) mod circles;
pub(crate) mod corner;
pub(crate) mod design;
pub(crate) mod fairing;
pub(crate) mod g1;
pub(crate) mod g2;
pub(crate) mod gcs;
mod moments;
mod pen;
pub(crate) mod spline;

//! From one kind of curve to another.

pub(crate) mod arcs;
pub(crate) mod beziers;
pub(crate) mod exact;
pub(crate) mod polyline;
pub(crate) mod spline;
pub(crate) mod split;
pub(crate) mod tidy;

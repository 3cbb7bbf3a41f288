//! Questions about curves that need a search.

pub(crate) mod division;
pub(crate) mod fairness;
pub(crate) mod intersection;
pub(crate) mod projection;

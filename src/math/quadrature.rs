//! The one quadrature: Gauss-Legendre with sixteen nodes, exact to degree 31.

pub(crate) const NODE_COUNT: usize = 16;

/// The nodes on [0, 1], rising.
pub(crate) const NODES: [f64; NODE_COUNT] = [
    0.005299532504175033,
    0.02771248846338371,
    0.06718439880608412,
    0.12229779582249849,
    0.19106187779867811,
    0.2709916111713863,
    0.35919822461037054,
    0.4524937450811813,
    0.5475062549188188,
    0.6408017753896295,
    0.7290083888286137,
    0.8089381222013219,
    0.8777022041775016,
    0.9328156011939158,
    0.9722875115366163,
    0.994700467495825,
];

/// The weights, which add up to 1.
pub(crate) const WEIGHTS: [f64; NODE_COUNT] = [
    0.013576229705877048,
    0.031126761969323947,
    0.04757925584124639,
    0.06231448562776694,
    0.07479799440828837,
    0.08457825969750127,
    0.09130170752246179,
    0.09472530522753425,
    0.09472530522753425,
    0.09130170752246179,
    0.08457825969750127,
    0.07479799440828837,
    0.06231448562776694,
    0.04757925584124639,
    0.031126761969323947,
    0.013576229705877048,
];

/// The integral of `f` from `from` to `to`, by one application of the rule.
#[inline]
pub(crate) fn gauss(mut f: impl FnMut(f64) -> f64, from: f64, to: f64) -> f64 {
    let width = to - from;
    NODES.iter().zip(WEIGHTS).map(|(node, weight)| weight * f(from + width * node)).sum::<f64>() * width
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn is_exact_to_degree_31() {
        for degree in 0..32 {
            assert!((gauss(|x| x.powi(degree), 0.0, 1.0) * f64::from(degree + 1) - 1.0).abs() < 1e-14);
        }
    }
}

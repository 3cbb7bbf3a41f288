//! The one root finder: Newton's method inside a bracket, with bisection as its safeguard.

/// The bracket halves at least every other step, and 130 halvings outlast any bracket that the solvers use.
const MAX_STEPS: usize = 260;

/// A root of `f` between `below`, where it is at most 0, and `above`, where it is at least 0, in either order.
///
/// `f` returns its value and slope. A slope of NaN asks for the secant through the previous point. The search starts
/// at `guess` and ends when a step is within `tolerance` or within rounding, so the root is estimated, not proved.
/// `None` means that `f` returned NaN or that the steps ran out.
#[inline]
pub(crate) fn find_root(
    mut f: impl FnMut(f64) -> (f64, f64),
    (mut below, mut above): (f64, f64),
    guess: f64,
    tolerance: f64,
) -> Option<f64> {
    let inside = |x: f64, a: f64, b: f64| a.min(b) <= x && x <= a.max(b);
    let mut x = if inside(guess, below, above) { guess } else { 0.5 * (below + above) };
    let mut previous = (f64::NAN, f64::NAN);
    let mut steps = [f64::INFINITY; 2];
    for _ in 0..MAX_STEPS {
        let (value, slope) = f(x);
        if value == 0.0 {
            return Some(x);
        } else if value < 0.0 {
            below = x;
        } else if value > 0.0 {
            above = x;
        } else {
            return None;
        }
        let slope = if slope.is_nan() { (value - previous.1) / (x - previous.0) } else { slope };
        // A slope of 0 or NaN gives a point outside the bracket, and so a bisection.
        let mut next = x - value / slope;
        if !(slope.is_finite() && inside(next, below, above) && (next - x).abs() <= 0.5 * steps[0]) {
            next = 0.5 * (below + above);
        }
        let step = (next - x).abs();
        if step <= tolerance.max(f64::EPSILON * next.abs()) {
            return Some(next);
        }
        (previous, steps, x) = ((x, value), [steps[1], step], next);
    }
    None
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_roots_with_and_without_slopes() {
        let newton = find_root(|x| (x * x - 2.0, 2.0 * x), (0.0, 2.0), 0.0, 0.0).unwrap();
        let secant = find_root(|x| (2.0 - x * x, f64::NAN), (2.0, 0.0), 1.0, 0.0).unwrap();
        let flat = find_root(|x| ((x - 0.3).powi(9), 9.0 * (x - 0.3).powi(8)), (0.0, 1.0), 1.0, 1e-15).unwrap();
        assert!((newton - 2f64.sqrt()).abs() < 1e-15 && (secant - 2f64.sqrt()).abs() < 1e-15);
        assert!((flat - 0.3).abs() < 1e-13);
        assert_eq!(find_root(|_| (f64::NAN, 1.0), (0.0, 1.0), 0.5, 0.0), None);
    }
}

//! De Casteljau's algorithm, for coefficients of any kind.

/// Mixes neighbours until one is left, and shows `visit` each row of that triangle, from the longest on. The rows'
/// first items are the coefficients of the part before the cut, and `row` is left with those of the part after it.
#[inline(always)]
pub(crate) fn de_casteljau<T: Copy>(row: &mut [T], mix: impl Fn(T, T) -> T, mut visit: impl FnMut(&[T])) {
    for last in (0..row.len()).rev() {
        visit(&row[..=last]);
        for i in 0..last {
            row[i] = mix(row[i], row[i + 1]);
        }
    }
}

//! The SIMD level, chosen at run time, and the eight-lane vector that the kernels are written in.
//!
//! A kernel is `#[inline(always)] fn kernel<S: Simd>(simd: S, ...)`, called through [`vectorised!`]. Whatever it calls
//! with vectors, closures included, must be inlined too, or it is compiled without the level's instructions.

pub(crate) use fearless_simd::Level;
pub(crate) use fearless_simd::prelude::*;

pub(crate) const LANES: usize = 8;
pub(crate) type Lanes<S> = fearless_simd::f64x8<S>;
pub(crate) type Mask<S> = fearless_simd::mask64x8<S>;

/// Runs `$body` compiled for the best level of this processor, with `$simd` bound to that level's token.
macro_rules! vectorised {
    ($simd:pat => $body:expr) => {
        $crate::math::simd::with_token!($crate::math::simd::level(), token => {
            let $simd = token;
            fearless_simd::Simd::vectorize(token, #[inline(always)] || $body)
        })
    };
}

/// `dispatch!` would add a copy of every kernel for SSE4.2, which has nothing more for doubles.
#[cfg(target_arch = "x86_64")]
macro_rules! with_token {
    ($level:expr, $token:ident => $body:expr) => {
        match $level {
            fearless_simd::Level::Avx512($token) => $body,
            fearless_simd::Level::Avx2($token) => $body,
            level => {
                let $token = level.as_sse2().expect("x86-64 has SSE2");
                $body
            }
        }
    };
}

#[cfg(not(target_arch = "x86_64"))]
macro_rules! with_token {
    ($level:expr, $token:ident => $body:expr) => {
        fearless_simd::dispatch!($level, $token => $body)
    };
}
pub(crate) use {vectorised, with_token};

/// Runs one stage of a large kernel as a function of its own. The time to compile a function grows much faster than its size.
#[inline(never)]
pub(crate) fn stage<S: Simd, T>(simd: S, body: impl FnOnce() -> T) -> T {
    simd.vectorize(body)
}

/// A loop over a constant range that ends by `N`, written out. The loops inside it then have constant ranges too,
/// which the compiler unrolls, so that a triangle of vectors stays in registers.
#[inline(always)]
pub(crate) fn unrolled<const N: usize>(range: std::ops::Range<usize>, mut body: impl FnMut(usize)) {
    const { assert!(N <= 16) };
    assert!(range.end <= N);
    macro_rules! steps {
        ($($i:literal)*) => {$(
            if const { $i < N } && range.contains(&$i) {
                body($i);
            }
        )*};
    }
    steps!(0 1 2 3 4 5 6 7 8 9 10 11 12 13 14 15);
}

#[inline(always)]
pub(crate) fn transposed<S: Simd>(mut rows: [Lanes<S>; LANES]) -> [Lanes<S>; LANES] {
    if S::f64s::LEN == LANES {
        // Three perfect shuffles.
        for _ in 0..3 {
            let before = rows;
            for i in 0..LANES / 2 {
                (rows[2 * i], rows[2 * i + 1]) = before[i].interleave(before[i + LANES / 2]);
            }
        }
        return rows;
    }
    // Narrower registers shuffle cheaply only within pairs of numbers, so this transposes blocks of two by two.
    let mut pairs = [[rows[0].split().0.split().0; LANES / 2]; LANES];
    for i in 0..LANES {
        let (low, high) = rows[i].split();
        ((pairs[i][0], pairs[i][1]), (pairs[i][2], pairs[i][3])) = (low.split(), high.split());
    }
    for j in 0..LANES / 2 {
        let mut blocks = [(pairs[0][0], pairs[0][0]); LANES / 2];
        for i in 0..LANES / 2 {
            blocks[i] = pairs[2 * i][j].interleave(pairs[2 * i + 1][j]);
        }
        let [a, b, c, d] = blocks;
        rows[2 * j] = a.0.combine(b.0).combine(c.0.combine(d.0));
        rows[2 * j + 1] = a.1.combine(b.1).combine(c.1.combine(d.1));
    }
    rows
}

/// Fills `columns` from rows of at least eight numbers, one for each lane: `eight(lane, i)` gives that lane's numbers
/// from the ith on. Whole vectors are loaded and transposed, since single numbers would wait on each other's stores.
#[inline(always)]
pub(crate) fn gather<S: Simd>(columns: &mut [Lanes<S>], eight: impl Fn(usize, usize) -> Lanes<S>) {
    for block in 0..columns.len().div_ceil(LANES) {
        let (first, mut rows) = ((LANES * block).min(columns.len() - LANES), [columns[0]; LANES]);
        for lane in 0..LANES {
            rows[lane] = eight(lane, first);
        }
        columns[first..first + LANES].copy_from_slice(&transposed(rows));
    }
}

#[inline]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = testing::FORCED.get() {
        return level;
    }
    let best = Level::new();
    // For timing a lower level than the processor has: see docs/performance.md.
    #[cfg(all(target_arch = "x86_64", spiral_simd = "avx2"))]
    let best = best.as_avx2().map_or(best, Level::Avx2);
    #[cfg(all(target_arch = "x86_64", spiral_simd = "sse2"))]
    let best = best.as_sse2().map_or(best, Level::Sse2);
    best
}

#[cfg(test)]
pub(crate) mod testing {
    use std::cell::Cell;

    use fearless_simd::Level;

    thread_local! {
        pub(super) static FORCED: Cell<Option<Level>> = const { Cell::new(None) };
    }

    /// Runs `test` once at each level that this processor has, the baseline included.
    pub(crate) fn at_each_level(mut test: impl FnMut(Level)) {
        let best = Level::new();
        #[cfg(target_arch = "x86_64")]
        let levels =
            [best.as_sse2().map(Level::Sse2), best.as_avx2().map(Level::Avx2), best.as_avx512().map(Level::Avx512)];
        #[cfg(not(target_arch = "x86_64"))]
        let levels = [Some(best)];
        for level in levels.into_iter().flatten() {
            FORCED.set(Some(level));
            test(level);
        }
        FORCED.set(None);
    }
}

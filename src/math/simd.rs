//! The SIMD level, chosen at run time, and the eight-lane vector that the kernels are written in.
//!
//! A kernel is `#[inline(always)] fn kernel<S: Simd>(simd: S, ...)`, called through [`vectorised!`]. Whatever it calls
//! with vectors, closures included, must be inlined too, or it is compiled without the level's instructions.

use fearless_simd::Level;
pub(crate) use fearless_simd::prelude::*;

pub(crate) const LANES: usize = 8;
pub(crate) type Lanes<S> = fearless_simd::f64x8<S>;

/// Runs `$body` compiled for the best level of this processor, with `$simd` bound to that level's token.
macro_rules! vectorised {
    ($simd:pat => $body:expr) => {
        fearless_simd::dispatch!($crate::math::simd::level(), $simd => $body)
    };
}
pub(crate) use vectorised;

#[inline]
pub(crate) fn level() -> Level {
    #[cfg(test)]
    if let Some(level) = testing::FORCED.get() {
        return level;
    }
    Level::new()
}

#[cfg(test)]
pub(crate) mod testing {
    use std::cell::Cell;

    use fearless_simd::{Fallback, Level};

    thread_local! {
        pub(super) static FORCED: Cell<Option<Level>> = const { Cell::new(None) };
    }

    /// Runs `test` once at each level that this processor has, the portable one included.
    pub(crate) fn at_each_level(mut test: impl FnMut(Level)) {
        let best = Level::new();
        let mut levels = vec![Some(Level::Fallback(Fallback::new()))];
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        levels.extend([
            best.as_sse2().map(Level::Sse2),
            best.as_sse4_2().map(Level::Sse4_2),
            best.as_avx2().map(Level::Avx2),
        ]);
        levels.push(Some(best));
        for level in levels.into_iter().flatten() {
            FORCED.set(Some(level));
            test(level);
        }
        FORCED.set(None);
    }
}

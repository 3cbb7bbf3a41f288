//! One point with no look at the floating-point state. Reading that state waits for all earlier arithmetic, which
//! costs as much as the point. AVX-512 can instead tell each instruction to round to nearest and never to trap.
//!
//! Flushing to zero still applies, so this is only for panels on which no number can be subnormal.

use std::arch::x86_64::*;

use crate::math::panels::{Panel, Panels};
use crate::math::vec2::Vec2;

const OWN_STATE: i32 = _MM_FROUND_TO_NEAREST_INT | _MM_FROUND_NO_EXC;
/// x is 0 or at least 2^-55, so a term times x^15, less one cancellation of 2^-107 in place of the last factor, is
/// above 2^-1022 if the term is at least this: 2^-128.
const SMALLEST: f64 = 2.94e-39;

/// Whether [`point`] gives the same bits with and without flushing to zero.
#[target_feature(enable = "avx512f")]
pub(super) fn suits(panels: &Panels) -> bool {
    let is_tiny = |value: &f64| (value.abs() < SMALLEST) & (*value != 0.0);
    let suits = |panel: &Panel| {
        // No early exit, so that the loop runs on SIMD.
        let tiny = panel.terms.as_flattened().iter().fold(false, |any, term| any | is_tiny(term));
        !tiny && panel.centre >= SMALLEST && panel.centre * panel.per_half >= 0.5
    };
    !is_tiny(&panels.origin.x) && !is_tiny(&panels.origin.y) && panels.list.iter().all(suits)
}

/// As [`Panels::quick_point`]. All arithmetic here must name its rounding.
#[inline]
#[target_feature(enable = "avx512f")]
pub(super) fn point(panels: &Panels, station: f64) -> Option<Vec2> {
    let (at, first) = (_mm_set_sd(station), panels.list.first()?);
    // Adding 2^21 to the count of half-widths leaves that of whole widths in the 20 bits above the low word.
    let halves = _mm_fmadd_round_sd::<OWN_STATE>(at, _mm_set_sd(first.per_half), _mm_set_sd(2097152.0));
    let panel = panels.list.get((_mm_cvtsd_f64(halves).to_bits() >> 32) as usize & 0xfffff)?;
    if !panel.has_inside(station) {
        return None;
    }
    let from_centre = _mm_sub_round_sd::<OWN_STATE>(at, _mm_set_sd(panel.centre));
    let x = _mm_mul_round_sd::<OWN_STATE>(from_centre, _mm_set_sd(panel.per_half));
    let x2 = _mm_mul_round_sd::<OWN_STATE>(x, x);
    let x4 = _mm512_broadcastsd_pd(_mm_mul_round_sd::<OWN_STATE>(x2, x2));
    let four_terms = |i: usize| {
        let [[a, b], [c, d], [e, f], [g, h]] = panel.terms.as_chunks::<4>().0[i];
        _mm512_setr_pd(a, b, c, d, e, f, g, h)
    };
    // Estrin's scheme, with the lanes across four terms.
    let mul_add = |a, b, c| _mm512_fmadd_round_pd::<OWN_STATE>(a, b, c);
    let (low, high) = (mul_add(four_terms(1), x4, four_terms(0)), mul_add(four_terms(3), x4, four_terms(2)));
    let four = mul_add(high, _mm512_mul_round_pd::<OWN_STATE>(x4, x4), low);
    let two = mul_add(_mm512_shuffle_f64x2::<0b1110>(four, four), _mm512_broadcastsd_pd(x2), four);
    let one = mul_add(_mm512_shuffle_f64x2::<0b01>(two, two), _mm512_broadcastsd_pd(x), two);
    let origin = _mm512_zextpd128_pd512(_mm_setr_pd(panels.origin.x, panels.origin.y));
    let point = _mm512_castpd512_pd128(_mm512_add_round_pd::<OWN_STATE>(one, origin));
    Some(Vec2::new(_mm_cvtsd_f64(point), _mm_cvtsd_f64(_mm_unpackhi_pd(point, point))))
}

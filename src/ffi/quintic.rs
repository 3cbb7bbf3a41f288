//! A GCS as quintic Béziers.

use super::guard::guard;
use super::handles::new_curve;
use super::{SpiralCurve, SpiralPose, SpiralStatus, pointers};
use crate::convert::beziers::factors::Factors;
use crate::convert::beziers::form::Form;
use crate::convert::beziers::quintic::{self, Method};
use crate::convert::beziers::{self, path};
use crate::curve::spiral::gcs::Gcs;
use crate::error::{Result, fail};

/// The most pieces in a path of quintics or rational cubics. Each turns by less than pi.
pub const SPIRAL_MAX_BEZIER_PIECES: usize = 10000;

/// How a quintic's four free factors are chosen (Cross and Cripps, 2015).
pub type SpiralQuinticMethod = i32;
/// No search, and epsilon below 0.026, for |theta| <= pi/2, |t| <= pi and 0.1 <= u <= 0.9 (see SpiralGcsForm).
pub const SPIRAL_QUINTIC_G2_PLUS: SpiralQuinticMethod = 0;
/// Ends that match the curvature's rate too, with beta1 = gamma1 = 1.
pub const SPIRAL_QUINTIC_G3: SpiralQuinticMethod = 1;
/// G3 ends, with beta1 and gamma1 from a search for a least epsilon. Thousands of times slower than G2+.
pub const SPIRAL_QUINTIC_G3_SEARCH: SpiralQuinticMethod = 2;
/// Ends that match the first two derivatives by station: beta1 = gamma1 = 1 and beta2 = gamma2 = 0.
pub const SPIRAL_QUINTIC_HERMITE: SpiralQuinticMethod = 3;

/// The free factors of a quintic with G2 ends: its speed (1) and its acceleration along the tangent (2), at the
/// start (beta) and at the end (gamma), each over the spiral's length.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralQuinticFactors {
    /// Positive.
    pub beta1: f64,
    /// Positive.
    pub gamma1: f64,
    pub beta2: f64,
    pub gamma2: f64,
}

/// The form of a GCS, apart from its pose and size, in Cross and Cripps's terms.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(C)]
pub struct SpiralGcsForm {
    /// The change of heading from start to end.
    pub theta: f64,
    /// (k0 - k1) length.
    pub t: f64,
    /// (1 + shape) / (2 + shape), between 0 and 1; 0.5 for a clothoid.
    pub u: f64,
}

fn method(value: SpiralQuinticMethod) -> Result<Method> {
    Ok(match value {
        SPIRAL_QUINTIC_G2_PLUS => Method::G2Plus,
        SPIRAL_QUINTIC_G3 => Method::G3,
        SPIRAL_QUINTIC_G3_SEARCH => Method::G3Search,
        SPIRAL_QUINTIC_HERMITE => Method::Hermite,
        _ => fail!(InvalidArgument, "method is {value}, but must be a SPIRAL_QUINTIC_ constant, 0 to 3"),
    })
}

/// Makes the GCS of this form and positive `length`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_from_form(
    start: SpiralPose,
    form: SpiralGcsForm,
    length: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let out = unsafe { new_curve(out) };
    out.make(|| Gcs::prepared(start.into(), Form { theta: form.theta, t: form.t, u: form.u }.law(length)?))
}

/// Gives the form of a line, arc, clothoid or GCS. SPIRAL_ERROR_WRONG_KIND for any other curve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_to_form(gcs: *const SpiralCurve, out: *mut SpiralGcsForm) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), pointers::slot("out", out)) };
    guard(|| {
        let Form { theta, t, u } = Form::of(&beziers::require_gcs(gcs?)?.law);
        out?.write(SpiralGcsForm { theta, t, u });
        Ok(())
    })
}

/// Makes one quintic Bezier, as a NURBS with the parameters 0 to 1, from a line, arc, clothoid or GCS. It promises G2
/// ends: the spiral's position, heading and curvature. It promises no tolerance and no monotone curvature; for those
/// use spiral_gcs_to_quintic_path().
///
/// SPIRAL_ERROR_WRONG_KIND for any other curve. SPIRAL_ERROR_NO_SOLUTION for G2+ outside its bounds, and for a G3
/// method whose quintic does not exist or has an epsilon above 1.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_to_quintic(
    gcs: *const SpiralCurve,
    method: SpiralQuinticMethod,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), new_curve(out)) };
    out.make(|| quintic::by_method(beziers::require_gcs(gcs?)?, self::method(method)?))
}

/// Gives the factors that spiral_gcs_to_quintic() uses, with the same errors.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_quintic_factors(
    gcs: *const SpiralCurve,
    method: SpiralQuinticMethod,
    out: *mut SpiralQuinticFactors,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), pointers::slot("out", out)) };
    guard(|| {
        let (gcs, out) = (beziers::require_gcs(gcs?)?, out?);
        let Factors { beta1, gamma1, beta2, gamma2 } = quintic::factors(gcs, self::method(method)?)?;
        out.write(SpiralQuinticFactors { beta1, gamma1, beta2, gamma2 });
        Ok(())
    })
}

/// As spiral_gcs_to_quintic(), with the caller's own factors. Any give G2 ends; nothing else is promised.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_to_quintic_with_factors(
    gcs: *const SpiralCurve,
    factors: SpiralQuinticFactors,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), new_curve(out)) };
    let SpiralQuinticFactors { beta1, gamma1, beta2, gamma2 } = factors;
    out.make(|| quintic::with_factors(beziers::require_gcs(gcs?)?, Factors { beta1, gamma1, beta2, gamma2 }))
}

/// Makes a path of few quintic Beziers from any line, arc, clothoid or GCS. They are joined G2 and have the spiral's
/// ends. The path is within the positive `curvature_tolerance` as SpiralDeviation.curvature measures it. Its curvature
/// is proved monotone if the spiral's changes by more than that share of its largest |curvature|. All this is checked
/// relative to the start; adding far-off coordinates then rounds the control points once.
///
/// SPIRAL_ERROR_WRONG_KIND for any other curve. SPIRAL_ERROR_TOLERANCE if doubles cannot hold pieces as short or as
/// flat as it needs. SPIRAL_ERROR_LIMIT past SPIRAL_MAX_BEZIER_PIECES.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_gcs_to_quintic_path(
    gcs: *const SpiralCurve,
    curvature_tolerance: f64,
    out: *mut *mut SpiralCurve,
) -> SpiralStatus {
    // SAFETY: the header's rule for pointers.
    let (gcs, out) = unsafe { (pointers::curve("gcs", gcs), new_curve(out)) };
    out.make(|| path::cover(beziers::require_gcs(gcs?)?, curvature_tolerance, SPIRAL_MAX_BEZIER_PIECES, quintic::fit))
}

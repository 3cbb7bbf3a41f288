//! Hands new curves, documents and alignments to the caller.

use std::ptr;

use super::guard::guard;
use super::pointers::{Handle, Opaque, null, optional_slot};
use super::{SpiralCurve, SpiralStatus, one_point};
use crate::curve::Curve;
use crate::error::Result;

#[inline(always)]
pub(super) fn of_curve(curve: Curve) -> *mut SpiralCurve {
    Box::into_raw(Box::new(Handle { one_point: one_point::choose(&curve), curve })).cast()
}

/// Where a new curve goes. It holds NULL until `make` succeeds.
pub(super) struct NewCurve<'a>(Option<&'a mut *mut SpiralCurve>);

#[inline]
pub(super) unsafe fn new_curve<'a>(out: *mut *mut SpiralCurve) -> NewCurve<'a> {
    // SAFETY: the contract of `pointers`.
    NewCurve(unsafe { optional_slot(out) }.map(|slot| slot.write(ptr::null_mut())))
}

impl NewCurve<'_> {
    /// Runs `body` under the guard, and hands its curve to the caller.
    #[inline(always)]
    pub fn make<C: Into<Curve>>(self, body: impl FnOnce() -> Result<C>) -> SpiralStatus {
        guard(|| {
            let out = self.0.ok_or_else(|| null("out"))?;
            *out = of_curve(body()?.into());
            Ok(())
        })
    }
}

/// The same for any other handle.
pub(super) struct NewHandle<'a, H>(Option<&'a mut *mut H>);

pub(super) unsafe fn new_handle<'a, H>(out: *mut *mut H) -> NewHandle<'a, H> {
    // SAFETY: the contract of `pointers`.
    NewHandle(unsafe { optional_slot(out) }.map(|slot| slot.write(ptr::null_mut())))
}

impl<H: Opaque> NewHandle<'_, H> {
    pub fn make(self, body: impl FnOnce() -> Result<H::Held>) -> SpiralStatus {
        guard(|| {
            let out = self.0.ok_or_else(|| null("out"))?;
            *out = Box::into_raw(Box::new(body()?)).cast();
            Ok(())
        })
    }
}

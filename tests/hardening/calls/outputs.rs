//! The outputs of a call. Each starts as NaN, so one that is left unwritten shows, and has a guard item after it.

use std::cell::Cell;
use std::ffi::c_char;
use std::mem::MaybeUninit;
use std::ptr;

use spiral::*;

use super::arguments::{Call, items};
use super::handles::{Handle, Opaque};
use super::probe::Probe;
use super::{Step, Stop};

/// A type for which any bytes are valid.
pub trait Plain: Copy + std::fmt::Debug {
    /// Whether `test` holds for each number in it. An integer that is all ones counts as NaN.
    fn all(&self, test: &mut impl FnMut(f64) -> bool) -> bool;
}

impl Plain for f64 {
    fn all(&self, test: &mut impl FnMut(f64) -> bool) -> bool {
        test(*self)
    }
}

/// An address differs from run to run, so only whether it was written counts.
macro_rules! addresses {
    ($($pointer:ty),*) => {$(
        impl Plain for $pointer {
            fn all(&self, test: &mut impl FnMut(f64) -> bool) -> bool {
                test(if self.addr() == !0 { f64::NAN } else { 0.0 })
            }
        }
    )*};
}
addresses!(*const c_char, *mut SpiralCurve);

macro_rules! plain {
    ($($integer:ty),*; $($name:ident { $($field:ident)* })*) => {
        $(impl Plain for $integer {
            fn all(&self, test: &mut impl FnMut(f64) -> bool) -> bool {
                test(if *self == !0 { f64::NAN } else { *self as f64 })
            }
        })*
        $(impl Plain for $name {
            fn all(&self, test: &mut impl FnMut(f64) -> bool) -> bool {
                $(self.$field.all(test))&&*
            }
        })*
    };
}

plain! {
    u8, i32, u32, usize;
    SpiralPoint { x y }
    SpiralPose { x y heading }
    SpiralFrame { x y heading curvature curvature_rate }
    SpiralBox { min max }
    SpiralGcs { start k0 k1 length shape }
    SpiralNurbs { degree point_count knot_count }
    SpiralNurbsReport { position_error curvature_error monotone unmet }
    SpiralDeviation { position curvature epsilon }
    SpiralFairness {
        monotone bounded min_curvature max_curvature bending_energy variation position_jump heading_jump curvature_jump
    }
    SpiralContact { kind a_from a_to b_from b_to point }
    SpiralProjection { station offset }
    SpiralGcsForm { theta t u }
    SpiralQuinticFactors { beta1 gamma1 beta2 gamma2 }
    SpiralRationalCubicBounds { u w }
    SpiralTransition { start law k0 k1 length cant_shift from to }
    SpiralPoint3 { x y z }
    SpiralFrame3 { origin forward left up }
    SpiralNurbs3 { degree point_count knot_count }
    SpiralSection { height grade roll lift }
    SpiralAlignmentInfo { name notes length from to rail_distance max_gap max_step }
}

pub struct Output<'a, T> {
    call: &'a Call<'a>,
    name: &'static str,
    /// Empty for NULL.
    cells: Vec<Cell<T>>,
}

impl<'a, T: Plain> Output<'a, T> {
    pub fn new(call: &'a Call, name: &'static str, count: usize) -> Self {
        let mut blank = MaybeUninit::<T>::uninit();
        // SAFETY: any bytes make a valid `Plain`.
        let blank = unsafe {
            blank.as_mut_ptr().write_bytes(0xff, 1);
            blank.assume_init()
        };
        Self { call, name, cells: vec![Cell::new(blank); items(count) + 1] }
    }

    pub fn pointer(&self) -> *mut T {
        if self.cells.is_empty() { ptr::null_mut() } else { self.cells.as_ptr().cast_mut().cast() }
    }

    /// The first `count` items, which must be finite, with nothing written after them. None if the pointer was NULL.
    pub fn written(&self, count: usize) -> Step<Vec<T>> {
        if self.cells.is_empty() {
            return Ok(Vec::new());
        }
        let name = self.name;
        ensure!(count < self.cells.len(), "{count} items cannot be in {name}");
        ensure!(self.cells[count].get().all(&mut f64::is_nan), "{name} is written past its {count} items");
        let items: Vec<_> = self.cells[..count].iter().map(Cell::get).collect();
        let mut finite = |number: f64| {
            self.call.digest(number.to_bits());
            number.is_finite()
        };
        for (i, item) in items.iter().enumerate() {
            ensure!(item.all(&mut finite), "{name} is not finite: item {i} is {item:?}");
        }
        Ok(items)
    }

    pub fn first(&self) -> Step<T> {
        self.written(1)?.pop().ok_or_else(|| Stop::Fault(format!("{} is NULL, but the call succeeds", self.name)))
    }
}

/// The `capacity` and `count` of a list.
pub struct List<'a> {
    pub capacity: usize,
    pub count: Output<'a, usize>,
}

impl List<'_> {
    /// How many items the call wrote.
    pub fn filled(&self, outcome: Step<()>) -> Step<usize> {
        if let Err(Stop::Refused(SPIRAL_ERROR_BUFFER_TOO_SMALL, _)) = outcome {
            ensure!(self.count.first()? > self.capacity, "the count fits a buffer that is called too small");
        }
        outcome?;
        self.count.first()
    }
}

pub struct NewHandle<'a, H> {
    call: &'a Call<'a>,
    handle: Option<Cell<*mut H>>,
}

impl<H: Opaque> NewHandle<'_, H> {
    pub fn pointer(&self) -> *mut *mut H {
        self.handle.as_ref().map_or(ptr::null_mut(), Cell::as_ptr)
    }

    /// Hands it to the session.
    pub fn keep(&self, outcome: Step<()>) -> Step<*const H> {
        let (call, handle) = (self.call, self.handle.as_ref().map_or(ptr::null_mut(), Cell::get));
        ensure!(outcome.is_err() == handle.is_null(), "*out is {handle:?} after {outcome:?}");
        outcome?;
        call.session.own(handle);
        call.session.name(&call.label, Handle::of(handle));
        if call.checked { Ok(handle) } else { Err(Stop::Unchecked) }
    }
}

impl<'a> NewHandle<'a, SpiralCurve> {
    /// The same, and checks what holds for every curve.
    pub fn adopt(&self, outcome: Step<()>) -> Step<Probe<'a>> {
        Probe::new(self.call, self.keep(outcome)?).sound()
    }
}

impl Call<'_> {
    pub fn output<T: Plain>(&self, name: &'static str, count: usize) -> Output<'_, T> {
        if self.is_null(name) { Output { call: self, name, cells: Vec::new() } } else { Output::new(self, name, count) }
    }

    pub fn list(&self, usual_capacity: usize) -> List<'_> {
        List { capacity: self.count("capacity", usual_capacity), count: self.output("count", 1) }
    }

    pub fn new_handle<H>(&self) -> NewHandle<'_, H> {
        NewHandle { call: self, handle: (!self.is_null("out")).then(|| Cell::new(ptr::dangling_mut())) }
    }
}

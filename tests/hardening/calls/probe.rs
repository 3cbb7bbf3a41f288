//! Questions to a curve, for preparing a call and for checking its result.

use std::f64::consts::TAU;
use std::ptr;

use spiral::*;

use super::arguments::Call;
use super::outputs::{Output, Plain};
use super::{Step, Stop};

/// The checks here look for wrong results, not for lost digits: this share of a curve's size is far above every
/// stated accuracy, even at the most turning.
const LOOSE: f64 = 1e-7;
/// A few dozen roundings of a coordinate.
pub const ROUNDING: f64 = 64.0 * f64::EPSILON;
/// The gaps of a longer path are not measured.
const MEASURED_PIECES: usize = 16;

pub trait Place: Copy {
    fn place(self) -> [f64; 2];
}

macro_rules! places {
    ($($name:ty),*) => {$(
        impl Place for $name {
            fn place(self) -> [f64; 2] {
                [self.x, self.y]
            }
        }
    )*};
}
places!(SpiralPoint, SpiralPose, SpiralFrame, SpiralCircle, SpiralIntersection);

impl Place for [f64; 2] {
    fn place(self) -> Self {
        self
    }
}

pub fn distance(a: impl Place, b: impl Place) -> f64 {
    let ([ax, ay], [bx, by]) = (a.place(), b.place());
    (ax - bx).hypot(ay - by)
}

/// What a computation of this size may be off by near `place`. Lengths below the least magnitude may count as 0.
pub fn slack(place: impl Place, size: f64) -> f64 {
    LOOSE * size + ROUNDING * distance(place, [0.0; 2]) + SPIRAL_MIN_MAGNITUDE
}

/// An allowance of `length` in the terms of `slack`.
pub fn allowing(length: f64) -> f64 {
    length / LOOSE
}

pub fn near(what: &str, actual: impl Place, expected: impl Place, size: f64) -> Step<()> {
    let (miss, [actual, expected]) = (distance(actual, expected), [actual.place(), expected.place()]);
    ensure!(miss <= slack(expected, size), "{what} is misplaced: {actual:?} is {miss:e} from {expected:?}");
    Ok(())
}

pub fn close(what: &str, actual: f64, expected: f64, size: f64) -> Step<()> {
    ensure!((actual - expected).abs() <= slack([expected, 0.0], size), "{what} is wrong: {actual:?} for {expected:?}");
    Ok(())
}

#[derive(Clone, Copy)]
pub struct Probe<'a> {
    call: &'a Call<'a>,
    pub handle: *const SpiralCurve,
}

impl<'a> Probe<'a> {
    pub fn new(call: &'a Call, handle: *const SpiralCurve) -> Self {
        Self { call, handle }
    }

    fn ask<T: Plain>(
        self,
        name: &'static str,
        function: unsafe extern "C" fn(*const SpiralCurve, *mut T) -> i32,
    ) -> Step<T> {
        let out = Output::new(self.call, name, 1);
        // SAFETY: the handle is NULL or alive, and `out` has an item.
        self.call.session.run(name, || unsafe { function(self.handle, out.pointer()) })?;
        out.first()
    }

    pub fn kind(self) -> Step<SpiralKind> {
        self.ask("the kind", spiral_curve_kind)
    }

    pub fn piece_count(self) -> Step<usize> {
        self.ask("the piece count", spiral_curve_piece_count)
    }

    /// 1 for NULL, so that the other arguments can still be drawn.
    pub fn length(self) -> Step<f64> {
        if self.handle.is_null() { Ok(1.0) } else { self.ask("the length", spiral_curve_length) }
    }

    /// A size for tolerances, which is never 0.
    pub fn size(self) -> Step<f64> {
        Ok(Some(self.length()?).filter(|length| *length > 0.0).unwrap_or(1.0))
    }

    pub fn domain(self) -> Step<(f64, f64)> {
        if self.handle.is_null() {
            return Ok((0.0, 1.0));
        }
        let [first, last] = ["the first parameter", "the last parameter"].map(|name| Output::new(self.call, name, 1));
        invoke!(self.call.session, spiral_curve_domain(self.handle, first.pointer(), last.pointer()))?;
        Ok((first.first()?, last.first()?))
    }

    pub fn frame(self, station: f64) -> Step<SpiralFrame> {
        let out = Output::new(self.call, "a frame", 1);
        invoke!(self.call.session, spiral_curve_frames(self.handle, &raw const station, 1, out.pointer()))?;
        out.first()
    }

    pub fn point_at_parameter(self, parameter: f64) -> Step<SpiralPoint> {
        let out = Output::new(self.call, "a point", 1);
        invoke!(self.call.session, spiral_curve_evaluate(self.handle, &raw const parameter, 1, 0, out.pointer()))?;
        out.first()
    }

    pub fn start(self) -> Step<SpiralFrame> {
        self.frame(0.0)
    }

    pub fn end(self) -> Step<SpiralFrame> {
        self.frame(self.length()?)
    }

    /// The size for comparing this curve's points: its length, and enough to allow for the gaps of a path.
    pub fn extent(self) -> Step<f64> {
        let (count, mut gaps, mut end) = (self.piece_count()?, 0.0, None);
        if count > MEASURED_PIECES {
            return Err(Stop::Unchecked);
        }
        for index in (0..count).filter(|_| count > 1) {
            let mut handle = ptr::null_mut();
            invoke!(self.call.session, spiral_curve_piece(self.handle, index, &raw mut handle))?;
            self.call.session.own(handle);
            let piece = Self::new(self.call, handle);
            let start = piece.start()?;
            gaps += distance(end.replace(piece.end()?).unwrap_or(start), start);
        }
        Ok(self.length()? + allowing(gaps) + allowing(ROUNDING * distance(self.start()?, [0.0; 2])))
    }

    /// Checks that the curve has a length and finite frames, and that no chord is longer than its arc.
    pub fn sound(self) -> Step<Self> {
        let (length, start, is_path) = (self.length()?, self.start()?, self.kind()? == SPIRAL_KIND_PATH);
        ensure!(length >= 0.0, "the length is {length:?}");
        for station in [0.3 * length, 0.5 * length, length] {
            let chord = distance(start, self.frame(station)?);
            ensure!(
                is_path || chord <= station + slack(start, length),
                "a chord is too long: {chord:?} on {station:?}"
            );
        }
        Ok(self)
    }

    pub fn runs(self, from: impl Place, to: impl Place, size: f64) -> Step<()> {
        let size = size + self.length()? + allowing(ROUNDING * distance(from, [0.0; 2]));
        near("the start", self.start()?, from, size)?;
        near("the end", self.end()?, to, size)
    }

    pub fn has_ends_of(self, other: Self, size: f64) -> Step<()> {
        self.runs(other.start()?, other.end()?, size + other.extent()?)
    }
}

pub fn same_heading(what: &str, actual: f64, expected: f64) -> Step<()> {
    let turns = ((actual - expected) / TAU).round();
    close(what, actual - turns * TAU, expected, 1.0 + allowing(ROUNDING * actual.abs()))
}

pub fn on_circle(frame: SpiralFrame, circle: SpiralCircle, size: f64) -> Step<()> {
    let (radius, reach) = (circle.radius.abs(), distance(frame, circle));
    ensure!(
        (reach - radius).abs() <= slack(frame, size + radius),
        "an end is off its circle: {reach:?} for {radius:?}"
    );
    ensure!(frame.curvature * circle.radius >= 0.0 || size < LOOSE * radius, "an end bends the wrong way: {frame:?}");
    Ok(())
}

pub fn on_line(frame: SpiralFrame, line: SpiralPose, size: f64) -> Step<()> {
    let aside = (frame.y - line.y) * line.heading.cos() - (frame.x - line.x) * line.heading.sin();
    ensure!(aside.abs() <= slack(frame, size + distance(frame, line)), "an end is off its line: by {aside:e}");
    Ok(())
}

/// The line from one point through another.
pub fn through(from: impl Place, to: impl Place) -> SpiralPose {
    let ([x, y], [to_x, to_y]) = (from.place(), to.place());
    SpiralPose { x, y, heading: (to_y - y).atan2(to_x - x) }
}

//! Questions to alignments and to curves in space, for preparing a call and for checking its result.

use std::ffi::{CStr, c_char};
use std::{ptr, slice};

use spiral::*;

use super::arguments::Call;
use super::outputs::{Output, Plain};
use super::probe::{Probe, ROUNDING};
use super::{Step, Stop};

/// A proved error is far below a curve's size, so the allowance for the frames that check it is only this share.
const TIGHT: f64 = 1e-9;

pub type Vector = [f64; 3];

pub fn vector(SpiralPoint3 { x, y, z }: SpiralPoint3) -> Vector {
    [x, y, z]
}

/// a + factor b.
pub fn along(a: Vector, factor: f64, b: Vector) -> Vector {
    [0, 1, 2].map(|i| a[i] + factor * b[i])
}

pub fn dot(a: Vector, b: Vector) -> f64 {
    (0..3).map(|i| a[i] * b[i]).sum()
}

pub fn norm(a: Vector) -> f64 {
    dot(a, a).sqrt()
}

/// Checks that a point is within `error` of where it belongs, on a curve of this size.
pub fn within(actual: Vector, expected: Vector, error: f64, size: f64) -> Step<()> {
    let miss = norm(along(actual, -1.0, expected));
    let allowed = error + TIGHT * size + ROUNDING * norm(expected) + SPIRAL_MIN_MAGNITUDE;
    ensure!(miss <= allowed, "{actual:?} is {miss:e} from {expected:?}, but the error is given as {error:e}");
    Ok(())
}

/// A string of a live handle, which must be UTF-8.
pub fn string(call: &Call, pointer: *const c_char) -> Step<String> {
    ensure!(!pointer.is_null(), "a string is NULL");
    // SAFETY: the library gave it, and its handle is alive.
    let text = unsafe { CStr::from_ptr(pointer) };
    text.to_bytes().iter().for_each(|&byte| call.digest(byte.into()));
    text.to_str().map(str::to_owned).map_err(|_| Stop::Fault(format!("{text:?} is not UTF-8")))
}

#[derive(Clone, Copy)]
pub struct Track<'a> {
    call: &'a Call<'a>,
    pub handle: *const SpiralAlignment,
}

impl<'a> Track<'a> {
    pub fn new(call: &'a Call, handle: *const SpiralAlignment) -> Self {
        Self { call, handle }
    }

    /// Of length 1 for NULL, so that the other arguments can still be drawn.
    pub fn info(self) -> Step<SpiralAlignmentInfo> {
        if self.handle.is_null() {
            return Ok(SpiralAlignmentInfo { length: 1.0, to: 1.0, ..Default::default() });
        }
        let out = Output::new(self.call, "the info", 1);
        invoke!(self.call.session, spiral_alignment_info(self.handle, out.pointer()))?;
        out.first()
    }

    pub fn plan(self) -> Step<Probe<'a>> {
        let mut plan = ptr::null_mut();
        invoke!(self.call.session, spiral_alignment_plan(self.handle, &raw mut plan))?;
        self.call.session.own(plan);
        Ok(Probe::new(self.call, plan))
    }

    fn at<T: Plain>(
        self,
        name: &'static str,
        function: unsafe extern "C" fn(*const SpiralAlignment, *const f64, usize, *mut T) -> i32,
        station: f64,
    ) -> Step<T> {
        let out = Output::new(self.call, name, 1);
        // SAFETY: the handle is NULL or alive, and there is one station and one item.
        self.call.session.run(name, || unsafe { function(self.handle, &station, 1, out.pointer()) })?;
        out.first()
    }

    pub fn frame(self, station: f64) -> Step<SpiralFrame3> {
        self.at("a frame", spiral_alignment_frames, station)
    }

    pub fn section(self, station: f64) -> Step<SpiralSection> {
        self.at("a section", spiral_alignment_sections, station)
    }

    pub fn label(self, station: f64) -> Step<f64> {
        self.at("a label", spiral_alignment_stations_to_labels, station)
    }

    /// The plan's station for this one. Where the heights end, the values are the limits from before.
    pub fn on_plan(self, station: f64) -> Step<f64> {
        Ok(station.min(self.info()?.to.next_down()))
    }

    /// Stations that have heights, from the first to the last.
    pub fn samples(self) -> Step<Vec<f64>> {
        let SpiralAlignmentInfo { from, to, .. } = self.info()?;
        let shares = [0.0, 0.013, 0.17, 0.37, 0.41, 0.59, 0.83, 0.97];
        Ok(shares.iter().map(|share| from + share * (to - from)).chain([to]).filter(|_| from < to).collect())
    }

    /// Checks what holds for every alignment: its extent, its notes, and finite frames, sections and labels.
    pub fn sound(self) -> Step<Self> {
        let info @ SpiralAlignmentInfo { length, from, to, .. } = self.info()?;
        ensure!(0.0 <= from && from <= to && to <= length && length > 0.0, "the extent is wrong: {info:?}");
        ensure!(info.rail_distance > 0.0 && info.max_gap >= 0.0 && info.max_step >= 0.0, "a size is wrong: {info:?}");
        string(self.call, info.name)?;
        let notes = string(self.call, info.notes)?;
        ensure!(notes.is_empty() || notes.ends_with('\n'), "the last note has no end of line");
        let mut words = notes.split_whitespace().map(|word| word.trim_matches(['-', ',']));
        ensure!(!words.any(|word| word == "NaN" || word == "inf"), "a note has a number that is not finite: {notes}");
        for station in self.samples()? {
            self.frame(station)?;
            self.section(station)?;
            self.label(station)?;
        }
        Ok(self)
    }
}

/// A copy of the numbers of a curve in space, with an evaluator that owes nothing to the library.
pub struct Spline {
    degree: usize,
    pub points: Vec<Vector>,
    weights: Vec<f64>,
    knots: Vec<f64>,
}

impl Spline {
    pub fn of(call: &Call, curve: *const SpiralCurve3) -> Step<Self> {
        let out = Output::new(call, "the data", 1);
        invoke!(call.session, spiral_curve3_data(curve, out.pointer()))?;
        Self::checked(call, out.first()?)
    }

    /// From the data of a live curve, which must be a clamped NURBS.
    pub fn checked(call: &Call, data: SpiralNurbs3) -> Step<Self> {
        let (degree, count) = (data.degree as usize, data.point_count);
        ensure!((1..count).contains(&degree) && data.knot_count == count + degree + 1, "the counts are off: {data:?}");
        // SAFETY: the arrays have these counts, and their curve is alive.
        let (points, weights, knots) = unsafe {
            (
                Vec::from_iter(slice::from_raw_parts(data.points, count).iter().copied().map(vector)),
                if data.weights.is_null() {
                    vec![1.0; count]
                } else {
                    slice::from_raw_parts(data.weights, count).into()
                },
                slice::from_raw_parts(data.knots, data.knot_count).to_vec(),
            )
        };
        for number in points.as_flattened().iter().chain(&weights).chain(&knots) {
            call.digest(number.to_bits());
            ensure!(number.is_finite(), "the curve has the number {number}");
        }
        let is_clamped = knots[0] == knots[degree] && knots[count] == knots[count + degree];
        ensure!(knots.is_sorted() && is_clamped && knots[0] < knots[count], "the knots are not clamped and rising");
        ensure!(weights.iter().all(|weight| *weight > 0.0), "a weight is not positive");
        Ok(Self { degree, points, weights, knots })
    }

    pub fn domain(&self) -> (f64, f64) {
        (self.knots[0], self.knots[self.points.len()])
    }

    /// By de Boor's rule.
    pub fn at(&self, parameter: f64) -> Vector {
        let (degree, knots, end) = (self.degree, &self.knots, self.domain().1);
        let first = knots.partition_point(|knot| *knot <= parameter && *knot < end) - 1 - degree;
        let mut row = Vec::from_iter((first..=first + degree).map(|i| (self.points[i], self.weights[i])));
        for level in 1..=degree {
            for j in (level..=degree).rev() {
                let (low, high) = (knots[first + j], knots[first + j + degree + 1 - level]);
                let ((a, before), (b, after)) = (row[j - 1], row[j]);
                let [before, after] =
                    [before * ((high - parameter) / (high - low)), after * ((parameter - low) / (high - low))];
                row[j] =
                    (along(along([0.0; 3], before / (before + after), a), after / (before + after), b), before + after);
            }
        }
        row[degree].0
    }
}

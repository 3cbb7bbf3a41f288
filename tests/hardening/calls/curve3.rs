//! Entries that make or ask a curve in space.

use spiral::*;

use super::Step;
use super::arguments::Call;
use super::convert::{nurbs_options, padded};
use super::probe::{ROUNDING, distance};
use super::probe3::{Spline, Track, Vector, along, dot, norm, vector, within};

entries! {
    spiral_alignment_to_nurbs(call) {
        let track = call.alignment("design");
        let info = track.info()?;
        let given = nurbs_options(call, "options", info.length);
        let (options, out, report) = (padded(given), call.new_handle(), call.output("report", 1));
        let options = call.input("options", &options).cast();
        let outcome = invoke!(call, spiral_alignment_to_nurbs(track.handle, options, out.pointer(), report.pointer()));
        let axis = Spline::of(call, out.keep(outcome)?)?;
        for SpiralNurbsReport { position_error, .. } in report.written(1)? {
            let allowed = given.position_tolerance.max(1e-6) + info.max_gap + info.max_step;
            ensure!(position_error <= allowed, "the error is past the tolerance: {position_error:e}");
            follows(&axis, track, position_error, 0.0, |station| Ok(vector(track.frame(station)?.origin)))?;
        }
    }

    spiral_alignment_offset_to_nurbs(call) {
        let track = call.alignment("design");
        let (offset, options) = (call.number("offset", 0.75), padded(nurbs_options(call, "options", track.info()?.length)));
        let (options, out) = (call.input("options", &options).cast(), call.new_handle());
        let error = call.output("position_error", 1);
        let outcome =
            invoke!(call, spiral_alignment_offset_to_nurbs(track.handle, offset, options, out.pointer(), error.pointer()));
        let (line, plan) = (Spline::of(call, out.keep(outcome)?)?, track.plan()?);
        for error in error.written(1)? {
            follows(&line, track, error, offset, |station| {
                let (SpiralFrame { x, y, heading, .. }, section) = (plan.frame(track.on_plan(station)?)?, track.section(station)?);
                let (sin, cos) = section.roll.sin_cos();
                Ok(along([x, y, section.height + section.lift], offset, [-heading.sin() * cos, heading.cos() * cos, sin]))
            })?;
        }
    }

    spiral_curve_place(call) {
        let curve = call.curve("curve", "clothoid");
        let plane = SpiralFrame3 {
            origin: point(call, "plane.origin", [5.0, 7.0, -3.0]),
            forward: point(call, "plane.forward", [0.6, 0.0, 0.8]),
            left: point(call, "plane.left", [0.0, 1.0, 0.0]),
            up: point(call, "plane.up", [-0.8, 0.0, 0.6]),
        };
        let options = padded(nurbs_options(call, "options", curve.size()?));
        let (options, out, report) = (call.input("options", &options).cast(), call.new_handle(), call.output("report", 1));
        let outcome = invoke!(call, spiral_curve_place(curve.handle, plane, options, out.pointer(), report.pointer()));
        let placed = Spline::of(call, out.keep(outcome)?)?;
        let unit = |direction: Vector| along([0.0; 3], 1.0 / norm(direction), direction);
        let (origin, forward, left) = (vector(plane.origin), unit(vector(plane.forward)), vector(plane.left));
        let left = unit(along(left, -dot(left, forward), forward));
        for SpiralNurbsReport { position_error, .. } in report.written(1)? {
            let (first, last) = placed.domain();
            for (parameter, end) in [(first, curve.start()?), (last, curve.end()?)] {
                let expected = along(along(origin, end.x, forward), end.y, left);
                let rounding = ROUNDING * distance(end, [0.0; 2]);
                within(placed.at(parameter), expected, position_error + rounding, curve.extent()?)?;
            }
        }
    }

    spiral_curve3_free(call) {
        call.session.free::<SpiralCurve3>(call.handle("curve", "placed"));
    }

    spiral_curve3_data(call) {
        Spline::checked(call, value!(call, spiral_curve3_data(call.handle("curve", "placed")))?)?;
    }

    spiral_curve3_translate(call) {
        let (curve, by) = (call.handle("curve", "placed"), point(call, "by", [5.0, 7.0, -3.0]));
        let moved = Spline::of(call, made!(call, spiral_curve3_translate(curve, by))?)?;
        let expected = Spline::of(call, curve)?.points.into_iter().map(|point| along(point, 1.0, vector(by)));
        ensure!(moved.points.into_iter().eq(expected), "the control points are not the moved ones");
    }
}

fn point(call: &Call, name: &str, usual: Vector) -> SpiralPoint3 {
    let [x, y, z] = [0, 1, 2].map(|i| call.number(format_args!("{name}.{}", ["x", "y", "z"][i]), usual[i]));
    SpiralPoint3 { x, y, z }
}

/// Checks that a line at this offset has the stations for its parameter, and is within its `error` of the true one.
fn follows(line: &Spline, track: Track, error: f64, offset: f64, truth: impl Fn(f64) -> Step<Vector>) -> Step<()> {
    let SpiralAlignmentInfo { from, to, length, .. } = track.info()?;
    ensure!(line.domain() == (from, to), "the knots run over {:?}, not from {from:?} to {to:?}", line.domain());
    let mut samples = track.samples()?.into_iter();
    samples.try_for_each(|station| within(line.at(station), truth(station)?, error, length + offset.abs()))
}

//! Entries that ask a curve for its numbers and its points.

use spiral::*;

use super::probe::{close, distance, near, slack};

/// Enough to fill a SIMD block and leave some over.
const BATCH: usize = 9;
/// Items of a batch that are compared with a second opinion.
const COMPARED: usize = 12;

entries! {
    spiral_curve_kind(call) {
        let kind = value!(call, spiral_curve_kind(call.handle("curve", "clothoid")))?;
        ensure!((SPIRAL_KIND_LINE..=SPIRAL_KIND_OFFSET).contains(&kind), "the kind is {kind}");
    }

    spiral_curve_length(call) {
        let curve = call.curve("curve", "clothoid");
        value!(call, spiral_curve_length(curve.handle))?;
        curve.sound()?;
    }

    spiral_curve_domain(call) {
        let (first, last) = (call.output("first", 1), call.output("last", 1));
        invoke!(call, spiral_curve_domain(call.handle("curve", "nurbs"), first.pointer(), last.pointer()))?;
        ensure!(first.first()? <= last.first()?, "the domain runs backwards");
    }

    spiral_curve_points(call) {
        let (curve, count) = (call.curve("curve", "clothoid"), call.count("count", BATCH));
        let (stations, out) = (call.spaced("stations", count, (0.0, curve.length()?)), call.output("out", count));
        invoke!(call, spiral_curve_points(curve.handle, call.input("stations", &stations), count, out.pointer()))?;
        for (point, station) in out.written(count)?.into_iter().zip(stations).take(COMPARED) {
            near("a point", point, curve.frame(station)?, curve.length()?)?;
        }
    }

    spiral_curve_frames(call) {
        let (curve, count) = (call.curve("curve", "clothoid"), call.count("count", BATCH));
        let (stations, out) = (call.spaced("stations", count, (0.0, curve.length()?)), call.output("out", count));
        invoke!(call, spiral_curve_frames(curve.handle, call.input("stations", &stations), count, out.pointer()))?;
        for (frame, station) in out.written(count)?.into_iter().zip(stations).take(COMPARED) {
            near("a frame", frame, curve.frame(station)?, curve.length()?)?;
        }
    }

    spiral_curve_evaluate(call) {
        let (curve, count) = (call.curve("curve", "nurbs"), call.count("count", 3));
        let (parameters, order) = (call.spaced("parameters", count, curve.domain()?), call.integer("order", 3) as u32);
        let each = order.min(3) as usize + 1;
        let (given, out) = (call.input("parameters", &parameters), call.output("out", count.saturating_mul(each)));
        invoke!(call, spiral_curve_evaluate(curve.handle, given, count, order, out.pointer()))?;
        let (start, extent) = (curve.start()?, curve.extent()?);
        for point in out.written(count * each)?.into_iter().step_by(each) {
            ensure!(distance(point, start) <= curve.length()? + slack(start, extent), "a point is too far: {point:?}");
        }
    }

    spiral_curve_parameters_to_stations(call) {
        let (curve, count) = (call.curve("curve", "nurbs"), call.count("count", BATCH));
        let (parameters, out) = (call.spaced("parameters", count, curve.domain()?), call.output("out", count));
        let given = call.input("parameters", &parameters);
        invoke!(call, spiral_curve_parameters_to_stations(curve.handle, given, count, out.pointer()))?;
        for (station, parameter) in out.written(count)?.into_iter().zip(parameters).take(COMPARED) {
            near("a station's point", curve.frame(station)?, curve.point_at_parameter(parameter)?, curve.length()?)?;
        }
    }

    spiral_curve_stations_to_parameters(call) {
        let (curve, count) = (call.curve("curve", "nurbs"), call.count("count", BATCH));
        let (stations, out) = (call.spaced("stations", count, (0.0, curve.length()?)), call.output("out", count));
        let given = call.input("stations", &stations);
        invoke!(call, spiral_curve_stations_to_parameters(curve.handle, given, count, out.pointer()))?;
        let (first, last) = curve.domain()?;
        ensure!(out.written(count)?.iter().all(|t| (first..=last).contains(t)), "a parameter is outside the domain");
    }

    spiral_curve_bounds(call) {
        let curve = call.curve("curve", "clothoid");
        let SpiralBox { min, max } = value!(call, spiral_curve_bounds(curve.handle))?;
        ensure!(min.x <= max.x && min.y <= max.y, "the box is empty");
        for share in [0.0, 0.4, 1.0] {
            let point = curve.frame(share * curve.length()?)?;
            near(
                "a point in the box",
                point,
                [point.x.clamp(min.x, max.x), point.y.clamp(min.y, max.y)],
                curve.length()?,
            )?;
        }
    }

    spiral_curve_piece_count(call) {
        ensure!(value!(call, spiral_curve_piece_count(call.handle("curve", "road")))? >= 1, "there are no pieces");
    }

    spiral_curve_piece_stations(call) {
        let (curve, list) = (call.curve("curve", "road"), call.list(64));
        let out = call.output("stations", list.capacity);
        let outcome = invoke!(
            call,
            spiral_curve_piece_stations(curve.handle, out.pointer(), list.capacity, list.count.pointer())
        );
        let count = list.filled(outcome)?;
        ensure!(
            count == curve.piece_count()? + 1 && out.written(count)?.is_sorted(),
            "the stations are not the pieces'"
        );
    }

    spiral_gcs_data(call) {
        let curve = call.curve("curve", "gcs");
        near("the start", value!(call, spiral_gcs_data(curve.handle))?.start, curve.start()?, 0.0)?;
    }

    spiral_gcs_to_form(call) {
        let gcs = call.curve("gcs", "gcs");
        let form = value!(call, spiral_gcs_to_form(gcs.handle))?;
        close(
            "the last heading",
            gcs.start()?.heading + form.theta,
            gcs.end()?.heading,
            form.theta.abs() + form.t.abs(),
        )?;
    }

    spiral_transition_data(call) {
        let curve = call.curve("curve", "viennese");
        let data = value!(call, spiral_transition_data(curve.handle))?;
        close("the length", data.to - data.from, curve.length()?, data.length)?;
    }

    spiral_nurbs_data(call) {
        let data = value!(call, spiral_nurbs_data(call.handle("curve", "nurbs")))?;
        ensure!(data.knot_count == data.point_count + data.degree as usize + 1, "the counts disagree: {data:?}");
        // SAFETY: the arrays live as long as the curve.
        let knots = unsafe { std::slice::from_raw_parts(data.knots, data.knot_count) };
        ensure!(knots.is_sorted(), "the knots fall");
    }

    spiral_c_bezier_data(call) {
        let (curve, out) = (call.curve("curve", "c_bezier"), call.output("out", 4));
        invoke!(call, spiral_c_bezier_data(curve.handle, out.pointer()))?;
        let points = out.written(4)?;
        curve.runs(points[0], points[3], 0.0)?;
    }
}

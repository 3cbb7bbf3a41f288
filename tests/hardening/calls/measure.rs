//! Entries that measure, divide and project.

use spiral::*;

use super::Step;
use super::arguments::items;
use super::outputs::{List, Output};
use super::probe::{Probe, allowing, close, distance, near, slack};

entries! {
    spiral_curve_deviation(call) {
        let (candidate, reference) = (call.curve("candidate", "bezier"), call.curve("reference", "clothoid"));
        let deviation = value!(call, spiral_curve_deviation(candidate.handle, reference.handle))?;
        let (start, size) = (reference.start()?, candidate.extent()? + reference.extent()?);
        let apart = distance(candidate.start()?, start);
        ensure!(
            deviation.position + slack(start, size + apart) >= apart,
            "the starts are further apart: {deviation:?}"
        );
    }

    spiral_curve_curvature_extrema(call) {
        let (curve, list) = (call.curve("curve", "nurbs"), call.list(64));
        let out = call.output("stations", list.capacity);
        let count = list.count.pointer();
        rising(
            curve,
            &list,
            &out,
            invoke!(call, spiral_curve_curvature_extrema(curve.handle, out.pointer(), list.capacity, count)),
        )?;
    }

    spiral_curve_inflections(call) {
        let (curve, list) = (call.curve("curve", "nurbs"), call.list(64));
        let out = call.output("stations", list.capacity);
        let count = list.count.pointer();
        rising(
            curve,
            &list,
            &out,
            invoke!(call, spiral_curve_inflections(curve.handle, out.pointer(), list.capacity, count)),
        )?;
    }

    spiral_curve_fairness(call) {
        let fairness = value!(call, spiral_curve_fairness(call.handle("curve", "nurbs")))?;
        let SpiralFairness { min_curvature, max_curvature, bending_energy, variation, .. } = fairness;
        ensure!(
            min_curvature <= max_curvature && bending_energy >= 0.0 && variation >= 0.0,
            "impossible: {fairness:?}"
        );
    }

    spiral_curve_divide(call) {
        let (curve, count) = (call.curve("curve", "nurbs"), call.count("count", 11));
        let tolerance = call.number("tolerance", 1e-6 * curve.size()?);
        let (points, parameters) = (call.output("points", count), call.output("parameters", count));
        invoke!(call, spiral_curve_divide(curve.handle, count, tolerance, points.pointer(), parameters.pointer()))?;
        stepped(curve, &points, &parameters, count, (curve.length()? / (count - 1) as f64, tolerance))?;
    }

    spiral_curve_divide_by_spacing(call) {
        let (curve, list) = (call.curve("curve", "nurbs"), call.list(64));
        let spacing = call.number("spacing", 0.07 * curve.size()?);
        let tolerance = call.number("tolerance", 1e-6 * curve.size()?);
        let (points, parameters) = (call.output("points", list.capacity), call.output("parameters", list.capacity));
        let count = list.filled(invoke!(
            call,
            spiral_curve_divide_by_spacing(
                curve.handle,
                spacing,
                tolerance,
                points.pointer(),
                parameters.pointer(),
                list.capacity,
                list.count.pointer()
            )
        ))?;
        stepped(curve, &points, &parameters, count, (spacing, tolerance))?;
    }

    spiral_curve_to_polyline(call) {
        let (curve, list) = (call.curve("curve", "nurbs"), call.list(256));
        let tolerance = call.number("tolerance", 1e-3 * curve.size()?);
        let (points, parameters) = (call.output("points", list.capacity), call.output("parameters", list.capacity));
        let count = list.filled(invoke!(
            call,
            spiral_curve_to_polyline(
                curve.handle,
                tolerance,
                points.pointer(),
                parameters.pointer(),
                list.capacity,
                list.count.pointer()
            )
        ))?;
        ensure!(parameters.written(count)?.is_sorted(), "the parameters fall");
        if let [first, .., last] = points.written(count)?[..] {
            curve.runs(first, last, curve.extent()?)?;
        }
    }

    spiral_bezier_divide(call) {
        let (bezier, count) = (call.curve("bezier", "bezier"), call.count("count", 11));
        let (method, segments) = (call.integer("method", SPIRAL_DIVISION_CUBIC_SPLINE), call.count("segments", 0));
        let (points, parameters) = (call.output("points", count), call.output("parameters", count));
        invoke!(
            call,
            spiral_bezier_divide(bezier.handle, count, method, segments, points.pointer(), parameters.pointer())
        )?;
        stepped(bezier, &points, &parameters, count, (0.0, bezier.length()?))?;
    }

    spiral_curve_unevenness(call) {
        let (curve, count) = (call.handle("curve", "nurbs"), call.count("count", 3));
        let points = call.array("points", count, |name, i| call.point(name, 20.0 * i as f64, 1.0));
        let unevenness = value!(call, spiral_curve_unevenness(curve, call.input("points", &points), count))?;
        ensure!(unevenness >= 0.0, "the unevenness is negative");
    }

    spiral_curve_project(call) {
        let (curve, count) = (call.curve("curve", "clothoid"), call.count("count", 2));
        let points = call.array("points", count, |name, i| call.point(name, 6.0 + 5.0 * (i % 7) as f64, 3.0));
        let out = call.output("out", count);
        invoke!(call, spiral_curve_project(curve.handle, call.input("points", &points), count, out.pointer()))?;
        for (SpiralProjection { station, offset }, point) in out.written(count)?.into_iter().zip(points).take(4) {
            let (foot, size) = (curve.frame(station)?, curve.extent()? + offset.abs());
            close("the offset", offset.abs(), distance(point, foot), size)?;
            for share in [0.0, 0.4, 1.0] {
                let other = distance(point, curve.frame(share * curve.length()?)?);
                ensure!(offset.abs() <= other + slack(foot, size), "another point is nearer: at the share {share}");
            }
        }
    }

    spiral_curve_unproject(call) {
        let (curve, count) = (call.curve("curve", "clothoid"), call.count("count", 2));
        let step = curve.length()? / items(count).max(1) as f64;
        let places = call.array("projections", count, |name, i| SpiralProjection {
            station: call.number(format_args!("{name}.station"), step * i as f64),
            offset: call.length(format_args!("{name}.offset"), 2.0),
        });
        let out = call.output("out", count);
        invoke!(call, spiral_curve_unproject(curve.handle, call.input("projections", &places), count, out.pointer()))?;
        for (point, SpiralProjection { station, offset }) in out.written(count)?.into_iter().zip(places).take(4) {
            close(
                "the distance",
                distance(point, curve.frame(station)?),
                offset.abs(),
                curve.extent()? + offset.abs(),
            )?;
        }
    }
}

fn rising(curve: Probe, list: &List, out: &Output<f64>, outcome: Step<()>) -> Step<()> {
    let (stations, length) = (out.written(list.filled(outcome)?)?, curve.length()?);
    ensure!(stations.is_sorted() && stations.iter().all(|s| (0.0..=length).contains(s)), "bad stations: {stations:?}");
    Ok(())
}

/// Checks that the parameters rise, and that the first points are `step` apart along the curve.
fn stepped(
    curve: Probe,
    points: &Output<SpiralPoint>,
    parameters: &Output<f64>,
    count: usize,
    (step, tolerance): (f64, f64),
) -> Step<()> {
    ensure!(parameters.written(count)?.is_sorted(), "the parameters fall");
    for (i, point) in points.written(count)?.into_iter().enumerate().take(6) {
        let expected = curve.frame((step * i as f64).min(curve.length()?))?;
        near("a point", point, expected, curve.extent()? + allowing(tolerance))?;
    }
    Ok(())
}

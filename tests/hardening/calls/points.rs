//! Entries that make curves from points.

use std::fmt::Display;
use std::ptr;

use spiral::*;

use super::Step;
use super::arguments::Call;
use super::convert::padded;
use super::outputs::Output;
use super::probe::{Probe, allowing, near, slack};

entries! {
    spiral_clothoid_spline(call) {
        let (count, flags) = (call.count("count", 4), call.integer("flags", 0) as u32);
        let nodes = call.array("nodes", count, |name, i| node(call, name, [20.0 * i as f64, 15.0 * (i % 2) as f64], i == 1));
        let (out, stations, pinned) = (call.new_handle(), call.output("stations", count), call.output::<usize>("pinned", 1));
        let given = call.input("nodes", &nodes);
        let curve = out.adopt(invoke!(call, spiral_clothoid_spline(given, count, flags, out.pointer(), stations.pointer(), pinned.pointer())))?;
        ensure!(pinned.written(1)?.iter().all(|&pinned| pinned <= 2 * count), "more pins than ends of spans");
        for (node, station) in nodes.iter().zip(stations.written(count)?).take(8) {
            near("a node", curve.frame(station)?, SpiralPoint { x: node.x, y: node.y }, curve.length()?)?;
        }
    }

    spiral_clothoid_fit_points(call) {
        let count = call.count("count", 12);
        let points = call.array("points", count, |name, i| call.point(name, 2.0 * i as f64, 0.02 * (i * i) as f64));
        let (tolerance, given) = (call.length("tolerance", 0.01), call.input("points", &points));
        let (out, reported) = (call.new_handle(), call.output("max_distance", 1));
        let curve = out.adopt(with_options(call, |options| {
            invoke!(call, spiral_clothoid_fit_points(given, count, tolerance, options, out.pointer(), reported.pointer()))
        }))?;
        passes(call, curve, &points[..count.min(12)], reported.written(1)?.first().copied(), tolerance)?;
    }

    spiral_clothoid_fit_curve(call) {
        let source = call.curve("curve", "bezier");
        let tolerance = call.number("tolerance", 0.01 * source.size()?);
        let (out, reported) = (call.new_handle(), call.output("max_distance", 1));
        let curve = out.adopt(with_options(call, |options| {
            invoke!(call, spiral_clothoid_fit_curve(source.handle, tolerance, options, out.pointer(), reported.pointer()))
        }))?;
        let point = |share: f64| source.frame(share * source.length()?).map(|SpiralFrame { x, y, .. }| SpiralPoint { x, y });
        passes(call, curve, &[point(0.0)?, point(0.37)?, point(1.0)?], reported.written(1)?.first().copied(), tolerance)?;
    }
}

/// A heading and a curvature are drawn only if they are usually given, since they are not read otherwise.
fn node(call: &Call, name: &dyn Display, [x, y]: [f64; 2], is_given: bool) -> SpiralNode {
    let SpiralPoint { x, y } = call.point(name, x, y);
    let flags = call.integer(format_args!("{name}.flags"), if is_given { 3 } else { 0 }) as u32;
    let heading = if is_given { call.number(format_args!("{name}.heading"), 0.0) } else { 0.0 };
    let curvature = if is_given { call.curvature(format_args!("{name}.curvature"), 0.01) } else { 0.0 };
    SpiralNode { x, y, heading, curvature, flags }
}

fn with_options(call: &Call, fit: impl FnOnce(*const SpiralFitOptions) -> Step<()>) -> Step<()> {
    let tied = call.integer("tied", 0);
    let end = |bit: i32, name: &str, place| (tied & bit != 0).then(|| node(call, &name, place, true));
    let ends = [end(1, "options.start", [0.0, 0.0]), end(2, "options.end", [60.0, 9.0])];
    let [start, end] = ends.each_ref().map(|end| end.as_ref().map_or(ptr::null(), ptr::from_ref));
    let struct_size = call.count("options.struct_size", size_of::<SpiralFitOptions>());
    let options = padded(SpiralFitOptions { struct_size, noise: call.length("options.noise", 0.002), start, end });
    fit(call.input("options", &options).cast())
}

fn passes(call: &Call, curve: Probe, points: &[SpiralPoint], reported: Option<f64>, tolerance: f64) -> Step<()> {
    let bound = reported.unwrap_or(tolerance);
    ensure!((0.0..=tolerance).contains(&bound), "max_distance is {bound:e}");
    for point in points.iter().filter(|point| point.x.abs().max(point.y.abs()) <= SPIRAL_MAX_MAGNITUDE) {
        let foot = Output::<SpiralProjection>::new(call, "a foot", 1);
        invoke!(call.session, spiral_curve_project(curve.handle, ptr::from_ref(point), 1, foot.pointer()))?;
        let offset = foot.first()?.offset.abs();
        ensure!(offset <= slack(*point, curve.extent()? + allowing(bound)), "a point is {offset:e} away");
    }
    Ok(())
}

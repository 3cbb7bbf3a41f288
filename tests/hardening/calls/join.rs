//! Entries that join poses, lines and circles.

use std::fmt::Display;

use spiral::*;

use super::Step;
use super::arguments::{Call, items};
use super::probe::{Place, Probe, allowing, distance, near, on_circle, on_line, same_heading, through};

entries! {
    spiral_clothoid_g1(call) {
        let (from, to) = (call.pose("from", 1.0, 2.0, 0.3), call.pose("to", 21.0, 9.0, 0.9));
        joins_poses(curve!(call, spiral_clothoid_g1(from, to))?, from, to)?;
    }

    spiral_clothoid_g2(call) {
        let (from, to) = (call.pose("from", 1.0, 2.0, 0.3), call.pose("to", 21.0, 9.0, 0.9));
        let (k0, k1) = (call.curvature("k0", 0.02), call.curvature("k1", -0.05));
        joins_poses(curve!(call, spiral_clothoid_g2(from, k0, to, k1))?, from, to)?;
    }

    spiral_gcs_g2(call) {
        let (from, to) = (call.pose("from", 0.0, 0.0, 0.0), call.pose("to", 9.753, 1.637, 0.5));
        let (k0, k1, tolerance) =
            (call.curvature("k0", 0.0), call.curvature("k1", 0.1), call.length("tolerance", 0.01));
        curve!(call, spiral_gcs_g2(from, k0, to, k1, tolerance))?.runs(from, to, allowing(tolerance))?;
    }

    spiral_layout_corner(call) {
        let (from, to) = (call.point("from", -100.0, 1.0), call.point("to", 80.0, 60.0));
        let corner = intersection(call, &"corner", 2.0, 1.0);
        rounds_corner(curve!(call, spiral_layout_corner(from, corner, to))?, from, corner, to)?;
    }

    spiral_layout_alignment(call) {
        let count = call.count("count", 2);
        let corners = call
            .array("intersections", count, |name, i| intersection(call, name, 100.0 * i as f64, 30.0 * (i % 2) as f64));
        let last = items(count) as f64;
        let (from, to) = (call.point("from", -100.0, 30.0), call.point("to", 100.0 * last, 30.0 * (last % 2.0)));
        curve!(call, spiral_layout_alignment(from, call.input("intersections", &corners), count, to))?
            .runs(from, to, 0.0)?;
    }

    spiral_layout_line_to_circle(call) {
        let (line, circle) = line_and_circle(call);
        let curve = curve!(call, spiral_layout_line_to_circle(line, circle, call.integer("law", SPIRAL_LAW_BLOSS)))?;
        joins_line_to_circle(curve, line, circle)?;
    }

    spiral_layout_circle_to_circle(call) {
        let (from, to) = circles(call);
        let curve = curve!(call, spiral_layout_circle_to_circle(from, to, call.integer("law", SPIRAL_LAW_CLOTHOID)))?;
        joins_circles(curve, from, to)?;
    }

    spiral_cubic_from_pose(call) {
        let (start, angle, radius) =
            (call.pose("start", 3.0, -2.0, 0.5), call.number("angle", 0.6), call.length("radius", 10.0));
        let curve =
            curve!(call, spiral_cubic_from_pose(start, angle, radius, call.number("m", 1.0), call.number("q", 0.0)))?;
        near("the start", curve.start()?, start, 0.0)?;
    }

    spiral_cubic_least_q(call) {
        let q = value!(call, spiral_cubic_least_q(call.number("angle", 0.6), call.number("m", 1.0)))?;
        ensure!(q > 0.0, "q is not positive");
    }

    spiral_cubic_line_to_circle(call) {
        let (line, circle) = line_and_circle(call);
        joins_line_to_circle(
            curve!(call, spiral_cubic_line_to_circle(line, circle, call.number("m", 1.0)))?,
            line,
            circle,
        )?;
    }

    spiral_cubic_circle_to_circle(call) {
        let ((from, to), m0, m1) = (circles(call), call.number("m0", 1.0), call.number("m1", 0.8));
        joins_circles(curve!(call, spiral_cubic_circle_to_circle(from, to, m0, m1))?, from, to)?;
    }

    spiral_c_bezier_circle_to_circle(call) {
        let (from, to) = circles(call);
        joins_circles(curve!(call, spiral_c_bezier_circle_to_circle(from, to, call.number("m", 1.25)))?, from, to)?;
    }

    spiral_cubic_corner(call) {
        let [from, corner, to] = corner_points(call);
        curve!(call, spiral_cubic_corner(from, corner, to, call.length("radius", 10.0)))?.runs(from, to, 0.0)?;
    }

    spiral_cubic_corner_max_radius(call) {
        let [from, corner, to] = corner_points(call);
        ensure!(value!(call, spiral_cubic_corner_max_radius(from, corner, to))? > 0.0, "the radius is not positive");
    }

    spiral_cubic_corner_by_shape(call) {
        let ([from, corner, to], radius) = (corner_points(call), call.length("radius", 10.0));
        let (m0, m1, angle0) = (call.number("m0", 1.0), call.number("m1", 0.8), call.number("angle0", 0.0));
        let curve = curve!(call, spiral_cubic_corner_by_shape(from, corner, to, radius, m0, m1, angle0))?;
        rounds_corner(curve, from, corner, to)?;
    }

    spiral_cubic_guided_spline(call) {
        let (count, closed) = (call.count("count", 4), call.integer("closed", 0));
        // A zigzag inside the fence, which only a few points stay within.
        let points = call
            .array("points", count, |name, i| call.point(name, 10.0 + 20.0 * i as f64, 20.0 + 15.0 * (i % 2) as f64));
        let radii = call.array("radii", count, |name, _| call.length(name, 0.0));
        let boundary_count = call.count("boundary_count", 1);
        let boundaries = call.array("boundaries", boundary_count, |name, _| call.handle(name, "fence"));
        let (out, radii_used) = (call.new_handle(), call.output("radii_used", count));
        let curve = out.adopt(invoke!(
            call,
            spiral_cubic_guided_spline(
                call.input("points", &points),
                call.input("radii", &radii),
                count,
                closed,
                call.input("boundaries", &boundaries),
                boundary_count,
                out.pointer(),
                radii_used.pointer()
            )
        ))?;
        ensure!(radii_used.written(count)?.iter().all(|radius| *radius >= 0.0), "a radius is negative");
        let [from, to] =
            if closed == 1 { [curve.start()?.place(); 2] } else { [points[0].place(), points[count - 1].place()] };
        curve.runs(from, to, 0.0)?;
    }

    spiral_circle_profile(call) {
        let (count, closed) = (call.count("count", 4), call.integer("closed", 0));
        // A slalom.
        let circles =
            call.array("circles", count, |name, i| call.circle(name, 21.0 * i as f64, 1.0, [10.0, -10.0][i % 2]));
        let m =
            call.array("m", items(count).saturating_sub(usize::from(closed == 0)), |name, _| call.number(name, 0.0));
        let (given, method) = (call.input("circles", &circles), call.integer("method", SPIRAL_PROFILE_CUBIC));
        let curve = curve!(call, spiral_circle_profile(given, call.input("m", &m), count, closed, method))?;
        let (size, last) = (curve.length()?, circles[if closed == 1 { 0 } else { count - 1 }]);
        // Stations pass over a transition that is shorter than their rounding.
        if circles.iter().all(|circle| circle.radius.abs() > 1e-12 * size) {
            joins_circles(curve, circles[0], last)?;
        }
    }
}

fn intersection(call: &Call, name: &dyn Display, x: f64, y: f64) -> SpiralIntersection {
    let SpiralCircle { x, y, radius } = call.circle(name, x, y, 50.0);
    let law = call.integer(format_args!("{name}.law"), SPIRAL_LAW_VIENNESE);
    let length = |field: &str, usual: f64| call.length(format_args!("{name}.{field}"), usual);
    let (entry_length, exit_length) = (length("entry_length", 10.0), length("exit_length", 15.0));
    let cant_shift = length("cant_shift", if law == SPIRAL_LAW_VIENNESE { 0.1 } else { 0.0 });
    SpiralIntersection { x, y, radius, entry_length, exit_length, law, cant_shift }
}

fn line_and_circle(call: &Call) -> (SpiralPose, SpiralCircle) {
    (call.pose("line", 1.0, 0.0, 0.0), call.circle("circle", 30.0, 11.0, 10.0))
}

fn circles(call: &Call) -> (SpiralCircle, SpiralCircle) {
    (call.circle("from", 1.0, 2.0, 10.0), call.circle("to", 21.0, 4.0, -7.0))
}

fn corner_points(call: &Call) -> [SpiralPoint; 3] {
    [call.point("from", -30.0, 1.0), call.point("corner", 2.0, 1.0), call.point("to", 20.0, 25.0)]
}

fn joins_poses(curve: Probe, from: SpiralPose, to: SpiralPose) -> Step<()> {
    curve.runs(from, to, 0.0)?;
    same_heading("the first heading", curve.start()?.heading, from.heading)?;
    same_heading("the last heading", curve.end()?.heading - from.heading, to.heading - from.heading)
}

fn joins_line_to_circle(curve: Probe, line: SpiralPose, circle: SpiralCircle) -> Step<()> {
    let size = curve.length()? + distance(line, circle);
    on_line(curve.start()?, line, size)?;
    on_circle(curve.end()?, circle, size)
}

fn joins_circles(curve: Probe, from: SpiralCircle, to: SpiralCircle) -> Step<()> {
    on_circle(curve.start()?, from, curve.length()?)?;
    on_circle(curve.end()?, to, curve.length()?)
}

fn rounds_corner(curve: Probe, from: SpiralPoint, corner: impl Place, to: SpiralPoint) -> Step<()> {
    on_line(curve.start()?, through(corner, from), curve.length()?)?;
    on_line(curve.end()?, through(corner, to), curve.length()?)
}

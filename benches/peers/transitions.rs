//! Cubic and C-Bézier transitions, with their checks and their handles, beside a G1 fit of the Clothoids library.

use std::f64::consts::TAU;
use std::hint::black_box;
use std::ptr;

use spiral::*;

use crate::clothoids;
use crate::common::{Curve, Vec2, pose};
use crate::timing::race;

/// The aim for one transition, in G1 fits: about 2 µs.
const AIM: f64 = 4.0;
/// Each transition is timed over this many places of a dragged circle or point.
const DRAGS: usize = 16;

fn circle(x: f64, y: f64, radius: f64) -> SpiralCircle {
    SpiralCircle { x, y, radius }
}

fn point(x: f64, y: f64) -> SpiralPoint {
    SpiralPoint { x, y }
}

/// Makes a curve and frees it.
macro_rules! job {
    ($function:ident($($argument:expr),*)) => {
        drop(black_box(make!($function($(black_box($argument)),*)).unwrap()))
    };
}

pub fn run() {
    let mut peer = clothoids::time_g1();
    let (base, start, origin) = (circle(0.0, 0.0, 2.0), point(-3.0, 0.0), point(0.0, 0.0));
    let constructions: [(&str, &dyn Fn(f64)); 11] = [
        ("spiral from a pose", &|d| job!(spiral_cubic_from_pose(pose(1.0, 2.0, d), 0.3 * d, 2.0, 1.0, 0.0))),
        ("line to circle", &|d| job!(spiral_cubic_line_to_circle(pose(0.0, 0.0, 0.1), circle(0.0, 1.0 + d, 1.0), 1.0))),
        ("line to circle, m 0.4", &|d| {
            job!(spiral_cubic_line_to_circle(pose(0.0, 0.0, 0.1), circle(0.0, 1.0 + d, 1.0), 0.4))
        }),
        ("cubic S, one m", &|d| job!(spiral_cubic_circle_to_circle(base, circle(3.0 + d, 1.0, -1.0), 1.0, 1.0))),
        ("cubic C, two m", &|d| job!(spiral_cubic_circle_to_circle(base, circle(1.0 + d, 1.0, 1.0), 1.0, 2.0))),
        ("cubic S, m 0.4, 0.5", &|d| job!(spiral_cubic_circle_to_circle(base, circle(3.0 + d, 1.0, -1.0), 0.4, 0.5))),
        ("corner", &|d| job!(spiral_cubic_corner(start, origin, point(d - 1.0, 2.0), 0.2))),
        ("corner by shape", &|d| {
            job!(spiral_cubic_corner_by_shape(start, origin, point(d - 1.0, 2.0), 0.2, 3.0, 0.8, 0.5))
        }),
        ("largest radius", &|d| {
            black_box::<f64>(get!(spiral_cubic_corner_max_radius(start, origin, point(d - 1.0, 2.0))).unwrap());
        }),
        ("C-Bezier S", &|d| job!(spiral_c_bezier_circle_to_circle(base, circle(3.0 + d, 1.0, -1.0), 1.0))),
        ("C-Bezier C", &|d| job!(spiral_c_bezier_circle_to_circle(base, circle(1.0 + d, 1.0, 1.0), 1.22))),
    ];
    for (name, construct) in constructions {
        let mut drag = || (1..=DRAGS).for_each(|i| construct(4.0 * i as f64 / DRAGS as f64));
        let (ours, fit) = beside(&mut drag, &mut peer);
        let fits = ours / DRAGS as f64 / fit;
        let mark = if fits > AIM { "  MISSED" } else { "" };
        println!("{name:<24}{:7.0} ns {fits:6.2} G1 fits (aim {AIM} or fewer){mark}", 1e9 * ours / DRAGS as f64);
    }

    for count in [1000, 10000] {
        for (name, bulge) in [("lines", 0.0), ("arcs", 0.3)] {
            let (polygon, wall) = gear(count, bulge);
            let (boundaries, mut radii) = ([wall.0.cast_const()], vec![0.0; count]);
            let mut round = || {
                let (mut out, points, used) = (ptr::null_mut(), polygon.as_ptr(), radii.as_mut_ptr());
                let outcome = call!(spiral_cubic_guided_spline(
                    points,
                    ptr::null(),
                    count,
                    1,
                    boundaries.as_ptr(),
                    1,
                    &mut out,
                    used
                ));
                Curve::adopt(outcome, out).unwrap();
            };
            report(&format!("guided spline, {count} corners in {count} {name}"), beside(&mut round, &mut peer), count);
        }
    }
    let circles: Vec<_> = (0..1000).map(zigzag_circle).collect();
    for (name, method) in [("cubic", SPIRAL_PROFILE_CUBIC), ("C-Bezier", SPIRAL_PROFILE_C_BEZIER)] {
        let mut join = || job!(spiral_circle_profile(circles.as_ptr(), ptr::null(), circles.len(), 0, method));
        report(&format!("{name} profile, 1000 circles"), beside(&mut join, &mut peer), circles.len());
    }
}

/// The seconds for `job` and for one fit, which are NaN without the peer.
fn beside(job: &mut dyn FnMut(), peer: &mut Option<impl FnMut()>) -> (f64, f64) {
    match peer {
        Some(fit) => race([job, fit]).into(),
        None => (race([job])[0], f64::NAN),
    }
}

fn report(name: &str, (ours, fit): (f64, f64), count: usize) {
    println!("{name}: {:.2} ms, {:.1} G1 fits each", 1e3 * ours, ours / count as f64 / fit);
}

fn zigzag_circle(i: u32) -> SpiralCircle {
    let row = f64::from(i % 2);
    circle(3.0 * f64::from(i), 9.0 * row, 1.0 - 2.0 * row)
}

/// A closed polygon like a gear, and a wall just outside it, whose pieces each turn by `bulge`. The wall limits the
/// radius of every hollow corner, which is half of them.
fn gear(count: usize, bulge: f64) -> (Vec<SpiralPoint>, Curve) {
    let vertex = |i: usize, beyond: f64| {
        let radius = count as f64 * 10.0 / TAU + 8.0 * (i % 2) as f64 + beyond;
        Vec2::from_angle(TAU * (i % count) as f64 / count as f64) * radius
    };
    let piece = |i: usize| {
        let wall = |i: usize| vertex(i, if i.is_multiple_of(2) { 0.3 } else { 3.0 });
        let (start, chord) = (wall(i), wall(i + 1) - wall(i));
        let length = chord.length() * if bulge == 0.0 { 1.0 } else { 0.5 * bulge / (0.5 * bulge).sin() };
        Curve::gcs(pose(start.x, start.y, chord.atan2() - 0.5 * bulge), bulge / length, bulge / length, length, 0.0)
    };
    let wall = Curve::path(&(0..count).map(piece).collect::<Vec<_>>(), 1e-9).unwrap();
    ((0..count).map(|i| vertex(i, 0.0)).map(|vertex| point(vertex.x, vertex.y)).collect(), wall)
}

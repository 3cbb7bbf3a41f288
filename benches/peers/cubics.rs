//! One question to one cubic, its handle included, beside kurbo.

use std::hint::black_box;
use std::ptr;

use kurbo::{BezPath, CubicBez, ParamCurveArclen, ParamCurveNearest, PathEl, Point};
use spiral::*;

use crate::common::promises::options;
use crate::common::{Curve, Random, data};
use crate::division::{Cubic, ORDINARY, with_handle};
use crate::timing::{geometric_mean, race, verdict};

const JOBS: [(&str, f64); 5] =
    [("length", 0.5), ("polyline", 0.5), ("nearest to 1 point", 0.1), ("nearest to 100", 1.5), ("offset", 0.03)];

/// Our time and kurbo's for each job. The offset has none where it folds, which we refuse.
fn beside_kurbo(cubic: &Cubic) -> [Option<[f64; 2]>; 5] {
    let peer = CubicBez::new(cubic[0], cubic[1], cubic[2], cubic[3]);
    let (length, mut random) = (peer.arclen(1e-13), Random::new(2));
    let mut lengths = (0.0, 0.0);
    let measure =
        race([&mut || with_handle(cubic, |curve| lengths.0 = get!(spiral_curve_length(curve)).unwrap()), &mut || {
            lengths.1 = black_box(peer).arclen(1e-11 * length)
        }]);
    assert!((lengths.0 - lengths.1).abs() <= 1e-9 * length);

    let (mut vertices, mut elements, sag) = ([SpiralPoint::default(); 1000], Vec::new(), 1e-4 * length);
    let vertices = vertices.as_mut_ptr();
    let flatten = race([
        &mut || {
            with_handle(cubic, |curve| {
                get!(spiral_curve_to_polyline(curve, sag, vertices, ptr::null_mut(), 1000)).unwrap();
            })
        },
        &mut || {
            let CubicBez { p0, p1, p2, p3 } = black_box(peer);
            elements.clear();
            kurbo::flatten([PathEl::MoveTo(p0), PathEl::CurveTo(p1, p2, p3)], sag, |element| elements.push(element));
        },
    ]);

    let mut around = |middle: f64| middle + length * random.range(-0.6, 0.6);
    let middle = peer.p0.midpoint(peer.p3);
    let points = [(); 100].map(|()| SpiralPoint { x: around(middle.x), y: around(middle.y) });
    let (mut feet, mut squares) = ([SpiralProjection::default(); 100], [0.0; 100]);
    let mut nearest = |count: usize| {
        let feet = feet.as_mut_ptr();
        let project = |curve: *mut _| call!(spiral_curve_project(curve, points.as_ptr(), count, feet)).unwrap();
        race([&mut || with_handle(cubic, project), &mut || {
            for (point, square) in points[..count].iter().zip(black_box(&mut squares)) {
                *square = black_box(peer).nearest(Point::new(point.x, point.y), 1e-9).distance_sq;
            }
        }])
    };
    let (one, hundred) = (nearest(1), nearest(100));
    for (foot, square) in feet.iter().zip(squares) {
        assert!(foot.offset.abs() <= square.sqrt() + 1e-9 * length);
    }

    // The peer holds position alone, so the curvature gets the widest tolerance.
    let (distance, tolerance, mut path) = (length / 25.0, 1e-5 * length, BezPath::new());
    let position_alone = options(tolerance, 1.0, 3);
    let offset = make!(spiral_curve_offset(Curve::bezier(cubic).0, distance)).is_ok().then(|| {
        let convert = |curve: *mut _| {
            let (offset, mut out) = (make!(spiral_curve_offset(curve, distance)).unwrap(), ptr::null_mut());
            let outcome = call!(spiral_curve_to_nurbs(offset.0, &position_alone, &mut out, ptr::null_mut()));
            Curve::adopt(outcome, out).unwrap();
        };
        race([&mut || with_handle(cubic, convert), &mut || {
            kurbo::offset::offset_cubic(black_box(peer), distance, tolerance, &mut path);
        }])
    });
    [Some(measure), Some(flatten), Some(one), Some(hundred), offset]
}

fn report(name: &str, cubics: &[Cubic]) {
    println!("{} {name}", cubics.len());
    let times: Vec<_> = cubics.iter().map(beside_kurbo).collect();
    for (job, (name, target)) in JOBS.into_iter().enumerate() {
        let mean = |side: usize| geometric_mean(&Vec::from_iter(times.iter().filter_map(|t| Some(t[job]?[side]))));
        verdict(&format!("{name}, {:.2} us against {:.2}", mean(0) * 1e6, mean(1) * 1e6), mean(1) / mean(0), target);
    }
}

pub fn run() {
    report("made cubics", &ORDINARY.map(|(_, cubic)| cubic));
    if std::env::var_os("SPIRAL_DATA").is_some() {
        let rows = data::rows("cubics.csv");
        let cubic =
            |row: &data::Row| [0, 1, 2, 3].map(|i| (row.number(&format!("x{i}")), row.number(&format!("y{i}"))));
        report("cubics from fonts", &Vec::from_iter(rows.iter().step_by(rows.len().div_ceil(16)).map(cubic)));
    }
}

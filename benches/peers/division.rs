//! Equal arcs on cubics beside kurbo's `inv_arclen`, and the error and time of every method.

use std::hint::black_box;
use std::ptr;

use kurbo::{CubicBez, ParamCurve, ParamCurveArclen, Point};
use spiral::*;

use crate::common::reference::Nurbs;
use crate::common::{Curve, Random, Vec2, data, spaced};
use crate::timing::{geometric_mean, race, verdict};

pub type Cubic = [(f64, f64); 4];

const TOLERANCE: f64 = 1e-9;

pub const ORDINARY: [(&str, Cubic); 4] = [
    ("quarter circle", [(1.0, 0.0), (1.0, 0.5523), (0.5523, 1.0), (0.0, 1.0)]),
    ("gentle bend", [(0.0, 0.0), (1.2, 0.3), (2.6, 0.4), (4.0, 0.1)]),
    ("S", [(0.0, 0.0), (1.0, 2.0), (3.0, -1.0), (4.0, 1.0)]),
    ("arch", [(0.0, 0.0), (0.5, 2.5), (3.0, 3.0), (4.0, 0.0)]),
];
const AWKWARD: [(&str, Cubic); 6] = [
    ("slow start", [(0.0, 0.0), (0.1, 0.0), (3.0, 3.0), (4.0, 0.0)]),
    ("no handle", [(0.0, 0.0), (0.0, 0.0), (1.0, 1.0), (3.0, 0.0)]),
    ("loop", [(0.0, 0.0), (4.0, 3.0), (-1.0, 3.0), (3.0, 0.0)]),
    ("cusp", [(0.0, 0.0), (1.0, 1.0), (0.5, 1.0), (-1.5, -3.0)]),
    ("near-cusp", [(0.0, 0.0), (3.0, 3.0), (0.01, 3.0), (3.0, 0.0)]),
    ("doubling back", [(0.0, 0.0), (4.0, 2.0), (-2.0, -1.0), (2.0, 1.0)]),
];

/// Makes a handle, uses it and frees it.
pub fn with_handle(cubic: &Cubic, job: impl FnOnce(*mut SpiralCurve)) {
    let (points, knots) = (cubic.map(|(x, y)| SpiralPoint { x, y }), [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0]);
    let (points, weights, knots) = (points.as_ptr(), ptr::null(), knots.as_ptr());
    let data = SpiralNurbs { degree: 3, point_count: 4, points, weights, knot_count: 8, knots };
    job(make!(spiral_nurbs_new(black_box(&data))).unwrap().0);
}

/// How many times faster than kurbo the points and parameters of `count` equal arcs are found.
fn beside_kurbo(name: &str, cubic: &Cubic, count: usize) -> f64 {
    let (mut points, mut parameters) = (vec![SpiralPoint::default(); count], vec![0.0; count]);
    let (peer, mut theirs) = (CubicBez::new(cubic[0], cubic[1], cubic[2], cubic[3]), vec![(0.0, Point::ZERO); count]);
    let [ours, kurbo] = race([
        &mut || {
            with_handle(cubic, |curve| {
                call!(spiral_curve_divide(curve, count, TOLERANCE, points.as_mut_ptr(), parameters.as_mut_ptr()))
                    .unwrap();
            })
        },
        &mut || {
            let peer = black_box(peer);
            let step = peer.arclen(TOLERANCE) / (count - 1) as f64;
            (theirs[0], theirs[count - 1]) = ((0.0, peer.p0), (1.0, peer.p3));
            for i in 1..count - 1 {
                let t = peer.inv_arclen(step * i as f64, TOLERANCE);
                theirs[i] = (t, peer.eval(t));
            }
        },
    ]);
    let gaps = points.iter().zip(&theirs).map(|(ours, theirs)| theirs.1.distance(Point::new(ours.x, ours.y)));
    let (apart, ratio) = (gaps.fold(0.0, f64::max), kurbo / ours);
    println!("| {name} | {count} | {:.2} | {:.2} | {ratio:.1} | {apart:.0e} |", ours * 1e6, kurbo * 1e6);
    ratio
}

/// One row of the table of methods: `divide(curve, points, parameters)` for 1,000 points on each cubic.
fn method_row(name: &str, divide: impl Fn(*mut SpiralCurve, *mut SpiralPoint, *mut f64) -> SpiralStatus) {
    let (mut points, mut parameters) = (vec![SpiralPoint::default(); 1000], vec![0.0; 1000]);
    let mut errors = |cubics: &[(&str, Cubic)]| {
        let (mut worst, mut refused) = (0f64, 0);
        for (_, cubic) in cubics {
            let (curve, mut stations) = (Curve::bezier(cubic), vec![0.0; 1000]);
            if divide(curve.0, points.as_mut_ptr(), parameters.as_mut_ptr()) != SPIRAL_OK {
                refused += 1;
                continue;
            }
            call!(spiral_curve_parameters_to_stations(curve.0, parameters.as_ptr(), 1000, stations.as_mut_ptr()))
                .unwrap();
            let shares = stations.iter().zip(spaced(0.0, 1.0, 1000));
            worst = shares.fold(worst, |worst, (station, share)| worst.max((station / curve.length() - share).abs()));
        }
        match refused {
            0 => format!("{worst:.0e}"),
            _ if refused == cubics.len() => "refuses all".to_owned(),
            _ => format!("{worst:.0e}, refuses {refused}"),
        }
    };
    let (ordinary, awkward) = (errors(&ORDINARY), errors(&AWKWARD));
    let [time] = race([&mut || {
        for (_, cubic) in &ORDINARY {
            with_handle(cubic, |curve| _ = divide(curve, points.as_mut_ptr(), parameters.as_mut_ptr()));
        }
    }]);
    println!("| {name} | {ordinary} | {awkward} | {:.1} |", time * 1e6 / ORDINARY.len() as f64);
}

fn methods() {
    println!("\n| method | error, ordinary | error, awkward | microseconds |\n|---|---|---|---|");
    for (name, method, segments) in [
        ("basic flow", SPIRAL_DIVISION_BASIC_FLOW, 0),
        ("optimal parameterisation", SPIRAL_DIVISION_OPTIMAL, 0),
        ("cubic interpolator", SPIRAL_DIVISION_CUBIC, 0),
        ("quintic interpolator", SPIRAL_DIVISION_QUINTIC, 0),
        ("8 cubic interpolators", SPIRAL_DIVISION_CUBIC_SPLINE, 8),
        ("64 cubic interpolators", SPIRAL_DIVISION_CUBIC_SPLINE, 64),
        ("48 cumulative chords", SPIRAL_DIVISION_CHORDS, 48),
        ("1,000 cumulative chords", SPIRAL_DIVISION_CHORDS, 1000),
        ("Sharpe-Thorne", SPIRAL_DIVISION_SHARPE_THORNE, 0),
    ] {
        // SAFETY: the handle is live, and the arrays hold 1,000 items.
        method_row(name, |curve, points, parameters| unsafe {
            spiral_bezier_divide(curve, 1000, method, segments, points, parameters)
        });
    }
    for tolerance in [1e-3, 1e-6, 1e-9] {
        // SAFETY: as above.
        method_row(&format!("spiral_curve_divide, tolerance {tolerance:e}"), |curve, points, parameters| unsafe {
            spiral_curve_divide(curve, 1000, tolerance, points, parameters)
        });
    }
}

fn queries() {
    let (cubic, curve) = (&ORDINARY[2].1, Curve::bezier(&ORDINARY[2].1));
    let (stations, shares) = (spaced(0.0, curve.length(), 1000), spaced(0.0, 1.0, 1000));
    let (mut points, mut frames) = (vec![SpiralPoint::default(); 1000], vec![SpiralFrame::default(); 1000]);
    let (mut found, mut vertices) = (vec![0.0; 1000], 0);
    let times = race([
        &mut || with_handle(cubic, |_| {}),
        &mut || with_handle(cubic, |curve| _ = black_box::<f64>(get!(spiral_curve_length(curve)).unwrap())),
        &mut || _ = black_box::<SpiralPoint>(get!(spiral_curve_points(curve.0, &stations[300], 1)).unwrap()),
        &mut || call!(spiral_curve_points(curve.0, stations.as_ptr(), 1000, points.as_mut_ptr())).unwrap(),
        &mut || call!(spiral_curve_frames(curve.0, stations.as_ptr(), 1000, frames.as_mut_ptr())).unwrap(),
        &mut || call!(spiral_curve_parameters_to_stations(curve.0, shares.as_ptr(), 1000, found.as_mut_ptr())).unwrap(),
        &mut || vertices = get!(spiral_curve_to_polyline(curve.0, 1e-4, ptr::null_mut(), ptr::null_mut(), 0)).unwrap(),
    ]);
    let polyline = format!("a polyline of {vertices} points");
    let names = ["a handle", "a handle and its length", "one point", "1,000 points", "1,000 frames", "1,000 stations"];
    println!("\n| on the S | microseconds |\n|---|---|");
    for (name, time) in names.into_iter().chain([polyline.as_str()]).zip(times) {
        println!("| {name} | {:.3} |", time * 1e6);
    }
}

/// Every sixteenth of the cubics from fonts and icons, scaled to a length of 1.
fn real_cubics() -> Vec<Cubic> {
    let cubic = |row: &data::Row| {
        let cubic = [0, 1, 2, 3].map(|i| (row.number(&format!("x{i}")), row.number(&format!("y{i}"))));
        let length = Curve::bezier(&cubic).length();
        (length > 0.0).then(|| cubic.map(|(x, y)| (x / length, y / length)))
    };
    data::rows("cubics.csv").iter().step_by(16).filter_map(cubic).collect()
}

fn many_spans() {
    for spans in [3_000, 30_000] {
        let mut random = Random::new(1);
        let points = (0..spans + 3).map(|i| Vec2::new(f64::from(i), random.range(-1.0, 1.0))).collect();
        let nurbs = Nurbs { degree: 3, points, weights: None, knots: (0..spans + 7).map(f64::from).collect() };
        let [time] = race([&mut || _ = black_box(Curve::nurbs(&nurbs).unwrap().length())]);
        println!(
            "a cubic spline of {spans} spans and its length: {:.2} microseconds a span",
            time * 1e6 / f64::from(spans)
        );
    }
}

pub fn run() {
    println!("| cubic | points | spiral, microseconds | kurbo | ratio | apart |\n|---|---|---|---|---|---|");
    let cubics = || ORDINARY.iter().chain(&AWKWARD);
    let ratios = [1000, 10].map(|count| Vec::from_iter(cubics().map(|(name, cubic)| beside_kurbo(name, cubic, count))));
    if std::env::var_os("SPIRAL_DATA").is_some() {
        let real = real_cubics();
        let ratios =
            [1000, 10].map(|count| Vec::from_iter(real.iter().map(|cubic| beside_kurbo("real", cubic, count))));
        verdict("1000 points, real cubics", geometric_mean(&ratios[0]), 40.0);
        verdict("10 points, real cubics", geometric_mean(&ratios[1]), 1.0);
    }
    for (ratios, (count, target)) in ratios.iter().zip([(1000, 40.0), (10, 1.0)]) {
        let (ordinary, awkward) = ratios.split_at(ORDINARY.len());
        verdict(&format!("{count} points, ordinary cubics"), geometric_mean(ordinary), target);
        verdict(&format!("{count} points, awkward cubics"), geometric_mean(awkward), target);
        verdict(&format!("{count} points, worst cubic"), ratios.iter().copied().fold(f64::MAX, f64::min), target);
    }
    methods();
    queries();
    many_spans();
}

//! Conversion to NURBS beside Open CASCADE, and how paths scale.

use std::hint::black_box;
use std::ptr;

use spiral::*;

use crate::common::promises::options;
use crate::common::*;
use crate::peer::Library;
use crate::timing::{geometric_mean, race, verdict};

type Fresnel = extern "C" fn(f64, &mut f64, &mut f64);
type Convert = extern "C" fn(Fresnel, f64, f64, f64, f64) -> i32;

extern "C" fn cephes(x: f64, cosine: &mut f64, sine: &mut f64) {
    (*sine, *cosine) = fresnel::fresnl(x);
}

fn to_nurbs(curve: &Curve, options: &SpiralNurbsOptions) -> Curve {
    let (mut out, mut report) = (ptr::null_mut(), SpiralNurbsReport::default());
    call!(spiral_curve_to_nurbs(curve.0, options, &mut out, &mut report)).unwrap();
    assert_eq!(report.unmet, 0);
    Curve(out)
}

pub fn run() {
    let flags = "-isystem /usr/include/opencascade -lTKGeomBase -lTKG2d -lTKMath -lTKernel";
    match Library::build("occt", &flags.split(' ').collect::<Vec<_>>()) {
        // SAFETY: this is the function's type in occt.cpp.
        Ok(library) => beside_occt(unsafe { library.function("occt_convert") }),
        Err(errors) => println!("NOT MEASURED: Open CASCADE's development files are needed\n{errors}"),
    }
    scaling();
}

fn beside_occt(occt: Convert) {
    println!("k0, k1, length, tolerance: ours | Open CASCADE");
    let (mut ratios, mut totals) = (Vec::new(), [0, 0]);
    for (k0, k1, length) in BENCHMARK_CLOTHOIDS {
        for tolerance in [1e-3, 1e-6, 1e-9] {
            let options = options(tolerance, 0.01, 5);
            let ours = || to_nurbs(&Curve::gcs(ORIGIN, k0, black_box(k1), length, 0.0), &options);
            let theirs = || occt(cephes, k0, k1, length, tolerance) as usize;
            let counts = [ours().nurbs_data().points.len(), theirs()];
            let times = race([&mut || drop(ours()), &mut || assert!(theirs() > 0)]);
            let [ours, theirs] = [0, 1].map(|i| format!("{:7.2} us {:3} points", times[i] * 1e6, counts[i]));
            println!("{k0:.4}, {k1:.4}, {length:6}, {tolerance:e}: {ours} | {theirs}");
            ratios.push(times[1] / times[0]);
            totals = [totals[0] + counts[0], totals[1] + counts[1]];
        }
    }
    verdict("make + convert + prove", geometric_mean(&ratios), 10.0);
    println!("control points: {} (target at most 280) against {}", totals[0], totals[1]);
}

/// A winding road of lines, clothoids and arcs at survey coordinates.
fn road(count: usize) -> Curve {
    let (mut start, mut pieces) = (pose(4e5, 5e6, 0.0), Vec::new());
    for i in 0..count {
        let k = if i / 4 % 2 == 0 { 1.0 / 400.0 } else { -1.0 / 400.0 };
        let (k0, k1, length) = [(0.0, 0.0, 200.0), (0.0, k, 80.0), (k, k, 150.0), (k, 0.0, 80.0)][i % 4];
        pieces.push(Curve::gcs(start, k0, k1, length, 0.0));
        start = pieces[i].end();
    }
    Curve::path(&pieces, 0.0).unwrap()
}

fn scaling() {
    println!("for each piece of a path: make | 10 points | convert at 1e-6 | peak memory of all three");
    for count in [360, 3_600, 36_000] {
        let (path, options) = (road(count), options(1e-6, 0.01, 5));
        let stations = spaced(0.0, path.length(), 10 * count);
        let (_, usage) = allocations::measure(|| to_nurbs(&road(count), &options));
        let mut points = vec![SpiralPoint::default(); stations.len()];
        let mut evaluate =
            || call!(spiral_curve_points(path.0, stations.as_ptr(), stations.len(), points.as_mut_ptr())).unwrap();
        let times = race([&mut || drop(road(count)), &mut evaluate, &mut || drop(to_nurbs(&path, &options))]);
        let [make, evaluate, convert] = times.map(|time| time * 1e9 / count as f64);
        println!(
            "{count:6} pieces: {make:.0} ns | {evaluate:.0} ns | {convert:.0} ns | {} bytes",
            usage.peak as usize / count
        );
    }
}

//! Conversion to NURBS beside Open CASCADE.

use std::hint::black_box;
use std::ptr;
use std::sync::OnceLock;

use spiral::*;

use crate::common::promises::options;
use crate::common::*;
use crate::peer::Library;
use crate::timing::{geometric_mean, race, verdict};

type Fresnel = extern "C" fn(f64, &mut f64, &mut f64);
type Convert = extern "C" fn(Fresnel, f64, f64, f64, f64, i32) -> i32;

extern "C" fn cephes(x: f64, cosine: &mut f64, sine: &mut f64) {
    (*sine, *cosine) = fresnel::fresnl(x);
}

fn to_nurbs(curve: &Curve, options: &SpiralNurbsOptions) -> Curve {
    let (mut out, mut report) = (ptr::null_mut(), SpiralNurbsReport::default());
    call!(spiral_curve_to_nurbs(curve.0, options, &mut out, &mut report)).unwrap();
    assert_eq!(report.unmet, 0);
    Curve(out)
}

/// `None`, with the reason printed once, where it cannot be built.
pub fn open_cascade() -> Option<&'static Library> {
    static PEER: OnceLock<Option<Library>> = OnceLock::new();
    let flags = "-isystem /usr/include/opencascade -lTKGeomAlgo -lTKGeomBase -lTKG2d -lTKMath -lTKernel";
    let report = |errors: &String| println!("NOT MEASURED: Open CASCADE's development files are needed\n{errors}");
    PEER.get_or_init(|| Library::build("occt", &flags.split(' ').collect::<Vec<_>>()).inspect_err(report).ok()).as_ref()
}

pub fn run() {
    let Some(library) = open_cascade() else { return };
    // SAFETY: this is the function's type in occt.cpp.
    let occt = unsafe { library.function("occt_convert") };
    beside_occt(occt);
    each_at_its_best(occt);
}

fn beside_occt(occt: Convert) {
    println!("k0, k1, length, tolerance: ours | Open CASCADE");
    let (mut ratios, mut totals) = (Vec::new(), [0, 0]);
    for (k0, k1, length) in BENCHMARK_CLOTHOIDS {
        for tolerance in [1e-3, 1e-6, 1e-9] {
            let options = options(tolerance, 0.01, 5);
            let ours = || to_nurbs(&Curve::gcs(ORIGIN, k0, black_box(k1), length, 0.0), &options);
            let theirs = || occt(cephes, k0, k1, length, tolerance, 5) as usize;
            let counts = [ours().nurbs_data().points.len(), theirs()];
            let times = race([&mut || drop(ours()), &mut || assert!(theirs() > 0)]);
            let [ours, theirs] = [0, 1].map(|i| format!("{:7.2} us {:3} points", times[i] * 1e6, counts[i]));
            println!("{k0:.4}, {k1:.4}, {length:6}, {tolerance:e}: {ours} | {theirs}");
            ratios.push(times[1] / times[0]);
            totals = [totals[0] + counts[0], totals[1] + counts[1]];
        }
    }
    verdict("make + convert + prove", geometric_mean(&ratios), 10.0);
    println!("control points: {} (target at most 240) against {}", totals[0], totals[1]);
}

/// Each side at whichever of its degrees is fastest, and at whichever gives the fewest control points.
fn each_at_its_best(occt: Convert) {
    let (mut ratios, mut totals) = (Vec::new(), [0, 0]);
    for (k0, k1, length) in BENCHMARK_CLOTHOIDS {
        for tolerance in [1e-3, 1e-6, 1e-9] {
            let ours = |degree| {
                to_nurbs(&Curve::gcs(ORIGIN, k0, black_box(k1), length, 0.0), &options(tolerance, 0.01, degree))
            };
            let theirs = |degree| occt(cephes, k0, k1, length, tolerance, degree) as usize;
            let (our_degrees, their_degrees) = (3..=9, (5..=14).filter(|&degree| theirs(degree) > 0));
            totals[0] += our_degrees.clone().map(|degree| ours(degree).nurbs_data().points.len()).min().unwrap();
            totals[1] += their_degrees.clone().map(theirs).min().unwrap();
            let degree = our_degrees.min_by_key(|&degree| race([&mut || drop(ours(degree))])[0].to_bits()).unwrap();
            let their_degree =
                their_degrees.min_by_key(|&degree| race([&mut || assert!(theirs(degree) > 0)])[0].to_bits()).unwrap();
            let times = race([&mut || drop(ours(degree)), &mut || assert!(theirs(their_degree) > 0)]);
            ratios.push(times[1] / times[0]);
        }
    }
    verdict("each at its fastest degree", geometric_mean(&ratios), 5.0);
    println!("control points, each at its smallest: {} against {}", totals[0], totals[1]);
}

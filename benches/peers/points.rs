//! Points on clothoids beside Cephes' Fresnel integrals, through the shared library as a host would load it.

use std::f64::consts::PI;
use std::hint::black_box;

use spiral::*;

use crate::common::c_build::library_dir;
use crate::common::*;
use crate::peer::Library;
use crate::timing::{geometric_mean, race, verdict};

const COUNT: usize = 1000;

type New = extern "C" fn(SpiralPose, f64, f64, f64, f64, &mut *mut SpiralCurve) -> SpiralStatus;
pub type Points = extern "C" fn(*const SpiralCurve, *const f64, usize, *mut SpiralPoint) -> SpiralStatus;
type Free = extern "C" fn(*mut SpiralCurve);

/// The clothoid from the origin along +x with rising curvature.
fn cephes((k0, k1, length): (f64, f64, f64), stations: &[f64], out: &mut [SpiralPoint]) {
    let rate = (k1 - k0) / length;
    let scale = (PI / rate).sqrt();
    let (per_scale, ahead, turn) = (1.0 / scale, k0 / rate, Vec2::from_angle(-0.5 * k0 * k0 / rate) * scale);
    let (y0, x0) = fresnel::fresnl(ahead * per_scale);
    for (station, out) in stations.iter().zip(out) {
        let (y, x) = fresnel::fresnl((station + ahead) * per_scale);
        *out = SpiralPoint { x: (x - x0) * turn.x - (y - y0) * turn.y, y: (x - x0) * turn.y + (y - y0) * turn.x };
    }
}

pub fn shared_library() -> Library {
    Library::open(&library_dir().join(format!("libspiral.{}", std::env::consts::DLL_EXTENSION)))
}

pub fn run() {
    let library = shared_library();
    // SAFETY: these are the functions' types in the header.
    let (new, points, free): (New, Points, Free) = unsafe {
        (
            library.function("spiral_gcs_new"),
            library.function("spiral_curve_points"),
            library.function("spiral_curve_free"),
        )
    };
    println!("ns a point, making included: batch | Cephes || shuffled: one a call | batch | Cephes");
    let mut ratios = [const { Vec::new() }; 3];
    for clothoid @ (k0, k1, length) in BENCHMARK_CLOTHOIDS {
        let sorted = spaced(0.0, length, COUNT);
        let mut shuffled = sorted.clone();
        Random::new(1).0.shuffle(&mut shuffled);
        let ours = |stations: &[f64], batch: usize, out: &mut [SpiralPoint]| {
            let mut curve = std::ptr::null_mut();
            let mut status = new(ORIGIN, k0, k1, length, 0.0, &mut curve);
            for (stations, out) in stations.chunks_exact(batch).zip(out.chunks_exact_mut(batch)) {
                status |= points(curve, stations.as_ptr(), batch, out.as_mut_ptr());
            }
            free(curve);
            assert_eq!(status, SPIRAL_OK);
        };
        let [mut a, mut b, mut c, mut d, mut e] = [(); 5].map(|()| vec![SpiralPoint::default(); COUNT]);
        let times = race([
            &mut || ours(&sorted, COUNT, &mut a),
            &mut || cephes(black_box(clothoid), &sorted, black_box(&mut b)),
            &mut || ours(&shuffled, 1, &mut c),
            &mut || ours(&shuffled, COUNT, &mut d),
            &mut || cephes(black_box(clothoid), &shuffled, black_box(&mut e)),
        ]);
        for (ours, theirs) in [(&a, &b), (&c, &e), (&d, &e)].into_iter().flat_map(|(a, b)| a.iter().zip(b)) {
            assert_near(Vec2::new(ours.x, ours.y), Vec2::new(theirs.x, theirs.y), 1e-11);
        }
        let [batch, peer, single, mixed, mixed_peer] = times.map(|time| time * 1e9 / COUNT as f64);
        println!("{k0:.4}, {k1:.4}, {length:6}: {batch:.2} | {peer:.2} || {single:.2} | {mixed:.2} | {mixed_peer:.2}");
        for (ratios, ratio) in ratios.iter_mut().zip([peer / batch, mixed_peer / single, mixed_peer / mixed]) {
            ratios.push(ratio);
        }
    }
    verdict("make + 1,000 points", geometric_mean(&ratios[0]), 5.0);
    verdict("one point a call, shuffled", geometric_mean(&ratios[1]), 1.0);
    println!("one batch, shuffled: {:.2} times", geometric_mean(&ratios[2]));
}

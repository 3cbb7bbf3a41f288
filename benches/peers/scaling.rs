//! Time and memory for each piece of a path, at the size of a long railway and at 10 and 100 times that.

use std::ptr;

use spiral::*;

use crate::common::*;
use crate::timing::race;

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

pub fn run() {
    println!("microseconds and peak bytes for each piece");
    for count in [360, 3_600, 36_000] {
        let path = road(count);
        let stations = spaced(0.0, path.length(), 10 * count);
        let mut points = vec![SpiralPoint::default(); stations.len()];
        let mut projections = vec![SpiralProjection::default(); stations.len()];
        let (n, places) = (stations.len(), points.as_mut_ptr());
        let mut convert = || {
            let mut out = ptr::null_mut();
            drop(
                Curve::adopt(call!(spiral_curve_to_nurbs(path.0, ptr::null(), &mut out, ptr::null_mut())), out)
                    .unwrap(),
            );
        };
        let jobs: [(&str, &mut dyn FnMut()); 7] = [
            ("make", &mut || drop(road(count))),
            ("10 points", &mut || call!(spiral_curve_points(path.0, stations.as_ptr(), n, places)).unwrap()),
            ("convert", &mut convert),
            ("10 projections", &mut || {
                call!(spiral_curve_project(path.0, places, n, projections.as_mut_ptr())).unwrap()
            }),
            ("offset", &mut || drop(make!(spiral_curve_offset(path.0, 3.5)).unwrap())),
            ("fairness", &mut || assert_ne!(get!(spiral_curve_fairness(path.0)).unwrap(), SpiralFairness::default())),
            ("polyline", &mut || {
                let size = get!(spiral_curve_to_polyline(path.0, 0.01, ptr::null_mut(), ptr::null_mut(), 0));
                assert!(size.unwrap() > count);
            }),
        ];
        print!("{count:6} pieces");
        for (name, job) in jobs {
            let bytes = allocations::measure(&mut *job).1.peak as usize / count;
            print!(" | {name} {:.2} {bytes}", race([job])[0] * 1e6 / count as f64);
        }
        println!();
    }
}

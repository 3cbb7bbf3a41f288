//! The G2+ quintic beside the G3 search that it replaces, and beside the general conversion.

use std::f64::consts::{FRAC_PI_2, PI};
use std::hint::black_box;
use std::ptr;

use spiral::*;

use crate::common::{BENCHMARK_CLOTHOIDS, Curve, ORIGIN, pose};
use crate::timing::{race, verdict};

/// Two gentle road spirals, then three that need the bridge across the poles of the G3 factors.
fn spirals() -> Vec<(String, Curve)> {
    let clothoid = |&(k0, k1, length): &(f64, f64, f64)| {
        (format!("k {k0:.4} to {k1:.4} over {length}"), Curve::gcs(pose(10.0, 20.0, 0.3), k0, k1, length, 0.0))
    };
    let roads = [BENCHMARK_CLOTHOIDS[0], BENCHMARK_CLOTHOIDS[1], BENCHMARK_CLOTHOIDS[2], (0.01, 0.011, 100.0)];
    let worst = make!(spiral_gcs_from_form(ORIGIN, SpiralGcsForm { theta: FRAC_PI_2, t: PI, u: 0.1 }, 1.0)).unwrap();
    roads.iter().map(clothoid).chain([("the paper's worst case".to_owned(), worst)]).collect()
}

pub fn run() {
    let options = SpiralNurbsOptions {
        struct_size: size_of::<SpiralNurbsOptions>(),
        position_tolerance: 1e-3,
        ..Default::default()
    };
    let (mut over_search, mut over_conversion) = (f64::INFINITY, f64::INFINITY);
    println!("microseconds: G2+, G3 search, to NURBS at 1e-3, deviation of G2+, quintic path and cubic path at 0.005");
    for (name, gcs) in spirals() {
        let quintic = |method| make!(spiral_gcs_to_quintic(black_box(gcs.0), method)).unwrap();
        let times = race([
            &mut || drop(quintic(SPIRAL_QUINTIC_G2_PLUS)),
            &mut || drop(quintic(SPIRAL_QUINTIC_G3_SEARCH)),
            &mut || {
                let mut out = ptr::null_mut();
                drop(
                    Curve::adopt(call!(spiral_curve_to_nurbs(gcs.0, &options, &mut out, ptr::null_mut())), out)
                        .unwrap(),
                );
            },
            &mut || _ = black_box(get!(spiral_curve_deviation(quintic(SPIRAL_QUINTIC_G2_PLUS).0, gcs.0)).unwrap()),
            &mut || drop(make!(spiral_gcs_to_quintic_path(gcs.0, 0.005)).unwrap()),
            &mut || drop(make!(spiral_gcs_to_rational_cubic_path(gcs.0, 0.005)).unwrap()),
        ]);
        println!("{name:32}{}", times.map(|time| format!("{:10.3}", time * 1e6)).concat());
        (over_search, over_conversion) =
            (over_search.min(times[1] / times[0]), over_conversion.min(times[2] / times[0]));
    }
    verdict("G2+ over the G3 search, at the least", over_search, 100.0);
    verdict("G2+ over spiral_curve_to_nurbs, at the least", over_conversion, 1.0);
}

//! A clothoid as arcs, beside the biarcs of the Clothoids library. Ours are proved; the peer's are not checked.

use std::hint::black_box;

use spiral::*;

use crate::clothoids::Clothoids;
use crate::common::*;
use crate::timing::{geometric_mean, race};

pub fn run() {
    let Some(peer) = Clothoids::load() else { return println!("no peer") };
    for tolerance in [1e-2, 1e-3, 1e-6] {
        let (mut ratios, mut counts, mut times) = (Vec::new(), [0; 2], [0.0; 2]);
        for (k0, k1, length) in BENCHMARK_CLOTHOIDS {
            let clothoid = SpiralGcs { start: ORIGIN, k0, k1, length, shape: 0.0 };
            let ours = || make!(spiral_curve_to_arcs(Curve::gcs(ORIGIN, k0, k1, length, 0.0).0, tolerance)).unwrap();
            // It takes no tolerance, so it is told the fewest biarcs that meet ours, and is not timed for finding that.
            let meets = |&count: &usize| {
                let mut error = 0.0;
                peer.biarcs(&clothoid, count, Some(&mut error));
                error <= tolerance
            };
            let theirs = (1..).find(meets).unwrap();
            let [own, other] = race([&mut || drop(black_box(ours())), &mut || peer.biarcs(&clothoid, theirs, None)]);
            ratios.push(other / own);
            counts = [counts[0] + ours().pieces().len(), counts[1] + 2 * theirs];
            times = [times[0] + own * 1e6, times[1] + other * 1e6];
        }
        let ([own, other], ratio) = (times, geometric_mean(&ratios));
        println!(
            "{tolerance:e}: {} arcs in {own:.1} us, Clothoids {} in {other:.1} us: {ratio:.2} times",
            counts[0], counts[1]
        );
    }
}

//! The G1 and G2 fits, beside the Clothoids library. Ours make and free a handle and check their ends; the peer
//! refills one object.

use std::hint::black_box;

use crate::clothoids::{Clothoids, Ends, random_ends};
use crate::common::{Curve, Outcome};
use crate::timing::{race, verdict};

const CASES: usize = 500;
const TARGET: f64 = 1.5;

fn g1(ends: &Ends) -> Outcome<Curve> {
    make!(spiral_clothoid_g1(ends.from, ends.to))
}

fn g2(ends: &Ends) -> Outcome<Curve> {
    make!(spiral_clothoid_g2(ends.from, ends.k0, ends.to, ends.k1))
}

/// `agreement` is the share by which the two lengths may differ in the median: the G2 fit has many answers.
fn compare(
    name: &str,
    ours: impl Fn(&Ends) -> Outcome<Curve>,
    theirs: fn(&Clothoids, &[Ends], &mut [f64]),
    agreement: f64,
) {
    for (angles, angle) in [("small", 0.3), ("large", 3.0)] {
        let (what, cases) = (format!("{name}, {angles} angles (to {angle} rad)"), random_ends(angle, CASES));
        let mut fit_all = || cases.iter().for_each(|ends| drop(black_box(ours(ends).unwrap())));
        let nanoseconds = |seconds: f64| seconds * 1e9 / CASES as f64;
        let Some(peer) = Clothoids::load() else {
            println!("{what}: {:.0} ns, with no peer", nanoseconds(race([&mut fit_all])[0]));
            continue;
        };
        let mut lengths = [0.0; CASES];
        let [own, other] = race([&mut fit_all, &mut || theirs(peer, &cases, &mut lengths)]).map(nanoseconds);
        let failures = lengths.iter().filter(|length| length.is_nan()).count();
        let difference = |(ends, length)| f64::abs(length / ours(ends).unwrap().length() - 1.0);
        let mut differences: Vec<_> = cases.iter().zip(lengths).map(difference).collect();
        differences.sort_by(f64::total_cmp);
        assert!(differences[CASES / 2] <= agreement, "{what}: the lengths differ by {}", differences[CASES / 2]);
        verdict(&format!("{what}: {own:.0} ns, Clothoids {other:.0} ns with {failures} failures"), other / own, TARGET);
    }
}

pub fn run() {
    compare("G1 fit", g1, Clothoids::fit_g1, 1e-10);
    compare("G2 fit", g2, Clothoids::fit_g2, 0.05);
}

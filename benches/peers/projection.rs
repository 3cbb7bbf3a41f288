//! Projection beside the Clothoids library, and its growth with the pieces of a path.

use std::hint::black_box;

use spiral::*;

use crate::clothoids::{Clothoids, random_ends};
use crate::common::*;
use crate::timing::{race, verdict};

const POINTS: usize = 500;
const CURVES: usize = 24;

pub fn run() {
    if let Some(peer) = Clothoids::load() {
        println!("{POINTS} points on each of {CURVES} clothoids, making the curve included; ns a point");
        for (angles, angle) in [("small", 0.3), ("large", 3.0)] {
            for (spread, scatter) in [("beside the curve", beside as Scatter), ("all around", around)] {
                let [ours, theirs] = against(peer, angle, scatter).map(|time| 1e9 * time / (POINTS * CURVES) as f64);
                let what = format!("{angles} angles, {spread}: {ours:.1} against {theirs:.0}");
                verdict(&what, theirs / ours, 5.0);
            }
        }
    }
    growth();
}

type Scatter = fn(&Curve, &mut Random) -> Vec<SpiralPoint>;

/// In no order, within a tenth of the length, or 20, from the curve.
fn beside(curve: &Curve, random: &mut Random) -> Vec<SpiralPoint> {
    let (length, mut points) = (curve.length(), vec![SpiralPoint::default(); POINTS]);
    let reach = (0.1 * length).min(20.0);
    let place = |_| SpiralProjection { station: random.range(0.0, length), offset: random.range(-reach, reach) };
    let places: Vec<_> = (0..POINTS).map(place).collect();
    call!(spiral_curve_unproject(curve.0, places.as_ptr(), POINTS, points.as_mut_ptr())).unwrap();
    points
}

/// In the curve's box, widened by a quarter of the length.
fn around(curve: &Curve, random: &mut Random) -> Vec<SpiralPoint> {
    let (SpiralBox { min, max }, margin) = (get!(spiral_curve_bounds(curve.0)).unwrap(), 0.25 * curve.length());
    let mut between = |from: f64, to: f64| random.range(from - margin, to + margin);
    (0..POINTS).map(|_| SpiralPoint { x: between(min.x, max.x), y: between(min.y, max.y) }).collect()
}

fn project(curve: &Curve, points: &[SpiralPoint], out: &mut [SpiralProjection]) {
    call!(spiral_curve_project(curve.0, points.as_ptr(), points.len(), out.as_mut_ptr())).unwrap();
    black_box(out);
}

/// Our time and the peer's, on clothoids fitted between random poses.
fn against(peer: &Clothoids, angle: f64, scatter: Scatter) -> [f64; 2] {
    let mut random = Random::new(7);
    let fitted =
        random_ends(angle, CURVES).into_iter().map(|ends| make!(spiral_clothoid_g1(ends.from, ends.to)).unwrap());
    let cases: Vec<(SpiralGcs, _)> =
        fitted.map(|curve| (get!(spiral_gcs_data(curve.0)).unwrap(), scatter(&curve, &mut random))).collect();
    let (mut ours, mut theirs) = ([SpiralProjection::default(); POINTS], [[0.0; 2]; POINTS]);
    for (gcs, points) in &cases {
        let curve = reference::Gcs(*gcs).curve();
        project(&curve, points, &mut ours);
        peer.project(gcs, points, &mut theirs);
        for ((point, ours), theirs) in points.iter().zip(&ours).zip(&theirs).filter(|found| found.1[0].is_finite()) {
            let foot = curve.points(&[theirs[0].clamp(0.0, gcs.length)])[0];
            let distance = (foot - Vec2::new(point.x, point.y)).length();
            assert!(ours.offset.abs() <= distance + 1e-11, "the peer found a nearer point");
        }
    }
    race([
        &mut || cases.iter().for_each(|(gcs, points)| project(&reference::Gcs(*gcs).curve(), points, &mut ours)),
        &mut || cases.iter().for_each(|(gcs, points)| peer.project(gcs, points, black_box(&mut theirs))),
    ])
}

fn growth() {
    let (mut random, mut out) = (Random::new(8), [SpiralProjection::default(); POINTS]);
    for count in [10, 100, 1000, 10_000, 100_000] {
        let (mut start, mut curvature) = (ORIGIN, 0.0);
        let mut next = |_| {
            let end = random.range(-0.004, 0.004) - 0.002 * start.heading;
            let piece = Curve::gcs(start, curvature, end, random.range(40.0, 160.0), 0.0);
            (start, curvature) = (piece.end(), end);
            piece
        };
        let road = Curve::path(&(0..count).map(&mut next).collect::<Vec<_>>(), 0.0).unwrap();
        let points = beside(&road, &mut random);
        let clock = std::time::Instant::now();
        project(&road, &points[..1], &mut out);
        let first = 1e9 * clock.elapsed().as_secs_f64() / f64::from(count);
        let [batch, single] = race([&mut || project(&road, &points, &mut out), &mut || {
            points.chunks(1).for_each(|point| project(&road, point, &mut [SpiralProjection::default()]));
        }])
        .map(|time| 1e9 * time / POINTS as f64);
        println!(
            "road of {count} pieces: {batch:.0} ns a point, {single:.0} one at a time; tree {first:.0} ns a piece"
        );
    }
}

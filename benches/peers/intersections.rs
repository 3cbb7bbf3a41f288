//! Making two curves and intersecting them, beside the Clothoids library and Open CASCADE; and offsets of whole outlines.

use std::f64::consts::TAU;
use std::hint::black_box;

use spiral::*;

use crate::clothoids::Clothoids;
use crate::common::reference::Gcs;
use crate::common::*;
use crate::conversion::open_cascade;
use crate::roads::made_road;
use crate::timing::{race, verdict};

const TOLERANCE: f64 = 1e-7;

fn count(a: &Curve, b: &Curve) -> usize {
    let (mut contacts, mut count) = (std::mem::MaybeUninit::<[SpiralContact; 256]>::uninit(), 0);
    call!(spiral_curve_intersect(a.0, b.0, TOLERANCE, contacts.as_mut_ptr().cast(), 256, &mut count)).unwrap();
    count
}

fn make(pieces: &[SpiralGcs]) -> Curve {
    let piece = |own: &SpiralGcs| Curve::gcs(own.start, own.k0, own.k1, own.length, 0.0);
    match pieces {
        [own] => piece(own),
        _ => Curve::path(&Vec::from_iter(pieces.iter().map(piece)), 0.01).unwrap(),
    }
}

/// Each side's time for a pair: with making the curves, for that alone, and with all that it keeps from an earlier call.
fn compare(name: &str, pairs: &[[Vec<SpiralGcs>; 2]], target: Option<f64>) {
    let Some(peer) = Clothoids::load() else { return };
    let (made, theirs) = (
        Vec::from_iter(pairs.iter().map(|pair| pair.each_ref().map(|own| make(own)))),
        Vec::from_iter(pairs.iter().map(|[a, b]| peer.pair(a, b))),
    );
    let (mut found, mut found_by_peer) = (0, 0);
    let times = race([
        &mut || found = pairs.iter().map(|[a, b]| count(&make(a), &make(b))).sum(),
        &mut || found_by_peer = pairs.iter().map(|[a, b]| peer.pair(a, b).intersect()).sum(),
        &mut || pairs.iter().for_each(|[a, b]| drop(black_box([make(a), make(b)]))),
        &mut || pairs.iter().for_each(|[a, b]| drop(black_box(peer.pair(a, b)))),
        &mut || made.iter().for_each(|[a, b]| _ = black_box(count(a, b))),
        &mut || theirs.iter().for_each(|pair| _ = black_box(pair.intersect())),
    ]);
    let [ours, other, making, other_making, again, other_again] = times.map(|time| time * 1e6 / pairs.len() as f64);
    println!(
        "{name}: {ours:.1} us, making {making:.1}, again {again:.1}, {found} contacts; \
         Clothoids {other:.1}, making {other_making:.1}, again {other_again:.1}, {found_by_peer}"
    );
    target.inspect(|&target| verdict("its time over ours", other / ours, target));
}

fn numbers(pieces: &[Gcs]) -> Vec<SpiralGcs> {
    pieces.iter().map(|piece| get!(spiral_gcs_data(piece.curve().0)).unwrap()).collect()
}

fn moved(pieces: &[SpiralGcs], turn: f64, shift: Vec2) -> Vec<SpiralGcs> {
    let middle = pieces[pieces.len() / 2].start;
    let piece = |own: &SpiralGcs| {
        let (arm, axis) = (Vec2::new(own.start.x - middle.x, own.start.y - middle.y), Vec2::from_angle(turn));
        let start = shift + axis * arm.x + axis.turn_90() * arm.y;
        SpiralGcs { start: pose(start.x, start.y, own.start.heading + turn), ..*own }
    };
    pieces.iter().map(piece).collect()
}

fn spirals() {
    let mut random = Random::new(14);
    let mut clothoid = || {
        let [k0, k1] = [(); 2].map(|()| random.range(-0.03, 0.03));
        vec![SpiralGcs { start: random.pose(40.0), k0, k1, length: random.range(50.0, 200.0), shape: 0.0 }]
    };
    let pairs = Vec::from_iter((0..200).map(|_| [clothoid(), clothoid()]));
    compare("two clothoids", &pairs, Some(3.0));
    let cut = |[own, _]: &[Vec<SpiralGcs>; 2]| {
        let frame = make(own).frame(0.4 * own[0].length);
        let ahead = Vec2::from_angle(frame.heading);
        let start = position(&frame) - ahead * 30.0 + ahead.turn_90() * 1e-3f64.copysign(frame.curvature);
        [
            own.clone(),
            vec![SpiralGcs { start: pose(start.x, start.y, frame.heading), length: 60.0, ..Default::default() }],
        ]
    };
    compare("a clothoid and a line just inside a tangent", &Vec::from_iter(pairs.iter().map(cut)), None);

    // Their middles lie close together, so most pairs cross.
    let mut road = |seed: u64| {
        let shift = Vec2::new(4e5 + random.range(0.0, 300.0), 5e6 + random.range(0.0, 300.0));
        moved(&numbers(&made_road(seed, 100)), random.range(0.0, TAU), shift)
    };
    let pairs = Vec::from_iter((0..20).map(|seed| [road(seed), road(100 + seed)]));
    compare("two roads of 100 pieces", &pairs, Some(3.0));
    let beside = |own: &[SpiralGcs]| {
        let middle = own[own.len() / 2].start;
        [own.to_vec(), moved(own, 0.0, Vec2::new(middle.x + 0.05, middle.y - 0.04))]
    };
    compare("a road and itself, moved by 6 cm", &Vec::from_iter(pairs[..5].iter().map(|pair| beside(&pair[0]))), None);
    if std::env::var_os("SPIRAL_DATA").is_some() {
        let roads =
            data::alignments().into_iter().filter(|(_, pieces)| pieces.len() >= 20).map(|(_, pieces)| numbers(&pieces));
        let pairs = roads.map(|own| [0.0, 1.0].map(|turn| moved(&own, turn, Vec2::new(4e5 + 30.0 * turn, 5e6))));
        compare("a real alignment and itself, turned", &Vec::from_iter(pairs), None);
    }
}

type Cubic = [SpiralPoint; 4];

fn cubics(name: &str, pairs: &[[Cubic; 2]]) {
    let Some(library) = open_cascade() else { return };
    // SAFETY: this is its type in occt.cpp.
    let peer: unsafe extern "C" fn(*const Cubic, usize, f64) -> usize = unsafe { library.function("occt_intersect") };
    let make = |points: &Cubic| {
        let knots = [0.0, 0.0, 0.0, 0.0, 1.0, 1.0, 1.0, 1.0];
        let data = SpiralNurbs {
            degree: 3,
            point_count: 4,
            points: points.as_ptr(),
            knot_count: 8,
            knots: knots.as_ptr(),
            weights: std::ptr::null(),
        };
        make!(spiral_nurbs_new(&data)).unwrap()
    };
    let (mut found, mut found_by_peer) = (0, 0);
    let times = race([
        &mut || found = pairs.iter().map(|[a, b]| count(&make(a), &make(b))).sum(),
        // SAFETY: the array has that many pairs.
        &mut || found_by_peer = unsafe { peer(pairs.as_ptr().cast(), pairs.len(), TOLERANCE) },
    ]);
    let [ours, other] = times.map(|time| time * 1e6 / pairs.len() as f64);
    println!("{name}: {ours:.1} us, {found} contacts; Open CASCADE {other:.1}, {found_by_peer}");
    verdict("its time over ours", other / ours, 3.0);
}

/// A ring with a tooth for every ten pieces, of lines, or else of cubics that meet at corners.
fn gear(count: usize, is_curved: bool) -> Curve {
    let radius = count as f64 / TAU;
    let at = |i: f64| Vec2::from_angle(i / radius) * (radius + 1.5 * (0.1 * TAU * i).sin());
    let piece = |i: usize| {
        let [from, to] = [i, (i + 1) % count].map(|i| at(i as f64));
        if !is_curved {
            return Curve::gcs(pose(from.x, from.y, (to - from).angle()), 0.0, 0.0, (to - from).length(), 0.0);
        }
        Curve::bezier(&[from, at(i as f64 + 0.3), at(i as f64 + 0.7), to].map(|point| (point.x, point.y)))
    };
    Curve::path(&Vec::from_iter((0..count).map(piece)), 1e-9).unwrap()
}

fn outlines() {
    for (name, is_curved) in [("lines", false), ("cubics", true)] {
        let [small, large] = [1000, 10_000].map(|count| gear(count, is_curved));
        let offset = |curve: &Curve| assert_eq!(trimmed_offset(curve, 2.5, None, 0.0).unwrap().len(), 1);
        let [small, large] = race([&mut || offset(&small), &mut || offset(&large)]).map(|time| time * 1e3);
        println!(
            "the offset of a gear of {name}: {small:.1} ms for 1,000, {large:.1} for 10,000, or {:.1} times",
            large / small
        );
    }
}

pub fn run() {
    spirals();
    let mut random = Random::new(15);
    let mut cubic = || [(); 4].map(|()| SpiralPoint { x: random.range(0.0, 100.0), y: random.range(0.0, 100.0) });
    cubics("two random cubics", &Vec::from_iter((0..200).map(|_| [cubic(), cubic()])));
    if std::env::var_os("SPIRAL_DATA").is_some() {
        // Each is laid across the next.
        let centred = |row: &data::Row| {
            let points = [0, 1, 2, 3].map(|i| Vec2::new(row.number(&format!("x{i}")), row.number(&format!("y{i}"))));
            let middle = (points[0] + points[3] + (points[1] + points[2]) * 3.0) / 8.0;
            points.map(|point| point - middle.round()).map(|Vec2 { x, y }| SpiralPoint { x, y })
        };
        let fonts = Vec::from_iter(data::rows("cubics.csv").iter().map(centred));
        cubics("two cubics from fonts", &Vec::from_iter(fonts.chunks_exact(2).map(|pair| [pair[0], pair[1]])));
    }
    outlines();
}

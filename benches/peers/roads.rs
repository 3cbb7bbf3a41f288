//! Whole roads: points and frames beside what simulators do, and polylines beside the Clothoids library.

use std::f64::consts::PI;
use std::hint::black_box;

use spiral::*;

use crate::clothoids::Clothoids;
use crate::common::reference::Gcs;
use crate::common::*;
use crate::points::{Points, shared_library};
use crate::timing::{geometric_mean, race, verdict};

const COUNT: usize = 4000;
const SAG: f64 = 1e-3;

/// A seeded road at survey coordinates: a line, a clothoid, an arc and a clothoid for each bend.
pub fn made_road(seed: u64, count: usize) -> Vec<Gcs> {
    let (mut random, mut start, mut pieces) = (Random::new(seed), pose(4e5, 5e6, 0.3), Vec::new());
    while pieces.len() < count {
        let (k, easing) = (random.sign() / random.decades(200.0, 3000.0), random.range(30.0, 120.0));
        let (line, arc) = (random.decades(20.0, 800.0), random.decades(20.0, 400.0));
        for (k0, k1, length) in [(0.0, 0.0, line), (0.0, k, easing), (k, k, arc), (k, 0.0, easing)] {
            let piece = Gcs::new(start, k0, k1, length, 0.0);
            start = piece.curve().end();
            pieces.push(piece);
        }
    }
    pieces
}

/// A simulator's road: a binary search, then Cephes for a clothoid, and a sine and cosine for an arc.
struct Simulator {
    starts: Vec<f64>,
    pieces: Vec<Piece>,
}

/// The point is `origin` plus the piece's own function, turned and scaled by `turn`.
struct Piece {
    gcs: SpiralGcs,
    rate: f64,
    per_scale: f64,
    ahead: f64,
    origin: Vec2,
    turn: Vec2,
}

impl Piece {
    fn new(gcs: SpiralGcs) -> Self {
        let rate = (gcs.k1 - gcs.k0) / gcs.length;
        let (scale, ahead) = match (gcs.k0, rate) {
            (0.0, 0.0) => (1.0, 0.0),
            (_, 0.0) => (1.0 / gcs.k0, 0.0),
            _ => ((PI / rate.abs()).sqrt(), gcs.k0 / rate),
        };
        let turn = Vec2::from_angle(gcs.start.heading - 0.5 * gcs.k0 * ahead) * scale;
        let mut piece = Self { gcs, rate, per_scale: 1.0 / scale, ahead, origin: Vec2::ZERO, turn };
        piece.origin = Vec2::new(gcs.start.x, gcs.start.y) - piece.point(0.0);
        piece
    }

    #[inline]
    fn point(&self, station: f64) -> Vec2 {
        let (x, y) = match (self.gcs.k0, self.rate) {
            (0.0, 0.0) => (station, 0.0),
            (k, 0.0) => {
                let (sine, cosine) = (k * station).sin_cos();
                (sine, -cosine)
            }
            _ => {
                let (y, x) = fresnel::fresnl((station + self.ahead) * self.per_scale);
                (x, y * self.rate.signum())
            }
        };
        self.origin + Vec2::new(x * self.turn.x - y * self.turn.y, x * self.turn.y + y * self.turn.x)
    }
}

impl Simulator {
    fn new(road: &[Gcs]) -> Self {
        let starts = road.iter().scan(0.0, |next, piece| Some(std::mem::replace(next, *next + piece.0.length)));
        Self { starts: starts.collect(), pieces: road.iter().map(|piece| Piece::new(piece.0)).collect() }
    }

    #[inline]
    fn locate(&self, station: f64) -> (&Piece, f64) {
        let index = self.starts[1..].partition_point(|&start| start <= station);
        (&self.pieces[index], station - self.starts[index])
    }

    fn points(&self, stations: &[f64], out: &mut [Vec2]) {
        for (&station, out) in stations.iter().zip(out) {
            let (piece, station) = self.locate(station);
            *out = piece.point(station);
        }
    }

    fn frames(&self, stations: &[f64], out: &mut [(Vec2, [f64; 3])]) {
        for (&station, out) in stations.iter().zip(out) {
            let (piece @ Piece { gcs, rate, .. }, station) = self.locate(station);
            let heading = gcs.start.heading + station * (gcs.k0 + 0.5 * rate * station);
            *out = (piece.point(station), [heading, gcs.k0 + rate * station, *rate]);
        }
    }
}

/// The road as a path of the shared library, which is never freed.
fn shared_path(road: &[Gcs]) -> *const SpiralCurve {
    type New = extern "C" fn(SpiralPose, f64, f64, f64, f64, &mut *mut SpiralCurve) -> SpiralStatus;
    type Join = extern "C" fn(*const *mut SpiralCurve, usize, f64, &mut *mut SpiralCurve) -> SpiralStatus;
    let library = shared_library();
    // SAFETY: these are the functions' types in the header.
    let (new, join): (New, Join) = unsafe { (library.function("spiral_gcs_new"), library.function("spiral_path_new")) };
    let (mut pieces, mut path) = (vec![std::ptr::null_mut(); road.len()], std::ptr::null_mut());
    for (Gcs(gcs), piece) in road.iter().zip(&mut pieces) {
        assert_eq!(new(gcs.start, gcs.k0, gcs.k1, gcs.length, 0.0, piece), SPIRAL_OK);
    }
    assert_eq!(join(pieces.as_ptr(), pieces.len(), 1.0, &mut path), SPIRAL_OK);
    path
}

/// Our time and the peer's for one station: sorted, shuffled, one a call, and frames.
fn evaluation(road: &[Gcs], path: &Curve) -> [[f64; 2]; 4] {
    // SAFETY: this is the function's type in the header.
    let points: Points = unsafe { shared_library().function("spiral_curve_points") };
    let (shared, peer, sorted) = (shared_path(road), Simulator::new(road), spaced(0.0, path.length(), COUNT));
    let mut shuffled = sorted.clone();
    Random::new(1).0.shuffle(&mut shuffled);
    let ours = |stations: &[f64], batch: usize, out: &mut [SpiralPoint]| {
        let calls = stations.chunks_exact(batch).zip(out.chunks_exact_mut(batch));
        let status = calls.fold(0, |status, (at, out)| status | points(shared, at.as_ptr(), batch, out.as_mut_ptr()));
        assert_eq!(status, SPIRAL_OK);
    };
    let [mut a, mut b, mut c] = [(); 3].map(|()| vec![SpiralPoint::default(); COUNT]);
    let [mut in_order, mut mixed] = [(); 2].map(|()| vec![Vec2::ZERO; COUNT]);
    let (mut frames, mut their_frames) = (vec![SpiralFrame::default(); COUNT], vec![(Vec2::ZERO, [0.0; 3]); COUNT]);
    let [batch, mixed_batch, single, frame, peer_sorted, peer_mixed, peer_frame] = race([
        &mut || ours(&sorted, COUNT, &mut a),
        &mut || ours(&shuffled, COUNT, &mut b),
        &mut || ours(&shuffled, 1, &mut c),
        &mut || call!(spiral_curve_frames(path.0, sorted.as_ptr(), COUNT, frames.as_mut_ptr())).unwrap(),
        &mut || peer.points(&sorted, black_box(&mut in_order)),
        &mut || peer.points(&shuffled, black_box(&mut mixed)),
        &mut || peer.frames(&sorted, black_box(&mut their_frames)),
    ])
    .map(|time| time / COUNT as f64);
    for (ours, theirs) in [(&a, &in_order), (&b, &mixed), (&c, &mixed)].iter().flat_map(|(a, b)| a.iter().zip(*b)) {
        assert_near(Vec2::new(ours.x, ours.y), *theirs, 1e-6);
    }
    for (ours, (point, [heading, curvature, _])) in frames.iter().zip(their_frames) {
        assert_near(position(ours) + Vec2::from_angle(ours.heading), point + Vec2::from_angle(heading), 1e-6);
        assert_close(ours.curvature, curvature, 1e-12);
    }
    [[batch, peer_sorted], [mixed_batch, peer_mixed], [single, peer_mixed], [frame, peer_frame]]
}

/// Our time and the peer's for the whole polyline, and the vertices of each.
fn polyline(road: &[Gcs], path: &Curve, peer: &Clothoids) -> ([f64; 2], [usize; 2]) {
    let pieces: Vec<_> = road.iter().map(|piece| piece.0).collect();
    let (mut points, mut ours, mut theirs) = (vec![SpiralPoint::default(); 100_000], 0, 0);
    let (vertices, capacity) = (points.as_mut_ptr(), points.len());
    let times = race([
        &mut || ours = get!(spiral_curve_to_polyline(path.0, SAG, vertices, std::ptr::null_mut(), capacity)).unwrap(),
        &mut || theirs = peer.polyline(&pieces, SAG),
    ]);
    (times, [ours, theirs])
}

fn beside_peers(name: &str, roads: &[Vec<Gcs>]) {
    let paths: Vec<_> = roads.iter().map(|road| road.iter().map(Gcs::curve).collect::<Vec<_>>()).collect();
    let paths: Vec<_> = paths.iter().map(|pieces| Curve::path(pieces, 1.0).unwrap()).collect();
    let means = |times: Vec<[f64; 2]>| [0, 1].map(|i| geometric_mean(&Vec::from_iter(times.iter().map(|t| t[i]))));
    let times: Vec<_> = roads.iter().zip(&paths).map(|(road, path)| evaluation(road, path)).collect();
    println!("{} {name}", roads.len());
    let jobs = [("sorted points", 6.0), ("shuffled points", 2.0), ("one point a call", 1.0), ("sorted frames", 3.0)];
    for (i, (job, target)) in jobs.into_iter().enumerate() {
        let [ours, theirs] = means(times.iter().map(|times| times[i]).collect());
        verdict(&format!("{job}, {:.1} ns against {:.1}", ours * 1e9, theirs * 1e9), theirs / ours, target);
    }
    let Some(peer) = Clothoids::load() else { return };
    let (times, counts): (Vec<_>, Vec<_>) =
        roads.iter().zip(&paths).map(|(road, path)| polyline(road, path, peer)).unzip();
    let ([ours, theirs], vertices) = (means(times), [0, 1].map(|i| counts.iter().map(|n| n[i]).sum::<usize>()));
    let job = format!("polyline, {:.0} us against {:.0}, {vertices:?} vertices", ours * 1e6, theirs * 1e6);
    verdict(&job, theirs / ours, 20.0);
}

pub fn run() {
    beside_peers("made roads", &[made_road(1, 32), made_road(2, 60), made_road(3, 100)]);
    if std::env::var_os("SPIRAL_DATA").is_some() {
        let real = data::alignments().into_iter().map(|(_, mut road)| {
            road.retain(|piece| piece.0.length > 0.0);
            road
        });
        beside_peers("real alignments", &Vec::from_iter(real.filter(|road| road.len() >= 20)));
    }
}

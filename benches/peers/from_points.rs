//! The spline through points beside libspiro's solve, and the design behind a survey. Ours make and free a checked
//! path; libspiro only solves, and draws nothing.

use std::ffi::{c_char, c_int, c_void};
use std::hint::black_box;
use std::path::Path;
use std::ptr;

use spiral::*;

use crate::common::points::*;
use crate::common::*;
use crate::peer::Library;
use crate::timing::{race, verdict};

/// libspiro's `spiro_cp`.
#[repr(C)]
struct ControlPoint {
    x: f64,
    y: f64,
    kind: c_char,
}

struct Spiro {
    run: unsafe extern "C" fn(*const ControlPoint, c_int) -> *mut c_void,
    free: unsafe extern "C" fn(*mut c_void),
}

impl Spiro {
    fn load() -> Option<Self> {
        let library = Library::try_open(Path::new("libspiro.so.1"))?;
        // SAFETY: these are the types in spiro.h.
        Some(unsafe { Self { run: library.function("run_spiro"), free: library.function("free_spiro") } })
    }

    fn solves(&self, points: &[ControlPoint]) -> bool {
        // SAFETY: the count is that of the points, and the result is freed once.
        unsafe {
            let segments = (self.run)(points.as_ptr(), points.len() as c_int);
            (self.free)(segments);
            !segments.is_null()
        }
    }
}

fn control_points(points: &[Vec2], closed: bool) -> Vec<ControlPoint> {
    let kind = |i: usize| match i {
        0 if !closed => b'{',
        _ if !closed && i + 1 == points.len() => b'}',
        _ => b'c',
    };
    points
        .iter()
        .enumerate()
        .map(|(i, point)| ControlPoint { x: point.x, y: point.y, kind: kind(i) as c_char })
        .collect()
}

fn splines() {
    let peer = Spiro::load();
    for sort in SORTS {
        for count in [10, 100, 1000, 10_000] {
            // Every other set is closed.
            let mut random = Random::new(1);
            let sets: Vec<_> = (0..(4000 / count).max(2)).map(|_| random.point_set(sort, count)).collect();
            let nodes: Vec<Vec<_>> = sets.iter().map(|set| set.iter().copied().map(node).collect()).collect();
            let mut ours = || {
                for (nodes, flags) in nodes.iter().zip([0, SPIRAL_SPLINE_CLOSED].into_iter().cycle()) {
                    let (mut out, stations, pinned) = (ptr::null_mut(), ptr::null_mut(), ptr::null_mut());
                    let outcome =
                        call!(spiral_clothoid_spline(nodes.as_ptr(), count, flags, &mut out, stations, pinned));
                    drop(black_box(Curve::adopt(outcome, out).unwrap()));
                }
            };
            let (what, each) =
                (format!("spline, {sort:?}, {count} points"), |time: f64| time * 1e6 / (sets.len() * count) as f64);
            let Some(peer) = peer.as_ref().filter(|_| count <= 1000) else {
                println!("{what}: {:.2} us a point, with no peer", each(race([&mut ours])[0]));
                continue;
            };
            let theirs: Vec<_> = sets.iter().enumerate().map(|(i, set)| control_points(set, i % 2 == 1)).collect();
            let mut failures = 0;
            let [own, other] =
                race([&mut ours, &mut || failures = theirs.iter().filter(|set| !peer.solves(set)).count()]).map(each);
            let times = format!("{own:.2} us a point, libspiro {other:.2} with {failures} failures in {}", sets.len());
            verdict(&format!("{what}: {times}"), other / own, 2.0);
        }
    }
}

fn surveys() {
    if std::env::var_os("SPIRAL_DATA").is_none() {
        return println!("the survey of a railway needs SPIRAL_DATA");
    }
    let (_, pieces) = data::alignments().into_iter().max_by_key(|(_, pieces)| pieces.len()).unwrap();
    for (times, spacing) in [(1, 2.0), (10, 2.0), (1, 0.2)] {
        let railway = rebuilt(&pieces, times);
        let (points, mut count) = (Random::new(1).survey(&railway, spacing, 0.002), 0);
        let [time] = race([&mut || count = fit_points(&points, 0.01, 0.002, [None; 2]).unwrap().0.pieces().len()]);
        println!("survey, {:.0} km, {} points: {count} pieces in {time:.3} s", railway.length() / 1e3, points.len());
    }
    let railway = rebuilt(&pieces, 1);
    let mut count = 0;
    let [time] = race([&mut || count = fit_curve(&railway, 0.01, [None; 2]).unwrap().0.pieces().len()]);
    println!("fairing that railway to 0.01: {count} pieces in {time:.3} s");
}

pub fn run() {
    splines();
    surveys();
}

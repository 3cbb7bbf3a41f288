//! Bertolazzi and Frego's Clothoids library, the peer for fits, projection, polylines and intersections.
//!
//! It is fetched and compiled once, into the folder `SPIRAL_CLOTHOIDS` or else into cargo's build folder.

use std::ffi::c_void;
use std::hint::black_box;
use std::path::PathBuf;
use std::process::Command;
use std::sync::OnceLock;

use spiral::{SpiralGcs, SpiralPoint, SpiralPose};

use crate::common::c_build::{project_path, scratch_dir};
use crate::common::{Random, pose};
use crate::peer::Library;

/// What a fit is given. A G1 fit ignores the curvatures.
#[derive(Clone, Copy, Debug)]
#[repr(C)]
pub struct Ends {
    pub from: SpiralPose,
    pub to: SpiralPose,
    pub k0: f64,
    pub k1: f64,
}

/// Seeded ends 10 to 1,000 apart. Headings are within `angle` of the chord, and curvatures within 2 `angle` / chord.
pub fn random_ends(angle: f64, count: usize) -> Vec<Ends> {
    let mut random = Random::new(6);
    let ends = |_| {
        let (chord, length) = (random.pose(1000.0), random.decades(10.0, 1000.0));
        let [a0, a1, k0, k1] = [(); 4].map(|()| random.range(-angle, angle));
        let (x, y) = (chord.x + length * chord.heading.cos(), chord.y + length * chord.heading.sin());
        let (from, to) = (pose(chord.x, chord.y, chord.heading + a0), pose(x, y, chord.heading + a1));
        Ends { from, to, k0: 2.0 * k0 / length, k1: 2.0 * k1 / length }
    };
    (0..count).map(ends).collect()
}

type Fit = unsafe extern "C" fn(*const Ends, usize, *mut f64);

pub struct Clothoids {
    g1: Fit,
    g2: Fit,
    project: unsafe extern "C" fn(*const SpiralGcs, *const SpiralPoint, usize, *mut [f64; 2]),
    polyline: unsafe extern "C" fn(*const SpiralGcs, usize, f64) -> usize,
    biarcs: unsafe extern "C" fn(*const SpiralGcs, i32, *mut f64),
    pair_new: unsafe extern "C" fn(*const SpiralGcs, usize, *const SpiralGcs, usize) -> *mut c_void,
    pair_intersect: unsafe extern "C" fn(*mut c_void) -> usize,
    pair_free: unsafe extern "C" fn(*mut c_void),
}

/// Two of its clothoids, or two lists of them.
pub struct Pair<'a>(&'a Clothoids, *mut c_void);

impl Pair<'_> {
    /// The count of points. The first call builds trees, which later ones use.
    pub fn intersect(&self) -> usize {
        // SAFETY: the pair is alive.
        unsafe { (self.0.pair_intersect)(self.1) }
    }
}

impl Drop for Pair<'_> {
    fn drop(&mut self) {
        // SAFETY: the pair is owned, and released once.
        unsafe { (self.0.pair_free)(self.1) }
    }
}

impl Clothoids {
    /// `None`, with the reason printed once, where the library cannot be had.
    pub fn load() -> Option<&'static Self> {
        static PEER: OnceLock<Option<Clothoids>> = OnceLock::new();
        let report = |reason: &String| println!("NOT MEASURED: the Clothoids library could not be built.\n{reason}");
        PEER.get_or_init(|| Self::build().inspect_err(report).ok()).as_ref()
    }

    /// Makes `count` biarcs, and measures their error if there is a place for it.
    pub fn biarcs(&self, clothoid: &SpiralGcs, count: usize, error: Option<&mut f64>) {
        // SAFETY: the pointers are valid or NULL.
        unsafe { (self.biarcs)(clothoid, count as i32, error.map_or(std::ptr::null_mut(), std::ptr::from_mut)) }
    }

    fn build() -> Result<Self, String> {
        let folder = std::env::var_os("SPIRAL_CLOTHOIDS").map_or_else(|| scratch_dir("clothoids"), PathBuf::from);
        let archive = folder.join("clothoids.a");
        if !archive.exists() {
            let script = project_path("benches/peers/fetch_clothoids.sh");
            let output = Command::new("sh").arg(script).arg(&folder).output().map_err(|error| error.to_string())?;
            if !output.status.success() {
                return Err(String::from_utf8_lossy(&output.stderr).into());
            }
        }
        let library = Library::build("clothoids", &["-isystem".into(), folder.join("include"), archive])?;
        // SAFETY: these are the types in clothoids.cpp.
        unsafe {
            let (g1, g2) = (library.function("fit_g1"), library.function("fit_g2"));
            Ok(Self {
                g1,
                g2,
                project: library.function("project"),
                polyline: library.function("polyline"),
                biarcs: library.function("biarcs"),
                pair_new: library.function("pair_new"),
                pair_intersect: library.function("pair_intersect"),
                pair_free: library.function("pair_free"),
            })
        }
    }

    /// `build_G1` on each case, giving its length or NaN.
    pub fn fit_g1(&self, cases: &[Ends], lengths: &mut [f64]) {
        assert_eq!(cases.len(), lengths.len());
        // SAFETY: both arrays have that count.
        unsafe { (self.g1)(cases.as_ptr(), cases.len(), lengths.as_mut_ptr()) }
    }

    /// `G2solve3arc` on each case, giving its length or NaN.
    pub fn fit_g2(&self, cases: &[Ends], lengths: &mut [f64]) {
        assert_eq!(cases.len(), lengths.len());
        // SAFETY: both arrays have that count.
        unsafe { (self.g2)(cases.as_ptr(), cases.len(), lengths.as_mut_ptr()) }
    }

    /// Makes the clothoid and calls `closestPoint_ISO` on each point, giving its station and offset, or NaN.
    pub fn project(&self, clothoid: &SpiralGcs, points: &[SpiralPoint], out: &mut [[f64; 2]]) {
        assert!(points.len() == out.len() && clothoid.shape == 0.0);
        // SAFETY: both arrays have that count.
        unsafe { (self.project)(clothoid, points.as_ptr(), points.len(), out.as_mut_ptr()) }
    }

    pub fn pair(&self, a: &[SpiralGcs], b: &[SpiralGcs]) -> Pair<'_> {
        // SAFETY: each array has its count.
        Pair(self, unsafe { (self.pair_new)(a.as_ptr(), a.len(), b.as_ptr(), b.len()) })
    }

    /// `PolyLine::build` on a list of these clothoids, giving its count of vertices.
    pub fn polyline(&self, pieces: &[SpiralGcs], tolerance: f64) -> usize {
        // SAFETY: the array has that count.
        unsafe { (self.polyline)(pieces.as_ptr(), pieces.len(), tolerance) }
    }
}

/// A job that makes one G1 fit a call, on poses within a radian of their chord: a yardstick for other constructions.
pub fn time_g1() -> Option<impl FnMut()> {
    const CASES: usize = 64;
    let (peer, cases, mut next) = (Clothoids::load()?, random_ends(1.0, CASES), 0);
    Some(move || {
        next = (next + 1) % CASES;
        peer.fit_g1(&cases[next..=next], black_box(&mut [0.0]));
    })
}

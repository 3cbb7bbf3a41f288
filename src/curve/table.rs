//! The panels of a path's pieces in one flat table, with an index from station to row. A point then costs no search
//! and no call to its piece.

use super::PlacedPiece;
use crate::error::Result;
use crate::math::panels::{Panel, Panels};
use crate::math::simd::*;
use crate::math::vec2::Vec2;
use crate::memory;

/// With this many buckets for each row, few stations lie in a bucket in which two rows end.
const BUCKETS_PER_ROW: usize = 4;
/// A piece with more panels is not copied: its runs of stations are long, and one winding piece may occur many times.
const MAX_PANELS: usize = 32;
/// Stations that are not in order are taken singly, this many before the next look for a run.
const SCATTERED: usize = 8 * LANES;

/// Stations that are in no row are left to the pieces: joints, whose points are exact, and pieces without panels.
pub(crate) struct Table {
    rows: Vec<Row>,
    /// The stations are cut into equal buckets. For each, the first row that does not end in an earlier one.
    buckets: Vec<u32>,
    per_bucket: f64,
}

struct Row {
    /// The first and last of the path's stations that are inside the panel.
    inside: (f64, f64),
    /// The station and the point at which the piece starts.
    start: f64,
    origin: Vec2,
    /// The pairs of terms that matter. A line has one.
    pairs: usize,
    panel: Panel,
}

impl Row {
    fn new(placed: &PlacedPiece, panels: &Panels, panel: &Panel) -> Self {
        let [from, to] = [panel.from, panel.to].map(|station| (placed.from + station).min(placed.to));
        let (inside, pairs) = ((from.next_up(), to.next_down()), panel.pairs_within(f64::EPSILON * panels.length()));
        Self { inside, start: placed.from, origin: panels.origin, pairs, panel: *panel }
    }

    #[inline(always)]
    fn holds(&self, station: f64) -> bool {
        (self.inside.0 <= station) & (station <= self.inside.1)
    }

    #[inline(always)]
    fn point<S: Simd>(&self, simd: S, station: f64) -> Vec2 {
        self.origin + self.panel.point(simd, self.panel.x(station - self.start))
    }
}

impl Table {
    pub fn new<'a>(pieces: impl Iterator<Item = PlacedPiece<'a>> + Clone) -> Result<Self> {
        let pieces = pieces.filter_map(|placed| Some((placed, placed.curve.ready_panels()?)));
        let pieces = pieces.filter(|(_, panels)| panels.list.len() <= MAX_PANELS);
        let mut rows: Vec<Row> = memory::with_capacity(pieces.clone().map(|(_, panels)| panels.list.len()).sum())?;
        for (placed, panels) in pieces {
            let placed = panels.list.iter().map(|panel| Row::new(&placed, panels, panel));
            rows.extend(placed.filter(|row| row.inside.0 <= row.inside.1));
        }
        let count = BUCKETS_PER_ROW * rows.len();
        let per_bucket = rows.last().map_or(0.0, |last| count as f64 / last.inside.1);
        let mut buckets = memory::with_capacity(count + 1)?;
        for (index, row) in rows.iter().enumerate() {
            buckets.resize(((row.inside.1 * per_bucket) as usize).min(count) + 1, index as u32);
        }
        Ok(Self { rows, buckets, per_bucket })
    }

    /// The row that holds `station`, which may be any number. Nothing here can panic.
    #[inline(always)]
    fn find(&self, station: f64) -> Option<&Row> {
        let first = *self.buckets.get((station * self.per_bucket) as u32 as usize)? as usize;
        // One step with no branch, since stations in no order would defeat its prediction.
        let next = first + usize::from(station > self.rows.get(first)?.inside.1);
        self.rows.get(next).filter(|row| row.holds(station)).or_else(|| self.search(station))
    }

    #[cold]
    fn search(&self, station: f64) -> Option<&Row> {
        self.rows.get(self.rows.partition_point(|row| row.inside.1 < station)).filter(|row| row.holds(station))
    }

    /// One point, if a row holds its station. Nothing here can panic.
    #[inline(always)]
    pub fn point<S: Simd>(&self, simd: S, station: f64) -> Option<Vec2> {
        Some(self.find(station)?.point(simd, station))
    }

    /// Writes the points of the leading `stations` that rows hold, and returns how many those are. `out` is as long
    /// as `stations`, and its later items may be written too.
    pub fn points(&self, stations: &[f64], out: &mut [Vec2]) -> usize {
        vectorised!(simd => self.kernel(simd, stations, out))
    }

    #[inline(always)]
    fn kernel<S: Simd>(&self, simd: S, stations: &[f64], out: &mut [Vec2]) -> usize {
        let mut done = 0;
        while let Some(row) = stations.get(done).and_then(|&station| self.find(station)) {
            let (stations, out) = (&stations[done..], &mut out[done..]);
            done += match stations.first_chunk::<LANES>() {
                Some(block) if row.holds(block[1]) & row.holds(block[2]) => {
                    let pairs = &row.panel.terms.as_flattened()[..4 * row.pairs];
                    row.panel.run(simd, pairs, row.inside, (row.start, row.origin), stations, out)
                }
                Some(block) if !block[..4].is_sorted() => {
                    self.singly(simd, &stations[..stations.len().min(SCATTERED)], out)
                }
                _ => {
                    out[0] = row.point(simd, stations[0]);
                    1
                }
            };
        }
        done
    }

    #[inline(always)]
    fn singly<S: Simd>(&self, simd: S, stations: &[f64], out: &mut [Vec2]) -> usize {
        for (done, (&station, out)) in stations.iter().zip(out).enumerate() {
            let Some(point) = self.point(simd, station) else { return done };
            *out = point;
        }
        stations.len()
    }
}

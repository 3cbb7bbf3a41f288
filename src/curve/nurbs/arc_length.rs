//! Stations on a NURBS: a table of cells, and the SIMD kernels that turn stations into places, points and parameters.

use super::cell::Cell;
use super::cover::cover;
use super::spans::{Shares, Spans};
use super::{Nurbs, Place};
use crate::error::Result;
use crate::math::power::store_points;
use crate::math::quadrature::{NODES, WEIGHTS};
use crate::math::simd::*;
use crate::math::sum::Sum;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// Vectors solved side by side, to keep the multipliers busy while each waits for its last result.
const WIDE: usize = 4;

pub(crate) struct ArcLength {
    pub(super) spans: Spans,
    /// In order along the curve. There are none if the curve is a point.
    pub(super) cells: Vec<Cell>,
    length: f64,
    /// The arc length that rounding of the control polygon may hide.
    pub polygon_rounding: f64,
    /// Bounds the arc length by which rounding a parameter to a double moves its point.
    pub parameter_rounding: f64,
}

impl ArcLength {
    pub(super) fn new(nurbs: &Nurbs) -> Result<Self> {
        let spans = Spans::new(nurbs)?;
        // Most cubics need up to four cells, and the spans of a long spline one each.
        let mut cells: Vec<Cell> = memory::with_capacity(spans.list.len() + 4)?;
        let (mut station, mut length, mut polygon, mut grain) = (Sum::default(), 0f64, 0.0, 0f64);
        for (slot, span) in spans.list.iter().enumerate() {
            let (first, last) = (nurbs.knots[span.index], nurbs.knots[span.index + 1]);
            let offset = first.abs() / (last - first);
            polygon += span.size;
            vectorised!(simd => cover(simd, spans.form(slot), slot, #[inline(always)] |mut cell, speed| {
                station.add(cell.length);
                cell.start_station = length;
                length = station.value().max(length);
                cell.end_station = length;
                grain = grain.max(speed * (0.5 * offset + 2.0 * cell.to));
                cells.try_push(cell)
            }))?;
        }
        if let Some(known) = nurbs.cubic_length() {
            let moved = |station: f64| if station < length { station.min(known) } else { known };
            for cell in &mut cells {
                (cell.start_station, cell.end_station) = (moved(cell.start_station), moved(cell.end_station));
            }
            length = known;
        }
        let polygon_rounding = f64::EPSILON * (nurbs.degree + 1) as f64 * polygon;
        Ok(Self { spans, cells, length, polygon_rounding, parameter_rounding: f64::EPSILON * grain })
    }

    pub fn length(&self) -> f64 {
        self.length
    }

    /// The integrals of (speed (1 - t))² and of (speed t)² by t, added over the spans.
    pub fn speed_moments(&self) -> [f64; 2] {
        let mut moments = [0.0; 2];
        vectorised!(simd => for cell in &self.cells {
            for (nodes, weights) in NODES.chunks_exact(LANES).zip(WEIGHTS.chunks_exact(LANES)) {
                let at = Shares::new(Lanes::from_slice(simd, nodes).mul_add(cell.to - cell.from, cell.from));
                let [_, speed] = cell.stations_and_speeds(at.t);
                let terms = speed * speed * Lanes::from_slice(simd, weights) * (cell.to - cell.from);
                moments[0] += (terms * at.rest * at.rest).reduce_sum();
                moments[1] += (terms * at.t * at.t).reduce_sum();
            }
        });
        moments
    }

    pub(super) fn start_of(&self, cell: &Cell) -> Place {
        Place { span: self.spans.list[cell.slot].index, t: cell.from }
    }

    fn last_cell_from(&self, place: Place) -> Option<&Cell> {
        self.cells[..self.cells.partition_point(|cell| self.start_of(cell) <= place)].last()
    }

    /// Writes the stations at `parameters`, which come in any order and are clamped.
    pub fn stations(&self, nurbs: &Nurbs, parameters: &[f64], out: &mut [f64]) {
        let (mut done, mut cell) = (0, self.cells.first());
        vectorised!(simd => while done < parameters.len() {
            let (block, mut count) = (&parameters[done..parameters.len().min(done + LANES)], 0);
            if let Some(cell) = cell {
                let span = self.start_of(cell).span;
                let t = (load(simd, block) - nurbs.knots[span]) / (nurbs.knots[span + 1] - nurbs.knots[span]);
                let inside = t.simd_gt(cell.from) & t.simd_lt(cell.to);
                count = if inside.all_true() { LANES } else { inside.to_bitmask().trailing_ones() as usize };
                count = count.min(block.len());
                write(cell.stations_and_speeds(t)[0].to_array(), &mut out[done..], count);
            }
            if count < block.len() {
                let place = nurbs.place(block[count]);
                (cell, out[done + count]) = (self.last_cell_from(place), self.station_and_speed(place).0);
                count += 1;
            }
            done += count;
        });
    }

    /// The station at `place`, and the speed there by t.
    pub fn station_and_speed(&self, place: Place) -> (f64, f64) {
        match self.last_cell_from(place) {
            Some(cell) if self.start_of(cell).span == place.span => cell.station_and_speed(place.t),
            before => (before.map_or(0.0, |cell| cell.end_station), 0.0),
        }
    }

    /// The same for eight values of t on one span. This is part of a kernel.
    #[inline(always)]
    pub fn stations_and_speeds<S: Simd>(&self, span: usize, t: Lanes<S>) -> [Lanes<S>; 2] {
        let (mut found, mut pending) = ([Lanes::splat(t.simd, 0.0); 2], (1u64 << LANES) - 1);
        while pending != 0 {
            let lane = pending.trailing_zeros() as usize % LANES;
            let Some(cell) = self.last_cell_from(Place { span, t: t[lane] }) else { break };
            if self.start_of(cell).span != span {
                return [found[0] + cell.end_station, found[1]];
            }
            let ([stations, speeds], later) =
                (cell.stations_and_speeds(t), t.simd_ge(cell.from) & Mask::from_bitmask(t.simd, pending));
            let stations = t.simd_eq(cell.from).select(Lanes::splat(t.simd, cell.start_station), stations);
            let stations = t.simd_eq(cell.to).select(Lanes::splat(t.simd, cell.end_station), stations);
            found = [later.select(stations, found[0]), later.select(speeds, found[1])];
            pending &= !((later & (t.simd_lt(cell.to) | t.simd_eq(t[lane]))).to_bitmask() | 1 << lane);
        }
        found
    }

    /// The place at `station`, clamped. Spans of no length are passed over.
    pub fn place(&self, nurbs: &Nurbs, station: f64) -> Place {
        if self.cells.is_empty() {
            return nurbs.place(nurbs.parameter_range().0);
        }
        let cell = &self.cells[self.locate(station)];
        let t = vectorised!(simd => cell.solve(simd, [Lanes::splat(simd, station)], 0.0)[0].t[0]);
        Place { t, ..self.start_of(cell) }
    }

    /// A boundary belongs to the later cell, and the start to the first.
    #[inline(always)]
    fn locate(&self, station: f64) -> usize {
        self.cells[1..].partition_point(|cell| cell.start_station <= station)
    }

    /// Calls `visit(cell's index, places, first, count)` for each run of up to eight `stations` that share a cell.
    /// Lanes past the count hold other places in that cell. The table has cells.
    #[inline(always)]
    pub(super) fn for_each_run<S: Simd>(
        &self,
        simd: S,
        stations: &[f64],
        tolerance: f64,
        mut visit: impl FnMut(usize, Shares<S>, usize, usize),
    ) {
        let (mut done, mut index, mut range) = (0, 0, f64::INFINITY..f64::INFINITY);
        let mut places = [Shares::new(Lanes::splat(simd, 0.0)); WIDE];
        while done < stations.len() {
            let ahead = &stations[done..];
            if !range.contains(&ahead[0]) {
                index = self.locate(ahead[0]);
                let next = self.cells.get(index + 1);
                range = self.cells[index].start_station..next.map_or(f64::INFINITY, |cell| cell.start_station);
            }
            let (mut blocks, mut count) = ([Lanes::splat(simd, ahead[0]); WIDE], 0);
            for (block, source) in blocks.iter_mut().zip(ahead.chunks(LANES)) {
                let lanes = load(simd, source);
                let inside = lanes.simd_ge(range.start) & lanes.simd_lt(range.end);
                *block = inside.select(lanes, *block);
                if !inside.all_true() {
                    count += inside.to_bitmask().trailing_ones() as usize;
                    break;
                }
                count += LANES;
            }
            // A station before the start is in no range, and is a run by itself.
            let (cell, count) = (&self.cells[index], count.clamp(1, ahead.len()));
            if count > LANES {
                places = cell.solve(simd, blocks, tolerance);
            } else {
                [places[0]] = cell.solve(simd, [blocks[0]], tolerance);
            }
            for (block, at) in places[..count.div_ceil(LANES)].iter().enumerate() {
                visit(index, *at, done + block * LANES, LANES.min(count - block * LANES));
            }
            done += count;
        }
    }

    /// Writes the points and the parameters at `stations`, in any order, each within the arc length `tolerance` of
    /// the table's, or as close as doubles allow. An output is as long as `stations`, or empty.
    #[inline(never)]
    pub fn sample(&self, nurbs: &Nurbs, stations: &[f64], tolerance: f64, points: &mut [Vec2], parameters: &mut [f64]) {
        if self.cells.is_empty() {
            points.fill(nurbs.only_point());
            parameters.fill(nurbs.parameter_range().0);
            return;
        }
        vectorised!(simd => self.for_each_run(simd, stations, tolerance, #[inline(always)] |cell, at, first, count| {
            let form = self.spans.form(self.cells[cell].slot);
            if !points.is_empty() {
                write_points(form.points(at), &mut points[first..], count);
            }
            if !parameters.is_empty() {
                let (from, to) = (nurbs.knots[form.span.index], nurbs.knots[form.span.index + 1]);
                let inner = at.t.mul_add(to - from, from).min(to);
                write(at.t.simd_eq(1.0).select(Lanes::splat(simd, to), inner).to_array(), &mut parameters[first..], count);
            }
        }));
    }
}

impl Nurbs {
    /// Where a curve of no length lies.
    pub(super) fn only_point(&self) -> Vec2 {
        let span = self.span(self.place(self.parameter_range().0).span);
        span.origin + span.point(0.0)
    }

    /// Writes the points at values of t from 0 to 1 on a NURBS of one span. It needs no table of stations.
    pub fn bezier_points(&self, shares: &[f64], out: &mut [Vec2]) -> Result<()> {
        let spans = Spans::new(self)?;
        if spans.list.is_empty() {
            out.fill(self.only_point());
            return Ok(());
        }
        vectorised!(simd => for (shares, out) in shares.chunks(LANES).zip(out.chunks_mut(LANES)) {
            write_points(spans.form(0).points(Shares::new(load(simd, shares))), out, shares.len());
        });
        Ok(())
    }
}

/// One to eight values, with the first repeated in the spare lanes.
#[inline(always)]
fn load<S: Simd>(simd: S, values: &[f64]) -> Lanes<S> {
    match values {
        [value] => Lanes::splat(simd, *value),
        _ if values.len() == LANES => Lanes::from_slice(simd, values),
        _ => Lanes::from_fn(
            simd,
            #[inline(always)]
            |lane| *values.get(lane).unwrap_or(&values[0]),
        ),
    }
}

/// Writes at least `count` items. Whatever it writes after them, a later run overwrites.
#[inline(always)]
fn write<T: Copy>(items: [T; LANES], out: &mut [T], count: usize) {
    match out.first_chunk_mut() {
        Some(out) => *out = items,
        None if count == 1 => out[0] = items[0],
        None => out[..count].copy_from_slice(&items[..count]),
    }
}

#[inline(always)]
fn write_points<S: Simd>([x, y]: [Lanes<S>; 2], out: &mut [Vec2], count: usize) {
    let mut points = [Vec2::ZERO; LANES];
    store_points(x, y, &mut points);
    write(points, out, count);
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::Shape;
    use crate::math::simd::testing::at_each_level;

    #[test]
    fn every_level_follows_a_cusp_and_a_circle() {
        // z' = 3u (u, -1) for u = 1 - 2t, whose arc length from the cusp is ((1 + u²)^(3/2) - 1)/2.
        let cusp = [(0.0, 0.0), (1.0, -1.0), (0.0, -1.0), (1.0, 0.0)].map(|(x, y)| Vec2::new(x, y));
        let corner = [Vec2::X, Vec2::new(1.0, 1.0), Vec2::X.left()];
        at_each_level(|level| {
            let (curve, arc) = (Nurbs::bezier(&cusp, None), Nurbs::bezier(&corner, Some(&[1.0, 1.0, 2.0])));
            let (curve, arc, length) = (curve.unwrap(), arc.unwrap(), 8f64.sqrt() - 1.0);
            assert!((curve.length().unwrap() - length).abs() < 1e-14, "{level:?}");
            let stations: Vec<f64> = (0..=150).map(|i| f64::from(i) / 100.0).collect();
            let (mut parameters, mut frames) = ([0.0; 151], [Default::default(); 151]);
            curve.arc_length().unwrap().sample(&curve, &stations, 0.0, &mut [], &mut parameters);
            arc.frames(&stations, &mut frames).unwrap();
            for ((station, t), frame) in stations.iter().zip(parameters).zip(frames) {
                let u = 2.0 * t - 1.0;
                let expected = 0.5 * (length + ((1.0 + u * u).powf(1.5) - 1.0).copysign(u));
                assert!((station - expected).abs() < 1e-13, "{level:?}");
                assert!((frame.point - Vec2::from_angle(*station)).length() < 1e-13, "{level:?}");
                assert!((frame.curvature - 1.0).abs() + frame.rate.abs() < 1e-12, "{level:?}");
            }
        });
    }
}

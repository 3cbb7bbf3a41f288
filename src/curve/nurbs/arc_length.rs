//! Stations on a NURBS: a table of cells on each of which one Gauss rule gives the length.

use super::{Nurbs, Place};
use crate::error::Result;
use crate::math::bezier::Bezier;
use crate::math::quadrature::gauss;
use crate::math::roots::find_root;
use crate::math::sum::Sum;
use crate::memory::Grow;

/// A cell is kept when halving it changes its length by less than this share of the span's size.
const ACCURACY: f64 = 1e-14;
const MAX_DEPTH: u32 = 48;

struct Cell {
    start: Place,
    end: f64,
    station: f64,
}

pub(super) struct ArcLength {
    cells: Vec<Cell>,
    length: Sum,
}

fn length_between(span: &Bezier, from: f64, to: f64) -> f64 {
    gauss(|t| span.taylor::<2>(t)[1].length(), from, to)
}

impl ArcLength {
    pub fn new(nurbs: &Nurbs) -> Result<Self> {
        let mut table = Self { cells: Vec::new(), length: Sum::default() };
        for index in nurbs.spans() {
            let (span, mut from) = (nurbs.span(index), 0.0);
            // The speed has a kink only where x and y both turn back.
            for to in span.axis_turns().into_iter().chain([1.0]) {
                table.cover(&span, Place { span: index, t: from }, to, 0)?;
                from = to;
            }
        }
        Ok(table)
    }

    fn cover(&mut self, span: &Bezier, start: Place, end: f64, depth: u32) -> Result<()> {
        let middle = 0.5 * (start.t + end);
        let length = length_between(span, start.t, end);
        let finer = length_between(span, start.t, middle) + length_between(span, middle, end);
        let chord = (span.point(end) - span.point(start.t)).length();
        if (length - finer).abs().max(chord - length) > ACCURACY * span.extent() && depth < MAX_DEPTH {
            self.cover(span, start, middle, depth + 1)?;
            return self.cover(span, Place { t: middle, ..start }, end, depth + 1);
        }
        self.cells.try_push(Cell { start, end, station: self.length() })?;
        self.length.add(length);
        Ok(())
    }

    pub fn length(&self) -> f64 {
        self.length.value()
    }

    pub fn station(&self, nurbs: &Nurbs, place: Place) -> f64 {
        let cell = &self.cells[self.cells[1..].partition_point(|cell| cell.start <= place)];
        (cell.station + length_between(&nurbs.span(place.span), cell.start.t, place.t)).min(self.length())
    }

    pub fn place(&self, nurbs: &Nurbs, station: f64) -> Place {
        let station = station.max(0.0);
        let cell = &self.cells
            [self.cells[1..].partition_point(|cell| cell.station <= station && cell.station < self.length())];
        if station >= self.length() {
            return Place { t: cell.end, ..cell.start };
        }
        let span = nurbs.span(cell.start.span);
        let excess =
            |t| (length_between(&span, cell.start.t, t) - (station - cell.station), span.taylor::<2>(t)[1].length());
        Place {
            t: find_root(excess, (cell.start.t, cell.end), cell.start.t, f64::EPSILON).unwrap_or(cell.end),
            ..cell.start
        }
    }
}

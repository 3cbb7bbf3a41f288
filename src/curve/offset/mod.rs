//! Curves parallel to another at a constant distance d.
//!
//! Where the base has station s, curvature k and has turned by θ, the offset has station s - dθ, the same heading, and
//! the curvature k / (1 - dk).

mod panels;
mod parallel;
mod refusal;
#[cfg(test)]
mod tests;

use std::borrow::Cow;
use std::f64::consts::PI;

use super::{Curve, Definition, GivenBy, Kind, Piece, Shape, Steps};
use crate::check;
use crate::error::{Error, Result};
pub(crate) use crate::math::by_station::MIN_MARGIN;
use crate::math::curvature::Quantity;
use crate::math::frame::{Frame, Pose};
use crate::math::panels::Panels;
use crate::math::polynomial::Signs;
use crate::math::rect::Rect;
use crate::math::roots::find_root;
use crate::math::similarity::Similarity;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use crate::work::Work;
pub(crate) use parallel::{arc, for_each_smooth_part, of_whole_piece, parallel};
use refusal::{Caller, Request};

/// A part that is made again has kept its ends if its length is within this share.
const SAME_LENGTH: f64 = 1e-9;

pub(crate) struct Offset {
    /// A piece without corners, and not an offset. Trimming leaves it whole, since a trimmed NURBS is rounded anew.
    base: Curve,
    /// The stations of the base that are offset.
    range: (f64, f64),
    distance: f64,
    heading: f64,
    panels: Panels,
    /// The change of heading from the start to the centre of each panel.
    turns: Vec<f64>,
}

impl Offset {
    /// The offset of the part `range` of `base`. If that has no length, neither has the result.
    fn curve(base: &Curve, range: (f64, f64), distance: f64, caller: Caller) -> Result<Curve> {
        let start = || base.frame(range.0);
        let Some(piece) = base.as_piece().filter(|_| range.0 < range.1) else {
            return parallel::point(start()?, distance);
        };
        let request = Request { base: piece, range, distance, caller };
        if matches!(base.kind(), Kind::Line | Kind::Arc) {
            let start = start()?;
            if 1.0 - distance * start.curvature < MIN_MARGIN {
                return Err(request.reaches_centre(range.0));
            }
            return parallel::arc(start, range.1 - range.0, distance);
        }
        let whole = range == (0.0, base.length()?);
        let headings = match base.end_headings().filter(|_| whole) {
            Some(headings) => headings,
            None => [start()?.heading, base.heading(range.1)?],
        };
        let (panels, turns) = panels::build(request, base.as_nurbs().filter(|_| whole), headings)?;
        panels.origin.checked("the offset's start")?;
        if check::length("the offset's length", panels.length())? == 0.0 {
            return parallel::point(start()?, distance);
        }
        Ok(Self { base: base.clone(), range, distance, heading: headings[0], panels, turns }.into())
    }

    /// The offset of the same `range` of a changed `base`, unless doubles cannot make it again. Its new rounding may
    /// move a fold, and round a tight bend its stations are too coarse to cut by. The panels are then changed instead.
    fn beside(&self, base: &Curve, range: (f64, f64), distance: f64, scale: f64) -> Result<Option<Curve>> {
        let (length, is_whole) = (self.panels.length() * scale, range == (0.0, base.length()?));
        match Self::curve(base, range, distance, Caller::INSIDE) {
            Err(Error::NoSolution(_)) => Ok(None),
            curve => curve.and_then(|curve| {
                Ok((is_whole || (curve.length()? - length).abs() <= SAME_LENGTH * length).then_some(curve))
            }),
        }
    }

    pub fn distance(&self) -> f64 {
        self.distance
    }

    /// The curve that this one runs beside, from end to end.
    pub fn base(&self) -> Result<Curve> {
        let (from, to) = self.range;
        if from == 0.0 && to == self.base.length()? { Ok(self.base.clone()) } else { self.base.trimmed(from, to) }
    }

    /// The change of heading from the start, and the station of the base.
    fn locate(&self, station: f64) -> (f64, f64) {
        if station <= 0.0 {
            return (0.0, self.range.0);
        }
        let (index, length) = (self.panels.locate(station), self.panels.length());
        let panel = &self.panels.list[index];
        let turn = self.turns[index] + angle_between(panel.term(1), panel.taylor::<2>(station.min(length))[1]);
        let (from, to) = self.range;
        (turn, if station < length { (from + (station + self.distance * turn)).clamp(from, to) } else { to })
    }

    /// The station beside one of the base, clamped.
    fn station_beside(&self, base_station: f64) -> f64 {
        let (wanted, length) = (base_station - self.range.0, self.panels.length());
        let miss = |station: f64| {
            let index = self.panels.locate(station);
            let panel = &self.panels.list[index];
            let [_, tangent, half_bend] = panel.taylor(station);
            let turn = self.turns[index] + angle_between(panel.term(1), tangent);
            (station + self.distance * turn - wanted, 1.0 + 2.0 * self.distance * tangent.cross(half_bend))
        };
        find_root(miss, (0.0, length), wanted.clamp(0.0, length), f64::EPSILON * length).unwrap_or(0.0)
    }
}

fn angle_between(from: Vec2, to: Vec2) -> f64 {
    to.turned(from.mirrored()).angle()
}

impl Shape for Offset {
    fn kind(&self) -> Kind {
        Kind::Offset
    }

    fn definition(&self) -> Definition<'_> {
        Definition::Offset(self)
    }

    fn length(&self) -> Result<f64> {
        Ok(self.panels.length())
    }

    fn points(&self, stations: &[f64], out: &mut [Vec2]) -> Result<()> {
        self.panels.points(stations, out);
        Ok(())
    }

    fn ready_panels(&self) -> Option<&Panels> {
        Some(&self.panels)
    }

    fn frames(&self, stations: &[f64], out: &mut [Frame]) -> Result<()> {
        for (&station, out) in stations.iter().zip(out) {
            let ((turn, base_station), mut point) = (self.locate(station), [Vec2::ZERO]);
            self.panels.points(&[station], &mut point);
            let Frame { curvature, rate, .. } = self.base.frame(base_station)?;
            let gain = 1.0 / (1.0 - self.distance * curvature).max(0.5 * MIN_MARGIN);
            let heading = self.heading + turn;
            *out = Frame { point: point[0], heading, curvature: curvature * gain, rate: rate * gain * gain * gain };
        }
        Ok(())
    }

    fn bounds(&self) -> Result<Rect> {
        Ok(self.panels.bounds())
    }

    fn trimmed(&self, from: f64, to: f64) -> Result<Curve> {
        let (turn, start) = self.locate(from);
        if check::length("the offset's length", to - from)? == 0.0 {
            return parallel::point(self.frame(from)?, 0.0);
        }
        let (panels, first) = self.panels.part(from, to)?;
        let turns = memory::collect(self.turns[first..][..panels.list.len()].iter().map(|own| own - turn))?;
        let (base, range, heading) = (self.base.clone(), (start, self.locate(to).1.max(start)), self.heading + turn);
        Ok(Self { base, range, distance: self.distance, heading, panels, turns }.into())
    }

    fn reversed(&self) -> Result<Curve> {
        let (base, length, distance) = (self.base.reversed()?, self.base.length()?, -self.distance);
        let range = stretched((length - self.range.1, length - self.range.0), length, base.length()?);
        if let Some(curve) = self.beside(&base, range, distance, 1.0)? {
            return Ok(curve);
        }
        let (whole_turn, panels) = (self.locate(self.panels.length()).0, self.panels.reversed()?);
        let turns = memory::collect(self.turns.iter().rev().map(|turn| turn - whole_turn))?;
        Ok(Self { base, range, distance, heading: self.heading + whole_turn + PI, panels, turns }.into())
    }

    fn transformed(&self, by: &Similarity) -> Result<Curve> {
        let (base, distance) =
            (self.base.transformed(by)?, check::finite("distance", self.distance * by.scale * by.side)?);
        let range = stretched(self.range, self.base.length()?, base.length()?);
        if let Some(curve) = self.beside(&base, range, distance, by.scale)? {
            return Ok(curve);
        }
        let (panels, start) = (self.panels.transformed(by)?, Pose { point: self.panels.origin, heading: self.heading });
        panels.origin.checked("the offset's start")?;
        check::positive("the offset's length", panels.length())?;
        let turns = memory::collect(self.turns.iter().map(|turn| turn * by.side))?;
        Ok(Self { base, range, distance, heading: by.pose(start).heading, panels, turns }.into())
    }

    fn as_piece(&self) -> Option<&dyn Piece> {
        Some(self)
    }
}

/// The same shares of another length. The ends stay exact.
fn stretched((from, to): (f64, f64), old_length: f64, length: f64) -> (f64, f64) {
    (from / old_length * length, to / old_length * length)
}

impl Piece for Offset {
    fn panels(&self) -> Result<Cow<'_, Panels>> {
        Ok(Cow::Borrowed(&self.panels))
    }

    /// k / (1 - dk) has the sign of k and rises with it, so the signs are those of the base.
    fn signs(&self, quantity: Quantity, work: &Work) -> Result<Signs> {
        let whole = self.base.as_piece().map_or(Ok(Signs::default()), |base| base.signs(quantity, work))?;
        let mut signs = Signs { first: whole.first, changes: Vec::new() };
        for change in whole.changes {
            if change <= self.range.0 {
                signs.first = -signs.first;
            } else if change < self.range.1 {
                let before = signs.changes.last().copied().unwrap_or(0.0);
                signs.changes.try_push(self.station_beside(change).max(before))?;
            }
        }
        Ok(signs)
    }

    fn given_by(&self) -> GivenBy {
        GivenBy::Base
    }

    /// It holds all of its base, however little of that is offset.
    fn size(&self) -> Result<usize> {
        Ok(self.panels.list.len() + self.base.as_piece().map_or(Ok(0), Piece::size)?)
    }

    fn steps(&self) -> Steps {
        Steps { frame: 4, panel: 1 }
    }
}

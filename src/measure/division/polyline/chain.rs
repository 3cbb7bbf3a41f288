//! Any curve as a chain of Béziers, with its corners, and a proved bound on its distance from a chord.
//!
//! Distance from a segment is convex, and a Bézier with positive weights lies in the hull of its control points, so
//! the farthest control point bounds it. Halving brings that bound down to the curve's own distance.

use std::ops::Range;

use super::parametric;
use crate::curve::nurbs::{Nurbs, Place};
use crate::curve::{Curve, PlacedPiece};
use crate::error::Result;
use crate::math::bezier::{Bezier, Control, Controls};
use crate::math::panels::Panels;
use crate::math::vec2::Vec2;
use crate::memory::Grow;

/// A jump of the heading by more than this is a corner. Real alignments kink by up to 2e-5 at their smooth joints.
const CORNER: f64 = 1e-4;
/// A bound within this factor of a distance that is reached is close enough: it costs 0.3% more chords.
const TIGHT: f64 = 1.006;
/// Weights in the largest ratio need 30 halvings before the hull starts to close in.
const MAX_DEPTH: u32 = 48;
/// Cutting and halving a Bézier rounds its points by less than this share of its size.
const ROUNDING: f64 = 256.0 * f64::EPSILON;

/// A place on the chain.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    link: usize,
    t: f64,
    pub station: f64,
}

/// One Bézier.
struct Link<'a> {
    origin: Vec2,
    controls: Range<usize>,
    stations: Range<f64>,
    /// The NURBS and span that it is, with the station at which that starts. Otherwise t is linear in the station.
    source: Option<(&'a Nurbs, usize, f64)>,
}

#[derive(Default)]
pub(super) struct Chain<'a> {
    /// Each has some length.
    links: Vec<Link<'a>>,
    controls: Vec<Control>,
    /// The corners and cusps in order, each with whether the curve also leaves a wide gap there.
    pub corners: Vec<(Mark, bool)>,
    /// Bounds the distance between the links, as they are worked with, and the curve.
    pub error: f64,
}

impl<'a> Chain<'a> {
    /// For a curve that has some length. A gap between pieces is wide from `wide_gap` up.
    pub fn new(curve: &'a Curve, wide_gap: f64) -> Result<Self> {
        let (mut chain, mut heading) = (Self::default(), None);
        for placed in curve.placed_pieces()? {
            let (first, corners) = (chain.links.len(), chain.corners.len());
            match parametric(placed.curve)? {
                Some((nurbs, origin)) => chain.add_nurbs(nurbs, origin, placed)?,
                None => chain.add_panels(&*placed.piece.panels()?, placed)?,
            }
            if first == chain.links.len() {
                continue;
            }
            if let Some(before) = heading {
                let (start, turn) =
                    (chain.start_of(first), Vec2::from_angle(placed.curve.frame(0.0)?.heading - before));
                let wide = (chain.point(start) - chain.point(chain.before(start))).length() >= wide_gap;
                if wide || turn.angle().abs() > CORNER {
                    chain.corners.try_push((start, wide))?;
                    chain.corners[corners..].rotate_right(1);
                }
            }
            heading = Some(placed.curve.frame(placed.curve.length()?)?.heading);
        }
        Ok(chain)
    }

    fn add_nurbs(&mut self, nurbs: &'a Nurbs, origin: Vec2, placed: PlacedPiece) -> Result<()> {
        let mut corners = nurbs.corners(CORNER)?.into_iter().peekable();
        let station = |place| Ok((placed.from + nurbs.station_of(place)?).min(placed.to));
        for span in nurbs.spans() {
            let (mut bezier, link) = (nurbs.span(span), self.links.len());
            bezier.origin += origin;
            let stations = station(Place { span, t: 0.0 })?..station(Place { span, t: 1.0 })?;
            if self.add(&bezier, stations, Some((nurbs, span, placed.from)), 0.0)? {
                while let Some(corner) = corners.next_if(|corner| corner.span <= span) {
                    let t = if corner.span == span { corner.t } else { 0.0 };
                    self.corners.try_push((Mark { link, t, station: station(corner)? }, false))?;
                }
            }
        }
        Ok(())
    }

    fn add_panels(&mut self, panels: &Panels, placed: PlacedPiece) -> Result<()> {
        let mut tangent: Option<Vec2> = None;
        for panel in &panels.list {
            let stations = placed.from + panel.from..(placed.from + panel.to).min(placed.to);
            // A sliver around a cusp has no tangent to speak of.
            if self.add(&panel.to_bezier(panels.origin), stations, None, panels.position_error)? && !panel.is_singular()
            {
                let [start, end] = [panel.from, panel.to].map(|station| panel.taylor::<2>(station)[1]);
                if tangent.replace(end).is_some_and(|before| (start - before).length() > CORNER) {
                    self.corners.try_push((self.start_of(self.links.len() - 1), false))?;
                }
            }
        }
        Ok(())
    }

    /// Returns whether the Bézier has any length, and so is added.
    fn add(
        &mut self,
        bezier: &Bezier,
        stations: Range<f64>,
        source: Option<(&'a Nurbs, usize, f64)>,
        error: f64,
    ) -> Result<bool> {
        if stations.is_empty() {
            return Ok(false);
        }
        let rounding = 2.0 * bezier.coordinate_rounding() + ROUNDING * (bezier.extent() + stations.end);
        self.error = self.error.max(error + rounding);
        let controls = self.controls.len()..self.controls.len() + bezier.controls.len();
        self.controls.try_extend(bezier.controls.iter().copied())?;
        self.links.try_push(Link { origin: bezier.origin, controls, stations, source })?;
        Ok(true)
    }

    pub fn start_of(&self, link: usize) -> Mark {
        Mark { link, t: 0.0, station: self.links[link].stations.start }
    }

    fn end_of(&self, link: usize) -> Mark {
        Mark { link, t: 1.0, station: self.links[link].stations.end }
    }

    pub fn end(&self) -> Mark {
        self.end_of(self.links.len() - 1)
    }

    /// The end of the link before that of `start`.
    pub fn before(&self, start: Mark) -> Mark {
        self.end_of(start.link - 1)
    }

    /// The mark at a station within the curve.
    pub fn mark(&self, station: f64) -> Result<Mark> {
        let link = self.links[1..].partition_point(|link| link.stations.start <= station);
        let Link { stations, source, .. } = &self.links[link];
        let t = match *source {
            Some((nurbs, span, start)) => match nurbs.place_of(station - start)? {
                place if place.span == span => place.t,
                place => f64::from(place.span > span),
            },
            None => ((station - stations.start) / (stations.end - stations.start)).clamp(0.0, 1.0),
        };
        Ok(Mark { link, t, station })
    }

    /// The mark's parameter on the NURBS that its link comes from.
    pub fn parameter(&self, mark: Mark) -> Option<f64> {
        self.links[mark.link].source.map(|(nurbs, span, _)| nurbs.parameter(Place { span, t: mark.t }))
    }

    pub fn point(&self, mark: Mark) -> Vec2 {
        let mut controls = self.controls_of(mark.link);
        if mark.t > 0.0 {
            keep_after(&mut controls, mark.t);
        }
        self.links[mark.link].origin + controls[0].point()
    }

    fn controls_of(&self, link: usize) -> Controls {
        self.controls[self.links[link].controls.clone()].iter().copied().collect()
    }

    /// Estimates, from below as a rule, the chords that `tolerance` needs: a chord's sag goes with its length squared.
    pub fn chords_needed(&self, tolerance: f64) -> f64 {
        let sag = |link| {
            let [start, middle, end] = [0.0, 0.5, 1.0].map(|t| self.point(Mark { t, ..self.start_of(link) }));
            Chord::new(start, end).distance(middle - start)
        };
        (0..self.links.len()).map(|link| ((sag(link) - self.error).max(0.0) / tolerance).sqrt()).sum()
    }

    /// Bounds the distance of the chain between two marks from the segment between two points, tightly unless it is
    /// far below `tolerance`. Far above, it stops early and returns a distance that is reached.
    pub fn deviation(&self, (from, to): (Mark, Mark), (start, end): (Vec2, Vec2), tolerance: f64) -> f64 {
        let mut search = Search { chord: Chord::new(start, end), reached: tolerance / 16.0, bound: 0.0 };
        for link in from.link..=to.link {
            let (first, last) =
                (if link == from.link { from.t } else { 0.0 }, if link == to.link { to.t } else { 1.0 });
            if first >= last {
                continue;
            }
            let (mut controls, shift) = (self.controls_of(link), self.links[link].origin - start);
            if first > 0.0 {
                keep_after(&mut controls, first);
            }
            if last < 1.0 {
                controls.reverse();
                keep_after(&mut controls, (1.0 - last) / (1.0 - first));
            }
            controls.iter_mut().for_each(|control| control.weighted += shift * control.weight);
            search.visit(&mut controls, 0);
            if search.reached > 64.0 * tolerance {
                return search.reached;
            }
        }
        search.bound
    }
}

/// De Casteljau's algorithm, in place.
fn keep_after(controls: &mut [Control], t: f64) {
    for last in (1..controls.len()).rev() {
        for i in 0..last {
            controls[i] = controls[i].lerp(controls[i + 1], t);
        }
    }
}

/// A segment from the origin.
struct Chord {
    direction: Vec2,
    length: f64,
}

impl Chord {
    fn new(start: Vec2, end: Vec2) -> Self {
        let length = (end - start).length();
        Self { direction: if length > 0.0 { (end - start) / length } else { Vec2::X }, length }
    }

    fn distance(&self, point: Vec2) -> f64 {
        let along = self.direction.dot(point);
        Vec2::new(along - along.clamp(0.0, self.length), self.direction.cross(point)).length()
    }
}

/// Branch and bound on the distance from a chord.
struct Search {
    chord: Chord,
    reached: f64,
    bound: f64,
}

impl Search {
    fn visit(&mut self, controls: &mut [Control], depth: u32) {
        let distance = |control: &Control| self.chord.distance(control.point());
        let hull = controls.iter().map(distance).fold(0.0, f64::max);
        self.reached = self.reached.max(distance(&controls[0])).max(distance(&controls[controls.len() - 1]));
        if hull <= TIGHT * self.reached || depth == MAX_DEPTH {
            self.bound = self.bound.max(hull);
            return;
        }
        let mut first_half = Controls::new();
        for last in (0..controls.len()).rev() {
            first_half.push(controls[0]);
            for i in 0..last {
                controls[i] = controls[i].lerp(controls[i + 1], 0.5);
            }
        }
        self.visit(&mut first_half, depth + 1);
        self.visit(controls, depth + 1);
    }
}

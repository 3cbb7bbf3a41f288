//! Any curve as a chain of polynomials and Béziers, with its corners, and a proved bound on its distance from a chord.

use std::ops::Range;

use super::chord::{Chord, Search};
use super::power::{Power, fourth_derivative};
use crate::curve::nurbs::{Nurbs, Place};
use crate::curve::{Curve, PlacedPiece};
use crate::error::Result;
use crate::math::bezier::{Bezier, Control, Controls, cut};
use crate::math::frame::whole_turns;
use crate::math::panels::{Panel, Panels};
use crate::math::vec2::Vec2;
use crate::measure::division::parametric;
use crate::memory::Grow;

/// A jump of the heading by more than this is a corner. Real alignments kink by up to 2e-5 at their smooth joints.
const CORNER: f64 = 1e-4;
/// Cutting a link, or turning it into powers, and evaluating it round its points by less than this share of its size
/// plus its station.
const ROUNDING: f64 = 256.0 * f64::EPSILON;
/// Powers round twice as much with each degree, and stay within that allowance up to the fifth.
const MAX_POWERS: usize = 6;

/// A place on the chain.
#[derive(Clone, Copy)]
pub(super) struct Mark {
    pub link: usize,
    pub t: f64,
    /// On a polynomial span of a NURBS it is linear in t, and so only a measure of progress.
    pub station: f64,
}

/// One panel, or one span of a NURBS.
pub(super) struct Link<'a> {
    pub origin: Vec2,
    pub stations: Range<f64>,
    form: Form,
    /// The NURBS and span that it is, with the station at which that NURBS starts.
    source: Option<(&'a Nurbs, usize, f64)>,
}

enum Form {
    /// A [`Power`], with its terms in the chain's list.
    Power { terms: Range<usize>, range: (f64, f64), fourth: f64 },
    /// A span that is rational or of high degree, with its control points in the chain's list.
    Bezier(Range<usize>),
}

#[derive(Default)]
pub(super) struct Chain<'a> {
    /// Each has some length.
    pub links: Vec<Link<'a>>,
    terms: Vec<Vec2>,
    controls: Vec<Control>,
    /// The corners and cusps in order, each with whether the curve also leaves a wide gap there.
    pub corners: Vec<(Mark, bool)>,
    /// Bounds the distance between the links, as they are worked with, and the curve.
    pub error: f64,
}

impl Link<'_> {
    pub fn station(&self, t: f64) -> f64 {
        self.stations.start + t * (self.stations.end - self.stations.start)
    }
}

impl<'a> Chain<'a> {
    /// A gap between pieces is wide from `wide_gap` up. A curve of no length gives no links.
    pub fn new(curve: &'a Curve, wide_gap: f64) -> Result<Self> {
        let (mut chain, mut last) = (Self::default(), None::<&Curve>);
        if let Some((nurbs, origin)) = parametric(curve)? {
            chain.add_nurbs(nurbs, origin, None)?;
            return Ok(chain);
        }
        for placed in curve.placed_pieces()? {
            let (first, corners) = (chain.links.len(), chain.corners.len());
            match parametric(placed.curve)? {
                Some((nurbs, origin)) => chain.add_nurbs(nurbs, origin, Some(placed))?,
                None => chain.add_panels(&*placed.piece.panels()?, placed)?,
            }
            if first == chain.links.len() {
                continue;
            }
            if let Some(before) = last.replace(placed.curve) {
                let turn = placed.curve.frame(0.0)?.heading - before.frame(before.length()?)?.heading;
                let start = chain.start_of(first);
                let wide = (chain.point(start) - chain.point(chain.before(start))).length() >= wide_gap;
                if wide || (turn - whole_turns(0.0, turn)).abs() > CORNER {
                    chain.corners.try_push((start, wide))?;
                    chain.corners[corners..].rotate_right(1);
                }
            }
        }
        Ok(chain)
    }

    /// A polynomial NURBS of low degree that is no piece of a path needs no stations, and is spared their table.
    fn add_nurbs(&mut self, nurbs: &'a Nurbs, origin: Vec2, placed: Option<PlacedPiece>) -> Result<()> {
        let in_powers = nurbs.weights().is_none() && nurbs.degree() < MAX_POWERS;
        let (mut corners, mut progress) = (nurbs.corners(CORNER)?.into_iter().peekable(), 0.0);
        let (start, end) = placed.map_or((0.0, f64::INFINITY), |placed| (placed.from, placed.to));
        let station = |place| Ok((start + nurbs.station_of(place)?).min(end));
        for span in nurbs.spans() {
            let (mut bezier, link) = (nurbs.span(span), self.links.len());
            bezier.origin += origin;
            let extent = bezier.extent();
            let stations = match placed {
                None if in_powers => progress..progress + extent,
                _ => station(Place { span, t: 0.0 })?..station(Place { span, t: 1.0 })?,
            };
            if stations.is_empty() {
                continue;
            }
            progress = stations.end;
            let form = if in_powers { self.span_in_powers(&bezier)? } else { self.span_as_it_is(&bezier)? };
            let source = Some((nurbs, span, start));
            self.add(Link { origin: bezier.origin, stations, form, source }, extent, 0.0)?;
            while let Some(corner) = corners.next_if(|corner| corner.span <= span) {
                let t = if corner.span == span { corner.t } else { 0.0 };
                let station = if in_powers { self.links[link].station(t) } else { station(corner)? };
                self.corners.try_push((Mark { link, t, station }, false))?;
            }
        }
        Ok(())
    }

    fn span_in_powers(&mut self, bezier: &Bezier) -> Result<Form> {
        // About the middle, with x = 2t - 1.
        let terms = bezier.taylor::<MAX_POWERS>(0.5).into_iter().take(bezier.controls.len());
        self.powers(terms.enumerate().map(|(j, term)| term / f64::from(1 << j)), (-1.0, 1.0))
    }

    fn span_as_it_is(&mut self, bezier: &Bezier) -> Result<Form> {
        let first = self.controls.len();
        self.controls.try_extend(bezier.controls.iter().copied())?;
        Ok(Form::Bezier(first..self.controls.len()))
    }

    fn powers(&mut self, terms: impl Iterator<Item = Vec2>, range: (f64, f64)) -> Result<Form> {
        let first = self.terms.len();
        self.terms.try_extend(terms)?;
        Ok(Form::Power { terms: first..self.terms.len(), range, fourth: fourth_derivative(&self.terms[first..]) })
    }

    fn add_panels(&mut self, panels: &Panels, placed: PlacedPiece) -> Result<()> {
        let mut before: Option<&Panel> = None;
        for panel in &panels.list {
            let stations = placed.from + panel.from..(placed.from + panel.to).min(placed.to);
            if stations.is_empty() {
                continue;
            }
            // What is left out is a small part of the allowance for rounding.
            let count = 2 * panel.pairs_within(f64::EPSILON * stations.end);
            let terms = (0..count).map(|j| if j == 0 { Vec2::ZERO } else { panel.term(j) });
            let extent = terms.clone().map(Vec2::magnitude).sum();
            let form = self.powers(terms, (panel.x(panel.from), panel.x(panel.to)))?;
            let origin = panels.origin + panel.term(0);
            self.add(Link { origin, stations, form, source: None }, extent, panels.position_error)?;
            // A sliver around a cusp has no tangent to speak of.
            if !panel.is_singular()
                && let Some(before) = before.replace(panel)
                && (panel.taylor::<2>(panel.from)[1] - before.taylor::<2>(before.to)[1]).length() > CORNER
            {
                self.corners.try_push((self.start_of(self.links.len() - 1), false))?;
            }
        }
        Ok(())
    }

    /// The link is within `extent` of its origin in each coordinate, and within `error` of the curve.
    fn add(&mut self, link: Link<'a>, extent: f64, error: f64) -> Result<()> {
        let coordinates = f64::EPSILON * (link.origin.magnitude() + extent);
        self.error = self.error.max(error + 2.0 * coordinates + ROUNDING * (extent + link.stations.end));
        self.links.try_push(link)
    }

    pub fn power(&self, link: usize) -> Option<Power<'_>> {
        match &self.links[link].form {
            Form::Power { terms, range, fourth } => {
                Some(Power { terms: &self.terms[terms.clone()], range: *range, fourth: *fourth })
            }
            Form::Bezier(_) => None,
        }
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

    fn locate(&self, station: f64) -> usize {
        self.links[1..].partition_point(|link| link.stations.start <= station)
    }

    /// The last station of the link that holds `station`, if that link is a line.
    pub fn end_of_line(&self, station: f64) -> Option<f64> {
        let link = self.locate(station);
        self.power(link).is_some_and(|power| power.is_straight()).then(|| self.links[link].stations.end)
    }

    /// The mark at a station within the curve.
    pub fn mark(&self, station: f64) -> Result<Mark> {
        let link = self.locate(station);
        let Link { stations, source, form, .. } = &self.links[link];
        let t = match (*source, form) {
            // Large weights can crowd most of a span's length into a little of its parameter.
            (Some((nurbs, span, start)), Form::Bezier(_)) => match nurbs.place_of(station - start)? {
                place if place.span == span => place.t,
                place => f64::from(place.span > span),
            },
            _ => ((station - stations.start) / (stations.end - stations.start)).clamp(0.0, 1.0),
        };
        Ok(Mark { link, t, station })
    }

    /// The mark's true station, or else its parameter on the NURBS that its link comes from.
    #[inline(always)]
    pub fn parameter(&self, Mark { link, t, station }: Mark, by_station: bool) -> Result<f64> {
        let Link { source, form, stations, .. } = &self.links[link];
        Ok(match (*source, form) {
            (Some((nurbs, span, _)), _) if !by_station => nurbs.parameter(Place { span, t }),
            (Some((nurbs, span, start)), Form::Power { .. }) if 0.0 < t && t < 1.0 => {
                (start + nurbs.station_of(Place { span, t })?).min(stations.end)
            }
            _ => station,
        })
    }

    pub fn point(&self, mark: Mark) -> Vec2 {
        let on_bezier = || {
            let mut controls = self.controls_of(mark.link);
            cut(&mut controls, mark.t);
            controls[0].point()
        };
        self.links[mark.link].origin + self.power(mark.link).map_or_else(on_bezier, |power| power.point(mark.t))
    }

    fn controls_of(&self, link: usize) -> Controls {
        match &self.links[link].form {
            Form::Bezier(controls) => self.controls[controls.clone()].iter().copied().collect(),
            Form::Power { .. } => Controls::new(),
        }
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
            let shift = self.links[link].origin - start;
            if let Some(power) = self.power(link) {
                search.sample(&power, shift, (first, last), 0);
            } else {
                let mut controls = self.controls_of(link);
                if first > 0.0 {
                    cut(&mut controls, first);
                }
                if last < 1.0 {
                    controls.reverse();
                    cut(&mut controls, (1.0 - last) / (1.0 - first));
                }
                controls.iter_mut().for_each(|control| control.weighted += shift * control.weight);
                search.halve(&mut controls, 0);
            }
            if search.reached > 64.0 * tolerance {
                return search.reached;
            }
        }
        search.bound
    }
}

//! Joins the patches that share an edge into contacts, and tells their kinds.
//!
//! Patches are first joined into regions, which do not cross the seam of a closed curve, since an overlap's stations
//! could not. Regions that meet at a seam are then one contact, unless they are overlaps.

use super::cell::{Pair, Patch};
use super::element::{Border, Vertex};
use super::track::Track;
use super::{Accuracy, Contact, Kind, LONG, Place, winding};
use crate::error::Result;
use crate::math::sets::Sets;
use crate::memory::{self, Grow};

/// A curve that meets itself within this many tolerances of arc has not left the place. This covers what
/// `Element::runs_on_into` passes over.
const NEAR_DIAGONAL: f64 = 4.0;

pub(super) struct Contacts<'c, 'a> {
    pub tracks: &'c [Track<'a>; 2],
    pub accuracy: Accuracy,
    pub is_one_curve: bool,
    /// Those that reach an edge.
    pub patches: Vec<Patch>,
    pub found: Vec<Contact>,
}

/// A pair of places at which one curve has the end of an element.
#[derive(Clone, Copy)]
struct Mark {
    curve: usize,
    side: usize,
    border: Border,
    places: [Place; 2],
    distance: f64,
}

impl Mark {
    fn is_end(&self) -> bool {
        matches!(self.border, Border::End | Border::Break)
    }
}

impl Contacts<'_, '_> {
    pub fn add(&mut self, patch: Patch) -> Result<()> {
        match patch.inner {
            Some(pair) if patch.edges().next().is_none() => {
                self.add_point(if patch.crosses { Kind::Cross } else { Kind::Touch }, self.places(&patch, pair)?)
            }
            _ => self.patches.try_push(patch),
        }
    }

    fn places(&self, patch: &Patch, pair: Pair) -> Result<[Place; 2]> {
        let [a, b] = [0, 1].map(|curve| self.tracks[curve].place((patch.spans[curve].row, pair.x[curve])));
        Ok([a?, b?])
    }

    fn add_point(&mut self, kind: Kind, mut places: [Place; 2]) -> Result<()> {
        for (place, track) in places.iter_mut().zip(self.tracks) {
            if track.period == Some(place.station) {
                *place = Place { piece: track.table.rows[0].piece as usize, station: 0.0 };
            }
        }
        if self.is_one_curve && places[1].station < places[0].station {
            places.reverse();
        }
        self.found.try_push(Contact { kind, from: places, to: places })
    }

    /// By rising station on the first curve, then on the second.
    pub fn finish(mut self) -> Result<Vec<Contact>> {
        if !self.patches.is_empty() {
            let mut sets = Sets::new(self.patches.len())?;
            self.join(&mut sets, false)?;
            let mut members = memory::collect((0..self.patches.len()).map(|patch| [0, sets.find(patch), patch]))?;
            self.join(&mut sets, true)?;
            members.iter_mut().for_each(|[contact, region, _]| *contact = sets.find(*region));
            members.sort_unstable();
            let mut marks = Vec::new();
            for contact in members.chunk_by(|a, b| a[0] == b[0]) {
                self.classify(contact, &mut marks)?;
            }
        }
        self.found.sort_unstable_by(|a, b| {
            a.from[0].station.total_cmp(&b.from[0].station).then(a.from[1].station.total_cmp(&b.from[1].station))
        });
        Ok(self.found)
    }

    /// Joins the patches that share an edge: at a seam, or else anywhere but there.
    fn join(&self, sets: &mut Sets, at_seams: bool) -> Result<()> {
        let (mut edges, bits) = (Vec::new(), |(row, x): Vertex| (row, x.to_bits()));
        for (index, patch) in self.patches.iter().enumerate() {
            for (curve, side, _) in patch.edges() {
                let (own, other) = (&patch.spans[curve], bits(patch.spans[1 - curve].start()));
                match (own.borders[side] == Border::Seam, at_seams) {
                    (true, true) => {
                        edges.try_push(((if self.is_one_curve { 0 } else { curve }, (0, 0), other), index))?
                    }
                    (false, false) => edges.try_push(((curve, bits([own.start(), own.next][side]), other), index))?,
                    _ => {}
                }
            }
        }
        edges.sort_unstable();
        edges.windows(2).filter(|pair| pair[0].0 == pair[1].0).for_each(|pair| sets.join(pair[0].1, pair[1].1));
        Ok(())
    }

    /// The `members` are the contact's number, the region's and the patch's. `marks` is room to work in.
    fn classify(&mut self, members: &[[usize; 3]], marks: &mut Vec<Mark>) -> Result<()> {
        let (mut is_point, mut end) = (true, None);
        for region in members.chunk_by(|a, b| a[1] == b[1]) {
            marks.clear();
            for patch in region.iter().map(|member| &self.patches[member[2]]) {
                for (curve, side, pair) in patch.edges() {
                    let border = patch.spans[curve].borders[side];
                    if border != Border::Smooth || self.is_one_curve {
                        marks.try_push(Mark {
                            curve,
                            side,
                            border,
                            places: self.places(patch, pair)?,
                            distance: pair.distance,
                        })?;
                    }
                }
            }
            let is_trivial = self.reaches_diagonal(marks);
            marks.retain(|mark| mark.border != Border::Smooth);
            let overlap = self.overlap(marks, is_trivial);
            is_point &= !is_trivial && overlap.is_none();
            self.found.try_extend(overlap)?;
            let nearest = marks.iter().filter(|mark| mark.is_end()).min_by(|a, b| a.distance.total_cmp(&b.distance));
            end = end.or(nearest.map(|mark| self.exact(mark, marks.iter().filter(|mark| mark.is_end()))));
        }
        match end {
            _ if !is_point => Ok(()),
            Some(places) => self.add_point(Kind::End, places),
            None => self.cross_or_touch(members),
        }
    }

    /// The arc between two places of one curve, the shorter way round.
    fn arc(&self, mark: &Mark) -> f64 {
        let (arc, track) = ((mark.places[1].station - mark.places[0].station).abs(), &self.tracks[0]);
        track.period.map_or(arc, |period| arc.min(period - arc))
    }

    /// Whether the region is only the curve going on from where it is, as at a corner, a cusp or its seam.
    fn reaches_diagonal(&self, marks: &[Mark]) -> bool {
        let is_parted = marks.iter().any(|mark| mark.border == Border::Break && mark.curve != mark.side);
        self.is_one_curve
            && !is_parted
            && marks.iter().any(|mark| self.arc(mark) <= NEAR_DIAGONAL * self.accuracy.tolerance)
    }

    /// From the first joint to the last, if they are far enough apart. A region that `reaches_diagonal` is one only if
    /// the curve goes back the way that it came.
    fn overlap(&self, joints: &[Mark], reaches_diagonal: bool) -> Option<Contact> {
        let long = LONG * self.accuracy.tolerance;
        let ends = |curve: usize| {
            let order = |a: &&Mark, b: &&Mark| a.places[curve].station.total_cmp(&b.places[curve].station);
            let (first, last) = (joints.iter().min_by(order)?, joints.iter().max_by(order)?);
            (last.places[curve].station - first.places[curve].station > long).then_some([first, last])
        };
        let [mut from, mut to] = ends(0).or_else(|| ends(1))?.map(|mark| self.exact(mark, joints.iter()));
        if to[0].station < from[0].station {
            (from, to) = (to, from);
        }
        // A closed curve that goes there and back may have no joints but the two where it turns.
        let goes_back = from[1].station - to[1].station > long || joints.iter().any(|mark| self.arc(mark) > long);
        (!reaches_diagonal || goes_back).then_some(Contact { kind: Kind::Overlap, from, to })
    }

    /// The places of a mark. If the other curve has one of the `others` there too, both are exact.
    fn exact<'m>(&self, mark: &Mark, others: impl Iterator<Item = &'m Mark>) -> [Place; 2] {
        let (other, mut places) = (1 - mark.curve, mark.places);
        let slip = |twin: &Mark, curve: usize| (twin.places[curve].station - mark.places[curve].station).abs();
        let Accuracy { tolerance, noise } = self.accuracy;
        let mut twins = others.filter(|twin| twin.curve == other && slip(twin, mark.curve) <= tolerance + noise);
        if let Some(twin) = twins.find(|twin| libm::hypot(slip(twin, other), mark.distance) <= tolerance) {
            places[other] = twin.places[other];
        }
        places
    }

    fn cross_or_touch(&mut self, members: &[[usize; 3]]) -> Result<()> {
        let mut patches = memory::with_capacity(members.len())?;
        for region in members.chunk_by(|a, b| a[1] == b[1]) {
            let at_seam = |patches: &[Patch], curve: usize, side: usize| {
                let mut own = region.iter().map(|member| &patches[member[2]]);
                own.any(|patch| patch.edges[curve][side].is_some() && patch.spans[curve].borders[side] == Border::Seam)
            };
            // On one curve the end is always the second place, and the start the first.
            if self.is_one_curve && at_seam(&self.patches, 1, 1) {
                region.iter().for_each(|member| self.patches[member[2]].swap());
            }
            let is_past_seam = [0, 1].map(|curve| at_seam(&self.patches, curve, 0));
            patches.extend(region.iter().map(|member| (member[2], is_past_seam)));
        }
        let patches = patches.iter().map(|&(index, is_past_seam)| (&self.patches[index], is_past_seam));
        let kind = if winding::crosses(self.tracks, patches.clone(), self.accuracy.tolerance)? {
            Kind::Cross
        } else {
            Kind::Touch
        };

        // A joint wins what rounding leaves undecided.
        let noise = self.accuracy.noise;
        let ranked = patches.flat_map(|(patch, _)| {
            let is_joint = |curve: usize, side: usize| patch.spans[curve].borders[side] != Border::Smooth;
            let edges = patch.edges().map(move |(curve, side, pair)| (pair, is_joint(curve, side)));
            let pairs = edges.chain(patch.inner.map(|pair| (pair, false)));
            pairs.map(move |(pair, is_joint)| (pair.distance - if is_joint { noise } else { 0.0 }, patch, pair))
        });
        let (_, patch, pair) = ranked.min_by(|a, b| a.0.total_cmp(&b.0)).expect("a patch has a pair");
        self.add_point(kind, self.places(patch, pair)?)
    }
}

//! The raw offset, cut at its contacts into the edges of a graph. Each is wholly inside the curve's neighbourhood, or
//! wholly on its edge.

use super::raw::Raw;
use crate::curve::Kind;
use crate::error::{Error, Result};
use crate::math::sets::Sets;
use crate::math::vec2::Vec2;
use crate::measure::intersection::{self, Contact, Place};
use crate::memory::Grow;

/// Cuts that are within this many tolerances of each other are one node.
const SAME_NODE: f64 = 4.0;
/// What is no more than this many tolerances long, or deep, may be only an effect of the tolerance.
pub(super) const SPECK: f64 = 64.0;

#[derive(Clone, Copy)]
pub(super) struct Slice {
    pub from: Place,
    pub to: Place,
    pub nodes: [usize; 2],
    /// Consecutive numbers mean that the raw offset runs from one slice straight on into the next.
    pub order: usize,
}

#[derive(Clone, Copy)]
struct Cut {
    place: Place,
    node: usize,
    /// 1 where the raw offset starts to repeat an earlier stretch, and -1 where it stops.
    repeats: i32,
    /// -1 at the start of an unbroken run, 1 at its end, else 0.
    bound: i8,
}

/// The error for a result that the checks refuse.
#[cold]
pub(super) fn undecided(Vec2 { x, y }: Vec2) -> Error {
    Error::Tolerance(format!(
        "the offset's parts are too nearly tangent or coincident to be sorted out near ({x:?}, {y:?})"
    ))
}

/// The slices, in their order on the raw offset. `own` are its contacts with itself.
pub(super) fn cut(raw: &Raw, own: &[Contact], at_rim: &[Contact], tolerance: f64) -> Result<Vec<Slice>> {
    let (mut cuts, mut nodes) = (Vec::new(), 0..);
    let mut add = |members: &[(Place, i32, i8)]| {
        let node = nodes.next().unwrap_or_default();
        cuts.try_extend(members.iter().map(|&(place, repeats, bound)| Cut { place, node, repeats, bound }))
    };
    let mut last = None::<(Place, Vec2)>;
    for placed in raw.path.placed_pieces()? {
        let ([start, end], place) = (placed.piece.end_points()?, |station| Place { piece: placed.index, station });
        let before = last.replace((place(placed.to), end));
        if before.is_none_or(|(_, point)| (start - point).length() > tolerance) {
            before.iter().try_for_each(|&(end, _)| add(&[(end, 0, 1)]))?;
            add(&[(place(placed.from), 0, -1)])?;
        }
    }
    let (end, end_point) = last.expect("the raw offset has a length");
    add(&[(end, 0, 1)])?;
    for &Contact { kind, from, to } in own {
        let repeats = i32::from(from[1] < to[1]);
        add(&[(from[0], 0, 0), (from[1], repeats, 0)])?;
        if kind == intersection::Kind::Overlap {
            add(&[(to[0], 0, 0), (to[1], -repeats, 0)])?;
        }
    }
    at_rim.iter().flat_map(|contact| [contact.from[0], contact.to[0]]).try_for_each(|place| add(&[(place, 0, 0)]))?;
    cuts.sort_unstable_by(|a, b| (a.place, a.bound).partial_cmp(&(b.place, b.bound)).expect("stations are finite"));

    let (mut sets, mut slices, mut repeats, mut order) = (Sets::new(nodes.start)?, Vec::new(), 0, 0);
    if (raw.path.end_points()?[0] - end_point).length() <= tolerance {
        sets.join(cuts[0].node, cuts[cuts.len() - 1].node);
    }
    for pair in cuts.windows(2) {
        let (from, to) = (pair[0], pair[1]);
        repeats += from.repeats;
        if from.bound == 1 {
            order += 1;
        } else if to.place.station - from.place.station <= SAME_NODE * tolerance {
            sets.join(from.node, to.node);
        } else {
            order += 1;
            slices.try_extend((repeats <= 0).then_some(Slice {
                from: from.place,
                to: to.place,
                nodes: [from.node, to.node],
                order,
            }))?;
        }
    }
    slices.iter_mut().for_each(|slice| slice.nodes = slice.nodes.map(|node| sets.find(node)));
    Ok(slices)
}

impl Slice {
    pub fn length(&self) -> f64 {
        self.to.station - self.from.station
    }

    /// The index of each piece of the raw offset that it covers, and the piece's own stations between which it does.
    pub fn parts<'r>(&self, raw: &'r Raw) -> Result<impl Iterator<Item = Result<(usize, [f64; 2])>> + use<'r>> {
        let (Self { from, to, .. }, starts) = (*self, raw.path.starts()?.unwrap_or_default());
        Ok((from.piece..=to.piece).map(move |index| {
            let length = raw.path.pieces()[index].length()?;
            let own = |station: f64| {
                if station >= starts[index + 1] { length } else { (station - starts[index]).clamp(0.0, length) }
            };
            Ok((index, [own(from.station), own(to.station)]))
        }))
    }

    pub fn ends(&self, raw: &Raw) -> Result<[Vec2; 2]> {
        let (starts, mut ends) = (raw.path.starts()?.unwrap_or_default(), [[Vec2::ZERO]; 2]);
        for (Place { piece, station }, end) in [self.from, self.to].into_iter().zip(&mut ends) {
            raw.path.pieces()[piece].points(&[station - starts[piece]], end)?;
        }
        Ok(ends.map(|[end]| end))
    }

    /// Adds points of each of its pieces, ends included, each with the index of that piece.
    pub fn sample(&self, raw: &Raw, points: &mut Vec<Vec2>, pieces: &mut Vec<usize>) -> Result<()> {
        for part in self.parts(raw)? {
            let ((index, [from, to]), mut found) = (part?, [Vec2::ZERO; 7]);
            let (piece, stations) = (
                &raw.path.pieces()[index],
                [0.0, 1.0, 0.5, 0.12, 0.3, 0.7, 0.88].map(|share| from + (to - from) * share),
            );
            let count = if matches!(piece.kind(), Kind::Line | Kind::Arc) { 3 } else { found.len() };
            piece.points(&stations[..count], &mut found[..count])?;
            points.try_push_some(&found, count)?;
            pieces.try_push_some(&[index; 7], count)?;
        }
        Ok(())
    }
}

//! Links the slices that are kept into paths: loops, and chains from rim to rim.
//!
//! Where two parts of the raw offset are all but tangent, a stub of each is too shallow to have been dropped. So the
//! walk backs out of dead ends, and what it leaves over must be shown to lie on the result.

use super::raw::Raw;
use super::slices::{SPECK, Slice, undecided};
use super::source::line;
use crate::curve::path::Path;
use crate::curve::{Curve, Kind};
use crate::error::Result;
use crate::math::frame::Pose;
use crate::measure::projection::projections;
use crate::memory::{self, Grow};

/// The widest gap in a result, in tolerances. A node may stand for several cuts.
const WIDEST_GAP: f64 = 16.0;
/// Two cuts at one shallow crossing may lie this many tolerances apart.
const LONGEST_STUB: f64 = 1e4;
const NOT_ON_TRAIL: usize = usize::MAX;

/// The checked paths, in the order of their starts on the raw offset.
pub(super) fn link(slices: &[Slice], raw: &Raw, rim: Option<&Curve>, tolerance: f64) -> Result<Vec<Curve>> {
    let mut chains = Walk::new(slices, at_rim(slices, raw, rim, tolerance)?, tolerance)?.all()?;
    chains.retain(|chain| chain.iter().map(|&i| slices[i].length()).sum::<f64>() > SPECK * tolerance);
    chains.sort_unstable_by_key(|chain| chain[0]);
    let paths = memory::try_collect(chains.iter().map(|chain| assemble(chain, slices, raw, tolerance)))?;

    let (mut is_left, mut points) = (memory::filled(true, slices.len())?, Vec::new());
    chains.iter().flatten().for_each(|&i| is_left[i] = false);
    for (slice, _) in
        slices.iter().zip(is_left).filter(|(slice, is_left)| *is_left && slice.length() > SPECK * tolerance)
    {
        slice.sample(raw, &mut points, &mut Vec::new())?;
    }
    if !points.is_empty() && !paths.is_empty() {
        let mut feet = projections(&Path::joined(&paths)?.into(), &points)?.into_iter();
        points.retain(|_| feet.next().is_some_and(|foot| foot.offset.abs() > WIDEST_GAP * tolerance));
    }
    points.first().map_or(Ok(paths), |&lost| Err(undecided(lost)))
}

/// For each node, whether a path may end there: at an end of the curve, or where its other side takes over.
fn at_rim(slices: &[Slice], raw: &Raw, rim: Option<&Curve>, tolerance: f64) -> Result<Vec<bool>> {
    let nodes = slices.iter().flat_map(|slice| slice.nodes);
    let mut is_at_rim = memory::filled(false, nodes.clone().max().map_or(0, |last| last + 1))?;
    if let Some(rim) = rim {
        let ends = memory::try_collect(slices.iter().map(|slice| slice.ends(raw)))?;
        for (node, foot) in nodes.zip(projections(rim, ends.as_flattened())?) {
            is_at_rim[node] |= foot.offset.abs() <= WIDEST_GAP * tolerance;
        }
    }
    Ok(is_at_rim)
}

struct Walk<'s> {
    slices: &'s [Slice],
    is_at_rim: Vec<bool>,
    tolerance: f64,
    /// The slices by the node that they leave, and for each node the first of them that may be unused.
    leaving: Vec<usize>,
    next: Vec<usize>,
    is_used: Vec<bool>,
    /// The slices that lead to where the walk is, and for each node the first of them that leaves it.
    trail: Vec<usize>,
    on_trail: Vec<usize>,
    chains: Vec<Vec<usize>>,
}

impl<'s> Walk<'s> {
    fn new(slices: &'s [Slice], is_at_rim: Vec<bool>, tolerance: f64) -> Result<Self> {
        let (count, node_count) = (slices.len(), is_at_rim.len());
        let (mut leaving, mut next) = (memory::collect(0..count)?, memory::filled(count, node_count)?);
        leaving.sort_unstable_by_key(|&i| (slices[i].nodes[0], i));
        leaving.iter().enumerate().rev().for_each(|(place, &i)| next[slices[i].nodes[0]] = place);
        let (is_used, on_trail) = (memory::filled(false, count)?, memory::filled(NOT_ON_TRAIL, node_count)?);
        Ok(Self {
            slices,
            is_at_rim,
            tolerance,
            leaving,
            next,
            is_used,
            trail: Vec::new(),
            on_trail,
            chains: Vec::new(),
        })
    }

    /// Open chains go first, and among them those whose start nothing leads to, so that none is begun in its middle.
    fn all(mut self) -> Result<Vec<Vec<usize>>> {
        let slices = self.slices;
        let mut is_reached = memory::filled(false, self.is_at_rim.len())?;
        slices.iter().for_each(|slice| is_reached[slice.nodes[1]] = true);
        for wanted in 0..3 {
            for (first, slice) in slices.iter().enumerate() {
                let round = if self.is_at_rim[slice.nodes[0]] { u8::from(is_reached[slice.nodes[0]]) } else { 2 };
                if !self.is_used[first] && round == wanted {
                    self.follow(first)?;
                }
            }
        }
        Ok(self.chains)
    }

    fn follow(&mut self, first: usize) -> Result<()> {
        let slices = self.slices;
        self.step(first)?;
        while let Some(&last) = self.trail.last() {
            let node = slices[last].nodes[1];
            // Where parts only touch, each runs straight on.
            if slices.get(last + 1).is_some_and(|next| next.order == slices[last].order + 1 && !self.is_used[last + 1])
            {
                self.step(last + 1)?;
            } else if self.on_trail[node] != NOT_ON_TRAIL {
                let mut chain = self.leave(self.on_trail[node])?;
                let lowest = (0..chain.len()).min_by_key(|&i| chain[i]).unwrap_or(0);
                chain.rotate_left(lowest);
                self.chains.try_push(chain)?;
            } else if let Some(next) = self.unused_from(node) {
                self.step(next)?;
            } else if self.is_at_rim[node] && self.is_at_rim[slices[self.trail[0]].nodes[0]] && !self.has_missed_turn()
            {
                let chain = self.leave(0)?;
                self.chains.try_push(chain)?;
            } else {
                self.leave(self.trail.len() - 1)?;
            }
        }
        Ok(())
    }

    /// Whether the trail ends in a stub, past a node from which another slice goes on.
    fn has_missed_turn(&mut self) -> bool {
        let mut length = 0.0;
        for place in (1..self.trail.len()).rev() {
            let slice = &self.slices[self.trail[place]];
            length += slice.length();
            if length > LONGEST_STUB * self.tolerance {
                break;
            } else if self.unused_from(slice.nodes[0]).is_some() {
                return true;
            }
        }
        false
    }

    fn unused_from(&mut self, node: usize) -> Option<usize> {
        loop {
            let &slice = self.leaving.get(self.next[node]).filter(|&&i| self.slices[i].nodes[0] == node)?;
            if !self.is_used[slice] {
                return Some(slice);
            }
            self.next[node] += 1;
        }
    }

    fn step(&mut self, slice: usize) -> Result<()> {
        let place = &mut self.on_trail[self.slices[slice].nodes[0]];
        (*place, self.is_used[slice]) = (self.trail.len().min(*place), true);
        self.trail.try_push(slice)
    }

    /// Takes the end of the trail off, from this place on.
    fn leave(&mut self, from: usize) -> Result<Vec<usize>> {
        let chain = memory::collect(self.trail.drain(from..))?;
        for &slice in &chain {
            let place = &mut self.on_trail[self.slices[slice].nodes[0]];
            *place = if *place >= from { NOT_ON_TRAIL } else { *place };
        }
        Ok(chain)
    }
}

/// The path of a chain, whose gaps are checked.
fn assemble(chain: &[usize], slices: &[Slice], raw: &Raw, tolerance: f64) -> Result<Curve> {
    let mut pieces = Vec::<(Curve, bool)>::new();
    for run in chain.chunk_by(|&a, &b| slices[b].order == slices[a].order + 1) {
        for part in (Slice { to: slices[run[run.len() - 1]].to, ..slices[run[0]] }).parts(raw)? {
            let (index, [from, to]) = part?;
            let (piece, is_extension) = (&raw.path.pieces()[index], raw.corners[index].is_some());
            if to - from <= 0.25 * tolerance && to - from < piece.length()? {
                continue;
            }
            let own =
                (if to - from < piece.length()? { piece.trimmed(from, to)? } else { piece.clone() }, is_extension);
            match pieces.last().map(|last| merged(last, &own, tolerance)).transpose()?.flatten() {
                Some(both) => *pieces.last_mut().expect("it was merged") = both,
                None => pieces.try_push(own)?,
            }
        }
    }
    let is_closed = slices[chain[0]].nodes[0] == slices[chain[chain.len() - 1]].nodes[1];
    if let (true, [first, .., last]) = (is_closed, &pieces[..])
        && let Some(both) = merged(last, first, tolerance)?
    {
        pieces[0] = both;
        pieces.pop();
    }
    for (i, (piece, _)) in pieces.iter().enumerate().take(pieces.len().saturating_sub(usize::from(!is_closed))) {
        let (end, start) = (piece.end_points()?[1], pieces[(i + 1) % pieces.len()].0.end_points()?[0]);
        if !((start - end).length() <= WIDEST_GAP * tolerance) {
            return Err(undecided(end));
        }
    }
    Ok(Path::from_pieces(memory::collect(pieces.into_iter().map(|(piece, _)| piece))?)?.into())
}

/// One line in place of two, if one only carries the other on. Each comes with whether it is such an extension.
fn merged(
    (first, is_first): &(Curve, bool),
    (second, is_second): &(Curve, bool),
    tolerance: f64,
) -> Result<Option<(Curve, bool)>> {
    if !(*is_first || *is_second) || first.kind() != Kind::Line || second.kind() != Kind::Line {
        return Ok(None);
    }
    let ([start, joint], [_, end]) = (first.end_points()?, second.end_points()?);
    let (chord, length) = (end - start, (end - start).length());
    let is_straight =
        (joint - start).dot(end - joint) > 0.0 && chord.cross(joint - start).abs() <= 0.01 * tolerance * length;
    is_straight.then(|| Ok((line(Pose { point: start, heading: chord.angle() }, length)?, *is_second))).transpose()
}

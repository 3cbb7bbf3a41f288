//! A G2 spline of clothoids through points, after Levien's Spiro ("From Spiral to Spline", 2009).
//!
//! `joints` states the problem, `headings` solves it on the fits of `spans`, and this file draws the result. Both spans
//! at a joint are given the very same curvature. Each is then checked to reach the next node with its heading, and one
//! that cannot, as beside a pin or a straight, is made of three clothoids.

mod headings;
mod joints;
mod spans;

use super::chord::Chord;
use super::g1::UnitFit;
use super::g2;
use super::pen::{Pen, Stroke};
use crate::curve::path::Path;
use crate::error::{Error, Result, fail};
use crate::math::frame::Pose;
use crate::math::sum::Sum;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};
use joints::{Joint, Rule};
use spans::Span;

/// Curvatures that differ by less than this over the length of a span are made equal, so that points on a line or a
/// circle give lines or arcs. It is a tenth of what the check of a span allows.
const SAME_TURN: f64 = 1e-13;
/// A span whose end curvatures must change by more than this over its length cannot pass as one clothoid.
const OTHER_TURN: f64 = 1e-10;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Node {
    pub point: Vec2,
    pub heading: Option<f64>,
    pub curvature: Option<f64>,
    pub corner: bool,
    /// Whether the span to the next node is a line.
    pub straight: bool,
}

impl Node {
    pub fn at(point: Vec2) -> Self {
        Self { point, heading: None, curvature: None, corner: false, straight: false }
    }
}

/// The solved headings. Nothing is drawn or checked until [`Spline::trace`].
pub(crate) struct Spline<'a> {
    nodes: &'a [Node],
    chords: Vec<Chord>,
    joints: Vec<Joint>,
    /// The span that leaves each joint.
    spans: Vec<Span>,
}

impl<'a> Spline<'a> {
    /// The numbers of the nodes are valid.
    pub fn new(nodes: &'a [Node], closed: bool) -> Result<Self> {
        if nodes.len() < 2 {
            fail!(InvalidArgument, "count is {}, but a spline needs at least two nodes", nodes.len());
        }
        let count = nodes.len();
        let chords = memory::try_collect((0..count - usize::from(!closed)).map(|i| {
            let next = if i + 1 == count { 0 } else { i + 1 };
            Chord::new(nodes[i].point, nodes[next].point, format_args!("nodes[{i}] and nodes[{next}]")).map_err(
                |error| {
                    if let Error::NoSolution(text) = error { Error::InvalidArgument(text) } else { error }
                },
            )
        }))?;
        let mut joints = joints::ring(nodes, &chords)?;
        let spans = headings::solve(&mut joints)?;
        let mut spline = Self { nodes, chords, joints, spans };
        spline.tame_given_spans()?;
        spline.share_curvatures();
        Ok(spline)
    }

    /// The nodes whose headings were pinned, in order.
    pub fn pins(&self) -> impl Iterator<Item = usize> {
        self.joints.iter().filter(|joint| joint.rule == Rule::Pinned).map(|joint| joint.node)
    }

    /// The joints at both ends of the span that leaves joint `j`.
    #[inline]
    fn ends(&self, j: usize) -> [&Joint; 2] {
        [&self.joints[j], self.joints.get(j + 1).unwrap_or(&self.joints[0])]
    }

    #[inline]
    fn poses(&self, j: usize) -> [Pose; 2] {
        let [from, to] = self.ends(j);
        let heading = self.chords[from.node].heading;
        let given = self.nodes[from.node].heading.filter(|_| !from.straight);
        [
            Pose { point: self.nodes[from.node].point, heading: given.unwrap_or(heading + from.angle) },
            Pose { point: self.nodes[to.node].point, heading: heading + to.arriving() },
        ]
    }

    /// A span can still be a huge loop if the caller gave both its headings. It gets the shape of a G1 fit.
    fn tame_given_spans(&mut self) -> Result<()> {
        for j in 0..self.joints.len() {
            if self.spans[j].directness * headings::MAX_STRETCH < 1.0 {
                let [from, to] = self.poses(j);
                let fit = UnitFit::new(Chord::of_poses(from, to)?.1)?;
                self.spans[j].directness = 1.0 / fit.length;
                self.spans[j].curvatures = [0.0, 1.0].map(|share| fit.curvature(share) / fit.length);
            }
        }
        Ok(())
    }

    /// Gives every joint one curvature: that of the longer span, which a change would move more.
    fn share_curvatures(&mut self) {
        let (count, mut last) = (self.joints.len(), 0.0);
        for j in 0..count {
            let joint = &mut self.joints[j];
            let spans = [&self.spans[if j == 0 { count - 1 } else { j - 1 }], &self.spans[j]];
            let lengths = [0, 1].map(|side| joint.chords[side] / spans[side].directness);
            let side = usize::from(lengths[1] > lengths[0]);
            let own = spans[side].curvatures[1 - side] / joint.chords[side];
            let same = [0.0, last].into_iter().find(|other| (own - other).abs() * lengths[side] <= SAME_TURN);
            last = *joint.curvature.get_or_insert(same.unwrap_or(own));
        }
    }

    /// Calls `visit` with the start and the shape of each piece, all checked, and returns the station of each node.
    #[inline]
    pub(super) fn trace(&self, mut visit: impl FnMut(Pose, Stroke) -> Result<()>) -> Result<Vec<f64>> {
        let (mut stations, mut station) = (memory::with_capacity(self.nodes.len() + 1)?, Sum::default());
        for j in (0..self.joints.len()).filter(|&j| self.joints[j].chords[1] > 0.0) {
            stations.push(station.value());
            self.trace_span(j, |start, stroke| {
                station.add(stroke.length);
                visit(start, stroke)
            })
            .map_err(|error| error.within(format_args!("after nodes[{}]", self.joints[j].node)))?;
        }
        stations.push(station.value());
        stations.truncate(self.nodes.len());
        Ok(stations)
    }

    #[inline]
    fn trace_span(&self, j: usize, mut visit: impl FnMut(Pose, Stroke) -> Result<()>) -> Result<()> {
        let (joints, span, [from, to]) = (self.ends(j), &self.spans[j], self.poses(j));
        let chord = &self.chords[joints[0].node];
        if joints[0].straight {
            return visit(Pose { heading: chord.heading, ..from }, Stroke::clothoid(0.0, 0.0, chord.length));
        }
        let (length, given) = (chord.length / span.directness, joints.map(|joint| joint.curvature.unwrap_or(0.0)));
        let pen = Pen::new(from.point, Vec2::ZERO, from.heading);
        let [k0, k1] = [0, 1].map(|end| given[if joints[end].rule == Rule::Arc { 1 - end } else { end }]);
        let change = (k0 - span.curvatures[0] / chord.length).abs() + (k1 - span.curvatures[1] / chord.length).abs();
        if change * length <= OTHER_TURN {
            let (stroke, mut pen) = (Stroke::clothoid(k0, k1, length), pen);
            pen.advance(stroke)?;
            if pen.check_end(chord.vector, to.heading, 0.0).is_ok() {
                return visit(from, stroke);
            }
        }
        let mut pen = pen;
        for stroke in g2::strokes(from, given[0], to, given[1])? {
            visit(pen.advance(stroke)?, stroke)?;
        }
        pen.check_end(chord.vector, to.heading, 0.0)
    }

    /// The path, and the station of each node.
    pub fn path(&self) -> Result<(Path, Vec<f64>)> {
        let mut pieces = memory::with_capacity(self.chords.len())?;
        let stations = self.trace(|start, stroke| pieces.try_push(stroke.placed(start)?))?;
        Ok((Path::from_pieces(pieces)?, stations))
    }
}

//! A tree of boxes over edges. Each box is turned to lie along its longest edge, so that a comb of long slanting
//! teeth is parted as well as an upright one.

use super::edge::Edge;
use crate::error::Result;
use crate::math::rect::Rect;
use crate::math::vec2::Vec2;
use crate::memory;

/// Measuring against an edge takes about as long as testing this many boxes.
const BOXES_PER_EDGE: usize = 16;

#[derive(Clone, Copy)]
struct Node {
    /// Turns a point into the frame of the box.
    frame: Vec2,
    centre: Vec2,
    half: Vec2,
}

/// A node over n edges is followed by the 2(n/2) - 1 nodes of its first half, and then by those of the rest.
pub(super) struct Tree {
    edges: Vec<Edge>,
    nodes: Vec<Node>,
}

impl Tree {
    /// Every box is `padding` larger than its edges.
    pub fn new(mut edges: Vec<Edge>, padding: f64) -> Result<Self> {
        let mut nodes = memory::with_capacity(2 * edges.len())?;
        build(&mut edges, padding, &mut nodes);
        Ok(Self { edges, nodes })
    }

    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// Visits each edge whose box meets the segment or triangle with these `corners`, until `visit` returns true.
    /// Returns whether it did, and the work done, counted in edges.
    #[inline]
    pub fn find<const N: usize>(
        &self,
        corners: [Vec2; N],
        mut visit: impl FnMut(&Edge) -> Result<bool>,
    ) -> Result<(bool, usize)> {
        // Each entry is a node, its first edge and its count of edges. Halving ends within the bits of a count.
        let mut stack = arrayvec::ArrayVec::<_, { usize::BITS as usize }>::new();
        stack.extend((!self.edges.is_empty()).then_some((0, 0, self.edges.len())));
        let mut tested = 0;
        while let Some((node, first, count)) = stack.pop() {
            tested += 1;
            if !self.nodes[node].meets(corners) {
                continue;
            } else if count > 1 {
                let half = count / 2;
                stack.push((node + 2 * half, first + half, count - half));
                stack.push((node + 1, first, half));
            } else {
                tested += BOXES_PER_EDGE;
                if visit(&self.edges[first])? {
                    return Ok((true, tested / BOXES_PER_EDGE));
                }
            }
        }
        Ok((false, tested / BOXES_PER_EDGE))
    }
}

/// Recurses once for each halving.
fn build(edges: &mut [Edge], padding: f64, nodes: &mut Vec<Node>) {
    let Some(longest) = edges.iter().max_by(|a, b| a.half_chord.total_cmp(&b.half_chord)) else { return };
    let frame = longest.outward.mirrored();
    let Rect { min, max } = Rect::around(edges.iter().flat_map(Edge::hull).map(|point| point.turned(frame)));
    nodes.push(Node { frame, centre: (min + max) * 0.5, half: (max - min) * 0.5 + Vec2::new(padding, padding) });
    if edges.len() > 1 {
        let middles = Rect::around(edges.iter().map(|edge| edge.middle.turned(frame)));
        let spread = middles.max - middles.min;
        let axis = if spread.x >= spread.y { frame.mirrored() } else { frame.mirrored().left() };
        let half = edges.len() / 2;
        edges.select_nth_unstable_by(half, |a, b| a.middle.dot(axis).total_cmp(&b.middle.dot(axis)));
        let (first, rest) = edges.split_at_mut(half);
        build(first, padding, nodes);
        build(rest, padding, nodes);
    }
}

impl Node {
    /// Two convex figures meet unless a side of one parts them.
    #[inline]
    fn meets<const N: usize>(&self, corners: [Vec2; N]) -> bool {
        let (corners, half) = (corners.map(|corner| corner.turned(self.frame) - self.centre), self.half);
        let beyond = |outside: &dyn Fn(&Vec2) -> bool| corners.iter().all(outside);
        if beyond(&|p| p.x > half.x)
            | beyond(&|p| p.x < -half.x)
            | beyond(&|p| p.y > half.y)
            | beyond(&|p| p.y < -half.y)
        {
            return false;
        }
        (0..if N == 2 { 1 } else { N }).all(|i| {
            let side = corners[(i + 1) % N] - corners[i];
            let reach = side.x.abs() * half.y + side.y.abs() * half.x;
            let (own, opposite) = (side.cross(corners[i]), side.cross(corners[(i + 2) % N]));
            (own <= reach || opposite <= reach) && (own >= -reach || opposite >= -reach)
        })
    }
}

//! Finds the edges of a boundary that may meet a segment or a triangle.

use super::edge::Edge;
use crate::error::Result;
use crate::math::rect::Rect;
use crate::math::simd::*;
use crate::math::tree::{Leaf, Search, Strip, Strips, Tree};
use crate::math::vec2::Vec2;
use crate::memory;

/// Measuring against an edge takes about as long as testing this many nodes.
const NODES_PER_EDGE: usize = 8;

/// The strips of some edges, and their indices.
#[derive(Default)]
struct Block(Strips, [usize; LANES]);

impl Leaf for Block {
    fn strips(&self) -> &Strips {
        &self.0
    }

    fn copy_lane(&mut self, lane: usize, from: &Self, source: usize) {
        self.0.set(lane, &from.0.get(source));
        self.1[lane] = from.1[source];
    }
}

pub(super) struct Edges {
    pub list: Vec<Edge>,
    tree: Tree<Block>,
}

impl Edges {
    /// Every strip is `padding` larger than its edge.
    pub fn new(list: Vec<Edge>, padding: f64) -> Result<Self> {
        let strip = |edge: &Edge| {
            let (axis, padding) = (edge.outward.left(), Vec2::new(padding, padding));
            let Rect { min, max } =
                Rect::around(edge.hull().map(|point| (point - edge.middle).turned(axis.mirrored())));
            Strip::from_bounds(edge.middle, axis, Rect { min: min - padding, max: max + padding })
        };
        let mut blocks = memory::collect(list.chunks(LANES).map(|_| Block::default()))?;
        for (i, edge) in list.iter().enumerate() {
            blocks[i / LANES].0.set(i % LANES, &strip(edge));
            blocks[i / LANES].1[i % LANES] = i;
        }
        Ok(Self { tree: Tree::new(blocks, list.len())?, list })
    }

    /// Visits each edge whose strip meets the segment or triangle with these `corners`, until `visit` returns true.
    /// Returns whether it did, and the work done, counted in edges.
    #[inline]
    pub fn find<const N: usize>(
        &self,
        corners: [Vec2; N],
        mut visit: impl FnMut(&Edge) -> Result<bool>,
    ) -> Result<(bool, usize)> {
        let visit: &mut dyn FnMut(usize) -> Result<bool> = &mut |index| visit(&self.list[index]);
        vectorised!(simd => {
            let mut search = Meeting { simd, corners, visit: &mut *visit, found: Ok(false), nodes: 0 };
            self.tree.walk(&mut search);
            Ok((search.found?, search.nodes / NODES_PER_EDGE))
        })
    }
}

struct Meeting<'v, S, const N: usize> {
    simd: S,
    corners: [Vec2; N],
    visit: &'v mut dyn FnMut(usize) -> Result<bool>,
    found: Result<bool>,
    nodes: usize,
}

impl<S: Simd, const N: usize> Search<'_, S, Block> for Meeting<'_, S, N> {
    #[inline(always)]
    fn floors(&mut self, strips: &Strips) -> Lanes<S> {
        self.nodes += 1;
        strips.meet(self.simd, self.corners).select(Lanes::splat(self.simd, 0.0), Lanes::splat(self.simd, 1.0))
    }

    #[inline(always)]
    fn reach(&self) -> f64 {
        if matches!(self.found, Ok(false)) { 0.0 } else { -1.0 }
    }

    #[inline(always)]
    fn visit(&mut self, Block(strips, indices): &Block) {
        let floors = self.floors(strips).to_array();
        for (floor, &index) in floors.into_iter().zip(indices) {
            if floor <= self.reach() {
                (self.found, self.nodes) = ((self.visit)(index), self.nodes + NODES_PER_EDGE);
            }
        }
    }
}

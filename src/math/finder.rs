//! A list of figures in a tree, which finds those that may meet a segment or a triangle.

use super::simd::*;
use super::tree::{Leaf, Search, Strip, Strips, Tree};
use super::vec2::Vec2;
use crate::error::Result;
use crate::memory;

/// Measuring against a figure takes about as long as testing this many nodes.
const NODES_PER_FIGURE: usize = 8;

/// The strips of some figures, and their indices.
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

pub(crate) struct Finder<T> {
    pub list: Vec<T>,
    tree: Tree<Block>,
}

impl<T> Finder<T> {
    /// Each figure lies within its `strip`.
    pub fn new(list: Vec<T>, strip: impl Fn(&T) -> Strip) -> Result<Self> {
        let mut blocks = memory::collect(list.chunks(LANES).map(|_| Block::default()))?;
        for (i, figure) in list.iter().enumerate() {
            blocks[i / LANES].0.set(i % LANES, &strip(figure));
            blocks[i / LANES].1[i % LANES] = i;
        }
        Ok(Self { tree: Tree::new(blocks, list.len())?, list })
    }

    /// Visits each figure whose strip meets the segment or triangle with these `corners`, until `visit` returns true.
    /// Returns whether it did, and the work done, counted in figures.
    #[inline]
    pub fn find<const N: usize>(
        &self,
        corners: [Vec2; N],
        mut visit: impl FnMut(&T) -> Result<bool>,
    ) -> Result<(bool, usize)> {
        let visit: &mut dyn FnMut(usize) -> Result<bool> = &mut |index| visit(&self.list[index]);
        vectorised!(simd => {
            let mut search = Meeting { simd, corners, visit: &mut *visit, found: Ok(false), nodes: 0 };
            self.tree.walk(&mut search);
            Ok((search.found?, search.nodes / NODES_PER_FIGURE))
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
                (self.found, self.nodes) = ((self.visit)(index), self.nodes + NODES_PER_FIGURE);
            }
        }
    }
}

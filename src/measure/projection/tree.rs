//! The search tree: eight children to a node, side by side for SIMD.
//!
//! Parts are grouped by place, not by station, so the turns of a winding curve do not hide one another.

use super::parts::{LocalPanel, Outline, Part, Parts, Strip};
use crate::curve::Curve;
use crate::error::Result;
use crate::math::rect::Rect;
use crate::math::simd::LANES;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// Where empty lanes lie: beyond any input, with a square that is still finite.
pub(super) const NOWHERE: f64 = 1e140;

pub(super) type Row = [f64; LANES];

#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Strips {
    pub centre: [Row; 2],
    pub axis: [Row; 2],
    pub half_length: Row,
    pub half_width: Row,
}

#[derive(Clone, Copy)]
pub(super) enum Node {
    Branch(u32),
    Leaf(u32),
}

pub(super) struct Branch {
    pub strips: Strips,
    pub children: [Node; LANES],
}

/// The fields of eight [`Outline`]s.
#[derive(Default)]
pub(super) struct Leaf {
    pub strips: Strips,
    pub bend: Row,
    pub bend_spread: [Row; 2],
    /// Each is the tangent's coordinates and the level.
    pub normals: [[Row; 3]; 3],
    /// A bit for each lane.
    pub open: u64,
    pub parts: [Part; LANES],
}

pub(super) struct Tree {
    pub origin: Vec2,
    pub panels: Vec<LocalPanel>,
    pub branches: Vec<Branch>,
    pub leaves: Vec<Leaf>,
    pub root: Node,
    rounding: f64,
}

/// The centre and index of an outline.
type Item = (Vec2, usize);

impl Strips {
    fn new(strips: impl Iterator<Item = Strip>) -> Self {
        let mut lanes = Self { centre: [[NOWHERE; LANES]; 2], axis: [[1.0; LANES], [0.0; LANES]], ..Self::default() };
        for (i, strip) in strips.enumerate() {
            (lanes.centre[0][i], lanes.centre[1][i]) = (strip.centre.x, strip.centre.y);
            (lanes.axis[0][i], lanes.axis[1][i]) = (strip.axis.x, strip.axis.y);
            (lanes.half_length[i], lanes.half_width[i]) = (strip.half_length, strip.half_width);
        }
        lanes
    }
}

impl Leaf {
    fn new<'a>(outlines: impl Iterator<Item = &'a Outline> + Clone) -> Self {
        let mut leaf = Self { strips: Strips::new(outlines.clone().map(|outline| outline.strip)), ..Self::default() };
        for (i, outline) in outlines.enumerate() {
            (leaf.bend[i], leaf.parts[i]) = (outline.bend, outline.part);
            (leaf.bend_spread[0][i], leaf.bend_spread[1][i]) = (outline.bend_spread.x, outline.bend_spread.y);
            for (rows, normal) in leaf.normals.iter_mut().zip(outline.normals) {
                (rows[0][i], rows[1][i], rows[2][i]) = (normal.tangent.x, normal.tangent.y, normal.level);
            }
            leaf.open |= u64::from(outline.open) << i;
        }
        leaf
    }
}

impl Tree {
    /// For a curve that has a length.
    pub fn new(curve: &Curve) -> Result<Self> {
        let Parts { origin, panels, outlines, rounding, .. } = Parts::new(curve)?;
        let mut items = memory::collect(outlines.iter().enumerate().map(|(i, outline)| (outline.strip.centre, i)))?;
        let leaves = memory::with_capacity(items.len().div_ceil(LANES))?;
        let mut tree = Self { origin, panels, branches: Vec::new(), leaves, root: Node::Leaf(0), rounding };
        tree.root = tree.add(&mut items, &outlines)?;
        Ok(tree)
    }

    /// Distances from `point` that differ by no more than this are equal.
    #[inline(always)]
    pub fn tolerance(&self, point: Vec2) -> f64 {
        self.rounding + f64::EPSILON * (point.x.abs() + point.y.abs())
    }

    fn add(&mut self, items: &mut [Item], outlines: &[Outline]) -> Result<Node> {
        if items.len() <= LANES {
            self.leaves.try_push(Leaf::new(items.iter().map(|item| &outlines[item.1])))?;
            return Ok(Node::Leaf(self.leaves.len() as u32 - 1));
        }
        let size = LANES.pow((items.len() - 1).ilog(LANES));
        group(items, size);
        let strips = Strips::new(items.chunks(size).map(|items| enclose(items, outlines)));
        let mut children = [Node::Leaf(0); LANES];
        for (child, items) in children.iter_mut().zip(items.chunks_mut(size)) {
            *child = self.add(items, outlines)?;
        }
        self.branches.try_push(Branch { strips, children })?;
        Ok(Node::Branch(self.branches.len() as u32 - 1))
    }
}

/// Orders the items so that each run of `size` lies together, by halving them across their longer side.
fn group(items: &mut [Item], size: usize) {
    if items.len() <= size {
        return;
    }
    let Rect { min, max } = Rect::around(items.iter().map(|item| item.0));
    let side = if max.x - min.x >= max.y - min.y { Vec2::X } else { Vec2::X.left() };
    let middle = items.len().div_ceil(size) / 2 * size;
    items.select_nth_unstable_by(middle, |a, b| side.dot(a.0).total_cmp(&side.dot(b.0)));
    let (low, high) = items.split_at_mut(middle);
    group(low, size);
    group(high, size);
}

/// A strip that holds those of the items, along two of them that are far apart.
fn enclose(items: &[Item], outlines: &[Outline]) -> Strip {
    let farthest = |from: Vec2| {
        let away = items.iter().map(|item| item.0 - from);
        away.fold(Vec2::ZERO, |best, away| if away.dot(away) > best.dot(best) { away } else { best })
    };
    let start = items[0].0 + farthest(items[0].0);
    let span = farthest(start);
    let axis = if span.dot(span).is_normal() { span / span.length() } else { outlines[items[0].1].strip.axis };
    let mut bounds = Rect::EMPTY;
    for strip in items.iter().map(|item| &outlines[item.1].strip) {
        let [centre, own] = [strip.centre - start, strip.axis].map(|vector| vector.turned(axis.mirrored()));
        let (cos, sin) = (own.x.abs(), own.y.abs());
        let reach = Vec2::new(cos, sin) * strip.half_length + Vec2::new(sin, cos) * strip.half_width;
        bounds = bounds.union(Rect { min: centre - reach, max: centre + reach });
    }
    let half = (bounds.max - bounds.min) * 0.5;
    Strip { centre: start + (bounds.min + half).turned(axis), axis, half_length: half.x, half_width: half.y }
}

//! The walk through the tree for one point, with the lanes across the children of a node.

use arrayvec::ArrayVec;

use super::Projection;
use super::feet::{Feet, Spot};
use super::parts::ARC_PER_CHORD;
use super::tree::{Leaf, NOWHERE, Node, Row, Strips, Tree};
use crate::math::expansion::MAX_PANELS;
use crate::math::simd::*;
use crate::math::vec2::Vec2;

const MAX_DEPTH: usize = MAX_PANELS.ilog(LANES) as usize + 1;
/// A part is kept if it may come within this many tolerances of the nearest: for ties, and for the bounds' rounding.
const MARGIN: f64 = 4.0;

/// A point visits a few leaves, unless many parts are about equally near. Up to this many do not count to the limit.
const FREE_VISITS: u64 = 64;

/// Offers `out` every minimum that may be the nearest. Fails with the index of the first point that is left once
/// the earlier ones have visited `max_visits` leaves beyond the free ones.
#[inline(always)]
pub(super) fn project<S: Simd>(
    simd: S,
    tree: &Tree,
    points: &[Vec2],
    out: &mut [Projection],
    max_visits: usize,
) -> Result<(), usize> {
    let mut feet = Feet::new(tree, points, out);
    let mut pending = ArrayVec::<(Lanes<S>, &[Node; LANES]), MAX_DEPTH>::new();
    let mut visits = 0;
    for (index, &point) in points.iter().enumerate() {
        if visits > max_visits as u64 + FREE_VISITS * index as u64 {
            return Err(index);
        }
        let tolerance = tree.tolerance(point);
        let mut search = Search { simd, index, point: point - tree.origin, tolerance, reach: NOWHERE };
        let mut node = tree.root;
        'walk: loop {
            match node {
                Node::Leaf(leaf) => {
                    visits += 1;
                    search.visit(&tree.leaves[leaf as usize], &mut feet);
                }
                Node::Branch(branch) => {
                    let branch = &tree.branches[branch as usize];
                    let floor = search.floor(&branch.strips, search.place(&branch.strips));
                    pending.push((floor, &branch.children));
                }
            }
            // The nearest child that is left goes first, since it rules out the most.
            node = loop {
                let Some((floor, children)) = pending.last_mut() else { break 'walk };
                let least = floor.reduce_min();
                let nearest = floor.simd_eq(least).to_bitmask();
                if least <= search.reach {
                    let lane = nearest.trailing_zeros() as usize % LANES;
                    *floor = Mask::from_bitmask(simd, 1 << lane).select(Lanes::splat(simd, f64::INFINITY), *floor);
                    break children[lane];
                }
                pending.pop();
            };
        }
    }
    feet.finish(simd);
    Ok(())
}

type Mask<S> = fearless_simd::mask64x8<S>;

struct Search<S> {
    simd: S,
    index: usize,
    /// Relative to the curve's start.
    point: Vec2,
    tolerance: f64,
    /// Some point of the curve is within the root of this.
    reach: f64,
}

impl<S: Simd> Search<S> {
    #[inline(always)]
    fn load(&self, row: &Row) -> Lanes<S> {
        Lanes::from_slice(self.simd, row)
    }

    /// The point's coordinates along and across each strip.
    #[inline(always)]
    fn place(&self, strips: &Strips) -> [Lanes<S>; 2] {
        let (x, y) = (-self.load(&strips.centre[0]) + self.point.x, -self.load(&strips.centre[1]) + self.point.y);
        let (cos, sin) = (self.load(&strips.axis[0]), self.load(&strips.axis[1]));
        [x.mul_add(cos, y * sin), y.mul_sub(cos, x * sin)]
    }

    /// A lower bound on the squared distance to anything in each strip.
    #[inline(always)]
    fn floor(&self, strips: &Strips, [along, across]: [Lanes<S>; 2]) -> Lanes<S> {
        let margin = MARGIN * self.tolerance;
        let along = (along.abs() - (self.load(&strips.half_length) + margin)).max(0.0);
        let across = (across.abs() - (self.load(&strips.half_width) + margin)).max(0.0);
        along.mul_add(along, across * across)
    }

    /// g plus the tolerance, so that rounding alone never makes the distance fall.
    #[inline(always)]
    fn slope(&self, [x, y, level]: &[Row; 3]) -> Lanes<S> {
        self.load(x).mul_add(-self.point.x, self.load(y).mul_add(-self.point.y, self.load(level))) + self.tolerance
    }

    #[inline(always)]
    fn visit<'a>(&mut self, leaf: &'a Leaf, feet: &mut Feet<'a>) {
        let [along, across] = self.place(&leaf.strips);
        let (half_length, half_width) = (self.load(&leaf.strips.half_length), self.load(&leaf.strips.half_width));
        // A part crosses every line across its strip.
        let (past_end, far_side) = ((along.abs() - half_length).max(0.0), across.abs() + half_width);
        let reach = past_end.mul_add(past_end, far_side * far_side).reduce_min();
        self.reach = if reach < self.reach { reach } else { self.reach };
        let near = self.floor(&leaf.strips, [along, across]).simd_le(self.reach).to_bitmask();

        let (start, end) = (self.slope(&leaf.normals[0]), self.slope(&leaf.normals[1]));
        let (falls_at_start, falls_at_end) = (start.simd_lt(0.0).to_bitmask(), end.simd_lt(0.0).to_bitmask());
        let falls_after = self.slope(&leaf.normals[2]).simd_lt(0.0).to_bitmask();
        let mut minima = (near & leaf.open & !falls_at_start) << (Spot::Start as usize * LANES)
            | (near & falls_at_start & !falls_at_end) << (Spot::Inside as usize * LANES)
            | (near & falls_at_end & !falls_after) << (Spot::End as usize * LANES);
        let (start_slopes, end_slopes) = (start.to_array(), end.to_array());
        while minima != 0 {
            let bit = minima.trailing_zeros() as usize;
            let (lane, spot) = (bit % LANES, Spot::ALL[bit / LANES]);
            feet.add(self.simd, self.index, &leaf.parts[lane], spot, [start_slopes[lane], end_slopes[lane]]);
            minima &= minima - 1;
        }

        // g' = 1 + (P - q) . P'' is within `spread` of `middle`. The ends tell all if it keeps its sign, or if it is
        // too small to bring g to zero.
        let (bend, spread_across) = (self.load(&leaf.bend), self.load(&leaf.bend_spread[1]));
        let middle = bend.mul_sub(across, 1.0).abs();
        let spread = far_side.mul_add(spread_across, half_width * bend.abs());
        let spread = (along.abs() + half_length).mul_add(self.load(&leaf.bend_spread[0]), spread);
        let rootless = (start + end).abs().simd_gt((middle + spread) * half_length * (2.0 * ARC_PER_CHORD));
        let mut undecided = near & !(middle.simd_gt(spread) | rootless).to_bitmask();
        while undecided != 0 {
            feet.isolate(self.index, &leaf.parts[undecided.trailing_zeros() as usize % LANES]);
            undecided &= undecided - 1;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::curve::spiral::gcs::{Gcs, GcsLaw};
    use crate::math::frame::Pose;

    #[test]
    fn only_points_that_are_near_to_many_parts_use_up_the_limit() {
        let coil = Gcs::new(Pose::default(), GcsLaw::new(1.0, 1.0, 1000.0, 0.0).unwrap()).unwrap().into();
        let line = Gcs::new(Pose::default(), GcsLaw::new(0.0, 0.0, 1000.0, 0.0).unwrap()).unwrap().into();
        let [on_coil, on_line] = [coil, line].map(|curve| {
            let (tree, centres) = (Tree::new(&curve).unwrap(), [Vec2::new(0.0, 1.0); 100]);
            let mut out = [Projection { station: f64::INFINITY, offset: f64::INFINITY }; 100];
            vectorised!(simd => project(simd, &tree, &centres, &mut out, 0))
        });
        assert_eq!((on_coil, on_line), (Err(1), Ok(())));
    }
}

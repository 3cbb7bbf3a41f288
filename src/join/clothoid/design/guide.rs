//! A first curve through the points, which gives each a station. It also finds the points that no fair curve meets.

use super::element::{Element, Form};
use super::survey::{Foot, Survey};
use crate::error::{Result, fail};
use crate::join::clothoid::spline::{Node, Spline};
use crate::math::frame::whole_turns;
use crate::math::vec2::Vec2;
use crate::memory::{self, Grow};

/// Points within this many tolerances count as one place. Noise then turns the chords between places only a little.
const PLACE_TOLERANCES: f64 = 3.0;
/// Nor is a place wider than this many times the noise, or this share of the extent of all points.
const PLACE_NOISES: f64 = 15.0;
const PLACE_EXTENT: f64 = 1.0 / 16.0;
/// The places on each side that judge whether one is a stray.
const WITNESSES: usize = 5;
/// A stray is this many tolerances from its witnesses' curve, and this many times as far as any of them. The tip of a
/// kink is only five times as far.
const STRAY_TOLERANCES: f64 = 2.0;
const STRAY_RATIO: f64 = 12.0;

/// A run of points that lie close together.
#[derive(Clone, Copy)]
struct Place {
    first: usize,
    count: usize,
    mean: Vec2,
}

pub(super) struct Places {
    list: Vec<Place>,
    width: f64,
}

impl Places {
    /// The points are not all equal, or else an end is given.
    pub fn new(survey: &Survey, extent: f64) -> Result<Self> {
        let width = (PLACE_TOLERANCES * survey.tolerance).min(PLACE_NOISES * survey.variance().sqrt());
        let (width, mut list, mut first) = (width.min(PLACE_EXTENT * extent), Vec::<Place>::new(), 0);
        while let Some(&anchor) = survey.points.get(first) {
            let near =
                survey.points[first..].iter().map(|&point| point - anchor).take_while(|away| away.length() <= width);
            let (count, sum) = near.fold((0, Vec2::ZERO), |(count, sum), away| (count + 1, sum + away));
            let mut place = Place { first, count, mean: anchor + sum / count as f64 };
            first += count;
            // The edge of a place may run through repeated measurements of one point.
            while let Some(last) = list.pop_if(|last| (place.mean - last.mean).length() <= 0.25 * width) {
                let count = last.count + place.count;
                place = Place { count, mean: last.mean.lerp(place.mean, place.count as f64 / count as f64), ..last };
            }
            list.try_push(place)?;
        }
        Ok(Self { list, width })
    }

    /// Refuses a lone point that is far from a smooth curve through those around it, or out of their order. A path
    /// could reach it only by a spike or a loop. `scale` gives the caller's unit.
    pub fn check_strays(&self, tolerance: f64, scale: f64) -> Result<()> {
        for around in self.list.windows(2 * WITNESSES + 1) {
            if let Some(distance) = stray_distance(around, tolerance) {
                let (i, distance) = (around[WITNESSES].first, distance * scale);
                fail!(
                    Tolerance,
                    "points[{i}] is {distance:.3e} from where its neighbours lead, so only a spike could meet it"
                );
            }
        }
        Ok(())
    }

    /// The spline through the places and the given ends, and the feet of the points, with their offsets left at 0.
    pub fn guide(&self, survey: &Survey) -> Result<(Vec<Element>, Vec<Foot>)> {
        let is_at = |end: usize, place: &&Place| {
            survey.ends[end].is_some_and(|end| (place.mean - end.point).length() <= self.width)
        };
        let from = self.list.iter().take_while(|place| is_at(0, place)).count();
        let to = self.list.len() - self.list[from..].iter().rev().take_while(|place| is_at(1, place)).count();
        let inner = self.list[from..to].iter().map(|place| Node::at(place.mean));
        let nodes = memory::collect(survey.ends[0].into_iter().chain(inner).chain(survey.ends[1]))?;
        if nodes.len() < 2 || nodes.windows(2).any(|pair| pair[0].point == pair[1].point) {
            fail!(Tolerance, "points[0] and the rest lie about one place, and show no curve");
        }
        let mut elements = memory::with_capacity::<Element>(nodes.len())?;
        let stations = Spline::new(&nodes, false)?.trace(|mut start, stroke| {
            start.heading += elements.last().map_or(0.0, |last| whole_turns(start.heading, last.heading(last.length)));
            elements.try_push(Element {
                start,
                curvatures: [stroke.k0, stroke.k1],
                length: stroke.length,
                form: Form::Clothoid,
            })
        })?;
        let mut feet = memory::with_capacity(survey.points.len())?;
        for (i, place) in self.list.iter().enumerate() {
            let node = (i + usize::from(survey.ends[0].is_some())).saturating_sub(from).min(nodes.len() - 1);
            let spans = stations[node.saturating_sub(1)..nodes.len().min(node + 2)].windows(2);
            let spacing = spans.map(|span| span[1] - span[0]).fold(f64::INFINITY, f64::min);
            feet.extend(std::iter::repeat_n(Foot { station: stations[node], offset: 0.0, spacing }, place.count));
        }
        Ok((elements, feet))
    }
}

/// How far the middle one of these places is from where the others lead, if it is a stray.
fn stray_distance(around: &[Place], tolerance: f64) -> Option<f64> {
    let (first, last) = (around[0].mean, around[2 * WITNESSES].mean);
    let (centre, half) = (first.lerp(last, 0.5), (last - first) * 0.5);
    let (to_unit, size) = (half.mirrored() / half.dot(half), half.length());
    let local: [Vec2; 2 * WITNESSES + 1] = std::array::from_fn(|i| (around[i].mean - centre).turned(to_unit));
    let (before, after) = (local[WITNESSES - 1].x, local[WITNESSES + 1].x);
    let witnesses = || (0..=2 * WITNESSES).filter(|&i| i != WITNESSES);
    // In a gap of over half of the range, the witnesses say little.
    if !(after - before <= 1.0) || witnesses().zip(witnesses().skip(1)).any(|(i, j)| local[i].x >= local[j].x) {
        return None;
    }
    // A circle plus a cubic term is fitted to the witnesses by Gram-Schmidt's method, which leaves the offsets.
    let mut columns = [|_| 1.0, |at: Vec2| at.x, |at: Vec2| at.dot(at), |at: Vec2| at.x * at.x * at.x, |at: Vec2| at.y]
        .map(|term: fn(Vec2) -> f64| local.map(term));
    for i in 0..4 {
        let basis = columns[i];
        let dot = |other: &[f64]| witnesses().map(|j| basis[j] * other[j]).sum::<f64>();
        let per_square = 1.0 / dot(&basis);
        for column in &mut columns[i + 1..] {
            let share = dot(column) * per_square;
            column.iter_mut().zip(basis).for_each(|(value, basis)| *value -= share * basis);
        }
    }
    let scatter = size * witnesses().map(|i| columns[4][i].abs()).fold(0.0, f64::max);
    let out_of_order = (before - local[WITNESSES].x).max(local[WITNESSES].x - after);
    // Far from the witnesses the terms of the fit grow without bound.
    let distance = size * columns[4][WITNESSES].abs().max(out_of_order).min(local[WITNESSES].length());
    (scatter <= tolerance && distance > (STRAY_TOLERANCES * tolerance).max(STRAY_RATIO * scatter)).then_some(distance)
}

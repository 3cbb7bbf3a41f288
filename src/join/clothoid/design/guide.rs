//! A first curve through the points, which gives each a station.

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

/// A run of points that lie close together.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub first: usize,
    count: usize,
    pub mean: Vec2,
}

pub(super) struct Places {
    pub list: Vec<Place>,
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

//! A whole alignment: straights, and a curve at each point of intersection.

use std::fmt::{self, Display};

use super::chord::Chord;
use super::corner::{Corner, Intersection};
use super::pen::{END_TOLERANCE, Stroke};
use crate::curve::path::Path;
use crate::curve::{Curve, point_rounding};
use crate::error::{Result, fail};
use crate::math::frame::Pose;
use crate::math::vec2::Vec2;
use crate::memory::Grow;

/// A vertex of the polygon, as errors name it.
#[derive(Clone, Copy)]
enum Name {
    From,
    Intersection(usize),
    To,
}

impl Display for Name {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::From => f.write_str("from"),
            Self::Intersection(i) => write!(f, "intersections[{i}]"),
            Self::To => f.write_str("to"),
        }
    }
}

#[derive(Clone, Copy)]
struct Vertex {
    name: Name,
    point: Vec2,
}

/// The side of the polygon between two vertices.
#[derive(Clone, Copy)]
struct Leg {
    ends: [Vertex; 2],
    chord: Chord,
}

impl Leg {
    fn new(from: Vertex, to: Vertex) -> Result<Self> {
        let chord = Chord::new(from.point, to.point, format_args!("{} and {}", from.name, to.name))?;
        Ok(Self { ends: [from, to], chord })
    }

    /// Adds the straight that is left when the curves at the two ends have `taken` their tangent lengths.
    fn draw(&self, taken: [f64; 2], pieces: &mut Vec<Curve>) -> Result<()> {
        let ([from, to], length) = (self.ends, self.chord.length);
        let straight = length - taken[0] - taken[1];
        // Curves that are back to back, but for rounding, have no straight between them. A leg that is itself no
        // longer than rounding must not vanish that way.
        let slack = (END_TOLERANCE * length + point_rounding(to.point, 0.0)).min(0.5 * length);
        if straight < -slack {
            let (first, second, missing) = (from.name, to.name, -straight);
            fail!(
                NoSolution,
                "the leg between {first} and {second} is {missing:?} too short: it is {length:?} long, and the curves \
                 at its ends need {:?} and {:?}",
                taken[0],
                taken[1]
            );
        } else if straight > slack {
            let start = Pose { point: from.point + self.chord.direction() * taken[0], heading: self.chord.heading };
            pieces.try_push(Stroke::clothoid(0.0, 0.0, straight).placed(start)?)?;
        }
        Ok(())
    }
}

/// The path from `from` to `to`. Each curve is placed from its own intersection and checked, so errors do not add up.
pub(crate) fn lay_out(from: Vec2, intersections: &[Intersection], to: Vec2) -> Result<Path> {
    let (from, to) = (from.checked("from")?, to.checked("to")?);
    for (i, intersection) in intersections.iter().enumerate() {
        intersection.checked(Name::Intersection(i))?;
    }
    let vertex = |i: usize| match intersections.get(i) {
        Some(intersection) => Vertex { name: Name::Intersection(i), point: intersection.point },
        None => Vertex { name: Name::To, point: to },
    };
    let (mut leg, mut taken) = (Leg::new(Vertex { name: Name::From, point: from }, vertex(0))?, 0.0);
    let mut pieces = Vec::new();
    for (i, intersection) in intersections.iter().enumerate() {
        let (next, name) = (Leg::new(vertex(i), vertex(i + 1))?, Name::Intersection(i));
        let corner = Corner::new(intersection, [leg.chord, next.chord]).map_err(|error| error.within(name))?;
        leg.draw([taken, corner.tangent_lengths[0]], &mut pieces)?;
        corner.draw(&mut pieces).map_err(|error| error.within(name))?;
        (leg, taken) = (next, corner.tangent_lengths[1]);
    }
    leg.draw([taken, 0.0], &mut pieces)?;
    Path::from_pieces(pieces)
}

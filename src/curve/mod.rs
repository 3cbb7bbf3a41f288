//! The kinds of curve, and the one type that unites them.
//!
//! A new kind implements [`Shape`] and [`Piece`]; every query and conversion then works on it.

pub(crate) mod c_bezier;
pub(crate) mod forecast;
pub(crate) mod nurbs;
pub(crate) mod offset;
pub(crate) mod path;
pub(crate) mod size;
pub(crate) mod spiral;
pub(crate) mod table;

use std::any::Any;
use std::borrow::Cow;
use std::ops::Deref;
use std::sync::{Arc, OnceLock};

use crate::error::{Error, Result, fail};
use crate::math::curvature::Quantity;
use crate::math::frame::Frame;
use crate::math::panels::Panels;
use crate::math::polynomial::Signs;
use crate::math::rect::Rect;
use crate::math::similarity::Similarity;
use crate::math::vec2::Vec2;
use crate::memory;
use crate::work::Work;
use path::Path;

/// A station may be outside a curve by this share of the length: the accuracy of the length of a NURBS.
const STATION_SLACK: f64 = 1e-11;

/// Ends that are further apart than this share of the length are those of a short curve, not of a closed one.
const CLOSED: f64 = 1e-3;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Kind {
    Line,
    Arc,
    Clothoid,
    Gcs,
    Nurbs,
    Path,
    CBezier,
    Transition,
    Offset,
}

impl Kind {
    /// With its article, for errors.
    pub fn name(self) -> &'static str {
        match self {
            Self::Line => "a line",
            Self::Arc => "an arc",
            Self::Clothoid => "a clothoid",
            Self::Gcs => "a GCS",
            Self::Nurbs => "a NURBS",
            Self::Path => "a path",
            Self::CBezier => "a C-Bezier",
            Self::Transition => "a railway transition",
            Self::Offset => "an offset curve",
        }
    }
}

/// What every curve can do. Stations and parameters are finite, and an implementation clamps them to its ends.
/// Methods can fail because tables are built on first use.
pub(crate) trait Shape: Any + Send + Sync {
    fn kind(&self) -> Kind;

    fn length(&self) -> Result<f64>;

    /// `out` is as long as `stations`, which come in any order.
    fn points(&self, stations: &[f64], out: &mut [Vec2]) -> Result<()>;

    /// `out` is as long as `stations`, which come in any order.
    fn frames(&self, stations: &[f64], out: &mut [Frame]) -> Result<()>;

    /// The first and last point, which a kind may know without its tables.
    fn end_points(&self) -> Result<[Vec2; 2]> {
        let mut ends = [Vec2::ZERO; 2];
        self.points(&[0.0, self.length()?], &mut ends)?;
        Ok(ends)
    }

    /// The panels that `points` evaluates, if it does no more than that and they are built. They live as long as the curve.
    fn ready_panels(&self) -> Option<&Panels> {
        None
    }

    /// The first and last parameter. Unless a kind says otherwise, its parameter is its station.
    fn domain(&self) -> Result<(f64, f64)> {
        Ok((0.0, self.length()?))
    }

    /// The point and its first three derivatives by the parameter.
    fn derivatives(&self, parameter: f64) -> Result<[Vec2; 4]> {
        Ok(self.frame(parameter)?.derivatives())
    }

    fn bounds(&self) -> Result<Rect>;

    /// The part between two stations, with `0 <= from <= to <= length`.
    fn trimmed(&self, from: f64, to: f64) -> Result<Curve>;

    fn reversed(&self) -> Result<Curve>;

    fn transformed(&self, by: &Similarity) -> Result<Curve>;

    /// `None` for a path alone.
    fn as_piece(&self) -> Option<&dyn Piece>;

    fn frame(&self, station: f64) -> Result<Frame> {
        let mut frame = [Frame::default()];
        self.frames(&[station], &mut frame)?;
        Ok(frame[0])
    }
}

/// What every curve other than a path can do. The proofs and the conversion are built on this alone.
pub(crate) trait Piece: Shape {
    /// The curve as polynomials in the station, with proved errors, from 0 to its length.
    fn panels(&self) -> Result<Cow<'_, Panels>>;

    /// The signs of the curvature or its rate, and the stations where they change. Rounding noise has no sign.
    fn signs(&self, quantity: Quantity, work: &Work) -> Result<Signs>;
}

/// Any curve. It is immutable, so clones share it.
#[derive(Clone)]
pub(crate) struct Curve(Arc<Shared<dyn Shape>>);

struct Shared<T: ?Sized> {
    search_tree: OnceLock<Box<dyn Any + Send + Sync>>,
    shape: T,
}

impl<T: Shape> From<T> for Curve {
    #[inline]
    fn from(shape: T) -> Self {
        Self(Arc::new(Shared { search_tree: OnceLock::new(), shape }))
    }
}

impl Deref for Curve {
    type Target = dyn Shape;
    #[inline]
    fn deref(&self) -> &dyn Shape {
        &self.0.shape
    }
}

impl Curve {
    #[inline]
    pub fn downcast<T: Shape>(&self) -> Option<&T> {
        (&self.0.shape as &dyn Any).downcast_ref()
    }

    /// The tree that projection searches, built on first use. Its one type belongs to a module above this one.
    #[inline]
    pub fn search_tree<T: Any + Send + Sync>(&self, build: impl FnOnce() -> Result<T>) -> Result<&T> {
        let tree = memory::cached(&self.0.search_tree, || Ok(Box::new(build()?)))?;
        Ok(tree.downcast_ref().expect("every search tree has the same type"))
    }

    /// This curve as a `T`, or an error that says that the argument `name` must be `wanted`.
    #[inline]
    pub fn require<T: Shape>(&self, name: &str, wanted: &str) -> Result<&T> {
        self.downcast()
            .ok_or_else(|| Error::WrongKind(format!("{name} is {}, but must be {wanted}", self.kind().name())))
    }

    #[inline]
    pub fn as_path(&self) -> Option<&Path> {
        self.downcast()
    }

    /// A path's pieces, or this curve alone.
    pub fn pieces(&self) -> &[Curve] {
        self.as_path().map_or(std::slice::from_ref(self), Path::pieces)
    }

    /// The pieces that have any length, each with its index and its first and last station.
    pub fn placed_pieces(&self) -> Result<impl Iterator<Item = PlacedPiece<'_>>> {
        Ok(placed(self.pieces(), self.starts()?.unwrap_or(&[0.0]), self.length()?))
    }

    /// If this is a path: the station at which each piece starts, then the length.
    pub fn starts(&self) -> Result<Option<&[f64]>> {
        self.as_path().map(Path::starts).transpose()
    }

    /// The first and last point. If only rounding parts them, both are the first, so that a closed curve stays closed.
    pub fn ends(&self) -> Result<[Vec2; 2]> {
        let (length, ends) = (self.length()?, self.end_points()?);
        let closed = (ends[1] - ends[0]).length() <= (4.0 * point_rounding(ends[0], length)).min(CLOSED * length);
        Ok(if closed { [ends[0]; 2] } else { ends })
    }

    /// Checks that the array `name` holds stations of this curve.
    #[inline]
    pub fn check_stations(&self, name: &str, stations: &[f64]) -> Result<()> {
        check_within(name, stations, (0.0, self.length()?))
    }

    /// The argument `name` as a station of this curve, clamped.
    pub fn station(&self, name: impl std::fmt::Display, station: f64) -> Result<f64> {
        let length = self.length()?;
        if !within(station, (0.0, length)) {
            fail!(InvalidArgument, "{name} is {station:?}, but must be a station from 0 to {length:?}");
        }
        Ok(station.clamp(0.0, length))
    }
}

/// A piece and where it lies on its curve.
#[derive(Clone, Copy)]
pub(crate) struct PlacedPiece<'a> {
    pub index: usize,
    pub from: f64,
    pub to: f64,
    pub curve: &'a Curve,
    pub piece: &'a dyn Piece,
}

fn placed<'a>(pieces: &'a [Curve], starts: &'a [f64], length: f64) -> impl Iterator<Item = PlacedPiece<'a>> + Clone {
    pieces.iter().enumerate().filter_map(move |(index, curve)| {
        let (from, to) = (starts[index], starts.get(index + 1).copied().unwrap_or(length));
        (to > from).then_some(PlacedPiece { index, from, to, curve, piece: curve.as_piece()? })
    })
}

#[inline(always)]
fn within(value: f64, (first, last): (f64, f64)) -> bool {
    let slack = STATION_SLACK * (last - first) + 2.0 * f64::EPSILON * first.abs();
    (value >= first - slack) & (value <= last + slack)
}

/// Checks that the array `name` lies in `range`, give or take rounding.
#[inline]
pub(crate) fn check_within(name: &str, values: &[f64], range: (f64, f64)) -> Result<()> {
    #[cold]
    fn first_outside(name: &str, values: &[f64], range: (f64, f64)) -> Result<()> {
        let (first, last) = range;
        match values.iter().enumerate().find(|(_, value)| !within(**value, range)) {
            Some((i, value)) => {
                fail!(InvalidArgument, "{name}[{i}] is {value:?}, but must be from {first:?} to {last:?}")
            }
            None => Ok(()),
        }
    }
    // No early exit, so that the loop runs on SIMD.
    let all_within = match values {
        [value] => within(*value, range),
        _ => {
            crate::math::simd::vectorised!(_ => values.iter().map(|value| u64::from(!within(*value, range))).sum::<u64>() == 0)
        }
    };
    if all_within { Ok(()) } else { first_outside(name, values, range) }
}

/// How far rounding alone may move a point computed on a curve of this length that lies near `point`.
pub(crate) fn point_rounding(point: Vec2, length: f64) -> f64 {
    4.0 * f64::EPSILON * point.magnitude() + 1e-13 * length
}

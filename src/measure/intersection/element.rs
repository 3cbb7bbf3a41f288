//! A stretch of a curve that is straight enough to be a graph over its chord, and so has one foot for a point near it.

use crate::math::power::Power;
use crate::math::roots::find_root;
use crate::math::tree::Strip;
use crate::math::vec2::Vec2;

/// The steepest that an element runs against its chord. Two that may be parallel are then both graphs over either chord.
pub(super) const MAX_SLOPE: f64 = 0.5;
/// After a Newton step of this share of an element, what is left is rounding.
pub(super) const LAST_STEP: f64 = 1e-11;

/// Where an element lies on its curve. That is enough to make it again.
#[derive(Clone, Copy)]
pub(super) struct Span {
    pub row: u32,
    pub form: Form,
    /// In the row's x.
    pub range: [f64; 2],
    pub borders: [Border; 2],
    /// Where the next element starts.
    pub next: Vertex,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Form {
    Curved,
    /// It is straight, or too small to tell.
    Chord,
    /// The chord across the gap after the row. Its x goes on from the row's last.
    Gap,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Border {
    Smooth,
    /// The formula of the curve changes, or it comes to rest.
    Joint,
    /// An end of a closed curve.
    Seam,
    End,
    /// One side of a gap that is not bridged.
    Break,
}

/// A row, and an x on it. These compare in their order on the curve.
pub(super) type Vertex = (u32, f64);

impl Span {
    pub fn start(&self) -> Vertex {
        (self.row, self.range[0])
    }
}

/// Its points are relative to the origin that both curves share.
#[derive(Clone, Copy)]
pub(super) struct Element<'a> {
    pub span: Span,
    /// The row's polynomial, and its point at x = 0.
    pub power: Power<'a>,
    pub middle: Vec2,
    pub ends: [Vec2; 2],
    /// Of length 1, even at rest.
    pub tangents: [Vec2; 2],
    /// Along its chord.
    pub strip: Strip,
    /// Bounds how steeply it runs against that.
    pub slope: f64,
}

/// The place on an element that is nearest to a point.
pub(super) struct Foot {
    pub x: f64,
    /// From there to the point.
    pub away: Vec2,
    pub tangent: Vec2,
}

impl Foot {
    /// How far the point is to the left of the element, which is carried on straight past its ends.
    pub fn side(&self) -> f64 {
        self.tangent.cross(self.away)
    }
}

impl Element<'_> {
    pub fn width(&self) -> f64 {
        self.span.range[1] - self.span.range[0]
    }

    /// The point and the velocity.
    #[inline]
    pub fn at(&self, x: f64) -> [Vec2; 2] {
        if self.span.form == Form::Curved {
            let [point, velocity] = self.power.taylor(x);
            return [self.middle + point, velocity];
        }
        let velocity = (self.ends[1] - self.ends[0]) / self.width();
        [self.ends[0] + velocity * (x - self.span.range[0]), velocity]
    }

    /// The x at which `f` is 0, between two at which it has these values of opposite sign. `f` also gives its slope.
    #[inline]
    pub fn solve(&self, f: impl FnMut(f64) -> (f64, f64), [from, to]: [f64; 2], [before, after]: [f64; 2]) -> f64 {
        let guess = from + (to - from) * (before / (before - after));
        find_root(f, if before < after { (from, to) } else { (to, from) }, guess, LAST_STEP * self.width())
            .unwrap_or(guess)
    }

    pub fn foot(&self, point: Vec2) -> Foot {
        let beyond = [0, 1].map(|side| (self.ends[side] - point).dot(self.tangents[side]));
        if !(beyond[0] < 0.0 && beyond[1] > 0.0) {
            let [first, last] = self.ends.map(|end| point - end);
            let side = usize::from(last.dot(last) < first.dot(first));
            return Foot { x: self.span.range[side], away: [first, last][side], tangent: self.tangents[side] };
        } else if self.span.form != Form::Curved {
            let share = beyond[0] / (beyond[0] - beyond[1]);
            let x = (self.span.range[0] + self.width() * share).min(self.span.range[1]);
            return Foot { x, away: point - self.ends[0].lerp(self.ends[1], share), tangent: self.strip.axis };
        }
        let (point, mut last) = (point - self.middle, (0.0, Vec2::ZERO, Vec2::ZERO, Vec2::ZERO));
        let ahead = |x: f64| {
            let [own, velocity, half_bend] = self.power.taylor(x);
            let (away, speed) = (point - own, velocity.length());
            let tangent = if speed > 0.0 { velocity / speed } else { self.strip.axis };
            last = (x, away, velocity, tangent);
            (-away.dot(tangent), speed - 2.0 * tangent.cross(away) * tangent.cross(half_bend) / speed)
        };
        let x = self.solve(ahead, self.span.range, beyond);
        Foot { x, away: last.1 - last.2 * (x - last.0), tangent: last.3 }
    }

    /// As [`Foot::side`], or only roughly that where its bounds tell the sign.
    pub fn side(&self, point: Vec2) -> f64 {
        let own = (point - self.ends[0]).turned(self.strip.axis.mirrored());
        let past_ends = (-own.x).max(own.x - (self.ends[1] - self.ends[0]).dot(self.strip.axis)).max(0.0);
        // Beside a straight element the foot costs no more.
        let is_clear =
            self.span.form == Form::Curved && own.y.abs() > 2.0 * self.strip.half_width + self.slope * past_ends;
        if is_clear { own.y } else { self.foot(point).side() }
    }

    /// The x between two `limits` that is nearest to the point, and the vector from there to it.
    pub fn nearest(&self, point: Vec2, limits: [f64; 2]) -> (f64, Vec2) {
        let foot = self.foot(point);
        let x = foot.x.max(limits[0]).min(limits[1]);
        (x, if x == foot.x { foot.away } else { point - self.at(x)[0] })
    }

    /// A vector whose angle is the sum of the two steepest slopes.
    fn spread(&self, other: &Self) -> Vec2 {
        Vec2::new(1.0, self.slope).turned(Vec2::new(1.0, other.slope))
    }

    /// Whether no tangent of one is parallel to a tangent of the other. They then meet in one place at most.
    pub fn is_transversal(&self, other: &Self) -> bool {
        const LEAST_ANGLE: f64 = 1e-3;
        let (own, theirs) = (self.strip.axis, other.strip.axis);
        let spread = self.spread(other).turned(Vec2::new(1.0, LEAST_ANGLE));
        own.cross(theirs).abs() * spread.x > own.dot(theirs).abs() * spread.y
    }

    /// Whether the headings of the two together range over less than 2.4 radians. No arc on them is then longer
    /// than three times its chord.
    pub fn runs_on_into(&self, next: &Self) -> bool {
        let (own, theirs) = (self.strip.axis, next.strip.axis);
        let range = Vec2::new(own.dot(theirs), own.cross(theirs).abs()).turned(self.spread(next));
        range.y >= 0.0 && range.x > -range.y
    }
}

//! Curves as DXF entities.

use std::f64::consts::{PI, TAU};

use super::file::Dxf;
use crate::curve::Curve;
use crate::error::Result;
use crate::math::vec2::Vec2;
use crate::math::vec3::Vec3;
use crate::memory::Grow;

/// Bits of the flags of a SPLINE. The first is that of an LWPOLYLINE too.
const CLOSED: u8 = 1;
const RATIONAL: u8 = 4;
const PLANAR: u8 = 8;

/// What a SPLINE says of itself.
#[derive(Default)]
pub(super) struct Marks {
    pub is_planar: bool,
    pub is_closed: bool,
}

impl Dxf {
    /// The knots are clamped.
    pub fn spline(
        &mut self,
        layer: &str,
        Marks { is_planar, is_closed }: Marks,
        knots: &[f64],
        weights: Option<&[f64]>,
        points: impl ExactSizeIterator<Item = Vec3>,
    ) -> Result<()> {
        self.entity("SPLINE", layer, "AcDbSpline");
        if is_planar {
            self.tags(&[(210, "0.0"), (220, "0.0"), (230, "1.0")]);
        }
        self.tag(
            70,
            (CLOSED * u8::from(is_closed)) | (PLANAR * u8::from(is_planar)) | (RATIONAL * u8::from(weights.is_some())),
        );
        self.tag(71, knots.len() - points.len() - 1);
        self.tag(72, knots.len());
        self.tag(73, points.len());
        self.tag(74, 0);
        knots.iter().for_each(|&knot| self.number(40, knot));
        for (i, point) in points.enumerate() {
            self.point(10, point);
            // As AutoCAD writes them. Some readers give a weight to the last point that they have seen.
            weights.inspect(|weights| self.number(41, weights[i]));
        }
        self.check()
    }

    /// Lines and arcs in a row: one entity for each run whose gaps are at most `max_gap`. Returns the widest that it closed.
    pub fn arcs(&mut self, layer: &str, pieces: &[Curve], max_gap: f64) -> Result<f64> {
        let (mut first, mut widest) = (0, 0.0f64);
        for next in 1..=pieces.len() {
            let end = pieces[next - 1].end_points()?[1];
            let gap_to = |piece: &Curve| Ok((piece.end_points()?[0] - end).length());
            let gap = pieces.get(next).map_or(Ok(f64::INFINITY), gap_to)?;
            if gap <= max_gap {
                widest = widest.max(gap);
                continue;
            }
            let seam = gap_to(&pieces[first])?;
            let length = pieces[first..next].iter().map(|piece| piece.length()).sum::<Result<f64>>()?;
            let is_closed = seam <= max_gap && seam < 0.25 * length;
            widest = widest.max(if is_closed { seam } else { 0.0 });
            self.run(layer, &pieces[first..next], is_closed, max_gap)?;
            first = next;
        }
        self.check().map(|()| widest)
    }

    fn run(&mut self, layer: &str, pieces: &[Curve], is_closed: bool, max_rounding: f64) -> Result<()> {
        let (start, end) = (pieces[0].frame(0.0)?, pieces[pieces.len() - 1].end_points()?[1]);
        let (radius, turn) = (1.0 / start.curvature, start.curvature * pieces[0].length()?);
        if pieces.len() == 1 && turn == 0.0 {
            self.entity("LINE", layer, "AcDbLine");
            self.point(10, Vec3::new(start.point, 0.0));
            self.point(11, Vec3::new(end, 0.0));
        } else if pieces.len() == 1
            && !is_closed
            && turn.abs() < TAU
            && 64.0 * f64::EPSILON * radius.abs() <= max_rounding
        {
            // An ARC always runs counter-clockwise, and the centre of a very flat one would have too few digits.
            self.entity("ARC", layer, "AcDbCircle");
            self.point(10, Vec3::new(start.point + Vec2::from_angle(start.heading).left() * radius, 0.0));
            self.number(40, radius.abs());
            self.tag(100, "AcDbArc");
            let from = Vec2::from_angle(start.heading).left() * -radius.signum();
            let to = from.turned(Vec2::from_angle(turn));
            for (code, direction) in [50, 51].into_iter().zip(if turn > 0.0 { [from, to] } else { [to, from] }) {
                self.number(code, direction.angle().to_degrees().rem_euclid(360.0));
            }
        } else {
            self.polyline(layer, pieces, (!is_closed).then_some(end))?;
        }
        Ok(())
    }

    /// It is closed if it has no `end`.
    fn polyline(&mut self, layer: &str, pieces: &[Curve], end: Option<Vec2>) -> Result<()> {
        let mut vertices = Vec::new();
        for piece in pieces {
            // A bulge is the tangent of a quarter of the turn. Past half a turn it magnifies the rounding of the ends.
            let (length, start) = (piece.length()?, piece.frame(0.0)?);
            let turn = start.curvature * length;
            let count = (turn.abs() / PI * (1.0 - 4.0 * f64::EPSILON)).ceil().max(1.0);
            for i in 0..count as usize {
                let point = if i == 0 { start.point } else { piece.frame(length * i as f64 / count)?.point };
                vertices.try_push((point, libm::tan(0.25 * turn / count)))?;
            }
        }
        vertices.try_extend(end.map(|end| (end, 0.0)))?;
        self.entity("LWPOLYLINE", layer, "AcDbPolyline");
        self.tag(90, vertices.len());
        self.tag(70, CLOSED * u8::from(end.is_none()));
        for (point, bulge) in vertices {
            self.number(10, point.x);
            self.number(20, point.y);
            if bulge != 0.0 {
                self.number(42, bulge);
            }
        }
        Ok(())
    }
}

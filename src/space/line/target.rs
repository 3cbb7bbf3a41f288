//! What a line adds to the plan's point: w cos(roll) along the normal, and the height plus the lift plus w sin(roll).

use std::borrow::Cow;

use crate::curve::{Curve, PlacedPiece};
use crate::error::{Result, fail};
use crate::math::panels::{Panel, Panels};
use crate::math::power::TERMS;
use crate::math::taylor_model::TaylorModel;
use crate::math::vec3::Vec3;
use crate::memory::{self, Grow};
use crate::space::USUAL_GAP;
use crate::space::alignment::Alignment;
use crate::space::cant::{Roll, Section};
use crate::space::vertical::Height;

type Pieces<'a> = Vec<(PlacedPiece<'a>, Cow<'a, Panels>)>;

/// The plan's panels, if its normal is `needed`.
pub(super) fn panels(plan: &Curve, needed: bool) -> Result<Pieces<'_>> {
    memory::try_collect(plan.placed_pieces()?.filter(|_| needed).map(|placed| Ok((placed, placed.piece.panels()?))))
}

pub(super) struct Target<'a> {
    /// In order, end to end, and each with some length.
    pub stretches: Vec<Stretch<'a>>,
}

/// Stations on which each of the formulas is one.
pub(super) struct Stretch<'a> {
    pub from: f64,
    pub to: f64,
    /// Whether it may not be smooth with the one before.
    pub after_break: bool,
    height: &'a Height,
    /// With the offset. The axis has neither.
    roll: Option<(&'a Roll, f64)>,
    normal: Option<Normal<'a>>,
}

#[derive(Clone, Copy)]
struct Normal<'a> {
    panel: &'a Panel,
    /// The station at which the panel's piece starts.
    start: f64,
    /// Bounds the error of the panel's unit tangent.
    error: f64,
}

impl<'a> Target<'a> {
    pub fn new(alignment: &'a Alignment, offset: Option<f64>, pieces: &'a Pieces) -> Result<Self> {
        let (heights, rolls) = (&alignment.parts.profile.heights, &alignment.parts.cant.rolls);
        let normals = pieces.iter().flat_map(|(placed, panels)| {
            panels.list.iter().enumerate().map(|(i, panel)| {
                let to = if i + 1 < panels.list.len() { placed.on_curve(panel.to, panels.length()) } else { placed.to };
                (to, i == 0 || panel.after_joint, Normal::new(panel, placed, panels))
            })
        });
        let (mut normals, mut stretches, (mut from, end)) =
            (normals.peekable(), Vec::<Stretch>::new(), alignment.range()?);
        while from < end {
            // Panels without a station of their own are passed over, with any joint among them.
            let mut at_joint = false;
            while normals.next_if(|(to, ..)| *to <= from).is_some() {
                at_joint |= normals.peek().is_some_and(|next| next.1);
            }
            let (i, j, normal) = (heights.locate(from), rolls.locate(from), normals.peek());
            let mut to = heights.0.get(i + 1).map_or(end, |next| next.0).min(normal.map_or(end, |normal| normal.0));
            if offset.is_some() {
                (to, at_joint) =
                    (rolls.0.get(j + 1).map_or(to, |next| to.min(next.0)), at_joint || rolls.0[j].0 == from);
            }
            let (roll, after_break) =
                (offset.map(|offset| (&rolls.0[j].1, offset)), at_joint || heights.0[i].0 == from);
            let stretch =
                Stretch { from, to, after_break, height: &heights.0[i].1, roll, normal: normal.map(|normal| normal.2) };
            stretch.check_offset()?;
            stretches.try_push(stretch)?;
            from = to;
        }
        Ok(Self { stretches })
    }
}

impl<'a> Normal<'a> {
    fn new(panel: &'a Panel, placed: &PlacedPiece, panels: &Panels) -> Self {
        // See "What the proof rests on" in docs/proof.md. A spiral's heading is off by less than E over its length,
        // and stations that slip turn the tangent by the curvature.
        let of_series = (panel.bend_error + panel.bend_rounding) / panel.per_half + 32.0 * f64::EPSILON;
        let curvature =
            (2..TERMS).map(|j| (j * (j - 1)) as f64 * panel.term(j).length()).sum::<f64>() * panel.per_half.powi(2);
        let slip = panels.station_error + 2.0 * f64::EPSILON * placed.to;
        let of_heading = (panels.position_error - panels.station_error) / panels.length();
        Self { panel, start: placed.from, error: of_series + of_heading + curvature * slip }
    }
}

impl Stretch<'_> {
    fn check_offset(&self) -> Result<()> {
        let (Some(Normal { panel, start, .. }), Some((roll, offset))) = (self.normal, self.roll) else { return Ok(()) };
        if panel.is_singular() {
            fail!(
                NoSolution,
                "the plan has a cusp or a handle of length 0 at station {:?}, and so no offset",
                self.from
            );
        }
        // Files have slivers of any radius, across which the line only steps back a little, as at a kink.
        if self.to - self.from <= USUAL_GAP {
            return Ok(());
        }
        for station in [self.from, 0.5 * (self.from + self.to), self.to] {
            let [_, tangent, half_bend] = panel.taylor(station - start);
            let curvature = 2.0 * tangent.cross(half_bend);
            if offset * roll.at(station).cos * curvature >= 1.0 {
                let radius = 1.0 / curvature.abs();
                fail!(
                    NoSolution,
                    "offset is {offset:?}, past the centre of the bend at station {station:?}, whose radius is {radius:?}"
                );
            }
        }
        Ok(())
    }

    pub fn at(&self, station: f64) -> Vec3 {
        let [z, _] = self.height.at(station);
        let Some((roll, offset)) = self.roll else { return Vec3 { z, ..Vec3::default() } };
        let Section { sin, cos, lift } = roll.at(station);
        let tangent = self.normal.map(|Normal { panel, start, .. }| panel.taylor::<2>(station - start)[1]);
        Vec3::new(tangent.unwrap_or_default().left() * (offset * cos), z + lift + offset * sin)
    }

    /// x, y and z at the stations `centre + half * x`.
    pub fn model(&self, centre: f64, half: f64) -> [TaylorModel; 3] {
        let (zero, height) = (TaylorModel::default(), self.height.model(centre, half));
        let Some((roll, offset)) = self.roll else { return [zero, zero, height] };
        let Section { sin, cos, lift } = roll.model(centre, half);
        let z = height + (lift + sin * offset);
        let Some(Normal { panel, start, error }) = self.normal else { return [zero, zero, z] };
        let [x, y] = [0, 1].map(|axis| {
            let terms: [f64; TERMS - 1] =
                std::array::from_fn(|j| panel.terms[j + 1][axis] * ((j + 1) as f64 * panel.per_half));
            TaylorModel::polynomial(&terms, panel.x(centre - start), half * panel.per_half).widened(error)
        });
        [cos * y * -offset, cos * x * offset, z]
    }
}

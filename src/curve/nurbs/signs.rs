//! Inflections and curvature extrema of a NURBS, from the isolated roots of each span and the jumps between spans.

use std::cell::LazyCell;

use super::one_sided::span_frame;
use super::{Nurbs, Place};
use crate::error::Result;
use crate::math::bezier::Bezier;
use crate::math::curvature::{Quantity, SignWalk, sign_polynomial};
use crate::math::frame::Frame;
use crate::math::polynomial::Signs;
use crate::work::Work;

/// Where the speed is zero, the curvature this far along the span tells whether it grows without bound.
const ASIDE: f64 = 1e-3;
/// Unbounded curvature is at least 1e5 times larger where a frame takes it than at `ASIDE`; bounded is about the same.
const UNBOUNDED_GROWTH: f64 = 100.0;

pub(super) fn of(nurbs: &Nurbs, quantity: Quantity, work: &Work) -> Result<Signs> {
    let (mut walk, has_joints) = (SignWalk::new(), nurbs.spans().nth(1).is_some());
    for index in nurbs.spans() {
        let (mut span, place) = (nurbs.span(index), |t| Place { span: index, t });
        span.unhook();
        if span.extent() == 0.0 {
            continue;
        }
        let pass = |walk: &mut SignWalk<Place>, t| match quantity == Quantity::Rate && has_joints {
            true => walk.passes(span.frame_at(t).curvature, span.curvature_noise(t), place(t)),
            false => Ok(()),
        };
        pass(&mut walk, 0.0)?;
        for (sign, from, to) in span.signs(quantity, span.coordinate_rounding(), work)?.runs(1.0) {
            walk.holds(sign, place(from), place(to))?;
        }
        pass(&mut walk, 1.0)?;
    }
    let cubic = LazyCell::new(|| nurbs.cubic_stations());
    walk.finish(|place| cubic.as_ref().map_or_else(|| nurbs.station_of(place), |cubic| Ok(cubic.station(place.t))))
}

impl Bezier {
    /// The signs, by parameter, that an `uncertainty` in the coordinates of the control points cannot explain.
    pub fn signs(&self, quantity: Quantity, uncertainty: f64, work: &Work) -> Result<Signs> {
        sign_polynomial(&self.hodograph(uncertainty), quantity).counted_signs(work)
    }

    /// The frame on this span alone, with its heading in [-π, π].
    pub fn frame_at(&self, t: f64) -> Frame {
        span_frame(self, t)
    }

    /// How far the rounding of the control points may have moved the curvature at `t`, to first order.
    pub fn curvature_noise(&self, t: f64) -> f64 {
        let order = self.controls.len() as f64;
        let heaviest = self.controls.iter().fold(0.0, |heaviest, control| control.weight.max(heaviest));
        let moved = 8.0 * order * order * (self.coordinate_rounding() + order * f64::EPSILON * self.extent());
        let noise = |t: f64| {
            let [_, velocity, bend] = self.taylor(t);
            let leverage = if self.rational { heaviest / self.homogeneous_taylor::<1>(t)[0].weight } else { 1.0 };
            let speed = velocity.length();
            // At zero speed this is infinite or NaN.
            (moved * leverage / speed * (1.0 + bend.length() / speed) / speed, speed > moved)
        };
        if let (noise, true) = noise(t) {
            return noise;
        }
        let aside = if t < 0.5 { t + ASIDE } else { t - ASIDE };
        let (here, near, noise) =
            (self.frame_at(t).curvature.abs(), self.frame_at(aside).curvature.abs(), noise(aside));
        match noise {
            (noise, true) if near > noise && here > UNBOUNDED_GROWTH * near => 0.5 * here,
            (noise, true) => noise + here,
            _ => f64::INFINITY,
        }
    }
}

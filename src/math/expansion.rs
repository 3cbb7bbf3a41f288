//! Panels by station for a curve that is given by another parameter, with a proved bound on what they leave out.
//!
//! Scale the parameter t and the length so that the velocity w has |w(0)| = 1 and |w - w(0)| <= d <= 1/2 on the complex
//! unit disc. The speed is then at least 1 - |t|/2 there (Schwarz's lemma), so t(s) is analytic for |s| < 3/4, and the
//! unit tangent stays within 2d of its value at 0. Cauchy's estimate bounds every later term of the tangent's series.

use arrayvec::ArrayVec;

use super::bezier::{Control, MAX_ORDER};
use super::panels::{Panel, Panels, check_panel_count};
use super::power::{RECIPROCALS, TERMS, load_points};
use super::simd::*;
use super::sum::Sum;
use super::vec2::Vec2;
use crate::error::{Result, fail};
use crate::memory::Grow;

/// Terms of the tangent that a panel keeps.
const KEPT: usize = TERMS - 1;
/// The radius in stations of the disc above.
const STATION_RADIUS: f64 = 0.75;
/// A panel's half-width in the unit disc. It keeps stations within an eighth of their radius, and 8^-15 is 3e-14.
const REACH: f64 = 0.09;
/// A stretch without a series is closed in on until it is this share of the curve's size.
const SLIVER: f64 = 1e-14;
/// Narrower intervals of a parameter in [0, 1] are lost to rounding.
const NARROWEST: f64 = 4.0 * f64::EPSILON;

/// A curve's series about one parameter, in units of a given step of that parameter.
#[derive(Clone, Debug)]
pub(crate) struct Expansion {
    /// Relative to the curve's start.
    pub point: Vec2,
    /// The velocity per step is the sum of `velocity[j] x^j`, x steps away.
    pub velocity: [Vec2; TERMS],
    /// Bounds how far the velocity strays from its first term within one step, in the complex plane: the sum of the
    /// lengths of all later terms, for ever. It may be infinite.
    pub spread: f64,
    /// Bounds, to first order, what rounding adds to the curvature within `REACH` steps, times the squared speed.
    pub bend_rounding: f64,
}

impl Expansion {
    /// From the Taylor terms, per step, of a span's numerator and denominator, and bounds on their rounding in the
    /// same form. The numerator is relative to a point that lies at `origin` from the curve's start.
    pub fn of_quotient(terms: &mut [Control], errors: &[Control], rational: bool, origin: Vec2) -> Self {
        let (point, factor) = (terms[0].point(), 1.0 / terms[0].weight);
        // The numerator of z - z(t), over a denominator that starts with 1.
        for term in &mut *terms {
            (term.weighted, term.weight) = ((term.weighted - point * term.weight) * factor, term.weight * factor);
        }
        let (terms, degree) = (&*terms, terms.len() - 1);
        let mut series = [Vec2::ZERO; MAX_ORDER + TERMS];
        let count = if rational { degree + TERMS } else { terms.len() };
        for j in 1..count {
            series[j] = terms.get(j).map_or(Vec2::ZERO, |term| term.weighted);
            for i in 1..j.min(if rational { terms.len() } else { 0 }) {
                series[j] -= series[j - i] * terms[i].weight;
            }
        }
        let mut tail: f64 = (TERMS..count).map(|j| j as f64 * series[j].length()).sum();
        if rational {
            // Later terms obey the denominator's recurrence. With q the sum of its terms, each weighted by how much
            // it raises the factor j, they add up to at most q/(1 - q) times the last `degree` ones.
            let raise = |i: usize| 1.0 + i as f64 / TERMS as f64;
            let q: f64 = (1..terms.len()).map(|i| terms[i].weight.abs() * raise(i)).sum();
            tail = if q < 1.0 { tail / (1.0 - q) } else { f64::INFINITY };
        }
        let velocity: [Vec2; TERMS] = std::array::from_fn(|j| series[j + 1] * (j + 1) as f64);
        let spread = velocity[1..KEPT.min(count - 1)].iter().map(|term| term.length()).sum::<f64>() + tail;

        // The curvature is w x w'/|w|³. An error of w' counts in full, and one of w four times |w'|/|w|; the division
        // by the denominator adds its slope to that. On a panel |w| stays within 5% of its first term.
        let (mut of_velocity, mut of_slope, mut power) = (0.0, 0.0, factor);
        for (j, error) in errors.iter().enumerate().skip(1) {
            let error = j as f64 * power * (error.weighted.length() + point.length() * error.weight);
            (of_velocity, of_slope) = (of_velocity + error, of_slope + error * (j - 1) as f64 / REACH);
            power *= REACH;
        }
        let speed = velocity[0].length();
        let sway = spread + speed * terms[1..].iter().map(|term| term.weight.abs()).sum::<f64>();
        let of_series = (4 * KEPT) as f64 * f64::EPSILON;
        let bend_rounding = 1.25 * (of_slope + sway * (4.0 * of_velocity / speed + of_series));
        Self { point: origin + point, velocity, spread, bend_rounding }
    }

    /// The panel for `REACH` steps either way, with its centre at station 0, from its `lane` of the series by station.
    fn panel(&self, found: &ByStation, lane: usize) -> Panel {
        let (unit, [from, to]) = (self.velocity[0].length(), found.ends.each_ref().map(|end| end[lane]));
        let (half, tangent) = (to.max(-from), found.tangent.each_ref().map(|[x, y]| Vec2::new(x[lane], y[lane])));
        // The sum of j r^j from j = 15 on is below 18 r^15 for r up to 0.13.
        let left_out = 18.0 * (half / STATION_RADIUS).powi(KEPT as i32) * 2.0 * self.spread / unit;
        let panel = Panel::from_tangent((from * unit, to * unit), 0.0, half * unit, &tangent, left_out / (half * unit));
        Panel { bend_rounding: self.bend_rounding / unit / unit, ..panel }
    }
}

/// Eight series by station, in lengths of their first velocity.
struct ByStation {
    /// The stations at `REACH` steps back and ahead.
    ends: [[f64; LANES]; 2],
    /// The terms of the unit tangent, per the larger of those two.
    tangent: [[[f64; LANES]; 2]; KEPT],
}

impl ByStation {
    /// For one to eight series, each with a speed above twice its spread.
    #[inline(always)]
    fn new<S: Simd>(simd: S, waiting: &[Waiting]) -> Self {
        let zero = Lanes::splat(simd, 0.0);
        let mut velocity = [[zero; 2]; TERMS];
        gather(
            velocity.as_flattened_mut(),
            #[inline(always)]
            |lane, i| load_points(simd, &waiting[lane.min(waiting.len() - 1)].series.velocity[i / 2..]),
        );
        let per_unit = velocity[0][0].mul_add(velocity[0][0], velocity[0][1] * velocity[0][1]).sqrt().recip();
        for term in &mut velocity {
            *term = [term[0] * per_unit, term[1] * per_unit];
        }
        // The speed is the root of the velocity's square, and the pace its reciprocal.
        let (mut speed, mut pace) = ([zero + 1.0; KEPT], [zero + 1.0; KEPT]);
        for j in 1..KEPT {
            let (mut along, mut across, mut known, mut reciprocal) = (zero, zero, zero, zero);
            for i in 0..=j {
                along = velocity[i][0].mul_add(velocity[j - i][0], along);
                across = velocity[i][1].mul_add(velocity[j - i][1], across);
            }
            for i in 1..j {
                (known, reciprocal) =
                    (speed[i].mul_add(speed[j - i], known), speed[i].mul_add(pace[j - i], reciprocal));
            }
            speed[j] = (along + across - known) * 0.5;
            pace[j] = -(reciprocal + speed[j]);
        }
        let [mut from, mut to] = [zero; 2];
        for j in (0..KEPT).rev() {
            let term = speed[j] * RECIPROCALS[j + 1];
            (from, to) = ((from + term) * -REACH, (to + term) * REACH);
        }

        // d/ds is the pace times d/dt, and each use of it gives one term of the tangent.
        let (half, mut tangent) = (to.max(-from), [[[0.0; LANES]; 2]; KEPT]);
        for order in 0..KEPT {
            let count = KEPT - order;
            for j in (0..count).rev() {
                let [mut x, mut y] = [zero; 2];
                for i in 0..=j {
                    (x, y) = (velocity[i][0].mul_add(pace[j - i], x), velocity[i][1].mul_add(pace[j - i], y));
                }
                velocity[j] = [x, y];
            }
            tangent[order] = [velocity[0][0].to_array(), velocity[0][1].to_array()];
            for j in 1..count {
                let factor = half * (j as f64 * RECIPROCALS[order + 1]);
                velocity[j - 1] = [velocity[j][0] * factor, velocity[j][1] * factor];
            }
        }
        Self { ends: [from.to_array(), to.to_array()], tangent }
    }
}

/// A series that waits for seven more, since their panels are made side by side.
struct Waiting {
    series: Expansion,
    after_joint: bool,
}

/// Lays panels end to end along the smooth stretches of one curve.
pub(crate) struct PanelBuilder {
    panels: Panels,
    station: Sum,
    size: f64,
    waiting: ArrayVec<Waiting, LANES>,
    /// Whether a joint lies before the next series or chord, and before the next panel that has a width.
    after_joint: bool,
    carried_joint: bool,
    sliver_length: f64,
}

impl PanelBuilder {
    /// For a curve that starts at `origin` and whose length or extent is about `size`.
    pub fn new(origin: Vec2, size: f64) -> Self {
        let panels = Panels { origin, list: Vec::new(), position_error: 0.0, station_error: 0.0 };
        let (station, waiting) = (Sum::default(), ArrayVec::new());
        Self { panels, station, size, waiting, after_joint: false, carried_joint: false, sliver_length: 0.0 }
    }

    /// Adds a straight stretch from a point that is relative to the curve's start. The curve may stray from it by
    /// `strays[0]` in position and `strays[1]` in curvature.
    pub fn add_line(&mut self, from: Vec2, chord: Vec2, strays: [f64; 2]) -> Result<()> {
        self.after_joint = true;
        self.panels.position_error = self.panels.position_error.max(strays[0]);
        self.push_chord(from + chord * 0.5, chord, [0.0, strays[1]])
    }

    /// Adds a stretch whose parameter runs from 0 to 1. `expand(t, step)` gives its series.
    pub fn add_stretch(&mut self, expand: &dyn Fn(f64, f64) -> Expansion) -> Result<()> {
        self.after_joint = true;
        self.cover(expand, 0.5, 0.5)
    }

    fn cover(&mut self, expand: &dyn Fn(f64, f64) -> Expansion, centre: f64, half: f64) -> Result<()> {
        let series = expand(centre, half / REACH);
        let (speed, spread) = (series.velocity[0].length(), series.spread);
        if speed > 2.0 * spread {
            self.waiting.push(Waiting { series, after_joint: std::mem::take(&mut self.after_joint) });
            return if self.waiting.is_full() { self.flush() } else { Ok(()) };
        }
        let length = 2.0 * REACH * (speed + REACH * spread);
        if length <= SLIVER * self.size || half <= NARROWEST {
            if !length.is_finite() {
                fail!(Tolerance, "the curve changes too abruptly for doubles to follow it by station");
            }
            self.sliver_length += length;
            return self.push_chord(series.point, series.velocity[0] * (2.0 * REACH), [f64::INFINITY, 0.0]);
        }
        self.cover(expand, centre - 0.5 * half, 0.5 * half)?;
        self.cover(expand, centre + 0.5 * half, 0.5 * half)
    }

    fn flush(&mut self) -> Result<()> {
        if self.waiting.is_empty() {
            return Ok(());
        }
        let found = vectorised!(simd => ByStation::new(simd, &self.waiting));
        for lane in 0..self.waiting.len() {
            let Waiting { series, after_joint } = &self.waiting[lane];
            self.carried_joint |= after_joint;
            self.push(series.panel(&found, lane), series.point)?;
        }
        self.waiting.clear();
        Ok(())
    }

    fn push_chord(&mut self, centre: Vec2, chord: Vec2, [bend_error, bend_rounding]: [f64; 2]) -> Result<()> {
        self.flush()?;
        self.carried_joint |= std::mem::take(&mut self.after_joint);
        let half = 0.5 * chord.length();
        if half == 0.0 {
            return Ok(());
        }
        let panel = Panel::from_tangent((-half, half), 0.0, half, &[chord / (2.0 * half)], bend_error);
        self.push(Panel { bend_rounding, ..panel }, centre)
    }

    fn push(&mut self, mut panel: Panel, centre: Vec2) -> Result<()> {
        check_panel_count(self.panels.list.len() + 1)?;
        let (from, behind) = (self.station.value(), -panel.from);
        self.station.add(panel.to + behind);
        (panel.from, panel.centre, panel.to) = (from, from + behind, self.station.value());
        panel.terms[0] = [centre.x, centre.y];
        if panel.to > panel.from {
            panel.after_joint = std::mem::take(&mut self.carried_joint);
            self.panels.list.try_push(panel)?;
        }
        Ok(())
    }

    /// The panels, ending at `length`: the curve's own figure, which may differ from their total by its accuracy.
    pub fn finish(mut self, length: f64) -> Result<Panels> {
        self.flush()?;
        let list = &mut self.panels.list;
        list.truncate(list.partition_point(|panel| panel.from < length));
        match list.last_mut() {
            Some(last) => last.to = length,
            None => list.try_push(Panel::from_tangent((0.0, length), 0.0, 0.0, &[], 0.0))?,
        }
        // Truncation is below 4e-15 of a panel's width. A sliver may be wrong by its length, in place and in station.
        let rounding = 64.0 * f64::EPSILON * (self.size + length);
        self.panels.station_error = rounding + 2.0 * self.sliver_length + (self.station.value() - length).abs();
        self.panels.position_error += self.panels.station_error;
        Ok(self.panels)
    }
}

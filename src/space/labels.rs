//! The station labels that drawings show. They start at any value, and jump at equations; the geometry does not.

use super::profile::Piecewise;
use crate::error::Result;
use crate::memory::{self, Grow};

/// Labels this close are the same, since files round them.
const SAME_LABEL: f64 = 1e-6;

/// From `station` on, the label is `label` plus `rate` times the distance.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Equation {
    pub station: f64,
    pub label: f64,
    pub rate: f64,
}

impl Equation {
    pub fn label_at(&self, station: f64) -> f64 {
        self.label + self.rate * (station - self.station)
    }

    pub fn station_of(&self, label: f64) -> f64 {
        self.station + (label - self.label) / self.rate
    }
}

pub(crate) struct Labels {
    equations: Piecewise<Equation>,
    length: f64,
}

impl Labels {
    /// `first` holds up to the first of the `later` ones, which may come in any order and lie outside the plan.
    pub fn new(first: Equation, mut later: Vec<Equation>, length: f64) -> Result<Self> {
        let mut equations = Piecewise(memory::copied(&[(f64::MIN, first)])?);
        later.sort_unstable_by(|a, b| a.station.total_cmp(&b.station));
        for equation in later {
            let before = equations.0[equations.0.len() - 1].1;
            if (before.label_at(equation.station) - equation.label).abs() > SAME_LABEL || before.rate != equation.rate {
                equations.set_from(equation.station, equation)?;
            }
        }
        equations.cut((0.0, length));
        Ok(Self { equations, length })
    }

    /// At an equation it is the label ahead.
    pub fn label(&self, station: f64) -> f64 {
        self.equations.0[self.equations.locate(station)].1.label_at(station)
    }

    /// The stations that bear a label, rising. An equation's bears the label behind it too.
    pub fn stations(&self, label: f64) -> Result<Vec<f64>> {
        let mut stations: Vec<f64> = Vec::new();
        for (i, (from, equation)) in self.equations.0.iter().enumerate() {
            let to = self.equations.0.get(i + 1).map_or(self.length, |next| next.0);
            let station = equation.station_of(label).clamp(*from, to);
            let is_new = stations.last().is_none_or(|last| station - last > SAME_LABEL);
            if is_new && (equation.label_at(station) - label).abs() <= SAME_LABEL + 4.0 * f64::EPSILON * label.abs() {
                stations.try_push(station)?;
            }
        }
        Ok(stations)
    }
}

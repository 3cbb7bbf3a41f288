//! The units that the project assigns. A file may hold others, which count for nothing.

use super::records::Records;
use super::values::Record;
use crate::error::Result;
use crate::formats::source::{Quoted, malformed};
use crate::space::notes::{Notes, note};

/// A unit that takes more conversions than this to reach an SI unit is defined by itself.
const MAX_CONVERSIONS: usize = 8;
/// Files round the factor of a degree or a grad by up to this share.
const ROUNDED_ANGLE: f64 = 1e-3;
/// From 1e-18 to 1e18.
const PREFIXES: [(&str, i32); 17] = [
    ("ATTO", -18),
    ("FEMTO", -15),
    ("PICO", -12),
    ("NANO", -9),
    ("MICRO", -6),
    ("MILLI", -3),
    ("CENTI", -2),
    ("DECI", -1),
    ("", 0),
    ("DECA", 1),
    ("HECTO", 2),
    ("KILO", 3),
    ("MEGA", 6),
    ("GIGA", 9),
    ("TERA", 12),
    ("PETA", 15),
    ("EXA", 18),
];

/// In metres and radians.
#[derive(Clone, Copy)]
pub(super) struct Units {
    pub length: f64,
    pub angle: f64,
}

impl Units {
    pub fn read(records: &Records, notes: &mut Notes) -> Result<Self> {
        let assignment =
            records.all("IFCPROJECT").next().map(|project| records.optional(project, 8)).transpose()?.flatten();
        let assigned = assignment.map(|assignment| records.list(assignment, 0)).transpose()?.unwrap_or_default();
        let find = |kind: &str| {
            assigned.iter().find(|unit| unit.argument(1).word() == kind).map(|&unit| factor(records, unit)).transpose()
        };
        let (length, angle) = (find("LENGTHUNIT")?, find("PLANEANGLEUNIT")?.unwrap_or(1.0));
        if length.is_none() {
            note!(notes, "the project assigns no unit of length, so its lengths were taken as metres");
        }
        let exact = [1f64.to_radians(), 0.9f64.to_radians()]
            .into_iter()
            .find(|exact| (angle / exact - 1.0).abs() <= ROUNDED_ANGLE);
        Ok(Self { length: length.unwrap_or(1.0), angle: exact.unwrap_or(angle) })
    }
}

/// The metres or radians in a unit. Its factor counts, not its name.
pub(super) fn factor<'a>(records: &Records<'a>, mut unit: Record<'a>) -> Result<f64> {
    let (mut factor, line) = (1.0, unit.line);
    for _ in 0..MAX_CONVERSIONS {
        if unit.is("IFCSIUNIT") {
            let prefix = unit.argument(2).word();
            let Some(&(_, power)) = PREFIXES.iter().find(|known| known.0 == prefix) else {
                malformed!(unit.line, "the unit's prefix {} is unknown", Quoted(&prefix));
            };
            return Ok(factor * 10f64.powi(power.max(0)) / 10f64.powi(-power.min(0)));
        }
        let measure = records.follow(unit, 3)?;
        factor *= measure.expect(0, "a factor from 1e-12 to 1e12", |value| {
            value.number().filter(|own| (1e-12..=1e12).contains(own))
        })?;
        unit = records.follow(measure, 1)?;
    }
    malformed!(line, "the unit's conversions run in a circle");
}

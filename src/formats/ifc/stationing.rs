//! The start station and the station equations, from the referents that an alignment nests.

use super::values::Record;
use super::{File, Relation};
use crate::error::Result;
use crate::formats::draft::Draft;
use crate::memory::Grow;
use crate::space::labels::Equation;

/// The property sets of every nested record. A large model has very many, and most files need none.
pub(super) fn property_sets(file: &File) -> Result<Relation> {
    let (mut referents, mut pairs) = (Vec::new(), Vec::new());
    for alignment in file.records.all("IFCALIGNMENT") {
        match file.parts(alignment) {
            Ok(parts) => {
                referents.try_extend(parts.iter().filter(|part| part.is("IFCREFERENT")).map(|part| part.id))?
            }
            Err(error) if error.is_out_of_memory() => return Err(error),
            // That alignment fails by itself, later.
            Err(_) => {}
        }
    }
    referents.sort_unstable();
    for record in file.records.all("IFCRELDEFINESBYPROPERTIES").take_while(|_| !referents.is_empty()) {
        let objects = record.argument(4).items().into_iter().flatten().filter_map(|object| object.reference());
        let mut set = None;
        for referent in objects.filter(|object| referents.binary_search(object).is_ok()) {
            if let Some(set) = *set.get_or_insert_with(|| record.argument(5).reference()) {
                pairs.try_push((referent, pairs.len(), set))?;
            }
        }
    }
    Ok(Relation::new(pairs))
}

/// The referent that lies first gives the start station. A later one is an equation if it has an incoming station too.
pub(super) fn read(file: &File, parts: &[Record], draft: &mut Draft) -> Result<()> {
    let mut first = f64::INFINITY;
    for &referent in parts.iter().filter(|part| part.is("IFCREFERENT")) {
        let (mut label, mut is_equation, mut rate) = (None, false, 1.0);
        for set in file
            .properties
            .of(referent, &file.records)?
            .into_iter()
            .filter(|set| set.argument(2).says("Pset_Stationing"))
        {
            for property in file.records.list(set, 4)? {
                let (name, value) = (property.argument(0), property.argument(2));
                if name.says("Station") && !value.is_missing() {
                    label = Some(property.number(2)? * file.units.length);
                }
                is_equation |= name.says("IncomingStation") && !value.is_missing();
                rate = if name.says("HasIncreasingStation") && value.word() == "F" { -1.0 } else { rate };
            }
        }
        let Some(label) = label else { continue };
        let equation = Equation { station: distance(file, referent)?, label, rate };
        if equation.station < first && !(is_equation && equation.station > 0.0) {
            (first, draft.start_label) = (equation.station, equation);
        }
        if is_equation {
            draft.equations.try_push(equation)?;
        }
    }
    Ok(())
}

/// Along the alignment. A referent with no linear placement marks the start.
fn distance(file: &File, referent: Record) -> Result<f64> {
    let Some(placement) = file.records.optional(referent, 5)?.filter(|own| own.is("IFCLINEARPLACEMENT")) else {
        return Ok(0.0);
    };
    // The release candidates and 4.1 hold the distance one step nearer, and at other places.
    for index in 1..3 {
        let Some(id) = placement.argument(index).reference() else { continue };
        let mut record = file.records.get(id, placement.line)?;
        if record.is("IFCAXIS2PLACEMENTLINEAR") {
            record = file.records.follow(record, 0)?;
        }
        if record.is("IFCPOINTBYDISTANCEEXPRESSION") || record.is("IFCDISTANCEEXPRESSION") {
            return Ok(record.number(0)? * file.units.length);
        }
    }
    placement.expect(1, "a placement at a distance along the alignment", |_| None)
}

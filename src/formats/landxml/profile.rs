//! A ProfAlign: points of vertical intersection, each perhaps with a curve.

use super::Units;
use crate::error::Result;
use crate::formats::draft::{Design, Heights};
use crate::formats::source::{Quoted, malformed, on_line};
use crate::formats::xml::Element;
use crate::memory;
use crate::space::alignment::c_name;
use crate::space::grade_points::{self, GradePoint};
use crate::space::notes::Notes;

/// `station` turns the file's internal stations into ours.
pub(super) fn read(profile: Element, units: Units, station: &dyn Fn(f64) -> f64) -> Result<Design> {
    let (mut notes, line) = (Notes::default(), profile.line());
    let place = |error, index: usize| on_line(error, profile.children().nth(index).map_or(line, Element::line));
    let points = memory::try_collect(profile.children().map(|element| point(element, units, station)));
    let heights = points.and_then(|points| grade_points::segments(&points, &place, &mut notes)).map(Heights::Segments);
    Design::new(c_name(profile.attribute("name").unwrap_or_default())?, line, heights, notes)
}

fn point(element: Element, units: Units, station: &dyn Fn(f64) -> f64) -> Result<GradePoint> {
    let length = |name: &str| Ok(element.number(name)?.abs() * units.length);
    // A circle's length is along the slope for some writers and along the plan for others, and its sign varies too.
    let (lengths, radius) = match element.name() {
        "PVI" => ([0.0; 2], 0.0),
        "ParaCurve" => ([0.5 * length("length")?; 2], 0.0),
        "UnsymParaCurve" => ([length("lengthIn")?, length("lengthOut")?], 0.0),
        "CircCurve" => ([0.0; 2], length("radius")?),
        other => malformed!(element.line(), "the vertical curve {} is of no known type", Quoted(other)),
    };
    let [internal, height] = element.pair()?;
    Ok(GradePoint { station: station(internal), height: height * units.height, lengths, radius })
}

//! Points, which are written northing first, or refer to another by its name.

use crate::error::Result;
use crate::formats::source::{Quoted, malformed};
use crate::formats::xml::Element;
use crate::math::vec2::Vec2;
use crate::memory;

/// A longer chain of references is a circle.
const MAX_REFERENCES: usize = 32;
/// No longer text is a point, and one that is referred to many times must be quick to read.
const MAX_TEXT: usize = 1024;

pub(super) fn keeps(parent: &str, name: &str) -> bool {
    matches!((parent, name), ("", "LandXML") | ("LandXML" | "CgPoints", "CgPoints") | ("CgPoints", "CgPoint"))
}

/// Whether the element needs named points.
pub(super) fn refers(element: Element) -> bool {
    element.name() == "Chain" || element.text().is_empty() && element.attribute("pntRef").is_some()
}

pub(super) struct Points<'a> {
    /// By name and line, each with its point or the name that it refers on to.
    named: Vec<(&'a str, usize, Option<Vec2>, &'a str)>,
    /// The metres in the file's unit.
    pub unit: f64,
}

impl<'a> Points<'a> {
    /// From the tree of the alignments, and that of the named points if any is needed.
    pub fn new(roots: [Option<Element<'a>>; 2], unit: f64) -> Result<Self> {
        let elements = roots.into_iter().flatten().filter(|_| roots[1].is_some()).flat_map(Element::descendants);
        let points = elements.filter(|element| matches!(element.name(), "CgPoint" | "Start" | "End" | "Center" | "PI"));
        let mut named = memory::collect(points.filter_map(|element| {
            let (name, text) = (element.attribute("name")?.trim(), element.text());
            let point = (!text.is_empty() && text.len() <= MAX_TEXT).then(|| swapped(element, unit).ok()).flatten();
            Some((name, element.line(), point, if text.is_empty() { element.word("pntRef") } else { "" }))
        }))?;
        named.sort_unstable_by_key(|entry| (entry.0, entry.1));
        Ok(Self { named, unit })
    }

    /// The child of this name, if there is one.
    pub fn child(&self, parent: Element, name: &'static str) -> Result<Option<Vec2>> {
        let read = |point: Element| {
            if refers(point) { self.named(point.word("pntRef"), point.line()) } else { swapped(point, self.unit) }
        };
        parent.child(name).map(read).transpose()
    }

    pub fn named(&self, first: &str, line: usize) -> Result<Vec2> {
        let mut name = first;
        for _ in 0..MAX_REFERENCES {
            match self.named.get(self.named.partition_point(|entry| entry.0 < name)).filter(|entry| entry.0 == name) {
                Some(&(_, _, Some(point), _)) => return Ok(point),
                Some(&(_, line, _, "")) => malformed!(line, "the point {} must hold two finite numbers", Quoted(name)),
                Some(&(.., next)) => name = next,
                None => malformed!(line, "no point is named {}", Quoted(name)),
            }
        }
        malformed!(line, "the references from the point {} run in a circle", Quoted(first));
    }
}

fn swapped(point: Element, unit: f64) -> Result<Vec2> {
    point.pair().map(|[north, east]| Vec2::new(east, north) * unit)
}

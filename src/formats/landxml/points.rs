//! Points, which are written northing first, or refer to another by its name.

use crate::error::Result;
use crate::formats::source::{Quoted, malformed};
use crate::formats::xml::Element;
use crate::math::vec2::Vec2;
use crate::memory;

/// A longer chain of references is a circle.
const MAX_REFERENCES: usize = 32;

pub(super) fn keeps(parent: &str, name: &str) -> bool {
    matches!((parent, name), ("", "LandXML") | ("LandXML" | "CgPoints", "CgPoints") | ("CgPoints", "CgPoint"))
}

/// Whether the element needs named points.
pub(super) fn refers(element: Element) -> bool {
    element.name() == "Chain" || element.text().is_empty() && element.attribute("pntRef").is_some()
}

#[derive(Clone, Copy)]
enum Meaning<'a> {
    Point(Vec2),
    /// The name that it refers on to, and the index of that if the file has it. A long name is looked up only once.
    Reference(&'a str, Option<usize>),
    Faulty,
}

pub(super) struct Points<'a> {
    /// By name and line.
    named: Vec<(&'a str, usize, Meaning<'a>)>,
    /// The metres in the file's unit.
    pub unit: f64,
}

impl<'a> Points<'a> {
    /// From the tree of the alignments, and that of the named points if any is needed.
    pub fn new(roots: [Option<Element<'a>>; 2], unit: f64) -> Result<Self> {
        let elements = roots.into_iter().flatten().filter(|_| roots[1].is_some()).flat_map(Element::descendants);
        let points = elements.filter(|element| matches!(element.name(), "CgPoint" | "Start" | "End" | "Center" | "PI"));
        let mut named = memory::collect(points.filter_map(|element| {
            let name = element.attribute("name")?.trim();
            let meaning = match (element.text(), element.word("pntRef")) {
                ("", next) if !next.is_empty() => Meaning::Reference(next, None),
                _ => swapped(element, unit).map_or(Meaning::Faulty, Meaning::Point),
            };
            Some((name, element.line(), meaning))
        }))?;
        named.sort_unstable_by_key(|entry| (entry.0, entry.1));
        let mut points = Self { named, unit };
        for i in 0..points.named.len() {
            if let Meaning::Reference(next, _) = points.named[i].2 {
                points.named[i].2 = Meaning::Reference(next, points.find(next));
            }
        }
        Ok(points)
    }

    fn find(&self, name: &str) -> Option<usize> {
        let index = self.named.partition_point(|entry| entry.0 < name);
        self.named.get(index).is_some_and(|entry| entry.0 == name).then_some(index)
    }

    /// The child of this name, if there is one.
    pub fn child(&self, parent: Element, name: &'static str) -> Result<Option<Vec2>> {
        let read = |point: Element| {
            if refers(point) { self.named(point.word("pntRef"), point.line()) } else { swapped(point, self.unit) }
        };
        parent.child(name).map(read).transpose()
    }

    pub fn named(&self, first: &str, line: usize) -> Result<Vec2> {
        let (mut name, mut index) = (first, self.find(first));
        for _ in 0..MAX_REFERENCES {
            match index.map(|index| self.named[index]) {
                Some((.., Meaning::Point(point))) => return Ok(point),
                Some((_, line, Meaning::Faulty)) => {
                    malformed!(line, "the point {} must hold two finite numbers", Quoted(name))
                }
                Some((.., Meaning::Reference(next, found))) => (name, index) = (next, found),
                None => malformed!(line, "no point is named {}", Quoted(name)),
            }
        }
        malformed!(line, "the references from the point {} run in a circle", Quoted(first));
    }
}

fn swapped(point: Element, unit: f64) -> Result<Vec2> {
    point.pair().map(|[north, east]| Vec2::new(east, north) * unit)
}

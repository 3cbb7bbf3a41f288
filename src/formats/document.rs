//! The alignments of one file, whose format is told from its content.

use super::draft::{Design, Entry};
use super::source::{count_lines, malformed, on_line};
use super::xml::Tree;
use super::{encoding, ifc, landxml, opendrive};
use crate::error::{Result, fail};
use crate::space::alignment::{Alignment, c_name};
use crate::space::notes::{Notes, note};

/// What the file starts with, after any white space, is looked for within this many bytes.
const HEAD: usize = 1 << 11;

pub(crate) struct Document {
    entries: Vec<Entry>,
    /// The file's own words for its coordinate reference system, for C.
    pub crs: Vec<u8>,
    /// Those that hold for all its alignments.
    notes: Notes,
}

impl Document {
    /// In `map` coordinates, if that is asked for and the file says how to get there.
    pub fn read(bytes: &[u8], map: bool) -> Result<Self> {
        let mut notes = Notes::default();
        let (encoding, bytes) = encoding::detect(bytes, &mut notes)?;
        let head = encoding::decoded(encoding, &bytes[..bytes.len().min(HEAD)])?;
        let start = head.trim_start_matches(|character: char| character.is_whitespace() || character == '\u{feff}');
        let (entries, crs) = if start.starts_with("ISO-10303-21") || start.starts_with("/*") {
            match encoding.is_ascii_compatible() {
                true => ifc::read(bytes, encoding, map, &mut notes)?,
                false => {
                    ifc::read(encoding::decoded(encoding, bytes)?.as_bytes(), encoding_rs::UTF_8, map, &mut notes)?
                }
            }
        } else if start.starts_with('<') || start.is_empty() && bytes.len() > HEAD {
            let tree = Tree::read(encoding, bytes, |parent, name| {
                landxml::keeps(parent, name) || opendrive::keeps(parent, name)
            })?;
            if tree.root().name() == "OpenDRIVE" {
                opendrive::read(tree.root(), map, &mut notes)?
            } else {
                landxml::read(tree.root(), &|filter| Tree::read(encoding, bytes, filter), &mut notes)?
            }
        } else {
            let (line, what) = (
                1 + count_lines(&head.as_bytes()[..head.len() - start.len()]),
                if start.is_empty() { "empty" } else { "none of these" },
            );
            malformed!(
                line,
                "a file must be LandXML or OpenDRIVE, which start with <, or IFC, which starts with ISO-10303-21, but this one is {what}"
            );
        };
        Ok(Self { entries, crs: c_name(&crs)?, notes })
    }

    pub fn count(&self) -> usize {
        self.entries.len()
    }

    fn entry(&self, index: usize) -> Result<&Entry> {
        let Some(entry) = self.entries.get(index) else {
            fail!(InvalidArgument, "index is {index}, but the document has {} alignments", self.count());
        };
        Ok(entry)
    }

    pub fn name(&self, index: usize) -> Result<&[u8]> {
        Ok(&self.entry(index)?.name)
    }

    /// An alignment that cannot be read has none.
    fn designs(&self, index: usize) -> Result<&[Design]> {
        Ok(self.entry(index)?.draft.as_ref().map_or(&[], |draft| &draft.designs))
    }

    pub fn profile_count(&self, index: usize) -> Result<usize> {
        Ok(self.designs(index)?.len())
    }

    fn design(&self, index: usize, profile: usize) -> Result<Option<&Design>> {
        let designs = self.designs(index)?;
        if profile >= designs.len().max(1) {
            fail!(InvalidArgument, "profile is {profile}, but alignment {index} has {} profiles", designs.len());
        }
        Ok(designs.get(profile))
    }

    pub fn profile_name(&self, index: usize, profile: usize) -> Result<&[u8]> {
        Ok(self.design(index, profile)?.map_or(b"\0", |design| &design.name))
    }

    pub fn alignment(&self, index: usize, profile: usize) -> Result<Alignment> {
        let (Entry { name, draft }, mut notes) = (self.entry(index)?, self.notes.clone());
        let (draft, design) = (draft.as_ref().map_err(Clone::clone)?, self.design(index, profile)?);
        if draft.designs.len() > 1 {
            note!(
                notes,
                "the alignment has {} profiles, and this is number {profile}, counted from 0",
                draft.designs.len()
            );
        }
        draft.build(name, design, notes).map_err(|error| on_line(error, draft.plan.line))
    }
}

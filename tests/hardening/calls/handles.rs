//! The four kinds of handle, and the subjects: handles that any call can be given by name.

use std::ptr;

use spiral::*;

use super::Line;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Curve,
    Document,
    Alignment,
    Curve3,
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Curve, Self::Document, Self::Alignment, Self::Curve3];

    fn made_by(function: &str) -> Self {
        match function {
            "spiral_document_read" => Self::Document,
            "spiral_alignment_new" | "spiral_document_alignment" => Self::Alignment,
            "spiral_alignment_to_nurbs" | "spiral_alignment_offset_to_nurbs" | "spiral_curve_place" => Self::Curve3,
            _ => Self::Curve,
        }
    }

    /// The name of each subject of this kind, and the line that makes it.
    pub fn subjects(self) -> impl Iterator<Item = (&'static str, &'static str)> {
        subjects().filter(move |(_, line)| Self::made_by(Line(line).function()) == self)
    }
}

pub fn subjects() -> impl Iterator<Item = (&'static str, &'static str)> {
    include_str!("subjects.txt").lines().filter_map(|line| line.split_once(": "))
}

pub trait Opaque {
    const KIND: Kind;
}

/// A handle of any kind, which threads can share.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Handle {
    pub kind: Kind,
    address: usize,
}

impl Handle {
    pub fn of<H: Opaque>(pointer: *const H) -> Self {
        Self { kind: H::KIND, address: pointer.expose_provenance() }
    }

    pub fn pointer<H: Opaque>(self) -> *mut H {
        assert_eq!(self.kind, H::KIND, "a script passes a handle of the wrong kind");
        ptr::with_exposed_provenance_mut(self.address)
    }
}

macro_rules! kinds {
    ($($kind:ident: $opaque:ty, $free:ident;)*) => {
        $(impl Opaque for $opaque {
            const KIND: Kind = Kind::$kind;
        })*

        impl Handle {
            /// It must be NULL or alive, and is not used again.
            pub(super) unsafe fn free(self) {
                match self.kind {
                    // SAFETY: the caller's contract.
                    $(Kind::$kind => unsafe { $free(self.pointer()) },)*
                }
            }
        }
    };
}

kinds! {
    Curve: SpiralCurve, spiral_curve_free;
    Document: SpiralDocument, spiral_document_free;
    Alignment: SpiralAlignment, spiral_alignment_free;
    Curve3: SpiralCurve3, spiral_curve3_free;
}

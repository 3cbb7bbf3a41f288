//! Alignment files in, from bytes, and drawings out, as text. Nothing here opens a file.
//!
//! Each reader makes a `draft` of every alignment, in metres, and that is built when it is asked for.

pub(crate) mod document;
mod draft;
pub(crate) mod dxf;
mod encoding;
mod ifc;
mod landxml;
mod opendrive;
mod plan;
mod source;
pub(crate) mod step;
pub(crate) mod svg;
mod text;
pub(crate) mod unit;
mod xml;

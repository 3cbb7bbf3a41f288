//! Curves as the text of a drawing. Nothing here opens a file.

pub(crate) mod dxf;
pub(crate) mod svg;
mod text;

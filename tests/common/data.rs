//! The reference tables, which are not part of the project. Tests that read them are `#[ignore]`d, and fail when they
//! are asked for without `SPIRAL_DATA`.

use std::collections::HashMap;
use std::path::Path;

use super::{pose, reference};

pub struct Row(HashMap<String, String>);

impl Row {
    pub fn text(&self, column: &str) -> &str {
        &self.0[column]
    }

    pub fn number(&self, column: &str) -> f64 {
        self.text(column).parse().unwrap()
    }

    /// A row of `clothoids.csv` or `alignments.csv`.
    pub fn clothoid(&self) -> reference::Gcs {
        let [x, y, heading, k0, k1, length] =
            ["x0", "y0", "heading0", "k0", "k1", "length"].map(|name| self.number(name));
        reference::Gcs::new(pose(x, y, heading), k0, k1, length, 0.0)
    }
}

/// A file of that folder. The sample alignment files lie beside it, in `../files`.
pub fn bytes(file: &str) -> Vec<u8> {
    let folder = std::env::var_os("SPIRAL_DATA").expect("set SPIRAL_DATA to the folder of the reference tables");
    std::fs::read(Path::new(&folder).join(file)).unwrap_or_else(|error| panic!("{file} in SPIRAL_DATA: {error}"))
}

pub fn rows(file: &str) -> Vec<Row> {
    let text = String::from_utf8(bytes(file)).unwrap();
    let mut lines = text.lines().map(|line| line.split(',').map(str::to_owned));
    let header = lines.next().unwrap();
    let rows: Vec<_> = lines.map(|line| Row(header.clone().zip(line).collect())).collect();
    assert!(!rows.is_empty());
    rows
}

/// Each alignment's name and pieces.
pub fn alignments() -> Vec<(String, Vec<reference::Gcs>)> {
    let name = |row: &Row| format!("{} {}", row.text("source"), row.text("alignment"));
    let rows = rows("alignments.csv");
    rows.chunk_by(|a, b| name(a) == name(b))
        .map(|rows| (name(&rows[0]), rows.iter().map(Row::clothoid).collect()))
        .collect()
}

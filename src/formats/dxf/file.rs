//! The tags of a DXF file, and all that it needs around its entities.
//!
//! Since release 13 a drawing needs handles, the symbol tables, two layout blocks and a root dictionary to be opened.

use std::fmt::Display;

use crate::error::Result;
use crate::formats::text::{Text, put};
use crate::formats::unit::Unit;
use crate::math::vec3::Vec3;
use crate::memory;

/// Above every handle: the limit on the size of a text allows far fewer entities.
const HANDLE_SEED: &str = "1000000";
/// The view is this many times as large as the drawing, in a window of this width over its height.
const VIEW_MARGIN: f64 = 1.1;
const VIEW_ASPECT: f64 = 1.5;

pub(super) struct Dxf {
    text: Text,
    handle: usize,
    model_space: usize,
}

impl Dxf {
    /// Writes all that comes before entities on these layers, which lie between the two corners of `extents`.
    pub fn new(layers: &[String], unit: Option<Unit>, extents: [Vec3; 2]) -> Result<Self> {
        // Names that differ only in case are one layer.
        let order =
            |a: &str, b: &str| a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase));
        let mut layers =
            memory::collect(["0"].into_iter().chain(layers.iter().map(String::as_str).filter(|&layer| layer != "0")))?;
        layers[1..].sort_unstable_by(|a, b| order(a, b));
        layers.dedup_by(|a, b| order(a, b).is_eq());
        let mut dxf = Self { text: Text::default(), handle: 0, model_space: 0 };
        dxf.section("HEADER");
        // This release is UTF-8 whatever its code page, but some readers believe that only when a code page is given.
        dxf.tags(&[(9, "$ACADVER"), (1, "AC1021"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252"), (9, "$HANDSEED")]);
        dxf.tag(5, HANDLE_SEED);
        for (name, corner) in ["$EXTMIN", "$EXTMAX"].into_iter().zip(extents) {
            dxf.tag(9, name);
            dxf.point(10, corner);
        }
        if let Some(unit) = unit {
            let (code, is_metric) = match unit {
                Unit::Inch => ("1", "0"),
                Unit::Foot => ("2", "0"),
                Unit::Millimetre => ("4", "1"),
                Unit::Metre => ("6", "1"),
                Unit::SurveyFoot => ("21", "0"),
            };
            dxf.tags(&[(9, "$INSUNITS"), (70, code), (9, "$MEASUREMENT"), (70, is_metric)]);
            // LibreCAD would take its A4 page of 210 by 297 in this unit, and print nothing on it.
            dxf.tags(&[(9, "$PLIMMIN"), (10, "0.0"), (20, "0.0"), (9, "$PLIMMAX")]);
            dxf.number(10, 0.297 / unit.metres());
            dxf.number(20, 0.21 / unit.metres());
        }
        dxf.tag(0, "ENDSEC");
        let spaces = dxf.tables(&layers, extents);
        dxf.blocks(spaces);
        dxf.section("ENTITIES");
        Ok(Self { model_space: spaces[0], ..dxf })
    }

    pub fn finish(mut self) -> Result<Vec<u8>> {
        self.tag(0, "ENDSEC");
        self.section("OBJECTS");
        let root = self.object("DICTIONARY", 0, &[(100, "AcDbDictionary"), (3, "ACAD_GROUP")]);
        self.tag(350, format_args!("{:X}", root + 1));
        self.object("DICTIONARY", root, &[(100, "AcDbDictionary"), (0, "ENDSEC"), (0, "EOF")]);
        self.text.finish()
    }

    pub fn tag(&mut self, code: u16, value: impl Display) {
        put!(self.text, "{code:3}\n{value}\n");
    }

    pub fn tags(&mut self, tags: &[(u16, &str)]) {
        tags.iter().for_each(|(code, value)| self.tag(*code, value));
    }

    /// With all its digits.
    pub fn number(&mut self, code: u16, value: f64) {
        self.tag(code, format_args!("{value:?}"));
    }

    pub fn point(&mut self, code: u16, point: Vec3) {
        for (axis, value) in [point.x, point.y, point.z].into_iter().enumerate() {
            self.number(code + 10 * axis as u16, value);
        }
    }

    /// Starts an entity in the model space.
    pub fn entity(&mut self, kind: &str, layer: &str, class: &str) {
        self.object(kind, self.model_space, &[(100, "AcDbEntity"), (8, layer), (100, class)]);
    }

    /// The first failure to write.
    pub fn check(&self) -> Result<()> {
        self.text.check()
    }

    fn section(&mut self, name: &str) {
        self.tags(&[(0, "SECTION"), (2, name)]);
    }

    /// Starts an object, and returns its handle.
    fn object(&mut self, kind: &str, owner: usize, tags: &[(u16, &str)]) -> usize {
        self.tag(0, kind);
        self.identify(owner, tags)
    }

    fn identify(&mut self, owner: usize, tags: &[(u16, &str)]) -> usize {
        self.handle += 1;
        put!(self.text, "  5\n{:X}\n330\n{owner:X}\n", self.handle);
        self.tags(tags);
        self.handle
    }

    /// Returns the handles of the model space and the paper space.
    fn tables(&mut self, layers: &[&str], extents: [Vec3; 2]) -> [usize; 2] {
        let solid = [(3, ""), (72, "65"), (73, "0"), (40, "0.0")];
        let font = [(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")];
        self.section("TABLES");
        self.viewport(extents);
        self.table("LTYPE", "AcDbLinetypeTableRecord", &["ByBlock", "ByLayer", "Continuous"], &solid);
        self.table("LAYER", "AcDbLayerTableRecord", layers, &[(62, "7"), (6, "Continuous"), (390, "0")]);
        self.table("STYLE", "AcDbTextStyleTableRecord", &["Standard"], &font);
        self.table("VIEW", "", &[], &[]);
        self.table("UCS", "", &[], &[]);
        self.table("APPID", "AcDbRegAppTableRecord", &["ACAD"], &[]);
        self.table("DIMSTYLE", "", &[], &[]);
        self.table("BLOCK_RECORD", "AcDbBlockTableRecord", &["*Model_Space", "*Paper_Space"], &[]);
        self.tag(0, "ENDSEC");
        [self.handle - 1, self.handle]
    }

    /// The view from above in which the drawing opens.
    fn viewport(&mut self, [min, max]: [Vec3; 2]) {
        let height = VIEW_MARGIN * (max.y - min.y).max((max.x - min.x) / VIEW_ASPECT);
        let numbers =
            [0.5 * (min.x + max.x), 0.5 * (min.y + max.y), if height > 0.0 { height } else { 1.0 }, VIEW_ASPECT];
        let [x, y, height, aspect] = numbers.map(|number| format!("{number:?}"));
        let window = [(10, "0.0"), (20, "0.0"), (11, "1.0"), (21, "1.0"), (12, &x[..]), (22, &y)];
        let camera = [(16, "0.0"), (26, "0.0"), (36, "1.0"), (17, "0.0"), (27, "0.0"), (37, "0.0")];
        let lens = [(40, &height[..]), (41, &aspect), (42, "50.0"), (51, "0.0"), (71, "0"), (72, "1000")];
        self.table("VPORT", "AcDbViewportTableRecord", &["*Active"], [window, camera, lens].as_flattened());
    }

    fn table(&mut self, kind: &str, class: &str, names: &[&str], tags: &[(u16, &str)]) {
        self.tags(&[(0, "TABLE"), (2, kind)]);
        let table = self.identify(0, &[(100, "AcDbSymbolTable")]);
        self.tag(70, names.len());
        if kind == "DIMSTYLE" {
            self.tag(100, "AcDbDimStyleTable");
        }
        for name in names {
            self.object(kind, table, &[(100, "AcDbSymbolTableRecord"), (100, class), (2, name), (70, "0")]);
            self.tags(tags);
        }
        self.tag(0, "ENDTAB");
    }

    fn blocks(&mut self, spaces: [usize; 2]) {
        self.section("BLOCKS");
        for (space, name) in spaces.into_iter().zip(["*Model_Space", "*Paper_Space"]) {
            self.object(
                "BLOCK",
                space,
                &[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockBegin"), (2, name), (70, "0")],
            );
            self.tags(&[(10, "0.0"), (20, "0.0"), (30, "0.0"), (3, name), (1, "")]);
            self.object("ENDBLK", space, &[(100, "AcDbEntity"), (8, "0"), (100, "AcDbBlockEnd")]);
        }
        self.tag(0, "ENDSEC");
    }
}

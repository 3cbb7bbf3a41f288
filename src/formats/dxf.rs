//! A DXF drawing (AutoCAD 2007, UTF-8) with one SPLINE for each curve.
//!
//! Since release 13 a drawing needs handles, the symbol tables, two layout blocks and a root dictionary to be opened.

use std::fmt::Display;

use super::text::{Text, put};
use super::unit::Unit;
use crate::convert::{exact, spline};
use crate::curve::Curve;
use crate::curve::forecast;
use crate::error::{Result, fail};
use crate::math::vec3::Vec3;
use crate::memory;
use crate::space::curve3::Curve3;
use crate::work::Work;

/// The characters that a symbol's name may not hold. A caret would start an escape.
const RESERVED: &str = "<>/\\\":;?*|,=`^";
const MAX_NAME_LENGTH: usize = 255;
/// Handles up to this one are the skeleton's.
const SKELETON_HANDLES: usize = 64;

/// The text, and the worst of the conversions that it needed.
pub(crate) fn write(curves: &[&Curve], conversion: &spline::Options, layer: &str) -> Result<(Vec<u8>, spline::Report)> {
    check_layer(layer)?;
    conversion.check()?;
    forecast::check(curves, |part, work| as_nurbs(part, conversion, work).map(drop))?;
    let (mut dxf, mut worst, work) = (Dxf::new(curves.len(), &[layer], None)?, spline::Report::EXACT, Work::default());
    for (i, curve) in curves.iter().enumerate() {
        let (nurbs, report) =
            as_nurbs(curve, conversion, &work).map_err(|error| error.within(format_args!("curves[{i}]")))?;
        worst = worst.worse(report);
        // Many readers assume clamped knots.
        let (first, last) = nurbs.domain()?;
        let nurbs = nurbs.as_nurbs().ok_or_else(|| nurbs.wrong_kind("curve", "a NURBS"))?.between(first, last)?;
        let points = nurbs.control_points().iter().map(|&point| Vec3::new(point, 0.0));
        dxf.spline(layer, true, nurbs.knots(), nurbs.weights(), points)?;
    }
    Ok((dxf.finish()?, worst))
}

/// Each curve lies on the layer of its name, in which `_` stands for what DXF does not allow.
pub(crate) fn write_in_space(curves: &[&Curve3], names: &[&str], unit: Unit) -> Result<Vec<u8>> {
    let layer = |name: &&str| {
        let allowed = name.trim().chars().take(MAX_NAME_LENGTH).map(|own| if is_reserved(own) { '_' } else { own });
        memory::text(Some(String::from_iter(allowed).trim_end()).filter(|name| !name.is_empty()).unwrap_or("0"))
    };
    let layers = memory::try_collect(names.iter().map(layer))?;
    let mut dxf = Dxf::new(curves.len(), &memory::collect(layers.iter().map(String::as_str))?, Some(unit))?;
    for (curve, layer) in curves.iter().zip(&layers) {
        dxf.spline(layer, false, &curve.knots, curve.weights.as_deref(), curve.points.iter().copied())?;
    }
    dxf.finish()
}

fn is_reserved(character: char) -> bool {
    character.is_control() || RESERVED.contains(character)
}

fn check_layer(layer: &str) -> Result<()> {
    if let Some(found) = layer.chars().find(|&character| is_reserved(character)) {
        fail!(
            InvalidArgument,
            "options.layer holds {found:?}, but DXF allows no control character and none of {RESERVED}"
        );
    } else if layer.is_empty() || layer.trim() != layer || layer.chars().count() > MAX_NAME_LENGTH {
        fail!(InvalidArgument, "options.layer must be 1 to {MAX_NAME_LENGTH} characters, with no space at either end");
    }
    Ok(())
}

fn as_nurbs(curve: &Curve, conversion: &spline::Options, work: &Work) -> Result<(Curve, spline::Report)> {
    match exact::if_possible(curve)? {
        Some(nurbs) => Ok((nurbs, spline::Report::EXACT)),
        None => spline::convert(curve, conversion, work).map(|(nurbs, report)| (nurbs.into(), report)),
    }
}

struct Dxf {
    text: Text,
    handle: usize,
    model_space: usize,
}

impl Dxf {
    /// Writes all that comes before `count` entities on these layers.
    fn new(count: usize, layers: &[&str], unit: Option<Unit>) -> Result<Self> {
        // Names that differ only in case are one layer.
        let order =
            |a: &str, b: &str| a.chars().flat_map(char::to_lowercase).cmp(b.chars().flat_map(char::to_lowercase));
        let mut layers = memory::collect(["0"].iter().chain(layers.iter().filter(|&&layer| layer != "0")).copied())?;
        layers[1..].sort_unstable_by(|a, b| order(a, b));
        layers.dedup_by(|a, b| order(a, b).is_eq());
        let mut dxf = Self { text: Text::default(), handle: 0, model_space: 0 };
        dxf.section("HEADER");
        // This release is UTF-8 whatever its code page, but some readers believe that only when a code page is given.
        dxf.tags(&[(9, "$ACADVER"), (1, "AC1021"), (9, "$DWGCODEPAGE"), (3, "ANSI_1252"), (9, "$HANDSEED")]);
        dxf.tag(5, format_args!("{:X}", SKELETON_HANDLES + layers.len().saturating_sub(2) + count + 1));
        if let Some(unit) = unit {
            let (code, is_metric) = match unit {
                Unit::Inch => ("1", "0"),
                Unit::Foot => ("2", "0"),
                Unit::Millimetre => ("4", "1"),
                Unit::Metre => ("6", "1"),
                Unit::SurveyFoot => ("21", "0"),
            };
            dxf.tags(&[(9, "$INSUNITS"), (70, code), (9, "$MEASUREMENT"), (70, is_metric)]);
        }
        dxf.tag(0, "ENDSEC");
        let spaces = dxf.tables(&layers);
        dxf.blocks(spaces);
        dxf.section("ENTITIES");
        Ok(Self { model_space: spaces[0], ..dxf })
    }

    fn finish(mut self) -> Result<Vec<u8>> {
        self.tag(0, "ENDSEC");
        self.section("OBJECTS");
        let root = self.object("DICTIONARY", 0, &[(100, "AcDbDictionary"), (3, "ACAD_GROUP")]);
        self.tag(350, format_args!("{:X}", root + 1));
        self.object("DICTIONARY", root, &[(100, "AcDbDictionary"), (0, "ENDSEC"), (0, "EOF")]);
        self.text.finish()
    }

    fn tag(&mut self, code: u16, value: impl Display) {
        put!(self.text, "{code:3}\n{value}\n");
    }

    fn tags(&mut self, tags: &[(u16, &str)]) {
        tags.iter().for_each(|(code, value)| self.tag(*code, value));
    }

    /// With all its digits.
    fn number(&mut self, code: u16, value: f64) {
        self.tag(code, format_args!("{value:?}"));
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
    fn tables(&mut self, layers: &[&str]) -> [usize; 2] {
        let solid = [(3, ""), (72, "65"), (73, "0"), (40, "0.0")];
        let font = [(40, "0.0"), (41, "1.0"), (50, "0.0"), (71, "0"), (42, "2.5"), (3, "txt"), (4, "")];
        self.section("TABLES");
        self.table("VPORT", "", &[], &[]);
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

    fn spline(
        &mut self,
        layer: &str,
        is_planar: bool,
        knots: &[f64],
        weights: Option<&[f64]>,
        points: impl ExactSizeIterator<Item = Vec3>,
    ) -> Result<()> {
        const PLANAR: u8 = 8;
        const RATIONAL: u8 = 4;
        self.object("SPLINE", self.model_space, &[(100, "AcDbEntity"), (8, layer), (100, "AcDbSpline")]);
        if is_planar {
            self.tags(&[(210, "0.0"), (220, "0.0"), (230, "1.0")]);
        }
        self.tag(70, (PLANAR * u8::from(is_planar)) | (RATIONAL * u8::from(weights.is_some())));
        self.tag(71, knots.len() - points.len() - 1);
        self.tag(72, knots.len());
        self.tag(73, points.len());
        self.tag(74, 0);
        knots.iter().for_each(|&knot| self.number(40, knot));
        weights.unwrap_or_default().iter().for_each(|&weight| self.number(41, weight));
        for point in points {
            self.number(10, point.x);
            self.number(20, point.y);
            self.number(30, point.z);
        }
        self.text.check()
    }
}

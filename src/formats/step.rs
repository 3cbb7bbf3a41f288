//! A STEP file (AP214) with one wireframe product for each curve, since CAD programs show the names of products.

use std::fmt::{self, Display, Write};

use super::text::{Text, put};
use super::unit::Unit;
use crate::check;
use crate::error::Result;
use crate::memory::{self, Grow};
use crate::space::curve3::Curve3;

/// The distance below which a reader may take two points as one, in metres.
const UNCERTAINTY: f64 = 1e-7;
/// Lists are broken after this many items, since some readers limit the length of a line.
const ITEMS_PER_LINE: usize = 8;

/// `names` has one for each curve, and the coordinates are in `unit`.
pub(crate) fn write(curves: &[&Curve3], names: &[&str], unit: Unit) -> Result<Vec<u8>> {
    let mut step = Step { text: Text::default(), id: 0 };
    put!(step.text, "ISO-10303-21;\nHEADER;\nFILE_DESCRIPTION(('curves'),'2;1');\n");
    put!(step.text, "FILE_NAME('','',(''),(''),'spiral {}','','');\n", env!("CARGO_PKG_VERSION"));
    put!(step.text, "FILE_SCHEMA(('AUTOMOTIVE_DESIGN {{ 1 0 10303 214 1 1 1 1 }}'));\nENDSEC;\nDATA;\n");
    let application =
        step.add(format_args!("APPLICATION_CONTEXT('core data for automotive mechanical design processes')"));
    step.add(format_args!(
        "APPLICATION_PROTOCOL_DEFINITION('international standard','automotive_design',2000,#{application})"
    ));
    let of_products = step.add(format_args!("PRODUCT_CONTEXT('',#{application},'mechanical')"));
    let of_definitions =
        step.add(format_args!("PRODUCT_DEFINITION_CONTEXT('part definition',#{application},'design')"));
    let context = step.context(unit);
    for (curve, name) in curves.iter().zip(names.iter().map(|name| Escaped(name))) {
        let product = step.add(format_args!("PRODUCT({name},{name},'',(#{of_products}))"));
        step.add(format_args!("PRODUCT_RELATED_PRODUCT_CATEGORY('part',$,(#{product}))"));
        let formation = step.add(format_args!("PRODUCT_DEFINITION_FORMATION('','',#{product})"));
        let definition = step.add(format_args!("PRODUCT_DEFINITION('design','',#{formation},#{of_definitions})"));
        let shape = step.add(format_args!("PRODUCT_DEFINITION_SHAPE('','',#{definition})"));
        let spline = step.spline(joined(curve)?.as_ref().unwrap_or(curve), &name);
        let set = step.add(format_args!("GEOMETRIC_CURVE_SET({name},(#{spline}))"));
        let wires =
            step.add(format_args!("GEOMETRICALLY_BOUNDED_WIREFRAME_SHAPE_REPRESENTATION({name},(#{set}),#{context})"));
        step.add(format_args!("SHAPE_DEFINITION_REPRESENTATION(#{shape},#{wires})"));
        step.text.check()?;
    }
    put!(step.text, "ENDSEC;\nEND-ISO-10303-21;\n");
    step.text.finish()
}

/// The same curve with no inner knot more often than the degree, as STEP demands; `None` if it has no such knot.
/// The two sides meet there, so the later one can drop its first point, once its weights are scaled to match.
fn joined(curve: &Curve3) -> Result<Option<Curve3>> {
    let (degree, count) = (curve.degree, curve.points.len());
    let is_spare = |i: usize| 0 < i && i < count && curve.knots[i] == curve.knots[i + degree];
    if !(0..count).any(is_spare) {
        return Ok(None);
    }
    let (mut weights, mut scale) = (Vec::new(), 1.0);
    for (i, weight) in curve.weights.iter().flatten().enumerate() {
        match weights.last() {
            Some(last) if is_spare(i) => scale = last / weight,
            _ => weights.try_push(check::positive("a weight, scaled to join at a repeated knot", scale * weight)?)?,
        }
    }
    let kept = |count| (0..count).filter(|&i| !is_spare(i));
    let points = memory::collect(kept(count).map(|i| curve.points[i]))?;
    let knots = memory::collect(kept(curve.knots.len()).map(|i| curve.knots[i]))?;
    Ok(Some(Curve3 { degree, points, weights: curve.weights.is_some().then_some(weights), knots }))
}

struct Step {
    text: Text,
    id: usize,
}

impl Step {
    /// Writes a record, and returns its number.
    fn add(&mut self, record: fmt::Arguments) -> usize {
        self.id += 1;
        put!(self.text, "#{}={record};\n", self.id);
        self.id
    }

    fn context(&mut self, unit: Unit) -> usize {
        let prefix = if unit == Unit::Metre { "$" } else { ".MILLI." };
        let mut length = self.add(format_args!("(LENGTH_UNIT() NAMED_UNIT(*) SI_UNIT({prefix},.METRE.))"));
        let converted = [(Unit::Inch, "INCH"), (Unit::Foot, "FOOT"), (Unit::SurveyFoot, "US SURVEY FOOT")];
        if let Some((_, name)) = converted.into_iter().find(|(own, _)| *own == unit) {
            let measure = self
                .add(format_args!("LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE({}),#{length})", Real(1e3 * unit.metres())));
            let exponents = self.add(format_args!("DIMENSIONAL_EXPONENTS(1.,0.,0.,0.,0.,0.,0.)"));
            length = self.add(format_args!(
                "(CONVERSION_BASED_UNIT('{name}',#{measure}) LENGTH_UNIT() NAMED_UNIT(#{exponents}))"
            ));
        }
        let angle = self.add(format_args!("(NAMED_UNIT(*) PLANE_ANGLE_UNIT() SI_UNIT($,.RADIAN.))"));
        let solid = self.add(format_args!("(NAMED_UNIT(*) SI_UNIT($,.STERADIAN.) SOLID_ANGLE_UNIT())"));
        let size = Real(UNCERTAINTY / unit.metres());
        let uncertainty = self.add(format_args!(
            "UNCERTAINTY_MEASURE_WITH_UNIT(LENGTH_MEASURE({size}),#{length},'distance_accuracy_value','')"
        ));
        self.add(format_args!(
            "(GEOMETRIC_REPRESENTATION_CONTEXT(3) GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT((#{uncertainty}))\n\
             GLOBAL_UNIT_ASSIGNED_CONTEXT((#{length},#{angle},#{solid})) REPRESENTATION_CONTEXT('',''))"
        ))
    }

    fn spline(&mut self, curve: &Curve3, name: &Escaped) -> usize {
        let first = self.id + 1;
        for point in &curve.points {
            self.add(format_args!("CARTESIAN_POINT('',({},{},{}))", Real(point.x), Real(point.y), Real(point.z)));
        }
        let runs = || curve.knots.chunk_by(|a, b| a == b);
        let (degree, points) = (curve.degree, List((first..=self.id).map(Reference)));
        let (counts, knots) = (List(runs().map(<[f64]>::len)), List(runs().map(|run| Real(run[0]))));
        let closed = if curve.points.first() == curve.points.last() { "T" } else { "F" };
        let spline = format_args!("{degree},\n{points},.UNSPECIFIED.,.{closed}.,.U.");
        let knots = format_args!("{counts},\n{knots},.UNSPECIFIED.");
        let Some(weights) = &curve.weights else {
            return self.add(format_args!("B_SPLINE_CURVE_WITH_KNOTS({name},{spline},\n{knots})"));
        };
        // A rational curve is an instance of several types, in alphabetical order.
        self.add(format_args!(
            "(BOUNDED_CURVE() B_SPLINE_CURVE({spline})\nB_SPLINE_CURVE_WITH_KNOTS({knots})\nCURVE() \
             GEOMETRIC_REPRESENTATION_ITEM() RATIONAL_B_SPLINE_CURVE({})\nREPRESENTATION_ITEM({name}))",
            List(weights.iter().copied().map(Real))
        ))
    }
}

struct List<I>(I);

impl<I: Iterator<Item: Display> + Clone> Display for List<I> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        for (i, item) in self.0.clone().enumerate() {
            write!(
                out,
                "{}{item}",
                if i == 0 {
                    "("
                } else if i % ITEMS_PER_LINE == 0 {
                    ",\n"
                } else {
                    ","
                }
            )?;
        }
        out.write_char(')')
    }
}

struct Reference(usize);

impl Display for Reference {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "#{}", self.0)
    }
}

/// With all its digits, and the point and the capital E that STEP needs.
struct Real(f64);

impl Display for Real {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let text = format!("{:?}", self.0);
        match text.split_once('e') {
            Some((digits, power)) => write!(out, "{digits}{}E{power}", if digits.contains('.') { "" } else { "." }),
            None => out.write_str(&text),
        }
    }
}

/// A string in quotes, as printable ASCII.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_char('\'')?;
        for (i, character) in self.0.char_indices() {
            match character {
                // Open CASCADE 7.6 ends a string at any quote before a comma or a bracket, even a doubled one.
                '\'' if self.0[i + 1..].trim_start_matches(' ').starts_with([',', ')']) => out.write_str("\\X\\27")?,
                '\'' | '\\' => write!(out, "{character}{character}")?,
                ' '..='~' => out.write_char(character)?,
                ..='\u{ffff}' => write!(out, "\\X2\\{:04X}\\X0\\", u32::from(character))?,
                _ => write!(out, "\\X4\\{:08X}\\X0\\", u32::from(character))?,
            }
        }
        out.write_char('\'')
    }
}

//! Drawings as text in a caller's buffer.

use libc::c_char;

use super::convert::settings;
use super::guard::guard;
use super::pointers;
use super::{SpiralCurve, SpiralNurbsOptions, SpiralNurbsReport, SpiralStatus};
use crate::check;
use crate::curve::{Curve, size};
use crate::error::{Result, fail};
use crate::export::{dxf, svg};
use crate::limits::SPIRAL_MAX_PIECES;

/// Options of spiral_curves_to_svg().
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct SpiralSvgOptions {
    /// sizeof(SpiralSvgOptions).
    pub struct_size: usize,
    /// UTF-8, shown above the picture as plain text; default none.
    pub title: *const c_char,
    /// In pixels, 200 to 20000; default 800. The height follows from the curves.
    pub width: u32,
    /// SPIRAL_SVG_ flags, added up.
    pub flags: u32,
}

/// A flag: draw the control points of each NURBS and C-Bezier.
pub const SPIRAL_SVG_CONTROL_POLYGON: u32 = 1;
/// A flag: draw teeth as long as the curvature, on the outside of each bend.
pub const SPIRAL_SVG_CURVATURE_COMB: u32 = 2;
/// A flag: plot curvature against station below the curves.
pub const SPIRAL_SVG_CURVATURE_PLOT: u32 = 4;

/// Options of spiral_curves_to_dxf().
#[derive(Clone, Copy, Debug, Default)]
#[repr(C)]
pub struct SpiralDxfOptions {
    /// sizeof(SpiralDxfOptions).
    pub struct_size: usize,
    /// UTF-8, up to 255 characters that DXF allows in a name; default "0".
    pub layer: *const c_char,
    /// For the curves that no NURBS equals; NULL for the defaults.
    pub nurbs: *const SpiralNurbsOptions,
}

const DEFAULT_WIDTH: u32 = 800;

fn check_count(curve_count: usize) -> Result<usize> {
    if curve_count == 0 {
        fail!(InvalidArgument, "curve_count is 0, but a drawing needs at least one curve");
    }
    check::at_most("curve_count", curve_count, "SPIRAL_MAX_PIECES", SPIRAL_MAX_PIECES)
}

fn check_pieces(curves: &[&Curve]) -> Result<()> {
    let pieces = curves.iter().fold(0, |count: usize, curve| count.saturating_add(curve.pieces().len()));
    check::at_most("the number of pieces in curves", pieces, "SPIRAL_MAX_PIECES", SPIRAL_MAX_PIECES)?;
    size::check_total("curves", curves)
}

/// Lists the bytes of an SVG picture of `curve_count` >= 1 curves of any kind, each in its own colour, north up, with a
/// scale. It is drawn in pixels, so any coordinates will do. `options` may be NULL.
/// The text is UTF-8, and `*count` includes its terminating 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curves_to_svg(
    curves: *const *const SpiralCurve,
    curve_count: usize,
    options: *const SpiralSvgOptions,
    text: *mut c_char,
    capacity: usize,
    count: *mut usize,
) -> SpiralStatus {
    guard(|| {
        // SAFETY: the header's rule for pointers, those in the options included.
        let (list, curves, options, title) = unsafe {
            let list = pointers::list("text", text.cast::<u8>(), capacity, count)?;
            let curves = pointers::curves("curves", curves, check_count(curve_count)?)?;
            let options = pointers::options("options", options)?;
            (list, curves, options, pointers::text("options.title", options.title)?)
        };
        let (flags, has) = (options.flags, |flag: u32| options.flags & flag != 0);
        if has(!(SPIRAL_SVG_CONTROL_POLYGON | SPIRAL_SVG_CURVATURE_COMB | SPIRAL_SVG_CURVATURE_PLOT)) {
            fail!(InvalidArgument, "options.flags is {flags}, but must be a sum of SPIRAL_SVG_ flags");
        }
        let options = svg::Options {
            title,
            width: if options.width == 0 { DEFAULT_WIDTH } else { options.width },
            control_polygon: has(SPIRAL_SVG_CONTROL_POLYGON),
            comb: has(SPIRAL_SVG_CURVATURE_COMB),
            plot: has(SPIRAL_SVG_CURVATURE_PLOT),
        };
        check_pieces(&curves)?;
        list.fill(&svg::write(&curves, &options)?)
    })
}

/// Lists the bytes of a DXF drawing (AutoCAD 2007) with one SPLINE for each of `curve_count` >= 1 curves, in their own
/// coordinates and with all their digits. The text is UTF-8, and `*count` includes its terminating 0.
///
/// A curve of length 0 is invalid, unless it is a NURBS.
/// Lines, arcs, NURBS and gapless paths of them are written exactly. Any other curve goes through
/// spiral_curve_to_nurbs(), and fails as it does; `report` gets the worst of those. `options` and `report` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn spiral_curves_to_dxf(
    curves: *const *const SpiralCurve,
    curve_count: usize,
    options: *const SpiralDxfOptions,
    text: *mut c_char,
    capacity: usize,
    count: *mut usize,
    report: *mut SpiralNurbsReport,
) -> SpiralStatus {
    guard(|| {
        // SAFETY: the header's rule for pointers, those in the options included.
        let (list, curves, layer, conversion, report) = unsafe {
            let list = pointers::list("text", text.cast::<u8>(), capacity, count)?;
            let curves = pointers::curves("curves", curves, check_count(curve_count)?)?;
            let options = pointers::options("options", options)?;
            let conversion = pointers::options("options.nurbs", options.nurbs)?;
            (list, curves, pointers::text("options.layer", options.layer)?, conversion, pointers::optional_slot(report))
        };
        check_pieces(&curves)?;
        let (bytes, worst) = dxf::write(&curves, &settings(conversion)?, layer.unwrap_or("0"))?;
        if let Some(report) = report {
            report.write(worst.into());
        }
        list.fill(&bytes)
    })
}

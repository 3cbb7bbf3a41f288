//! Entries that turn a curve into NURBS or Beziers.

use spiral::*;

use super::arguments::Call;
use super::probe::{allowing, near};

/// Options as a later release may have them. Any `struct_size` that the library can accept lies within this.
#[repr(C)]
pub struct Padded<T>(T, [u8; 4096]);

pub fn padded<T>(options: T) -> [Padded<T>; 1] {
    [Padded(options, [0; 4096])]
}

pub fn nurbs_options(call: &Call, name: &str, size: f64) -> SpiralNurbsOptions {
    SpiralNurbsOptions {
        struct_size: call.count(&format!("{name}.struct_size"), size_of::<SpiralNurbsOptions>()),
        position_tolerance: call.number(format_args!("{name}.position_tolerance"), 1e-5 * size),
        curvature_tolerance: call.number(format_args!("{name}.curvature_tolerance"), 0.01),
        degree: call.integer(format_args!("{name}.degree"), 5) as u32,
        flags: call.integer(format_args!("{name}.flags"), 0) as u32,
    }
}

entries! {
    spiral_curve_to_nurbs(call) {
        let curve = call.curve("curve", "clothoid");
        let given = nurbs_options(call, "options", curve.size()?);
        let (options, out, report) = (padded(given), call.new_handle(), call.output("report", 1));
        let options = call.input("options", &options).cast();
        let nurbs =
            out.adopt(invoke!(call, spiral_curve_to_nurbs(curve.handle, options, out.pointer(), report.pointer())))?;
        for SpiralNurbsReport { position_error, .. } in report.written(1)? {
            let closed = if given.flags & SPIRAL_NURBS_CLOSE_GAPS != 0 { 0.01 * curve.length()? } else { 0.0 };
            ensure!(position_error <= given.position_tolerance.max(1e-6) + closed, "the error is past the tolerance");
            for station in [0.0, 0.37 * curve.length()?, curve.length()?] {
                let size = curve.length()? + allowing(position_error);
                near("a point", nurbs.point_at_parameter(station)?, curve.frame(station)?, size)?;
            }
        }
    }

    spiral_curve_to_exact_nurbs(call) {
        let curve = call.curve("curve", "fence");
        curve!(call, spiral_curve_to_exact_nurbs(curve.handle, call.length("max_gap", 1e-6)))?
            .has_ends_of(curve, 0.0)?;
    }

    spiral_nurbs_to_beziers(call) {
        let curve = call.curve("curve", "nurbs");
        curve!(call, spiral_nurbs_to_beziers(curve.handle))?.has_ends_of(curve, 0.0)?;
    }

    spiral_curve_to_arcs(call) {
        let curve = call.curve("curve", "nurbs");
        let tolerance = call.number("tolerance", 1e-3 * curve.size()?);
        let arcs = curve!(call, spiral_curve_to_arcs(curve.handle, tolerance))?;
        arcs.has_ends_of(curve, curve.extent()?)?;
        ensure!(arcs.frame(0.4 * arcs.length()?)?.curvature_rate == 0.0, "a piece is no arc");
    }

    spiral_nurbs_split(call) {
        let curve = call.curve("curve", "nurbs");
        curve!(call, spiral_nurbs_split(curve.handle, call.integer("continuity", SPIRAL_CONTINUITY_G2)))?.has_ends_of(curve, 0.0)?;
    }

    spiral_nurbs_tidy(call) {
        let (curve, out, moved) = (call.curve("curve", "nurbs"), call.new_handle(), call.output::<f64>("max_distance", 1));
        let (tolerance, flags) = (call.number("tolerance", 0.0), call.integer("flags", 0) as u32);
        let tidied = out.adopt(invoke!(call, spiral_nurbs_tidy(curve.handle, tolerance, flags, out.pointer(), moved.pointer())))?;
        ensure!(moved.written(1)?.iter().all(|&moved| tolerance == 0.0 || moved <= tolerance), "it moved too far");
        tidied.has_ends_of(curve, curve.length()?)?;
    }

    spiral_bezier_optimal_parameterization(call) {
        let (bezier, out, alpha) = (call.curve("bezier", "bezier"), call.new_handle(), call.output("alpha", 1));
        let outcome =
            invoke!(call, spiral_bezier_optimal_parameterization(bezier.handle, out.pointer(), alpha.pointer()));
        out.adopt(outcome)?.has_ends_of(bezier, 0.0)?;
        ensure!(alpha.written(1)?.iter().all(|alpha| (0.0..=1.0).contains(alpha)), "alpha is not a share");
    }

    spiral_gcs_to_quintic(call) {
        let (gcs, method) = (call.curve("gcs", "gcs"), call.integer("method", SPIRAL_QUINTIC_G2_PLUS));
        curve!(call, spiral_gcs_to_quintic(gcs.handle, method))?.has_ends_of(gcs, 0.0)?;
    }

    spiral_gcs_quintic_factors(call) {
        let (gcs, method) = (call.handle("gcs", "gcs"), call.integer("method", SPIRAL_QUINTIC_G3));
        let factors = value!(call, spiral_gcs_quintic_factors(gcs, method))?;
        ensure!(factors.beta1 > 0.0 && factors.gamma1 > 0.0, "a speed is not positive: {factors:?}");
    }

    spiral_gcs_to_quintic_with_factors(call) {
        let factors = SpiralQuinticFactors {
            beta1: call.number("factors.beta1", 1.0),
            gamma1: call.number("factors.gamma1", 1.1),
            beta2: call.number("factors.beta2", 0.1),
            gamma2: call.number("factors.gamma2", -0.1),
        };
        let gcs = call.curve("gcs", "gcs");
        curve!(call, spiral_gcs_to_quintic_with_factors(gcs.handle, factors))?.has_ends_of(gcs, 0.0)?;
    }

    spiral_gcs_to_quintic_path(call) {
        let (gcs, tolerance) = (call.curve("gcs", "gcs"), call.number("curvature_tolerance", 0.01));
        curve!(call, spiral_gcs_to_quintic_path(gcs.handle, tolerance))?.has_ends_of(gcs, 0.0)?;
    }

    spiral_gcs_to_rational_cubic(call) {
        let gcs = call.curve("gcs", "gcs");
        curve!(call, spiral_gcs_to_rational_cubic(gcs.handle, call.number("beta", 0.5)))?.has_ends_of(gcs, 0.0)?;
    }

    spiral_gcs_rational_cubic_bounds(call) {
        value!(call, spiral_gcs_rational_cubic_bounds(call.handle("gcs", "gcs")))?;
    }

    spiral_gcs_rational_cubic_beta(call) {
        let beta = value!(call, spiral_gcs_rational_cubic_beta(call.handle("gcs", "line")))?;
        ensure!(beta > -3.0, "beta is out of range: {beta:?}");
    }

    spiral_gcs_to_rational_cubic_path(call) {
        let (gcs, tolerance) = (call.curve("gcs", "gcs"), call.number("curvature_tolerance", 0.05));
        curve!(call, spiral_gcs_to_rational_cubic_path(gcs.handle, tolerance))?.has_ends_of(gcs, 0.0)?;
    }
}

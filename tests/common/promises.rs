//! Checks the promises of `spiral_curve_to_nurbs` by dense sampling with the reference evaluators.

use spiral::*;

use super::reference::{self, Gcs, Nurbs};
use super::{Curve, Outcome, Vec2, assert_close, assert_near, position, spaced};

pub fn options(position_tolerance: f64, curvature_tolerance: f64, degree: u32) -> SpiralNurbsOptions {
    let struct_size = size_of::<SpiralNurbsOptions>();
    SpiralNurbsOptions { struct_size, position_tolerance, curvature_tolerance, degree, flags: 0 }
}

pub fn convert(curve: &Curve, options: &SpiralNurbsOptions) -> Outcome<(Nurbs, SpiralNurbsReport)> {
    let (mut out, mut report) = (std::ptr::dangling_mut(), SpiralNurbsReport::default());
    let nurbs = Curve::adopt(crate::call!(spiral_curve_to_nurbs(curve.0, options, &mut out, &mut report)), out)?;
    Ok((nurbs.nurbs_data(), report))
}

/// One piece of a source, as the checks see it.
pub trait Truth {
    fn length(&self) -> f64;
    fn start(&self) -> Vec2;
    /// At rising stations: the point relative to the start, the heading and the curvature.
    fn sample(&self, stations: &[f64]) -> Vec<(Vec2, f64, f64)>;
}

impl Truth for Gcs {
    fn length(&self) -> f64 {
        self.0.length
    }

    fn start(&self) -> Vec2 {
        Gcs::start(self)
    }

    fn sample(&self, stations: &[f64]) -> Vec<(Vec2, f64, f64)> {
        self.offsets(stations)
            .into_iter()
            .zip(stations)
            .map(|(z, &s)| (z, self.heading(s), self.curvature(s)))
            .collect()
    }
}

/// A curve's own frames, which other tests compare with references and which share no code with the conversion's fit.
impl Truth for Curve {
    fn length(&self) -> f64 {
        Curve::length(self)
    }

    fn start(&self) -> Vec2 {
        position(&self.frame(0.0))
    }

    fn sample(&self, stations: &[f64]) -> Vec<(Vec2, f64, f64)> {
        let start = self.start();
        self.frames(stations).iter().map(|frame| (position(frame) - start, frame.heading, frame.curvature)).collect()
    }
}

/// Converts `curve`, whose pieces are `pieces`, and asserts every promise that the report does not withdraw.
#[track_caller]
pub fn assert_promises(
    curve: &Curve,
    pieces: &[impl Truth],
    options: &SpiralNurbsOptions,
) -> (Nurbs, SpiralNurbsReport) {
    let (nurbs, report) = convert(curve, options).unwrap_or_else(|failure| panic!("{failure:?} with {options:?}"));
    let (p, starts) = (options.degree as usize, crate::list!(spiral_curve_piece_stations(curve.0)).unwrap());
    let met = |bit: u32| report.unmet & bit == 0;
    assert!(nurbs.degree == p && nurbs.weights.is_none() && nurbs.knots.is_sorted());
    assert_eq!(
        (nurbs.knots[0], nurbs.domain(), nurbs.knots.last()),
        (0.0, (0.0, curve.length()), Some(&curve.length()))
    );
    assert!(report.position_error <= options.position_tolerance, "{report:?}");
    assert_eq!(report.curvature_error <= options.curvature_tolerance, met(SPIRAL_UNMET_CURVATURE));
    assert_eq!(report.monotone == 1, met(SPIRAL_UNMET_MONOTONE));

    // For each piece, the source's and the spline's state at each sample.
    let mut samples = Vec::new();
    for (piece, range) in pieces.iter().zip(starts.windows(2)).filter(|(_, range)| range[0] < range[1]) {
        let inner = &nurbs.knots
            [nurbs.knots.partition_point(|&u| u <= range[0])..nurbs.knots.partition_point(|&u| u < range[1])];
        let mut breaks = [&range[..1], inner, &range[1..]].concat();
        breaks.dedup();
        let each = (600 / breaks.len()).clamp(5, 60);
        let mut parameters: Vec<_> = breaks.windows(2).flat_map(|span| spaced(span[0], span[1], each)).collect();
        // Inside a piece, a source's own corner or jump may be a rounding to either side of the knot.
        parameters.retain(|u| inner.iter().filter(|&knot| knot == u).count() <= p - 2);
        let stations: Vec<_> = parameters.iter().map(|u| (u - range[0]).min(piece.length())).collect();
        let fitted = parameters.iter().map(|&u| match u < range[1] {
            true => nurbs.derivatives(u, piece.start()),
            false => nurbs.derivatives_before(u, piece.start()),
        });
        samples.push(piece.sample(&stations).into_iter().zip(fitted).collect::<Vec<_>>());
    }
    let largest = samples.iter().flatten().map(|((_, _, k), _)| k.abs()).fold(0.0, f64::max);
    let rounding = 4.0 * f64::EPSILON * (pieces[0].start().length() + curve.length());
    let scale = if largest * curve.length().powi(2) > 16.0 * rounding { largest } else { 1.0 / curve.length() };

    for piece in &samples {
        for ((point, _, k), z) in piece {
            assert_near(z[0], *point, report.position_error);
            if report.curvature_error < f64::MAX {
                // Samples may miss the very peak of the source's curvature.
                assert_close(reference::curvature(z), *k, 1.001 * report.curvature_error * scale);
            }
        }
        let change = piece[piece.len() - 1].0.2 - piece[0].0.2;
        let monotone =
            piece.windows(2).all(|pair| (pair[1].0.2 - pair[0].0.2) * change >= -1e-14 * scale * change.abs());
        if monotone && change.abs() > 1.001 * options.curvature_tolerance * scale && report.monotone == 1 {
            assert!(
                piece.iter().all(|(_, z)| reference::curvature_rate(z) * change > 0.0),
                "not monotone: {options:?}"
            );
        }
    }

    let last = &samples[samples.len() - 1];
    let end_spans = [nurbs.knots[p + 1], curve.length() - nurbs.knots[nurbs.points.len() - 1]];
    for (((point, heading, k), z), span) in [&samples[0][0], &last[last.len() - 1]].into_iter().zip(end_spans) {
        if met(SPIRAL_UNMET_END_CURVATURE) {
            let accuracy = rounding + 1e-13 * curve.length() * (1.0 + largest * curve.length());
            assert_near(z[0], *point, accuracy);
            assert_near(z[1].normalize(), Vec2::from_angle(*heading), p as f64 * accuracy / span);
            assert_close(reference::curvature(z), *k, 1e-4 * scale);
        }
    }
    (nurbs, report)
}

/// How many derivatives are continuous at `u`, by the multiplicity of its knot.
pub fn continuity(nurbs: &Nurbs, u: f64) -> usize {
    nurbs.degree - nurbs.knots.iter().filter(|&&knot| knot == u).count()
}

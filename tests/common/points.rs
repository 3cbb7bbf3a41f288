//! Curves from points, and seeded points to make them from.

use std::f64::consts::{PI, TAU};
use std::ptr;

use spiral::*;

use super::{Curve, Outcome, Random, Vec2, reference};
use crate::call;

pub fn node(point: impl Into<Vec2>) -> SpiralNode {
    let Vec2 { x, y } = point.into();
    SpiralNode { x, y, ..Default::default() }
}

/// The node that gives all of a frame.
pub fn tie_to(frame: SpiralFrame) -> SpiralNode {
    let SpiralFrame { x, y, heading, curvature, .. } = frame;
    SpiralNode { x, y, heading, curvature, flags: SPIRAL_NODE_HEADING | SPIRAL_NODE_CURVATURE }
}

pub struct Spline {
    pub path: Curve,
    pub stations: Vec<f64>,
    pub pinned: usize,
}

pub fn spline(nodes: &[SpiralNode], flags: u32) -> Outcome<Spline> {
    let (mut out, mut stations, mut pinned) = (ptr::dangling_mut(), vec![f64::NAN; nodes.len()], usize::MAX);
    let outcome =
        call!(spiral_clothoid_spline(nodes.as_ptr(), nodes.len(), flags, &mut out, stations.as_mut_ptr(), &mut pinned));
    Ok(Spline { path: Curve::adopt(outcome, out)?, stations, pinned })
}

fn fit_options(noise: f64, ends: &[Option<SpiralNode>; 2]) -> SpiralFitOptions {
    let [start, end] = ends.each_ref().map(|end| end.as_ref().map_or(ptr::null(), ptr::from_ref));
    SpiralFitOptions { struct_size: size_of::<SpiralFitOptions>(), noise, start, end }
}

/// The path and its largest distance.
pub fn fit_points(points: &[Vec2], tolerance: f64, noise: f64, ends: [Option<SpiralNode>; 2]) -> Outcome<(Curve, f64)> {
    let points: Vec<_> = points.iter().map(|&Vec2 { x, y }| SpiralPoint { x, y }).collect();
    let (options, mut out, mut distance) = (fit_options(noise, &ends), ptr::dangling_mut(), f64::NAN);
    let outcome =
        call!(spiral_clothoid_fit_points(points.as_ptr(), points.len(), tolerance, &options, &mut out, &mut distance));
    Ok((Curve::adopt(outcome, out)?, distance))
}

/// The path and the bound on its distance.
pub fn fit_curve(curve: &Curve, tolerance: f64, ends: [Option<SpiralNode>; 2]) -> Outcome<(Curve, f64)> {
    let (options, mut out, mut distance) = (fit_options(0.0, &ends), ptr::dangling_mut(), f64::NAN);
    let outcome = call!(spiral_clothoid_fit_curve(curve.0, tolerance, &options, &mut out, &mut distance));
    Ok((Curve::adopt(outcome, out)?, distance))
}

/// The pieces with these end curvatures and lengths, each from the end of the one before.
pub fn chained(mut start: SpiralPose, pieces: impl IntoIterator<Item = (f64, f64, f64)>) -> Curve {
    let piece = |(k0, k1, length)| {
        let piece = Curve::gcs(start, k0, k1, length, 0.0);
        start = piece.end();
        piece
    };
    Curve::path(&Vec::from_iter(pieces.into_iter().map(piece)), 0.0).unwrap()
}

/// A real alignment without its gaps, this many times in a row.
pub fn rebuilt(pieces: &[reference::Gcs], times: usize) -> Curve {
    chained(
        pieces[0].0.start,
        pieces.iter().cycle().take(times * pieces.len()).map(|piece| (piece.0.k0, piece.0.k1, piece.0.length)),
    )
}

impl Random {
    /// Normal on each axis, with this standard deviation.
    pub fn noise(&mut self, deviation: f64) -> Vec2 {
        Vec2::from_angle(self.range(0.0, TAU)) * deviation * (-2.0 * (1.0 - self.0.f64()).ln()).sqrt()
    }

    /// Noisy points of a curve from end to end, no further apart than `spacing`.
    pub fn survey(&mut self, curve: &Curve, spacing: f64, noise: f64) -> Vec<Vec2> {
        let stations = super::spaced(0.0, curve.length(), (curve.length() / spacing).ceil() as usize + 1);
        curve.points(&stations).into_iter().map(|point| point + self.noise(noise)).collect()
    }

    pub fn point_set(&mut self, sort: Sort, count: usize) -> Vec<Vec2> {
        match sort {
            Sort::Smooth | Sort::Noisy => {
                let waves = [2.0, 3.0].map(|times| (times, self.range(0.0, 0.15), self.range(0.0, TAU)));
                let noise = if sort == Sort::Noisy { 0.3 * TAU / count as f64 } else { 0.0 };
                let point = |i| {
                    let angle = TAU * i as f64 / count as f64;
                    let radius = 1.0
                        + waves.iter().map(|(times, size, phase)| size * (times * angle + phase).cos()).sum::<f64>();
                    Vec2::from_angle(angle) * radius + self.noise(noise)
                };
                (0..count).map(point).collect()
            }
            Sort::Turning => {
                let (mut at, mut heading) = (Vec2::ZERO, 0.0);
                let point = |_| {
                    heading += self.range(-1.0, 1.0) * 2.0 * PI / 3.0;
                    at += Vec2::from_angle(heading) * self.decades(0.1, 10.0);
                    at
                };
                (0..count).map(point).collect()
            }
            Sort::Uniform => (0..count).map(|_| Vec2::new(self.0.f64(), self.0.f64())).collect(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    /// On a wavy loop.
    Smooth,
    /// The same, with noise of 0.3 spacings.
    Noisy,
    /// Turns of up to 120 degrees between chords of 0.1 to 10.
    Turning,
    /// Anywhere in a square.
    Uniform,
}

pub const SORTS: [Sort; 4] = [Sort::Smooth, Sort::Noisy, Sort::Turning, Sort::Uniform];

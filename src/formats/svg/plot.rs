//! The plot of curvature against station.

use super::canvas::{Canvas, GREY, MARGIN, Rounded, colour, round_step};
use super::{Samples, curvature_reach};
use crate::math::vec2::Vec2;

/// Room for the labels to the left of the plot, above it and below it.
const LEFT: f64 = 64.0;
const ABOVE: f64 = 24.0;
const BELOW: f64 = 28.0;

pub(super) fn height(width: f64) -> f64 {
    ABOVE + (0.16 * width).max(70.0) + BELOW
}

pub(super) fn draw(canvas: &mut Canvas, samples: &[Samples], top: f64, width: f64) {
    let reach = curvature_reach(samples);
    let shown = |curvature: f64| curvature.clamp(-reach, reach);
    let curvatures = samples.iter().flat_map(|samples| &samples.frames).map(|frame| shown(frame.curvature));
    let (low, high) = curvatures.fold((0.0_f64, 0.0_f64), |(low, high), k| (low.min(k), high.max(k)));
    let (low, high) = if high - low > f64::MIN_POSITIVE / f64::EPSILON { (low, high) } else { (-1.0, 1.0) };
    let longest = samples.iter().filter_map(|samples| samples.stations.last().copied()).fold(0.0, f64::max);
    let length = if longest > 0.0 { longest } else { 1.0 };

    let (right, bottom) = (width - MARGIN, top + height(width) - BELOW);
    let place = |station: f64, k: f64| {
        Vec2::new(
            LEFT + (right - LEFT) * (station / length),
            bottom - (bottom - top - ABOVE) * ((k - low) / (high - low)),
        )
    };
    let ticks = |from: f64, to: f64, about: f64| {
        let step = round_step((to - from) / about);
        ((from / step).ceil() as i64..=(to / step).floor() as i64).map(move |i| Rounded(i as f64 * step, step))
    };
    for tick in ticks(low, high, 2.5) {
        let (colour, start) = (if tick.0 == 0.0 { GREY } else { "#ddd" }, place(0.0, tick.0));
        canvas.strokes("grid", colour, 0.7, [[start, place(length, tick.0)]]);
        canvas.label(start + Vec2::new(-5.0, 4.0), "end", tick);
    }
    for tick in ticks(0.0, length, width / 160.0) {
        canvas.strokes("grid", "#ddd", 0.7, [[place(tick.0, low), place(tick.0, high)]]);
        canvas.label(place(tick.0, low) + Vec2::new(0.0, 15.0), "middle", tick);
    }
    canvas.label(Vec2::new(LEFT, top + ABOVE - 8.0), "start", "curvature against station");
    for (i, Samples { stations, frames }) in samples.iter().enumerate().rev() {
        let points = stations.iter().zip(frames).map(|(station, frame)| place(*station, shown(frame.curvature)));
        canvas.strokes("plot", colour(i), 1.5, [points]);
    }
}

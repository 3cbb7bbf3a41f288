//! Interleaved timing on one thread: the best of many short runs, which other work on the machine can only lengthen.

use std::time::{Duration, Instant};

const ROUNDS: usize = 60;
const RUN: Duration = Duration::from_micros(500);
/// Slow jobs get fewer rounds.
const PATIENCE: Duration = Duration::from_secs(2);

/// The seconds that one call of each job takes.
pub fn race<const N: usize>(mut jobs: [&mut dyn FnMut(); N]) -> [f64; N] {
    let time = |job: &mut dyn FnMut(), calls: u32| {
        let start = Instant::now();
        (0..calls).for_each(|_| job());
        start.elapsed()
    };
    let calls = jobs.each_mut().map(|job| {
        job();
        (0..20).map(|power| 1 << power).find(|&calls| time(*job, calls) >= RUN).unwrap_or(1 << 20)
    });
    let mut best = [f64::INFINITY; N];
    let start = Instant::now();
    for _ in (0..ROUNDS).take_while(|&round| round < 3 || start.elapsed() < PATIENCE) {
        for i in 0..N {
            best[i] = best[i].min(time(jobs[i], calls[i]).as_secs_f64() / f64::from(calls[i]));
        }
    }
    best
}

pub fn geometric_mean(values: &[f64]) -> f64 {
    (values.iter().map(|value| value.ln()).sum::<f64>() / values.len() as f64).exp()
}

/// Prints a ratio beside the least that we aim for.
pub fn verdict(what: &str, ratio: f64, target: f64) {
    let digits = if ratio < 0.1 { 4 } else { 2 };
    println!("{what}: {ratio:.digits$} times (target {target}){}", if ratio < target { "  MISSED" } else { "" });
}

//! Files that are cut short or damaged give a checked result or an error with a line.

use std::path::Path;

use fastrand::Rng;
use spiral::*;

use crate::calls::{Finding, Reading, files, run_reading};
use crate::common::c_build::scratch_dir;
use crate::{Runner, seeds, watched};

const SAMPLES: [&str; 6] = ["railway.xml", "railway.ifc", "road.xodr", "varied.xml", "varied.ifc", "varied.xodr"];
const EXTREMES: [&str; 24] = [
    "0",
    "-0",
    "-1",
    "1",
    "2",
    "1e-3",
    "1e-6",
    "1e-9",
    "1e-16",
    "1e-49",
    "1e-300",
    "5e-324",
    "1e3",
    "1e6",
    "-1e9",
    "1e16",
    "1e49",
    "-1e49",
    "1e300",
    "1e999",
    "NaN",
    "-INF",
    "18446744073709551616",
    "",
];

/// Keeps the bytes of a fault in a file.
fn read(runner: &mut Runner, title: &str, bytes: &[u8], flags: u32) -> Reading {
    let announce = runner.announce;
    run_reading(bytes, flags, &|line| announce(&format!("{title}: {line}"))).unwrap_or_else(
        |Finding { script, fault }| {
            let path = scratch_dir("findings").join(title);
            std::fs::write(&path, bytes).unwrap();
            runner.fault(&format!("{}, flags {flags}: {}", path.display(), script.rsplit("; ").next().unwrap()), fault);
            Reading::default()
        },
    )
}

/// The examples, or the files of the folder `SPIRAL_FUZZ_FILES`.
fn samples() -> Vec<(String, Vec<u8>)> {
    let Some(folder) = std::env::var_os("SPIRAL_FUZZ_FILES") else {
        return SAMPLES.map(|name| (name.to_owned(), files::named(name).to_vec())).into();
    };
    let paths = std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    let is_sample = |path: &Path| ["xml", "ifc", "xodr"].iter().any(|known| path.extension() == Some(known.as_ref()));
    let named = |path: &Path| (path.file_name().unwrap().to_string_lossy().into_owned(), std::fs::read(path).unwrap());
    let mut samples = Vec::from_iter(paths.filter(|path| is_sample(path)).map(|path| named(&path)));
    samples.sort();
    samples
}

/// Where the numbers stand, or else the references: IFC's ids and the names of points.
fn tokens(bytes: &[u8], references: bool) -> Vec<std::ops::Range<usize>> {
    let is_inside = |byte: &u8| byte.is_ascii_alphanumeric() || b"#+-._".contains(byte);
    let (mut found, mut start) = (Vec::new(), 0);
    for token in bytes.chunk_by(|a, b| is_inside(a) == is_inside(b)) {
        let is_reference = matches!(token, [b'#' | b'p' | b'e', b'0'..=b'9', ..]);
        if if references { is_reference } else { number(token).is_some() } {
            found.push(start..start + token.len());
        }
        start += token.len();
    }
    found
}

fn number(token: &[u8]) -> Option<f64> {
    str::from_utf8(token).ok()?.parse().ok()
}

fn mutate(bytes: &mut Vec<u8>, random: &mut Rng) -> Option<()> {
    let way = random.u8(..12);
    if way < 8 {
        let tokens = tokens(bytes, way == 7);
        let (token, other) = (random.choice(&tokens)?.clone(), random.choice(&tokens)?.clone());
        let size = random.choice([-1.0, 1.0])? * 10f64.powf(-12.0 * random.f64());
        let new = match way {
            0..3 => random.choice(EXTREMES)?.into(),
            // Slivers, gaps and overlaps of every size.
            3 => format!("{:?}", number(&bytes[token.clone()])? + size).into(),
            4 => format!("{:?}", number(&bytes[token.clone()])? * size * 1e6).into(),
            5 => format!("{:?}", -number(&bytes[token.clone()])?).into(),
            _ => bytes[other].to_vec(),
        };
        bytes.splice(token, new);
    } else if way < 11 {
        let mut lines = Vec::from_iter(bytes.split_inclusive(|byte| *byte == b'\n'));
        let (line, other) = (random.choice(0..lines.len())?, random.choice(0..lines.len())?);
        match way {
            8 => _ = lines.remove(line),
            9 => lines.insert(line, lines[line]),
            _ => lines.swap(line, other),
        }
        *bytes = lines.concat();
    } else {
        let place = random.choice(0..bytes.len())?;
        bytes[place] = *random.choice(b"\0\xff\xc3<>&;'\"\\/*(),#$")?;
    }
    Some(())
}

#[test]
fn whole_files_get_as_far_as_step() {
    watched(|runner| {
        for (name, flags) in SAMPLES.into_iter().flat_map(|name| [(name, 0), (name, SPIRAL_READ_MAP)]) {
            let Reading { refusals, written } = read(runner, name, files::named(name), flags);
            assert!(written >= 2 && refusals.is_empty(), "{name}: {refusals:?}");
        }
    });
}

#[test]
fn files_that_are_cut_short_are_refused() {
    watched(|runner| {
        for name in SAMPLES {
            let whole = files::named(name).trim_ascii_end();
            // IFC's last semicolon is not needed.
            for size in (0..whole.len() - 1).rev().step_by(5) {
                let Reading { refusals, .. } = read(runner, &format!("{size}_bytes_of_{name}"), &whole[..size], 0);
                assert!(matches!(refusals[..], [(SPIRAL_ERROR_FORMAT, _)]), "{size} bytes of {name}: {refusals:?}");
            }
        }
    });
}

#[test]
fn damaged_files_keep_every_promise() {
    watched(|runner| {
        let (samples, seeds, mut converted) = (samples(), seeds(0..1000), 0);
        for seed in seeds.clone() {
            let mut random = Rng::with_seed(seed);
            let (name, mut bytes) = random.choice(&samples).unwrap().clone();
            (0..random.u8(1..=3)).for_each(|_| _ = mutate(&mut bytes, &mut random));
            let reading = read(runner, &format!("seed_{seed}_of_{name}"), &bytes, random.u32(..=SPIRAL_READ_MAP));
            converted += usize::from(reading.written > 0);
        }
        assert!(4 * converted >= seeds.count(), "only {converted} files get past the reader");
    });
}

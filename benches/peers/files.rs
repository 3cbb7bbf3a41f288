//! Reading large files, and going from a file's bytes to its axis in space.

use std::hint::black_box;

use quick_xml::Reader;
use quick_xml::events::Event;
use spiral::*;

use crate::common::alignments::{Curve3, Document};
use crate::common::c_build::{project_path, scratch_dir};
use crate::common::{allocations, data};
use crate::ifcopenshell::IfcOpenShell;
use crate::large_files;
use crate::timing::{race, verdict};

const SIZES: [usize; 2] = [10_000_000, 100_000_000];

fn read(bytes: &[u8]) {
    assert_eq!(Document::read(bytes, 0).unwrap().alignment(0, 0).unwrap().label(0.0), 12_000.0);
}

fn megabytes_to_read(bytes: &[u8]) -> f64 {
    allocations::measure(|| read(bytes)).1.peak as f64 / 1e6
}

fn landxml() {
    let seconds = SIZES.map(|size| {
        let text = large_files::landxml(size);
        // The peer is spared the check that the bytes are UTF-8, which is in our time.
        let mut bare = || {
            let mut reader = Reader::from_str(&text);
            while !matches!(black_box(reader.read_event().unwrap()), Event::Eof) {}
        };
        let ([ours, peer], memory) =
            (race([&mut || read(text.as_bytes()), &mut bare]), megabytes_to_read(text.as_bytes()));
        println!(
            "LandXML of {} MB: {:.1} ms and {memory:.2} MB, a bare pass {:.1} ms",
            size / 1_000_000,
            ours * 1e3,
            peer * 1e3
        );
        verdict("quick-xml's time over ours", peer / ours, 0.67);
        ours
    });
    println!("ten times the size takes {:.1} times as long", seconds[1] / seconds[0]);
}

/// Both sides start from a file in the system's cache.
fn ifc(peer: Option<&IfcOpenShell>, as_meshes: bool) {
    let (file, bodies) = (scratch_dir("files").join("large.ifc"), if as_meshes { "meshes" } else { "small records" });
    let seconds = SIZES.map(|size| {
        let text = large_files::ifc(size, as_meshes);
        std::fs::write(&file, &text).unwrap();
        let [ours, in_memory] = race([&mut || read(&std::fs::read(&file).unwrap()), &mut || read(text.as_bytes())]);
        let (megabytes, memory) = (size / 1_000_000, megabytes_to_read(text.as_bytes()));
        println!(
            "IFC of {megabytes} MB of {bodies}: {:.1} ms, or {:.1} from memory, and {memory:.1} MB",
            ours * 1e3,
            in_memory * 1e3
        );
        if let Some(seconds) = peer.map(|peer| peer.seconds_to_open(&file)) {
            verdict(&format!("IfcOpenShell's {:.0} ms over ours", seconds * 1e3), seconds / ours, 10.0);
        }
        in_memory
    });
    println!("ten times the size takes {:.1} times as long from memory", seconds[1] / seconds[0]);
    std::fs::remove_file(file).unwrap();
}

fn axis(bytes: &[u8]) -> Curve3 {
    let options = SpiralNurbsOptions { struct_size: size_of::<SpiralNurbsOptions>(), ..Default::default() };
    Document::read(bytes, 0).unwrap().alignment(0, 0).unwrap().axis(&options).unwrap().0
}

fn railway(peer: &IfcOpenShell, name: &str, bytes: &[u8]) {
    let [file, drawn] = ["railway.ifc", "drawn.ifc"].map(|name| scratch_dir("files").join(name));
    std::fs::write(&file, bytes).unwrap();
    let (seconds, vertices) = peer.seconds_for_shape(&file, &drawn);
    let bytes = std::fs::read(drawn).unwrap();
    let ([ours], points) = (race([&mut || drop(axis(&bytes))]), axis(&bytes).views()[0].points.len());
    println!(
        "{name}: {:.0} us for {points} control points; IfcOpenShell {seconds:.2} s for {vertices} vertices",
        ours * 1e6
    );
    verdict("its time over ours", seconds / ours, 100.0);
}

pub fn run() {
    landxml();
    let peer = IfcOpenShell::load();
    [false, true].into_iter().for_each(|as_meshes| ifc(peer.as_ref(), as_meshes));
    if let Some(peer) = &peer {
        railway(peer, "the example railway", &std::fs::read(project_path("examples/files/railway.ifc")).unwrap());
        if std::env::var_os("SPIRAL_DATA").is_some() {
            railway(peer, "a real railway", &data::bytes("../files/openrail_rc4.ifc"));
        }
    }
}

//! Files that are built to exhaust a reader get a quick error with a line, under a cap on memory.

use std::time::{Duration, Instant};

use spiral::*;

use crate::calls::{Finding, Reading, files, run_reading};
use crate::watched;

/// Linear time takes a fiftieth of this on any of these files, and quadratic time far more.
const QUICK: Duration = Duration::from_secs(5);

fn read(text: &str) -> Reading {
    let start = Instant::now();
    let reading = run_reading(text.as_bytes(), SPIRAL_READ_MAP, &|_| ());
    assert!(start.elapsed() < QUICK, "{:?} for {text:.200}", start.elapsed());
    reading.unwrap_or_else(|Finding { fault, .. }| panic!("{fault}, for {text:.200}"))
}

/// The file, or one of its alignments, is refused with these words and the line on which `place` first stands.
#[track_caller]
fn assert_refused(text: &str, place: &str, words: &str) {
    let line = format!("line {}: ", 1 + text[..text.find(place).unwrap()].matches('\n').count());
    let refusals = read(text).refusals;
    let is_meant = |(status, message): &(SpiralStatus, String)| {
        *status == SPIRAL_ERROR_FORMAT && message.starts_with(&line) && message.contains(words)
    };
    assert!(refusals.iter().any(is_meant), "no refusal says {line}{words}: {:?}", refusals.first());
}

fn edited(file: &str, old: &str, new: &str) -> String {
    let text = str::from_utf8(files::named(file)).unwrap();
    assert!(text.contains(old), "{file} lacks {old}");
    text.replacen(old, new, 1)
}

fn numbered(count: usize, item: impl Fn(usize) -> String) -> String {
    (0..count).map(item).collect()
}

#[test]
fn deep_nesting_is_refused() {
    watched(|_| {
        for (file, tag) in [("railway.xml", "<CoordGeom>"), ("railway.xml", "<Units>"), ("road.xodr", "<planView>")] {
            assert_refused(&edited(file, tag, &format!("{tag}{}", "<a>".repeat(1_000_000))), tag, "nested");
        }
        assert_refused(&edited("varied.xml", "<CgPoints>", &"<CgPoints>".repeat(100_000)), "<CgPoints>", "nested");
        let lists = format!("{}0.{}", "(".repeat(1_000_000), ")".repeat(1_000_000));
        assert_refused(&edited("railway.ifc", "(0.,0.)", &lists), "#14=", "nested");
        // Strings between the brackets must not hide their depth.
        let lists = format!("{}0.{}", "('',".repeat(100_000), ")".repeat(100_000));
        assert_refused(&edited("railway.ifc", "(0.,0.)", &lists), "#14=", "nested");
    });
}

#[test]
fn references_in_a_circle_are_refused() {
    watched(|_| {
        let point = "<CgPoint name='p0'>0 0</CgPoint>";
        for circle in
            ["<CgPoint name='p0' pntRef='p0'/>", "<CgPoint name='p0' pntRef='q'/><CgPoint name='q' pntRef='p0'/>"]
        {
            assert_refused(&edited("varied.xml", point, circle), "<Line>", "circle");
        }
        assert_refused(&edited("railway.ifc", "PLACEMENT($,#5)", "PLACEMENT(#10,#5)"), "#11=", "circle");
        assert_refused(&edited("varied.ifc", "PLACEMENT($,#9)", "PLACEMENT(#11,#9)"), "#12=", "circle");
        assert_refused(&edited("varied.ifc", "(1000.),#1)", "(1000.),#3)"), "#3=", "circle");
        assert_refused(&edited("railway.ifc", "#13,(#16,", "#13,(#13,#16,"), "#13=", "stands where");
    });
}

#[test]
fn entities_are_never_expanded() {
    watched(|_| {
        let laughs = numbered(30, |i| format!("<!ENTITY e{} '&e{i};&e{i};&e{i};'>", i + 1));
        for (file, root) in [("railway.xml", "<LandXML"), ("road.xodr", "<OpenDRIVE")] {
            for entities in [&laughs, "<!ENTITY e SYSTEM 'railway.xml'>", "<!ENTITY % e SYSTEM 'railway.xml'>%e;"] {
                assert_refused(&edited(file, root, &format!("<!DOCTYPE a [{entities}]>\n{root}")), "<!DOC", "entities");
            }
        }
        assert_refused(&edited("railway.xml", "Main line", "&e;"), "&e;", "entity");
        assert_refused(&edited("railway.xml", "12000 312.0", "12000 &e;"), "&e;", "entity");
    });
}

#[test]
fn numbers_that_are_not_finite_are_refused() {
    watched(|_| {
        let places = [
            ("railway.xml", "5411000.0000000"),
            ("railway.xml", "317.04"),
            ("railway.xml", "12850"),
            ("railway.xml", "1.435"),
            ("railway.ifc", "206.6619968264"),
            ("railway.ifc", "0.425"),
            ("railway.ifc", "316.32"),
            ("railway.ifc", "452000."),
            ("railway.ifc", "12000."),
            ("road.xodr", "0.425"),
            ("road.xodr", "316.32"),
            ("road.xodr", "-0.06"),
            ("road.xodr", "452000"),
        ];
        for (file, old) in places {
            for new in ["NaN", "-inf", "1e999", "1e51"] {
                assert_refused(&edited(file, old, new), new, "finite");
            }
        }
    });
}

#[test]
fn huge_counts_and_sizes_are_refused() {
    watched(|_| {
        assert_refused(&edited("railway.ifc", "#14=", "#18446744073709551616="), "#1844", "19 digits");
        assert_refused(&edited("railway.ifc", "$,#14,", "$,#9999999999999999999,"), "#9999", "does not have");
        assert_refused(&edited("railway.ifc", "600.,600.,310.", "600.,600.,3.E11"), "3.E11", "turns by over");
        assert_refused(&edited("road.xodr", "length=\"310\"", "length=\"3e11\""), "3e11", "turns by over");
        assert_refused(&edited("railway.xml", "length=\"310\"", "length=\"3e11\""), "3e11", "turns by over");
        assert_refused(&edited("road.xodr", "aV=\"0\"", "aV=\"1e49\""), "<road id=\"2", "length 0");
        assert_refused(&edited("railway.xml", "<Units>", &format!("<{}>", "a".repeat(1 << 20))), "<aaa", "name");
    });
}

#[test]
fn references_cannot_multiply_a_file() {
    watched(|_| {
        // A long record that is named many times, and a long layout that many alignments share.
        let long = edited(
            "railway.ifc",
            "#15=IFCALIGNMENTHORIZONTALSEGMENT($",
            &format!("#15=IFCALIGNMENTHORIZONTALSEGMENT('{}'", "a".repeat(1 << 20)),
        );
        assert_refused(&long.replacen("(#16,", &format!("({}", "#16,".repeat(20_000)), 1), "#16=", "so often");
        let sharers =
            numbered(2000, |i| format!("#7{i:04}=IFCALIGNMENT();#8{i:04}=IFCRELNESTS($,$,$,$,#7{i:04},(#13));"));
        let shared = edited("railway.ifc", "(#16,", &format!("({}", "#16,".repeat(20_000)));
        let refusals = read(&shared.replacen("#82=", &format!("{sharers}#82="), 1)).refusals;
        assert!(
            refusals.iter().filter(|(_, message)| message.contains("so often")).count() > 1900,
            "{:?}",
            refusals[0]
        );
    });
}

#[test]
fn what_is_looked_up_many_times_is_read_once() {
    watched(|_| {
        let name = "a".repeat(1 << 19);
        let hops = numbered(2, |i| format!("<CgPoint name='{name}{i}' pntRef='{name}{}'/>", i + 1));
        let points = format!("<CgPoint name='a' pntRef='{name}0'/>{hops}<CgPoint name='{name}2'>0 0</CgPoint>");
        let (head, tail) = ("<Alignments><Alignment><CoordGeom>", "</Alignment></Alignments></LandXML>");
        let chain = format!("\n<Chain>{}missing</Chain></CoordGeom>", "a ".repeat(60_000));
        assert_refused(&format!("<LandXML><CgPoints>{points}</CgPoints>{head}{chain}{tail}"), "<Chain>", "missing");

        let cant = format!("<Cant {} rotationPoint='{}center'>", "a='' ".repeat(30_000), " ".repeat(1 << 19));
        let stations = "<CantStation station='0' appliedCant='0'/>".repeat(10_000) + "\n<CantStation appliedCant='0'/>";
        let line = "<Line><Start>0 0</Start><End>0 1</End></Line></CoordGeom>";
        assert_refused(&format!("<LandXML>{head}{line}{cant}{stations}</Cant>{tail}"), "<CantStation a", "lacks");
    });
}

//! Entries that write drawings.

use spiral::*;

use super::Step;
use super::arguments::Call;
use super::convert::{nurbs_options, padded};
use super::outputs::{List, Output};
use super::probe::Probe;

const CAPACITY: usize = 1 << 15;

entries! {
    spiral_curves_to_svg(call) {
        let (curves, curve_count) = curves(call);
        let options = padded(SpiralSvgOptions {
            struct_size: call.count("options.struct_size", size_of::<SpiralSvgOptions>()),
            title: call.text("options.title"),
            width: call.integer("options.width", 200) as u32,
            flags: call.integer("options.flags", 7) as u32,
        });
        let list = call.list(CAPACITY);
        let text = call.output::<u8>("text", list.capacity);
        let outcome = invoke!(
            call,
            spiral_curves_to_svg(
                call.input("curves", &curves),
                curve_count,
                call.input("options", &options).cast(),
                text.pointer().cast(),
                list.capacity,
                list.count.pointer()
            )
        );
        complete(&list, &text, outcome, "</svg>")?;
    }

    spiral_curves_to_dxf(call) {
        let (curves, curve_count) = curves(call);
        let size = curves.first().map_or(Ok(1.0), |&first| Probe::new(call, first).size())?;
        let nurbs = padded(nurbs_options(call, "options.nurbs", size));
        let options = padded(SpiralDxfOptions {
            struct_size: call.count("options.struct_size", size_of::<SpiralDxfOptions>()),
            layer: call.text("options.layer"),
            nurbs: call.input("options.nurbs", &nurbs).cast(),
        });
        let (list, report) = (call.list(CAPACITY), call.output::<SpiralNurbsReport>("report", 1));
        let text = call.output::<u8>("text", list.capacity);
        let outcome = invoke!(
            call,
            spiral_curves_to_dxf(
                call.input("curves", &curves),
                curve_count,
                call.input("options", &options).cast(),
                text.pointer().cast(),
                list.capacity,
                list.count.pointer(),
                report.pointer()
            )
        );
        complete(&list, &text, outcome, "EOF")?;
        report.written(1)?;
    }
}

fn curves(call: &Call) -> (Vec<*const SpiralCurve>, usize) {
    let count = call.count("curve_count", 1);
    (call.array("curves", count, |name, _| call.handle(name, "clothoid")), count)
}

fn complete(list: &List, text: &Output<u8>, outcome: Step<()>, last_word: &str) -> Step<()> {
    let bytes = text.written(list.filled(outcome)?)?;
    let Some((&terminator, text)) = bytes.split_last() else { return Ok(()) };
    let text = str::from_utf8(text).unwrap_or_default();
    ensure!(terminator == 0 && text.trim_end().ends_with(last_word), "the text is not complete UTF-8");
    let mut words = text.split(|character: char| !character.is_ascii_alphabetic());
    ensure!(!words.any(|word| word == "NaN" || word == "inf"), "the text has a number that is not finite");
    Ok(())
}

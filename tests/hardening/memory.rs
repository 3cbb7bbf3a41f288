//! Running out of memory is an error at every allocation that the input sizes. An abort ends this test program.

use spiral::SPIRAL_ERROR_OUT_OF_MEMORY;

use crate::calls::{Kind, Stop, table};
use crate::{Runner, watched};

/// Scripts that end by making a curve large enough for each of its tables to be refused.
const LARGE_CURVES: [&str; 6] = [
    "spiral_gcs_new k1=2 length=100",
    "spiral_transition_new k1=2 length=100",
    "spiral_nurbs_new data.point_count=300",
    "spiral_nurbs_new data.point_count=1200 data.degree=1",
    "spiral_layout_alignment count=150",
    "spiral_nurbs_new data.point_count=40; spiral_curve_offset curve=#1 distance=0.1",
];

const LARGE_DOCUMENTS: [&str; 4] = [
    "spiral_document_read file=long.xml",
    "spiral_document_read file=long.ifc",
    "spiral_document_read file=long.xodr",
    "spiral_document_read file=long_utf16.ifc",
];

const LARGE_ALIGNMENTS: [&str; 3] = [
    "spiral_layout_alignment count=40; spiral_alignment_new plan=#1 options.grade_point_count=150 options.cant_count=150",
    "spiral_alignment_new options.vertical_count=200 options.equation_count=1200",
    "spiral_document_read file=long.xodr; spiral_document_alignment document=#1",
];

const LARGE_CURVES3: [&str; 1] = ["spiral_nurbs_new data.point_count=600; spiral_curve_place curve=#1"];

fn large(kind: Kind) -> &'static [&'static str] {
    match kind {
        Kind::Curve => &LARGE_CURVES,
        Kind::Document => &LARGE_DOCUMENTS,
        Kind::Alignment => &LARGE_ALIGNMENTS,
        Kind::Curve3 => &LARGE_CURVES3,
    }
}

const LARGE_CALLS: [&str; 32] = [
    "spiral_gcs_new k0=1 k1=1 length=100; spiral_curve_intersect a=#1 b=#1 capacity=99",
    "spiral_gcs_new k0=1 k1=1 length=200; spiral_curve_intersect a=#1 b=coil capacity=9000",
    "spiral_nurbs_new data.point_count=600 data.degree=1; spiral_curve_offset_trimmed curve=#1 distance=30 options.join=1",
    "spiral_path_new count=1000",
    "spiral_path_new count=1000 pieces[1]=bezier; spiral_curve_to_exact_nurbs curve=#1",
    "spiral_nurbs_new data.point_count=1200; spiral_nurbs_to_beziers curve=#1",
    "spiral_curve_points count=2000",
    "spiral_curve_frames curve=nurbs count=2000",
    "spiral_curve_project count=2000",
    "spiral_curve_unproject count=2000",
    "spiral_curve_unevenness count=2000",
    "spiral_curve_parameters_to_stations count=2000",
    "spiral_curve_stations_to_parameters count=2000",
    "spiral_curve_divide count=2000 parameters=NULL",
    "spiral_curve_divide curve=mixed count=2000 points=NULL",
    "spiral_curve_divide_by_spacing spacing=0.03 capacity=4000 parameters=NULL",
    "spiral_curve_to_polyline tolerance=1e-6 capacity=8000",
    "spiral_bezier_divide count=2000 segments=2000",
    "spiral_bezier_divide count=2000 segments=2000 method=3",
    "spiral_cubic_guided_spline count=600 boundary_count=0",
    "spiral_cubic_guided_spline boundary_count=601",
    "spiral_curves_to_svg curve_count=600 capacity=0 text=NULL options.flags=0",
    "spiral_curves_to_dxf curve_count=600 capacity=0 text=NULL",
    "spiral_circle_profile count=600",
    "spiral_circle_profile count=600 method=1",
    "spiral_document_read file=long_name.xml",
    "spiral_document_read file=quoted_name.xml",
    "spiral_document_read file=long_path.xml",
    "spiral_alignment_frames count=2000",
    "spiral_alignment_sections count=2000",
    "spiral_curves3_to_step curve_count=600 capacity=0 text=NULL",
    "spiral_curves3_to_dxf curve_count=600 capacity=0 text=NULL",
];

/// Fails the large allocations of a script's last call in turn: each of the first, and then ever fewer, since a solver
/// repeats them. A reader does not, so all of its are failed. After each failure the same call must succeed on the
/// same handles. Gives whether any allocation failed.
fn sweep(runner: &mut Runner, script: &str) -> bool {
    let (expected, mut grants) = (runner.run(script), 0);
    let (index, line) = script.split(';').enumerate().last().unwrap();
    let twice = format!("{script}; {line}");
    loop {
        let records = runner.run_rationed(&twice, |i| if i == index { grants } else { usize::MAX });
        let ran_out = matches!(records[index].stop, Some(Stop::Refused(SPIRAL_ERROR_OUT_OF_MEMORY, _)));
        for record in &records[index + usize::from(ran_out)..] {
            if (&record.stop, record.digest) != (&expected.stop, expected.digest) {
                runner.fault(script, format_args!("the result changes with {grants} allocations: {:?}", record.stop));
            }
        }
        if !ran_out {
            return grants > 0;
        }
        grants += 1 + if line.contains("spiral_document_read") { 0 } else { grants.saturating_sub(12) };
    }
}

#[test]
fn large_calls_run_out_of_memory_cleanly() {
    watched(|runner| {
        for script in Kind::ALL.into_iter().flat_map(large) {
            assert!(sweep(runner, script), "{script} is too small");
        }
        LARGE_CALLS.iter().for_each(|script| _ = sweep(runner, script));
    });
}

#[test]
fn calls_on_large_handles_run_out_of_memory_cleanly() {
    watched(|runner| {
        for entry in table() {
            let Some((name, kind)) = runner.run(entry.name).first_handle() else {
                continue;
            };
            for script in large(kind) {
                sweep(runner, &format!("{script}; {} {name}=#{}", entry.name, script.split(';').count()));
            }
        }
    });
}

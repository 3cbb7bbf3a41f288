//! What IFC allows and the real samples do not show.

use super::*;

fn with(records: &str) -> String {
    edited(IFC, "ENDSEC;\nEND", &format!("{records}\nENDSEC;\nEND"))
}

fn end(alignment: &Alignment) -> Vec2 {
    plan_of(alignment.frame(alignment.info().length).unwrap().origin)
}

#[test]
fn every_escape_of_a_name_is_read() {
    let name = r"'a''b\\c;(#1) \X\E5\X2\00AED83DDE00\X0\\X4\0001F600\X0\\S\D\PE\\S\0 C:\x'";
    assert_eq!(Document::read(edited(IFC, "'Main line'", name), 0).unwrap().name(0), "a'b\\c;(#1) å®😀😀ÄА C:\\x");
}

#[test]
fn an_unknown_type_is_named_with_its_line() {
    for (known, words) in [(".CLOTHOID.", "horizontal"), (".PARABOLICARC.", "vertical"), (".LINEARTRANSITION.", "cant")]
    {
        let message = format!("{} the {words} segment \"WAVE\"", line_of(IFC, known));
        assert_fails(first(edited(IFC, known, ".WAVE.")), SPIRAL_ERROR_FORMAT, &message);
    }
    assert_fails(
        first(edited(IFC, "600.,600.,310.,$,.CIRCULARARC.", "600.,500.,310.,$,.CUBIC.")),
        SPIRAL_ERROR_FORMAT,
        "one straight end",
    );
}

#[test]
fn a_false_angle_unit_gives_way_to_the_one_that_closes_the_joints() {
    let degrees = "#901=IFCCONVERSIONBASEDUNIT($,.PLANEANGLEUNIT.,'DEGREE',#902);#902=IFCMEASUREWITHUNIT(IFCPLANEANGLEMEASURE(1.745E-2),#2);";
    let alignment = first(edited(&with(degrees), "((#1,#2))", "((#1,#901))")).unwrap();
    assert_eq!(end(&alignment), end(&first(IFC).unwrap()));
    assert_notes(&alignment, "read in radians");
}

#[test]
fn placements_chain_and_the_map_scales_stations_but_not_labels() {
    let outer = "#901=IFCLOCALPLACEMENT($,#902);#902=IFCAXIS2PLACEMENT3D(#903,$,#904);#903=IFCCARTESIANPOINT((10.,20.,30.));#904=IFCDIRECTION((0.,2.,0.));";
    let (file, own) =
        (edited(&with(outer), "IFCLOCALPLACEMENT($,#5)", "IFCLOCALPLACEMENT(#901,#902)"), first(IFC).unwrap());
    let twice = first(&file).unwrap();
    assert_near(end(&twice), Vec2::new(-10.0, 30.0) - end(&own), 1e-9);
    assert_close(twice.section(500.0).height, own.section(500.0).height + 60.0, 1e-12);
    assert_fails(first(edited(&file, "(#903,$,#904)", "(#903,#904,$)")), SPIRAL_ERROR_FORMAT, "tilts");

    let scaled = edited(
        IFC,
        "IFCMAPCONVERSION(#6,#8,452000.,5411000.,0.,1.,0.,1.)",
        "IFCMAPCONVERSIONSCALED(#6,#8,100.,0.,5.,0.,3.,1.,0.9996,0.9996,1.)",
    );
    let mapped = Document::read(&scaled, SPIRAL_READ_MAP).unwrap().alignment(0, 0).unwrap();
    assert_near(end(&mapped), end(&own).turn_90() * 0.9996 + Vec2::new(100.0, 0.0), 1e-9);
    assert_close(mapped.section(0.9996 * 430.0).height, own.section(430.0).height + 5.0, 1e-11);
    assert_close(mapped.section(0.9996 * 250.0).roll, own.section(250.0).roll, 1e-14);
    assert_close(mapped.label(0.9996 * 1000.0), 13000.0, 1e-10);
    let sheared = edited(&scaled, "0.9996,0.9996", "0.9996,1.");
    assert_fails(Document::read(&sheared, SPIRAL_READ_MAP), SPIRAL_ERROR_FORMAT, "one positive factor");
    assert_eq!(end(&first(sheared).unwrap()), end(&own));
}

#[test]
fn a_child_alignment_is_a_further_profile_and_a_clothoid_takes_its_neighbours_curvature() {
    let upright = Curve::gcs(pose(100.0, 7.0, 0.0), 0.0, 1e-3, 80.0, 0.0);
    let SpiralPose { x, y, heading } = upright.end();
    let segments = [
        (0.0, 100.0, 7.0, 0.0, 0.0, "CONSTANTGRADIENT"),
        (100.0, x - 100.0, 7.0, 0.0, heading.tan(), "CLOTHOID"),
        (x, 50.0, y, heading.tan(), (heading.sin() + 0.05).asin().tan(), "CIRCULARARC"),
    ];
    let mut records = "#901=IFCALIGNMENT('',$,'Variant',$,$,$,$,$);#902=IFCRELAGGREGATES('',$,$,$,#11,(#901));#903=IFCALIGNMENTVERTICAL('',$,$,$,$,$,$);\
                       #904=IFCRELNESTS('',$,$,$,#901,(#903));#905=IFCRELNESTS('',$,$,$,#903,(#910,#911,#912));".to_owned();
    for (i, (station, length, height, from, to, kind)) in segments.into_iter().enumerate() {
        records += &format!(
            "#91{i}=IFCALIGNMENTSEGMENT('',$,$,$,$,$,$,#92{i});#92{i}=IFCALIGNMENTVERTICALSEGMENT($,$,{station:?},{length:?},{height:?},{from:?},{to:?},-1.,.{kind}.);"
        );
    }
    let document = Document::read(with(&records), 0).unwrap();
    let variant = document.alignment(0, 1).unwrap();
    assert!(document.count() == 1 && text(get!(spiral_document_profile_name(document.0, 0, 1)).unwrap()) == "Variant");
    assert!(variant.info().max_step < 1e-10 && variant.section(220.5).roll < 0.0);
    assert_close(variant.section(upright.frame(50.0).x).height, upright.frame(50.0).y, 1e-10);
}

#[test]
fn cant_in_millimetres_gets_a_note() {
    let alignment = first(IFC.replace("0.09,", "90.,").replace("0.12,", "120.,")).unwrap();
    assert_notes(&alignment, "read in millimetres");
    assert_close(alignment.section(1100.0).roll.sin(), 0.08, 1e-15);
}

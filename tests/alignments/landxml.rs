//! What LandXML allows and the real samples do not show.

use std::f64::consts::PI;

use super::*;

fn file(units: &str, plan: &str, rest: &str) -> String {
    format!(
        "<LandXML><Units>{units}</Units><Alignments><Alignment name='A &amp; B'>\n<CoordGeom>\n{plan}\n</CoordGeom>{rest}</Alignment></Alignments>\n<CgPoints><CgPoint name='a'>1 2</CgPoint><CgPoint name='b' pntRef='c'/><CgPoints><CgPoint name='c'>5 5 9</CgPoint></CgPoints></CgPoints></LandXML>"
    )
}

fn metric(plan: &str, rest: &str) -> Outcome<Alignment> {
    first(file("<Metric linearUnit='meter' angularUnit='unheard of'/>", plan, rest))
}

const LINE: &str = "<Line><Start>0 0</Start><End>0 100</End></Line>";

#[test]
fn named_points_chains_and_irregular_lines_are_polylines() {
    let plan = "<Line><Start pntRef='b'>-2 -2</Start><End pntRef='a'/></Line><Chain>a b</Chain><Feature/>\
                <IrregularLine><Start>5 5</Start><End>9 6</End><PntList3D>5 5 0 5 6 0 9 6 0</PntList3D></IrregularLine>";
    let alignment = metric(plan, "").unwrap();
    let ends =
        Vec::from_iter(alignment.plan().pieces().iter().map(|piece| (piece.end().x.round(), piece.end().y.round())));
    assert_eq!(
        (ends, text(alignment.info().name)),
        (vec![(2.0, 1.0), (5.0, 5.0), (6.0, 5.0), (6.0, 9.0)], "A & B".to_owned())
    );
    assert_fails(metric("<Chain>a z</Chain>", ""), SPIRAL_ERROR_FORMAT, "line 3: no point is named \"z\"");
}

#[test]
fn an_arc_may_pass_a_half_turn_close_or_lack_its_centre() {
    let length = |attributes: &str, end: &str, centre: &str| {
        let arc = format!("<Curve {attributes}><End>{end}</End>{centre}<Start>0 10</Start></Curve>");
        metric(&format!("<Line><Start>-1 10</Start><End>0 10</End></Line>{arc}"), "").unwrap().info().length - 1.0
    };
    let centre = "<Center>0 0</Center>";
    assert_close(length("rot='ccw'", "-10 0", centre), 15.0 * PI, 1e-13);
    assert_close(length("rot='cw'", "-10 0", centre), 5.0 * PI, 1e-13);
    assert_close(length("rot='ccw' length='62.83'", "0 10", centre), 20.0 * PI, 1e-13);
    assert_close(length("rot='ccw' length='0'", "-0.00001 10", centre), 0.0, 1e-13);
    assert_close(length("rot='ccw' length='78.54'", "10 0", centre), 25.0 * PI, 1e-13);
    assert_close(length("rot='ccw' radius='10'", "10 0", ""), 5.0 * PI, 1e-13);
    assert_close(length("rot='ccw' radius='10' length='47.12'", "-10 0", ""), 15.0 * PI, 1e-13);
}

/// A Spiral of 100 m between a straight and a radius of 300, with the points of `curve`.
fn spiral(kind: &str, curve: &Curve, with_corner: bool) -> Outcome<Alignment> {
    let [start, end] = [0.0, curve.length()].map(|station| curve.frame(station));
    let tangents = [start, end].map(|frame| Vec2::from_angle(frame.heading));
    let corner = position(&start)
        + tangents[0] * ((position(&end) - position(&start)).cross(tangents[1]) / tangents[0].cross(tangents[1]));
    let corner = if with_corner { format!("<PI>{} {}</PI>", corner.y, corner.x) } else { String::new() };
    let radii = if start.curvature.abs() < 1e-4 {
        "radiusStart='INF' radiusEnd='300'"
    } else {
        "radiusStart='300' radiusEnd='5.9E+300'"
    };
    metric(
        &format!(
            "<Spiral spiType='{kind}' rot='cw' length='100' {radii}><Start>{} {}</Start>{corner}<End>{} {}</End></Spiral>",
            start.y, start.x, end.y, end.x
        ),
        "",
    )
}

#[test]
fn a_type_without_a_fixed_meaning_must_reach_its_end() {
    let start = pose(10.0, 20.0, 2.0);
    for [k0, k1] in [[0.0, -1.0 / 300.0], [-1.0 / 300.0, 0.0]] {
        let law = |law: SpiralLaw| make!(spiral_transition_new(start, law, k0, k1, 100.0, 0.0)).unwrap();
        let graph = |graph: SpiralGraph| make!(spiral_graph_new(start, graph, k0, k1, 100.0)).unwrap();
        for (kind, curve, words) in [
            ("sinusoid", law(SPIRAL_LAW_SINE), ""),
            ("cosine", law(SPIRAL_LAW_COSINE), "the cosine law"),
            ("cosine", graph(SPIRAL_GRAPH_HALF_SINE), "the half sine wave"),
            ("biquadratic", law(SPIRAL_LAW_HELMERT), "Helmert's law"),
            ("revBloss", law(SPIRAL_LAW_BLOSS), "a Bloss curve"),
            ("weinerBogen", law(SPIRAL_LAW_VIENNESE), "a Viennese bend"),
            ("cubicParabola", graph(SPIRAL_GRAPH_CZECH_CUBIC), "cubic parabola"),
            ("japaneseCubic", graph(SPIRAL_GRAPH_CUBIC), "cubic parabola"),
        ] {
            for with_corner in [true, false] {
                let alignment = spiral(kind, &curve, with_corner).unwrap();
                assert_near(alignment.plan().points(&[60.0])[0], curve.points(&[60.0])[0], 1e-8);
                assert_notes(&alignment, words);
            }
        }
        assert_fails(
            spiral("cosine", &law(SPIRAL_LAW_CLOTHOID), true),
            SPIRAL_ERROR_FORMAT,
            "line 3: the spiral type cosine",
        );
        assert_fails(
            spiral("radioid", &law(SPIRAL_LAW_CLOTHOID), true),
            SPIRAL_ERROR_FORMAT,
            "line 3: the spiral type \"radioid\"",
        );
        assert_notes(&spiral("clothoid", &law(SPIRAL_LAW_BLOSS), true).unwrap(), "from the End that it states");
    }
}

#[test]
fn one_bad_alignment_or_profile_spares_the_others() {
    let bad = edited(LANDXML, "clothoid", "lemniscate");
    let document = Document::read(&bad, 0).unwrap();
    assert_fails(
        document.alignment(0, 0),
        SPIRAL_ERROR_FORMAT,
        &format!("{} the spiral type \"lemniscate\"", line_of(&bad, "lemniscate")),
    );
    assert_close(document.alignment(1, 0).unwrap().info().length, 153.0, 1e-6);

    let more = "<Profile><ProfSurf><PntList2D>0 1 9 1</PntList2D></ProfSurf><ProfAlign name='Odd'><Wave>0 1</Wave></ProfAlign>\
                <ProfAlign name='Level'><PVI>12000 7</PVI><PVI>13600 7</PVI></ProfAlign></Profile><Cant ";
    let document = Document::read(edited(LANDXML, "<Cant ", more), 0).unwrap();
    let name = |profile: usize| text(get!(spiral_document_profile_name(document.0, 0, profile)).unwrap());
    assert_eq!(
        Vec::from_iter((0..get!(spiral_document_profile_count(document.0, 0)).unwrap()).map(name)),
        ["Design", "Odd", "Level"]
    );
    assert_fails(document.alignment(0, 1), SPIRAL_ERROR_FORMAT, "\"Wave\" is of no known type");
    assert_eq!([0, 2].map(|profile| document.alignment(0, profile).unwrap().section(0.0).height), [312.0, 7.0]);
    assert_notes(&document.alignment(0, 0).unwrap(), "has 3 profiles");
    assert_fails(document.alignment(0, 3), SPIRAL_ERROR_INVALID_ARGUMENT, "profile is 3");
}

#[test]
fn each_rotation_point_keeps_its_rail_on_the_profile() {
    let rails = |point: &str, attributes: &str| {
        let stations = format!(
            "<CantStation station='0' appliedCant='0' curvature='cw' transitionType='bloss'/><SpeedStation/><CantStation station='100' appliedCant='64' {attributes}/>"
        );
        let section = metric(LINE, &format!("<Cant gauge='1.435' rotationPoint='{point}'>{stations}</Cant>"))
            .unwrap()
            .section(25.0);
        [0.75, -0.75].map(|offset| (1e3 * (section.lift + offset * section.roll.sin())).round())
    };
    let points = ["insideRail", "outsideRail", "leftRail", "rightRail", "center"];
    assert_eq!(
        points.map(|point| rails(point, "curvature='cw'")),
        [[10.0, 0.0], [0.0, -10.0], [0.0, -10.0], [10.0, 0.0], [5.0, -5.0]]
    );
    assert_eq!(rails("insideRail", "curvature='ccw'"), [0.0, 10.0]);
    assert_eq!(rails("insideRail", "curvature='cw' adverse='true'"), [-10.0, 0.0]);
}

#[test]
fn units_apply_to_lengths_heights_stations_and_cant() {
    let rest = "<StaEquation staInternal='50' staAhead='900' staIncrement='decreasing'/><Profile><ProfAlign><PVI>0 10</PVI>\
                <UnsymParaCurve lengthIn='10' lengthOut='30'>50 15</UnsymParaCurve><PVI>100 10</PVI></ProfAlign></Profile><Cant gauge='4.708' rotationPoint='center'>\
                <CantStation station='0' appliedCant='3' curvature='cw'/><CantStation station='100' appliedCant='3' curvature='cw'/></Cant>";
    for (unit, metres) in [("foot", 0.3048), ("USSurveyFoot", 1200.0 / 3937.0), ("inch", 0.0254), ("mile", 1609.344)] {
        let alignment = first(file(&format!("<Imperial linearUnit='{unit}'/>"), LINE, rest)).unwrap();
        let section = alignment.section(50.0 * metres);
        assert_close(section.height / metres, 15.0 - 10.0 * 30.0 * 0.2 / 80.0, 1e-12);
        assert_close(section.roll.sin() * alignment.info().rail_distance, 3.0 * 0.0254, 1e-15);
        assert_close(alignment.label(alignment.info().length) / metres, 850.0, 1e-11);
    }
    assert_fails(Document::read(file("<Metric linearUnit='cubit'/>", LINE, ""), 0), SPIRAL_ERROR_FORMAT, "\"cubit\"");
    assert_notes(&first(file("", LINE, "")).unwrap(), "names no unit");
}

//! The files that calls can read: the examples, and made-up ones of any size with what the examples lack.
//!
//! Those run east in steps of 20 m, and bend so little that every gap can be closed.

use std::sync::LazyLock;

/// The steps of a file in which each list of a reader passes a page.
const LONG: usize = 600;
const VARIED: usize = 10;

pub static FILES: LazyLock<Vec<(&str, Vec<u8>)>> = LazyLock::new(|| {
    let utf16 = |text: String| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    vec![
        ("railway.xml", include_bytes!("../../../examples/files/railway.xml").into()),
        ("railway.ifc", include_bytes!("../../../examples/files/railway.ifc").into()),
        ("road.xodr", include_bytes!("../../../examples/files/road.xodr").into()),
        ("varied.xml", landxml(VARIED).into()),
        ("varied.ifc", ifc(VARIED).into()),
        ("varied.xodr", opendrive(VARIED).into()),
        ("empty.xml", "<LandXML/>".into()),
        ("long_name.xml", format!("<LandXML><a!{}>", "a".repeat(20_000)).into()),
        ("quoted_name.xml", format!("<LandXML><a'>'{}>", "a".repeat(20_000)).into()),
        ("long_path.xml", format!("<LandXML>{}", format!("<{}>", "a".repeat(250)).repeat(120)).into()),
        ("long.xml", landxml(LONG).into()),
        ("long.ifc", ifc(LONG).into()),
        ("long.xodr", opendrive(LONG).into()),
        ("long_utf16.ifc", utf16(ifc(LONG / 4))),
    ]
});

pub fn named(name: &str) -> &'static [u8] {
    &FILES.iter().find(|(known, _)| *known == name).unwrap_or_else(|| panic!("no file is named {name}")).1
}

fn each(count: usize, item: impl Fn(usize, usize) -> String) -> String {
    (0..count).map(|i| item(i, 20 * i)).collect()
}

/// The first alignment has `steps` segments, and each of the many others has one.
fn landxml(steps: usize) -> String {
    let (name, end, few) = ("Straße &amp; ".repeat(steps), 20 * steps, steps / 5);
    let points = each(steps + 1, |i, x| format!("<CgPoint name='p{i}'>0 {x}</CgPoint>\n"));
    let plan = each(steps, |i, x| {
        let (next, middle) = (x + 20, x + 13);
        let ends = format!("<Start pntRef='p{i}'/><End name='e{i}' pntRef='p{}'/>", i + 1);
        match i % 10 {
            0 => format!("<Line>{ends}</Line>\n"),
            1 => format!("<Curve rot='cw' radius='1e5' length='20'>{ends}</Curve>\n"),
            2 => format!("<Chain>e{} p{}</Chain>\n", i - 1, i + 1),
            3 => format!("<IrregularLine><PntList2D>0 {x} 0 {middle} 0 {next}</PntList2D></IrregularLine>\n"),
            kind => {
                let kind = ["bloss", "sineHalfWave", "biquadraticParabola", "cubic", "cosine", "weinerBogen"][kind - 4];
                format!(
                    "<Spiral spiType='{kind}' rot='ccw' radiusStart='INF' radiusEnd='1e5' length='20'>{ends}</Spiral>\n"
                )
            }
        }
    });
    let profile = each(steps + 1, |i, x| match i % 3 {
        0 => format!("<CircCurve radius='200'>{x} 1</CircCurve>\n"),
        1 => format!("<UnsymParaCurve lengthIn='4' lengthOut='6'>{x} 1.2</UnsymParaCurve>\n"),
        _ => format!("<PVI>{x} 1.1</PVI>\n"),
    });
    let cant = each(steps + 1, |i, x| {
        format!("<CantStation station='{x}' appliedCant='{}' curvature='ccw' transitionType='bloss'/>\n", i % 2 * 9)
    });
    let equations = each(few, |_, x| format!("<StaEquation staInternal='{x}' staAhead='7'/>\n"));
    let variants =
        each(few - 1, |i, _| format!("<ProfAlign name='{i}'><PVI>0 0</PVI><PVI>{end} 1</PVI></ProfAlign>\n"));
    let (chain, list) = (each(steps + 1, |i, _| format!("p{i} ")), each(steps, |_, x| format!("0 {} 0 ", end + x)));
    let others = each(few - 1, |i, _| {
        format!("<Alignment name='{i}'><CoordGeom><Chain>p0 p1</Chain></CoordGeom></Alignment>\n")
    });
    format!(
        "<LandXML>\n<Units><Metric linearUnit='meter'/></Units>\n<CoordinateSystem name='{name}'/>\n\
         <CgPoints>\n{points}</CgPoints>\n<Alignments>\n<Alignment name='{name}'>\n<CoordGeom>\n{plan}</CoordGeom>\n\
         {equations}<Profile>\n<ProfAlign name='{name}'>\n{profile}</ProfAlign>\n{variants}</Profile>\n\
         <Cant gauge='1435' rotationPoint='center'>\n{cant}</Cant>\n</Alignment>\n\
         <Alignment><CoordGeom>\n<Chain>{chain}</Chain>\n<IrregularLine><PntList3D>{list}</PntList3D></IrregularLine>\n\
         </CoordGeom></Alignment>\n{others}</Alignments>\n</LandXML>\n"
    )
}

/// An alignment of IFC 4.3, and then some of 4.1.
fn ifc(steps: usize) -> String {
    const PLAN: [&str; 7] =
        ["CLOTHOID", "BLOSSCURVE", "COSINECURVE", "SINECURVE", "HELMERTCURVE", "CUBIC", "VIENNESEBEND"];
    const PROFILE: [&str; 4] = ["CONSTANTGRADIENT", "CLOTHOID", "CIRCULARARC", "PARABOLICARC"];
    const CANT: [&str; 4] = ["LINEARTRANSITION", "HELMERTCURVE", "VIENNESEBEND", "SINECURVE"];
    let name = "Stra\\X2\\00DF\\X0\\e \\S\\d''".repeat(steps);
    // Step i has the ids i00 to i99, counted from 1.
    let records = each(steps, |i, x| {
        let (n, plan, profile, cant) = (i + 1, PLAN[i % 7], PROFILE[i % 4], CANT[i % 4]);
        let (first, last) = (i % 2, n % 2);
        format!(
            "#{n}00=IFCCARTESIANPOINT(({x}.,0.));\n\
             #{n}01=IFCALIGNMENTHORIZONTALSEGMENT($,$,#{n}00,0.,0.,1.E5,20.,0.1,.{plan}.);\n\
             #{n}02=IFCALIGNMENTVERTICALSEGMENT($,$,{x}.,20.,1.,1.E-4,-1.E-4,$,.{profile}.);\n\
             #{n}03=IFCALIGNMENTCANTSEGMENT($,$,{x}.,20.,0.,$,0.0{first},0.0{last},.{cant}.);\n\
             #{n}04=IFCREFERENT($,$,$,$,$,#{n}05);\n#{n}05=IFCLINEARPLACEMENT($,#{n}06);\n\
             #{n}06=IFCDISTANCEEXPRESSION({x}.);\n"
        )
    });
    let older = each(steps / 10, |i, _| format!("#{}10=IFCALIGNMENT($,$,'{i}',$,$,$,$,#30);\n", i + 1));
    let list = |id: usize| each(steps, |i, _| format!("#{}0{id},", i + 1)).trim_end_matches(',').to_owned();
    let [plan, profile, cant, referents] = [1, 2, 3, 4].map(list);
    format!(
        "ISO-10303-21;\nDATA;\n#1=IFCSIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.);\n\
         #2=IFCMEASUREWITHUNIT(IFCLENGTHMEASURE(1000.),#1);\n#3=IFCCONVERSIONBASEDUNIT($,.LENGTHUNIT.,'m',#2);\n\
         #4=IFCUNITASSIGNMENT((#3));\n#5=IFCPROJECT($,$,$,$,$,$,$,$,#4);\n#6=IFCPROJECTEDCRS('{name}',$,$,$,$,$,#3);\n\
         #7=IFCMAPCONVERSIONSCALED($,#6,4.E5,5.E6,9.,0.6,0.8,0.9996,1.,1.,1.0004);\n\
         #8=IFCDIRECTION((0.8,0.6));\n#9=IFCAXIS2PLACEMENT2D(#100,#8);\n#10=IFCLOCALPLACEMENT($,#9);\n\
         #11=IFCLOCALPLACEMENT(#10,#9);\n#12=IFCALIGNMENT($,$,'{name}',$,$,#11,$,$);\n\
         #13=IFCALIGNMENTHORIZONTAL($);\n#14=IFCALIGNMENTVERTICAL($,$,'{name}');\n\
         #15=IFCALIGNMENTCANT($,$,$,$,$,$,$,1.5);\n#16=IFCRELNESTS($,$,$,$,#12,(#13,#14,#15,{referents}));\n\
         #17=IFCRELNESTS($,$,$,$,#13,({plan}));\n#18=IFCRELNESTS($,$,$,$,#14,({profile}));\n\
         #19=IFCRELNESTS($,$,$,$,#15,({cant}));\n#20=IFCPROPERTYSINGLEVALUE('Station',$,IFCLENGTHMEASURE(7.));\n\
         #21=IFCPROPERTYSINGLEVALUE('IncomingStation',$,IFCLENGTHMEASURE(27.));\n\
         #22=IFCPROPERTYSET($,$,'Pset_Stationing',$,(#20,#21));\n\
         #23=IFCRELDEFINESBYPROPERTIES($,$,$,$,({referents}),#22);\n\
         #30=IFCALIGNMENTCURVE(#31,#34);\n#31=IFCALIGNMENT2DHORIZONTAL(5.,(#32));\n\
         #32=IFCALIGNMENT2DHORIZONTALSEGMENT($,$,$,#33);\n\
         #33=IFCTRANSITIONCURVESEGMENT2D(#100,0.5,40.,300.,$,.T.,.T.,.BIQUADRATICPARABOLA.);\n\
         #34=IFCALIGNMENT2DVERTICAL((#35));\n#35=IFCALIGNMENT2DVERSEGCIRCULARARC($,$,$,0.,40.,3.,0.01,900.,.T.);\n\
         {records}{older}ENDSEC;\nEND-ISO-10303-21;\n"
    )
}

/// The stated stations are a little off the true ones, as where a file has rounded them.
fn opendrive(steps: usize) -> String {
    let name = "road ".repeat(2 * steps);
    let plan = each(steps, |i, x| {
        let shape = match i % 3 {
            0 => "<poly3 a='0' b='0' c='1e-6' d='-5e-8'/>",
            1 => "<paramPoly3 aU='0' bU='1' cU='0' dU='0' aV='0' bV='0' cV='1e-6' dV='-5e-8' pRange='arcLength'/>",
            _ => "<spiral curvStart='1e-5' curvEnd='-1e-5'/>",
        };
        format!("<geometry s='{x}.000{}' x='{x}' y='0' hdg='0' length='20'>{shape}</geometry>\n", i % 2)
    });
    let cubics = |name: &str| each(steps, |_, x| format!("<{name} s='{x}' a='0.02' b='0' c='1e-5' d='-5e-7'/>\n"));
    let (heights, rolls) = (cubics("elevation"), cubics("superelevation"));
    let others = each(steps / 10, |i, _| {
        format!(
            "<road id='{i}'><planView><geometry x='0' y='0' hdg='1' length='9'><line/></geometry></planView></road>\n"
        )
    });
    format!(
        "<OpenDRIVE>\n<header><geoReference>{name}</geoReference><offset x='4e5' y='5e6' z='9' hdg='0.3'/></header>\n\
         <road id='{name}'>\n<planView>\n{plan}</planView>\n<elevationProfile>\n{heights}</elevationProfile>\n\
         <lateralProfile>\n{rolls}</lateralProfile>\n</road>\n{others}</OpenDRIVE>\n"
    )
}

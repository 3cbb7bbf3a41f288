//! The example railway among as much terrain or building as makes a file of a given size.

use std::fmt::Write;

use crate::common::Random;
use crate::common::c_build::project_path;

fn example(extension: &str) -> String {
    std::fs::read_to_string(project_path(&format!("examples/files/railway.{extension}"))).unwrap()
}

/// With a triangulated surface, which has two faces for each point.
pub fn landxml(size: usize) -> String {
    let (mut random, mut points, mut faces) = (Random::new(1), String::new(), String::new());
    for id in 1.. {
        let [north, east, height] = [5_411_000.0, 452_000.0, 300.0].map(|least| least + random.range(0.0, 900.0));
        writeln!(points, "\t\t\t\t\t<P id=\"{id}\">{north:.4} {east:.4} {height:.3}</P>").unwrap();
        for other in [id + 1, id + 500] {
            writeln!(faces, "\t\t\t\t\t<F>{id} {other} {}</F>", id + 501).unwrap();
        }
        if points.len() + faces.len() >= size {
            break;
        }
    }
    let surface = format!(
        "<Surfaces><Surface name=\"Gelände\"><Definition surfType=\"TIN\">\n<Pnts>\n{points}</Pnts>\n<Faces>\n{faces}</Faces>\n\
         </Definition></Surface></Surfaces>\n<Alignments>"
    );
    example("xml").replace("<Alignments>", &surface)
}

/// With placed products that have properties. Their bodies are meshes, a few long records each, or else boundary
/// representations, which are many short ones.
pub fn ifc(size: usize, as_meshes: bool) -> String {
    const VERTICES: usize = 24;
    let (mut random, mut text, mut count) = (Random::new(2), String::new(), 1000);
    let mut point =
        || format!("({:.6},{:.6},{:.6})", random.range(0.0, 99.0), random.range(0.0, 99.0), random.range(0.0, 9.0));
    while text.len() < size {
        let guid = |kind: usize, first: usize| format!("'{kind}{first:021}'");
        let first = count;
        let mut add = |record: String| {
            count += 1;
            writeln!(text, "#{count}={record};").unwrap();
            format!("#{count}")
        };
        let triangles = (0..2 * VERTICES).map(|i| [0, 1, 2 + i / VERTICES].map(|step| (i + step) % VERTICES));
        let (kind, body) = if as_meshes {
            let points = add(format!("IFCCARTESIANPOINTLIST3D(({}),$)", [(); VERTICES].map(|()| point()).join(",")));
            let faces: Vec<_> = triangles.map(|[a, b, c]| format!("({},{},{})", a + 1, b + 1, c + 1)).collect();
            ("Tessellation", add(format!("IFCTRIANGULATEDFACESET({points},$,.T.,({}),$)", faces.join(","))))
        } else {
            let points = [(); VERTICES].map(|()| add(format!("IFCCARTESIANPOINT({})", point())));
            let face = |corners: [usize; 3]| {
                let ring = add(format!("IFCPOLYLOOP(({}))", corners.map(|i| &*points[i]).join(",")));
                let bound = add(format!("IFCFACEOUTERBOUND({ring},.T.)"));
                add(format!("IFCFACE(({bound}))"))
            };
            let faces: Vec<_> = triangles.map(face).collect();
            let shell = add(format!("IFCCLOSEDSHELL(({}))", faces.join(",")));
            ("Brep", add(format!("IFCFACETEDBREP({shell})")))
        };
        let body = add(format!("IFCSHAPEREPRESENTATION(#6,'Body','{kind}',({body}))"));
        let shape = add(format!("IFCPRODUCTDEFINITIONSHAPE($,$,({body}))"));
        let origin = add(format!("IFCCARTESIANPOINT({})", point()));
        let axes = add(format!("IFCAXIS2PLACEMENT3D({origin},$,$)"));
        let place = add(format!("IFCLOCALPLACEMENT(#10,{axes})"));
        let product =
            add(format!("IFCTRACKELEMENT({},$,'Sleeper {first}',$,$,{place},{shape},$,.SLEEPER.)", guid(1, first)));
        let values = ["Material", "Maker", "Batch"]
            .map(|name| add(format!("IFCPROPERTYSINGLEVALUE('{name}',$,IFCLABEL('B70; lot {first}'),$)")));
        let set = add(format!("IFCPROPERTYSET({},$,'Supply',$,({}))", guid(2, first), values.join(",")));
        add(format!("IFCRELDEFINESBYPROPERTIES({},$,$,$,({product}),{set})", guid(3, first)));
    }
    example("ifc").replace("DATA;\n", &format!("DATA;\n{text}"))
}

//! Each kind of body, and the ways in which files leave their faces unfinished.

use std::f64::consts::PI;

use brepwright::topo::Kind;

use crate::support::*;

fn ball(radius: f64, same_sense: char) -> String {
    format!(
        "[CLOSED_SHELL('',([ADVANCED_FACE('',([FACE_BOUND('',[VERTEX_LOOP('',[V 0 0 {radius}])],.T.)]),\
         [SPHERICAL_SURFACE('',[A 0 0 0],{radius:?})],.{same_sense}.)]))]"
    )
}

#[test]
fn a_wall_between_two_circles_gets_its_seam() {
    let can = read(part("#1", CAN));
    assert_eq!((can.shape().kind(), can.count(Kind::Face)), (Kind::Solid, 3));
    assert_close(can.volume(), CAN_VOLUME);
}

#[test]
fn a_void_faces_inward_however_the_file_turns_it() {
    for (outer, inner, used) in [('T', 'T', 'F'), ('T', 'F', 'F'), ('F', 'T', 'T')] {
        let void = format!("[ORIENTED_CLOSED_SHELL('',*,{},.{used}.)]", ball(1.0, inner));
        let hollow =
            read(part(&format!("[BREP_WITH_VOIDS('',{},({void}))]", ball(2.0, outer)), ""));
        assert_eq!(hollow.shape().kind(), Kind::Solid);
        assert_close(hollow.volume(), 28.0 / 3.0 * PI);
    }
    assert_close(
        read(part(&format!("[MANIFOLD_SOLID_BREP('',{})]", ball(3.0, 'F')), "")).volume(),
        36.0 * PI,
    );
}

#[test]
fn the_direction_of_a_loop_tells_which_side_of_a_sphere_is_meant() {
    let rim =
        "#1=EDGE_CURVE('',#2,#2,[CIRCLE('',[A 0 0 3],4.)],.T.);\n#2=VERTEX_POINT('',[P 4 0 3]);\n";
    for (direction, same_sense, height) in
        [('T', 'T', 2.0), ('F', 'T', 8.0), ('T', 'F', 8.0), ('F', 'F', 2.0)]
    {
        let face = format!(
            "[ADVANCED_FACE('',([FACE_BOUND('',[EDGE_LOOP('',([E 1 T]))],.{direction}.)]),\
             [SPHERICAL_SURFACE('',[A 0 0 0],5.)],.{same_sense}.)]"
        );
        let cap = read(part(
            &format!("[SHELL_BASED_SURFACE_MODEL('',([OPEN_SHELL('',({face}))]))]"),
            rim,
        ));
        assert_eq!(cap.shape().kind(), Kind::Shell);
        assert_close(cap.area(), 10.0 * PI * height);
    }
}

#[test]
fn the_faces_of_a_faceted_solid_share_edges() {
    let corners = ["[P 0 0 0]", "[P 1 0 0]", "[P 0 2 0]", "[P 0 0 3]"];
    let faces = [[0, 2, 1], [0, 1, 3], [1, 2, 3], [2, 0, 3]].map(|face| {
        format!(
            "[FACE('',([FACE_OUTER_BOUND('',[POLY_LOOP('',({}))],.T.)]))]",
            face.map(|at| corners[at]).join(",")
        )
    });
    let solid =
        read(part(&format!("[FACETED_BREP('',[CLOSED_SHELL('',({}))])]", faces.join(",")), ""));
    assert_eq!([Kind::Solid, Kind::Edge, Kind::Vertex].map(|kind| solid.count(kind)), [1, 6, 4]);
    assert_close(solid.volume(), 1.0);
}

#[test]
fn a_surface_is_bounded_by_curves_in_space_or_on_it() {
    let boundary = |curve: &str| {
        format!("[BOUNDARY_CURVE('',([COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,{curve})]),.F.)]")
    };
    let area = |basis: &str, boundaries: &[String], implicit_outer: char| {
        let surface =
            format!("[CURVE_BOUNDED_SURFACE('',#1,({}),.{implicit_outer}.)]", boundaries.join(","));
        read(part(&format!("[GEOMETRIC_SET('',({surface}))]"), &format!("#1={basis};\n"))).area()
    };
    let (square, hole) = (
        "[POLYLINE('',([P -3 -3 0],[P 3 -3 0],[P 3 3 0],[P -3 3 0],[P -3 -3 0]))]",
        "[CIRCLE('',[A 0 0 0],1.)]",
    );
    assert_close(area("PLANE('',[A 0 0 0])", &[boundary(square), boundary(hole)], 'F'), 36.0 - PI);
    assert_close(area("PLANE('',[A 0 0 0])", &[boundary(square)], 'T'), 36.0);
    // Out of order, one against its flag, and one of no length.
    let sides =
        ["0 0 0],[P 4 0 0", "0 3 0],[P 0 0 0", "0 0 0],[P 0 0 0", "0 3 0],[P 4 0 0"].map(|ends| {
            format!("[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,[POLYLINE('',([P {ends}]))])]")
        });
    let triangle = format!("[OUTER_BOUNDARY_CURVE('',({}),.F.)]", sides.join(","));
    assert_close(area("PLANE('',[A 0 0 0])", &[triangle], 'F'), 6.0);
    // Up a seam to the apex, and down again.
    let slant = "[POLYLINE('',([P 3 0 0],[P 0 0 -3]))]";
    let sides = [(slant, 'F'), ("[CIRCLE('',[A 0 0 0],3.)]", 'F'), (slant, 'T')]
        .map(|(curve, sense)| format!("[COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.{sense}.,{curve})]"));
    let around = format!("[BOUNDARY_CURVE('',({}),.F.)]", sides.join(","));
    let cone = format!("CONICAL_SURFACE('',[A 0 0 0],3.,{})", PI / 4.0);
    assert_close(area(&cone, &[around], 'F'), 9.0 * PI * 2_f64.sqrt());
    let rectangle = "RECTANGULAR_TRIMMED_SURFACE('',[PLANE('',[A 0 0 0])],-2.,2.,-2.,2.,.T.,.T.)";
    assert_close(area(rectangle, &[boundary(hole)], 'T'), 16.0 - PI);
    let pcurve = "[PCURVE('',#1,[DEFINITIONAL_REPRESENTATION('',([CIRCLE('',[AXIS2_PLACEMENT_2D('',[P 2 0],$)],1.)]),\
                  [(GEOMETRIC_REPRESENTATION_CONTEXT(2)PARAMETRIC_REPRESENTATION_CONTEXT()REPRESENTATION_CONTEXT('',''))])])]";
    assert_close(area("CYLINDRICAL_SURFACE('',[A 0 0 0],3.)", &[boundary(pcurve)], 'F'), 3.0 * PI);
}

#[test]
fn a_plane_and_a_line_are_given_origins_near_their_face() {
    let line = "[LINE('',[P -7e8 0 0],[VECTOR('',[D 1 0 0],1.)])]";
    let entities = format!(
        "#1=VERTEX_POINT('',[P -1 0 0]);\n#2=VERTEX_POINT('',[P 1 0 0]);\n#3=EDGE_CURVE('',#1,#2,{line},.T.);\n\
         #4=EDGE_CURVE('',#2,#1,[CIRCLE('',[A 0 0 0],1.)],.T.);\n"
    );
    let face = "[ADVANCED_FACE('',([FACE_BOUND('',[EDGE_LOOP('',([E 3 T],[E 4 T]))],.T.)]),[PLANE('',[A 7e8 7e8 0])],.T.)]";
    let half = read(part(face, &entities));
    assert!((half.area() - PI / 2.0).abs() < 1e-10, "{}", half.area());
}

#[test]
fn loops_that_touch_share_their_vertex() {
    let rim = |number, circle| {
        format!(
            "#{number}=EDGE_CURVE('',#{0},#{0},{circle},.T.);\n#{0}=VERTEX_POINT('',[P 3 0 0]);\n",
            number + 1
        )
    };
    let rims = rim(2, "[CIRCLE('',[A 0 0 0],3.)]") + &rim(4, "[CIRCLE('',[A 2 0 0],1.)]");
    let bounds = [(2, 'T'), (4, 'F')]
        .map(|(edge, sense)| format!("[FACE_BOUND('',[EDGE_LOOP('',([E {edge} T]))],.{sense}.)]"));
    let face = read(part(
        &format!("[ADVANCED_FACE('',({}),[PLANE('',[A 0 0 0])],.T.)]", bounds.join(",")),
        &rims,
    ));
    assert_eq!(face.count(Kind::Vertex), 1);
    assert_close(face.area(), 8.0 * PI);
}

#[test]
fn an_edge_may_pass_the_point_where_its_spline_closes() {
    let square = "[POLYLINE('',([P 0 0 0],[P 4 0 0],[P 4 4 0],[P 0 4 0],[P 0 0 0]))]";
    for (sense, high) in [('T', [1.0, 2.0, 0.0]), ('F', [4.0, 4.0, 0.0])] {
        let edge = format!("[EDGE_CURVE('',[V 0 2 0],[V 1 0 0],{square},.{sense}.)]");
        let wire = read(part(
            &format!("[EDGE_BASED_WIREFRAME_MODEL('',([CONNECTED_EDGE_SET('',({edge}))]))]"),
            "",
        ));
        assert_eq!(wire.shape().kind(), Kind::Wire);
        wire.assert_bounds([0.0; 3], high);
    }
}

#[test]
fn a_loop_survives_a_wrong_sense_an_edge_of_no_length_and_a_doubled_vertex() {
    let line =
        |from: &str, along: &str| format!("[LINE('',[P {from}],[VECTOR('',[D {along}],1.)])]");
    let edges = format!(
        "#1=EDGE_CURVE('',[V 0 0 0],#5,{},.F.);\n#2=EDGE_CURVE('',#5,#6,{},.T.);\n#3=EDGE_CURVE('',#6,#7,{},.T.);\n\
         #4=EDGE_CURVE('',#7,[V 0 0 0],{},.T.);\n\
         #5=VERTEX_POINT('',[P 2 0 0]);\n#6=VERTEX_POINT('',[P 2 0 0]);\n#7=VERTEX_POINT('',[P 0 2 0]);\n",
        line("0 0 0", "1 0 0"),
        line("2 0 0", "0 1 0"),
        line("2 0 0", "-1 1 0"),
        line("0 2 0", "0 -1 0"),
    );
    let face = "[ADVANCED_FACE('',([FACE_BOUND('',[EDGE_LOOP('',([E 1 T],[E 2 T],[E 3 T],[E 4 T]))],.T.)]),[PLANE('',[A 0 0 0])],.T.)]";
    let triangle = read(part(face, &edges));
    assert_eq!([Kind::Edge, Kind::Vertex].map(|kind| triangle.count(kind)), [3, 3]);
    assert_close(triangle.area(), 2.0);
}

#[test]
fn a_face_that_points_the_wrong_way_is_turned() {
    let flipped = CAN.replace("[PLANE('',[A 0 0 5])],.T.", "[PLANE('',[A 0 0 5])],.F.");
    assert_close(read(part("#1", &flipped)).volume(), CAN_VOLUME);
}

#[test]
fn what_is_left_out_is_listed_and_annotations_are_not() {
    let others = "#20=BLOCK('',[A 0 0 0],1.,1.,1.);\n#21=TESSELLATED_SOLID('',(),$);\n#22=PLANE('',[A 0 0 0]);\n\
                  #23=MANIFOLD_SOLID_BREP('',#1);\n";
    let read = read_partly(part(
        "#1,#20,#21,#22,[A 0 0 0],[STYLED_ITEM('',(),#1)]",
        &(CAN.to_owned() + others),
    ));
    assert_close(read.volume(), CAN_VOLUME);
    let places: Vec<_> = read
        .loaded
        .omitted()
        .iter()
        .map(|own| (own.entity().unwrap(), own.line().unwrap()))
        .collect();
    assert_eq!(places, [(20, 17), (21, 18), (22, 19), (23, 20)]);
    for (message, reason) in read.omitted().iter().zip([
        "no boundary representation",
        "a mesh",
        "unbounded",
        "no product",
    ]) {
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn a_solid_that_loses_a_face_is_a_shell() {
    let read = read_partly(part("#1", &CAN.replace("[PLANE('',[A 0 0 5])]", "#77")));
    assert_eq!((read.shape().kind(), read.count(Kind::Face)), (Kind::Shell, 2));
    let omitted = read.omitted();
    assert!(
        omitted[0].starts_with("line 8, in #1 (MANIFOLD_SOLID_BREP): ")
            && omitted[0].contains("no solid"),
        "{omitted:?}"
    );
    assert_eq!(
        omitted[1..],
        ["line 13, in #6 (ADVANCED_FACE): it refers to #77, which is not in the file"]
    );
}

#[test]
fn a_face_far_from_its_edges_is_not_covered_by_a_tolerance() {
    let text = part("#1", &CAN.replace("[PLANE('',[A 0 0 5])]", "[PLANE('',[A 0 0 8])]"));
    let read = read_partly(&text);
    assert_eq!(read.count(Kind::Face), 2);
    assert_eq!(read.loaded.omitted()[1].entity(), Some(6));

    let (mut model, options) = (
        brepwright::topo::Model::new(),
        brepwright::step::ReadOptions::default().keep_invalid(true),
    );
    let kept = brepwright::step::read_bytes_with(&mut model, text.as_bytes(), &options).unwrap();
    assert_eq!((kept.shape().kind(), kept.omitted().len()), (Kind::Solid, 1));
}

/// A planar face whose one loop runs through these corners, with an edge of its own for each side.
fn polygon(corners: &[[u8; 2]]) -> Read {
    let number = |[x, y]: [u8; 2]| 100 + 10 * usize::from(x) + usize::from(y);
    let vertices = std::collections::BTreeSet::from_iter(corners).into_iter();
    let vertices: String = vertices
        .map(|&[x, y]| format!("#{}=VERTEX_POINT('',[P {x} {y} 0]);\n", number([x, y])))
        .collect();
    let sides = corners.iter().zip(corners.iter().cycle().skip(1)).map(|(&from, &to)| {
        format!(
            "[ORIENTED_EDGE('',*,*,[EDGE_CURVE('',#{},#{},$,.T.)],.T.)]",
            number(from),
            number(to)
        )
    });
    let bound =
        format!("[FACE_BOUND('',[EDGE_LOOP('',({}))],.T.)]", Vec::from_iter(sides).join(","));
    read(part(&format!("[ADVANCED_FACE('',({bound}),[PLANE('',[A 0 0 0])],.T.)]"), &vertices))
}

#[test]
fn a_slit_of_no_width_is_closed() {
    let square = polygon(&[[0, 0], [2, 0], [2, 2], [2, 0], [4, 0], [4, 4], [0, 4]]);
    assert_eq!([Kind::Wire, Kind::Edge].map(|kind| square.count(kind)), [1, 5]);
    assert_close(square.area(), 16.0);
}

#[test]
fn a_hole_that_touches_the_outline_gets_a_wire_of_its_own() {
    let square = polygon(&[[0, 0], [2, 0], [1, 2], [3, 2], [2, 0], [4, 0], [4, 4], [0, 4]]);
    assert_eq!(square.count(Kind::Wire), 2);
    assert_close(square.area(), 14.0);
}

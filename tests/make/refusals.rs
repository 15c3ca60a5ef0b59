//! Input that makes no valid shape gives an error that names the cause.

use std::f64::consts::{PI, TAU};
use std::fmt::Debug;

use brepwright::geom::{Curve, Curve2d, Frame, Surface, Transform};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::make::{self, Error, RoundOptions};
use brepwright::topo::{Face, Flag, Location, Model, Orientation, Shape};

use crate::support::{circle, flat, segments, square, square_face};

const ORIGIN: DVec3 = DVec3::ZERO;
const TETRAHEDRON: [[usize; 3]; 4] = [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]];

#[track_caller]
fn refused<T: Debug>(result: Result<T, Error>, words: &str) {
    let message = result.unwrap_err().to_string();
    assert!(message.contains(words), "{message:?} lacks {words:?}");
}

fn shifted(x: f64, y: f64, z: f64) -> Location {
    Location::new(Transform::translation(dvec3(x, y, z)).unwrap())
}

#[test]
fn a_bad_size_is_named_and_leaves_the_model_empty() {
    let m = &mut Model::new();
    for bad in [0.0, -1.0, 1e-8, 1e300, f64::NAN, f64::INFINITY] {
        refused(make::cuboid(m, dvec3(1.0, bad, 1.0)), "the size in Y");
        refused(make::wedge(m, dvec3(1.0, 1.0, bad), (0.0, 1.0), (0.0, 1.0)), "the size in Z");
        refused(make::cylinder(m, bad, 1.0), "the radius");
        refused(make::cylinder(m, 1.0, bad), "the height");
        refused(make::cone(m, 1.0, 0.0, bad), "the height");
        refused(make::sphere(m, bad), "the radius");
        refused(make::circle(m, Frame::XYZ, bad), "the radius");
        refused(make::torus(m, 2.0, bad), "the minor radius");
        refused(make::sphere_with(m, 1.0, &RoundOptions::default().angle(bad)), "the angle");
    }
    refused(make::cone(m, 1.0, -1.0, 1.0), "the top radius must be positive or zero");
    refused(make::cone(m, 1e-8, 1.0, 1.0), "the radius is 1e-8");
    refused(make::cone(m, 1.0, 1.0, 1.0), "make a cylinder");
    refused(make::cone(m, 1.0, 1.0 + 1e-9, 1.0), "difference between");
    refused(make::torus(m, 1.0, 1.0), "less than the radius");
    refused(make::wedge(m, DVec3::ONE, (1.0, 0.0), (0.0, 1.0)), "top's extent in X");
    refused(make::sphere_with(m, 1.0, &RoundOptions::default().angle(7.0)), "at most a full turn");
    let far = RoundOptions::default().frame(Frame::new(DVec3::splat(1e15), DVec3::Z).unwrap());
    refused(make::sphere_with(m, 1.0, &far), "tolerance");
    assert_eq!(m.tshape_count(), 0);
}

#[test]
fn edges_need_length_and_a_range_on_their_curve() {
    let m = &mut Model::new();
    refused(make::vertex(m, DVec3::NAN), "finite");
    refused(make::segment(m, DVec3::X, DVec3::X), "length of a segment");
    refused(make::arc(m, ORIGIN, DVec3::X, 2.0 * DVec3::X), "on one line");
    refused(make::arc(m, ORIGIN, DVec3::X, ORIGIN), "on one line");
    let (round, line) =
        (Curve::circle(Frame::XYZ, 1.0).unwrap(), Curve::line(ORIGIN, DVec3::X).unwrap());
    refused(make::edge(m, round.clone(), (0.0, 7.0)), "one period");
    refused(make::edge(m, round, (1.0, 0.0)), "positive length");
    refused(make::edge(m, line.clone(), line.domain()), "bounded");
    refused(make::edge(m, line, (f64::NAN, 1.0)), "finite");
    refused(
        make::edge(m, Curve::bezier(vec![ORIGIN, DVec3::X], None).unwrap(), (0.0, 2.0)),
        "domain",
    );
    let sphere = m.insert(Surface::sphere(Frame::XYZ, 1.0).unwrap());
    let line = |v, direction| Curve2d::line(DVec2::Y * v, direction).unwrap();
    refused(make::edge_on_surface(m, sphere, line(0.0, DVec2::Y), (0.0, 2.0)), "pcurve's v");
    refused(
        make::edge_on_surface(m, sphere, line(PI / 2.0, DVec2::X), (0.0, 2.0)),
        "extent of the edge",
    );
}

#[test]
fn a_wire_is_one_chain_and_a_failure_freezes_nothing() {
    let m = &mut Model::new();
    let path = segments(m, &[(0.0, 0.0), (1.0, 0.0), (2.0, 0.0), (2.0, 1.0)]);
    let spur = segments(m, &[(1.0, 0.0), (1.0, 1.0)]);
    refused(make::wire(m, &[]), "at least one edge");
    refused(make::wire(m, [path[0].clone(), path[2].clone()]), "a piece ends at [1, 0, 0]");
    refused(make::wire(m, [path.clone(), spur].concat()), "more than two edges meet at [1, 0, 0]");
    refused(make::wire(m, [path[0].clone(), path[0].reversed()]), "given twice");
    assert!(path.iter().all(|edge| m.flags(edge).unwrap().contains(Flag::Free)));
    refused(make::wire(&mut Model::new(), &path), "another model");
}

#[test]
fn a_polygon_is_simple() {
    let m = &mut Model::new();
    let mut polygon = |points: &[(f64, f64)]| make::polygon(m, &flat(points));
    refused(polygon(&[(0.0, 0.0), (1.0, 0.0)]), "three points");
    refused(polygon(&[(0.0, 0.0), (1.0, 0.0), (3.0, 0.0)]), "on one line");
    refused(polygon(&[(0.0, 0.0), (1.0, 0.0), (1.0, 0.0), (0.0, 1.0)]), "length of a segment");
    refused(polygon(&[(0.0, 0.0), (2.0, 2.0), (2.0, 0.0), (0.0, 2.0)]), "itself at [1, 1, 0]");
    refused(polygon(&[(0.0, 0.0), (2.0, 0.0), (1.0, 0.0), (1.0, 1.0)]), "itself at [1, 0, 0]");
    refused(
        polygon(&[(0.0, 0.0), (4.0, 0.0), (4.0, 2.0), (2.0, 0.0), (0.0, 2.0)]),
        "itself at [2, 0, 0]",
    );
}

#[test]
fn a_planar_face_has_its_holes_inside_and_a_failure_freezes_nothing() {
    let m = &mut Model::new();
    let (outer, middle, inner) = (square(m, 0.0, 9.0), square(m, 1.0, 8.0), square(m, 2.0, 7.0));
    let (beside, across) = (square(m, 10.0, 11.0), square(m, 8.5, 9.5));
    let (tangent, above) =
        (circle(m, dvec3(4.0, 1.0, 0.0), 1.0), inner.moved(&shifted(0.0, 0.0, 1e-3)));
    for (holes, words) in [
        (vec![beside], "outside the outer loop"),
        (vec![across], "crosses or touches"),
        (vec![tangent], "crosses or touches"),
        (vec![middle.clone(), middle.clone()], "crosses or touches"),
        (vec![inner.clone(), middle.clone()], "inside another hole"),
        (vec![above], "not planar"),
    ] {
        refused(make::planar_face_with_holes(m, &outer, &holes), words);
    }
    refused(
        make::planar_face_with_holes(m, &inner, std::slice::from_ref(&outer)),
        "outside the outer loop",
    );
    assert!([outer, middle, inner].iter().all(|wire| m.flags(wire).unwrap().contains(Flag::Free)));

    let bent = make::polygon(m, &[ORIGIN, DVec3::X, DVec3::ONE, DVec3::Y]).unwrap();
    refused(make::planar_face(m, &bent), "not planar");
    let open = make::polyline(m, &[ORIGIN, DVec3::X, DVec3::Y]).unwrap();
    refused(make::planar_face(m, &open), "is open");
    let poles = flat(&[(0.0, 0.0), (3.0, 2.0), (-2.0, 2.0), (1.0, 0.0)]);
    let curl = make::edge(m, Curve::bezier(poles, None).unwrap(), (0.0, 1.0)).unwrap();
    let chord = make::segment(m, ORIGIN, DVec3::X).unwrap();
    let curled = make::wire(m, [curl, chord]).unwrap();
    refused(make::planar_face(m, &curled), "crosses or touches");
}

#[test]
fn a_face_needs_bounds_on_its_surface() {
    let m = &mut Model::new();
    let (plane, cone) = (Surface::plane(Frame::XYZ), Surface::cone(Frame::XYZ, 1.0, 0.5).unwrap());
    refused(make::face(m, plane.clone(), plane.u_domain(), (0.0, 1.0)), "u range must be bounded");
    refused(make::face(m, plane, (0.0, 1.0), (0.0, 1e-8)), "extent of the face in v");
    refused(make::face(m, cone.clone(), (0.0, 7.0), (0.0, 1.0)), "one period");
    refused(make::face(m, cone, (0.0, TAU), (-5.0, 1.0)), "apex");
    refused(
        make::face(m, Surface::sphere(Frame::XYZ, 1.0).unwrap(), (0.0, 1.0), (0.0, 2.0)),
        "v range",
    );
}

#[test]
fn a_polyhedron_is_a_closed_manifold() {
    let m = &mut Model::new();
    let points =
        [ORIGIN, DVec3::X, DVec3::Y, DVec3::Z, -DVec3::X, -DVec3::Y, -DVec3::Z, DVec3::splat(-1.0)];
    let with = |corners: [usize; 4]| {
        [TETRAHEDRON, TETRAHEDRON.map(|face| face.map(|at| corners[at]))].concat()
    };
    refused(make::polyhedron(m, &points[..3], &TETRAHEDRON), "names point 3, but there are 3");
    refused(make::polyhedron(m, &points, &[[0, 1, 1]; 4]), "point 1 twice");
    refused(make::polyhedron(m, &points, &[[0, 1]; 4]), "three points");
    refused(make::polyhedron(m, &points, &with([4, 5, 6, 7])[1..]), "open: only loop 0");
    refused(make::polyhedron(m, &points, &with([0, 4, 5, 3])), "all run between points 0 and 3");
    refused(make::polyhedron(m, &points, &with([0, 4, 5, 6])), "meet in point 0");
    refused(make::polyhedron(m, &points, &with([4, 5, 6, 7])), "2 separate pieces");
    refused(
        make::polyhedron(m, &flat(&[(0.0, 0.0), (3.0, 0.0), (0.0, 3.0), (1.0, 1.0)]), &TETRAHEDRON),
        "no volume",
    );
    let pyramid: [&[usize]; 5] = [&[0, 1, 4], &[0, 1, 2, 3], &[1, 2, 4], &[2, 3, 4], &[3, 0, 4]];
    let warped = [ORIGIN, DVec3::X, dvec3(1.0, 1.0, 0.1), DVec3::Y, DVec3::Z];
    refused(make::polyhedron(m, &warped, &pyramid), "loop 1: the loop is not planar");
    let projective_plane = [
        [0, 1, 2],
        [0, 2, 3],
        [0, 3, 4],
        [0, 4, 5],
        [0, 5, 1],
        [1, 2, 4],
        [2, 3, 5],
        [3, 4, 1],
        [4, 5, 2],
        [5, 1, 3],
    ];
    let curve: Vec<_> = (0..6).map(f64::from).map(|t| dvec3(t, t * t, t * t * t)).collect();
    refused(make::polyhedron(m, &curve, &projective_plane), "only one side");
}

#[test]
fn a_solid_has_one_closed_outer_shell() {
    let m = &mut Model::new();
    let (cube, small) =
        (make::cuboid(m, DVec3::splat(4.0)).unwrap(), make::cuboid(m, DVec3::ONE).unwrap());
    let (faces, outer, inner) = (
        m.subshapes::<Face>(&cube).unwrap(),
        m.shell(&cube, 1).unwrap(),
        m.shell(&small, 1).unwrap(),
    );
    refused(make::shell(m, &faces[..2]), "2 separate pieces");
    let open = make::shell(m, &faces[1..]).unwrap();
    refused(make::solid(m, [open]), "the shell is open");
    refused(make::solid(m, &[]), "one shell");
    refused(make::solid(m, [outer.clone(), outer.clone()]), "2 separate pieces");
    refused(make::solid(m, [outer, inner.moved(&shifted(3.25, 1.0, 1.0))]), "2 separate pieces");
    refused(make::compsolid(m, &[]), "one solid");
}

#[test]
fn an_extrusion_moves_across_its_profile() {
    let m = &mut Model::new();
    let (face, ring) = (square_face(m, 0.0, 1.0), circle(m, ORIGIN, 1.0));
    let (edge, ball) = (m.edge(&face, 1).unwrap(), make::sphere(m, 1.0).unwrap());
    refused(make::extrude(m, &face, ORIGIN), "length of the vector");
    refused(make::extrude(m, &face, DVec3::NAN), "vector must be finite");
    refused(make::extrude(m, &face, dvec3(1.0, 2.0, 0.0)), "moves along itself");
    refused(make::extrude(m, &edge, DVec3::X), "moves along itself");
    refused(make::extrude(m, &ring, DVec3::X), "moves along itself");
    refused(make::extrude(m, &m.face(&ball, 1).unwrap(), DVec3::X), "moves along itself");
    refused(make::extrude(m, &Shape::from(ball), DVec3::X), "cannot be swept");
    refused(make::extrude(m, &edge.oriented(Orientation::Internal), DVec3::Z), "internal");
    assert!(m.flags(&face).unwrap().contains(Flag::Free));
}

#[test]
fn a_revolution_stays_on_one_side_of_its_axis() {
    let m = &mut Model::new();
    let (face, across) = (square_face(m, 0.0, 1.0), square_face(m, -1.0, 2.0));
    let grazing = circle(m, dvec3(1.0 - 1e-5, 0.0, 0.0), 1.0);
    let vee = make::polyline(m, &flat(&[(-1.0, 1.0), (0.0, 0.0), (2.0, 1.0)])).unwrap();
    refused(make::revolve(m, &across, ORIGIN, DVec3::Y, PI), "crosses the axis");
    refused(make::revolve(m, &grazing, ORIGIN, DVec3::Y, TAU), "crosses the axis");
    refused(make::revolve(m, &vee, ORIGIN, DVec3::Y, TAU), "crosses the axis");
    refused(make::revolve(m, &face, -DVec3::ONE, DVec3::Z, 1.0), "moves along itself");
    refused(
        make::revolve(m, &m.edge(&face, 1).unwrap(), ORIGIN, DVec3::X, 1.0),
        "lies on the axis",
    );
    refused(
        make::revolve(m, &m.vertex(&face, 1).unwrap(), ORIGIN, DVec3::X, 1.0),
        "lies on the axis",
    );
    refused(make::revolve(m, &face, ORIGIN, ORIGIN, 1.0), "length of the axis");
    for angle in [0.0, 7.0, -7.0, f64::NAN] {
        refused(make::revolve(m, &face, ORIGIN, DVec3::Y, angle), "the angle");
    }
}

#[test]
fn a_loft_needs_alike_sections_that_are_apart() {
    let m = &mut Model::new();
    let (low, ring) = (square(m, 0.0, 1.0), circle(m, DVec3::Z, 1.0));
    let open = make::polyline(m, &[ORIGIN, DVec3::X]).unwrap();
    refused(make::loft(m, std::slice::from_ref(&low)), "two sections");
    refused(make::loft(m, [&ring, &open]), "section 1 is open, but section 0 is closed");
    refused(make::loft(m, [low.clone(), low.clone()]), "touches the section before it");
    refused(make::loft_solid(m, [open.clone(), open.moved(&shifted(0.0, 0.0, 1.0))]), "is open");
    let around = square(m, -1.0, 2.0);
    refused(make::loft_solid(m, [low, around]), "no volume");
}

#[test]
fn a_loft_must_not_fold_back() {
    let m = &mut Model::new();
    let smooth = make::LoftOptions::default().smooth(true);
    let rings =
        |m: &mut Model, rings: [(f64, f64); 3]| rings.map(|(z, r)| circle(m, DVec3::Z * z, r));
    let (same, inside) = (
        rings(m, [(0.0, 4.0), (9.0, 4.0), (5.0, 4.0)]),
        rings(m, [(0.0, 4.0), (9.0, 4.0), (5.0, 2.0)]),
    );
    refused(make::loft(m, &same), "folds back");
    refused(make::loft_with(m, &same, &smooth), "folds back");
    refused(make::loft_with(m, &inside, &smooth), "folds back");
    assert!(make::loft_solid(m, &inside).is_ok());
    let outside = rings(m, [(0.0, 4.0), (9.0, 4.0), (5.0, 6.0)]);
    refused(make::loft_solid(m, &outside), "folds back");
}

#[test]
fn a_path_must_have_room_for_its_profile() {
    let m = &mut Model::new();
    let ring = circle(m, ORIGIN, 2.0);
    let knee = [ORIGIN, dvec3(0.0, 0.0, 9.0), dvec3(9.0, 0.0, 9.0)];
    let bend = make::polyline_with(m, &knee, &make::CornerOptions::default().round(1.9)).unwrap();
    refused(make::sweep(m, &ring, &bend), "too tight");
    let hook =
        make::polyline(m, &[knee[0], knee[1], dvec3(3.0, 0.0, 9.0), dvec3(3.0, 0.0, 0.0)]).unwrap();
    refused(make::sweep(m, &ring, &hook), "too tight");
    let across = [dvec3(9.0, 0.0, 4.0), dvec3(-9.0, 0.0, 4.0)];
    let crossed = make::polyline(m, &[&knee[..], &across].concat()).unwrap();
    refused(make::sweep(m, &ring, &crossed), "runs into itself");
    let upright = Frame::from_z_and_x(dvec3(-10.0, 0.0, 0.0), DVec3::Y, DVec3::X).unwrap();
    let coil = make::helix(m, upright, 10.0, 3.5, 1.2).unwrap();
    refused(make::sweep(m, &ring, &coil), "runs into itself");
    let (disc, along) =
        (make::planar_face(m, &ring).unwrap(), make::polyline(m, &[ORIGIN, DVec3::X]).unwrap());
    refused(make::sweep_solid(m, &disc, &along), "moves along itself");
    let skew = make::polygon(
        m,
        &[ORIGIN, dvec3(0.0, 0.0, 30.0), dvec3(30.0, 0.0, 30.0), dvec3(20.0, 30.0, 5.0)],
    )
    .unwrap();
    let oblong =
        make::polygon(m, &flat(&[(-2.0, -1.0), (2.0, -1.0), (2.0, 1.0), (-2.0, 1.0)])).unwrap();
    refused(make::sweep(m, &oblong, &skew), "back turned by");
}

#[test]
fn corners_must_fit_their_sides_and_gaps_are_measured() {
    let m = &mut Model::new();
    let (points, options) =
        (flat(&[(0.0, 0.0), (4.0, 0.0), (4.0, 2.0), (0.0, 2.0)]), make::CornerOptions::default);
    refused(
        make::polygon_with(m, &points, &options().chamfer(1.5)),
        "from [4, 0, 0] is 2.0 long, but its corners take 3.0",
    );
    refused(make::polygon_with(m, &points, &options().round(-1.0)), "positive or zero");
    refused(make::polyline_with(m, &points, &options().round_at(3, 1.0)), "that of a corner");
    let edges = [segments(m, &[(0.0, 0.0), (1.0, 0.0)]), segments(m, &[(-0.25, 0.0), (-1.0, 0.0)])]
        .concat();
    refused(make::wire(m, &edges), "ends at [0, 0, 0], 2.500e-1 from the next");
    assert_eq!(make::wires(m, &edges).unwrap().len(), 2);
    assert_eq!(
        make::wires_with(m, &edges, &make::WireOptions::default().tolerance(0.3)).unwrap().len(),
        1
    );
}

#[test]
fn a_loop_that_retraces_itself_bounds_no_face() {
    let m = &mut Model::new();
    let arcs = [(); 2].map(|()| make::arc(m, DVec3::X, DVec3::Y, DVec3::NEG_X).unwrap());
    let slit = make::wire(m, arcs).unwrap();
    refused(make::planar_face(m, &slit), "crosses or touches");
}

#[test]
fn a_loft_may_not_cross_itself_between_its_ends() {
    let (m, smooth) = (&mut Model::new(), make::LoftOptions::default().smooth(true));
    let mut ring = |radius, z| make::circle(m, Frame::at(z * DVec3::Z).unwrap(), radius).unwrap();
    // The cubic through these radii is negative in the middle.
    let spool = [(20.0, 0.0), (1.0, 100.0), (1.0, 200.0), (20.0, 300.0)].map(|(r, z)| ring(r, z));
    refused(make::loft_solid_with(m, &spool, &smooth), "folds back");
    let points =
        [(9.0, 4.0), (-9.0, -4.0), (-9.0, 4.0), (12.0, -6.0)].map(|(x, y)| dvec3(x, y, 50.0));
    let closed = brepwright::geom::InterpolateOptions::default().closed(true);
    let eight = make::spline_with(m, &points, &closed).unwrap();
    refused(make::loft_solid(m, [&spool[0], &eight, &spool[3]]), "crosses or touches itself");
}

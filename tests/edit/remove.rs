use std::f64::consts::PI;

use brepwright::edit::{self, Error, RemoveOptions};
use brepwright::geom::{Curve2d, Frame, Surface};
use brepwright::glam::{DVec2, DVec3};
use brepwright::topo::{
    self, Continuity, Edge, EdgeRep, Face, Fate, Kind, Model, Orientation, Shape,
};
use brepwright::{brep, check, make, measure, mesh};

use crate::shapes::{hollow_cube, shift};
use crate::{Outcome, assert_clean, assert_near, assert_solid_of, count, records};

fn without(model: &mut Model, shape: &Shape, numbers: &[usize]) -> Shape {
    let faces: Vec<_> = numbers.iter().map(|&number| model.face(shape, number).unwrap()).collect();
    let result = edit::remove_faces(model, shape, faces).unwrap().into_shape();
    assert_clean(model, &result);
    result
}

fn child_kinds(model: &Model, shape: &Shape) -> Vec<Kind> {
    model.children(shape).unwrap().map(|child| child.kind()).collect()
}

#[test]
fn the_cylinder_without_its_bottom_is_a_shell_with_no_trace_of_it() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 10.0, 20.0)?;
    let before = brep::to_bytes(&model, &can)?;
    let cup = without(&mut model, &can, &[3]);
    assert_eq!(cup.kind(), Kind::Shell);
    assert_near(measure::area(&model, &cup)?, 500.0 * PI);
    assert_eq!(
        ["Surfaces", "Curve2ds", "Curves"].map(|table| records(&model, &cup, table)),
        [2, 5, 3]
    );
    assert_eq!(brep::to_bytes(&model, &can)?, before);
    Ok(())
}

#[test]
fn the_history_says_what_is_kept_changed_and_deleted() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 10.0, 20.0)?;
    let ([wall, top, bottom], rim) =
        ([1, 2, 3].map(|number| model.face(&can, number).unwrap()), model.edge(&can, 3)?);
    let cup = edit::remove_faces(&mut model, &can, [bottom.clone()])?;
    let history = cup.history();
    assert_eq!(
        (history.fate(&top), history.fate(&bottom)),
        (Some(Fate::Kept), Some(Fate::Deleted))
    );
    assert_eq!(history.fate(&can), Some(Fate::Changed(vec![cup.shape().clone()])));
    assert_eq!(history.follow(&rim.reversed()), [model.edge(cup.shape(), 3)?.reversed()]);
    assert!(
        history.fate(cup.shape()).is_none()
            && history.created().is_empty()
            && history.iter().count() == 13
    );

    let disc = edit::remove_faces(&mut model, cup.shape(), history.follow(&wall))?;
    let both = cup.then(&disc);
    assert_eq!(
        (both.history().fate(&rim), both.history().fate(&wall)),
        (Some(Fate::Deleted), Some(Fate::Deleted))
    );
    assert_eq!(both.history().follow(&top), model.subshapes::<Face>(disc.shape())?);
    Ok(())
}

#[test]
fn a_shell_that_falls_apart_becomes_several_and_emptied_parents_go() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let discs = without(&mut model, &can, &[1]);
    assert_eq!((discs.kind(), child_kinds(&model, &discs)), (Kind::Compound, vec![Kind::Shell; 2]));
    let nothing = without(&mut model, &can, &[1, 2, 3]);
    assert_eq!((nothing.kind(), child_kinds(&model, &nothing)), (Kind::Compound, vec![]));

    let ball = make::sphere(&mut model, 1.0)?;
    let inner = make::compound(&mut model, [ball])?;
    let both = make::compound(&mut model, [&*inner, &*can])?;
    let rest = without(&mut model, &both, &[1]);
    assert_eq!(model.children(&rest)?.collect::<Vec<_>>(), [can.into()]);
    Ok(())
}

#[test]
fn a_solid_stays_one_while_its_shells_enclose_it() -> Outcome {
    let mut model = Model::new();
    let hollow = hollow_cube(&mut model)?;
    let filled = without(&mut model, &hollow, &[7]);
    assert_eq!(filled.kind(), Kind::Solid);
    assert_solid_of(&model, &filled, 64.0);
    let opened = without(&mut model, &hollow, &[1]);
    assert_eq!(child_kinds(&model, &opened), [Kind::Shell; 2]);
    assert_eq!(without(&mut model, &hollow, &[1, 2, 3, 4, 5, 6]).kind(), Kind::Shell);
    Ok(())
}

#[test]
fn a_compound_holds_what_no_longer_fits() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let pair = model.builder().make_compsolid();
    model.builder().add(&pair, &cube)?;
    model.builder().add(&pair, &cube.moved(&shift(DVec3::X)))?;
    let rest = without(&mut model, &pair, &[1]);
    assert_eq!(
        (rest.kind(), child_kinds(&model, &rest)),
        (Kind::Compound, vec![Kind::Shell, Kind::Solid])
    );

    let stiffener = make::segment(&mut model, DVec3::splat(0.2), DVec3::splat(0.8))?;
    model.builder().thaw(&cube)?;
    model.builder().add(&cube, &stiffener.oriented(Orientation::Internal))?;
    let rest = without(&mut model, &cube, &[1]);
    assert_eq!(child_kinds(&model, &rest), [Kind::Shell, Kind::Edge]);
    Ok(())
}

#[test]
fn an_opened_solid_is_kept_on_request_and_is_then_invalid() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let face = model.face(&cube, 1)?;
    let open = edit::remove_faces_with(
        &mut model,
        &cube,
        [face],
        &RemoveOptions::default().keep_solids(true),
    )?;
    assert!(open.shape().kind() == Kind::Solid && !check::is_valid(&model, open.shape())?);
    Ok(())
}

#[test]
fn other_instances_are_left_alone_and_those_changed_alike_still_share() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let cans = [0.0, 3.0, 6.0].map(|x| can.moved(&shift(x * DVec3::X)));
    let row = make::compound(&mut model, &cans)?.reversed().moved(&shift(DVec3::Y)).reversed();
    let rest = without(&mut model, &row, &[3, 9]);
    let parts: Vec<_> = model.children(&rest)?.collect();
    assert_eq!(parts[1], model.children(&row)?.nth(1).unwrap());
    assert!(parts[0].kind() == Kind::Shell && parts[0].is_partner(&parts[2]));
    let rim = model.edge(&parts[0], 3)?;
    assert_eq!(model.edge_reps(&rim)?.len(), 2);

    let unplaced = model.face(&can, 1)?;
    let refused = edit::remove_faces(&mut model, &row, [unplaced]);
    assert!(matches!(refused, Err(Error::Topology(topo::Error::NotASubshape { .. }))));
    Ok(())
}

#[test]
fn meshes_polygons_continuities_and_vertex_representations_leave_with_their_face() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    mesh::tessellate(&mut model, &cube)?;
    let (gone, edge, vertex) =
        (model.face(&cube, 1)?, model.edge(&cube, 1)?, model.vertex(&cube, 1)?);
    let [a, b] =
        [0, 1].map(|side| model.ancestors::<Edge, Face>(&cube).unwrap().of(&edge)[side].clone());
    let uv: DVec2 = model.uv(&vertex, &gone)?;
    model.builder().set_continuity(&edge, &a, &b, Continuity::G1)?;
    model.builder().set_uv(&vertex, &gone, uv, 0.0)?;

    let rest = without(&mut model, &cube, &[1]);
    let tables = ["Surfaces", "Triangulations", "PolygonOnTriangulations"]
        .map(|table| records(&model, &rest, table));
    assert_eq!(tables, [5, 5, 20]);
    assert_eq!(count(&model, &rest, Kind::Vertex), 8);
    Ok(())
}

#[test]
fn a_seam_between_two_faces_of_one_surface_keeps_the_side_that_is_left() -> Outcome {
    let mut model = Model::new();
    let tube =
        make::face(&mut model, Surface::cylinder(Frame::XYZ, 1.0)?, (0.0, 2.0 * PI), (0.0, 1.0))?;
    let (from, to) = (model.vertex(&tube, 1)?, model.vertex(&tube, 2)?);
    let halves = edit::split_face(&mut model, &tube, &tube, &from, &to)?.into_shape();
    let rest = without(&mut model, &halves, &[1]);
    for edge in model.subshapes::<Edge>(&rest)? {
        assert!(matches!(model.edge_reps(&edge)?, [EdgeRep::Curve { .. }, EdgeRep::Pcurve { .. }]));
    }
    assert_near(measure::area(&model, &rest)?, PI);
    Ok(())
}

#[test]
fn the_surface_goes_from_edges_that_do_not_bound_the_face_too() -> Outcome {
    for (is_placed, has_curve) in [(false, true), (true, true), (false, false), (true, false)] {
        let mut model = Model::new();
        let can = make::cylinder(&mut model, 10.0, 20.0)?;
        let can = if is_placed { can.moved(&shift(DVec3::ONE)) } else { can };
        let wall = model.face(&can, 1)?;
        let slope = Curve2d::line(DVec2::ONE, DVec2::ONE)?;
        let loose = if has_curve {
            make::edge_on_surface(&mut model, &wall, slope, (0.0, 1.0))?
        } else {
            let mut builder = model.builder();
            let edge = builder.make_edge();
            builder.set_pcurve(&edge, &wall, slope, 1e-7)?;
            builder.set_range(&edge, (0.0, 1.0))?;
            edge
        };
        let both = make::compound(&mut model, [can.as_ref(), loose.as_ref()])?;
        let edited = edit::remove_faces(&mut model, &both, [wall])?;
        assert_eq!(records(&model, edited.shape(), "Surfaces"), 2, "{is_placed} {has_curve}");
        let loose = edited.history().follow_one(&loose)?;
        assert_near(measure::length(&model, &loose)?, 50.5_f64.sqrt());
    }
    Ok(())
}

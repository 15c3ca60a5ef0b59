//! Healing by extending the neighbours, moving faces, and finding features.

use std::f64::consts::{PI, TAU};
use std::ops::ControlFlow;

use brepwright::edit::{
    self, DefeatureOptions, Edited, Error, FeatureKind, MoveOptions, RemoveOptions,
};
use brepwright::geom::{Curve, Frame, Surface, Transform};
use brepwright::glam::{DVec2, DVec3, dvec3};
use brepwright::topo::{Edge, Face, Fate, Kind, Model, Shape, Solid};
use brepwright::{brep, check, make, measure};

use crate::shapes::{hollow_cube, plate, shift, turned, walls};
use crate::{Outcome, assert_near, assert_solid_of, count};

const SLOTTED: [(f64, f64); 8] = [
    (0.0, 0.0),
    (9.0, 0.0),
    (9.0, 6.0),
    (6.0, 6.0),
    (6.0, 4.0),
    (3.0, 4.0),
    (3.0, 6.0),
    (0.0, 6.0),
];

fn problem(model: &mut Model, name: &str) -> Outcome<Shape> {
    let path = crate::common::fixture("problems").join(format!("{name}.brep"));
    Ok(brep::read_file(model, path)?.shape()?.clone())
}

/// The problems' files come with warnings of their own.
#[track_caller]
fn assert_valid_of(model: &Model, shape: &Shape, volume: f64) {
    assert!(check::is_valid(model, shape).unwrap());
    assert_near(measure::volume(model, shape).unwrap(), volume);
}

fn heal(model: &mut Model, shape: &Shape, faces: &[Face]) -> Result<Edited, Error> {
    edit::remove_faces_with(model, shape, faces, &RemoveOptions::default().heal(true))
}

fn face_at(model: &Model, shape: &Shape, point: [f64; 3]) -> Outcome<Face> {
    Ok(measure::select::<Face>(model, shape).nearest_to(point.into()).one()?)
}

/// The outline in XY, 10 high.
fn prism(model: &mut Model, outline: &[(f64, f64)]) -> Outcome<Solid> {
    let wire =
        make::polygon(model, &Vec::from_iter(outline.iter().map(|&(x, y)| dvec3(x, y, 0.0))))?;
    let base = make::planar_face(model, &wire)?;
    Ok(make::extrude(model, &base, 10.0 * DVec3::Z)?)
}

#[test]
fn blends_slots_and_holes_over_edges_give_the_plain_part() -> Outcome {
    let cases: [(&str, &[usize], [usize; 2], f64); 9] = [
        ("boss-root-fillet", &[2], [8, 15], 12000.0 + 200.0 * PI),
        ("corner-round", &[3], [6, 12], 12000.0),
        ("chamfer-on-box", &[3], [6, 12], 12000.0),
        ("chamfer-on-shaft", &[2], [3, 3], 4000.0 * PI),
        ("hole-across-seam", &[2], [3, 3], 4000.0 * PI),
        ("hole-meeting-bore", &[6, 9], [7, 15], 24000.0 - 320.0 * PI),
        ("countersunk-hole", &[7], [7, 15], 12000.0 - 40.0 * PI),
        ("through-slot", &[8, 9, 10], [6, 12], 12000.0),
        ("hole-through-ball", &[2], [1, 3], 4000.0 * PI / 3.0),
    ];
    for (name, numbers, counts, volume) in cases {
        let mut model = Model::new();
        let part = problem(&mut model, name)?;
        let faces = numbers
            .iter()
            .map(|&number| model.face(&part, number))
            .collect::<Result<Vec<_>, _>>()?;
        let healed = heal(&mut model, &part, &faces)?.into_shape();
        assert_eq!(
            [Kind::Face, Kind::Edge].map(|kind| count(&model, &healed, kind)),
            counts,
            "{name}"
        );
        assert_valid_of(&model, &healed, volume);
    }
    Ok(())
}

#[test]
fn the_history_says_what_became_of_each_face_and_edge() -> Outcome {
    let mut model = Model::new();
    let slotted = prism(&mut model, &SLOTTED)?;
    let at = |point| face_at(&model, &slotted, point);
    let slot = [at([6.0, 5.0, 5.0])?, at([4.5, 4.0, 5.0])?, at([3.0, 5.0, 5.0])?];
    let (lands, back) = ([at([1.0, 6.0, 5.0])?, at([8.0, 6.0, 5.0])?], at([4.0, 0.0, 5.0])?);
    let cut_edge =
        measure::select::<Edge>(&model, &slotted).nearest_to(dvec3(1.0, 6.0, 0.0)).one()?;
    let healed = heal(&mut model, &slotted, &slot)?;
    assert_solid_of(&model, healed.shape(), 540.0);
    let history = healed.history();
    assert!(slot.iter().all(|face| history.fate(face) == Some(Fate::Deleted)));
    assert_eq!(history.fate(&back), Some(Fate::Kept));
    assert_eq!(history.follow_one(&lands[0])?, history.follow_one(&lands[1])?);
    assert_near(measure::length(&model, &*history.follow_one(&cut_edge)?)?, 9.0);
    assert_solid_of(&model, &slotted, 480.0);
    Ok(())
}

#[test]
fn a_floor_that_was_not_named_goes_only_because_it_must() -> Outcome {
    let mut model = Model::new();
    let part = prism(&mut model, &SLOTTED)?;
    let at = |point| face_at(&model, &part, point);
    let (sides, floor) = ([at([6.0, 5.0, 5.0])?, at([3.0, 5.0, 5.0])?], at([4.5, 4.0, 5.0])?);
    let healed = heal(&mut model, &part, &sides)?;
    assert_solid_of(&model, healed.shape(), 540.0);
    assert_eq!(healed.history().fate(&floor), Some(Fate::Deleted));
    Ok(())
}

#[test]
fn a_drilled_hole_takes_its_tip_along_and_a_counterbore_leaves_its_hole() -> Outcome {
    let mut model = Model::new();
    let drilled = turned(
        &mut model,
        &[(0.0, 0.0), (9.0, 0.0), (9.0, 5.0), (1.0, 5.0), (1.0, 3.0), (0.0, 2.0)],
    )?;
    let wall = walls(&model, &drilled, 1.0);
    let healed = heal(&mut model, &drilled, &wall)?;
    assert_solid_of(&model, healed.shape(), 405.0 * PI);
    let bored = turned(
        &mut model,
        &[(1.0, 0.0), (9.0, 0.0), (9.0, 5.0), (2.0, 5.0), (2.0, 3.0), (1.0, 3.0)],
    )?;
    let wall = walls(&model, &bored, 2.0);
    let healed = heal(&mut model, &bored, &wall)?;
    assert_solid_of(&model, healed.shape(), 400.0 * PI);
    Ok(())
}

#[test]
fn a_flat_on_a_ring_leaves_the_whole_torus() -> Outcome {
    let mut model = Model::new();
    let (a, b) = (dvec3(5.6, 0.0, 0.8), dvec3(4.4, 0.0, 0.8));
    let edges =
        [make::arc(&mut model, a, dvec3(5.0, 0.0, -1.0), b)?, make::segment(&mut model, b, a)?];
    let wire = make::wire(&mut model, edges)?;
    let section = make::planar_face(&mut model, &wire)?;
    let ring: Solid = make::revolve(&mut model, &section, DVec3::ZERO, DVec3::Z, TAU)?;
    let flat = face_at(&model, &ring, [5.0, 0.0, 0.8])?;
    let healed = heal(&mut model, &ring, &[flat])?;
    assert_solid_of(&model, healed.shape(), 10.0 * PI * PI);
    Ok(())
}

#[test]
fn neighbours_that_never_meet_or_would_run_through_others_are_refused() -> Outcome {
    let mut model = Model::new();
    let block = make::cuboid(&mut model, DVec3::splat(2.0))?;
    let top = model.face(&block, 6)?;
    let error = heal(&mut model, &block, &[top]).unwrap_err();
    assert!(
        matches!(&error, Error::CannotHeal { faces, .. } if faces[0].to_string() == "Face6"),
        "{error}"
    );

    // A post rises from the floor of a cavity through the neck that leads to it.
    let outline = [
        (0.0, 0.0),
        (5.0, 0.0),
        (5.0, 5.0),
        (2.0, 5.0),
        (2.0, 4.0),
        (4.0, 4.0),
        (4.0, 1.0),
        (1.0, 1.0),
        (1.0, 7.0),
        (0.0, 7.0),
    ];
    let jar = turned(&mut model, &outline)?;
    let neck = walls(&model, &jar, 2.0);
    let error = heal(&mut model, &jar, &neck).unwrap_err().to_string();
    assert!(error.contains("would pass through"), "{error}");
    Ok(())
}

#[test]
fn an_offset_thickens_a_wall_or_narrows_a_bore_and_keeps_the_topology() -> Outcome {
    let mut model = Model::new();
    let drilled = problem(&mut model, "drilled-plate")?;
    let top = model.face(&drilled, 3)?;
    let thicker = edit::offset_faces(&mut model, &drilled, [&top], 5.0)?;
    assert_valid_of(&model, thicker.shape(), 15.0 * (1200.0 - 16.0 * PI));
    for kind in [Kind::Face, Kind::Edge, Kind::Vertex] {
        assert_eq!(count(&model, thicker.shape(), kind), count(&model, &drilled, kind));
    }
    let plate = plate(&mut model)?;
    let bore = walls(&model, &plate, 1.0);
    let narrower = edit::offset_faces(&mut model, &plate, &bore, 0.5)?;
    assert_solid_of(&model, narrower.shape(), 160.0 - 0.5 * PI);
    let side = face_at(&model, &plate, [0.0, 4.0, 1.0])?;
    assert_eq!(narrower.history().fate(&side), Some(Fate::Kept));
    Ok(())
}

#[test]
fn faces_are_shifted_tilted_or_put_on_another_surface() -> Outcome {
    let mut model = Model::new();
    let plate = plate(&mut model)?;
    let bore = walls(&model, &plate, 1.0);
    let shifted = edit::move_faces(
        &mut model,
        &plate,
        &bore,
        &Transform::translation(dvec3(-2.0, 2.0, 0.0))?,
    )?;
    let centre = measure::volume_properties(&model, shifted.shape())?.ok_or("no solid")?.centre();
    assert!(centre.abs_diff_eq(dvec3(5.0, 4.0, 1.0), 1e-9), "{centre}");

    let side = face_at(&model, &plate, [0.0, 4.0, 1.0])?;
    let tilted = edit::move_faces(
        &mut model,
        &plate,
        [&side],
        &Transform::rotation(DVec3::ZERO, DVec3::Y, PI / 4.0)?,
    )?;
    assert_solid_of(&model, tilted.shape(), 144.0 - 2.0 * PI);

    let rod = make::cylinder(&mut model, 3.0, 10.0)?;
    let (top, dome) = (model.face(&rod, 2)?, Surface::sphere(Frame::at(DVec3::Z * 6.0)?, 5.0)?);
    let domed = edit::replace_surface(&mut model, &rod, &top, &dome)?;
    assert_solid_of(&model, domed.shape(), 90.0 * PI + PI * 14.0 / 3.0);
    Ok(())
}

#[test]
fn tangent_faces_go_along_on_request() -> Outcome {
    let mut model = Model::new();
    let part = problem(&mut model, "corner-round")?;
    let round = model.face(&part, 3)?;
    let error = edit::offset_faces(&mut model, &part, [&round], -0.5).unwrap_err().to_string();
    assert!(error.contains("tangent"), "{error}");
    let moved = edit::offset_faces_with(
        &mut model,
        &part,
        [&round],
        0.5,
        &MoveOptions::default().tangent(true),
    )?;
    let sharp = heal(&mut model, moved.shape(), &moved.history().follow(&round))?;
    let [before, after] =
        [&part, sharp.shape()].map(|shape| measure::bounds(&model, shape).unwrap().unwrap().size());
    assert_near((after - before).element_sum(), 1.0);
    assert_solid_of(&model, sharp.shape(), after.element_product());
    Ok(())
}

#[test]
fn a_move_that_would_change_the_topology_is_refused_by_name() -> Outcome {
    let mut model = Model::new();
    let (plate, hollow) = (Shape::from(plate(&mut model)?), Shape::from(hollow_cube(&mut model)?));
    let (bore, top) =
        (walls(&model, &plate, 1.0).remove(0), face_at(&model, &plate, [5.0, 4.0, 2.0])?);
    let cavity = model.face(&hollow, 7)?;
    let cases = [
        (&plate, &top, -3.0, "would vanish"),
        (&plate, &bore, 1.0, "past its centre of curvature"),
        (&plate, &bore, -1.5, "Face"),
        (&hollow, &cavity, -1.1, "would pass through"),
    ];
    for (shape, face, distance, words) in cases {
        let error = edit::offset_faces(&mut model, shape, [face], distance).unwrap_err();
        assert!(
            matches!(&error, Error::CannotMoveFaces { problem, .. } if problem.contains(words)),
            "{error}"
        );
    }
    let outside =
        edit::move_faces(&mut model, &hollow, [&cavity], &Transform::translation(DVec3::X * 9.0)?);
    assert!(matches!(outside, Err(Error::CannotMoveFaces { .. })));
    let scaled =
        edit::move_faces(&mut model, &plate, [&top], &Transform::scaling(DVec3::ZERO, 2.0)?);
    assert!(matches!(scaled, Err(Error::InvalidArgument { .. })));
    Ok(())
}

#[test]
fn features_are_found_by_kind_and_size() -> Outcome {
    use FeatureKind::{Chamfer, Fillet, Hole};
    let mut model = Model::new();
    let mut found = |name: &str, holes: f64, blends: f64| -> Outcome<Vec<_>> {
        let part = problem(&mut model, name)?;
        let features = edit::find_features(
            &model,
            &part,
            &DefeatureOptions::default().holes(holes).blends(blends),
        )?;
        Ok(features.iter().map(|feature| (feature.kind(), feature.faces().len())).collect())
    };
    assert_eq!(found("countersunk-hole", 4.0, 9.0)?, [(Hole, 2)]);
    assert_eq!(found("countersunk-hole", 3.9, 9.0)?, [(Chamfer, 1)]);
    assert_eq!(found("boss-root-fillet", 99.0, 4.0)?, [(Fillet, 1)]);
    assert_eq!(found("chamfer-on-shaft", 99.0, 9.0)?, [(Chamfer, 1)]);
    assert_eq!(found("corner-round", 99.0, 0.01)?, []);
    assert_eq!(found("through-slot", 99.0, 99.0)?, []);
    Ok(())
}

#[test]
fn a_part_that_is_placed_twice_is_defeatured_once_and_can_be_cancelled() -> Outcome {
    let mut model = Model::new();
    let plate = Shape::from(plate(&mut model)?);
    let pair = make::compound(&mut model, [plate.clone(), plate.moved(&shift(DVec3::Z * 5.0))])?;
    let options = DefeatureOptions::default().holes(2.0);
    let plain = edit::defeature(&mut model, &pair, &options)?;
    assert_eq!((plain.removed().len(), plain.kept().len(), plain.removed()[0].size()), (2, 0, 2.0));
    assert!(
        plain
            .removed()
            .iter()
            .all(|hole| plain.history().fate(&hole.faces()[0]) == Some(Fate::Deleted))
    );
    assert_solid_of(&model, plain.shape(), 320.0);
    let solids = model.subshapes::<Solid>(plain.shape())?;
    assert!(solids[0].is_partner(&solids[1]));
    let stopped = edit::defeature(&mut model, &pair, &options.progress(|_| ControlFlow::Break(())));
    assert!(matches!(stopped, Err(Error::Cancelled)));
    Ok(())
}

#[test]
fn a_relief_groove_goes_without_the_journal_beyond_it() -> Outcome {
    let mut model = Model::new();
    let shoulder = [(0.0, 0.0), (9.0, 0.0), (9.0, 5.0), (5.0, 5.0)];
    let journal = [(5.0, 7.0), (6.0, 7.0), (6.0, 20.0), (0.0, 20.0)];
    let shaft = turned(&mut model, &[shoulder, journal].concat())?;
    let groove =
        [face_at(&model, &shaft, [0.0, 5.0, 6.0])?, face_at(&model, &shaft, [0.0, 5.5, 7.0])?];
    let healed = heal(&mut model, &shaft, &groove)?.into_shape();
    assert_solid_of(&model, &healed, PI * (81.0 * 5.0 + 36.0 * 15.0));
    Ok(())
}

#[test]
fn the_walls_of_a_slit_go_together() -> Outcome {
    let mut model = Model::new();
    let outside = [(4.0, 0.0), (0.0, 0.0), (0.0, 9.0), (9.0, 9.0), (9.0, 0.0), (5.0, 0.0)];
    let inside = [(5.0, 2.0), (7.0, 2.0), (7.0, 7.0), (2.0, 7.0), (2.0, 2.0), (4.0, 2.0)];
    let collar = prism(&mut model, &[outside, inside].concat())?;
    let slit =
        [face_at(&model, &collar, [4.0, 1.0, 5.0])?, face_at(&model, &collar, [5.0, 1.0, 5.0])?];
    let healed = heal(&mut model, &collar, &slit)?.into_shape();
    assert_solid_of(&model, &healed, 10.0 * (81.0 - 25.0));
    assert_eq!(count(&model, &healed, Kind::Face), 10);
    Ok(())
}

#[test]
fn a_sharp_corner_breaks_through_a_thin_wall() -> Outcome {
    let mut model = Model::new();
    let outside = [(20.0, 0.0), (5.0, 0.0), (0.0, 5.0), (0.0, 20.0)];
    let inside = [(1.0, 20.0), (1.0, 5.5), (5.5, 1.0), (20.0, 1.0)];
    let angle = prism(&mut model, &[outside, inside].concat())?;
    let bevel = face_at(&model, &angle, [3.25, 3.25, 5.0])?;
    let cut = heal(&mut model, &angle, &[bevel])?.into_shape();
    assert_eq!(count(&model, &cut, Kind::Solid), 2);
    assert_valid_of(&model, &cut, 2.0 * 10.0 * 15.5);
    Ok(())
}

#[test]
fn the_corners_of_a_thin_plate_are_chamfers() -> Outcome {
    let mut model = Model::new();
    let bevelled = prism(
        &mut model,
        &[(0.0, 0.0), (200.0, 0.0), (200.0, 90.0), (190.0, 100.0), (0.0, 100.0)],
    )?;
    let plain = edit::defeature(&mut model, &bevelled, &DefeatureOptions::default().blends(10.0))?;
    assert_solid_of(&model, plain.shape(), 200_000.0);
    Ok(())
}

#[test]
fn a_torus_is_not_offset_through_its_own_axis() -> Outcome {
    let mut model = Model::new();
    let ring = make::torus(&mut model, 8.0, 5.0)?;
    let face = model.face(&ring, 1)?;
    let thicker = edit::offset_faces(&mut model, &ring, [&face], 2.0)?;
    assert_solid_of(&model, thicker.shape(), TAU * 8.0 * PI * 49.0);
    let closed = edit::offset_faces(&mut model, &ring, [&face], 4.0);
    assert!(matches!(closed, Err(Error::CannotMoveFaces { .. })), "{closed:?}");
    let horn = edit::offset_faces(&mut model, &ring, [&face], 3.0)?.into_shape();
    let face = model.face(&horn, 1)?;
    assert!(edit::offset_faces(&mut model, &horn, [face], 1.0).is_err());
    Ok(())
}

#[test]
fn a_refusal_leaves_nothing_in_the_model() -> Outcome {
    let mut model = Model::new();
    let drilled = plate(&mut model)?;
    let (bore, end) = (walls(&model, &drilled, 1.0), face_at(&model, &drilled, [0.0, 4.0, 1.0])?);
    let contents = |model: &Model| [model.tshape_count(), model.geometry_count::<Curve>()];
    let before = contents(&model);
    assert!(edit::offset_faces(&mut model, &drilled, bore, -6.0).is_err());
    assert!(heal(&mut model, &drilled, &[end]).is_err());
    assert_eq!(contents(&model), before);
    Ok(())
}

#[test]
fn a_pyramid_of_many_sides_regrows_its_tip() -> Outcome {
    let mut model = Model::new();
    let mut section = |radius: f64, z: f64| {
        let corner =
            |side: u8| (DVec2::from_angle(TAU * f64::from(side) / 24.0) * radius).extend(z);
        make::polygon(&mut model, &Vec::from_iter((0..24).map(corner)))
    };
    let sections = [section(6.0, 0.0)?, section(2.0, 12.0)?];
    let frustum = make::loft_solid(&mut model, &sections)?;
    let top = face_at(&model, &frustum, [0.0, 0.0, 12.0])?;
    let pyramid = heal(&mut model, &frustum, &[top])?.into_shape();
    assert_solid_of(&model, &pyramid, 12.0 * 36.0 * libm::sin(TAU / 24.0) * 18.0 / 3.0);
    Ok(())
}

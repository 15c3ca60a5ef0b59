//! Solids and cavities, what is kept, and the history.

use brepwright::glam::DVec3;
use brepwright::topo::{Edge, Face, Fate, Kind, Model, Shape, Shell, Vertex};
use brepwright::{brep, edit, make};

use crate::pieces::*;

#[test]
fn nested_shells_are_cavities_and_islands() -> Outcome {
    let model = &mut Model::new();
    let mut faces = Vec::new();
    for (corner, size) in [(1.0, 3.0), (0.0, 5.0), (2.0, 1.0), (9.0, 2.0)] {
        faces.extend(cube(model, DVec3::splat(corner), size)?);
    }
    let sewn = sew(model, &faces)?;
    assert_solids(model, sewn.shape(), &[98.0, 1.0, 8.0]);
    Ok(())
}

#[test]
fn the_history_leads_to_what_was_merged_and_the_input_is_untouched() -> Outcome {
    let model = &mut Model::new();
    let faces = cube(model, DVec3::ZERO, 1.0)?;
    let loose = make::compound(model, &faces)?;
    let before = brep::to_bytes(model, &loose)?;
    let sewn = edit::sew(model, &loose)?;
    assert_eq!(brep::to_bytes(model, &loose)?, before);

    let history = sewn.history();
    for old in model.subshapes::<Vertex>(&loose)? {
        assert_eq!(model.point(&history.follow(&old)[0])?, model.point(&old)?);
    }
    for old in model.subshapes::<Edge>(&loose)? {
        let start = |edge: &Edge| model.point(model.ends(edge)?[0].as_ref().unwrap());
        assert_eq!(start(&history.follow(&old)[0])?, start(&old)?);
    }
    for (old, new) in faces.iter().zip(model.subshapes::<Face>(sewn.shape())?) {
        assert!(matches!(&history.follow(old)[..], [only] if only.is_same(&new)));
    }
    let created: Vec<Kind> = history.created().iter().map(Shape::kind).collect();
    assert_eq!(created, [Kind::Solid, Kind::Shell]);
    Ok(())
}

#[test]
fn what_needs_no_sewing_is_kept_in_its_place() -> Outcome {
    let model = &mut Model::new();
    let ball: Shape = make::sphere(model, 9.0)?.into();
    let line: Shape = make::segment(model, DVec3::ZERO, DVec3::X)?.into();
    let group: Shape = make::compound(model, [&ball])?.into();
    let stray = polygon(model, &at_height(&square([7.0; 2], 1.0), 0.0))?;
    let faces = cube(model, DVec3::ZERO, 1.0)?;
    let all = [std::slice::from_ref(&line), &faces[..], &[group.clone(), stray.clone()]].concat();

    let sewn = sew(model, &all)?;
    let children: Vec<Shape> = model.children(sewn.shape())?.collect();
    assert_eq!(children, [line, children[1].clone(), group, stray]);
    assert_solids(model, &children[1], &[1.0]);
    assert_eq!(edit::sew(model, sewn.shape())?.shape(), sewn.shape());

    let nothing: Shape = make::compound(model, &faces[..0])?.into();
    assert_eq!(edit::sew(model, &nothing)?.shape(), &nothing);
    Ok(())
}

#[test]
fn a_shell_takes_its_missing_face() -> Outcome {
    let model = &mut Model::new();
    let faces = cube(model, DVec3::ZERO, 1.0)?;
    let cup = sew(model, &faces[..5])?;
    assert_eq!((cup.shape().kind(), cup.free_edges().len()), (Kind::Shell, 4));
    let bottom = model.face(cup.shape(), 5)?;

    let whole = sew(model, &[cup.shape().clone(), faces[5].clone()])?;
    assert_solids(model, whole.shape(), &[1.0]);
    assert_eq!(whole.history().fate(&bottom), Some(Fate::Kept));
    let shell = model.shell(whole.shape(), 1)?;
    assert!(whole.history().follow(&cup.shape().cast::<Shell>()?)[0].is_same(&shell));
    Ok(())
}

#[test]
fn solids_that_are_inside_out_or_unsewn_are_mended() -> Outcome {
    let model = &mut Model::new();
    let block = make::cuboid(model, DVec3::ONE)?;
    let turned = edit::sew(model, &block.reversed())?;
    assert_solids(model, turned.shape(), &[1.0]);

    let faces = apart(model, &block)?;
    let mut builder = model.builder();
    let (solid, shell) = (builder.make_solid(), builder.make_shell());
    faces.iter().try_for_each(|face| builder.add(&shell, face))?;
    builder.add(&solid, &shell)?;
    let sewn = edit::sew(model, &solid)?;
    assert_solids(model, sewn.shape(), &[1.0]);
    assert_eq!(sewn.history().follow(&solid), [sewn.shape().cast()?]);
    Ok(())
}

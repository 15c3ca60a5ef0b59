//! Shapes whose trees differ.

use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Model, Shape};
use brepwright::{compare, edit, make};
use pretty_assertions::assert_eq;

use crate::{Outcome, can, group, report, shift};

#[test]
fn a_removed_face_is_reported_as_that_whatever_its_number() -> Outcome {
    let mut model = Model::new();
    let block = make::cuboid(&mut model, dvec3(1.0, 2.0, 3.0))?;
    for number in 1..=6 {
        let face = model.face(&block, number)?;
        let opened = edit::remove_faces(&mut model, &block, [face])?.into_shape();
        let expected = [
            &format!("Face{number} was removed from Shell1"),
            "Solid1 was replaced by a shell, Shell1 of the second",
            "Shell1: closed flag was cleared",
        ];
        assert_eq!(report(&model, &block, &opened)?, expected);
        let added = format!("Face{number} of the second was added to Shell1");
        assert_eq!(report(&model, &opened, &block)?[0], added);
    }
    Ok(())
}

#[test]
fn a_removal_does_not_hide_an_edit_or_make_others_look_edited() -> Outcome {
    let mut model = Model::new();
    let mut row = |sizes: &[(f64, f64)]| {
        let block = |&(x, size)| {
            Ok(make::cuboid(&mut model, DVec3::splat(size))?.moved(&shift([x, 0.0, 0.0])).into())
        };
        let blocks = sizes.iter().map(block).collect::<Outcome<Vec<Shape>>>()?;
        group(&mut model, &blocks)
    };
    let before = row(&[(0.0, 1.0), (5.0, 2.0), (10.0, 3.0)])?;
    let after = row(&[(5.0, 2.0), (10.25, 3.0)])?;
    let expected = ["Solid1 was removed from Compound1", "Solid3 in Compound1 moved by 0.25"];
    assert_eq!(report(&model, &before, &after)?, expected);
    Ok(())
}

#[test]
fn one_of_many_instances_is_told_from_the_others() -> Outcome {
    let mut model = Model::new();
    let can = can(&mut model)?;
    let mut cans = Vec::from_iter(
        (0..2000).map(|index| can.moved(&shift([f64::from(index) * 30.0, 0.0, 0.0]))),
    );
    let all = group(&mut model, &cans)?;
    cans.remove(6);
    let fewer = group(&mut model, &cans)?;
    assert_eq!(report(&model, &all, &fewer)?, ["Solid7 was removed from Compound1"]);
    cans.swap(0, 1000);
    let shuffled = group(&mut model, &cans)?;
    assert_eq!(
        report(&model, &fewer, &shuffled)?,
        ["Compound1 holds its children in another order"]
    );
    Ok(())
}

#[test]
fn an_instance_differs_from_a_copy() -> Outcome {
    let mut model = Model::new();
    let (can, copy) = (can(&mut model)?, can(&mut model)?);
    let shared = group(&mut model, &[can.clone(), can.moved(&shift([30.0, 0.0, 0.0]))])?;
    let separate = group(&mut model, &[can, copy.moved(&shift([30.0, 0.0, 0.0]))])?;
    let split = "Solid2 is no longer shared: the second has Solid2 for one of its uses";
    assert_eq!(report(&model, &shared, &separate)?, [split]);
    let merged = "Solid2 is no longer separate: the second shares Solid2 for it";
    assert_eq!(report(&model, &separate, &shared)?, [merged]);
    Ok(())
}

#[test]
fn equal_locations_differ_only_where_that_changes_what_is_the_same() -> Outcome {
    let mut model = Model::new();
    let (can, step) = (can(&mut model)?, shift([1.0, 0.0, 0.0]));
    assert_eq!(
        compare::diff(
            &model,
            &can.moved(&step.pow(2)?),
            &model,
            &can.moved(&shift([2.0, 0.0, 0.0]))
        )?,
        []
    );

    let twice = group(&mut model, &[can.moved(&step), can.moved(&step)])?;
    let two = group(&mut model, &[can.moved(&step), can.moved(&shift([1.0, 0.0, 0.0]))])?;
    let expected = "Compound1 shares its locations differently, which changed its distinct solid count from 1 to 2";
    assert_eq!(report(&model, &twice, &two)?, [expected]);
    Ok(())
}

#[test]
fn deep_nesting_and_endless_placements_take_one_visit_each() -> Outcome {
    let mut model = Model::new();
    let mut tower = |x, depth, doubles| -> Outcome<Shape> {
        let vertex: Shape = model.builder().make_vertex(DVec3::X * x, 1e-7)?.into();
        (0..depth).try_fold(vertex, |inner, _| match doubles {
            true => group(&mut model, &[inner.moved(&shift([1.0, 0.0, 0.0])), inner]),
            false => group(&mut model, &[inner]),
        })
    };
    let deep = [tower(0.0, 200_000, false)?, tower(1.0, 200_000, false)?];
    let wide = [tower(0.0, 100, true)?, tower(1.0, 100, true)?];
    assert_eq!(report(&model, &deep[0], &deep[1])?, ["Vertex1 moved by 1"]);
    assert_eq!(report(&model, &wide[0], &wide[1])?, ["some vertex moved by 1"]);
    Ok(())
}

//! What is written reads back as the same shape, or says what it lacks.

use std::ops::ControlFlow;

use brepwright::geom::Transform;
use brepwright::glam::DVec3;
use brepwright::step::{self, Unit, WriteError, WriteOptions};
use brepwright::topo::{Kind, Location, Model, Shape, Solid};
use brepwright::{brep, fixtures, make, measure};

use crate::common::{Outcome, count, fixture, shift};
use crate::support::*;

fn written(model: &Model, shape: &Shape, options: &WriteOptions) -> (String, Vec<String>) {
    let mut bytes = Vec::new();
    let outcome = step::write_with(&mut bytes, model, shape, options).unwrap();
    assert!(bytes.is_ascii());
    (String::from_utf8(bytes).unwrap(), outcome.omitted().iter().map(ToString::to_string).collect())
}

fn zoo(name: &str) -> (Model, Shape) {
    let mut model = Model::new();
    let shape = brep::read_file(&mut model, fixture(&format!("zoo/{name}.brep")))
        .unwrap()
        .into_shape()
        .unwrap();
    (model, shape)
}

/// What differs after writing and reading.
fn difference(model: &Model, shape: &Shape) -> Outcome<Option<String>> {
    let (text, omitted) = written(model, shape, &WriteOptions::default());
    let back = read_with(&text, &Default::default())?;
    let volume = |model: &Model, shape: &Shape| -> Outcome<f64> {
        model
            .subshapes::<Solid>(shape)?
            .iter()
            .map(|solid| Ok(measure::volume(model, solid)?.abs()))
            .sum()
    };
    let facts = |model: &Model, shape: &Shape| -> Outcome<Vec<f64>> {
        let bounds = measure::bounds(model, shape)?.ok_or("no bounds")?;
        let sizes = [
            count(model, shape, Kind::Solid) as f64,
            volume(model, shape)?,
            measure::area(model, shape)?,
        ];
        Ok([sizes, bounds.min().into(), bounds.max().into()].concat())
    };
    let (before, after) = (facts(model, shape)?, facts(&back.model, back.shape())?);
    let is_same = before.iter().zip(&after).all(|(a, b)| (a - b).abs() <= 1e-5 * a.abs().max(1.0));
    let lost = [omitted, back.omitted()].concat();
    Ok((!is_same || !lost.is_empty()).then(|| format!("{after:?} for {before:?}, {lost:?}")))
}

#[track_caller]
fn assert_all_survive(cases: impl Iterator<Item = (String, (Model, Shape))>) {
    let outcomes = cases.map(|(name, (model, shape))| {
        (name, difference(&model, &shape).unwrap_or_else(|error| Some(error.to_string())))
    });
    let outcomes: Vec<_> = outcomes.collect();
    let failures: Vec<_> = outcomes
        .iter()
        .filter_map(|(name, problem)| Some(format!("{name}: {}", problem.as_ref()?)))
        .collect();
    assert!(outcomes.len() > 20 && failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn the_zoo_survives() {
    let files = std::fs::read_dir(fixture("zoo")).unwrap().map(|entry| entry.unwrap().path());
    let mut names: Vec<String> =
        files.map(|path| path.file_stem().unwrap().to_string_lossy().into()).collect();
    names.retain(|name| {
        ["part-", "placed-", "surface-", "curves-3d"].iter().any(|start| name.starts_with(start))
    });
    assert_all_survive(names.into_iter().map(|name| (name.clone(), zoo(&name))));
}

#[test]
fn random_models_survive() {
    let options = fixtures::RandomOptions::default().defect_share(0.0);
    let models = (0..24).map(|index| fixtures::random_with(18, index, &options).unwrap());
    assert_all_survive(models.map(|own| (own.name().into(), own.into_parts())));
}

#[test]
fn a_whole_sphere_is_bounded_by_a_vertex() {
    let (model, hollow) = zoo("part-void");
    assert_eq!(
        written(&model, &hollow, &WriteOptions::default()).0.matches("VERTEX_LOOP").count(),
        1
    );
}

#[test]
fn instances_are_an_assembly_with_their_names() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?;
    let pair = make::compound(&mut model, [can.clone(), can.moved(&shift([5.0, 0.0, 0.0]))])?;
    let turn = Location::new(Transform::rotation(DVec3::ZERO, DVec3::Y, 1.0)?);
    let four =
        make::compound(&mut model, [pair.moved(&turn), pair.moved(&shift([0.0, 9.0, 0.0]))])?;
    assert_eq!(difference(&model, &four.moved(&turn))?, None);

    let name = "Bob's \\X\\41 größe 🔩\n";
    let (text, _) =
        written(&model, &four, &WriteOptions::default().name(&can, name).name(&four, "Top"));
    assert_eq!(
        ["MANIFOLD_SOLID_BREP", "NEXT_ASSEMBLY_USAGE"].map(|kind| text.matches(kind).count()),
        [1, 4]
    );
    let back = read(text);
    assert_eq!(
        Vec::from_iter(back.loaded.products().iter().map(step::Product::name)),
        [name, "Assembly2", "Top"]
    );
    let solids = back.model.subshapes::<Solid>(back.shape())?;
    assert!(solids.len() == 4 && solids.iter().all(|solid| solid.is_partner(&solids[0])));
    Ok(())
}

#[test]
fn a_mirrored_or_scaled_instance_is_baked() -> Outcome {
    let mut model = Model::new();
    let brick = make::cuboid(&mut model, DVec3::new(1.0, 2.0, 3.0))?;
    let inner = make::compound(&mut model, [brick.moved(&shift([1.0, 0.0, 0.0]))])?;
    let mirror =
        Transform::plane_mirror(DVec3::ZERO, DVec3::X)? * Transform::scaling(DVec3::ZERO, 2.0)?;
    let both = make::compound(&mut model, [inner.clone(), inner.moved(&Location::new(mirror))])?;
    let (text, omitted) = written(&model, &both, &WriteOptions::default());
    assert_eq!(omitted, [""; 0]);
    let back = read(text);
    back.assert_bounds([-4.0, 0.0, 0.0], [2.0, 4.0, 6.0]);
    assert_close(back.volume(), 54.0);
    Ok(())
}

#[test]
fn the_unit_is_stated_and_the_bytes_depend_on_the_shape_alone() -> Outcome {
    let (mut model, mut other) = (Model::new(), Model::new());
    make::sphere(&mut other, 7.0)?;
    let (cube, twin) =
        (make::cuboid(&mut model, DVec3::ONE)?, make::cuboid(&mut other, DVec3::ONE)?);
    for &unit in Unit::ALL {
        let options = WriteOptions::default().unit(unit);
        let (text, _) = written(&model, &cube, &options);
        assert_eq!(text, written(&other, &twin, &options).0);
        read(text).assert_bounds([0.0; 3], [unit.millimetres(); 3]);
    }
    Ok(())
}

#[test]
fn what_step_cannot_hold_is_listed() {
    for (name, reason) in [
        ("internal-external", "without bounding it, so it is left out"),
        ("broken-open-solid", "Solid1 is not closed, so it is written as a surface model"),
    ] {
        let (model, shape) = zoo(name);
        let (text, omitted) = written(&model, &shape, &WriteOptions::default());
        assert!(omitted.iter().any(|own| own.contains(reason)), "{name}: {omitted:?}");
        assert_close(read(text).area(), measure::area(&model, &shape).unwrap());
    }
    let (model, block) = zoo("part-bored-block");
    let (text, omitted) = written(&model, &block.reversed(), &WriteOptions::default());
    assert!(omitted[0].starts_with("Solid1 is inside out"), "{omitted:?}");
    assert_close(read(text).volume(), measure::volume(&model, &block).unwrap());
    let (model, meshed) = zoo("meshed-normals");
    let outcome = step::write(Vec::new(), &model, &meshed).unwrap();
    assert!(outcome.dropped_meshes() && outcome.omitted().is_empty());
}

#[test]
fn a_failed_write_spares_the_old_file() -> Outcome {
    let folder = tempfile::tempdir()?;
    let path = folder.path().join("old.step");
    std::fs::write(&path, "old")?;
    let (mut model, mesh) = zoo("mesh-only-face");
    let error = step::write_file(&path, &model, &mesh).unwrap_err();
    assert!(
        error.to_string().contains("nothing that STEP can hold: Face1 has a mesh and no surface"),
        "{error}"
    );
    let ball = make::sphere(&mut model, 1.0)?;
    let options = WriteOptions::default().progress(|_| ControlFlow::Break(()));
    assert!(matches!(
        step::write_file_with(&path, &model, &ball, &options),
        Err(WriteError::Cancelled)
    ));
    assert_eq!(
        (std::fs::read_to_string(&path)?.as_str(), std::fs::read_dir(&folder)?.count()),
        ("old", 1)
    );
    Ok(())
}

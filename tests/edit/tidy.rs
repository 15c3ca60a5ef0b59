use std::f64::consts::PI;

use brepwright::glam::DVec3;
use brepwright::topo::{Fate, Kind, Model, Shape};
use brepwright::{brep, edit, make, mesh};

use crate::shapes::{hollow_cube, shift};
use crate::{Outcome, assert_clean, assert_solid_of, records};

#[test]
fn a_copy_writes_the_same_bytes_and_shares_nothing() -> Outcome {
    let (mut model, mut other) = (Model::new(), Model::new());
    let solid = hollow_cube(&mut model)?.moved(&shift(DVec3::X));
    mesh::tessellate(&mut model, &solid)?;
    let (copy, imported) =
        (edit::copy(&mut model, &solid)?, edit::import(&mut other, &model, &solid)?);
    let (bytes, face) = (brep::to_bytes(&model, &solid)?, model.face(&solid, 7)?);
    assert_eq!(imported.history().follow(&face), [other.face(imported.shape(), 7)?]);

    let both = make::compound(&mut model, [&*solid, copy.shape()])?;
    assert_eq!(records(&model, &both, "Surfaces"), 14);
    model.builder().thaw(copy.shape())?;
    model.collect_garbage([copy.shape()])?;
    assert_eq!(brep::to_bytes(&model, copy.shape())?, bytes);
    assert_eq!(brep::to_bytes(&other, imported.shape())?, bytes);
    Ok(())
}

#[test]
fn extracted_and_pruned_shapes_carry_nothing_of_the_rest() -> Outcome {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 1.0, 2.0)?.moved(&shift(DVec3::X));
    mesh::tessellate(&mut model, &can)?;
    let (wall, top, rim) = (model.face(&can, 1)?, model.face(&can, 2)?, model.edge(&can, 3)?);
    let tables = |model: &Model, shape: &Shape| {
        ["Surfaces", "Triangulations"].map(|table| records(model, shape, table))
    };
    assert_eq!(tables(&model, &wall), [3, 3]);

    let pruned = edit::prune(&mut model, &wall)?.into_shape();
    assert_clean(&model, &pruned);
    assert_eq!((pruned.kind(), tables(&model, &pruned)), (Kind::Face, [1, 1]));
    assert_eq!(edit::prune(&mut model, &can)?.shape(), &*can);

    let parts = edit::extract(&mut model, &can, [Shape::from(top), rim.into()])?;
    assert_eq!((parts.shape().kind(), tables(&model, parts.shape())), (Kind::Compound, [1, 1]));
    assert_eq!(parts.history().fate(&wall), Some(Fate::Deleted));
    assert!(edit::extract(&mut model, &can, [pruned]).is_err());
    Ok(())
}

#[test]
fn an_extracted_pole_keeps_the_pcurve_that_is_its_only_geometry() -> Outcome {
    let mut model = Model::new();
    let ball = make::sphere(&mut model, 1.0)?;
    let pole = model.edge(&ball, 1)?;
    assert!(model.is_degenerated(&pole)?);
    assert_eq!(edit::extract(&mut model, &ball, [pole.clone()])?.shape(), &*pole);
    Ok(())
}

#[test]
fn equal_geometry_is_stored_once() -> Outcome {
    let mut model = Model::new();
    let cans = [0.0, 5.0, 10.0]
        .map(|x| make::cylinder(&mut model, 1.0, 2.0).unwrap().moved(&shift(x * DVec3::X)));
    let row = make::compound(&mut model, cans)?;
    mesh::tessellate(&mut model, &row)?;
    let merged = edit::merge_geometry(&mut model, &row)?.into_shape();
    assert_solid_of(&model, &merged, 6.0 * PI);
    assert_eq!(
        ["Curves", "Curve2ds", "Surfaces", "Triangulations"]
            .map(|table| records(&model, &merged, table)),
        [3, 5, 3, 3]
    );
    Ok(())
}

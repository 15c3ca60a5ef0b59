//! What errors tell a program.

use brepwright::glam::DVec3;
use brepwright::topo::{self, Model};
use brepwright::{brep, edit, make, measure};

use crate::Outcome;

#[test]
fn following_one_shape_tells_why_there_is_not_one() -> Outcome {
    let mut model = Model::new();
    let cube = make::cuboid(&mut model, DVec3::ONE)?;
    let (edge, face) = (model.edge(&cube, 1)?, model.face(&cube, 1)?);
    let split = edit::split_edge(&mut model, &cube, &edge, 0.5)?;
    let (history, corner) = (split.history(), model.vertex(&cube, 1)?);
    assert_eq!(history.follow_one(&corner)?, corner);
    assert!(
        matches!(history.follow_one(&edge), Err(topo::Error::Split { pieces, .. }) if pieces.len() == 2)
    );
    let new = history.follow_one(&face)?;
    assert!(matches!(history.follow_one(&new), Err(topo::Error::NotInHistory { .. })));

    let stale = edit::remove_faces(&mut model, split.shape(), [&face]).unwrap_err().to_string();
    assert!(stale.starts_with("face (slot ") && stale.contains("follow_one"), "{stale}");

    let opened = edit::remove_faces(&mut model, &cube, [&face])?;
    assert!(matches!(opened.history().follow_one(&face), Err(topo::Error::Deleted { .. })));
    assert!(matches!(opened.history().follow_one(&cube), Err(topo::Error::WrongKind { .. })));
    assert_eq!(&opened.history().follow_one(cube.as_ref())?, opened.shape());
    Ok(())
}

#[test]
fn a_dead_handle_is_one_error_whichever_module_meets_it() -> Outcome {
    let (ball, model) = (make::sphere(&mut Model::new(), 1.0)?, &mut Model::new());
    let nested = edit::Error::from(make::Error::from(measure::area(model, &ball).unwrap_err()));
    let errors: [brepwright::Error; 4] = [
        nested.into(),
        make::compound(model, [&ball]).unwrap_err().into(),
        brep::to_bytes(model, &ball).unwrap_err().into(),
        brepwright::check::check(model, &ball).unwrap_err().into(),
    ];
    for error in errors {
        let brepwright::Error::Topology(topo::Error::Foreign { shape, .. }) = error else {
            panic!("{error:?}")
        };
        assert_eq!(shape.as_ref(), Some(&*ball));
    }
    let own = make::sphere(model, -1.0).unwrap_err();
    assert!(matches!(own.into(), brepwright::Error::Make(_)));
    Ok(())
}

#[test]
fn a_replacement_under_doubling_compounds_is_checked_once() -> Outcome {
    let mut model = Model::new();
    let (old, new) = (make::sphere(&mut model, 1.0)?, make::sphere(&mut model, 2.0)?);
    let mut root = make::compound(&mut model, [&old])?;
    for _ in 0..60 {
        root = make::compound(&mut model, [&root, &root])?;
    }
    let replaced =
        edit::replace(&mut model, &root, &edit::Replacements::default().replace(&old, &new))?;
    assert_eq!(replaced.history().follow_one(&old)?, new);
    Ok(())
}

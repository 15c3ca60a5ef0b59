//! What OpenCASCADE lets through.

use brepwright::check::Code;
use brepwright::geom::{Curve2d, Frame, Surface, Transform};
use brepwright::glam::{DVec2, DVec3};
use brepwright::make;
use brepwright::topo::{Flag, Kind, Location, Model};

use crate::solids::hinged_tetrahedra;
use crate::support::*;

#[test]
fn a_scale_is_an_error_where_parameters_are_lengths() -> Outcome {
    let mut model = Model::new();
    let twice = Location::new(Transform::scaling(DVec3::ZERO, 2.0)?);
    let ball = make::sphere(&mut model, 1.0)?.moved(&twice);
    only_warning(&model, &ball, Code::ScaledLocation)?;

    // The same TShape is valid where it is first placed.
    let solid = can(&mut model)?.solid;
    let both = make::compound(&mut model, [solid.clone(), solid.moved(&twice)])?;
    assert_eq!(only_error(&model, &both, Code::ScaledLocation)?.path(), "Solid2");
    Ok(())
}

#[test]
fn a_mirror_is_blamed_and_not_the_negative_volume() -> Outcome {
    let mut model = Model::new();
    let mirror = Location::new(Transform::plane_mirror(DVec3::ZERO, DVec3::X)?);
    let solid = cube(&mut model)?.moved(&mirror);
    only_warning(&model, &solid, Code::MirroredLocation).map(drop)
}

#[test]
fn an_inside_out_solid() -> Outcome {
    let mut model = Model::new();
    let solid = cube(&mut model)?.reversed();
    let volume = only_warning(&model, &solid, Code::InsideOutSolid)?.measured();
    assert!((volume.ok_or("not measured")? + 1000.0).abs() < 1e-9);
    Ok(())
}

#[test]
fn a_non_manifold_edge_in_a_free_shell() -> Outcome {
    let mut model = Model::new();
    let faces = hinged_tetrahedra(&mut model)?;
    let shell = group(&mut model, Kind::Shell, &faces)?;
    assert_eq!(only_warning(&model, &shell, Code::NonManifoldEdge)?.measured(), Some(4.0));
    Ok(())
}

#[test]
fn an_unused_pcurve() -> Outcome {
    let mut model = Model::new();
    let solid = cube(&mut model)?;
    let edge = model.edge(&solid, 5)?;
    let (plane, line) = (
        model.insert(Surface::plane(Frame::XYZ)),
        model.insert(Curve2d::line(DVec2::ZERO, DVec2::X)?),
    );
    model.builder().set_pcurve(&edge, plane, line, 1e-7)?;
    assert!(only_warning(&model, &solid, Code::UnusedPcurve)?.shape().is_same(&edge));
    Ok(())
}

#[test]
fn a_wrong_closed_flag() -> Outcome {
    for name in ["Shell1", "Wire2"] {
        let mut model = Model::new();
        let solid = cube(&mut model)?;
        let part = model.names(&solid)?.shape(name.parse()?)?;
        model.builder().set_flag(&part, Flag::Closed, false)?;
        assert!(only_warning(&model, &solid, Code::WrongClosedFlag)?.path().ends_with(name));
    }
    Ok(())
}

#[test]
fn tolerances_out_of_order() -> Outcome {
    let mut model = Model::new();
    let Can { solid, rim, .. } = can(&mut model)?;
    model.builder().update_tolerance(&rim, 1e-3)?;
    let finding = only_warning(&model, &solid, Code::ToleranceOrder)?;
    assert_eq!((finding.measured(), finding.allowed()), (Some(1e-7), Some(1e-3)));
    Ok(())
}

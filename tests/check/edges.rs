//! Vertices and edges.

use brepwright::check::Code;
use brepwright::geom::{Curve, Interval, PolygonOnTriangulation, Triangulation};
use brepwright::glam::{DVec3, dvec2, dvec3};
use brepwright::make;
use brepwright::topo::{Model, Orientation, Shape};

use crate::support::*;

#[test]
fn a_moved_vertex_is_one_finding_in_a_solid_a_lone_face_and_a_lone_edge() -> Outcome {
    let mut model = Model::new();
    let solid = cube(&mut model)?;
    let vertex = model.vertex(&solid, 1)?;
    let moved = model.point(&vertex)? + dvec3(0.0, 0.3, 0.4);
    model.builder().set_point(&vertex, moved, 1e-7)?;
    model.builder().remove_unused_pcurves(&solid)?;

    let finding = only_error(&model, &solid, Code::VertexOffCurve)?;
    assert_eq!(finding.path(), "Solid1/Face1/Edge1/Vertex1");
    assert!(finding.shape().is_same(&vertex));
    assert_eq!((finding.point(), finding.allowed()), (Some(moved), Some(1e-7)));
    assert!((finding.measured().ok_or("not measured")? - 0.5).abs() < 1e-12);
    for part in [Shape::from(model.face(&solid, 1)?), model.edge(&solid, 1)?.into()] {
        assert_eq!(codes(&model, &part)?[0], Code::VertexOffCurve);
    }
    model.builder().update_tolerance(&vertex, 0.501)?;
    assert_eq!(codes(&model, &solid)?, []);
    Ok(())
}

#[test]
fn an_internal_vertex_at_the_wrong_parameter() -> Outcome {
    let mut model = Model::new();
    let edge = make::segment(&mut model, DVec3::ZERO, 4.0 * DVec3::X)?;
    let vertex = make::vertex(&mut model, DVec3::X)?.oriented(Orientation::Internal);
    model.builder().add(&edge, &vertex)?;
    model.builder().set_parameter(&vertex, &edge, 1.0, 1e-7)?;
    assert_eq!(codes(&model, &edge)?, []);
    model.builder().set_parameter(&vertex, &edge, 2.0, 1e-7)?;
    assert_eq!(only_error(&model, &edge, Code::VertexOffCurve)?.measured(), Some(1.0));
    Ok(())
}

#[test]
fn a_vertex_off_its_pcurve() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, rim, .. } = can(&mut model)?;
    let point = model.curve(&rim)?.ok_or("no curve")?.point(1.0);
    let vertex = make::vertex(&mut model, point)?.oriented(Orientation::Internal);
    model.builder().thaw(&rim)?;
    model.builder().add(&rim, &vertex)?;
    model.builder().set_parameter(&vertex, &rim, 1.0, 1e-7)?;
    assert_eq!(codes(&model, &solid)?, []);
    model.builder().set_pcurve_parameter(&vertex, &rim, &side, 2.0, 1e-7)?;
    only_error(&model, &solid, Code::VertexOffPcurve).map(drop)
}

#[test]
fn a_vertex_off_its_surface() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, .. } = can(&mut model)?;
    let vertex = model.vertex(&side, 1)?;
    model.builder().set_uv(&vertex, &side, dvec2(1.0, 1.0), 1e-7)?;
    only_error(&model, &solid, Code::VertexOffSurface).map(drop)
}

#[test]
fn an_edge_with_pcurves_but_no_curve() -> Outcome {
    let mut model = Model::new();
    let Can { solid, seam, .. } = can(&mut model)?;
    model.builder().set_degenerated(&seam, true)?;
    model.builder().set_degenerated(&seam, false)?;
    only_error(&model, &solid, Code::MissingCurve).map(drop)
}

#[test]
fn a_degenerated_edge_with_a_curve() -> Outcome {
    let mut model = Model::new();
    let edge = make::segment(&mut model, DVec3::ZERO, DVec3::X)?;
    let curve = model.curve(&edge)?.ok_or("no curve")?.id();
    model.builder().set_degenerated(&edge, true)?;
    model.builder().set_curve(&edge, curve, 1e-7)?;
    only_error(&model, &edge, Code::DegeneratedWithCurve).map(drop)
}

#[test]
fn a_range_that_is_too_long_or_backward() -> Outcome {
    for range in [(0.0, 7.0), (2.0, 1.0), (1.0, 1.0)] {
        let mut model = Model::new();
        let Can { solid, rim, .. } = can(&mut model)?;
        model.builder().set_range(&rim, range)?;
        only_error(&model, &solid, Code::InvalidRange)?;
    }
    Ok(())
}

#[test]
fn a_pcurve_with_a_range_of_its_own() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, rim, .. } = can(&mut model)?;
    model.builder().set_pcurve_range(&rim, &side, (0.0, 6.0))?;
    only_error(&model, &solid, Code::RangeMismatch).map(drop)
}

#[test]
fn the_same_parameter_flag_matters_only_in_a_face() -> Outcome {
    let mut model = Model::new();
    let wire = square(&mut model, 0.0, 1.0)?;
    let edge = model.edge(&wire, 2)?;
    model.builder().set_same_parameter(&edge, false)?;
    assert_eq!(codes(&model, &wire)?, []);
    let face = flat_face(&mut model, &[wire])?;
    assert_eq!(only_error(&model, &face, Code::NotSameParameter)?.path(), "Face1/Edge2");
    Ok(())
}

#[test]
fn a_missing_pcurve() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, rim, .. } = can(&mut model)?;
    model.builder().remove_pcurve(&rim, &side)?;
    assert!(only_error(&model, &solid, Code::MissingPcurve)?.shape().is_same(&rim));
    Ok(())
}

#[test]
fn a_shifted_pcurve() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, rim, .. } = can(&mut model)?;
    shift_pcurve(&mut model, &rim, &side, dvec2(0.0, 0.25), 1e-7)?;
    let measured = only_error(&model, &solid, Code::EdgeOffSurface)?.measured();
    assert!((measured.ok_or("not measured")? - 0.25).abs() < 1e-12);
    Ok(())
}

#[test]
fn a_moved_curve_is_blamed_and_not_its_vertices() -> Outcome {
    let mut model = Model::new();
    let solid = cube(&mut model)?;
    let edge = model.edge(&solid, 7)?;
    let (origin, direction) = model.curve(&edge)?.ok_or("no curve")?.d1(0.0);
    let moved = model.insert(Curve::line(origin + 0.1, direction)?);
    model.builder().set_curve(&edge, moved, 1e-7)?;
    assert!(only_error(&model, &solid, Code::EdgeOffSurface)?.path().ends_with("/Edge7"));
    Ok(())
}

#[test]
fn a_polygon_may_stray_by_its_deflection() -> Outcome {
    for parameters in [Some(vec![0.0, 1.0]), None] {
        let mut model = Model::new();
        let edge = make::segment(&mut model, DVec3::ZERO, DVec3::X)?;
        let nodes = vec![dvec3(0.0, 0.1, 0.0), dvec3(1.0, 0.1, 0.0), DVec3::Y];
        let mesh = model.insert(Triangulation::new(nodes, None, vec![[0, 1, 2]], None, 0.0)?);
        for (deflection, expected) in [(0.11, vec![]), (0.09, vec![Code::PolygonOffCurve])] {
            let polygon = model.insert(PolygonOnTriangulation::new(
                vec![0, 1],
                parameters.clone(),
                deflection,
            )?);
            model.builder().set_polygon_on_triangulation(&edge, mesh, polygon)?;
            assert_eq!(codes(&model, &edge)?, expected);
        }
    }
    Ok(())
}

#[test]
fn an_unbounded_edge_is_valid() -> Outcome {
    let mut model = Model::new();
    let line = model.insert(Curve::line(DVec3::ONE, dvec3(1.0, 2.0, 3.0))?);
    let edge = model.builder().make_edge();
    model.builder().set_curve(&edge, line, 1e-7)?;
    assert_eq!(model.range(&edge)?, Interval::UNBOUNDED);
    assert_eq!(codes(&model, &edge)?, []);
    Ok(())
}

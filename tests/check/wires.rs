//! Wires, free and as the boundary of a face.

use std::f64::consts::TAU;

use brepwright::check::Code;
use brepwright::glam::{DVec3, dvec2};
use brepwright::make;
use brepwright::topo::{Edge, Kind, Model, Shape};

use crate::support::*;

#[test]
fn an_empty_wire() -> Outcome {
    let mut model = Model::new();
    let wires = [square(&mut model, 0.0, 1.0)?, group(&mut model, Kind::Wire, &[])?];
    let face = flat_face(&mut model, &wires)?;
    assert_eq!(only_error(&model, &face, Code::EmptyWire)?.path(), "Face1/Wire2");
    Ok(())
}

#[test]
fn edges_that_meet_without_sharing_a_vertex() -> Outcome {
    let mut model = Model::new();
    let first = make::segment(&mut model, DVec3::ZERO, DVec3::X)?;
    let second = make::segment(&mut model, DVec3::X, DVec3::ONE)?;
    let wire = group(&mut model, Kind::Wire, &[first.into(), second.into()])?;
    assert_eq!(only_error(&model, &wire, Code::DisconnectedWire)?.point(), Some(DVec3::X));
    Ok(())
}

/// Changes one edge of a cube's third face, and gives the cube and that edge.
fn cube_with(model: &mut Model, change: fn(&Shape) -> Vec<Shape>) -> Outcome<(Shape, Shape)> {
    let solid = cube(model)?;
    let wire = model.wire(&solid, 3)?;
    let edge: Shape = model.edge(&wire, 2)?.into();
    swap_child(model, &wire, &edge, &change(&edge))?;
    let is_closed = model.is_closed(&wire)?;
    model.builder().set_flag(&wire, brepwright::topo::Flag::Closed, is_closed)?;
    Ok((solid.into(), edge))
}

#[test]
fn a_repeated_edge() -> Outcome {
    let mut model = Model::new();
    let (solid, edge) = cube_with(&mut model, |edge| vec![edge.clone(); 2])?;
    assert!(only_error(&model, &solid, Code::RepeatedEdge)?.shape().is_same(&edge));
    Ok(())
}

#[test]
fn a_dropped_edge_opens_the_wire_and_the_shell_is_not_blamed() -> Outcome {
    let mut model = Model::new();
    let (solid, _) = cube_with(&mut model, |_| vec![])?;
    assert_eq!(only_error(&model, &solid, Code::OpenWire)?.path(), "Solid1/Face3/Wire3");
    let free_wire = model.wire(&solid, 3)?;
    assert!(brepwright::check::is_valid(&model, &free_wire)?);
    Ok(())
}

#[test]
fn a_flipped_edge_is_named() -> Outcome {
    let mut model = Model::new();
    let (solid, edge) = cube_with(&mut model, |edge| vec![edge.reversed()])?;
    assert!(only_error(&model, &solid, Code::FlippedEdge)?.shape().is_same(&edge));
    Ok(())
}

#[test]
fn a_flipped_closed_edge_is_named() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, rim, .. } = can(&mut model)?;
    let wire = model.wire(&side, 1)?;
    swap_child(&mut model, &wire, &rim, &[rim.reversed().into()])?;
    assert!(only_error(&model, &solid, Code::FlippedEdge)?.shape().is_same(&rim));
    Ok(())
}

#[test]
fn a_circle_without_vertices_cannot_bound_a_face() -> Outcome {
    let mut model = Model::new();
    let whole = circle(&mut model, [0.0, 0.0], 1.0)?;
    let edge = model.edge(&whole, 1)?;
    let bare = model.builder().empty_copy(&edge)?;
    let wire = group(&mut model, Kind::Wire, &[bare.into()])?;
    assert_eq!(codes(&model, &wire)?, []);
    let face = flat_face(&mut model, &[wire])?;
    only_error(&model, &face, Code::WireWithoutVertices).map(drop)
}

#[test]
fn a_gap_in_u_is_forgiven_up_to_a_hundredth_of_the_period() -> Outcome {
    for (gap, is_valid) in [(0.06, true), (0.07, false)] {
        let mut model = Model::new();
        let Can { solid, side, rim, .. } = can(&mut model)?;
        shift_pcurve(&mut model, &rim, &side, dvec2(gap, 0.0), 0.1)?;
        let expected = [Code::UvGap, Code::ToleranceOrder];
        assert_eq!(codes(&model, &solid)?, expected[usize::from(is_valid)..]);
    }
    Ok(())
}

#[test]
fn a_gap_of_whole_periods_says_so() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, rim, .. } = can(&mut model)?;
    shift_pcurve(&mut model, &rim, &side, dvec2(3.0 * TAU, 0.0), 1e-7)?;
    let finding = only_error(&model, &solid, Code::PeriodGap)?;
    assert!(finding.message().contains("whole periods in u"), "{finding}");
    Ok(())
}

#[test]
fn swapped_seam_pcurves_say_so() -> Outcome {
    let mut model = Model::new();
    let Can { solid, side, seam, .. } = can(&mut model)?;
    let id = |edge| model.pcurve(edge, &side).ok().flatten().and_then(|pcurve| pcurve.id());
    let (forward, reversed) = id(&seam).zip(id(&seam.reversed())).ok_or("no seam")?;
    model.builder().set_seam(&seam, &side, reversed, forward, 1e-7)?;
    assert!(only_error(&model, &solid, Code::SwappedSeam)?.shape().is_same(&seam));
    Ok(())
}

#[test]
fn a_cone_without_its_degenerated_edge_is_valid_or_not_by_the_order_of_its_edges() -> Outcome {
    let mut verdicts = Vec::new();
    for rim_comes_first in [true, false] {
        let mut model = Model::new();
        let solid = make::cone(&mut model, 1.0, 0.0, 1.0)?;
        let (side, old) = (model.face(&solid, 1)?, model.wire(&solid, 1)?);
        let mut edges: Vec<Edge> = model.explore(&old)?.collect();
        edges.retain(|edge| model.is_degenerated(edge) == Ok(false));
        edges.sort_by_key(|edge| model.is_seam(edge, &side) == Ok(rim_comes_first));
        let wire =
            group(&mut model, Kind::Wire, &Vec::from_iter(edges.into_iter().map(Shape::from)))?;
        swap_child(&mut model, &side, &old, &[wire])?;
        assert_eq!(codes(&model, &solid)?, [Code::PeriodGap]);
        verdicts.push(brepwright::check::is_valid(&model, &solid)?);
    }
    assert_eq!(verdicts, [true, false]);
    Ok(())
}

#[test]
fn an_edge_that_lacks_a_vertex_opens_its_wire() -> Outcome {
    let mut model = Model::new();
    let corners = vertices(&mut model, &[[0.0, 0.0], [9.0, 0.0], [0.0, 9.0]])?;
    let edges = sides(&mut model, &corners)?;
    model.builder().remove(&edges[0], corners[1].reversed().as_ref())?;
    model.builder().remove(&edges[1], corners[1].as_ref())?;
    let wire = group(&mut model, Kind::Wire, &edges)?;
    assert!(brepwright::check::is_valid(&model, &wire)?);
    let face = flat_face(&mut model, &[wire])?;
    only_error(&model, &face, Code::OpenWire).map(drop)
}

/// OpenCASCADE takes the hole's sides to be as long as the outer wire's, and so to cross it.
#[test]
fn scaled_lines_on_a_plane_are_an_error_where_opencascade_sees_them_cross() -> Outcome {
    use brepwright::{check, geom::Transform, glam::DVec3, topo::Location};
    for (side, is_valid) in [(5.0, false), (1.0, true)] {
        let mut model = Model::new();
        let (outer, hole) = (square(&mut model, -5.0, 5.0)?, square(&mut model, -side, side)?);
        let hole = hole.reversed().moved(&Location::new(Transform::scaling(DVec3::ZERO, 0.5)?));
        let face = flat_face(&mut model, &[outer, hole])?;
        assert_eq!(check::is_valid(&model, &face)?, is_valid);
        assert!(codes(&model, &face)?.iter().all(|&code| code == Code::ScaledLocation));
    }
    Ok(())
}

//! Shells and solids.

use brepwright::check::{self, Code};
use brepwright::glam::{DVec3, dvec3};
use brepwright::make;
use brepwright::topo::{Edge, Kind, Model, Orientation, Shape, Vertex};

use crate::support::*;

fn cube_faces(model: &mut Model) -> Outcome<Vec<Shape>> {
    let solid = cube(model)?;
    let shell = model.shell(&solid, 1)?;
    Ok(model.children(&shell)?.collect())
}

/// Triangles that share their edges.
pub fn triangles(
    model: &mut Model,
    points: &[DVec3],
    corners: &[[usize; 3]],
) -> Outcome<Vec<Shape>> {
    let vertices: Vec<Vertex> =
        points.iter().map(|&point| make::vertex(model, point)).collect::<Result<_, _>>()?;
    let (mut edges, mut faces) = (std::collections::BTreeMap::<_, Edge>::new(), Vec::new());
    for &[a, b, c] in corners {
        let mut sides = Vec::<Shape>::new();
        for (from, to) in [(a, b), (b, c), (c, a)] {
            let (low, high) = (from.min(to), from.max(to));
            let new = make::segment_between(model, &vertices[low], &vertices[high])?;
            let edge = edges.entry((low, high)).or_insert(new);
            sides.push(if from < to { edge.clone() } else { edge.reversed() }.into());
        }
        let wire = group(model, Kind::Wire, &sides)?;
        let face = flat_face(model, &[wire])?;
        let normal = (points[b] - points[a]).cross(points[c] - points[a]);
        let plane = model.insert(brepwright::geom::Surface::plane(brepwright::geom::Frame::new(
            points[a], normal,
        )?));
        model.builder().set_surface(&face, plane, 1e-7)?;
        faces.push(face.into());
    }
    Ok(faces)
}

/// Two tetrahedra that meet along one edge.
pub fn hinged_tetrahedra(model: &mut Model) -> Outcome<Vec<Shape>> {
    let points = [DVec3::ZERO, DVec3::Z, DVec3::X, DVec3::Y, -DVec3::X, -DVec3::Y];
    let corners = [(2, 3), (4, 5)].map(|(a, b)| [[0, a, 1], [0, 1, b], [0, b, a], [1, a, b]]);
    triangles(model, &points, &corners.concat())
}

#[test]
fn the_primitives_have_no_finding() -> Outcome {
    let mut model = Model::new();
    let solids = [
        cube(&mut model)?,
        make::cylinder(&mut model, 1.0, 2.0)?,
        make::cone(&mut model, 1.0, 0.0, 2.0)?,
        make::sphere(&mut model, 1.0)?,
        make::torus(&mut model, 3.0, 1.0)?,
    ];
    for solid in solids {
        assert_eq!(codes(&model, &solid)?, []);
        assert_eq!(codes(&model, &solid.reversed())?, [Code::InsideOutSolid]);
    }
    Ok(())
}

#[test]
fn an_empty_shell() -> Outcome {
    let mut model = Model::new();
    let solid = solid_of_faces(&mut model, &[])?;
    assert_eq!(only_error(&model, &solid, Code::EmptyShell)?.path(), "Solid1/Shell1");
    Ok(())
}

#[test]
fn a_shell_in_two_pieces() -> Outcome {
    let mut model = Model::new();
    let faces = [cube_faces(&mut model)?, cube_faces(&mut model)?].concat();
    let shell = group(&mut model, Kind::Shell, &faces)?;
    assert!(
        only_error(&model, &shell, Code::DisconnectedShell)?.message().contains("Face1 to Face7")
    );
    Ok(())
}

#[test]
fn a_face_twice_in_a_shell_or_a_solid() -> Outcome {
    let mut model = Model::new();
    let faces = cube_faces(&mut model)?;
    let solid = solid_of_faces(&mut model, &[&faces[..], &faces[2..3]].concat())?;
    assert_eq!(only_error(&model, &solid, Code::RepeatedFace)?.path(), "Solid1/Face3");
    let shell = group(&mut model, Kind::Shell, &faces)?;
    let solid = group(&mut model, Kind::Solid, &[shell.clone(), shell])?;
    only_error(&model, &solid, Code::RepeatedFace).map(drop)
}

#[test]
fn each_opening_is_one_finding_but_only_in_a_solid() -> Outcome {
    let mut model = Model::new();
    let faces = cube_faces(&mut model)?;
    // The first two faces lie opposite each other.
    for missing in [1, 2] {
        let solid = solid_of_faces(&mut model, &faces[missing..])?;
        let shell = model.shell(&solid, 1)?;
        let both = make::compound(&mut model, [shell.clone().into(), solid.clone()])?;
        model.builder().remove_unused_pcurves(&solid)?;
        assert_eq!(codes(&model, &shell)?, []);
        assert_eq!(codes(&model, &both)?, vec![Code::OpenShell; missing]);
    }
    Ok(())
}

#[test]
fn the_flipped_face_is_named_whichever_it_is() -> Outcome {
    for flipped in 0..6 {
        let mut model = Model::new();
        let mut faces = cube_faces(&mut model)?;
        faces[flipped] = faces[flipped].reversed();
        let solid = solid_of_faces(&mut model, &faces)?;
        assert!(only_error(&model, &solid, Code::FlippedFace)?.shape().is_same(&faces[flipped]));
    }
    Ok(())
}

#[test]
fn a_shell_that_branches_at_an_edge() -> Outcome {
    let mut model = Model::new();
    let faces = hinged_tetrahedra(&mut model)?;
    let solid = solid_of_faces(&mut model, &faces)?;
    only_error(&model, &solid, Code::BranchingShell).map(drop)
}

#[test]
fn a_projective_plane_cannot_be_oriented() -> Outcome {
    let mut model = Model::new();
    let points = [0.0, 1.0, 2.0, 3.0, 4.0, 5.0].map(|t| dvec3(t, t * t, t * t * t));
    let corners =
        (0..5).flat_map(|step| [[5, step, (step + 1) % 5], [step, (step + 1) % 5, (step + 3) % 5]]);
    let faces = triangles(&mut model, &points, &Vec::from_iter(corners))?;
    let solid = solid_of_faces(&mut model, &faces)?;
    only_error(&model, &solid, Code::UnorientableShell).map(drop)
}

#[test]
fn a_solids_own_vertex_must_be_internal() -> Outcome {
    let mut model = Model::new();
    let (shell, vertex) =
        (cube_shell(&mut model, 0.0, 9.0)?, make::vertex(&mut model, DVec3::ONE)?);
    let solid = group(
        &mut model,
        Kind::Solid,
        &[shell.clone(), vertex.oriented(Orientation::Internal).into()],
    )?;
    assert_eq!(codes(&model, &solid)?, []);
    let solid = group(&mut model, Kind::Solid, &[shell, vertex.into()])?;
    assert_eq!(only_error(&model, &solid, Code::MisorientedChild)?.path(), "Solid1/Vertex9");
    Ok(())
}

#[test]
fn a_cavity_must_point_inward() -> Outcome {
    let mut model = Model::new();
    let (outer, inner) = (cube_shell(&mut model, 0.0, 9.0)?, cube_shell(&mut model, 1.0, 2.0)?);
    let solid = group(&mut model, Kind::Solid, &[inner.reversed(), outer.clone()])?;
    assert_eq!(codes(&model, &solid)?, []);
    let solid = group(&mut model, Kind::Solid, &[inner, outer])?;
    assert_eq!(only_error(&model, &solid, Code::SeveralOuterShells)?.path(), "Solid1/Shell1");
    Ok(())
}

#[test]
fn a_cavity_outside_is_an_error_only_after_the_outer_shell() -> Outcome {
    let mut model = Model::new();
    let (outer, cavity) =
        (cube_shell(&mut model, 0.0, 9.0)?, cube_shell(&mut model, 11.0, 12.0)?.reversed());
    let solid = group(&mut model, Kind::Solid, &[outer.clone(), cavity.clone()])?;
    assert_eq!(only_error(&model, &solid, Code::CavityOutside)?.path(), "Solid1/Shell2");
    let solid = group(&mut model, Kind::Solid, &[cavity, outer])?;
    only_warning(&model, &solid, Code::CavityOutside).map(drop)
}

#[test]
fn a_cavity_in_a_cavity() -> Outcome {
    let mut model = Model::new();
    let shells = [
        cube_shell(&mut model, 0.0, 9.0)?,
        cube_shell(&mut model, 1.0, 8.0)?.reversed(),
        cube_shell(&mut model, 2.0, 3.0)?.reversed(),
    ];
    let solid = group(&mut model, Kind::Solid, &shells)?;
    assert!(!check::is_valid(&model, &solid)?);
    assert_eq!(only_error(&model, &solid, Code::CavityOutside)?.path(), "Solid1/Shell3");
    Ok(())
}

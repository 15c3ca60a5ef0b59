//! Capping.

use brepwright::edit::{self, Capped, Obstacle};
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Edge, Face, Fate, Kind, Model, Shape, Vertex};
use brepwright::{make, measure};

use crate::pieces::*;

/// Sews and caps, and gives the number of wires of each new face.
fn cap(model: &mut Model, faces: &[Shape]) -> Outcome<(Capped, Vec<usize>)> {
    let open = sew(model, faces)?;
    let capped = edit::cap(model, open.shape())?;
    assert_valid(model, capped.shape());
    let lids = capped.history().created().iter().filter(|new| new.kind() == Kind::Face);
    let mut wires: Vec<_> = lids.map(|lid| model.stored_children(lid).unwrap().len()).collect();
    wires.sort_unstable();
    Ok((capped, wires))
}

fn cup(model: &mut Model, corners: &[[f64; 2]], heights: [f64; 2]) -> Outcome<Vec<Shape>> {
    let mut faces = prism(model, corners, heights)?;
    faces.pop();
    Ok(faces)
}

#[test]
fn each_planar_face_of_a_primitive_comes_back() -> Outcome {
    let model = &mut Model::new();
    let wedge = make::RoundOptions::default().angle(4.0);
    for solid in [
        make::cuboid(model, DVec3::ONE)?,
        make::cone(model, 2.0, 1.0, 2.0)?,
        make::cone_with(model, 1.0, 0.0, 2.0, &wedge)?,
        make::sphere_with(model, 1.0, &wedge)?,
        make::torus_with(model, 3.0, 1.0, &wedge)?,
    ] {
        let mut faces = model.subshapes::<Face>(&solid)?;
        faces.retain(|face| {
            model.surface(face).unwrap().unwrap().stored_geometry().kind()
                == brepwright::geom::SurfaceKind::Plane
        });
        for face in faces {
            let open = edit::remove_faces(model, &solid, [face])?;
            let capped = edit::cap(model, open.shape())?;
            assert_solids(model, capped.shape(), &[measure::volume(model, &solid)?]);
            for kept in model.subshapes::<Face>(open.shape())? {
                assert_eq!(capped.history().fate(&kept), Some(Fate::Kept));
            }
        }
    }
    Ok(())
}

#[test]
fn tubes_within_tubes_are_joined_in_pairs() -> Outcome {
    let model = &mut Model::new();
    let mut faces = Vec::new();
    for (corner, size) in [(0.0, 7.0), (1.0, 5.0), (2.0, 3.0)] {
        faces.extend(walls(model, &square([corner; 2], size), [0.0, 1.0])?);
    }
    let (capped, wires) = cap(model, &faces)?;
    assert_eq!(wires, [1, 1, 2, 2]);
    assert_solids(model, capped.shape(), &[24.0, 9.0]);
    Ok(())
}

#[test]
fn a_pocket_is_rejoined_and_a_cavity_kept() -> Outcome {
    let model = &mut Model::new();
    let faces = [
        cup(model, &square([0.0; 2], 5.0), [0.0, 3.0])?,
        cup(model, &square([1.0; 2], 1.0), [1.0, 3.0])?,
        cup(model, &square([3.0, 1.0], 1.0), [2.0, 3.0])?,
    ];
    let open = sew(model, &faces.concat())?;
    let cavity = cube(model, dvec3(3.0, 3.0, 1.0), 1.0)?;
    let cavity = sew(model, &cavity)?;
    let cavity = model.shell(cavity.shape(), 1)?;
    let both = make::compound(model, [open.shape(), &cavity])?;
    let capped = edit::cap(model, &both)?;
    assert_eq!(capped.shape().kind(), Kind::Solid);
    assert_solids(model, capped.shape(), &[75.0 - 2.0 - 1.0 - 1.0]);
    assert_eq!(capped.history().follow(&cavity), [cavity.reversed()]);
    Ok(())
}

#[test]
fn openings_that_touch_at_a_corner_get_a_face_each() -> Outcome {
    let model = &mut Model::new();
    let mut faces = cup(model, &square([0.0; 2], 2.0), [0.0, 1.0])?;
    for corner in [[0.0, 0.0], [1.0, 1.0]] {
        faces.push(polygon(model, &at_height(&square(corner, 1.0), 1.0))?);
    }
    let (capped, wires) = cap(model, &faces)?;
    assert_eq!(wires, [1, 1]);
    assert_solids(model, capped.shape(), &[4.0]);
    Ok(())
}

#[test]
fn an_opening_may_touch_itself() -> Outcome {
    let model = &mut Model::new();
    let mut faces = cup(model, &square([0.0; 2], 4.0), [0.0, 1.0])?;
    for corners in [[[0.0, 0.0], [2.0, 1.0], [1.0, 2.0]], [[3.0, 3.0], [3.5, 3.0], [3.0, 3.5]]] {
        faces.push(polygon(model, &at_height(&corners, 1.0))?);
    }
    let (capped, wires) = cap(model, &faces)?;
    assert_eq!(wires, [3]);
    assert_solids(model, capped.shape(), &[16.0]);
    Ok(())
}

#[test]
fn the_outline_of_a_planar_face_is_no_opening() -> Outcome {
    let model = &mut Model::new();
    let rim = outline(model, &at_height(&square([0.0; 2], 3.0), 0.0))?;
    let hole = outline(model, &at_height(&square([1.0; 2], 1.0), 0.0))?;
    let washer: Shape = make::planar_face_with_holes(model, &rim, [hole])?.into();
    let capped = edit::cap(model, &washer)?;
    assert_eq!((capped.shape(), capped.openings()), (&washer, &[][..]));
    Ok(())
}

#[test]
fn a_bent_opening_is_reported_and_the_rest_capped() -> Outcome {
    let model = &mut Model::new();
    let bent = cup(model, &square([0.0; 2], 1.0), [0.0, 1.0])?;
    let faces = [&bent[1..], &cup(model, &square([5.0; 2], 2.0), [0.0, 1.0])?].concat();
    let (capped, _) = cap(model, &faces)?;
    assert_solids(model, capped.shape(), &[4.0]);
    let [opening] = capped.openings() else { panic!("{:?}", capped.openings()) };
    assert_eq!((opening.obstacle(), opening.edges().len()), (Obstacle::NotPlanar, 6));
    Ok(())
}

#[test]
fn an_opening_that_crosses_itself_is_reported() -> Outcome {
    let model = &mut Model::new();
    let bow_tie = walls(model, &[[0.0, 0.0], [3.0, 2.0], [3.0, 0.0], [0.0, 1.0]], [0.0, 1.0])?;
    let (capped, wires) = cap(model, &bow_tie)?;
    let obstacles: Vec<_> = capped.openings().iter().map(|opening| opening.obstacle()).collect();
    assert_eq!((wires, obstacles), (vec![], vec![Obstacle::Crossing; 2]));
    Ok(())
}

#[test]
fn a_loop_need_be_planar_only_within_its_tolerance() -> Outcome {
    let model = &mut Model::new();
    let mut base = at_height(&square([0.0; 2], 2.0), 0.0);
    base[2].z = 1e-3;
    let apex = dvec3(1.0, 1.0, 3.0);
    let faces = (0..4).map(|n| polygon(model, &[base[n], base[(n + 1) % 4], apex]));
    let faces = faces.collect::<Outcome<Vec<_>>>()?;
    let tent = sew(model, &faces)?;
    assert_eq!(edit::cap(model, tent.shape())?.openings().len(), 1);

    for vertex in model.subshapes::<Vertex>(tent.shape())? {
        if model.point(&vertex)? == base[2] {
            model.builder().update_tolerance(&vertex, 1e-3)?;
        }
    }
    let capped = edit::cap(model, tent.shape())?;
    assert_solids_within(model, capped.shape(), &[4.0], 1e-3);
    assert_eq!(count::<Edge>(model, capped.shape()), 8);
    Ok(())
}

#[test]
fn solids_stay_as_they_are() -> Outcome {
    let model = &mut Model::new();
    let (small, large) = (make::sphere(model, 1.0)?, make::sphere(model, 2.0)?);
    let both: Shape = make::compound(model, [small.reversed(), large])?.into();
    assert_eq!(edit::cap(model, &both)?.shape(), &both);
    Ok(())
}

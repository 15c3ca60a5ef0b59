//! Curved edges, seams and pcurves.

use std::f64::consts::{PI, TAU};

use brepwright::geom::{Curve, Curve2d, Frame, Knots, Surface, Transform};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::topo::{Edge, Face, Id, Location, Model, Shape};
use brepwright::{make, measure};

use crate::pieces::*;

/// The part of the unit cylinder between two angles, one high, with four edges of its own.
fn wall(model: &mut Model, cylinder: Id<Surface>, angles: [f64; 2]) -> Outcome<Shape> {
    let point = |u: f64, v: f64| dvec3(libm::cos(u), libm::sin(u), v);
    let mut vertices = Vec::new();
    for (u, v) in [(angles[0], 0.0), (angles[1], 0.0), (angles[0], 1.0), (angles[1], 1.0)] {
        vertices.push(model.builder().make_vertex(point(u, v), 1e-7)?);
    }
    let arc = |v: f64| -> Outcome<_> {
        let frame = Frame::from_z_and_x(DVec3::Z * v, DVec3::Z, DVec3::X)?;
        Ok((Curve::circle(frame, 1.0)?, Curve2d::line(DVec2::Y * v, DVec2::X)?, angles))
    };
    let ruling = |u: f64| -> Outcome<_> {
        Ok((
            Curve::line(point(u, 0.0), DVec3::Z)?,
            Curve2d::line(dvec2(u, 0.0), DVec2::Y)?,
            [0.0, 1.0],
        ))
    };
    let sides = [
        (arc(0.0)?, [0, 1]),
        (ruling(angles[1])?, [1, 3]),
        (arc(1.0)?, [2, 3]),
        (ruling(angles[0])?, [0, 2]),
    ];
    let mut builder = model.builder();
    let (face, wire) = (builder.make_face(), builder.make_wire());
    builder.set_surface(&face, cylinder, 1e-7)?;
    for (index, ((curve, pcurve, [first, last]), [start, end])) in sides.into_iter().enumerate() {
        let (edge, curve, pcurve) =
            (builder.make_edge(), builder.insert(curve), builder.insert(pcurve));
        builder.set_curve(&edge, curve, 1e-7)?;
        builder.set_pcurve(&edge, cylinder, pcurve, 1e-7)?;
        builder.set_range(&edge, (first, last))?;
        builder.add(&edge, &vertices[start])?;
        builder.add(&edge, &vertices[end].reversed())?;
        builder.add(&wire, &if index < 2 { edge } else { edge.reversed() })?;
    }
    builder.add(&face, &wire)?;
    Ok(face.into())
}

fn unit_cylinder(model: &mut Model) -> Outcome<Id<Surface>> {
    Ok(model.insert(Surface::cylinder(Frame::XYZ, 1.0)?))
}

/// The bottom and top of the unit cylinder, whose rims start at `x`. The top's runs clockwise.
fn discs(model: &mut Model, x: DVec3) -> Outcome<Vec<Shape>> {
    let frames = [
        Frame::from_z_and_x(DVec3::ZERO, DVec3::Z, x)?,
        Frame::from_z_and_x(DVec3::Z, -DVec3::Z, x)?,
    ];
    let mut disc = |frame| {
        let rim = circle(model, frame, 1.0)?;
        face_of(model, &[rim])
    };
    frames.into_iter().map(&mut disc).collect()
}

fn seams(model: &Model, shape: &Shape) -> Outcome<usize> {
    let mut found = 0;
    for face in model.subshapes::<Face>(shape)? {
        for edge in model.subshapes::<Edge>(&face)? {
            found += usize::from(model.is_seam(&edge, &face)?);
        }
    }
    Ok(found)
}

#[test]
fn primitives_come_back_with_their_seams_and_poles() -> Outcome {
    let model = &mut Model::new();
    let wedge = make::RoundOptions::default().angle(2.0);
    for solid in [
        make::cylinder(model, 1.0, 2.0)?,
        make::cone(model, 1.0, 0.0, 2.0)?,
        make::sphere(model, 1.0)?,
        make::torus(model, 3.0, 1.0)?,
        make::sphere_with(model, 1.0, &wedge)?,
        make::torus_with(model, 3.0, 1.0, &wedge)?,
    ] {
        let faces = apart(model, &solid)?;
        let sewn = sew(model, &faces)?;
        assert_eq!(counts(model, sewn.shape()), counts(model, &solid));
        assert_solids(model, sewn.shape(), &[measure::volume(model, &solid)?]);
    }
    Ok(())
}

#[test]
fn a_face_that_meets_itself_gets_a_seam() -> Outcome {
    let model = &mut Model::new();
    let cylinder = unit_cylinder(model)?;
    let faces = [vec![wall(model, cylinder, [0.0, TAU])?], discs(model, DVec3::X)?].concat();
    let sewn = sew(model, &faces)?;
    assert_eq!((counts(model, sewn.shape()), seams(model, sewn.shape())?), ([3, 3, 2], 1));
    assert_solids(model, sewn.shape(), &[PI]);
    Ok(())
}

#[test]
fn faces_on_one_surface_keep_both_pcurves() -> Outcome {
    let model = &mut Model::new();
    let cylinder = unit_cylinder(model)?;
    let halves =
        vec![wall(model, cylinder, [PI, TAU])?.reversed(), wall(model, cylinder, [0.0, PI])?];
    let faces = [halves, discs(model, DVec3::X)?].concat();
    let sewn = sew(model, &faces)?;
    assert_eq!(counts(model, sewn.shape()), [4, 6, 4]);
    assert_solids(model, sewn.shape(), &[PI]);
    Ok(())
}

#[test]
fn one_face_placed_three_times_closes_up() -> Outcome {
    let model = &mut Model::new();
    let cylinder = unit_cylinder(model)?;
    let third = wall(model, cylinder, [0.0, TAU / 3.0])?;
    let turn = Location::new(Transform::rotation(DVec3::ZERO, DVec3::Z, TAU / 3.0)?);
    let mut faces = discs(model, DVec3::X)?;
    for power in 0..3 {
        faces.push(third.moved(&turn.pow(power)?));
    }
    let sewn = sew(model, &faces)?;
    assert_eq!(counts(model, sewn.shape()), [5, 9, 6]);
    assert_solids(model, sewn.shape(), &[PI]);
    Ok(())
}

#[test]
fn closed_edges_that_start_elsewhere_are_cut() -> Outcome {
    let model = &mut Model::new();
    let can = make::cylinder(model, 1.0, 1.0)?;
    for start in [DVec3::Y, -DVec3::X] {
        let faces = [vec![model.face(&can, 1)?.into()], discs(model, start)?].concat();
        let sewn = sew(model, &faces)?;
        assert_eq!(counts(model, sewn.shape()), [3, 5, 4]);
        assert_solids(model, sewn.shape(), &[PI]);
    }
    Ok(())
}

#[test]
fn edges_that_share_only_their_ends_stay_apart() -> Outcome {
    let model = &mut Model::new();
    let mut faces = Vec::new();
    for bulge in [DVec3::Y, DVec3::Z] {
        let edges = [
            make::arc(model, DVec3::X, bulge, -DVec3::X)?,
            make::segment(model, DVec3::X, -DVec3::X)?,
        ];
        faces.push(face_of(model, &edges)?);
    }
    let sewn = sew(model, &faces)?;
    assert_eq!((counts(model, sewn.shape()), sewn.free_edges().len()), ([2, 3, 2], 2));
    Ok(())
}

/// A cylinder's wall on top of another, where the circle between them is a rational spline in the upper one.
#[test]
fn a_pcurve_follows_another_parametrisation() -> Outcome {
    let model = &mut Model::new();
    let (lower, upper) = (unit_cylinder(model)?, unit_cylinder(model)?);
    let (lower, upper) = (wall(model, lower, [0.0, 2.0])?, wall(model, upper, [0.0, 2.0])?);
    let (edge, face): (Edge, Face) = (model.edge(&upper, 1)?, upper.cast()?);
    let spline = rational_arc()?;
    let pcurve = angles_of(&spline)?;
    let (curve, pcurve) = (model.insert(spline), model.insert(pcurve));
    model.builder().set_curve(&edge, curve, 1e-7)?;
    model.builder().set_pcurve(&edge, &face, pcurve, 1e-7)?;

    let sewn = sew(model, &[shifted(&upper, DVec3::Z)?, lower])?;
    assert_eq!(counts(model, sewn.shape()), [2, 7, 6]);
    assert!(largest_tolerance(model, sewn.shape()) < 2e-7);
    Ok(())
}

/// The unit circle from the angle 0 to 2, whose parameter is the angle only at its ends and in its middle.
fn rational_arc() -> Result<Curve, brepwright::geom::Error> {
    let poles = [(1.0, 0.0), (1.0, libm::tan(1.0)), (libm::cos(2.0), libm::sin(2.0))];
    let poles = poles.map(|(x, y)| DVec3::new(x, y, 0.0));
    let weights = vec![1.0, libm::cos(1.0), 1.0];
    Curve::bspline(Knots::new(2, &[(0.0, 3), (2.0, 3)])?, poles.into(), Some(weights))
}

/// The pcurve of an arc on the unit cylinder, as cubic pieces that have the right values and slopes at their ends.
fn angles_of(arc: &Curve) -> Result<Curve2d, brepwright::geom::Error> {
    const SPANS: u32 = 128;
    let step = arc.domain().length() / f64::from(SPANS);
    let (mut knots, mut poles) = (Vec::new(), Vec::new());
    for index in 0..=SPANS {
        let t = f64::from(index) * step;
        let (point, tangent) = arc.d1(t);
        let (angle, rise) = (libm::atan2(point.y, point.x), tangent.length() * step / 3.0);
        let sides = match index {
            0 => [0.0, 1.0],
            SPANS => [-1.0, 0.0],
            _ => [-1.0, 1.0],
        };
        knots.push((t, if sides.contains(&0.0) { 4 } else { 2 }));
        poles.extend(sides.map(|side| dvec2(angle + side * rise, 0.0)));
    }
    Curve2d::bspline(Knots::new(3, &knots)?, poles, None)
}

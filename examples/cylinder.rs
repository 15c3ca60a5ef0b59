//! Builds a cylinder by hand from vertices, edges and pcurves, as one would with `BRep_Builder`, and writes
//! `cylinder.brep`. `make::cylinder` does the same in one call.

use std::f64::consts::TAU;

use brepwright::geom::{Curve, Curve2d, Frame, Frame2d, Surface};
use brepwright::glam::{DVec2, DVec3, dvec2, dvec3};
use brepwright::topo::{Builder, Continuity, Edge, Face, Flag, Id, Model, Vertex};
use brepwright::{Result, brep};

const RADIUS: f64 = 10.0;
const HEIGHT: f64 = 20.0;
const TOLERANCE: f64 = 1e-7;

fn main() -> Result<()> {
    let mut model = Model::new();
    let mut builder = model.builder();
    // Geometry that several shapes must share is inserted first, and given by its key.
    let wall = builder.insert(Surface::cylinder(Frame::XYZ, RADIUS)?);

    let (top_vertex, top_rim, top) = end_of_cylinder(&mut builder, wall, HEIGHT)?;
    let (bottom_vertex, bottom_rim, bottom) = end_of_cylinder(&mut builder, wall, 0.0)?;

    // The wall closes on itself along the seam, which is one edge with two pcurves: u = 2π and u = 0.
    let line = Curve::line(dvec3(RADIUS, 0.0, 0.0), DVec3::Z)?;
    let at_full_turn = Curve2d::line(dvec2(TAU, 0.0), DVec2::Y)?;
    let at_zero = Curve2d::line(DVec2::ZERO, DVec2::Y)?;
    let seam = builder.make_edge();
    builder.set_curve(&seam, line, TOLERANCE)?;
    builder.set_seam(&seam, wall, at_full_turn, at_zero, TOLERANCE)?;
    builder.set_continuity(&seam, wall, wall, Continuity::CN)?;
    builder.set_range(&seam, (0.0, HEIGHT))?;
    builder.add(&seam, &bottom_vertex)?;
    builder.add(&seam, &top_vertex.reversed())?;

    // Anticlockwise round the rectangle in (u,v), so that the material is on the left.
    let side = face(&mut builder, wall, &[top_rim.reversed(), seam.reversed(), bottom_rim, seam])?;

    // Both discs lie on planes that face up, so the bottom one is used reversed to face outwards.
    let shell = builder.make_shell();
    for face in [side, top, bottom.reversed()] {
        builder.add(&shell, &face)?;
    }
    builder.set_flag(&shell, Flag::Closed, true)?;
    let solid = builder.make_solid();
    builder.add(&solid, &shell)?;

    brep::write_file("cylinder.brep", &model, &solid)?;
    println!("wrote cylinder.brep: {} TShapes", model.tshape_count());
    Ok(())
}

/// The vertex, the circular edge and the disc at one height.
fn end_of_cylinder(
    builder: &mut Builder<'_>,
    wall: Id<Surface>,
    z: f64,
) -> Result<(Vertex, Edge, Face)> {
    let frame = Frame::at(dvec3(0.0, 0.0, z))?;
    let plane = builder.insert(Surface::plane(frame));
    let circle = Curve::circle(frame, RADIUS)?;
    let on_wall = Curve2d::line(dvec2(0.0, z), DVec2::X)?;
    let on_plane = Curve2d::circle(Frame2d::XY, RADIUS)?;

    let vertex = builder.make_vertex(dvec3(RADIUS, 0.0, z), TOLERANCE)?;
    let rim = builder.make_edge();
    builder.set_curve(&rim, circle, TOLERANCE)?;
    builder.set_pcurve(&rim, wall, on_wall, TOLERANCE)?;
    builder.set_pcurve(&rim, plane, on_plane, TOLERANCE)?;
    // A closed edge starts at its vertex, forward, and ends at the same vertex, reversed.
    builder.add(&rim, &vertex)?;
    builder.add(&rim, &vertex.reversed())?;

    let disc = face(builder, plane, std::slice::from_ref(&rim))?;
    Ok((vertex, rim, disc))
}

fn face(builder: &mut Builder<'_>, surface: Id<Surface>, edges: &[Edge]) -> Result<Face> {
    let wire = builder.make_wire();
    for edge in edges {
        builder.add(&wire, edge)?;
    }
    builder.set_flag(&wire, Flag::Closed, true)?;
    let face = builder.make_face();
    builder.set_surface(&face, surface, TOLERANCE)?;
    builder.add(&face, &wire)?;
    Ok(face)
}

//! Builds an ice cream cone by hand from one circle and two surfaces, has `repair` do the bookkeeping, and writes
//! `ice_cream.brep`. Compare `cylinder.rs`, which gives every pcurve and seam itself.

use brepwright::geom::{Frame, Surface};
use brepwright::glam::dvec3;
use brepwright::topo::{Face, Model, Wire};
use brepwright::{Result, brep, make, measure, repair};

const RADIUS: f64 = 10.0;
const DEPTH: f64 = 30.0;

fn main() -> Result<()> {
    let mut model = Model::new();
    let rim = make::circle(&mut model, Frame::XYZ, RADIUS)?;

    // A face lies to the left of its wire: the scoop above the anticlockwise rim, and the wafer below it.
    let scoop = face(&mut model, Surface::sphere(Frame::XYZ, RADIUS)?, &rim)?;
    let tip = Frame::at(dvec3(0.0, 0.0, -DEPTH))?;
    let cone = Surface::cone(tip, 0.0, libm::atan(RADIUS / DEPTH))?;
    let wafer = face(&mut model, cone, &rim.reversed())?;

    let mut builder = model.builder();
    let (shell, solid) = (builder.make_shell(), builder.make_solid());
    builder.add(&shell, &scoop)?;
    builder.add(&shell, &wafer)?;
    builder.add(&solid, &shell)?;

    let repaired = repair::repair(&mut model, &solid)?;
    repaired.changes().iter().for_each(|change| println!("{change}"));
    brep::write_file("ice_cream.brep", &model, repaired.shape())?;
    let volume = measure::volume(&model, repaired.shape())?;
    println!("wrote ice_cream.brep: {}, volume {volume:.3}", repaired.report());
    Ok(())
}

fn face(model: &mut Model, surface: Surface, wire: &Wire) -> Result<Face> {
    let mut builder = model.builder();
    let face = builder.make_face();
    builder.set_surface(&face, surface, 1e-7)?;
    builder.add(&face, wire)?;
    Ok(face)
}

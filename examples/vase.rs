//! Revolves half of a vase's cross-section about the Z axis, and writes `vase.brep`.

use std::f64::consts::TAU;

use brepwright::geom::Curve;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::Model;
use brepwright::{brep, make};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let at = |radius, height| dvec3(radius, 0.0, height);
    let outside = vec![at(25.0, 0.0), at(75.0, 50.0), at(0.0, 90.0), at(26.0, 130.0)];
    let inside = vec![at(23.0, 5.0), at(68.0, 50.0), at(-4.0, 90.0), at(22.0, 130.0)];
    let edges = [
        make::edge(&mut model, Curve::bezier(outside, None)?, (0.0, 1.0))?,
        make::edge(&mut model, Curve::bezier(inside, None)?, (0.0, 1.0))?,
        make::arc(&mut model, at(26.0, 130.0), at(24.0, 132.0), at(22.0, 130.0))?,
        make::segment(&mut model, at(0.0, 0.0), at(25.0, 0.0))?,
        make::segment(&mut model, at(0.0, 5.0), at(23.0, 5.0))?,
        // This one lies on the axis, so it sweeps out nothing.
        make::segment(&mut model, at(0.0, 0.0), at(0.0, 5.0))?,
    ];
    let outline = make::wire(&mut model, &edges)?;
    let profile = make::planar_face(&mut model, &outline)?;
    let vase = make::revolve(&mut model, &profile, DVec3::ZERO, DVec3::Z, TAU)?;
    brep::write_file("vase.brep", &model, &vase)?;
    println!("wrote vase.brep");
    Ok(())
}

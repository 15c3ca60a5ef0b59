//! Lofts smoothly through three aerofoils that are interpolated from points, and writes `wing.brep`.

use brepwright::glam::dvec3;
use brepwright::make::{self, LoftOptions};
use brepwright::{brep, topo::Model};

/// Stations of an aerofoil of unit chord, from the trailing edge over the top and back underneath.
#[rustfmt::skip]
const AEROFOIL: [(f64, f64); 17] = [
    (1.0, 0.0), (0.8, 0.038), (0.6, 0.064), (0.4, 0.078), (0.2, 0.073), (0.1, 0.056), (0.04, 0.036), (0.01, 0.018),
    (0.0, 0.0),
    (0.01, -0.016), (0.04, -0.028), (0.1, -0.038), (0.2, -0.042), (0.4, -0.038), (0.6, -0.028), (0.8, -0.015), (1.0, 0.0),
];

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let mut sections = Vec::new();
    let stations = [
        (dvec3(0.0, 0.0, 0.0), 100.0),
        (dvec3(12.0, 110.0, 3.0), 80.0),
        (dvec3(50.0, 200.0, 14.0), 40.0),
    ];
    for (leading_edge, chord) in stations {
        let points = AEROFOIL.map(|(x, z)| leading_edge + dvec3(x, 0.0, z) * chord);
        sections.push(make::spline(&mut model, &points)?);
    }
    let wing = make::loft_solid_with(&mut model, &sections, &LoftOptions::default().smooth(true))?;
    brep::write_file("wing.brep", &model, &wing)?;
    println!("wrote wing.brep");
    Ok(())
}

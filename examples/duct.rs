//! Lofts smoothly from a circle through a rounded square to a square, and writes `duct.brep`.

use brepwright::geom::Frame;
use brepwright::glam::dvec3;
use brepwright::make::{self, CornerOptions, LoftOptions};
use brepwright::{brep, topo::Model};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let square = |r: f64, z| [dvec3(r, r, z), dvec3(-r, r, z), dvec3(-r, -r, z), dvec3(r, -r, z)];
    let rounded = CornerOptions::default().round(8.0);
    let sections = [
        make::circle(&mut model, Frame::XYZ, 15.0)?,
        make::polygon_with(&mut model, &square(17.0, 30.0), &rounded)?,
        make::polygon(&mut model, &square(25.0, 60.0))?,
    ];
    let duct = make::loft_solid_with(&mut model, &sections, &LoftOptions::default().smooth(true))?;
    brep::write_file("duct.brep", &model, &duct)?;
    println!("wrote duct.brep");
    Ok(())
}

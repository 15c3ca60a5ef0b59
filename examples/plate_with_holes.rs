//! Extrudes a rectangle with four bolt holes and a slot, and writes `plate_with_holes.brep`.

use brepwright::geom::Frame;
use brepwright::glam::dvec3;
use brepwright::topo::Model;
use brepwright::{brep, make};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let at = |x, y| dvec3(x, y, 0.0);
    let outline =
        make::polygon(&mut model, &[at(0.0, 0.0), at(80.0, 0.0), at(80.0, 50.0), at(0.0, 50.0)])?;

    // The edges of a wire may come in any order and direction, and a hole may be wound either way.
    let slot = [
        make::segment(&mut model, at(30.0, 20.0), at(50.0, 20.0))?,
        make::segment(&mut model, at(30.0, 30.0), at(50.0, 30.0))?,
        make::arc(&mut model, at(30.0, 20.0), at(25.0, 25.0), at(30.0, 30.0))?,
        make::arc(&mut model, at(50.0, 20.0), at(55.0, 25.0), at(50.0, 30.0))?,
    ];
    let mut holes = vec![make::wire(&mut model, &slot)?];
    for centre in [at(10.0, 10.0), at(70.0, 10.0), at(70.0, 40.0), at(10.0, 40.0)] {
        holes.push(make::circle(&mut model, Frame::at(centre)?, 3.0)?);
    }

    let face = make::planar_face_with_holes(&mut model, &outline, &holes)?;
    let plate = make::extrude(&mut model, &face, dvec3(0.0, 0.0, 5.0))?;
    brep::write_file("plate_with_holes.brep", &model, &plate)?;
    println!("wrote plate_with_holes.brep");
    Ok(())
}

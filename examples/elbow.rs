//! Sweeps a ring along a path with one bend, and writes `elbow.brep`.

use brepwright::geom::Frame;
use brepwright::glam::{DVec3, dvec3};
use brepwright::make::{self, CornerOptions};
use brepwright::{brep, topo::Model};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let corners = [DVec3::ZERO, dvec3(0.0, 0.0, 70.0), dvec3(70.0, 0.0, 70.0)];
    let path = make::polyline_with(&mut model, &corners, &CornerOptions::default().round(30.0))?;
    let outside = make::circle(&mut model, Frame::XYZ, 10.0)?;
    let bore = make::circle(&mut model, Frame::XYZ, 8.0)?;
    let ring = make::planar_face_with_holes(&mut model, &outside, [bore])?;
    let elbow = make::sweep_solid(&mut model, &ring, &path)?;
    brep::write_file("elbow.brep", &model, &elbow)?;
    println!("wrote elbow.brep");
    Ok(())
}

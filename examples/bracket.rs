//! Extrudes an L, drills each leg, sinks a pocket, and writes `bracket.brep`.

use brepwright::geom::Frame;
use brepwright::glam::{DVec3, dvec3};
use brepwright::topo::{Face, Model, Shape};
use brepwright::{brep, edit, make, measure};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let corners = [(0.0, 0.0), (60.0, 0.0), (60.0, 8.0), (8.0, 8.0), (8.0, 40.0), (0.0, 40.0)];
    let outline = make::polygon(&mut model, &corners.map(|(x, z)| dvec3(x, 0.0, z)))?;
    let section = make::planar_face(&mut model, &outline)?;
    let mut bracket: Shape = make::extrude(&mut model, &section, 30.0 * DVec3::Y)?.into();

    let holes = [(dvec3(48.0, 15.0, 8.0), DVec3::NEG_Z), (dvec3(8.0, 15.0, 28.0), DVec3::NEG_X)];
    for (centre, direction) in holes {
        let circle = make::circle(&mut model, Frame::new(centre, direction)?, 4.0)?;
        let faces = measure::select::<Face>(&model, &bracket).facing(-direction, 0.1);
        let face = faces.nearest_to(centre).one()?;
        bracket = edit::hole(&mut model, &bracket, &face, &circle, direction)?.into_shape();
    }

    let corners =
        [(20.0, 9.0), (30.0, 9.0), (30.0, 21.0), (20.0, 21.0)].map(|(x, y)| dvec3(x, y, 8.0));
    let rectangle = make::polygon(&mut model, &corners)?;
    let faces = measure::select::<Face>(&model, &bracket).facing(DVec3::Z, 0.1);
    let face = faces.nearest_to(corners[0]).one()?;
    let bracket = edit::pocket(&mut model, &bracket, &face, &rectangle, DVec3::NEG_Z, 3.0)?;
    brep::write_file("bracket.brep", &model, bracket.shape())?;
    println!("wrote bracket.brep");
    Ok(())
}

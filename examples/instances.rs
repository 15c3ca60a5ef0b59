//! Places one peg twelve times round a circle and writes `pegs.brep`, which holds the peg once.

use std::f64::consts::TAU;

use brepwright::geom::Transform;
use brepwright::glam::DVec3;
use brepwright::topo::{Kind, Location, Model};
use brepwright::{brep, make};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let outwards = Location::new(Transform::translation(30.0 * DVec3::X)?);
    let step = Location::new(Transform::rotation(DVec3::ZERO, DVec3::Z, TAU / 12.0)?);
    let peg = make::cylinder(&mut model, 2.0, 10.0)?.moved(&outwards);

    let mut pegs = Vec::new();
    for turns in 0..12 {
        pegs.push(peg.moved(&step.pow(turns)?));
    }
    let ring = make::compound(&mut model, pegs)?;

    brep::write_file("pegs.brep", &model, &ring)?;
    let faces = model.names(&ring)?.count(Kind::Face);
    println!("wrote pegs.brep: {faces} faces from {} TShapes", model.tshape_count());
    Ok(())
}

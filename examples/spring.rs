//! Sweeps a disc along a helix, and writes `spring.brep`.

use brepwright::geom::Frame;
use brepwright::{brep, make, topo::Model};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let helix = make::helix(&mut model, Frame::XYZ, 10.0, 6.0, 5.0)?;
    let start = make::start_frame(&model, &helix)?;
    let circle = make::circle(&mut model, start, 1.5)?;
    let disc = make::planar_face(&mut model, &circle)?;
    let spring = make::sweep_solid(&mut model, &disc, &helix)?;
    brep::write_file("spring.brep", &model, &spring)?;
    println!("wrote spring.brep");
    Ok(())
}

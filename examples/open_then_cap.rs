//! Takes the top off a can, closes it again, and saves the result as `capped.brep`.

use brepwright::topo::{Kind, Model};
use brepwright::{brep, edit, make, measure};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 10.0, 20.0)?;
    let top = model.face(&can, 2)?;

    let opened = edit::remove_faces(&mut model, &can, [top])?;
    let rims = measure::free_boundaries(&model, opened.shape())?;
    println!("opened: a {} with {} rim", opened.shape().kind(), rims.len());

    let capped = edit::cap(&mut model, opened.shape())?;
    let lids = capped.history().created().iter().filter(|new| new.kind() == Kind::Face).count();
    let volume = measure::volume(&model, capped.shape())?;
    println!("capped: a {} with {lids} new face and volume {volume:.3}", capped.shape().kind());

    brep::write_file("capped.brep", &model, capped.shape())?;
    Ok(())
}

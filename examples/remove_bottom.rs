//! Takes the bottom off a cylinder, shows what became of each face and edge, and writes `cup.brep`.

use brepwright::topo::{Fate, Kind, Model};
use brepwright::{brep, edit, make};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let can = make::cylinder(&mut model, 10.0, 20.0)?;
    let bottom = model.face(&can, 3)?;
    let cup = edit::remove_faces(&mut model, &can, [bottom])?;
    brep::write_file("cup.brep", &model, cup.shape())?;
    println!("wrote cup.brep: a {}", cup.shape().kind());

    let (before, after) = (model.names(&can)?, model.names(cup.shape())?);
    for (old, fate) in cup.history().iter() {
        let Some(name) =
            before.name(&old).filter(|name| matches!(name.kind(), Kind::Face | Kind::Edge))
        else {
            continue;
        };
        match fate {
            Fate::Kept => println!("{name} is kept"),
            Fate::Changed(new) => {
                let names = new.iter().filter_map(|shape| after.name(shape));
                names.for_each(|new_name| println!("{name} is changed, and is now {new_name}"));
            }
            _ => println!("{name} is deleted"),
        }
    }
    Ok(())
}

//! Plain `add` and `remove` on a reversed, placed parent: children are stored relative to it, and come back as given.

use brepwright::geom::Transform;
use brepwright::glam::DVec3;
use brepwright::topo::{Location, Model};

fn main() -> brepwright::Result<()> {
    let mut model = Model::new();
    let mut builder = model.builder();
    let lifted = Location::new(Transform::translation(5.0 * DVec3::Z)?);
    let parent = builder.make_compound().reversed().moved(&lifted);
    let vertex = builder.make_vertex(DVec3::X, 1e-7)?;

    builder.add(&parent, &vertex)?;
    for (seen, stored) in builder.children(&parent)?.zip(builder.stored_children(&parent)?) {
        for (how, child) in [("seen through the parent", &seen), ("as stored", stored)] {
            println!("{how}: {} at {}", child.orientation(), builder.point(&child.cast()?)?);
        }
    }

    // Only an equal child is removed, and anything else is an error.
    if let Err(error) = builder.remove(&parent, &vertex.reversed()) {
        println!("refused: {error}");
    }
    builder.remove(&parent, &vertex)?;
    println!("{} children are left", builder.children(&parent)?.len());

    // A shape that has become a child is frozen until it is thawed on purpose.
    let outer = builder.make_compound();
    builder.add(&outer, &parent)?;
    if let Err(error) = builder.add(&parent, &vertex) {
        println!("refused: {error}");
    }
    builder.thaw(&parent)?;
    builder.add(&parent, &vertex)?;
    if let Err(error) = builder.add(&parent, &outer) {
        println!("refused: {error}");
    }
    Ok(())
}

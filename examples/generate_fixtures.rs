//! Writes a named fixture and some random ones into a folder, and prints what is known of each.
//!
//! `cargo run --example generate_fixtures [FOLDER]`

use std::path::PathBuf;
use std::{env, fs};

use brepwright::fixtures::{self, RandomOptions};
use brepwright::topo::Kind;

fn main() -> brepwright::Result<()> {
    let folder = env::args_os().nth(1).map_or_else(|| "generated".into(), PathBuf::from);
    fs::create_dir_all(&folder)?;

    // Naming the version keeps these models the same in later releases.
    let options = RandomOptions::default().recipe_version(1).defect_share(0.3);
    let mut chosen = vec![fixtures::named("cavity")?];
    for index in 0..10 {
        chosen.push(fixtures::random_with(42, index, &options)?);
    }

    for fixture in chosen {
        let path = folder.join(fixture.name()).with_extension("brep");
        fs::write(&path, fixture.to_bytes()?)?;
        let expected = fixture.expected();
        println!("{}: {}", path.display(), fixture.description());
        match expected.defect().zip(expected.defect_shape_name()) {
            Some((defect, carrier)) => println!("    {defect} at {carrier}"),
            None => {
                let (faces, area, volume) =
                    (expected.count(Kind::Face), expected.area(), expected.volume());
                println!("    faces {faces}, area {area:.3?}, volume {volume:.3?}");
            }
        }
    }
    Ok(())
}

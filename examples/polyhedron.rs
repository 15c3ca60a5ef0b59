//! Makes a house from points and index loops, and writes `polyhedron.brep`.

use brepwright::glam::dvec3;
use brepwright::topo::Model;
use brepwright::{brep, make};

fn main() -> brepwright::Result<()> {
    let gable = |y| {
        [(0.0, 0.0), (6.0, 0.0), (6.0, 3.0), (3.0, 5.0), (0.0, 3.0)].map(|(x, z)| dvec3(x, y, z))
    };
    let points = [gable(0.0), gable(10.0)].concat();

    // No loop needs to be wound a particular way: the faces come out pointing outward.
    let mut loops = vec![vec![0, 1, 2, 3, 4], vec![5, 6, 7, 8, 9]];
    loops.extend((0..5).map(|i| vec![i, (i + 1) % 5, (i + 1) % 5 + 5, i + 5]));

    let mut model = Model::new();
    let house = make::polyhedron(&mut model, &points, &loops)?;
    brep::write_file("polyhedron.brep", &model, &house)?;
    println!("wrote polyhedron.brep");
    Ok(())
}

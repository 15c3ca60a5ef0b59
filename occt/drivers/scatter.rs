//! `scatter IN OUT SEED`: writes a deep copy of each face, shuffled, and about half of them reversed.

use std::error::Error;

use brepwright::topo::{Face, Model};
use brepwright::{brep, edit, make};
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    let [input, output, seed] = &arguments[..] else {
        return Err("usage: scatter IN OUT SEED".into());
    };
    let (mut model, mut random) = (Model::new(), ChaCha8Rng::seed_from_u64(seed.parse()?));
    let shape = brep::read_file(&mut model, input)?.into_shape()?;

    let mut faces = Vec::new();
    for face in model.subshapes::<Face>(&shape)? {
        let copy = edit::copy(&mut model, &face)?.into_shape();
        faces.push(if random.next_u32() % 2 == 0 { copy } else { copy.reversed() });
    }
    faces.sort_by_cached_key(|_| random.next_u64());
    let loose = make::compound(&mut model, &faces)?;
    brep::write_file(output, &model, &loose)?;
    Ok(())
}

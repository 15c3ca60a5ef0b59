//! Whatever loads can be checked, and written in any format.
#![no_main]

use brepwright::brep::{Format, Limits};
use brepwright::check;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    // Checking takes time for each placed sub-shape, which is no finding.
    let limits = Limits::default().placed_subshapes(10_000);
    let Some((model, loaded)) = brepwright_fuzz::read(bytes, limits) else { return };
    if let Ok(shape) = loaded.shape() {
        check::check(&model, shape).unwrap();
    }
    brepwright_fuzz::rewrite(&model, &loaded, Format::ALL[bytes.len() % Format::ALL.len()]);
});

//! The STEP reader, and the writer on what that gives.
#![no_main]

use brepwright::brep::Limits;
use brepwright::topo::Model;
use brepwright::{check, step};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut model = Model::new();
    let options = step::ReadOptions::default().limits(Limits::default().placed_subshapes(20_000));
    let loaded = match step::read_bytes_with(&mut model, bytes, &options) {
        Ok(loaded) => loaded,
        Err(error) => return assert_eq!(model.tshape_count(), 0, "{error}"),
    };
    assert!(loaded.omitted().iter().all(|omission| omission.line().is_some()));
    let report = check::check(&model, loaded.shape()).unwrap();
    assert!(report.is_valid(), "{report}");

    let named = |options: step::WriteOptions, product: &step::Product| {
        options.name(product.shape(), product.name())
    };
    let options = loaded.products().iter().fold(step::WriteOptions::default(), named);
    let mut written = Vec::new();
    if step::write_with(&mut written, &model, loaded.shape(), &options).is_ok()
        && let Err(error) = step::read_bytes(&mut Model::new(), &written)
    {
        // A shape at the edge of what numbers can hold may not survive, but the syntax must.
        assert!(
            error.entity().is_some()
                && !matches!(
                    error.problem(),
                    step::Problem::CutOff { .. } | step::Problem::Dangling { .. }
                ),
            "{error}"
        );
    }
});

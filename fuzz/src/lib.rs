//! What must hold of reading and writing, whatever the input.

use brepwright::brep::{self, Format, Limits, Loaded, ReadOptions, WriteOptions};
use brepwright::geom::{Curve, Curve2d, Surface, Triangulation};
use brepwright::topo::Model;

/// Exercises one of the two readers, by passing over input that is meant for the other.
pub fn reader(bytes: &[u8], binary: bool) {
    let mark = b"Open CASCADE";
    if bytes.windows(mark.len()).any(|window| window == mark) == binary
        && let Some((model, loaded)) = read(bytes, Limits::default())
    {
        rewrite(&model, &loaded, loaded.format());
    }
}

/// Reads strictly and then, if that may help, leniently. A failure must leave the model empty.
pub fn read(bytes: &[u8], limits: Limits) -> Option<(Model, Loaded)> {
    let mut model = Model::new();
    let strict = ReadOptions::default().limits(limits);
    let error = match brep::read_bytes_with(&mut model, bytes, &strict) {
        Ok(loaded) => return Some((model, loaded)),
        Err(error) => error,
    };
    let left = model.tshape_count()
        + model.geometry_count::<Curve>()
        + model.geometry_count::<Curve2d>()
        + model.geometry_count::<Surface>()
        + model.geometry_count::<Triangulation>();
    assert_eq!(left, 0, "{error}");
    let message = error.to_string();
    let loaded = brep::read_bytes_with(&mut model, bytes, &strict.lenient(true)).ok()?;
    assert!(error.is_droppable() && !loaded.dropped().is_empty(), "{message}");
    Some((model, loaded))
}

/// What was read can be written, and reading and writing that gives the same bytes.
pub fn rewrite(model: &Model, loaded: &Loaded, format: Format) {
    // The default for placed sub-shapes depends on the size of the file, which writing changes.
    let options = ReadOptions::default().limits(Limits::default().placed_subshapes(u64::MAX));
    // Reading text into binary may put a vertex's u and v right, so stability starts with the second writing.
    let mut bytes = written(model, loaded, format);
    for is_settled in [!format.is_binary() || loaded.format().is_binary(), true] {
        let mut model = Model::new();
        let again = brep::read_bytes_with(&mut model, &bytes, &options).unwrap();
        let rewritten = written(&model, &again, format);
        assert!(!is_settled || rewritten == bytes, "{format} is not stable");
        bytes = rewritten;
    }
}

fn written(model: &Model, loaded: &Loaded, format: Format) -> Vec<u8> {
    let Ok(shape) = loaded.shape() else {
        let mut bytes = Vec::new();
        brep::write_null(&mut bytes, format).unwrap();
        return bytes;
    };
    brep::to_bytes_with(model, shape, &WriteOptions::default().format(format)).unwrap()
}

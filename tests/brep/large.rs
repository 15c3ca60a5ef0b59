//! Files large enough to be read and written on several threads.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use brepwright::brep::{
    self, Format, Loaded, Problem, ReadError, ReadOptions, WriteError, WriteOptions,
};
use brepwright::geom::Triangulation;
use brepwright::glam::DVec3;
use brepwright::topo::Model;
use brepwright::{make, mesh};

use crate::support::*;

fn many_cones() -> String {
    let mut model = Model::new();
    let cones: Vec<_> = (1..2000)
        .map(|size| make::cone(&mut model, f64::from(size) / 7.0, 0.1, 3.0).unwrap())
        .collect();
    let all = make::compound(&mut model, &cones).unwrap();
    String::from_utf8(brep::to_bytes(&model, &all).unwrap()).unwrap()
}

#[test]
fn lines_that_mislead_a_guess_change_nothing() {
    let text = many_cones();
    for variant in [
        text.clone(),
        text.replace(' ', "\n"),
        text.replace('\n', " "),
        text.replace(" 1 ", "\n1 "),
    ] {
        assert!(convert(variant, Format::TextV1) == text.as_bytes());
    }
    assert!(convert(convert(&text, Format::BinaryV1), Format::TextV1) == text.as_bytes());
}

#[test]
fn the_first_of_many_errors_is_reported() {
    let text = many_cones();
    let lines: Vec<_> = text.lines().collect();
    for first in (100..lines.len()).step_by(lines.len() / 12) {
        let spoilt = [lines[..first].join("\n"), lines[first..].join("\n").replace("\n1", "\n?")]
            .join("\n? ");
        assert_eq!(refusal(spoilt).place().unwrap().line(), Some(first + 1));
    }
}

/// A callback that cancels beyond `limit`, and the fractions that it has been given.
fn watcher(limit: f64) -> (impl Fn(f64) -> ControlFlow<()> + Send + Sync, Arc<Mutex<Vec<f64>>>) {
    let seen = Arc::new(Mutex::new(Vec::new()));
    let log = seen.clone();
    let callback = move |fraction| {
        log.lock().unwrap().push(fraction);
        if fraction > limit { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    };
    (callback, seen)
}

#[test]
fn progress_rises_to_one_and_can_cancel() {
    let text = many_cones();
    let ((reading, read), (writing, written)) = (watcher(1.0), watcher(1.0));
    let mut model = Model::new();
    let loaded = brep::read_bytes_with(
        &mut model,
        text.as_bytes(),
        &ReadOptions::default().progress(reading),
    )
    .unwrap();
    brep::to_bytes_with(
        &model,
        loaded.shape().unwrap(),
        &WriteOptions::default().progress(writing),
    )
    .unwrap();
    for seen in [read, written] {
        let seen = seen.lock().unwrap();
        assert!(seen.len() > 2 && seen.is_sorted() && seen.last() == Some(&1.0), "{seen:?}");
    }

    let error = refusal_with(&text, &ReadOptions::default().progress(watcher(0.6).0));
    assert!(matches!(error.problem(), Problem::Cancelled));
    let result = brep::to_bytes_with(
        &model,
        loaded.shape().unwrap(),
        &WriteOptions::default().progress(watcher(0.1).0),
    );
    assert!(matches!(result, Err(WriteError::Cancelled)));
}

/// What reading gives: the model written anew and what was dropped, or the error without its path.
fn outcome(
    read: impl FnOnce(&mut Model, &ReadOptions) -> Result<Loaded, ReadError>,
) -> (Vec<u8>, Vec<String>) {
    let describe = |error: &ReadError| format!("{:?} {:?}", error.place(), error.problem());
    let mut model = Model::new();
    match read(&mut model, &ReadOptions::default().lenient(true)) {
        Ok(loaded) => {
            let bytes = brep::to_bytes(&model, loaded.shape().unwrap()).unwrap();
            (bytes, loaded.dropped().iter().map(describe).collect())
        }
        Err(error) => {
            assert_eq!(model.tshape_count(), 0);
            (Vec::new(), vec![describe(&error)])
        }
    }
}

/// Gives whether the file loads, and how many errors or warnings there are.
fn assert_file_reads_like_its_bytes(bytes: &[u8]) -> (bool, usize) {
    assert!(bytes.len() > FIRST_BUFFER);
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, bytes).unwrap();
    let streamed = outcome(|model, options| brep::read_file_with(model, &file, options));
    let whole = outcome(|model, options| brep::read_bytes_with(model, bytes, options));
    assert_eq!(streamed.1, whole.1);
    assert!(streamed.0 == whole.0);
    (!whole.0.is_empty(), whole.1.len())
}

/// How much of a file the reader takes at first.
const FIRST_BUFFER: usize = 3 << 20;

#[test]
fn a_file_that_passes_through_the_buffer_reads_like_its_bytes() {
    let text = many_cones();
    let wide = text.replace(' ', &" ".repeat(24));
    assert!(wide.len() > 2 * FIRST_BUFFER);
    assert_eq!(assert_file_reads_like_its_bytes(wide.as_bytes()), (true, 0));
    assert_eq!(assert_file_reads_like_its_bytes(&wide.as_bytes()[..wide.len() - 999]), (false, 1));

    let prefaced = " ".repeat(FIRST_BUFFER - 50) + &text;
    assert_eq!(assert_file_reads_like_its_bytes(prefaced.as_bytes()), (true, 0));
    let spoilt = wide.replacen("Surfaces", "Surfeit", 1);
    assert_eq!(assert_file_reads_like_its_bytes(spoilt.as_bytes()), (false, 1));
    let dangling = wide.trim_end().to_owned() + "7\n";
    assert_eq!(assert_file_reads_like_its_bytes(dangling.as_bytes()), (true, 1));
}

#[test]
fn the_buffer_may_end_anywhere_in_a_record() {
    let mut model = Model::new();
    let cone = make::cone(&mut model, 1.0 / 7.0, 0.1, 3.0).unwrap();
    let text = String::from_utf8(brep::to_bytes(&model, &cone).unwrap()).unwrap();
    for word in ["\nCurves", "\nVe", "\nSh"] {
        let (before, after) = text.split_at(text.find(word).unwrap() + word.len());
        for inside in [0, 2, 12, 30, 80] {
            let padded = [
                before,
                &" ".repeat(FIRST_BUFFER - before.len() - inside),
                after,
                &" ".repeat(inside),
            ]
            .concat();
            assert_eq!(assert_file_reads_like_its_bytes(padded.as_bytes()), (true, 0));
        }
    }
}

#[test]
fn binary_records_pass_through_the_buffer_whatever_their_size() {
    let mut model = Model::new();
    let faces = [4_000; 40].into_iter().chain([150_000, 3]).map(|count| {
        let nodes = (0..count).map(|index| DVec3::new(index.into(), (index % 2).into(), 0.5));
        let mesh = Triangulation::new(nodes.collect(), None, vec![[0, 1, 2]], None, 0.0);
        mesh::face_from_triangulation(&mut model, mesh.unwrap()).unwrap()
    });
    let faces: Vec<_> = faces.collect();
    let all = make::compound(&mut model, faces).unwrap();
    let options = WriteOptions::default().format(Format::BinaryV4);
    let bytes = brep::to_bytes_with(&model, &all, &options).unwrap();
    assert_eq!(assert_file_reads_like_its_bytes(&bytes), (true, 0));
}

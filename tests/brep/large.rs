//! Files large enough to be read and written on several threads.

use std::ops::ControlFlow;
use std::sync::{Arc, Mutex};

use brepwright::brep::{self, Format, Problem, ReadOptions, WriteError, WriteOptions};
use brepwright::make;
use brepwright::topo::Model;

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

#[test]
fn a_large_file_reads_like_its_bytes() {
    let (text, file) = (many_cones(), tempfile::NamedTempFile::new().unwrap());
    assert!(text.len() > 1 << 20);
    std::fs::write(&file, &text).unwrap();
    let mut model = Model::new();
    let loaded = brep::read_file(&mut model, &file).unwrap();
    assert!(brep::to_bytes(&model, loaded.shape().unwrap()).unwrap() == text.as_bytes());
}

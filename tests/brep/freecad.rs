//! FreeCAD documents.

use brepwright::brep::{self, Format, Limits, Problem, ReadOptions};
use brepwright::topo::Model;

use crate::common::freecad::document;
use crate::support::*;

#[test]
fn the_only_shape_needs_no_name() {
    let mut null = Vec::new();
    brep::write_null(&mut null, brep::Format::TextV1).unwrap();
    let bytes =
        document(&[("Empty", "", b""), ("Null", "", &null), ("Body", "", EVERY_RECORD.as_bytes())]);
    assert_eq!(rewritten(bytes), EVERY_RECORD);
}

#[test]
fn one_of_several_is_chosen_by_name_or_label() {
    let binary = convert(EVERY_RECORD, Format::BinaryV4);
    let bytes =
        document(&[("Box", "Pad", EVERY_RECORD.as_bytes()), ("Pad", "Nut &amp; bolt", &binary)]);
    let objects = brep::freecad_objects(&bytes, &Limits::default()).unwrap();
    let listed: Vec<_> = objects.iter().map(|object| (object.name(), object.label())).collect();
    assert_eq!(listed, [("Box", "Pad"), ("Pad", "Nut & bolt")]);

    for (name, format) in
        [("Box", Format::TextV3), ("Pad", Format::BinaryV4), ("Nut & bolt", Format::BinaryV4)]
    {
        let loaded =
            brep::read_bytes_with(&mut Model::new(), &bytes, &ReadOptions::default().object(name));
        let loaded = loaded.unwrap();
        assert_eq!(loaded.format(), format);
        assert_eq!(loaded.object(), Some(&objects[usize::from(name != "Box")]));
    }
    for options in [ReadOptions::default(), ReadOptions::default().object("Lid")] {
        let message = refusal_with(&bytes, &options).to_string();
        assert!(message.contains("Box (Pad), Pad (Nut & bolt)"), "{message}");
    }
}

#[test]
fn damaged_and_oversized_documents_are_refused() {
    let bytes = document(&[("Body", "", EVERY_RECORD.as_bytes())]);
    assert!(matches!(
        refusal(&bytes[..bytes.len() - 30]).problem(),
        Problem::DamagedDocument { .. }
    ));
    let small = ReadOptions::default().limits(Limits::default().unpacked_bytes(1000));
    assert!(matches!(
        refusal_with(&bytes, &small).problem(),
        Problem::LimitExceeded { limit: "unpacked_bytes", .. }
    ));
    assert!(refusal(document(&[])).to_string().contains("no object has a shape"));
}

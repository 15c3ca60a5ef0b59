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
fn a_count_of_members_that_has_wrapped_is_no_damage() {
    for members in [65_535, 65_540] {
        let names = Vec::from_iter((2..members).map(|number| format!(".{number}")));
        let mut objects = Vec::from_iter(names.iter().map(|name| (name.as_str(), "", &b""[..])));
        objects.push(("Body", "", EVERY_RECORD.as_bytes()));
        let mut bytes = document(&objects);
        // As FreeCAD writes it: without the zip64 records, and with the count's low 16 bits.
        let mut end = bytes.split_off(bytes.len() - 22);
        if bytes[bytes.len() - 76..].starts_with(b"PK\x06\x06") {
            bytes.truncate(bytes.len() - 76);
        }
        end[8..12].copy_from_slice(&(members as u16).to_le_bytes().repeat(2));
        assert_eq!(rewritten([bytes, end].concat()), EVERY_RECORD);
    }
}

#[test]
fn a_long_list_of_choices_is_cut_short() {
    let names = Vec::from_iter((0..100).map(|number| format!("Box{number}")));
    let objects = names.iter().map(|name| (name.as_str(), "\u{1b}[2J", EVERY_RECORD.as_bytes()));
    let error = refusal(document(&Vec::from_iter(objects)));
    assert!(error.to_string().ends_with("Box19 (\\u001b[2J) and 80 more"), "{error}");
    assert!(
        matches!(error.problem(), Problem::ChooseObject { choices, .. } if choices.len() == 100)
    );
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

//! Bad input, and what a lenient read makes of it.

use brepwright::brep::{self, Format, Problem, ReadOptions, Section};
use brepwright::topo::Model;
use pretty_assertions::assert_eq;

use crate::support::*;

#[test]
fn each_fault_has_its_own_message() {
    let iges = format!("{:72}S      1\n", "part");
    let binary_stl = format!("{:80}\x01\0\0\0{:50}", "mesh", "");
    let cases: [(&str, &str); 22] = [
        ("", "the file is empty"),
        ("\u{FEFF}\r\n", "the file is empty"),
        ("hello", "not a .brep file"),
        ("ISO-10303-21;\nHEADER;", "a STEP file"),
        (&iges, "an IGES file"),
        ("solid part\n facet normal 0 0 1", "an STL file"),
        (&binary_stl, "an STL file"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:00", "Git LFS pointer"),
        (&edited("V3", "V7"), "line 3, in the header: unknown version V7"),
        (&edited("Curves 9", "Curves 2000000000"), "in Curves: expected 2000000000 items"),
        (
            &edited("Curves 9", "Curves 10"),
            "record 10 of Curves: expected a curve's kind, 1 to 9, found `Polygon3D`",
        ),
        (&edited("Curves 9", "Curves -1"), "expected the number of records, found -1"),
        (&edited("7 8 9", "7 nan 9"), "record 1 of TShapes: expected a finite number, found NaN"),
        (&edited("7 8 9", "7 1e999 9"), "found infinity"),
        (&edited("7 8 9", "7 8mm 9"), "expected a number, found `8mm`"),
        (
            &edited("1 0 0 1 3 2", "1 0 0 1 2 3"),
            "record 3 of Curve2ds: invalid geometry: the minor radius",
        ),
        (
            &edited("1 2 4 0 6.28", "1 12 4 0 6.28"),
            "out of range: expected a number from 1 to 9 in Curves, found 12",
        ),
        (&edited("-9 0 *", "-19 0 *"), "expected a number from 1 to 10 in TShapes, found 19"),
        (&edited("-9 0 *", "-9 5 *"), "expected a number from 1 to 4 in Locations, found 5"),
        (&edited("+10 0 +2 0", "+1 0"), "shape 1 holds itself"),
        (&edited("+4 0 *", "+1 0 *"), "shape 3 holds shape 1, which comes after it"),
        (
            &edited("-9 0 *", "+10 0 *"),
            "illegal child: a shape of kind wire cannot hold one of kind vertex",
        ),
    ];
    for (text, expected) in cases {
        let message = refusal(text).to_string();
        assert!(message.contains(expected), "`{message}` lacks `{expected}`");
    }
}

#[test]
fn an_error_shows_its_line_whatever_ends_lines() {
    let line = EVERY_RECORD.lines().position(|line| line == "7 8 9").unwrap() + 1;
    for end in ["\n", "\r\n", "\r"] {
        let error = refusal(edited("7 8 9", "7 x 9").replace('\n', end));
        let place = error.place().unwrap();
        assert_eq!((place.line(), place.excerpt()), (Some(line), Some(("7 x 9", 2))));
        assert_eq!((place.section(), place.record()), (Section::TShapes, Some(1)));
    }
}

#[test]
fn every_prefix_that_loses_content_is_cut_off() {
    let datums: Vec<_> = (1..=11).map(translation).collect();
    let product = format!("2 {}0", (1..=11).map(|datum| format!("{datum} 1 ")).collect::<String>());
    let locations = &[strs(&datums), vec![&product]].concat();
    let long_root =
        File { locations, shapes: &[VERTEX], root_location: 12, ..File::default() }.text();
    for (text, &format) in [EVERY_RECORD, &long_root]
        .into_iter()
        .flat_map(|text| Format::ALL.iter().map(move |format| (text, format)))
    {
        let bytes = convert(text, format);
        let content = if format.is_binary() { &bytes } else { bytes.trim_ascii_end() };
        for length in 2..content.len() {
            let error = refusal(&content[..length]);
            assert!(error.to_string().contains("cut off"), "{format}, {length} bytes: {error}");
        }
    }
    // A space shows that the number before it is whole.
    let whole = format!("{} ", long_root.trim_end().strip_suffix('2').unwrap());
    assert!(load(whole).1.shape().unwrap().location().datum_rows().is_some());
}

#[test]
fn a_failed_read_leaves_earlier_shapes_alone() {
    let (mut model, loaded) = load(EVERY_RECORD);
    assert!(brep::read_bytes(&mut model, edited("-1 3", "-11 3").as_bytes()).is_err());
    assert_eq!(model.tshape_count(), 10);
    assert_eq!(brep::to_bytes(&model, loaded.shape().unwrap()).unwrap(), EVERY_RECORD.as_bytes());
}

#[test]
fn a_lenient_read_lists_what_it_drops() {
    let file = |curves, edge| {
        File { curves, surfaces: &[PLANE], shapes: &[edge], ..File::default() }.text()
    };
    let bad = file(
        &["1 0 0 0 0 0 0", "1 0 0 0 1 0 0"],
        "Ed 1e-7 1 1 0\n1 1 0 0 1\n1 2 9 0 1\n2 7 1 0 0 1\n0 0101000 *",
    );
    assert!(refusal(&bad).is_droppable());

    let mut model = Model::new();
    let lenient = ReadOptions::default().lenient(true);
    let loaded = brep::read_bytes_with(&mut model, bad.as_bytes(), &lenient).unwrap();
    let lines: Vec<_> =
        loaded.dropped().iter().map(|dropped| dropped.place().unwrap().line().unwrap()).collect();
    assert_eq!(lines, [5, 14, 15, 16]);
    let good = file(&["1 0 0 0 1 0 0"], "Ed 1e-7 1 1 0 1 1 0 0 1 0 0101000 *");
    assert_eq!(
        brep::to_bytes(&model, loaded.shape().unwrap()).unwrap(),
        convert(good, Format::TextV1)
    );

    let error = refusal_with(edited("-9 0 *", "+10 0 *"), &lenient);
    assert!(matches!(error.problem(), Problem::IllegalChild { .. }) && !error.is_droppable());
}

#[test]
fn references_to_polygons_that_were_all_left_out_are_dropped_and_listed() {
    let file =
        |edge| File { curves: &["1 0 0 0 1 0 0"], shapes: &[edge], ..File::default() }.text();
    let stripped = file("Ed 1e-7 1 1 0 1 1 0 0 1 5 1 0 7 1 2 1 0 0 0101000 *");
    let (_, loaded) = load(&stripped);
    assert!(
        matches!(loaded.dropped(), [only] if matches!(only.problem(), Problem::PolygonLeftOut))
    );
    assert_eq!(rewritten(stripped), rewritten(file("Ed 1e-7 1 1 0 1 1 0 0 1 0 0101000 *")));
}

#[test]
fn opencascades_other_files_are_refused_by_name() {
    let read = |name| std::fs::read(crate::common::fixture(name)).unwrap();
    let xml =
        format!("<document xmlns=\"http://www.opencascade.org/OCAF/XML\"><shapes>{EVERY_RECORD}");
    for (bytes, name) in [
        (read("problems/document.xbf"), "an OCAF document"),
        (xml.into_bytes(), "an OCAF document"),
        (read("problems/indexed-stream.bin"), "a BinTools_ShapeWriter stream"),
    ] {
        assert!(
            matches!(refusal(bytes).problem(), Problem::OtherFormat { what, .. } if *what == name)
        );
    }
}

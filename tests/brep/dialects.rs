//! What editors, shells, version control and other writers make of a file.

use pretty_assertions::assert_eq;

use crate::support::*;

#[test]
fn layout_does_not_matter() {
    let line_ends = ["\r\n", "\r\r\n", "\r", " \t\n", "\n\n", "\n    ", " "];
    let variants = line_ends.map(|end| EVERY_RECORD.replace('\n', end)).into_iter().chain([
        EVERY_RECORD.replace(' ', "\t"),
        EVERY_RECORD.replace("\n\n", "\n"),
        EVERY_RECORD.trim_end().into(),
        EVERY_RECORD.replace('.', ","),
        edited("3 2 3 G1", "3  2 3G1"),
        edited("1e-7", "+1.0E-007"),
        edited("2e+100", &format!("{:.15}", 2e100)),
        edited("1.7976931348623157e+308", "1.79769313486232e+308"),
        edited("1 0 -2e+100 2e+100", "1 0 -1.#INF inf"),
    ]);
    for variant in variants {
        assert_eq!(rewritten(&variant), EVERY_RECORD, "{variant:?}");
    }
}

#[test]
fn anything_may_come_above_the_header_and_below_the_root() {
    let body = EVERY_RECORD.strip_prefix("DBRep_DrawableShape\n\n").unwrap().trim_end().as_bytes();
    let above: [&[u8]; 5] = [
        b"",
        b"\xEF\xBB\xBF",
        b"caf\xE9\n",
        b"# CASCADE Topology V9, (c) Open Cascade\n",
        &[b'x'; 500],
    ];
    let below: [&[u8]; 5] = [b"c", b"\0", b"\n0\n\n", b"\nMesh 3; // \xFF\n", b",\n"];
    for (above, below) in above.into_iter().zip(below) {
        assert_eq!(rewritten([above, body, below].concat()), EVERY_RECORD);
    }
}

#[test]
fn wide_encodings_are_read_with_or_without_a_mark() {
    for text in [EVERY_RECORD.into(), format!("\u{FEFF}Pièce 部品\r\n{EVERY_RECORD}ı")] {
        let encodings: [Vec<u8>; 4] = [
            text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            text.chars().flat_map(|letter| u32::from(letter).to_le_bytes()).collect(),
            text.chars().flat_map(|letter| u32::from(letter).to_be_bytes()).collect(),
        ];
        for bytes in encodings {
            assert_eq!(rewritten(bytes), EVERY_RECORD);
        }
    }
}

#[test]
fn old_and_foreign_records_are_read() {
    assert_eq!(rewritten(edited("\nCo\n", "\nCs\n")), EVERY_RECORD);
    assert_eq!(rewritten(edited("0 2.220446049250313e-16 0 0\n2 2", "2 2")), EVERY_RECORD);
}

#[test]
fn a_second_shape_gets_a_warning() {
    use brepwright::brep::{Format, Warning};
    for format in Format::ALL {
        let first = convert(EVERY_RECORD, *format);
        assert_eq!(load(&first).1.warnings(), []);
        let both = first.repeat(2);
        let (_, loaded) = load(&both);
        let [Warning::SecondShape { byte, .. }] = loaded.warnings() else { panic!("{format}") };
        assert_eq!(rewritten(&both), rewritten(&first));
        assert_eq!(rewritten(&both[*byte..]), rewritten(&first));
    }
}

#[test]
fn a_first_shape_with_a_damaged_header_gets_a_warning() {
    use brepwright::brep::{Format, Warning};
    for format in Format::ALL {
        let shape = convert(EVERY_RECORD, *format);
        let mut both = shape.repeat(2);
        both[shape.iter().position(|&letter| letter == b'T').unwrap()] = b'_';
        let (_, loaded) = load(&both);
        let [Warning::SkippedShape { byte, .. }] = loaded.warnings() else { panic!("{format}") };
        assert!(*byte >= shape.len());
    }
}

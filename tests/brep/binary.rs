//! The traps of the binary formats.

use brepwright::brep::{Format, Problem};
use pretty_assertions::assert_eq;

use crate::support::*;

fn reals(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

#[test]
fn a_point_on_a_surface_is_written_u_first_and_read_in_either_order() {
    let shapes = &["Ve 1e-7 3 5 0 3 3 5 1 0 0 0 0101101 *"];
    let text = File { surfaces: &[PLANE], shapes, ..File::default() }.text();
    for &format in Format::ALL.iter().filter(|format| format.is_binary()) {
        let ours = convert(&text, format);
        let record = |uv| [vec![3], reals(uv), vec![1]].concat();
        let theirs = patched(&ours, &record(&[3.0, 5.0]), &record(&[5.0, 3.0]));
        assert_eq!(rewritten(theirs), rewritten(&text));
    }
}

#[test]
fn a_vertex_may_have_its_parameter_first() {
    let (kind_first, parameter_first) =
        ([vec![3], reals(&[0.125])].concat(), [reals(&[0.125]), vec![3]].concat());
    let bytes = convert(edited("0.25 3 0.75 10", "0.125 3 0.75 10"), Format::BinaryV1);
    assert_eq!(convert(patched(&bytes, &kind_first, &parameter_first), Format::BinaryV1), bytes);
}

#[test]
fn a_parameter_that_looks_like_a_kind_is_put_where_readers_will_look_for_it() {
    let has = |format, record: Vec<u8>| {
        convert(EVERY_RECORD, format).windows(9).any(|window| window == record)
    };
    assert!(has(Format::BinaryV4, [reals(&[1e-300]), vec![1]].concat()));
    assert!(has(Format::BinaryV3, [vec![1], reals(&[1e-300])].concat()));
}

#[test]
fn the_long_root_of_freecad_is_read_whatever_its_first_byte_looks_like() {
    for count in [1, 2, 42, 256, 257, 259, 300] {
        let text = File { shapes: &vec![VERTEX; count], ..File::default() }.text();
        let vertex = convert(&text, Format::BinaryV1);
        let table = vertex.windows(10).position(|window| window == b"TShapes 1\n").unwrap();
        let record = &vertex[table + 10..vertex.len() - 9];
        let body =
            [&vertex[..table], format!("TShapes {count}\n").as_bytes(), &record.repeat(count)]
                .concat();
        for orientation in [0, 1] {
            let root = [count as i32, 0, orientation].map(i32::to_le_bytes);
            let bytes = [&body, root.as_flattened()].concat();
            assert!(
                rewritten(&bytes).ends_with(["\n+1 0\n", "\n-1 0\n"][orientation as usize]),
                "{count}"
            );
        }
    }
}

#[test]
fn a_nul_may_follow_the_root() {
    assert_eq!(
        rewritten([convert(EVERY_RECORD, Format::BinaryV4), vec![0]].concat()),
        EVERY_RECORD
    );
}

#[test]
fn converted_line_ends_are_recognised() {
    let bytes = convert(EVERY_RECORD, Format::BinaryV4);
    for end in [&b"\r\n"[..], b"\r"] {
        let damaged = bytes.split(|&byte| byte == b'\n').collect::<Vec<_>>().join(end);
        assert!(matches!(refusal(damaged).problem(), Problem::ConvertedLineEnds));
    }
}

#[test]
fn an_error_gives_the_byte() {
    let bytes = convert(EVERY_RECORD, Format::BinaryV4);
    let error = refusal(patched(&bytes, &reals(&[200.0]), &reals(&[f64::NAN])));
    assert_eq!(
        error.to_string(),
        "byte 113, in record 1 of Locations: expected a finite number, found NaN"
    );
}

#[test]
fn a_point_that_is_infinitely_far_in_both_orders_is_left_as_it_is() {
    let shapes = &["Ve 1e-7 1e308 0 0 3 3 5 1 0 0 0 0101101 *"];
    let bytes =
        convert(File { surfaces: &[PLANE], shapes, ..File::default() }.text(), Format::BinaryV3);
    assert_eq!(convert(&bytes, Format::BinaryV3), bytes);
}

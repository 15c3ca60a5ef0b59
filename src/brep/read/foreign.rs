//! Saying what a file is when it is no `.brep` file.

use memchr::memmem;

use crate::brep::format::TEXT_BANNER;
use crate::brep::{Format, Problem};

const IS_STEP: &str = "the module `step` reads it";
const FROM_CAD: &str =
    "open it in FreeCAD or another program built on OpenCASCADE, and export it as BREP";
const IS_MESH: &str = "it holds only triangles; use the model that it was exported from";

/// OpenCASCADE's other files of shapes, which can hold a header without being `.brep` files.
pub(super) fn shape_container(bytes: &[u8]) -> Option<Problem> {
    let start = &bytes[..bytes.len().min(1024)];
    let marks: [&[u8]; 3] = [b"BINFILE", b"FSDFILE", b"CMPFILE"];
    let is_document = marks.iter().any(|mark| start.starts_with(mark))
        || memmem::find(start, b"opencascade.org/OCAF/XML").is_some();
    is_document.then_some(Problem::OtherFormat {
        what: "an OCAF document",
        advice: "open it with OpenCASCADE's TDocStd_Application, and save its shapes with BRepTools::Write",
    })
}

pub(super) fn diagnose(bytes: &[u8]) -> Problem {
    let marks: [&[u8]; 3] = [b"\xEF\xBB\xBF", b"\xFF\xFE", b"\xFE\xFF"];
    let text =
        marks.iter().find_map(|mark| bytes.strip_prefix(*mark)).unwrap_or(bytes).trim_ascii();
    let start = &text[..text.len().min(1024)];
    let has = |word: &[u8]| memmem::find(start, word).is_some();
    let other = |what, advice| Problem::OtherFormat { what, advice };
    if text.is_empty() {
        Problem::Empty
    } else if start.starts_with(b"version https://git-lfs") {
        Problem::LfsPointer
    } else if bytes.starts_with(b"\x1F\x8B") {
        other("a gzip archive", "unpack it first")
    } else if has(b"ISO-10303-21") {
        other("a STEP file", IS_STEP)
    } else if is_iges(bytes) {
        other("an IGES file", FROM_CAD)
    } else if is_binary_stl(bytes)
        || (start.starts_with(b"solid") && (has(b"facet") || has(b"endsolid")))
    {
        other("an STL file", IS_MESH)
    } else if is_shape_writer_stream(bytes) {
        other(
            "a BinTools_ShapeWriter stream",
            "read it with BinTools_ShapeReader, and save it with BinTools::Write",
        )
    } else if has(b"<html") || has(b"<!DOCTYPE html") || has(b"<!doctype html") {
        other("a web page", "download the raw file instead of the page that shows it")
    } else if is_start_of_header(text) {
        Problem::CutOff { expected: "the header" }
    } else {
        Problem::NoHeader
    }
}

/// The first line of an IGES file has `S` in column 73, and then the number 1.
fn is_iges(bytes: &[u8]) -> bool {
    matches!(bytes.get(72..80), Some([b'S', padding @ .., b'1']) if padding.iter().all(|byte| b" 0".contains(byte)))
}

fn is_binary_stl(bytes: &[u8]) -> bool {
    let triangles =
        bytes.get(80..).and_then(<[u8]>::first_chunk).map(|&count| u32::from_le_bytes(count));
    triangles.is_some_and(|triangles| bytes.len() as u64 == 84 + 50 * u64::from(triangles))
}

/// It starts with a code for the root's kind and orientation and one for its location, and each shape ends in 199.
fn is_shape_writer_stream(bytes: &[u8]) -> bool {
    matches!(bytes, [200..=231, 5..=7, .., 199])
}

fn is_start_of_header(text: &[u8]) -> bool {
    let banner = TEXT_BANNER.as_bytes();
    let rest = text.strip_prefix(banner).unwrap_or(text).trim_ascii();
    banner.starts_with(text)
        || Format::ALL.iter().any(|format| format.header().as_bytes().starts_with(rest))
}

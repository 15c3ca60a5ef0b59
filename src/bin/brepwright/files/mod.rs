//! The files that commands read and write, where `-` is standard input or output.

mod extension;
mod input;
mod interrupt;
mod loaded;
mod output;
mod progress;

use std::path::Path;

pub use extension::Content;
pub use input::{Input, Objects, ReadArgs, Source, refuse_stream_twice, unit_parser};
pub use loaded::{InputFormat, Loaded};
pub use output::{FormatArgs, Output, ShapeFormatArgs, print, write_to};
pub use progress::Progress;

use crate::words::escaped;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub fn input_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { escaped(path.display()) }
}

/// What messages call an output.
pub fn output_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard output".into() } else { escaped(path.display()) }
}

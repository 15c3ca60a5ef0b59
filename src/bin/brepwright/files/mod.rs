//! The files that commands read and write, where `-` is standard input or output.

mod extension;
mod input;
mod output;
mod progress;

use std::path::Path;

pub use extension::Content;
pub use input::{Input, ReadArgs, Source, refuse_stream_twice};
pub use output::{FormatArgs, Output, print, write_to};
pub use progress::Progress;

pub fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call an input.
pub fn input_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard input".into() } else { path.display().to_string() }
}

/// What messages call an output.
pub fn output_name(path: &Path) -> String {
    if is_standard_stream(path) { "standard output".into() } else { path.display().to_string() }
}

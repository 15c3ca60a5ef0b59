//! Reading and writing `.brep` files: text V1 to V3 and binary V1 to V4.
//!
//! What is read is written back whole: every number bit for bit, sharing, location chains, flags and child order. The
//! format is told from the content. Input may be hostile: see [`Limits`].
//!
//! ```
//! use brepwright::{brep, make, topo::{Face, Model}};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! let bytes = brep::to_bytes(&model, &can)?;
//!
//! let loaded = brep::read_bytes(&mut model, &bytes)?;
//! assert_eq!(loaded.format(), brep::Format::TextV1);
//! assert_eq!(model.subshapes::<Face>(loaded.shape()?)?.len(), 3);
//! assert_eq!(brep::to_bytes(&model, loaded.shape()?)?, bytes);
//! # Ok::<(), brepwright::Error>(())
//! ```

mod error;
mod format;
mod limits;
mod read;
mod record;
mod sink;
mod source;
mod warning;
mod write;

pub use error::{Place, Problem, ReadError, WriteError};
pub use format::{Format, ParseFormatError, Section};
pub use limits::Limits;
pub(crate) use limits::{Excess, Extent};
#[cfg(feature = "freecad")]
pub use read::{FreecadObject, freecad_objects};
pub use read::{
    Loaded, ReadOptions, read, read_bytes, read_bytes_with, read_file, read_file_with, read_with,
};
pub use warning::Warning;
pub use write::{
    WriteOptions, Written, to_bytes, to_bytes_with, write, write_file, write_file_with, write_null,
    write_with,
};
#[cfg(feature = "step")]
pub(crate) use {error::Line, read::place::Locator};

pub use crate::atomic::write_atomically;

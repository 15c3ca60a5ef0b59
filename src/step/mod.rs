//! Reading STEP (AP203, AP214, AP242) and writing it (AP214).
//!
//! What is read is valid and in millimetres: faces get the pcurves, seams and degenerated edges that the file lacks.
//! Assemblies become compounds in which a part that is used many times is one TShape. Whatever cannot be translated,
//! in either direction, is listed. Colours, layers and annotations are ignored. Input may be hostile: see
//! [`Limits`](crate::brep::Limits).
//!
//! ```
//! use brepwright::{make, measure, step, topo::Model};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 1.0, 2.0)?;
//! let options = step::WriteOptions::default().unit(step::Unit::Inch).name(&can, "Can");
//! let mut file = Vec::new();
//! assert!(step::write_with(&mut file, &model, &can, &options)?.omitted().is_empty());
//!
//! let loaded = step::read_bytes(&mut model, &file)?;
//! assert_eq!(loaded.products()[0].name(), "Can");
//! let height = measure::bounds(&model, loaded.shape())?.unwrap().size().z;
//! assert!((height - 50.8).abs() < 1e-9);
//! # Ok::<(), brepwright::Error>(())
//! ```

mod error;
mod part21;
mod read;
mod unit;
mod write;

pub use error::{Problem, ReadError};
pub use read::{
    Loaded, Product, ReadOptions, is_step, read, read_bytes, read_bytes_with, read_file,
    read_file_with, read_with,
};
pub use unit::Unit;
pub use write::{
    Omission, WriteError, WriteOptions, Written, write, write_file, write_file_with, write_with,
};

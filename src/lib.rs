//! Build and edit B-rep shapes in OpenCASCADE's data model, and read and write `.brep` files, in pure Rust.
//!
//! **What you read is written back whole, and what you build or edit is valid in OpenCASCADE.**
//!
//! ```
//! use brepwright::topo::Model;
//! use brepwright::{brep, check, edit, make};
//!
//! fn main() -> brepwright::Result<()> {
//!     let mut model = Model::new();
//!     let can = make::cylinder(&mut model, 10.0, 20.0)?;
//!     let bottom = model.face(&can, 3)?;
//!     let cup = edit::remove_faces(&mut model, &can, [bottom])?;
//!     assert!(check::is_valid(&model, cup.shape())?);
//!     let file = brep::to_bytes(&model, cup.shape())?;
//!     Ok(())
//! }
//! ```
//!
//! | To | See |
//! |---|---|
//! | read or write a file | [`brep`], `step` |
//! | build primitives, faces, sweeps and polyhedra | [`make`] |
//! | build by hand, as with `BRep_Builder` | [`topo::Builder`], [`geom`] |
//! | walk and query a shape | [`topo::Model`] |
//! | remove, replace, split, sew, cap or transform | [`edit`] |
//! | learn what is wrong, and where | [`check`] |
//! | mend what is wrong, or finish a shape built by hand | [`repair`] |
//! | get sizes and bounds, classify points, select sub-shapes | [`measure`] |
//! | tell two shapes apart | [`compare`] |
//! | get triangles, and from them STL, OBJ, glTF or a picture | [`mesh`], `export` |
//! | generate test inputs with known answers, or shrink a failing one | [`fixtures`] |
//!
//! Each module has its own error type, and `?` turns any of them into the crate's [`Error`].
//! The documentation can be searched by OpenCASCADE's names.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli`, the default | the `brepwright` command, and the next four |
//! | `parallel` | threads; results do not depend on their number |
//! | `freecad` | reading `.FCStd` documents |
//! | `export` | the module `export` |
//! | `step` | the module `step` |
//! | `proptest` | strategies that give arbitrary valid or broken shapes |

mod algo;
mod atomic;
pub mod brep;
pub mod check;
pub mod compare;
pub mod edit;
mod error;
#[cfg(feature = "export")]
pub mod export;
pub mod fixtures;
pub mod geom;
pub mod make;
pub mod measure;
pub mod mesh;
mod parallel;
mod progress;
pub mod repair;
#[cfg(feature = "step")]
pub mod step;
pub mod topo;

pub use error::{Error, Result};
pub use glam;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

//! Reading and writing `.brep` files.

mod binary;
#[path = "../common/mod.rs"]
mod common;
mod dialects;
#[cfg(feature = "freecad")]
mod freecad;
mod io;
mod large;
mod limits;
#[cfg(feature = "freecad")]
mod links;
mod meaning;
mod refusals;
mod round_trip;
mod support;

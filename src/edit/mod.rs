//! Changing shapes without touching them.
//!
//! Each operation returns a new shape that shares every untouched part with its input, and the [`History`](crate::topo::History)
//! that leads from the one to the other. Valid input gives a valid result or an error. The input stays as it was, except
//! that a shape which becomes a child is frozen.

mod edited;
mod error;
mod heal;
mod regroup;
mod remove;
mod split_edge;
mod traces;

pub use edited::Edited;
pub use error::Error;
pub use remove::{RemoveOptions, remove_faces, remove_faces_with};
pub use split_edge::split_edge;

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

//! Changing shapes without touching them.
//!
//! Each operation returns a new shape that shares every untouched part with its input, and the
//! [`History`](crate::topo::History) that leads from the one to the other. Valid input gives a valid result or an
//! error. The input stays as it was, except that a shape which becomes a child is frozen.
//!
//! ```
//! use brepwright::topo::{Face, Fate, Model};
//! use brepwright::{edit, make};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! let bottom = model.face(&can, 3)?;
//! let cup = edit::remove_faces(&mut model, &can, [&bottom])?;
//!
//! assert_eq!(cup.history().fate(&bottom), Some(Fate::Deleted));
//! assert_eq!(model.subshapes::<Face>(cup.shape())?.len(), 2);
//! assert_eq!(model.subshapes::<Face>(&can)?.len(), 3);
//! # Ok::<(), brepwright::Error>(())
//! ```

mod assemble;
mod cap;
mod copy;
mod defeature;
mod edited;
mod error;
mod face_samples;
mod feature;
mod free_edge;
mod glue;
mod heal;
mod local;
mod merge;
mod merge_faces;
mod move_faces;
mod move_vertices;
mod orphans;
mod prune;
mod regroup;
mod remove;
mod replace;
mod rewrite;
mod sew;
mod split_edge;
mod split_face;
mod transform;
mod verify;

pub use cap::{CapOptions, Capped, Obstacle, Opening, cap, cap_with};
pub use copy::{copy, import};
pub use defeature::{DefeatureOptions, Defeatured, Feature, FeatureKind, defeature, find_features};
pub use edited::Edited;
pub use error::Error;
pub use feature::{boss, hole, imprint, pocket};
pub use glue::{GlueOptions, Glued, glue, glue_with};
pub use merge::merge_geometry;
pub use merge_faces::{MergeOptions, Merged, merge_faces, merge_faces_with};
pub use move_faces::{
    MoveOptions, move_faces, move_faces_with, offset_faces, offset_faces_with, replace_surface,
};
pub use move_vertices::move_vertices;
pub use prune::{extract, prune};
pub use remove::{RemoveOptions, remove_faces, remove_faces_with};
pub use replace::{Replacements, replace};
pub use sew::{SewOptions, Sewn, sew, sew_with};
pub use split_edge::split_edge;
pub use split_face::{split_face, split_face_along};
pub use transform::{flatten, transform};

pub(crate) type Result<T, E = Error> = std::result::Result<T, E>;

/// The widest gap that sewing, gluing and merging close by default.
const DEFAULT_GAP: f64 = 1e-6;

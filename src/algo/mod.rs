//! What several modules need to know about a shape, above the model and below its users.

mod complete;
pub(crate) mod containment;
mod cut;
mod deviation;
mod edge_geometry;
mod error;
mod face_domain;
mod holders;
mod incidence;
mod loose_ends;
mod needed_tolerance;
mod nest;
mod sheets;
mod tolerance;
mod tshape_edits;
mod uv_boundary;

pub(crate) use complete::{Additions, Completion, complete_faces};
pub(crate) use cut::{cut_edge, cut_edge_with};
pub(crate) use deviation::{SpaceCurve, Support, edge_deviation, raised_to, stored_deviation};
pub(crate) use edge_geometry::{EdgeGeometry, rough_size};
pub(crate) use error::Error;
pub(crate) use face_domain::{DomainLoop, FaceDomain};
pub(crate) use holders::{Holders, represented_point};
pub(crate) use incidence::{Coedge, Incidence};
pub(crate) use loose_ends::LooseEnds;
pub(crate) use needed_tolerance::needed_tolerances;
pub(crate) use nest::{Enclosures, Nest, Region, nest};
pub(crate) use sheets::Sheets;
pub(crate) use tolerance::{LeastTolerances, default_max_tolerance, merged_vertex};
pub(crate) use tshape_edits::TShapeEdits;
pub(crate) use uv_boundary::{Breaks, UvArc, UvBoundary};

type Result<T, E = Error> = std::result::Result<T, E>;

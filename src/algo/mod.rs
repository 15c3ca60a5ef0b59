//! What several modules need to know about a shape, above the model and below its users.

mod complete;
pub(crate) mod containment;
mod cut;
mod deviation;
mod edge_geometry;
mod error;
mod face_domain;
mod incidence;
mod nest;
mod sheets;
mod tolerance;
mod uv_boundary;

pub(crate) use complete::{Additions, Completed, Completion, Incomplete, complete_faces};
pub(crate) use cut::{cut_edge, cut_edge_with};
pub(crate) use deviation::{edge_deviation, pcurves_of, raised_to, stored_deviation};
pub(crate) use edge_geometry::EdgeGeometry;
pub(crate) use error::Error;
pub(crate) use face_domain::{DomainLoop, FaceDomain};
pub(crate) use incidence::{Coedge, Incidence};
pub(crate) use nest::{Enclosures, Nest, Region, nest};
pub(crate) use sheets::Sheets;
pub(crate) use tolerance::{LeastTolerances, merged_vertex};
pub(crate) use uv_boundary::{Breaks, UvArc, UvBoundary};

type Result<T, E = Error> = std::result::Result<T, E>;

//! What several modules need to know about a shape, above the model and below its users.

pub(crate) mod containment;
mod edge_geometry;
mod error;
mod face_domain;
mod incidence;
mod nest;
mod sheets;
mod tolerance;
mod uv_boundary;

pub(crate) use edge_geometry::EdgeGeometry;
pub(crate) use error::Error;
pub(crate) use face_domain::{DomainLoop, FaceDomain};
pub(crate) use incidence::{Coedge, Incidence};
pub(crate) use nest::{Nest, Region, nest};
pub(crate) use sheets::Sheets;
pub(crate) use tolerance::{LeastTolerances, merged_vertex};
pub(crate) use uv_boundary::{Breaks, UvArc, UvBoundary};

type Result<T, E = Error> = std::result::Result<T, E>;

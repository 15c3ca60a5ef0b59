//! Tessellation: triangles for faces, and polygons for edges.
//!
//! Each edge is divided once and its points are shared by all its faces, so the mesh of a closed solid is watertight.
//! The result is stored in the shape, where `.brep` files, exports and pictures find it.
//!
//! ```
//! use brepwright::topo::Model;
//! use brepwright::{make, mesh};
//!
//! let mut model = Model::new();
//! let can = make::cylinder(&mut model, 10.0, 20.0)?;
//! let options = mesh::TessellateOptions::default().deflection(0.01);
//! mesh::tessellate_with(&mut model, &can, &options)?;
//!
//! let wall = model.face(&can, 1)?;
//! let triangles = model.triangulation(&wall)?.map(|mesh| mesh.stored_geometry().triangles().len());
//! assert!(triangles > Some(100));
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

// In the order of the work: `plan` lists each TShape once, `size_field` says how finely a surface must be cut, `grid` cuts
// it, `polyline` divides the edges, `boundary` joins them around a face, `pattern` or `chart` triangulates that, and
// `refine` adds nodes until `deflection` finds every triangle close enough. `mesher` repeats this where `self_intersection` or `non_manifold`
// finds polylines too coarse, and `attach` stores the result.
mod attach;
mod boundary;
mod chart;
mod deflection;
mod error;
mod grid;
mod mesher;
mod non_manifold;
mod options;
mod pattern;
mod plan;
mod polyline;
mod refine;
mod report;
mod self_intersection;
mod size_field;
mod spacing;
mod triangulate;

pub use error::Error;
pub use options::TessellateOptions;
pub use report::{Failure, Reason, Report};

use crate::geom::Triangulation;
use crate::topo::{Face, Model, Shape};

type Result<T, E = Error> = std::result::Result<T, E>;

/// Meshes a shape to a thousandth of its size. See [`tessellate_with`].
///
/// # Errors
/// As [`tessellate_with`].
#[doc(alias = "BRepMesh_IncrementalMesh")]
pub fn tessellate(model: &mut Model, shape: &Shape) -> Result<Report> {
    tessellate_with(model, shape, &TessellateOptions::default())
}

/// Meshes a shape in place: each face gets a triangulation with (u,v) nodes, each edge a polygon on the triangulation
/// of each of its faces, and each edge that bounds no face a 3D polygon.
///
/// Earlier meshes are replaced, and the edges lose their polygons on any mesh that no face of `shape` has. A face
/// without a surface keeps its mesh.
///
/// # Errors
/// [`Error::Unmeshable`]; [`Error::InvalidArgument`]; [`Error::TooFine`]; [`Error::Cancelled`]; a dead handle. The
/// shape is then unchanged.
pub fn tessellate_with(
    model: &mut Model,
    shape: &Shape,
    options: &TessellateOptions,
) -> Result<Report> {
    let target = options.target(model, shape)?;
    let meshes = mesher::mesh(model, shape, target, options)?;
    attach::attach(model, shape, meshes, target.deflection, options)
}

/// A face that has only a mesh. OpenCASCADE reads and draws such faces, but its validity check rejects them.
///
/// ```
/// use brepwright::geom::Triangulation;
/// use brepwright::glam::DVec3;
/// use brepwright::mesh;
/// use brepwright::topo::Model;
///
/// let mut model = Model::new();
/// let nodes = vec![DVec3::ZERO, DVec3::X, DVec3::Y];
/// let triangle = Triangulation::new(nodes, None, vec![[0, 1, 2]], None, 0.0)?;
/// let face = mesh::face_from_triangulation(&mut model, triangle)?;
/// assert!(model.surface(&face)?.is_none());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::NoTriangles`].
#[doc(alias = "BRep_Builder::MakeFace")]
pub fn face_from_triangulation(model: &mut Model, triangulation: Triangulation) -> Result<Face> {
    if triangulation.triangles().is_empty() {
        return Err(Error::NoTriangles);
    }
    let triangulation = model.insert(triangulation);
    let mut builder = model.builder();
    let face = builder.make_face();
    builder.set_triangulation(&face, triangulation)?;
    Ok(face)
}

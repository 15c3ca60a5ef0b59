//! Frames, curves, surfaces and meshes, and their evaluation.
//!
//! Geometry is immutable, and its constructors check what OpenCASCADE's loader checks. Numbers are kept as they were
//! given, and the `stored_…` accessors return them bit for bit. Everything else answers as OpenCASCADE does once it has
//! normalised them: directions are unit vectors, frames are orthonormal, a backward trim reverses its basis, and nested
//! offsets merge. Evaluation never fails: outside its domain, geometry is extrapolated.
//!
//! ```
//! use brepwright::geom::{Frame, Surface};
//! use brepwright::glam::{DVec3, dvec2, dvec3};
//!
//! let cylinder = Surface::cylinder(Frame::XYZ, 10.0)?;
//! assert_eq!(cylinder.point(dvec2(0.0, 5.0)), dvec3(10.0, 0.0, 5.0));
//! assert_eq!(cylinder.normal(dvec2(0.0, 5.0)), Some(DVec3::X));
//! # Ok::<(), brepwright::geom::Error>(())
//! ```

/// Defines a documented getter for each of the listed `Copy` fields.
macro_rules! getters {
    ($($(#[$doc:meta])* $field:ident: $type:ty,)+) => {
        $($(#[$doc])* #[inline] pub fn $field(&self) -> $type { self.$field })+
    };
}

pub(crate) mod bounds;
mod box_tree;
mod chain;
pub(crate) mod chord;
mod closest;
mod concatenate;
mod curve;
mod deviation;
mod error;
mod extend;
pub(crate) mod fit;
mod frame;
pub(crate) mod intersect;
mod interval;
mod jet;
mod knots;
mod mesh;
pub(crate) mod net;
mod oriented_box;
mod point;
pub(crate) mod quadrature;
mod ray;
mod root;
mod surface;
#[cfg(test)]
mod tests;
mod transform;
mod trim;

pub use closest::Closest;
pub use curve::{
    BSplineCurve, BezierCurve, Circle, Curve, Curve2d, CurveIn, CurveKind, Ellipse, Hyperbola,
    Line, OffsetCurve, Parabola, TrimmedCurve,
};
pub use error::Error;
pub use fit::InterpolateOptions;
pub use frame::{Frame, Frame2d};
pub use intersect::{Intersection, Piercing};
pub use interval::{Interval, is_infinite};
pub use knots::Knots;
pub use mesh::{Polygon3d, PolygonOnTriangulation, Triangulation};
pub use point::Point;
pub use surface::{
    BSplineSurface, BezierSurface, Cone, Cylinder, Extrusion, OffsetSurface, Plane, Revolution,
    Sphere, Surface, SurfaceKind, Torus, TrimmedSurface,
};
pub use transform::Transform;

pub(crate) use bounds::uv_bounds;
pub(crate) use box_tree::{BoxTree, Boxes, Corners};
pub(crate) use chain::FreeStarts;
pub(crate) use curve::sampling::{Sampling, visit_turns};
pub(crate) use deviation::{CONTROL_STEPS, GAP_MARGIN, largest_distance, merged_breaks};
pub(crate) use error::finite_point;
pub(crate) use interval::{spans, subdivided};
pub(crate) use oriented_box::{OrientedBox, SlantedBoxes};
pub(crate) use point::distance_to_segment;
pub(crate) use ray::Ray;
pub(crate) use root::root;
pub(crate) use surface::flat_patch::{FlatPatch, flat_patches};
pub(crate) use surface::implicit::{Height, Implicit};
pub(crate) use surface::newton::tangent_step;
pub(crate) use surface::{ParameterSpace, Pole};

/// The distance under which two points are one.
#[doc(alias = "Precision::Confusion")]
pub const CONFUSION: f64 = 1e-7;

/// The difference under which two parameters are one.
#[doc(alias = "Precision::PConfusion")]
pub const PARAMETER_CONFUSION: f64 = 1e-9;

/// The number that stands for infinity in domains and ranges.
#[doc(alias = "Precision::Infinite")]
pub const INFINITE: f64 = 2e100;

/// The highest degree of a Bézier or B-spline curve or surface.
pub const MAX_DEGREE: usize = 25;

/// How many trims and offsets may wrap one curve or surface.
pub const MAX_NESTING: usize = 64;

/// How far from unit length or a right angle rounding alone takes a stored direction.
const ROUNDING: f64 = 1e-14;

//! Surfaces.

mod closest;
mod derived;
mod domain;
mod elementary;
mod evaluate;
pub(super) mod flat_patch;
mod image;
pub(super) mod implicit;
mod iso;
mod lift;
pub(super) mod newton;
mod parallel;
mod parameter_space;
mod periodic;
mod pole;
mod project;
mod recognise;
mod reverse;
mod row;
mod spline;
mod swept;

use std::fmt;

use super::Frame;
pub use derived::{OffsetSurface, TrimmedSurface};
pub use elementary::{Cone, Cylinder, Plane, Sphere, Torus};
pub(crate) use parameter_space::ParameterSpace;
pub(crate) use pole::Pole;
pub use spline::{BSplineSurface, BezierSurface};
pub use swept::{Extrusion, Revolution};

/// A parametric surface. Its normal is always along Su × Sv, so in a left-handed frame it points inward.
///
/// ```
/// use brepwright::geom::{Frame, Surface};
/// use brepwright::glam::{DVec3, dvec2};
///
/// let sphere = Surface::sphere(Frame::XYZ, 3.0)?;
/// let north_pole = dvec2(0.0, sphere.v_domain().last);
/// assert!(sphere.normal(north_pole).is_some_and(|normal| normal.abs_diff_eq(DVec3::Z, 1e-15)));
/// # Ok::<(), brepwright::geom::Error>(())
/// ```
#[doc(alias = "Geom_Surface")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Surface {
    /// An unbounded plane.
    Plane(Plane),
    /// A circular cylinder without ends.
    Cylinder(Cylinder),
    /// A circular cone, on both sides of its apex.
    Cone(Cone),
    /// A whole sphere.
    Sphere(Sphere),
    /// A whole torus.
    Torus(Torus),
    /// A curve swept along a direction.
    Extrusion(Box<Extrusion>),
    /// A curve turned about an axis.
    Revolution(Box<Revolution>),
    /// One polynomial or rational patch.
    Bezier(Box<BezierSurface>),
    /// Polynomial or rational patches, joined at knots.
    BSpline(Box<BSplineSurface>),
    /// A rectangle of another surface.
    Trimmed(Box<TrimmedSurface>),
    /// A surface at a constant distance from another.
    Offset(Box<OffsetSurface>),
}

// Models hold hundreds of thousands of these by value.
const _: () = assert!(size_of::<Surface>() <= 128);

/// Which variant a surface is.
#[doc(alias = "GeomAbs_SurfaceType")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum SurfaceKind {
    /// [`Surface::Plane`].
    Plane,
    /// [`Surface::Cylinder`].
    Cylinder,
    /// [`Surface::Cone`].
    Cone,
    /// [`Surface::Sphere`].
    Sphere,
    /// [`Surface::Torus`].
    Torus,
    /// [`Surface::Extrusion`].
    Extrusion,
    /// [`Surface::Revolution`].
    Revolution,
    /// [`Surface::Bezier`].
    Bezier,
    /// [`Surface::BSpline`].
    BSpline,
    /// [`Surface::Trimmed`].
    Trimmed,
    /// [`Surface::Offset`].
    Offset,
}

impl fmt::Display for SurfaceKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Plane => "plane",
            Self::Cylinder => "cylinder",
            Self::Cone => "cone",
            Self::Sphere => "sphere",
            Self::Torus => "torus",
            Self::Extrusion => "extrusion",
            Self::Revolution => "revolution",
            Self::Bezier => "Bezier surface",
            Self::BSpline => "B-spline surface",
            Self::Trimmed => "trimmed surface",
            Self::Offset => "offset surface",
        })
    }
}

/// One of a surface's two parameters; as a number, its index in a (u, v) pair.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Along {
    U,
    V,
}

impl Surface {
    /// Which variant this is.
    pub fn kind(&self) -> SurfaceKind {
        match self {
            Self::Plane(_) => SurfaceKind::Plane,
            Self::Cylinder(_) => SurfaceKind::Cylinder,
            Self::Cone(_) => SurfaceKind::Cone,
            Self::Sphere(_) => SurfaceKind::Sphere,
            Self::Torus(_) => SurfaceKind::Torus,
            Self::Extrusion(_) => SurfaceKind::Extrusion,
            Self::Revolution(_) => SurfaceKind::Revolution,
            Self::Bezier(_) => SurfaceKind::Bezier,
            Self::BSpline(_) => SurfaceKind::BSpline,
            Self::Trimmed(_) => SurfaceKind::Trimmed,
            Self::Offset(_) => SurfaceKind::Offset,
        }
    }

    /// The surface under any trims, which has the same point at every (u, v).
    #[inline]
    pub fn untrimmed(&self) -> &Self {
        if let Self::Trimmed(trimmed) = self { trimmed.basis() } else { self }
    }

    /// The frame of a plane, trimmed or not.
    #[inline]
    pub(crate) fn plane_frame(&self) -> Option<&Frame> {
        if let Self::Plane(plane) = self.untrimmed() { Some(plane.frame()) } else { None }
    }

    /// The frame of a plane, cylinder, cone, sphere or torus, trimmed or not.
    #[inline]
    pub fn frame(&self) -> Option<&Frame> {
        match self.untrimmed() {
            Self::Plane(plane) => Some(plane.frame()),
            Self::Cylinder(cylinder) => Some(cylinder.frame()),
            Self::Cone(cone) => Some(cone.frame()),
            Self::Sphere(sphere) => Some(sphere.frame()),
            Self::Torus(torus) => Some(torus.frame()),
            _ => None,
        }
    }

    /// The poles and knots of a Bézier or B-spline surface, trimmed or not.
    pub fn spline(&self) -> Option<&BSplineSurface> {
        match self.untrimmed() {
            Self::Bezier(bezier) => Some(bezier.spline()),
            Self::BSpline(spline) => Some(spline),
            _ => None,
        }
    }
}

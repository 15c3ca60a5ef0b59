//! What ties a vertex or an edge to geometry.

use std::fmt;

use glam::DVec2;

use super::{Id, Placed};
use crate::geom::{
    Curve, Curve2d, Interval, Polygon3d, PolygonOnTriangulation, Surface, Triangulation,
};

/// How smoothly two faces meet along an edge, from the weakest to the strongest.
#[doc(alias = "GeomAbs_Shape")]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Continuity {
    /// They touch.
    #[default]
    C0,
    /// Their tangent planes agree.
    G1,
    /// Their first derivatives agree.
    C1,
    /// Their curvatures agree.
    G2,
    /// Their second derivatives agree.
    C2,
    /// Their third derivatives agree.
    C3,
    /// All their derivatives agree.
    CN,
}

impl Continuity {
    /// Every continuity, in the order that binary files number them.
    pub const ALL: [Self; 7] =
        [Self::C0, Self::G1, Self::C1, Self::G2, Self::C2, Self::C3, Self::CN];

    pub(crate) const fn name(self) -> &'static str {
        ["C0", "G1", "C1", "G2", "C2", "C3", "CN"][self as usize]
    }
}

impl fmt::Display for Continuity {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

/// One representation of a vertex, as stored: locations are relative to the vertex.
#[doc(alias = "BRep_PointRepresentation")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum VertexRep {
    /// The vertex lies on a 3D curve.
    #[non_exhaustive]
    OnCurve {
        /// Where on the curve.
        parameter: f64,
        /// The curve.
        curve: Placed<Curve>,
    },
    /// The vertex lies on a pcurve.
    #[non_exhaustive]
    OnPcurve {
        /// Where on the pcurve.
        parameter: f64,
        /// The pcurve.
        pcurve: Id<Curve2d>,
        /// The surface that the pcurve lies on.
        surface: Placed<Surface>,
    },
    /// The vertex lies on a surface.
    #[non_exhaustive]
    OnSurface {
        /// Where on the surface.
        uv: DVec2,
        /// The surface.
        surface: Placed<Surface>,
    },
}

impl VertexRep {
    /// The surface that this representation names, if any.
    pub(crate) fn surface(&self) -> Option<&Placed<Surface>> {
        match self {
            Self::OnCurve { .. } => None,
            Self::OnPcurve { surface, .. } | Self::OnSurface { surface, .. } => Some(surface),
        }
    }

    /// Whether both speak of the same geometry, so that one replaces the other.
    pub(crate) fn has_same_key(&self, other: &Self) -> bool {
        match (self, other) {
            (Self::OnCurve { curve: a, .. }, Self::OnCurve { curve: b, .. }) => a == b,
            (Self::OnPcurve { pcurve: a, .. }, Self::OnPcurve { pcurve: b, .. }) => {
                a == b && self.surface() == other.surface()
            }
            (Self::OnSurface { surface: a, .. }, Self::OnSurface { surface: b, .. }) => a == b,
            _ => false,
        }
    }
}

/// One representation of an edge, as stored: locations are relative to the edge.
#[doc(alias = "BRep_CurveRepresentation")]
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum EdgeRep {
    /// The 3D curve.
    #[non_exhaustive]
    Curve {
        /// The curve.
        curve: Placed<Curve>,
        /// The part of it that the edge covers.
        range: Interval,
    },
    /// The edge in the (u,v) plane of a surface.
    #[non_exhaustive]
    Pcurve {
        /// The curve in (u,v).
        pcurve: Id<Curve2d>,
        /// The surface.
        surface: Placed<Surface>,
        /// The part of the pcurve that the edge covers.
        range: Interval,
        /// The pcurve's end points, where a file or the builder gave them.
        uv_ends: Option<Box<[DVec2; 2]>>,
    },
    /// The two pcurves of an edge along which a surface closes.
    #[non_exhaustive]
    Seam {
        /// The pcurve of the forward use.
        forward: Id<Curve2d>,
        /// The pcurve of the reversed use.
        reversed: Id<Curve2d>,
        /// How smoothly the surface closes.
        continuity: Continuity,
        /// The surface.
        surface: Placed<Surface>,
        /// The part of both pcurves that the edge covers.
        range: Interval,
        /// The end points of `reversed`, where a file or the builder gave them.
        uv_ends: Option<Box<[DVec2; 2]>>,
    },
    /// How smoothly two surfaces meet along the edge.
    #[non_exhaustive]
    Continuity {
        /// How smoothly.
        continuity: Continuity,
        /// The two surfaces.
        surfaces: [Placed<Surface>; 2],
    },
    /// A polyline in space.
    #[non_exhaustive]
    Polygon3d {
        /// The polyline.
        polygon: Placed<Polygon3d>,
    },
    /// A polyline through the nodes of a mesh.
    #[non_exhaustive]
    PolygonOnTriangulation {
        /// The polyline.
        polygon: Id<PolygonOnTriangulation>,
        /// The mesh.
        triangulation: Placed<Triangulation>,
    },
    /// The two polylines of a seam through the nodes of a mesh.
    #[non_exhaustive]
    SeamPolygons {
        /// The polyline of the forward use.
        forward: Id<PolygonOnTriangulation>,
        /// The polyline of the reversed use.
        reversed: Id<PolygonOnTriangulation>,
        /// The mesh.
        triangulation: Placed<Triangulation>,
    },
}

impl EdgeRep {
    /// The range of a 3D curve, pcurve or seam.
    #[inline]
    pub(crate) fn range(&self) -> Option<Interval> {
        match self {
            Self::Curve { range, .. } | Self::Pcurve { range, .. } | Self::Seam { range, .. } => {
                Some(*range)
            }
            _ => None,
        }
    }

    /// Changes the range, where there is one, and forgets the end points that went with it.
    #[inline]
    pub(crate) fn set_range(&mut self, new: Interval) {
        match self {
            Self::Curve { range, .. } => *range = new,
            Self::Pcurve { range, uv_ends, .. } | Self::Seam { range, uv_ends, .. } => {
                (*range, *uv_ends) = (new, None)
            }
            _ => {}
        }
    }

    #[inline]
    pub(crate) fn is_curve(&self) -> bool {
        matches!(self, Self::Curve { .. })
    }

    /// The surface of a pcurve or seam.
    #[inline]
    pub(crate) fn pcurve_surface(&self) -> Option<&Placed<Surface>> {
        match self {
            Self::Pcurve { surface, .. } | Self::Seam { surface, .. } => Some(surface),
            _ => None,
        }
    }

    /// The pcurve for the forward or the reversed use.
    #[inline]
    pub(crate) fn pcurve(&self, reversed_use: bool) -> Option<Id<Curve2d>> {
        match self {
            Self::Pcurve { pcurve, .. } => Some(*pcurve),
            Self::Seam { forward, reversed, .. } => {
                Some(if reversed_use { *reversed } else { *forward })
            }
            _ => None,
        }
    }

    /// Every surface named: one for a pcurve or seam, two for a continuity.
    #[inline]
    pub(crate) fn surfaces(&self) -> &[Placed<Surface>] {
        match self {
            Self::Continuity { surfaces, .. } => surfaces,
            other => other.pcurve_surface().map_or(&[], std::slice::from_ref),
        }
    }

    /// The mesh of a polygon on triangulation, in either form.
    #[inline]
    pub(crate) fn triangulation(&self) -> Option<&Placed<Triangulation>> {
        match self {
            Self::PolygonOnTriangulation { triangulation, .. }
            | Self::SeamPolygons { triangulation, .. } => Some(triangulation),
            _ => None,
        }
    }

    /// Whether this is a polygon of any kind.
    pub(crate) fn is_polygon(&self) -> bool {
        matches!(self, Self::Polygon3d { .. }) || self.triangulation().is_some()
    }

    /// The continuity that this representation gives between two surfaces, taken in either order.
    pub(crate) fn continuity_between(
        &self,
        a: &Placed<Surface>,
        b: &Placed<Surface>,
    ) -> Option<Continuity> {
        match self {
            Self::Seam { continuity, surface, .. } if surface == a && surface == b => {
                Some(*continuity)
            }
            Self::Continuity { continuity, surfaces: [x, y] }
                if (x, y) == (a, b) || (y, x) == (a, b) =>
            {
                Some(*continuity)
            }
            _ => None,
        }
    }
}

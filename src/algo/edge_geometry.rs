//! An edge as a curve in space, whichever representation gives it.

use glam::DVec3;

use crate::geom::bounds::Bounds;
use crate::geom::{Curve2d, Interval, Surface};
use crate::topo::{Edge, EdgeCurve, Location, Model, Result, Shape};

/// A placed edge's exact geometry: its 3D curve, or else its first pcurve.
pub(crate) enum EdgeGeometry<'m> {
    Curve(EdgeCurve<'m>),
    OnSurface { pcurve: &'m Curve2d, surface: &'m Surface, location: Location, range: Interval },
}

impl<'m> EdgeGeometry<'m> {
    pub fn of(model: &'m Model, edge: &Edge) -> Result<Option<Self>> {
        if let Some(curve) = model.curve(edge)? {
            return Ok(Some(Self::Curve(curve)));
        }
        Ok(model.edge_reps(edge)?.iter().find_map(|rep| {
            let surface = rep.pcurve_surface()?;
            Some(Self::OnSurface {
                pcurve: model.stored(rep.pcurve(false)?),
                surface: model.stored(surface.id()),
                location: edge.location() * surface.location(),
                range: rep.range()?,
            })
        }))
    }

    #[inline]
    pub fn point(&self, t: f64) -> DVec3 {
        match self {
            Self::Curve(curve) => curve.point(t),
            Self::OnSurface { pcurve, surface, location, .. } => {
                location.point(surface.point(pcurve.point(t)))
            }
        }
    }

    #[inline]
    pub fn d1(&self, t: f64) -> (DVec3, DVec3) {
        match self {
            Self::Curve(curve) => curve.d1(t),
            Self::OnSurface { pcurve, surface, location, .. } => {
                let (uv, tangent) = pcurve.d1(t);
                let (point, du, dv) = surface.d1(uv);
                (location.point(point), location.vector(du * tangent.x + dv * tangent.y))
            }
        }
    }

    /// The ends of `range` and the knots between them.
    pub fn breaks(&self, range: Interval) -> Vec<f64> {
        match self {
            Self::Curve(curve) => curve.stored_geometry().breaks(range),
            Self::OnSurface { pcurve, .. } => pcurve.breaks(range),
        }
    }
}

/// The diagonal of the box around some points of each bounded edge, which needs neither pcurves nor sound wires.
pub(crate) fn rough_size(model: &Model, shape: &Shape) -> f64 {
    const STEPS: usize = 8;
    let mut bounds = Bounds::EMPTY;
    for edge in model.subshapes(shape).into_iter().flatten() {
        if let (Ok(Some(geometry)), Ok(range)) =
            (EdgeGeometry::of(model, &edge), model.range(&edge))
            && range.is_bounded()
        {
            range.steps(STEPS).for_each(|t| bounds.add(geometry.point(t)));
        }
    }
    bounds.size().max(DVec3::ZERO).length()
}

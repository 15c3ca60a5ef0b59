//! The way that an edge takes through space, from the best geometry it has.

use glam::DVec3;

use super::Result;
use super::turns::{samples_per_span, visit_turns};
use crate::geom::{Curve2d, Interval, Polygon3d, Surface};
use crate::topo::{Edge, EdgeCurve, EdgeRep, Location, Model};

/// A placed edge as a function of one parameter.
pub(super) enum EdgePath<'m> {
    Curve(EdgeCurve<'m>),
    OnSurface {
        pcurve: &'m Curve2d,
        surface: &'m Surface,
        location: Location,
        range: Interval,
    },
    /// Placed nodes, at the parameters 0, 1, 2 and so on. There are at least two.
    Polygon(Vec<DVec3>),
}

impl<'m> EdgePath<'m> {
    /// `None` for an edge that is degenerated or has no geometry.
    pub fn new(model: &'m Model, edge: &Edge) -> Result<Option<Self>> {
        if let Some(curve) = model.curve(edge)? {
            return Ok(Some(Self::Curve(curve)));
        }
        if model.is_degenerated(edge)? {
            return Ok(None);
        }
        let reps = model.edge_reps(edge)?;
        let on_surface = reps.iter().find_map(|rep| {
            let surface = rep.pcurve_surface()?;
            Some(Self::OnSurface {
                pcurve: model.stored(rep.pcurve(false)?),
                surface: model.stored(surface.id()),
                location: edge.location() * surface.location(),
                range: rep.range()?,
            })
        });
        let polygon = || reps.iter().find_map(|rep| polygon_nodes(model, edge, rep));
        Ok(on_surface.or_else(|| polygon().map(Self::Polygon)))
    }

    pub fn range(&self) -> Interval {
        match self {
            Self::Curve(curve) => curve.range(),
            Self::OnSurface { range, .. } => *range,
            Self::Polygon(nodes) => Interval::new(0.0, (nodes.len() - 1) as f64),
        }
    }

    pub fn breaks(&self) -> Vec<f64> {
        match self {
            Self::Curve(curve) => curve.stored_geometry().breaks(curve.range()),
            Self::OnSurface { pcurve, range, .. } => pcurve.breaks(*range),
            Self::Polygon(nodes) => (0..nodes.len()).map(|index| index as f64).collect(),
        }
    }

    /// Visits the ends, and the points where the path turns back along any of the directions.
    pub fn visit_extremes<const N: usize>(
        &self,
        directions: [DVec3; N],
        mut visit: impl FnMut(DVec3),
    ) {
        let range = self.range();
        visit(self.d1(range.first).0);
        visit(self.d1(range.last).0);
        let samples = match self {
            Self::Curve(curve) if curve.stored_geometry().is_straight() => return,
            Self::Curve(curve) => samples_per_span(curve.stored_geometry(), range),
            Self::OnSurface { pcurve, .. } => samples_per_span(pcurve, range).max(64),
            Self::Polygon(nodes) => return nodes.iter().copied().for_each(visit),
        };
        let slopes = |t| {
            let tangent = self.d1(t).1;
            directions.map(|direction| tangent.dot(direction))
        };
        visit_turns(&self.breaks(), samples, slopes, |t| visit(self.d1(t).0));
    }

    pub fn d1(&self, t: f64) -> (DVec3, DVec3) {
        match self {
            Self::Curve(curve) => curve.d1(t),
            Self::OnSurface { pcurve, surface, location, .. } => {
                let (uv, tangent) = pcurve.d1(t);
                let (point, du, dv) = surface.d1(uv);
                (location.point(point), location.vector(du * tangent.x + dv * tangent.y))
            }
            Self::Polygon(nodes) => {
                let index = (t as usize).min(nodes.len() - 2);
                let step = nodes[index + 1] - nodes[index];
                (nodes[index] + step * (t - index as f64), step)
            }
        }
    }
}

fn polygon_nodes(model: &Model, edge: &Edge, rep: &EdgeRep) -> Option<Vec<DVec3>> {
    let (mut nodes, location) = match rep {
        EdgeRep::Polygon3d { polygon } => {
            (model.stored::<Polygon3d>(polygon.id()).nodes().to_vec(), polygon.location())
        }
        EdgeRep::PolygonOnTriangulation { polygon, triangulation }
        | EdgeRep::SeamPolygons { forward: polygon, triangulation, .. } => {
            let all = model.stored(triangulation.id()).nodes();
            let own = model.stored(*polygon).nodes().iter();
            let nodes = own.map(|&node| all.get(node as usize).copied());
            (nodes.collect::<Option<_>>()?, triangulation.location())
        }
        _ => return None,
    };
    let location = edge.location() * location;
    nodes.iter_mut().for_each(|node| *node = location.point(*node));
    (nodes.len() > 1).then_some(nodes)
}

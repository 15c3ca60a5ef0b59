//! The way that an edge takes through space, from the best geometry it has.

use glam::DVec3;

use crate::algo::EdgeGeometry;
use crate::geom::{Interval, Sampling, visit_turns};
use crate::topo::{Edge, EdgeRep, Model, Result};

/// A placed edge as a function of one parameter.
pub(super) enum EdgePath<'m> {
    Exact(EdgeGeometry<'m>),
    /// Placed nodes, at the parameters 0, 1, 2 and so on. There are at least two.
    Polygon(Vec<DVec3>),
}

impl<'m> EdgePath<'m> {
    /// `None` for an edge that is degenerated or has no geometry.
    pub fn new(model: &'m Model, edge: &Edge) -> Result<Option<Self>> {
        Ok(match EdgeGeometry::of(model, edge)? {
            Some(geometry @ EdgeGeometry::Curve(_)) => Some(Self::Exact(geometry)),
            _ if model.is_degenerated(edge)? => None,
            Some(geometry) => Some(Self::Exact(geometry)),
            None => polyline(model, edge)?.map(Self::Polygon),
        })
    }

    pub fn range(&self) -> Interval {
        match self {
            Self::Exact(EdgeGeometry::Curve(curve)) => curve.range(),
            Self::Exact(EdgeGeometry::OnSurface { range, .. }) => *range,
            Self::Polygon(nodes) => Interval::new(0.0, (nodes.len() - 1) as f64),
        }
    }

    pub fn breaks(&self) -> Vec<f64> {
        match self {
            Self::Exact(geometry) => geometry.breaks(self.range()),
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
            Self::Exact(EdgeGeometry::Curve(curve)) if curve.stored_geometry().is_straight() => {
                return;
            }
            Self::Exact(EdgeGeometry::Curve(curve)) => {
                curve.stored_geometry().samples_per_span(Sampling::Turns, range)
            }
            Self::Exact(EdgeGeometry::OnSurface { pcurve, .. }) => {
                pcurve.samples_per_span(Sampling::Turns, range).max(64)
            }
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
            Self::Exact(geometry) => geometry.d1(t),
            Self::Polygon(nodes) => {
                let index = (t as usize).min(nodes.len() - 2);
                let step = nodes[index + 1] - nodes[index];
                (nodes[index] + step * (t - index as f64), step)
            }
        }
    }
}

/// The placed points of whichever polygon the edge has.
pub(crate) fn polyline(model: &Model, edge: &Edge) -> Result<Option<Vec<DVec3>>> {
    Ok(model.edge_reps(edge)?.iter().find_map(|rep| {
        let (points, location) = match rep {
            EdgeRep::Polygon3d { polygon } => {
                (model.stored(polygon.id).nodes().to_vec(), &polygon.location)
            }
            EdgeRep::PolygonOnTriangulation { polygon, triangulation }
            | EdgeRep::SeamPolygons { forward: polygon, triangulation, .. } => {
                let nodes = model.stored(triangulation.id).nodes();
                let path = model.stored(*polygon).nodes().iter();
                let points = path.map(|&node| nodes.get(node as usize).copied());
                (points.collect::<Option<_>>()?, &triangulation.location)
            }
            _ => return None,
        };
        let place = |&point| edge.location().point(location.point(point));
        (points.len() > 1).then(|| points.iter().map(place).collect())
    }))
}

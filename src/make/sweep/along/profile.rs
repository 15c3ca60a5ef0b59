//! A sweep's profile, in the frame that the path carries.

use glam::{DAffine3, DVec3, dvec2};
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use super::path::Path;
use crate::geom::Transform;
use crate::make::limits::tolerance_among;
use crate::make::sample::both_ends;
use crate::make::sampled_curve::{SampledCurve, placed_tolerance};
use crate::make::{Error, Result};
use crate::topo::{Edge, Model, Shape, Vertex};

/// At most this many steps along each edge go into the test for self-intersection.
const MOST_STEPS: usize = 24;

pub(super) struct CarriedProfile {
    /// From the world to the frame.
    pub to_local: DAffine3,
    /// Each with its point and tolerance.
    pub vertices: IndexMap<Vertex, (DVec3, f64), FxBuildHasher>,
    pub edges: IndexMap<Edge, ProfileEdge, FxBuildHasher>,
    /// Samples of all its curves.
    pub points: Vec<DVec3>,
    pub centre: DVec3,
    /// How far it reaches from its centre.
    pub size: f64,
    /// What covers the path's tolerance, and rounding anywhere along it.
    pub tolerance: f64,
}

pub(super) struct ProfileEdge {
    /// The numbers of its vertices.
    pub ends: [usize; 2],
    /// `None` if it is degenerated.
    pub sampled: Option<SampledCurve>,
}

impl CarriedProfile {
    /// It stands in `frame`, or else where [`Path::frame_at`] finds it.
    pub fn new(model: &Model, shape: &Shape, path: &Path, frame: Option<DAffine3>) -> Result<Self> {
        let (mut vertices, mut edges) = (
            IndexMap::<_, _, FxBuildHasher>::default(),
            IndexMap::<_, _, FxBuildHasher>::default(),
        );
        for edge in model.subshapes::<Edge>(shape)?.iter().map(Edge::forward) {
            let mut ends = [0; 2];
            for (end, vertex) in ends.iter_mut().zip(both_ends(model, &edge)?) {
                let ball = (model.point(&vertex)?, placed_tolerance(model, &vertex)?);
                *end = vertices.insert_full(vertex, ball).0;
            }
            let sampled = (!model.is_degenerated(&edge)?)
                .then(|| SampledCurve::of(model, &edge))
                .transpose()?;
            edges.insert(edge, ProfileEdge { ends, sampled });
        }
        let curves = || edges.values().filter_map(|edge| edge.sampled.as_ref());
        let mut points: Vec<DVec3> =
            curves().flat_map(|sampled| sampled.points.iter().copied()).collect();
        if points.is_empty() {
            return Err(Error::unsuitable(shape, "sweeps out nothing, because it is empty"));
        }
        let coarsest = curves().map(|sampled| sampled.tolerance).fold(path.tolerance, f64::max);
        let to_local = frame.unwrap_or_else(|| path.frame_at(&points, coarsest)).inverse();
        let rounding = tolerance_among(
            points
                .iter()
                .chain(path.legs.iter().flat_map(|leg| &leg.sampled.points))
                .map(|&point| 2.0 * point),
        );
        points
            .iter_mut()
            .chain(vertices.values_mut().map(|ball| &mut ball.0))
            .for_each(|point| *point = to_local.transform_point3(*point));
        let transform = Transform::from_affine(to_local)?;
        for sampled in edges.values_mut().filter_map(|edge| edge.sampled.as_mut()) {
            *sampled = sampled.moved(&transform)?;
            sampled.tolerance = sampled.tolerance.max(rounding);
        }
        let centre = points.iter().sum::<DVec3>() / points.len() as f64;
        let size = points.iter().map(|point| point.distance(centre)).fold(0.0, f64::max);
        Ok(Self {
            to_local,
            vertices,
            edges,
            points,
            centre,
            size,
            tolerance: rounding.max(path.tolerance),
        })
    }

    /// How far from the path it gets, at most.
    pub fn reach(&self) -> f64 {
        self.centre.length() + self.size
    }

    /// Whether it is made of whole circles square to the path and centred on it, so that no roll changes its sweep.
    pub fn is_round(&self) -> bool {
        self.edges.values().all(|edge| {
            let Some(sampled) = edge.sampled.as_ref().filter(|_| edge.ends[0] == edge.ends[1])
            else {
                return false;
            };
            let meridian = |point: DVec3| dvec2(point.truncate().length(), point.z);
            let start = meridian(sampled.start());
            sampled.points.iter().all(|&point| meridian(point).distance(start) <= sampled.tolerance)
        })
    }

    /// Fewer samples, with the numbers of those that are joined to the next.
    pub fn polylines(&self) -> (Vec<DVec3>, Vec<usize>) {
        let (mut points, mut links) = (Vec::new(), Vec::new());
        for sampled in self.edges.values().filter_map(|edge| edge.sampled.as_ref()) {
            let steps = (sampled.points.len() - 1).min(MOST_STEPS);
            links.extend(points.len()..points.len() + steps);
            points.extend(sampled.range.steps(steps).map(|t| sampled.curve.point(t)));
        }
        (points, links)
    }
}

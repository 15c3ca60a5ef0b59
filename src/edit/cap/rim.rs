//! Planar loops of free edges, and which of them bound one new face.

use rustc_hash::FxHashSet;

use super::{Obstacle, Opening};
use crate::algo::{FaceDomain, Incidence, Nest, Region, nest};
use crate::edit::Result;
use crate::edit::free_edge::FreeEdge;
use crate::geom::{Frame, OrientedBox};
use crate::make::{self, PlanarLoop};
use crate::measure::FreeBoundary;
use crate::topo::{Edge, Face, Model};

/// At how many of its edges a loop is tested for lying inside another.
const MOST_PROBES: usize = 16;

/// The sine under which two planes are parallel.
const PARALLEL: f64 = 1e-6;
/// The cosine above which a face leaves its edge the way that the new face would.
const SAME_DIRECTION: f64 = 0.999;

pub(super) struct Rim {
    /// Head to tail, counter-clockwise in the frame, and so that a face inside them agrees with its neighbours.
    pub edges: Vec<Edge>,
    pub frame: Frame,
    /// How far from a plane the loop may be.
    pub reach: f64,
    /// The number of a face beside it.
    pub face: usize,
    /// Whether that face is joined to no other.
    pub is_lone: bool,
    /// Along how many edges the inside of the loop is taken by a face in its plane.
    pub covered: usize,
}

impl Rim {
    pub fn new(
        model: &Model,
        faces: &[Face],
        incidence: &Incidence,
        boundary: &FreeBoundary,
    ) -> Result<Result<Self, Obstacle>> {
        let edges = turned(boundary.edges());
        let mut free_edges = Vec::new();
        for edge in edges.iter().map(Edge::forward) {
            let used = incidence.edges[&edge][0];
            free_edges.extend(FreeEdge::new(model, &edge, &faces[used.face], used)?);
        }
        if !boundary.is_closed() || free_edges.len() < edges.len() {
            return Ok(Err(Obstacle::NoArea));
        }
        let frame = match make::fit_plane(model, &edges) {
            Err(make::Error::Collinear { .. }) => return Ok(Err(Obstacle::NoArea)),
            frame => frame?,
        };
        // The plane that the tolerances were meant for is unknown, and the fitted one may be as far from it again.
        let reach = 2.0 * free_edges.iter().map(FreeEdge::slack).fold(0.0, f64::max);
        let face = free_edges[0].used.face;
        let mut rim = Self { edges, frame, reach, face, is_lone: false, covered: 0 };
        if !rim.lies_in(model, &frame, reach)? {
            return Ok(Err(Obstacle::NotPlanar));
        }
        for (free, edge) in free_edges.iter().zip(&rim.edges) {
            rim.covered += usize::from(covers(model, free, edge, &frame, reach)?);
        }
        if rim.covered < rim.edges.len() {
            match make::refuse_crossings(&[PlanarLoop::new(model, &rim.edges, &frame)?]) {
                Err(make::Error::Crossing { .. }) => return Ok(Err(Obstacle::Crossing)),
                other => other?,
            }
        }
        Ok(Ok(rim))
    }

    fn lies_in(&self, model: &Model, frame: &Frame, reach: f64) -> Result<bool> {
        for edge in &self.edges {
            if make::furthest_from_plane(model, edge, frame)?.0 > reach {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Whether `inner` lies in this loop's plane and inside its `ring`.
    fn holds(&self, model: &Model, ring: &PlanarLoop<'_>, inner: &Rim) -> Result<bool> {
        if !inner.lies_in(model, &self.frame, self.reach.max(inner.reach))? {
            return Ok(false);
        }
        for probe in inner.edges.chunks(inner.edges.len().div_ceil(MOST_PROBES)) {
            if !ring.holds(&PlanarLoop::new(model, &probe[..1], &self.frame)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

/// The same loop, the other way round.
fn turned(edges: &[Edge]) -> Vec<Edge> {
    edges.iter().rev().map(Edge::reversed).collect()
}

/// Whether the free edge's face lies in the plane, to the left of `edge`.
fn covers(model: &Model, free: &FreeEdge, edge: &Edge, frame: &Frame, reach: f64) -> Result<bool> {
    let curve = free.curve(model);
    let (middle, tangent) = curve.d1(curve.range().at(0.5));
    let left = frame.z().cross(tangent * edge.orientation().sign()).normalize_or_zero();
    if free
        .normal_and_inward(model, middle)
        .is_none_or(|(_, inward)| inward.dot(left) < SAME_DIRECTION)
    {
        return Ok(false);
    }
    let Some(surface) = model.surface(&free.face)? else { return Ok(false) };
    let normal =
        surface.stored_geometry().plane_frame().map(|plane| surface.location().vector(plane.z()));
    if normal.is_some_and(|normal| normal.cross(frame.z()).length() < PARALLEL) {
        return Ok(true);
    }
    let inside = FaceDomain::new(model, &free.face)?.and_then(|domain| domain.interior_point());
    Ok(inside.is_some_and(|uv| frame.to_local(surface.point(uv)).z.abs() <= reach))
}

/// The loops of each new face: the outer one, then the holes, wound the other way.
pub(super) fn caps(
    model: &Model,
    mut rims: Vec<Rim>,
    openings: &mut Vec<Opening>,
) -> Result<Vec<Vec<Rim>>> {
    loop {
        let nests = nests(model, &rims)?;
        let mut slots: Vec<_> = rims.into_iter().map(Some).collect();
        // A covered loop can be a hole in a new face, but cannot hold one. Without it, those inside it nest anew.
        let covered: Vec<Rim> = nests
            .iter()
            .filter_map(|nest| slots[nest.outer].take_if(|rim| rim.covered > 0))
            .collect();
        if covered.is_empty() {
            let cap = |nest: &Nest| {
                let members = std::iter::once(&nest.outer).chain(&nest.inner);
                wound(members.filter_map(|&index| slots[index].take()).collect())
            };
            return Ok(nests.iter().map(cap).collect());
        }
        let lone: FxHashSet<_> =
            covered.iter().filter(|rim| rim.is_lone).map(|rim| rim.face).collect();
        rims = slots.into_iter().flatten().filter(|rim| !lone.contains(&rim.face)).collect();
        for rim in covered.into_iter().filter(|rim| rim.covered < rim.edges.len()) {
            openings.push(Opening { edges: turned(&rim.edges), obstacle: Obstacle::Covered });
        }
    }
}

fn nests(model: &Model, rims: &[Rim]) -> Result<Vec<Nest>> {
    let rings = rims.iter().map(|rim| PlanarLoop::new(model, &rim.edges, &rim.frame));
    let rings = rings.collect::<Result<Vec<_>, _>>()?;
    // The point of a loop with a larger tolerance may be off another's plane by more than that one's.
    let reach = rims.iter().map(|rim| rim.reach).fold(0.0, f64::max);
    let hulls: Vec<_> = rings
        .iter()
        .zip(rims)
        .map(|(ring, rim)| ring.hull(&rim.frame).padded(2.0 * reach))
        .collect();
    let region = |(ring, hull): (&PlanarLoop, &OrientedBox)| Region {
        size: ring.area().abs(),
        bounds: hull.corners(),
        point: ring.probe_in_space().into(),
    };
    let regions: Vec<_> = rings.iter().zip(&hulls).map(region).collect();
    nest(
        &regions,
        |index| hulls[index],
        |inner, candidates| {
            for outer in candidates {
                if rims[outer].holds(model, &rings[outer], &rims[inner])? {
                    return Ok(Some(outer));
                }
            }
            Ok(None)
        },
    )
}

fn wound(mut rims: Vec<Rim>) -> Vec<Rim> {
    let normal = rims[0].frame.z();
    for hole in rims[1..].iter_mut().filter(|hole| hole.frame.z().dot(normal) > 0.0) {
        hole.edges = turned(&hole.edges);
    }
    rims
}

//! Meshing one face, given the polylines of its edges.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::boundary::{Boundary, Source, weld};
use super::chart::{Chart, Projection};
use super::grid::Grid;
use super::plan::FacePlan;
use super::polyline::Polyline;
use super::refine::{Filling, Nodes};
use super::self_intersection::ChartedBoundary;
use super::{Reason, Result, pattern};
use crate::geom::Triangulation;
use crate::topo::Model;

pub(super) struct FaceMesh {
    pub triangulation: Triangulation,
    /// For each use of an edge, its nodes in the order of the edge's parameter.
    pub paths: Vec<Vec<u32>>,
    /// The sides that join two nodes of edges across the face, which a neighbour could also have.
    pub chords: Vec<[u32; 2]>,
}

pub(super) enum Attempt {
    Meshed(Box<FaceMesh>),
    /// These segments should be halved first.
    TooCoarse(Vec<Source>),
    Failed(Reason),
}

/// What meshing one face takes.
pub(super) struct Job<'a> {
    pub face: &'a FacePlan<'a>,
    pub grid: Option<&'a Grid>,
    pub lines: &'a [Result<Polyline, Reason>],
    /// Pairs of points that no inner side may join.
    pub banned: &'a [[DVec3; 2]],
    /// Whether finer polylines can still be had.
    pub may_ask: bool,
    pub normals: bool,
}

impl Job<'_> {
    pub fn run(&self, model: &Model) -> Result<Attempt> {
        let boundary = Boundary::new(model, self.face, self.grid, self.lines)?;
        Ok(boundary.and_then(|boundary| self.fill(boundary)).unwrap_or_else(Attempt::Failed))
    }

    fn fill(&self, boundary: Boundary) -> Result<Attempt, Reason> {
        let mut nodes = Nodes::new(self.face, &boundary, self.grid);
        if self.banned.is_empty()
            && let Some(triangles) = pattern::triangles(&boundary, self.grid, &mut nodes)
            && let Some(filling) = nodes.accept(&triangles)
        {
            return self.finish(boundary, &nodes, filling);
        }
        nodes.reset();
        self.fill_on_chart(boundary, nodes)
    }

    fn fill_on_chart(&self, mut boundary: Boundary, mut nodes: Nodes) -> Result<Attempt, Reason> {
        let (projection, seeds) = (Projection::new(&boundary, self.grid), nodes.seeds(&boundary));
        let places =
            boundary.nodes[..boundary.sides.len()].iter().map(|node| projection.place(node.uv));
        let (face, lines, places) = (self.face, self.lines, places.collect());
        let mut charted =
            ChartedBoundary { face, lines, boundary: &boundary, projection: &projection, places };
        let ask = |charted: &ChartedBoundary, sides: Vec<usize>| {
            let coarse = if self.may_ask { charted.coarse(sides) } else { Vec::new() };
            (!coarse.is_empty()).then_some(Attempt::TooCoarse(coarse))
        };
        let mut chart = match Chart::new(&boundary, &charted.places, seeds.len()) {
            Ok(chart) => chart,
            Err(crossing) => match ask(&charted, charted.culprits(&crossing)) {
                Some(request) => return Ok(request),
                None => charted.resolve_crossings(crossing, seeds.len())?,
            },
        };
        if boundary.nodes.len() > boundary.sides.len() {
            chart.add_inner(&boundary, &projection);
        }
        for uv in seeds {
            nodes.insert(&mut chart, projection.place(uv), uv);
        }
        chart.classify();
        let backward = charted.backward_loops(&chart);
        if !backward.is_empty()
            && let Some(request) = ask(&charted, charted.misleading_sides(&backward))
        {
            return Ok(request);
        }
        let filling = nodes.refine(&mut chart, &self.banned_sides(&boundary));
        for node in boundary.paths.iter_mut().flatten() {
            *node = chart.representative(*node);
        }
        self.finish(boundary, &nodes, filling)
    }

    /// Both ways round, as the first nodes that have the points.
    fn banned_sides(&self, boundary: &Boundary) -> FxHashSet<[u32; 2]> {
        if self.banned.is_empty() {
            return FxHashSet::default();
        }
        let numbered = boundary.nodes.iter().enumerate().rev();
        let firsts: FxHashMap<_, _> =
            numbered.map(|(at, node)| (weld(node.point), at as u32)).collect();
        let node = |point| firsts.get(&weld(point)).copied();
        let sides = self.banned.iter().filter_map(|&[from, to]| node(from).zip(node(to)));
        sides.flat_map(|(from, to)| [[from, to], [to, from]]).collect()
    }

    fn finish(
        &self,
        boundary: Boundary,
        nodes: &Nodes,
        Filling { triangles, distance }: Filling,
    ) -> Result<Attempt, Reason> {
        // Edges that double back on each other bound a face that rightly has no triangles.
        if triangles.is_empty() && boundary.sides.iter().any(|side| side.source.is_none()) {
            return Err(Reason::NoArea);
        }
        let (surface, location) =
            (self.face.surface.stored_geometry(), self.face.surface.location());
        let inner = nodes.all[boundary.nodes.len()..].iter().map(|node| location.point(node.point));
        let points = boundary.nodes.iter().map(|node| node.point).chain(inner).collect();
        let uv: Vec<_> = nodes.all.iter().map(|node| node.uv).collect();
        let scale = location.transform().scale();
        let normal = |&uv| {
            // Dividing by the signed scale also turns the normal of a mirrored surface, as its triangles are turned.
            let normal = location.vector(surface.normal(uv).unwrap_or_default()) / scale;
            normal.as_vec3().to_array()
        };
        let normals = self.normals.then(|| uv.iter().map(normal).collect());
        let deflection = self.face.target.bound(distance * scale.abs());
        let chords = chords(&boundary, nodes, &triangles);
        let triangulation = Triangulation::new(points, Some(uv), triangles, normals, deflection)
            .map_err(|_| Reason::NotFinite)?;
        Ok(Attempt::Meshed(Box::new(FaceMesh { triangulation, paths: boundary.paths, chords })))
    }
}

fn chords(boundary: &Boundary, nodes: &Nodes, triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let rim = boundary.sides.len() as u32;
    let is_side = |from: u32, to: u32| {
        nodes.welded(boundary.sides[from as usize].nodes[1]) == nodes.welded(to)
    };
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    sides
        .filter(|&[from, to]| from < to && to < rim && !is_side(from, to) && !is_side(to, from))
        .collect()
}

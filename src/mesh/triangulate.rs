//! Meshing one face, given the polylines of its edges.

use glam::DVec3;
use rustc_hash::{FxHashMap, FxHashSet};

use super::chart::{Chart, Projection};
use super::grid::Grid;
use super::outline::{Outline, Source, weld};
use super::plan::FacePlan;
use super::polyline::Polyline;
use super::refine::{Filling, Nodes};
use super::tangle::Boundary;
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
        let outline = Outline::new(model, self.face, self.grid, self.lines)?;
        Ok(outline.and_then(|outline| self.fill(outline)).unwrap_or_else(Attempt::Failed))
    }

    fn fill(&self, outline: Outline) -> Result<Attempt, Reason> {
        let mut nodes = Nodes::new(self.face, &outline, self.grid);
        if self.banned.is_empty()
            && let Some(triangles) = pattern::triangles(&outline, self.grid, &mut nodes)
            && let Some(filling) = nodes.accept(&triangles)
        {
            return self.finish(outline, &nodes, filling);
        }
        nodes.reset();
        self.fill_on_chart(outline, nodes)
    }

    fn fill_on_chart(&self, mut outline: Outline, mut nodes: Nodes) -> Result<Attempt, Reason> {
        let (projection, seeds) = (Projection::new(&outline, self.grid), nodes.seeds(&outline));
        let places =
            outline.nodes[..outline.sides.len()].iter().map(|node| projection.place(node.uv));
        let (face, lines, places) = (self.face, self.lines, places.collect());
        let mut boundary =
            Boundary { face, lines, outline: &outline, projection: &projection, places };
        let ask = |boundary: &Boundary, sides: Vec<usize>| {
            let coarse = if self.may_ask { boundary.coarse(sides) } else { Vec::new() };
            (!coarse.is_empty()).then_some(Attempt::TooCoarse(coarse))
        };
        let mut chart = match Chart::new(&outline, &boundary.places, seeds.len()) {
            Ok(chart) => chart,
            Err(tangled) => match ask(&boundary, boundary.culprits(&tangled)) {
                Some(request) => return Ok(request),
                None => boundary.untangle(tangled, seeds.len())?,
            },
        };
        if outline.nodes.len() > outline.sides.len() {
            chart.add_inner(&outline, &projection);
        }
        for uv in seeds {
            nodes.insert(&mut chart, projection.place(uv), uv);
        }
        chart.classify();
        let backward = boundary.backward_loops(&chart);
        if !backward.is_empty()
            && let Some(request) = ask(&boundary, boundary.misleading_sides(&backward))
        {
            return Ok(request);
        }
        let filling = nodes.refine(&mut chart, &self.banned_sides(&outline));
        for node in outline.paths.iter_mut().flatten() {
            *node = chart.representative(*node);
        }
        self.finish(outline, &nodes, filling)
    }

    /// Both ways round, as the first nodes that have the points.
    fn banned_sides(&self, outline: &Outline) -> FxHashSet<[u32; 2]> {
        if self.banned.is_empty() {
            return FxHashSet::default();
        }
        let numbered = outline.nodes.iter().enumerate().rev();
        let firsts: FxHashMap<_, _> =
            numbered.map(|(at, node)| (weld(node.point), at as u32)).collect();
        let node = |point| firsts.get(&weld(point)).copied();
        let sides = self.banned.iter().filter_map(|&[from, to]| node(from).zip(node(to)));
        sides.flat_map(|(from, to)| [[from, to], [to, from]]).collect()
    }

    fn finish(
        &self,
        outline: Outline,
        nodes: &Nodes,
        Filling { triangles, distance }: Filling,
    ) -> Result<Attempt, Reason> {
        // Edges that double back on each other bound a face that rightly has no triangles.
        if triangles.is_empty() && outline.sides.iter().any(|side| side.source.is_none()) {
            return Err(Reason::NoArea);
        }
        let (surface, location) =
            (self.face.surface.stored_geometry(), self.face.surface.location());
        let inner = nodes.all[outline.nodes.len()..].iter().map(|node| location.point(node.point));
        let points = outline.nodes.iter().map(|node| node.point).chain(inner).collect();
        let uv: Vec<_> = nodes.all.iter().map(|node| node.uv).collect();
        let scale = location.transform().scale();
        let normal = |&uv| {
            // Dividing by the signed scale also turns the normal of a mirrored surface, as its triangles are turned.
            let normal = location.vector(surface.normal(uv).unwrap_or_default()) / scale;
            normal.as_vec3().to_array()
        };
        let normals = self.normals.then(|| uv.iter().map(normal).collect());
        let deflection = self.face.target.bound(distance * scale.abs());
        let chords = chords(&outline, nodes, &triangles);
        let triangulation = Triangulation::new(points, Some(uv), triangles, normals, deflection)
            .map_err(|_| Reason::NotFinite)?;
        Ok(Attempt::Meshed(Box::new(FaceMesh { triangulation, paths: outline.paths, chords })))
    }
}

fn chords(outline: &Outline, nodes: &Nodes, triangles: &[[u32; 3]]) -> Vec<[u32; 2]> {
    let rim = outline.sides.len() as u32;
    let is_side = |from: u32, to: u32| {
        nodes.welded(outline.sides[from as usize].nodes[1]) == nodes.welded(to)
    };
    let sides = triangles.iter().flat_map(|&[a, b, c]| [[a, b], [b, c], [c, a]]);
    sides
        .filter(|&[from, to]| from < to && to < rim && !is_side(from, to) && !is_side(to, from))
        .collect()
}

//! Which edges become one: paths through the vertices at which just two edges meet, both used by the same wires.

use smallvec::SmallVec;

use super::curve::{CommonCurve, common_curve, end_vertices};
use super::join::Join;
use crate::algo::raised_to;
use crate::edit::Result;
use crate::parallel;
use crate::topo::{
    Data, Edge, EdgeData, EdgeRep, Face, Kind, Location, Model, Orientation, Shape, ShapeMap,
};

/// What holds an edge or a vertex, by its number among the body's sub-shapes, and how.
type Users = SmallVec<[(usize, Orientation); 2]>;

struct Graph<'m> {
    model: &'m Model,
    users: ShapeMap<Users>,
}

pub(super) fn find(model: &mut Model, body: &Shape, tolerance: f64) -> Result<Vec<Join>> {
    let graph = Graph::of(model, body)?;
    let paths = graph.paths(tolerance)?;
    let runs = parallel::map(&paths, |path| runs(model, path, tolerance));
    let mut found = Vec::new();
    for (edges, curve) in runs.into_iter().collect::<Result<Vec<_>>>()?.into_iter().flatten() {
        found.push((graph.faces_around(&edges[0]), edges, curve));
    }
    found.into_iter().map(|(faces, edges, curve)| join(model, faces, edges, curve)).collect()
}

impl<'m> Graph<'m> {
    fn of(model: &'m Model, body: &Shape) -> Result<Self> {
        let mut users = ShapeMap::<Users>::default();
        users.entry(&body.forward());
        let mut index = 0;
        while let Some(parent) = users.shapes().get(index).cloned() {
            for child in model.children(&parent)? {
                users.entry(&child.forward()).push((index, child.orientation()));
            }
            index += 1;
        }
        Ok(Self { model, users })
    }

    fn users_of(&self, shape: &Shape) -> &[(usize, Orientation)] {
        self.users.get(shape).map_or(&[], SmallVec::as_slice)
    }

    fn faces_around(&self, edge: &Edge) -> Vec<Face> {
        let wires = self.users_of(edge).iter().map(|&(wire, _)| &self.users.values()[wire]);
        let mut faces = Vec::from_iter(wires.flatten().map(|&(face, _)| face));
        faces.dedup();
        faces.into_iter().filter_map(|face| self.users.shapes()[face].cast().ok()).collect()
    }

    /// The edge that goes on from the end of an oriented one, if nothing else meets there and all use both alike.
    fn next(&self, edge: &Edge) -> Result<Option<Edge>> {
        let [_, Some(end)] = &end_vertices(self.model, std::slice::from_ref(edge))? else {
            return Ok(None);
        };
        let &[first, second] = self.users_of(end) else { return Ok(None) };
        let is_own = self.users.shapes()[first.0].is_same(edge);
        let (other, way) = if is_own { second } else { first };
        let Ok(next) = self.users.shapes()[other].cast::<Edge>() else { return Ok(None) };
        let next = next.oriented(way);
        let uses = |edge: &Edge| {
            let along = |&(user, way): &(usize, Orientation)| {
                (user, if edge.is_reversed() { way.reversed() } else { way } as u8)
            };
            let mut uses = SmallVec::<[_; 2]>::from_iter(self.users_of(edge).iter().map(along));
            uses.sort_unstable();
            uses
        };
        let is_plain = |edge: &Edge| -> Result<bool> {
            Ok(self.model.curve(edge)?.is_some_and(|curve| curve.range().is_bounded())
                && self.model.stored_children(edge)?.len() == 2)
        };
        let goes_on = first.0 != second.0 && way.is_boundary() && uses(edge) == uses(&next);
        Ok((goes_on && is_plain(edge)? && is_plain(&next)?).then_some(next))
    }

    /// The longest paths in which every two neighbours lie on one curve. Each edge is oriented along its path.
    fn paths(&self, tolerance: f64) -> Result<Vec<Vec<Edge>>> {
        let mut is_taken = vec![false; self.users.len()];
        let mut paths = Vec::new();
        for (index, shape) in self.users.shapes().iter().enumerate() {
            let Ok(start) = shape.cast::<Edge>() else { continue };
            if std::mem::replace(&mut is_taken[index], true) {
                continue;
            }
            let mut path = vec![start];
            for _ in 0..2 {
                while let Some(next) = self.next(&path[path.len() - 1])?
                    && let Some(at) = self.users.index_of(&next).filter(|&at| !is_taken[at])
                    && let pair = [path[path.len() - 1].clone(), next.clone()]
                    && common_curve(self.model, &pair, tolerance)?.is_some()
                {
                    is_taken[at] = true;
                    path.push(next);
                }
                path = path.iter().rev().map(Edge::reversed).collect();
            }
            paths.extend((path.len() > 1).then_some(path));
        }
        Ok(paths)
    }
}

/// The stretches of a path that each lie on one curve as a whole, found by halving.
fn runs(model: &Model, path: &[Edge], tolerance: f64) -> Result<Vec<(Vec<Edge>, CommonCurve)>> {
    let (mut runs, mut pending) = (Vec::new(), vec![path]);
    while let Some(edges) = pending.pop() {
        if edges.len() > 1 {
            match common_curve(model, edges, tolerance)? {
                Some(curve) => runs.push((edges.to_vec(), curve)),
                None => pending.extend(<[_; 2]>::from(edges.split_at(edges.len() / 2))),
            }
        }
    }
    Ok(runs)
}

fn join(
    model: &mut Model,
    faces: Vec<Face>,
    mut edges: Vec<Edge>,
    common: CommonCurve,
) -> Result<Join> {
    let CommonCurve { curve, range, is_reversed } = common;
    if is_reversed {
        edges = edges.iter().rev().map(Edge::reversed).collect();
    }
    let (mut tolerance, mut vertex_tolerance, mut children) = (0.0_f64, 0.0_f64, Vec::new());
    for edge in &edges {
        tolerance = tolerance.max(model.tolerance(edge)?);
    }
    let ends = [(range.first, Orientation::Forward), (range.last, Orientation::Reversed)];
    for (vertex, (t, way)) in end_vertices(model, &edges)?.into_iter().zip(ends) {
        let Some(vertex) = vertex else { continue };
        let gap = model.point(&vertex)?.distance(curve.point(t));
        if gap > model.tolerance(&vertex)? {
            vertex_tolerance = vertex_tolerance.max(raised_to(0.0, gap));
        }
        children.push(vertex.oriented(way).into());
    }
    let curve = model.insert(curve).at(&Location::IDENTITY);
    let mut reps = vec![EdgeRep::Curve { curve, range }];
    reps.extend(shared_continuities(model, &edges)?);
    let data = EdgeData {
        tolerance,
        same_parameter: true,
        same_range: true,
        degenerated: false,
        reps,
        vacant_range: None,
    };
    Ok(Join {
        new: model.assemble_new(Kind::Edge, Data::Edge(data), children.into())?,
        old: edges.into_iter().map(Shape::from).collect(),
        faces,
        area: None,
        vertex_tolerance: vertex_tolerance.max(tolerance),
    })
}

/// The continuities that all the edges record.
fn shared_continuities(model: &Model, edges: &[Edge]) -> Result<Vec<EdgeRep>> {
    let mut shared: Option<Vec<EdgeRep>> = None;
    for edge in edges {
        let Data::Edge(EdgeData { mut reps, .. }) = model.unplaced_data(edge)? else { continue };
        reps.retain(|rep| {
            matches!(rep, EdgeRep::Continuity { .. })
                && shared.as_ref().is_none_or(|all| all.contains(rep))
        });
        shared = Some(reps);
    }
    Ok(shared.unwrap_or_default())
}

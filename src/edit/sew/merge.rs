//! Making the merged vertices and edges, and the substitutions that put them in place.

use rustc_hash::FxHashMap;

use super::matching::Match;
use super::pairing::Pairing;
use super::refit::{Alignment, Refitted};
use crate::algo::merged_vertex;
use crate::edit::Result;
use crate::edit::free_edge::FreeEdge;
use crate::edit::orphans::Removal;
use crate::geom::{Curve2d, PolygonOnTriangulation};
use crate::topo::{
    ChildList, Continuity, Data, EdgeData, EdgeRep, Geometry, Id, Kind, Model, Orientation, Shape,
    Substitutions, Vertex, VertexData, VertexRep,
};

/// What a merged edge is made from. The first of each pair is of the free edge whose curve it keeps.
struct Plan<'s> {
    free_edges: [&'s FreeEdge; 2],
    opposite: bool,
    tolerance: f64,
    pcurves: [Option<Refitted<Curve2d>>; 2],
    polygons: [Option<Refitted<PolygonOnTriangulation>>; 2],
    /// The vertices inside the second free edge, with their parameters on the first.
    inner_vertices: Vec<(Vertex, f64)>,
}

pub(super) fn substitutions(
    model: &mut Model,
    shapes: &[Shape],
    pairing: &mut Pairing,
) -> Result<Substitutions> {
    let clusters = pairing.vertices.clusters();
    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    for (edge, pieces) in &pairing.cuts {
        substitutions.replace(edge, pieces.iter().cloned().map(Shape::from));
    }
    for free in
        pairing.free_edges.iter().filter(|free| pairing.vertices.collapsed.contains(&free.edge))
    {
        collapse(model, free, &mut substitutions)?;
    }
    if !pairing.cuts.is_empty() || !pairing.vertices.collapsed.is_empty() {
        let changed = pairing.cuts.iter().map(|(edge, _)| edge).chain(&pairing.vertices.collapsed);
        let changed = changed.cloned().map(Shape::from).collect();
        removal.unmesh_around(model, shapes, &changed)?;
        removal.drop_orphans(model, shapes, &mut substitutions);
    }

    let plans = crate::parallel::map(&pairing.chosen, |chosen| {
        Plan::new(model, &pairing.free_edges, chosen, &removal)
    });
    let plans = plans.into_iter().collect::<Result<Vec<_>>>()?;
    let mut least_tolerance = FxHashMap::<&Vertex, f64>::default();
    for plan in &plans {
        for free in plan.free_edges.iter().filter(|free| free.tolerance < plan.tolerance) {
            for end in &free.ends {
                let least = least_tolerance.entry(&end.vertex).or_default();
                *least = least.max(plan.tolerance);
            }
        }
    }
    let mut merged = FxHashMap::default();
    for cluster in clusters {
        let least = cluster.iter().filter_map(|vertex| least_tolerance.get(vertex));
        let vertex = merged_vertex(model, &cluster, least.copied().fold(0.0, f64::max))?;
        let vertex = Shape::from(vertex);
        for old in cluster {
            substitutions.replace_finally(&old, [vertex.clone()]);
            merged.insert(old, vertex.clone());
        }
    }
    for plan in plans {
        plan.build(model, &merged, &mut substitutions)?;
    }
    Ok(substitutions)
}

/// On a plane the edge goes. Elsewhere it may be long in (u,v), so it stays as a degenerated one.
fn collapse(model: &Model, free: &FreeEdge, substitutions: &mut Substitutions) -> Result<()> {
    if free
        .on_surface(model)
        .is_none_or(|(surface, _)| surface.stored_geometry().plane_frame().is_some())
    {
        substitutions.remove(&free.edge);
    } else {
        let data = model.edge_data(&free.edge)?;
        let pcurves = data.reps.iter().filter(|rep| rep.pcurve_surface().is_some());
        let data = EdgeData { degenerated: true, ..data.with_reps(pcurves.cloned().collect()) };
        substitutions.set_data(&free.edge, Data::Edge(data));
    }
    Ok(())
}

fn stored<T: Geometry>(model: &mut Model, refitted: Refitted<T>) -> Id<T> {
    match refitted {
        Refitted::Kept(id) => id,
        Refitted::New(geometry) => model.insert(*geometry),
    }
}

fn inner_vertices(model: &Model, free: &FreeEdge) -> Result<impl Iterator<Item = Vertex>> {
    Ok(model.explore::<Vertex>(&free.edge)?.filter(|vertex| !vertex.orientation().is_boundary()))
}

impl<'s> Plan<'s> {
    fn new(model: &Model, all: &'s [FreeEdge], chosen: &Match, removal: &Removal) -> Result<Self> {
        let mut free_edges = chosen.free_edges.map(|free| &all[free]);
        // A plane can do without a pcurve, so the other face's is the one to keep; then the simpler curve.
        free_edges.sort_by_key(|free| {
            let is_flat = free
                .on_surface(model)
                .is_none_or(|(on, _)| on.stored_geometry().plane_frame().is_some());
            (is_flat, free.curve(model).stored_geometry().untrimmed().kind())
        });
        let mut plan = Self {
            free_edges,
            opposite: chosen.opposite,
            tolerance: 0.0,
            pcurves: [None, None],
            polygons: [None, None],
            inner_vertices: Vec::new(),
        };
        for (index, free) in free_edges.into_iter().enumerate() {
            let (opposite, gap) = [(false, 0.0), (chosen.opposite, chosen.gap)][index];
            let alignment =
                Alignment::new(free_edges[0].curve(model), free.curve(model), opposite, gap);
            let (pcurve, tolerance) = alignment.pcurve(model, free)?;
            (plan.pcurves[index], plan.tolerance) = (pcurve, plan.tolerance.max(tolerance));
            if !removal.meshes.contains(&free.face) {
                plan.polygons[index] = alignment.polygon(model, free)?;
            }
            for vertex in inner_vertices(model, free)?.filter(|_| index == 1) {
                let parameter = model.parameter(&vertex, &free.edge)?;
                plan.inner_vertices.push((vertex, alignment.lead_parameter(parameter)));
            }
        }
        Ok(plan)
    }

    fn build(
        mut self,
        model: &mut Model,
        merged: &FxHashMap<Vertex, Shape>,
        substitutions: &mut Substitutions,
    ) -> Result<()> {
        let [lead, other] = self.free_edges;
        let mut reps = self.carried_reps(model)?;
        self.add_pcurves(model, &mut reps)?;
        self.add_polygons(model, &mut reps)?;
        let current = |vertex: &Vertex, orientation: Orientation| {
            merged.get(&vertex.forward()).unwrap_or(vertex).oriented(orientation)
        };
        let mut children = ChildList::new();
        children.push(current(&lead.ends[0].vertex, Orientation::Forward));
        children.push(current(&lead.ends[1].vertex, Orientation::Reversed));
        children.extend(
            inner_vertices(model, lead)?.map(|vertex| current(&vertex, vertex.orientation())),
        );
        for (vertex, parameter) in &self.inner_vertices {
            self.add_inner_vertex(model, vertex, *parameter, &mut children, substitutions)?;
        }
        let data = Data::Edge(EdgeData {
            tolerance: self.tolerance,
            same_parameter: true,
            same_range: true,
            degenerated: false,
            reps,
            vacant_range: None,
        });
        let edge = model.assemble_new(Kind::Edge, data, children)?;
        substitutions.replace_finally(&lead.edge, [edge.clone()]);
        substitutions
            .replace_finally(&other.edge, [if self.opposite { edge.reversed() } else { edge }]);
        Ok(())
    }

    /// Gives the merged edge a vertex that was inside the second free edge, unless it has one there.
    fn add_inner_vertex(
        &self,
        model: &mut Model,
        vertex: &Vertex,
        parameter: f64,
        children: &mut ChildList,
        substitutions: &mut Substitutions,
    ) -> Result<()> {
        let (point, tolerance) = (model.point(vertex)?, model.tolerance(vertex)?);
        for inner in &children[2..] {
            if model.point(&inner.cast()?)?.distance(point) <= tolerance + self.tolerance {
                substitutions.replace_finally(&vertex.forward(), [inner.forward()]);
                return Ok(());
            }
        }
        let curve = self.free_edges[0].curve(model);
        let tolerance = tolerance.max(curve.point(parameter).distance(point) + self.tolerance);
        let reps = [VertexRep::OnCurve { parameter, curve: curve.placed().clone() }].into();
        let data = Data::Vertex(VertexData { tolerance, point, reps });
        let new = model.assemble_new(Kind::Vertex, data, ChildList::new())?;
        children.push(new.oriented(vertex.orientation()));
        substitutions.replace_finally(&vertex.forward(), [new]);
        Ok(())
    }

    /// The lead's curve and 3D polygon, and what it knows of the continuity between these two faces.
    fn carried_reps(&self, model: &Model) -> Result<Vec<EdgeRep>> {
        let Data::Edge(mut data) = model.unplaced_data(&self.free_edges[0].edge)? else {
            return Ok(Vec::new());
        };
        let surfaces =
            model.surface(&self.free_edges[0].face)?.zip(model.surface(&self.free_edges[1].face)?);
        data.reps.retain(|rep| match rep {
            EdgeRep::Curve { .. } | EdgeRep::Polygon3d { .. } => true,
            EdgeRep::Continuity { .. } => surfaces
                .as_ref()
                .is_some_and(|(a, b)| rep.continuity_between(a.placed(), b.placed()).is_some()),
            _ => false,
        });
        Ok(data.reps)
    }

    /// Of the two sides of a seam, that of the forward use and that of the reversed one.
    fn by_use<T>(&self, lead: T, other: T) -> (T, T) {
        if self.free_edges[0].is_reversed_in_surface() { (other, lead) } else { (lead, other) }
    }

    fn add_pcurves(&mut self, model: &mut Model, reps: &mut Vec<EdgeRep>) -> Result<()> {
        let ([lead, other], range) = (self.free_edges, self.free_edges[0].curve(model).range());
        let is_shared = lead.shares_surface(model, other);
        let is_seam = is_shared && lead.forms_seam(model, other);
        if is_shared && !is_seam {
            self.pcurves[1] = None;
        }
        let ids = std::mem::take(&mut self.pcurves)
            .map(|refitted| refitted.map(|refitted| stored(model, refitted)));
        for (free, id) in self.free_edges.into_iter().zip(ids) {
            let Some((on, pcurve)) = model.surface(&free.face)?.zip(id) else { continue };
            let surface = on.placed().clone();
            if let (true, [Some(first), Some(second)]) = (is_seam, ids) {
                let (forward, reversed) = self.by_use(first, second);
                let is_smooth = on.stored_geometry().frame().is_some();
                let continuity = if is_smooth { Continuity::CN } else { Continuity::C0 };
                let uv_ends = None;
                reps.push(EdgeRep::Seam { forward, reversed, continuity, surface, range, uv_ends });
                break;
            }
            reps.push(EdgeRep::Pcurve { pcurve, surface, range, uv_ends: None });
        }
        Ok(())
    }

    fn add_polygons(&mut self, model: &mut Model, reps: &mut Vec<EdgeRep>) -> Result<()> {
        let ids = std::mem::take(&mut self.polygons)
            .map(|refitted| refitted.map(|refitted| stored(model, refitted)));
        let mut found = smallvec::SmallVec::<[_; 2]>::new();
        for (free, id) in self.free_edges.into_iter().zip(ids) {
            found
                .extend(model.triangulation(&free.face)?.map(|mesh| mesh.placed().clone()).zip(id));
        }
        match &found[..] {
            [(mesh, first), (same, second)] if mesh == same => {
                let (forward, reversed) = self.by_use(*first, *second);
                reps.push(EdgeRep::SeamPolygons { forward, reversed, triangulation: mesh.clone() });
            }
            _ => reps.extend(found.into_iter().map(|(triangulation, polygon)| {
                EdgeRep::PolygonOnTriangulation { polygon, triangulation }
            })),
        }
        Ok(())
    }
}

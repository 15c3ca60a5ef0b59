//! Turning the plans of all faces into substitutions. Each TShape changes once, alike in all its instances.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::boundary::{Origin, Segment};
use super::edge_edit::{CoedgePcurve, EdgeEdit, Pieces, pcurve_rep};
use super::plan::{Plan, PlannedPcurve, PlannedWire};
use crate::algo::{TShapeEdits, raised_to};
use crate::geom::{CONFUSION, Curve2d, Surface};
use crate::topo::{
    Data, Edge, EdgeData, EdgeRep, FaceData, Id, Inventory, Kind, Model, Orientation, Placed,
    Result, Shape, ShapeKey, ShapeSet, Shapes, Substitutions, TShape, Vertex,
};

/// What the plans ask of the TShapes that exist.
#[derive(Default)]
struct Changes {
    edges: IndexMap<ShapeKey, EdgeEdit, FxBuildHasher>,
    pieces: FxHashMap<ShapeKey, Pieces>,
    edits: TShapeEdits,
}

/// A plan whose geometry is in the model.
struct StoredPlan {
    plan: Plan,
    data: FaceData,
    surface: Placed<Surface>,
    /// For each segment.
    pcurves: Vec<[Option<Id<Curve2d>>; 2]>,
}

pub(super) fn substitutions(
    model: &mut Model,
    inventory: &Inventory,
    plans: Vec<Plan>,
) -> Result<Substitutions> {
    let mut changes = Changes::default();
    let mut stored = Vec::with_capacity(plans.len());
    for plan in plans {
        stored.extend(changes.gather(model, plan)?);
    }
    changes.keep_other_sides(model, inventory, &stored)?;
    changes.edit_edges(model)?;
    for plan in stored {
        changes.build_faces(model, plan)?;
    }
    Ok(changes.edits.substitutions(model, inventory))
}

impl Changes {
    /// Stores the plan's geometry, and notes what it asks of old edges and vertices.
    fn gather(&mut self, model: &mut Model, mut plan: Plan) -> Result<Option<StoredPlan>> {
        let mut data = model.face_data(&plan.face)?.clone();
        let Some(surface) = &mut data.surface else { return Ok(None) };
        if let Some(periodic) = plan.surface.take() {
            surface.id = model.insert(periodic);
        }
        let (surface, mut pcurves) = (surface.clone(), Vec::with_capacity(plan.segments.len()));
        for planned in &mut plan.segments {
            let ids = std::mem::take(&mut planned.pcurves).map(|pcurve| match pcurve? {
                PlannedPcurve::Stored(id) => Some(id),
                PlannedPcurve::New(pcurve) => Some(model.insert(pcurve)),
            });
            pcurves.push(ids);
            let Segment { edge: Some(edge), range, tolerance, .. } = &planned.segment else {
                continue;
            };
            if ids == [None; 2] && planned.deviation <= *tolerance {
                continue;
            }
            let edit = self.edges.entry(edge.key()).or_default();
            edit.deviation = edit.deviation.max(planned.deviation);
            edit.sides.extend(ids.into_iter().zip([false, true]).filter_map(
                |(pcurve, reversed)| {
                    let surface = surface.relative_to(edge.location());
                    Some(CoedgePcurve { surface, range: *range, reversed, pcurve: pcurve? })
                },
            ));
        }
        for (node, gap) in &plan.nodes {
            match &node.origin {
                Origin::Vertex(vertex) => {
                    _ = self.edits.raise(model, vertex.key(), raised_to(node.tolerance, *gap))
                }
                Origin::Cut(edge, t) => {
                    self.edges.entry(edge.key()).or_default().cuts.push((*t, *gap))
                }
                Origin::New => {}
            }
        }
        Ok(Some(StoredPlan { plan, data, surface, pcurves }))
    }

    /// Faces on one surface share an edge's pcurves, so those that are not completed must keep their side of it.
    fn keep_other_sides(
        &mut self,
        model: &Model,
        inventory: &Inventory,
        plans: &[StoredPlan],
    ) -> Result<()> {
        let surfaces: FxHashSet<_> = plans.iter().map(|stored| stored.surface.id()).collect();
        let mut done: FxHashSet<_> = plans.iter().map(|stored| stored.plan.face.key()).collect();
        for face in inventory.shapes().iter().filter(|shape| shape.kind() == Kind::Face) {
            let Data::Face(FaceData { surface: Some(surface), .. }) = &model.node(face.key()).data
            else {
                continue;
            };
            if !surfaces.contains(&surface.id()) || !done.insert(face.key()) {
                continue;
            }
            for edge in model.explore::<Edge>(&face.bare())? {
                let (surface, reversed) =
                    (surface.relative_to(edge.location()), edge.is_reversed());
                let rep = model.edge_data(&edge)?.pcurve_rep(&surface);
                if let Some(edit) = self.edges.get_mut(&edge.key())
                    && let Some((pcurve, range)) =
                        rep.and_then(|rep| rep.pcurve(reversed).zip(rep.range()))
                {
                    edit.sides.push(CoedgePcurve { surface, range, reversed, pcurve });
                }
            }
        }
        Ok(())
    }

    fn edit_edges(&mut self, model: &mut Model) -> Result<()> {
        for (key, edit) in std::mem::take(&mut self.edges) {
            let edge: Edge = model.shape_of(key).cast()?;
            let old = model.edge_data(&edge)?;
            if edit.cuts.is_empty() {
                let mut data = old.clone();
                edit.apply(model, &mut data, model.range(&edge)?);
                self.edits.raise_vertices(model, key, data.tolerance);
                self.edits.data.insert(key, Data::Edge(data));
            } else {
                let pieces = edit.cut(model, &edge)?;
                self.edits.raise_vertices(model, key, pieces.tolerance);
                self.edits
                    .replacements
                    .insert(key, pieces.edges.iter().map(|piece| piece.clone().into()).collect());
                self.pieces.insert(key, pieces);
            }
        }
        Ok(())
    }

    /// Makes the faces that take the place of one whose wires change.
    fn build_faces(&mut self, model: &mut Model, mut stored: StoredPlan) -> Result<()> {
        let face = stored.plan.face.clone();
        if !stored.plan.additions.rechained {
            if stored.plan.additions.made_periodic || stored.plan.additions.shifted > 0 {
                self.edits.data.insert(
                    face.key(),
                    Data::Face(FaceData { triangulation: None, ..stored.data }),
                );
            }
            return Ok(());
        }
        let edges = self.edges_of(model, &mut stored)?;
        let mut regions = Vec::new();
        for wires in &stored.plan.regions {
            let wires = wires.iter().map(|wire| wire_of(model, wire, &edges));
            regions.push(wires.collect::<Result<Vec<_>>>()?);
        }
        let mut taken = ShapeSet::default();
        for edge in edges.iter().flatten() {
            taken.extend(model.children(edge)?);
        }
        let loose = model
            .children(&face)?
            .filter(|child| child.kind() == Kind::Vertex && !taken.contains(child));
        regions[0].extend(loose);
        let (flags, had_wires) =
            (model.flags(&face)?.edited(), model.explore::<Edge>(&face)?.next().is_some());
        let natural_restriction = stored.data.natural_restriction && !had_wires;
        let data = Data::Face(FaceData { triangulation: None, natural_restriction, ..stored.data });
        let faces = regions.into_iter().map(|children| {
            model.assemble(TShape::from_parts(Kind::Face, flags, data.clone(), children.into()))
        });
        self.edits.replacements.insert(face.key(), faces.collect::<Result<_>>()?);
        Ok(())
    }

    /// The forward edges that stand for each segment that is used.
    fn edges_of(&mut self, model: &mut Model, stored: &mut StoredPlan) -> Result<Vec<Shapes>> {
        let StoredPlan { plan, data, surface, pcurves } = stored;
        let least = data.tolerance.max(CONFUSION);
        let mut tolerances: Vec<_> =
            plan.nodes.iter().map(|(node, gap)| raised_to(node.tolerance, *gap)).collect();
        for planned in
            plan.segments.iter().filter(|planned| planned.is_used && planned.segment.edge.is_none())
        {
            for end in planned.segment.ends {
                tolerances[end] = tolerances[end].max(raised_to(least, planned.deviation));
            }
        }
        let mut vertices: Vec<Option<Vertex>> = vec![None; plan.nodes.len()];
        let mut all = Vec::with_capacity(plan.segments.len());
        for (planned, pcurves) in plan.segments.iter_mut().zip(pcurves) {
            let Segment { edge, range, ends, .. } = &planned.segment;
            if !planned.is_used {
                all.push(Shapes::new());
                continue;
            }
            if let Some(edge) = edge {
                all.push(match self.pieces.get(&edge.key()) {
                    Some(pieces) => pieces
                        .over(*range)
                        .iter()
                        .map(|piece| piece.moved(edge.location()).into())
                        .collect(),
                    None => [edge.clone().into()].into(),
                });
                continue;
            }
            let mut children = Vec::new();
            for (&end, orientation) in
                ends.iter().zip([Orientation::Forward, Orientation::Reversed])
            {
                let node = &plan.nodes[end].0;
                let vertex = match (&vertices[end], &node.origin) {
                    (Some(vertex), _) | (_, Origin::Vertex(vertex)) => vertex.clone(),
                    (_, Origin::Cut(edge, t)) => {
                        self.pieces[&edge.key()].vertex_at(*t).moved(edge.location())
                    }
                    (_, Origin::New) => model
                        .builder()
                        .make_vertex(surface.location().point(node.point), tolerances[end])?,
                };
                match node.origin {
                    Origin::Vertex(_) => _ = self.edits.raise(model, vertex.key(), tolerances[end]),
                    _ => model.builder().update_tolerance(&vertex, tolerances[end])?,
                }
                children.push(vertex.oriented(orientation).into());
                vertices[end] = Some(vertex);
            }
            let curve =
                planned.curve.take().map(|curve| model.insert(curve).at(surface.location()));
            let data = EdgeData {
                tolerance: raised_to(least, planned.deviation),
                same_parameter: true,
                same_range: true,
                degenerated: curve.is_none(),
                reps: (curve.map(|curve| EdgeRep::Curve { curve, range: *range }).into_iter())
                    .chain(pcurve_rep(model, surface, *pcurves, *range))
                    .collect(),
                vacant_range: None,
            };
            all.push([model.assemble_new(Kind::Edge, Data::Edge(data), children.into())?].into());
        }
        Ok(all)
    }
}

fn wire_of(model: &mut Model, wire: &PlannedWire, edges: &[Shapes]) -> Result<Shape> {
    if let Some(kept) = &wire.kept {
        return Ok(kept.clone().into());
    }
    let mut children = Vec::with_capacity(wire.edges.len());
    for &(segment, orientation) in &wire.edges {
        let first = children.len();
        children.extend(edges[segment].iter().map(|edge| edge.oriented(orientation)));
        if orientation == Orientation::Reversed {
            children[first..].reverse();
        }
    }
    model.group(Kind::Wire, children)
}

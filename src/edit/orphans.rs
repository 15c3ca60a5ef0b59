//! Orphaned representations: the pcurves, continuities and polygons that only removed faces used.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Result;
use crate::geom::{CONFUSION, Interval, Surface, Triangulation};
use crate::parallel;
use crate::topo::{
    Data, Edge, EdgeData, EdgeRep, Face, FaceData, Id, Kind, Model, Placed, Shape, ShapeMap,
    ShapeSet, Substitutions, VertexData,
};

/// What representations are keyed by: a face's surface or its mesh.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum SupportId {
    Surface(Id<Surface>),
    Mesh(Id<Triangulation>),
}

#[derive(Clone, PartialEq)]
enum Support {
    Surface(Placed<Surface>),
    Mesh(Placed<Triangulation>),
}

impl Support {
    fn id(&self) -> SupportId {
        match self {
            Self::Surface(surface) => SupportId::Surface(surface.id),
            Self::Mesh(mesh) => SupportId::Mesh(mesh.id),
        }
    }

    /// The support as a sub-shape of a forward, unplaced root stores it.
    fn stored_by(&self, shape: &Shape) -> Self {
        match self {
            Self::Surface(surface) => Self::Surface(surface.relative_to(shape.location())),
            Self::Mesh(mesh) => Self::Mesh(mesh.relative_to(shape.location())),
        }
    }
}

/// How often the remaining faces use an edge or vertex on one support: forward, and reversed.
type Uses = [u32; 2];

/// The faces that an edit takes away, and those that stay but lose their mesh. All are forward.
#[derive(Default)]
pub(super) struct Removal {
    pub faces: ShapeSet,
    pub meshes: ShapeSet,
}

/// The removed supports, and who still needs them.
struct SupportUses {
    /// Whether any remaining face has the support, at any location.
    survives: FxHashMap<SupportId, bool>,
    /// For the edges and vertices of removed faces whose support survives.
    contested: ShapeMap<SmallVec<[(Support, Uses); 1]>>,
}

impl Removal {
    /// Marks the faces among `shapes` that hold any of `changed`, whose meshes no longer fit them.
    pub fn unmesh_around(
        &mut self,
        model: &Model,
        shapes: &[Shape],
        changed: &ShapeSet,
    ) -> Result<()> {
        for face in faces_among(shapes) {
            if let FaceData { surface: Some(_), triangulation: Some(_), .. } =
                model.face_data(&face)?
                && model.explore::<Shape>(&face)?.skip(1).any(|part| changed.contains(&part))
            {
                self.meshes.insert(&face);
            }
        }
        Ok(())
    }

    /// Gives a 3D curve to each edge that outlives the removed faces but has only pcurves on their surfaces, so that
    /// those can go too.
    pub fn lift_loose_edges(
        &self,
        model: &mut Model,
        shapes: &[Shape],
        substitutions: &mut Substitutions,
    ) -> Result<()> {
        let mut support_uses = None;
        for shape in shapes.iter().filter(|shape| shape.kind() == Kind::Edge) {
            let Data::Edge(edge) = &model.node(shape.key()).data else { continue };
            if edge.degenerated || edge.curve_rep().is_some() {
                continue;
            }
            let uses = support_uses.get_or_insert_with(|| self.support_uses(model, shapes));
            let mut pcurves = edge.reps.iter().filter(|rep| rep.range().is_some());
            let Some(rep) =
                pcurves.clone().find(|rep| rep.range().is_some_and(Interval::is_bounded))
            else {
                continue;
            };
            if pcurves.all(|rep| uses.rep_uses(shape, rep) == Some([0, 0]))
                && let (Some(surface), Some(pcurve), Some(range)) =
                    (rep.pcurve_surface(), rep.pcurve(false), rep.range())
            {
                let (mut edge, location) = (edge.clone(), surface.location.clone());
                let precision = edge.tolerance.max(CONFUSION) / 2.0;
                let (curve, error) =
                    model.stored(surface.id).lift(model.stored(pcurve), range, precision)?;
                if error > 2.0 * precision {
                    continue;
                }
                edge.reps
                    .insert(0, EdgeRep::Curve { curve: model.insert(curve).at(&location), range });
                substitutions.set_data(shape, Data::Edge(edge));
            }
        }
        Ok(())
    }

    /// Adds the substitutions that drop the orphaned representations. `shapes` are the distinct sub-shapes of the input
    /// and of whatever is put into it.
    pub fn drop_orphans(&self, model: &Model, shapes: &[Shape], substitutions: &mut Substitutions) {
        if self.faces.is_empty() && self.meshes.is_empty() {
            return;
        }
        let support_uses = self.support_uses(model, shapes);
        let clean = |shape: &Shape| {
            let data = || substitutions.data(shape).unwrap_or(&model.node(shape.key()).data);
            let cleaned = match shape.kind() {
                Kind::Vertex | Kind::Edge => support_uses.clean(shape, data()),
                Kind::Face if self.meshes.contains(shape) => without_mesh(data()),
                _ => None,
            };
            Some((shape.clone(), cleaned?))
        };
        for (shape, cleaned) in parallel::filter_map(shapes, clean) {
            substitutions.set_data(&shape, cleaned);
        }
    }

    /// The surface and mesh of a face that it loses, or else those that stay.
    fn supports(
        &self,
        model: &Model,
        face: &Shape,
        removed: bool,
    ) -> impl Iterator<Item = Support> + use<> {
        let Data::Face(data) = &model.node(face.key()).data else {
            return None.into_iter().chain(None);
        };
        let goes = self.faces.contains(face);
        let surface = data.surface.as_ref().filter(|_| goes == removed);
        let mesh = data.triangulation.filter(|_| (goes || self.meshes.contains(face)) == removed);
        let surface = surface.map(|stored| Support::Surface(stored.moved(face.location())));
        surface.into_iter().chain(mesh.map(|stored| Support::Mesh(stored.at(face.location()))))
    }

    fn support_uses(&self, model: &Model, shapes: &[Shape]) -> SupportUses {
        let removed = |face| self.supports(model, face, true);
        let staying = |face: &Shape| self.supports(model, face, false);
        let losers = self.faces.shapes().iter().chain(self.meshes.shapes());
        let mut survives: FxHashMap<_, _> =
            losers.clone().flat_map(removed).map(|support| (support.id(), false)).collect();
        let shares = |shape: &Shape| {
            shape.kind() == Kind::Face
                && staying(shape).any(|support| survives.contains_key(&support.id()))
        };
        let sharers: Vec<Shape> =
            parallel::filter_map(shapes, |shape| shares(shape).then(|| shape.forward())).collect();
        for support in sharers.iter().flat_map(staying) {
            survives.entry(support.id()).and_modify(|alive| *alive = true);
        }

        let mut contested = ShapeMap::<SmallVec<[_; 1]>>::default();
        for face in losers.filter(|_| !sharers.is_empty()) {
            for support in removed(face).filter(|support| survives[&support.id()]) {
                each_edge_and_vertex(model, face, |part| {
                    let (support, entries) = (support.stored_by(&part), contested.entry(&part));
                    if entries.iter().all(|(other, _)| *other != support) {
                        entries.push((support, Uses::default()));
                    }
                });
            }
        }
        for face in &sharers {
            for support in staying(face) {
                each_edge_and_vertex(model, face, |part| {
                    let entries = contested.get_mut(&part).into_iter().flatten();
                    for (_, uses) in entries.filter(|(other, _)| *other == support.stored_by(&part))
                    {
                        uses[usize::from(part.is_reversed())] += 1;
                    }
                });
            }
        }
        SupportUses { survives, contested }
    }
}

impl SupportUses {
    /// How the remaining faces use `shape` on a removed support; `None` if the support is no concern of this edit.
    fn uses(&self, shape: &Shape, id: SupportId, support: impl Fn() -> Support) -> Option<Uses> {
        if !*self.survives.get(&id)? {
            return Some([0, 0]);
        }
        let (support, entries) = (support(), self.contested.get(shape)?);
        entries.iter().find(|(other, _)| *other == support).map(|(_, uses)| *uses)
    }

    fn surface_uses(&self, shape: &Shape, surface: &Placed<Surface>) -> Option<Uses> {
        self.uses(shape, SupportId::Surface(surface.id), || Support::Surface(surface.clone()))
    }

    fn clean(&self, shape: &Shape, data: &Data) -> Option<Data> {
        match data {
            Data::Vertex(vertex) => self.clean_vertex(shape, vertex).map(Data::Vertex),
            Data::Edge(edge) => self.clean_edge(shape, edge).map(Data::Edge),
            _ => None,
        }
    }

    fn clean_vertex(&self, shape: &Shape, vertex: &VertexData) -> Option<VertexData> {
        let goes = |surface| self.surface_uses(shape, surface) == Some([0, 0]);
        let kept = vertex.reps.iter().filter(|rep| !rep.surface().is_some_and(goes));
        let reps: Box<[_]> = kept.cloned().collect();
        (reps.len() < vertex.reps.len()).then(|| VertexData { reps, ..*vertex })
    }

    fn clean_edge(&self, shape: &Shape, edge: &EdgeData) -> Option<EdgeData> {
        if edge.reps.iter().all(|rep| self.rep_uses(shape, rep).is_none()) {
            return None;
        }
        let narrowed = |rep: &EdgeRep| match self.rep_uses(shape, rep) {
            Some([0, 0]) => None,
            Some([0, _]) => Some(one_side(rep, true)),
            Some([_, 0]) => Some(one_side(rep, false)),
            _ => Some(rep.clone()),
        };
        let cleaned = edge.with_reps(edge.reps.iter().filter_map(narrowed).collect());
        // An edge that lives on as a loose one may have no other geometry than the removed face gave it.
        let keeps_geometry =
            edge.degenerated || cleaned.range().is_some() || edge.range().is_none();
        (keeps_geometry && cleaned.reps != edge.reps).then_some(cleaned)
    }

    fn rep_uses(&self, shape: &Shape, rep: &EdgeRep) -> Option<Uses> {
        match (rep.surfaces(), rep.triangulation()) {
            ([surface], _) => self.surface_uses(shape, surface),
            ([a, b], _) => {
                let needed = if a == b { 2 } else { 1 };
                let is_left =
                    |side| self.surface_uses(shape, side).is_some_and(|[f, r]| f + r < needed);
                (is_left(a) || is_left(b)).then_some([0, 0])
            }
            (_, mesh) => mesh.and_then(|mesh| {
                self.uses(shape, SupportId::Mesh(mesh.id), || Support::Mesh(mesh.clone()))
            }),
        }
    }
}

fn without_mesh(data: &Data) -> Option<Data> {
    let Data::Face(face) = data else { return None };
    Some(Data::Face(FaceData { triangulation: None, ..face.clone() }))
}

/// A seam of which one side is left becomes an ordinary pcurve or polygon.
fn one_side(rep: &EdgeRep, reversed_use: bool) -> EdgeRep {
    match rep.clone() {
        EdgeRep::Seam { forward, reversed, surface, range, .. } => EdgeRep::Pcurve {
            pcurve: if reversed_use { reversed } else { forward },
            surface,
            range,
            uv_ends: None,
        },
        EdgeRep::SeamPolygons { forward, reversed, triangulation } => {
            EdgeRep::PolygonOnTriangulation {
                polygon: if reversed_use { reversed } else { forward },
                triangulation,
            }
        }
        other => other,
    }
}

/// The faces in a list of shapes, taken as forward.
pub(super) fn faces_among(shapes: &[Shape]) -> impl Iterator<Item = Face> {
    shapes
        .iter()
        .filter(|shape| shape.kind() == Kind::Face)
        .filter_map(|shape| shape.forward().cast().ok())
}

fn each_edge_and_vertex(model: &Model, face: &Shape, mut visit: impl FnMut(Shape)) {
    model.each_use(face, Kind::Edge, &mut visit);
    model.each_use(face, Kind::Vertex, &mut visit);
}

/// The uses of edges in a shape that bound it in space: neither internal, external nor degenerated.
pub(super) fn boundary_edges(model: &Model, shape: &Shape) -> Result<impl Iterator<Item = Edge>> {
    let bounds =
        |edge: &Edge| edge.orientation().is_boundary() && model.is_degenerated(edge) == Ok(false);
    Ok(model.explore::<Edge>(shape)?.filter(bounds))
}

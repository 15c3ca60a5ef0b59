//! Finding the pcurves, continuities and polygons that only departing faces used.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::Result;
use crate::geom::{Surface, Triangulation};
use crate::parallel;
use crate::topo::{
    Data, Edge, EdgeData, EdgeRep, Face, FaceData, Id, Kind, Model, Orientation, Placed, Shape,
    Substitutions, VertexData,
};

/// What representations are keyed by: a face's surface or its mesh.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum CarrierId {
    Surface(Id<Surface>),
    Mesh(Id<Triangulation>),
}

#[derive(Clone, PartialEq)]
enum Carrier {
    Surface(Placed<Surface>),
    Mesh(Placed<Triangulation>),
}

impl Carrier {
    fn id(&self) -> CarrierId {
        match self {
            Self::Surface(surface) => CarrierId::Surface(surface.id),
            Self::Mesh(mesh) => CarrierId::Mesh(mesh.id),
        }
    }

    /// The carrier as a sub-shape of a forward, unplaced root stores it.
    fn stored_by(&self, shape: &Shape) -> Self {
        match self {
            Self::Surface(surface) => Self::Surface(surface.relative_to(shape.location())),
            Self::Mesh(mesh) => Self::Mesh(mesh.relative_to(shape.location())),
        }
    }
}

/// How often the remaining faces use an edge or vertex on one carrier: forward, and reversed.
type Uses = [u32; 2];

/// The faces that an edit takes away, and those that stay but lose their mesh. All are forward.
#[derive(Default)]
pub(super) struct Departures {
    pub faces: FxHashSet<Shape>,
    pub meshes: FxHashSet<Shape>,
}

/// The departing carriers, and who still needs them.
#[derive(Default)]
struct Ledger {
    /// Whether any remaining face has the carrier, at any location.
    survives: FxHashMap<CarrierId, bool>,
    /// For the edges and vertices of departing faces whose carrier survives.
    contested: FxHashMap<Shape, SmallVec<[(Carrier, Uses); 1]>>,
}

impl Departures {
    /// Marks the faces among `shapes` that hold any of `changed`, whose meshes no longer fit them.
    pub fn unmesh_around(
        &mut self,
        model: &Model,
        shapes: &[Shape],
        changed: &FxHashSet<Shape>,
    ) -> Result<()> {
        for face in faces_among(shapes) {
            if let FaceData { surface: Some(_), triangulation: Some(_), .. } =
                model.face_data(&face)?
                && model
                    .explore::<Shape>(&face)?
                    .skip(1)
                    .any(|part| changed.contains(&part.forward()))
            {
                self.meshes.insert(face.into());
            }
        }
        Ok(())
    }

    /// Adds the substitutions that leave no trace of what departs. `shapes` are the distinct sub-shapes of the input and
    /// of whatever is put into it.
    pub fn erase_traces(
        &self,
        model: &Model,
        shapes: &[Shape],
        substitutions: &mut Substitutions,
    ) -> Result<()> {
        if self.faces.is_empty() && self.meshes.is_empty() {
            return Ok(());
        }
        let ledger = self.ledger(model, shapes)?;
        let clean = |shape: &Shape| {
            let data = || substitutions.data(shape).unwrap_or(&model.node(shape.key()).data);
            let cleaned = match shape.kind() {
                Kind::Vertex | Kind::Edge => ledger.clean(shape, data()),
                Kind::Face if self.meshes.contains(&shape.forward()) => without_mesh(data()),
                _ => None,
            };
            Some((shape.clone(), cleaned?))
        };
        for (shape, cleaned) in parallel::filter_map(shapes, clean) {
            substitutions.set_data(&shape, cleaned);
        }
        Ok(())
    }

    /// A forward face's surface and mesh, each with whether it departs from that face.
    fn carriers(
        &self,
        model: &Model,
        face: &Shape,
    ) -> impl Iterator<Item = (Carrier, bool)> + use<> {
        let Data::Face(data) = &model.node(face.key()).data else {
            return None.into_iter().chain(None);
        };
        let goes = self.faces.contains(face);
        let surface = data.surface.as_ref().map(|own| Carrier::Surface(own.moved(face.location())));
        let mesh = data.triangulation.map(|own| Carrier::Mesh(own.at(face.location())));
        let mesh = mesh.map(|mesh| (mesh, goes || self.meshes.contains(face)));
        surface.map(|surface| (surface, goes)).into_iter().chain(mesh)
    }

    fn ledger(&self, model: &Model, shapes: &[Shape]) -> Result<Ledger> {
        let mut ledger = Ledger::default();
        let mut departing = Vec::new();
        for face in self.faces.iter().chain(&self.meshes) {
            let gone = self.carriers(model, face).filter(|(_, goes)| *goes);
            departing.extend(gone.map(|(carrier, _)| (face.clone(), carrier)));
        }
        ledger.survives.extend(departing.iter().map(|(_, carrier)| (carrier.id(), false)));
        let shared_by = |shape: &Shape| {
            let face = (shape.kind() == Kind::Face).then(|| shape.forward())?;
            let shared = self
                .carriers(model, &face)
                .filter(|(carrier, goes)| !goes && ledger.survives.contains_key(&carrier.id()));
            let shared: Vec<_> = shared.map(|(carrier, _)| (face.clone(), carrier)).collect();
            (!shared.is_empty()).then_some(shared)
        };
        let staying: Vec<_> = parallel::filter_map(shapes, shared_by).flatten().collect();
        ledger.survives.extend(staying.iter().map(|(_, carrier)| (carrier.id(), true)));
        departing.retain(|(_, carrier)| ledger.survives[&carrier.id()]);

        for (face, carrier) in &departing {
            for part in edges_and_vertices(model, face)? {
                let (carrier, entries) =
                    (carrier.stored_by(&part), ledger.contested.entry(part.forward()).or_default());
                if entries.iter().all(|(other, _)| *other != carrier) {
                    entries.push((carrier, [0, 0]));
                }
            }
        }
        for (face, carrier) in &staying {
            for part in edges_and_vertices(model, face)? {
                let entries = ledger.contested.get_mut(&part.forward()).into_iter().flatten();
                for (_, uses) in entries.filter(|(other, _)| *other == carrier.stored_by(&part)) {
                    uses[usize::from(part.orientation() == Orientation::Reversed)] += 1;
                }
            }
        }
        Ok(ledger)
    }
}

impl Ledger {
    /// How the remaining faces use `shape` on a departing carrier; `None` if the carrier is no concern of this edit.
    fn uses(&self, shape: &Shape, id: CarrierId, carrier: impl Fn() -> Carrier) -> Option<Uses> {
        if !*self.survives.get(&id)? {
            return Some([0, 0]);
        }
        let (carrier, entries) = (carrier(), self.contested.get(&shape.forward())?);
        entries.iter().find(|(other, _)| *other == carrier).map(|(_, uses)| *uses)
    }

    fn surface_uses(&self, shape: &Shape, surface: &Placed<Surface>) -> Option<Uses> {
        self.uses(shape, CarrierId::Surface(surface.id), || Carrier::Surface(surface.clone()))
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
        // An edge that lives on as a loose one may have no other geometry than the departing face gave it.
        let keeps_geometry = cleaned.range().is_some() || edge.range().is_none();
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
                self.uses(shape, CarrierId::Mesh(mesh.id), || Carrier::Mesh(mesh.clone()))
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

fn edges_and_vertices(model: &Model, face: &Shape) -> Result<impl Iterator<Item = Shape>> {
    Ok(model.explore::<Shape>(face)?.filter(|part| part.kind() >= Kind::Edge))
}

/// The uses of edges in a shape that bound it in space: neither internal, external nor degenerated.
pub(super) fn boundary_edges(model: &Model, shape: &Shape) -> Result<impl Iterator<Item = Edge>> {
    let bounds =
        |edge: &Edge| edge.orientation().is_boundary() && model.is_degenerated(edge) == Ok(false);
    Ok(model.explore::<Edge>(shape)?.filter(bounds))
}

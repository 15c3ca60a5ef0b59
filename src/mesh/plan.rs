//! The faces and edges to mesh: each TShape once, in its own frame.

use glam::{DVec2, DVec3};
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use smallvec::SmallVec;

use super::options::Accuracy;
use super::{Reason, Result};
use crate::geom::{Interval, Surface};
use crate::parallel;
use crate::topo::{Edge, Face, Kind, Model, Orientation, Pcurve, PlacedRef, Shape, ShapeKey};

/// One use of an edge in a face.
pub(super) struct PlannedCoedge<'m> {
    /// As the forward, unplaced face holds it.
    pub edge: Edge,
    /// Its number among the plan's edges.
    pub index: usize,
    /// Which of the face's children holds it.
    pub wire: usize,
    pcurve: Pcurve<'m>,
    edge_range: Interval,
}

impl<'m> PlannedCoedge<'m> {
    pub fn pcurve(&self) -> &Pcurve<'m> {
        &self.pcurve
    }

    /// The (u,v) point at a parameter of the edge.
    pub fn uv(&self, t: f64) -> DVec2 {
        let (range, edge) = (self.pcurve.range(), self.edge_range);
        let same_range = range == edge || edge.length() == 0.0;
        self.pcurve.point(if same_range { t } else { range.at((t - edge.first) / edge.length()) })
    }
}

pub(super) struct FacePlan<'m> {
    pub face: Face,
    pub surface: PlacedRef<'m, Surface>,
    pub uses: Vec<PlannedCoedge<'m>>,
    /// In the face's frame.
    pub target: Accuracy,
    /// The largest of its edges'.
    pub tolerance: f64,
}

impl FacePlan<'_> {
    /// Without one, the face is its whole surface.
    pub fn has_boundary(&self) -> bool {
        self.uses.iter().any(|used| used.edge.orientation().is_boundary())
    }

    /// The accuracy in the frame of the surface.
    pub fn surface_target(&self) -> Accuracy {
        self.target.before_scaling(self.surface.location().transform().scale())
    }

    /// Takes points from the frame of the face to that of its surface.
    pub fn to_surface(&self) -> impl Fn(DVec3) -> DVec3 + use<> {
        let location = self.surface.location();
        let inverse = (!location.is_identity()).then(|| location.transform().inverse());
        move |point| inverse.as_ref().map_or(point, |inverse| inverse.point(point))
    }
}

pub(super) struct EdgePlan {
    pub edge: Edge,
    /// Each is the number of a face, and of a use in it.
    pub uses: SmallVec<[[u32; 2]; 2]>,
    pub target: Accuracy,
}

pub(super) struct Plan<'m> {
    pub faces: Vec<FacePlan<'m>>,
    pub edges: Vec<EdgePlan>,
    pub shells: Vec<Shape>,
    pub face_numbers: FxHashMap<ShapeKey, usize>,
    /// The faces that are left out.
    pub failures: Vec<(ShapeKey, Reason)>,
}

impl<'m> Plan<'m> {
    pub fn new(model: &'m Model, root: &Shape, target: Accuracy) -> Result<Self> {
        let scales = largest_scales(model, root)?;
        let of_kind = |kind| {
            let all = scales.iter().map(|(&key, &scale)| (model.shape_of(key), scale));
            all.filter(move |(shape, _)| shape.kind() == kind)
        };
        let mut plan = Self {
            faces: Vec::new(),
            edges: Vec::new(),
            shells: of_kind(Kind::Shell).map(|(shell, _)| shell).collect(),
            face_numbers: FxHashMap::default(),
            failures: Vec::new(),
        };
        let mut edge_numbers = FxHashMap::default();
        for (edge, scale) in of_kind(Kind::Edge) {
            edge_numbers.insert(edge.key(), plan.edges.len());
            let target = target.before_scaling(scale);
            plan.edges.push(EdgePlan { edge: edge.cast()?, uses: SmallVec::new(), target });
        }
        let faces: Vec<_> = of_kind(Kind::Face).collect();
        let planned = parallel::map(&faces, |(face, scale)| {
            plan_face(model, face.cast()?, target.before_scaling(*scale), &edge_numbers)
        });
        for ((face, _), planned) in faces.iter().zip(planned) {
            match planned? {
                Ok(Some(face)) => plan.add(face),
                Ok(None) => {}
                Err(reason) => plan.failures.push((face.key(), reason)),
            }
        }
        Ok(plan)
    }

    fn add(&mut self, face: FacePlan<'m>) {
        let number = self.faces.len();
        for (index, used) in face.uses.iter().enumerate() {
            self.edges[used.index].uses.push([number as u32, index as u32]);
        }
        self.face_numbers.insert(face.face.key(), number);
        self.faces.push(face);
    }

    /// Each use of an edge, with the number of its face.
    pub fn uses(
        &self,
        edge: &EdgePlan,
    ) -> impl Iterator<Item = (usize, &PlannedCoedge<'m>)> + Clone {
        let uses = edge.uses.iter();
        uses.map(|&[face, used]| (face as usize, &self.faces[face as usize].uses[used as usize]))
    }
}

/// Each TShape but the vertices, with the most that any of its placements enlarges it.
fn largest_scales(model: &Model, root: &Shape) -> Result<IndexMap<ShapeKey, f64, FxBuildHasher>> {
    let scale = |shape: &Shape| shape.location().transform().scale().abs();
    let keys = model.tshapes(root)?.into_iter();
    let mut scales: IndexMap<_, _, _> =
        keys.filter(|&key| model.node(key).kind != Kind::Vertex).map(|key| (key, 0.0)).collect();
    if let Some(largest) = scales.get_mut(&root.key()) {
        *largest = scale(root);
    }
    // Backwards, parents come before their children.
    for index in (0..scales.len()).rev() {
        let Some((&key, &parent)) = scales.get_index(index) else { continue };
        for child in model.node(key).children.iter().filter(|child| child.kind() != Kind::Vertex) {
            let largest: &mut f64 = &mut scales[&child.key()];
            *largest = largest.max(parent * scale(child));
        }
    }
    Ok(scales)
}

/// Gives `None` for a face that has only a mesh.
fn plan_face<'m>(
    model: &'m Model,
    face: Face,
    target: Accuracy,
    edge_numbers: &FxHashMap<ShapeKey, usize>,
) -> Result<Result<Option<FacePlan<'m>>, Reason>> {
    let Some(surface) = model.surface(&face)? else {
        return Ok(model.triangulation(&face)?.map(|_| None).ok_or(Reason::NoGeometry));
    };
    let (mut uses, mut tolerance) = (Vec::new(), 0.0_f64);
    for (wire, child) in model.children(&face)?.enumerate() {
        for edge in model.explore::<Edge>(&child)? {
            if edge.orientation() == Orientation::External {
                continue;
            }
            let Some(pcurve) = model.pcurve(&edge, &face)? else {
                if edge.orientation().is_boundary() {
                    return Ok(Err(Reason::MissingPcurve));
                }
                continue;
            };
            let edge_range = parameter_range(model, &edge)?;
            if !(edge_range.is_bounded() && pcurve.range().is_bounded()) {
                return Ok(Err(Reason::Unbounded));
            }
            tolerance = tolerance.max(model.tolerance(&edge)?);
            uses.push(PlannedCoedge {
                index: edge_numbers[&edge.key()],
                edge,
                wire,
                pcurve,
                edge_range,
            });
        }
    }
    let face = FacePlan { face, surface, uses, target, tolerance };
    let surface = face.surface.stored_geometry();
    let is_finite = surface.u_domain().is_bounded() && surface.v_domain().is_bounded();
    Ok(if face.has_boundary() || is_finite { Ok(Some(face)) } else { Err(Reason::Unbounded) })
}

/// The range that an edge's polygons refer to: that of the 3D curve, if there is one.
pub(super) fn parameter_range(model: &Model, edge: &Edge) -> Result<Interval> {
    let data = model.edge_data(edge)?;
    let range = data.curve_rep().and_then(|rep| rep.range()).or_else(|| data.range());
    Ok(range.unwrap_or(Interval::new(0.0, 0.0)))
}

//! The shared node behind every shape.

use glam::DVec3;
use smallvec::SmallVec;

use super::{EdgeRep, Flags, Geometry, Id, Kind, Location, Placed, Shape, VertexRep};
use crate::geom::{Interval, Surface, Triangulation};

slotmap::new_key_type! {
    /// A TShape's slot in its model.
    pub(crate) struct ShapeKey;
}

impl ShapeKey {
    /// The index in the model's table, which no other live TShape has.
    #[inline]
    pub fn slot(self) -> usize {
        super::slots::slot_of(self)
    }
}

/// Children, relative to their parent. An edge's two vertices need no allocation.
pub(crate) type ChildList = SmallVec<[Shape; 2]>;

#[derive(Clone, Debug)]
pub(crate) struct TShape {
    pub kind: Kind,
    pub flags: Flags,
    /// Whether it has ever been a child. If not, adding to it cannot close a cycle.
    pub(super) has_been_child: bool,
    pub children: ChildList,
    pub data: Data,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Data {
    None,
    Vertex(VertexData),
    Edge(EdgeData),
    Face(FaceData),
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct VertexData {
    pub tolerance: f64,
    pub point: DVec3,
    pub reps: Box<[VertexRep]>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct EdgeData {
    pub tolerance: f64,
    pub same_parameter: bool,
    pub same_range: bool,
    pub degenerated: bool,
    pub reps: Vec<EdgeRep>,
    /// The range left behind by the 3D curve of a degenerated edge. New pcurves inherit it; files do not hold it.
    pub vacant_range: Option<Box<Interval>>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct FaceData {
    pub tolerance: f64,
    pub natural_restriction: bool,
    pub surface: Option<Placed<Surface>>,
    pub triangulation: Option<Id<Triangulation>>,
}

/// Sees, and may change, every reference from a TShape to geometry.
pub(crate) trait GeometryVisitor {
    /// `location` is `None` for pcurves and for meshes that have no location of their own.
    fn visit<T: Geometry>(&mut self, id: &mut Id<T>, location: Option<&mut Location>);

    fn visit_placed<T: Geometry>(&mut self, placed: &mut Placed<T>) {
        self.visit(&mut placed.id, Some(&mut placed.location));
    }
}

impl TShape {
    /// A childless TShape with the flags and data that OpenCASCADE gives a new one.
    #[inline]
    pub fn new(kind: Kind) -> Self {
        let tolerance = f64::EPSILON;
        let data = match kind {
            Kind::Vertex => {
                Data::Vertex(VertexData { tolerance, point: DVec3::ZERO, reps: Box::default() })
            }
            Kind::Edge => Data::Edge(EdgeData {
                tolerance,
                same_parameter: true,
                same_range: true,
                degenerated: false,
                reps: Vec::new(),
                vacant_range: None,
            }),
            Kind::Face => Data::Face(FaceData {
                tolerance,
                natural_restriction: false,
                surface: None,
                triangulation: None,
            }),
            _ => Data::None,
        };
        Self::from_parts(kind, Flags::initial(kind), data, ChildList::new())
    }

    /// `data` must be of the variant that goes with `kind`.
    #[inline]
    pub fn from_parts(kind: Kind, flags: Flags, data: Data, children: ChildList) -> Self {
        Self { kind, flags, has_been_child: false, children, data }
    }
}

impl Data {
    /// The tolerance as stored.
    pub fn tolerance(&self) -> Option<f64> {
        match self {
            Self::None => None,
            Self::Vertex(VertexData { tolerance, .. })
            | Self::Edge(EdgeData { tolerance, .. })
            | Self::Face(FaceData { tolerance, .. }) => Some(*tolerance),
        }
    }

    pub fn tolerance_mut(&mut self) -> Option<&mut f64> {
        match self {
            Self::None => None,
            Self::Vertex(VertexData { tolerance, .. })
            | Self::Edge(EdgeData { tolerance, .. })
            | Self::Face(FaceData { tolerance, .. }) => Some(tolerance),
        }
    }

    pub fn visit_geometry(&mut self, visitor: &mut impl GeometryVisitor) {
        match self {
            Self::None => {}
            Self::Vertex(vertex) => {
                vertex.reps.iter_mut().for_each(|rep| visit_vertex_rep(rep, visitor))
            }
            Self::Edge(edge) => edge.reps.iter_mut().for_each(|rep| visit_edge_rep(rep, visitor)),
            Self::Face(face) => {
                face.surface.iter_mut().for_each(|surface| visitor.visit_placed(surface));
                face.triangulation.iter_mut().for_each(|mesh| visitor.visit(mesh, None));
            }
        }
    }
}

fn visit_vertex_rep(rep: &mut VertexRep, visitor: &mut impl GeometryVisitor) {
    match rep {
        VertexRep::OnCurve { curve, .. } => visitor.visit_placed(curve),
        VertexRep::OnPcurve { pcurve, surface, .. } => {
            visitor.visit(pcurve, None);
            visitor.visit_placed(surface);
        }
        VertexRep::OnSurface { surface, .. } => visitor.visit_placed(surface),
    }
}

fn visit_edge_rep(rep: &mut EdgeRep, visitor: &mut impl GeometryVisitor) {
    match rep {
        EdgeRep::Curve { curve, .. } => visitor.visit_placed(curve),
        EdgeRep::Pcurve { pcurve, surface, .. } => {
            visitor.visit(pcurve, None);
            visitor.visit_placed(surface);
        }
        EdgeRep::Seam { forward, reversed, surface, .. } => {
            visitor.visit(forward, None);
            visitor.visit(reversed, None);
            visitor.visit_placed(surface);
        }
        EdgeRep::Continuity { surfaces, .. } => {
            surfaces.iter_mut().for_each(|surface| visitor.visit_placed(surface))
        }
        EdgeRep::Polygon3d { polygon } => visitor.visit_placed(polygon),
        EdgeRep::PolygonOnTriangulation { polygon, triangulation } => {
            visitor.visit(polygon, None);
            visitor.visit_placed(triangulation);
        }
        EdgeRep::SeamPolygons { forward, reversed, triangulation } => {
            visitor.visit(forward, None);
            visitor.visit(reversed, None);
            visitor.visit_placed(triangulation);
        }
    }
}

impl EdgeData {
    /// The same tolerance and flags with other representations.
    pub fn with_reps(&self, reps: Vec<EdgeRep>) -> Self {
        Self { reps, vacant_range: self.vacant_range.clone(), ..*self }
    }

    /// The 3D curve's representation.
    #[inline]
    pub fn curve_rep(&self) -> Option<&EdgeRep> {
        self.reps.iter().find(|rep| rep.is_curve())
    }

    /// The pcurve or seam on a surface, whose location is relative to the edge.
    #[inline]
    pub fn pcurve_rep(&self, surface: &Placed<Surface>) -> Option<&EdgeRep> {
        self.reps.iter().find(|rep| rep.pcurve_surface() == Some(surface))
    }

    /// The range of the first 3D curve or pcurve.
    #[inline]
    pub fn range(&self) -> Option<Interval> {
        self.reps.iter().find_map(EdgeRep::range)
    }
}

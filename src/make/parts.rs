//! The builder calls that every constructor repeats.

use glam::{DVec2, DVec3};

use super::Result;
use super::limits::covering;
use crate::geom::{Curve, Curve2d, Interval, Surface};
use crate::topo::{
    Builder, Continuity, Data, Edge, Face, FaceData, Flag, Handle, Holds, Id, Kind, Location,
    Model, Shell, Solid, TShape, Vertex, Wire,
};

/// Makes vertices, edges and faces of one tolerance.
pub(super) struct Parts<'m> {
    pub builder: Builder<'m>,
    pub tolerance: f64,
}

impl<'m> Parts<'m> {
    pub fn new(model: &'m mut Model, tolerance: f64) -> Self {
        Self { builder: model.builder(), tolerance }
    }

    #[inline]
    pub fn vertex(&mut self, point: DVec3) -> Result<Vertex> {
        Ok(self.builder.make_vertex(point, self.tolerance)?)
    }

    /// Raises the vertex's tolerance until it holds `point`.
    pub fn reach(&mut self, vertex: &Vertex, point: DVec3) -> Result<()> {
        let gap = self.builder.point(vertex)?.distance(point);
        Ok(self.builder.update_tolerance(vertex, covering(gap))?)
    }

    /// An edge on `curve`, or else a degenerated one, that holds `vertices` as they are oriented.
    #[inline]
    pub fn edge(
        &mut self,
        curve: Option<Curve>,
        range: impl Into<Interval>,
        vertices: [Vertex; 2],
    ) -> Result<Edge> {
        let curve = curve.map(|curve| self.builder.insert(curve));
        self.edge_on(curve, range, vertices)
    }

    /// As [`edge`](Self::edge), on a stored curve.
    #[inline]
    pub fn edge_on(
        &mut self,
        curve: Option<Id<Curve>>,
        range: impl Into<Interval>,
        vertices: [Vertex; 2],
    ) -> Result<Edge> {
        let edge = self.assemble(TShape::new(Kind::Edge), vertices)?;
        match curve {
            Some(curve) => self.builder.set_curve(&edge, curve, self.tolerance)?,
            None => self.builder.set_degenerated(&edge, true)?,
        }
        self.builder.set_range(&edge, range)?;
        Ok(edge)
    }

    #[inline]
    pub fn pcurve(&mut self, edge: &Edge, surface: Id<Surface>, pcurve: Curve2d) -> Result<()> {
        Ok(self.builder.set_pcurve(edge, surface, pcurve, self.tolerance)?)
    }

    /// Gives the edge a straight pcurve.
    #[inline]
    pub fn pline(
        &mut self,
        edge: &Edge,
        surface: Id<Surface>,
        origin: DVec2,
        direction: DVec2,
    ) -> Result<()> {
        self.pcurve(edge, surface, Curve2d::line(origin, direction)?)
    }

    /// Gives each of two edges its pcurve. If they are one edge it becomes a seam, with the first for its forward use.
    #[inline]
    pub fn opposite_sides(
        &mut self,
        edges: [&Edge; 2],
        surface: Id<Surface>,
        pcurves: [Curve2d; 2],
        continuity: Continuity,
    ) -> Result<()> {
        let [first, second] = pcurves.map(|pcurve| self.builder.insert(pcurve));
        if edges[0] == edges[1] {
            self.builder.set_seam(edges[0], surface, first, second, self.tolerance)?;
            Ok(self.builder.set_continuity(edges[0], surface, surface, continuity)?)
        } else {
            self.builder.set_pcurve(edges[0], surface, first, self.tolerance)?;
            Ok(self.builder.set_pcurve(edges[1], surface, second, self.tolerance)?)
        }
    }

    #[inline]
    pub fn closed_wire(&mut self, edges: impl IntoIterator<Item = Edge>) -> Result<Wire> {
        self.assemble(flagged(Kind::Wire, Flag::Closed), edges)
    }

    /// A face that is flagged as checked, as OpenCASCADE's constructors leave theirs.
    #[inline]
    pub fn face(
        &mut self,
        surface: Id<Surface>,
        wires: impl IntoIterator<Item = Wire>,
    ) -> Result<Face> {
        let mut face = flagged(Kind::Face, Flag::Checked);
        face.data = Data::Face(FaceData {
            tolerance: self.tolerance,
            natural_restriction: false,
            surface: Some(surface.at(&Location::IDENTITY)),
            triangulation: None,
        });
        self.assemble(face, wires)
    }

    /// The face inside a wire that runs counter-clockwise about the face's normal, which may be against the surface's.
    #[inline]
    pub fn face_towards(
        &mut self,
        surface: Id<Surface>,
        wire: Wire,
        against_surface: bool,
    ) -> Result<Face> {
        Ok(if against_surface {
            self.face(surface, [wire.reversed()])?.reversed()
        } else {
            self.face(surface, [wire])?
        })
    }

    /// The solid inside outward faces that close up.
    #[inline]
    pub fn solid(&mut self, faces: impl IntoIterator<Item = Face>) -> Result<Solid> {
        let shell: Shell = self.assemble(flagged(Kind::Shell, Flag::Closed), faces)?;
        self.assemble(TShape::new(Kind::Solid), [shell])
    }

    #[inline]
    fn assemble<Parent: Holds<Child>, Child: Handle>(
        &mut self,
        mut parent: TShape,
        children: impl IntoIterator<Item = Child>,
    ) -> Result<Parent> {
        children.into_iter().for_each(|child| parent.children.push(child.into()));
        Ok(self.builder.assemble(parent)?.cast()?)
    }
}

#[inline]
fn flagged(kind: Kind, flag: Flag) -> TShape {
    let mut tshape = TShape::new(kind);
    tshape.flags = tshape.flags.with(flag, true);
    tshape
}

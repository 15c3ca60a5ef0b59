//! What a vertex, edge or face holds besides its children.

use std::collections::HashSet;

use brepwright::geom::{Curve, Curve2d, Surface, Triangulation};
use brepwright::topo::{
    Edge, EdgeRep, Face, Flag, Id, Kind, Model, Placed, Shape, Vertex, VertexRep,
};

use super::geometry::{self, Describe, number, range};
use super::legend::Legend;
use crate::outcome::Outcome;

pub struct Details<'m> {
    model: &'m Model,
    pub legend: Legend,
    surfaces_of_faces: HashSet<Id<Surface>>,
}

impl<'m> Details<'m> {
    pub fn new(model: &'m Model) -> Self {
        Self { model, legend: Legend::new(), surfaces_of_faces: HashSet::new() }
    }

    /// The remarks that follow an unplaced shape's name, and the lines that go below it.
    pub fn of(&mut self, shape: &Shape) -> Outcome<(Vec<String>, Vec<String>)> {
        let mut remarks = Vec::new();
        let lines = match shape.kind() {
            Kind::Vertex => self.vertex(&shape.cast()?, &mut remarks)?,
            Kind::Edge => self.edge(&shape.cast()?, &mut remarks)?,
            Kind::Face => self.face(&shape.cast()?, &mut remarks)?,
            _ => Vec::new(),
        };
        if let Ok(tolerance) = self.model.stored_tolerance(shape) {
            remarks.push(format!("tolerance {}", number(tolerance)));
        }
        let flags = self.model.flags(shape)?;
        let is_closed = flags.contains(Flag::Closed) && shape.kind() != Kind::Vertex;
        remarks.extend(is_closed.then(|| "closed".into()));
        remarks.extend(flags.contains(Flag::Infinite).then(|| "infinite".into()));
        Ok((remarks, lines))
    }

    /// Definitions of the surfaces that have been mentioned, but are no face's.
    pub fn unused_surfaces(&mut self) -> Outcome<Vec<String>> {
        let mut unused = self.legend.surfaces.keys().to_vec();
        unused.retain(|id| !self.surfaces_of_faces.contains(id));
        let define = |id| {
            let text = geometry::surface(self.model.get(id)?);
            Ok(format!("{} = {text}, which no face uses", self.legend.surfaces.of(&id)))
        };
        unused.into_iter().map(define).collect()
    }

    fn vertex(&mut self, vertex: &Vertex, remarks: &mut Vec<String>) -> Outcome<Vec<String>> {
        remarks.push(self.model.point(vertex)?.text());
        let reps = self.model.vertex_reps(vertex)?;
        let line = |rep: &VertexRep| {
            Ok(match rep {
                VertexRep::OnCurve { parameter, curve, .. } => {
                    format!("at {} of {}", number(*parameter), self.curve(curve)?)
                }
                VertexRep::OnPcurve { parameter, pcurve, surface, .. } => {
                    let (at, on) = (number(*parameter), self.surface(surface));
                    format!("on {on}: at {at} of {}", self.pcurve(*pcurve)?)
                }
                VertexRep::OnSurface { uv, surface, .. } => {
                    format!("on {}: at {}", self.surface(surface), uv.text())
                }
                other => format!("{other:?}"),
            })
        };
        reps.iter().map(line).collect()
    }

    fn edge(&mut self, edge: &Edge, remarks: &mut Vec<String>) -> Outcome<Vec<String>> {
        let oddities = [
            (self.model.is_degenerated(edge)?, "degenerated"),
            (!self.model.is_same_parameter(edge)?, "not same parameter"),
            (!self.model.is_same_range(edge)?, "not same range"),
        ];
        remarks.extend(oddities.iter().filter(|(holds, _)| *holds).map(|&(_, text)| text.into()));
        self.model.edge_reps(edge)?.iter().map(|rep| self.edge_rep(rep)).collect()
    }

    fn edge_rep(&mut self, rep: &EdgeRep) -> Outcome<String> {
        Ok(match rep {
            EdgeRep::Curve { curve, range: over, .. } => {
                format!("{} of {}", range(*over), self.curve(curve)?)
            }
            EdgeRep::Pcurve { pcurve, surface, range: over, .. } => {
                format!(
                    "on {}: {} of {}",
                    self.surface(surface),
                    range(*over),
                    self.pcurve(*pcurve)?
                )
            }
            EdgeRep::Seam { forward, reversed, continuity, surface, range: over, .. } => {
                let (on, over) = (self.surface(surface), range(*over));
                let (forward, reversed) = (self.pcurve(*forward)?, self.pcurve(*reversed)?);
                format!("on {on}: {continuity} seam, {over} of {forward}; reversed, of {reversed}")
            }
            EdgeRep::Continuity { continuity, surfaces: [a, b], .. } => {
                format!("{continuity} between {} and {}", self.surface(a), self.surface(b))
            }
            EdgeRep::Polygon3d { polygon, .. } => {
                let nodes = self.model.get(polygon.id())?.nodes().len();
                format!("polygon of {nodes} nodes{}", self.legend.at(polygon.location()))
            }
            EdgeRep::PolygonOnTriangulation { polygon, triangulation, .. } => {
                let nodes = self.model.get(*polygon)?.nodes().len();
                format!("on {}: polygon of {nodes} nodes", self.mesh(triangulation))
            }
            EdgeRep::SeamPolygons { forward, triangulation, .. } => {
                let nodes = self.model.get(*forward)?.nodes().len();
                format!("on {}: seam polygons of {nodes} nodes", self.mesh(triangulation))
            }
            other => format!("{other:?}"),
        })
    }

    fn face(&mut self, face: &Face, remarks: &mut Vec<String>) -> Outcome<Vec<String>> {
        if self.model.has_natural_restriction(face)? {
            remarks.push("natural restriction".into());
        }
        let surface = self.model.surface(face)?.map(|surface| {
            self.surfaces_of_faces.insert(surface.id());
            format!(
                "{}: {}",
                self.surface(surface.placed()),
                geometry::surface(surface.stored_geometry())
            )
        });
        let mesh = self.model.triangulation(face)?;
        let mesh = mesh.map(|it| {
            format!("{}: {}", self.mesh(it.placed()), geometry::mesh(it.stored_geometry()))
        });
        Ok(surface.into_iter().chain(mesh).collect())
    }

    fn curve(&mut self, curve: &Placed<Curve>) -> Outcome<String> {
        let label = self.legend.curves.of(&curve.id()) + &self.legend.at(curve.location());
        Ok(format!("{label}: {}", geometry::curve(self.model.get(curve.id())?)))
    }

    fn pcurve(&mut self, id: Id<Curve2d>) -> Outcome<String> {
        Ok(format!("{}: {}", self.legend.pcurves.of(&id), geometry::curve(self.model.get(id)?)))
    }

    fn surface(&mut self, surface: &Placed<Surface>) -> String {
        self.legend.surfaces.of(&surface.id()) + &self.legend.at(surface.location())
    }

    fn mesh(&mut self, mesh: &Placed<Triangulation>) -> String {
        self.legend.meshes.of(&mesh.id()) + &self.legend.at(mesh.location())
    }
}

//! Faces and their loops.

use super::outcome::Refusal;
use super::part::Part;
use super::surface::WrittenSurface;
use crate::algo::FaceDomain;
use crate::geom::{Interval, SurfaceKind};
use crate::step::part21::{Keyword, Reference};
use crate::topo::{Edge, Face, Kind, Shape, Wire};

/// A face whose surface and pcurves have been written.
#[derive(Clone)]
struct Prepared {
    surface: WrittenSurface,
    /// The wire that holds all others in (u,v).
    outer: Option<Wire>,
}

impl Part<'_> {
    /// Starts a body. For each of its shells or loose faces, gives the faces that were written and whether that is all.
    pub fn faces(&mut self, sheets: &[Shape]) -> Result<Vec<(Vec<Reference>, bool)>, Refusal> {
        (self.written, self.coedges) = Default::default();
        let mut prepared: Vec<Vec<(Face, Result<Prepared, Refusal>)>> = Vec::new();
        for sheet in sheets {
            if sheet.kind() == Kind::Shell {
                self.omit_inner_children(sheet)?;
            }
            let faces =
                self.model.explore::<Face>(sheet)?.filter(|face| face.orientation().is_boundary());
            prepared
                .push(faces.map(|face| (face.clone(), self.prepare(&face.forward()))).collect());
        }
        let mut written = Vec::new();
        for faces in prepared {
            let count = faces.len();
            let face = |(face, prepared): (Face, Result<Prepared, Refusal>)| {
                let written = prepared.and_then(|prepared| self.face(&face, &prepared));
                self.or_omit(&face, written)
            };
            let faces: Vec<_> = faces.into_iter().filter_map(face).collect();
            let is_whole = faces.len() == count && count > 0;
            written.push((faces, is_whole));
        }
        Ok(written)
    }

    /// Writes the surface of a forward face, and the pcurves on it, which its edges must name.
    fn prepare(&mut self, face: &Face) -> Result<Prepared, Refusal> {
        let model = self.model;
        let placed = model.surface(face)?.ok_or("has a mesh and no surface")?;
        let geometry = placed.transformed()?;
        let (mut ranges, mut outer) = ([geometry.u_domain(), geometry.v_domain()], None);
        // Without pcurves there is no domain, but the edges in space still bound the face.
        if let Ok(Some(domain)) = FaceDomain::new(model, face) {
            if !domain.is_bounded() {
                return Err("is unbounded".into());
            }
            let [low, high] = domain.bounds();
            ranges = [0, 1].map(|along| Interval::new(low[along], high[along]));
            let mut outward = domain.loops().iter().filter(|ring| ring.signed_area > 0.0);
            outer =
                outward.next().filter(|_| outward.next().is_none()).map(|ring| ring.wire.clone());
        }
        let surface = self.sink.surface(&geometry, ranges)?;
        let is_plane = geometry.untrimmed().kind() == SurfaceKind::Plane;
        let mut edges: Vec<Edge> = model.explore(face)?.collect();
        // A seam names first the pcurve that it has where it is used forward.
        edges.sort_by_key(|edge| edge.is_reversed() != surface.is_turned_over());
        for edge in edges.iter().filter(|edge| edge.orientation().is_boundary()) {
            if model.is_degenerated(edge)? {
                continue;
            }
            let pcurve = model.pcurve(edge, face)?.filter(|_| !is_plane);
            let pcurve =
                pcurve.and_then(|pcurve| Some((pcurve.stored_geometry()?, pcurve.range())));
            let written = pcurve.and_then(|(pcurve, range)| {
                self.sink.pcurve(pcurve, range, surface, self.parametric).ok()
            });
            self.coedges.entry(edge.forward()).or_default().push((surface.entity, written));
        }
        Ok(Prepared { surface, outer })
    }

    /// The face as it is oriented, which [`prepare`](Self::prepare) has seen.
    fn face(&mut self, face: &Face, prepared: &Prepared) -> Result<Reference, Refusal> {
        let mut bounds = Vec::new();
        for wire in self
            .model
            .explore::<Wire>(&face.forward())?
            .filter(|wire| wire.orientation().is_boundary())
        {
            let Some(boundary) = self.boundary(&wire, &face.forward())? else { continue };
            let kind = if prepared.outer.as_ref() == Some(&wire) {
                "FACE_OUTER_BOUND"
            } else {
                "FACE_BOUND"
            };
            bounds.push(self.sink.add(kind, ("", boundary, !face.is_reversed())));
        }
        if bounds.is_empty() {
            return Err("has no wire that bounds it".into());
        }
        self.omit_inner_children(face)?;
        let same_sense = face.is_reversed() == prepared.surface.is_turned_over();
        Ok(self.sink.add("ADVANCED_FACE", ("", bounds, prepared.surface.entity, same_sense)))
    }

    /// The loop of a wire of a forward face, without the degenerated edges, which STEP does not know.
    fn boundary(&mut self, wire: &Wire, face: &Face) -> Result<Option<Reference>, Refusal> {
        let chain = self.model.ordered_edges(wire, Some(face));
        let chain = chain.map_err(|_| "has a wire whose edges do not run head to tail")?;
        self.omit_inner_children(wire)?;
        let mut real = chain.clone();
        real.retain(|edge| self.model.is_degenerated(edge) != Ok(true));
        // Not every system takes a seam alone for the boundary of a whole sphere.
        let is_sphere = self.model.surface(face)?.is_some_and(|surface| {
            surface.stored_geometry().untrimmed().kind() == SurfaceKind::Sphere
        });
        if is_sphere
            && matches!(&real[..], [a, b] if a.is_same(b))
            && self.model.stored_children(face)?.len() == 1
        {
            real.clear();
        }
        let mut edges = Vec::with_capacity(real.len());
        for edge in &real {
            let attributes =
                ("", Keyword("*"), Keyword("*"), self.edge(edge)?, !edge.is_reversed());
            edges.push(self.sink.add("ORIENTED_EDGE", attributes));
        }
        if !edges.is_empty() {
            return Ok(Some(self.sink.add("EDGE_LOOP", ("", edges))));
        }
        let Some([Some(pole), _]) = chain.first().map(|edge| self.model.ends(edge)).transpose()?
        else {
            return Ok(None);
        };
        let pole = self.vertex(&pole)?;
        Ok(Some(self.sink.add("VERTEX_LOOP", ("", pole))))
    }
}

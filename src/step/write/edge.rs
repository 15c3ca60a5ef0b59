//! Edges: those of faces, with their pcurves, and loose ones, which are written as curves.

use super::outcome::Refusal;
use super::part::Part;
use crate::geom::{CONFUSION, Curve, Interval};
use crate::step::part21::{Keyword, Reference, Typed};
use crate::topo::{Edge, EdgeRep, Model, Vertex, Wire};

/// The curve of an edge where it is, lifted from a pcurve if the edge has no other.
pub(super) fn curve_of(model: &Model, edge: &Edge) -> Result<(Curve, Interval), Refusal> {
    let (curve, range) = match model.curve(edge)? {
        Some(curve) if curve.location().is_identity() => {
            (curve.stored_geometry().clone(), curve.range())
        }
        Some(curve) => curve.transformed()?,
        None => {
            let on_surface = |rep: &EdgeRep| {
                Some((rep.pcurve(false)?, rep.pcurve_surface()?.clone(), rep.range()?))
            };
            let found = model.edge_reps(edge)?.iter().find_map(on_surface);
            let (pcurve, surface, range) = found.ok_or("has no curve")?;
            let (curve, _) = model.get(surface.id())?.lift(model.get(pcurve)?, range, CONFUSION)?;
            (curve.transformed(surface.moved(edge.location()).location().transform())?, range)
        }
    };
    if !range.is_bounded() {
        return Err("is unbounded".into());
    }
    Ok((curve, range))
}

impl Part<'_> {
    pub fn vertex(&mut self, vertex: &Vertex) -> Result<Reference, Refusal> {
        if let Some(&known) = self.written.get(&vertex.forward().into()) {
            return Ok(known);
        }
        let point = self.sink.point(self.model.point(vertex)?);
        let written = self.sink.add("VERTEX_POINT", ("", point));
        self.written.insert(vertex.forward().into(), written);
        Ok(written)
    }

    /// The forward edge, which is not degenerated.
    pub fn edge(&mut self, edge: &Edge) -> Result<Reference, Refusal> {
        let edge = edge.forward();
        if let Some(&known) = self.written.get(&edge) {
            return Ok(known);
        }
        let [Some(start), Some(end)] = self.model.ends(&edge)? else {
            return Err("has an edge without a vertex at its end".into());
        };
        let (curve, range) = curve_of(self.model, &edge)
            .map_err(|why| Refusal(format!("has an edge that {}", why.0)))?;
        let (start, end) = (self.vertex(&start)?, self.vertex(&end)?);
        let (mut curve, _) = self.sink.curve(&curve, range)?;
        if let Some(coedges) = self
            .coedges
            .get(&edge)
            .filter(|coedges| coedges.iter().any(|coedge| coedge.1.is_some()))
        {
            let is_seam = coedges.len() == 2 && coedges[0].0 == coedges[1].0;
            let kind = if is_seam { "SEAM_CURVE" } else { "SURFACE_CURVE" };
            // The schema has room for two, and a reader can do without any.
            let pcurves: Vec<_> = coedges.iter().filter_map(|coedge| coedge.1).take(2).collect();
            curve = self.sink.add(kind, ("", curve, pcurves, Keyword(".CURVE_3D.")));
        }
        let written = self.sink.add("EDGE_CURVE", ("", start, end, curve, true));
        self.written.insert(edge.clone().into(), written);
        self.omit_inner_children(&edge)?;
        Ok(written)
    }

    /// A trimmed curve that runs as the edge is oriented.
    pub fn loose_edge(&mut self, edge: &Edge) -> Result<Reference, Refusal> {
        if self.model.is_degenerated(edge)? {
            return Err("is degenerated, and bounds no face".into());
        }
        let (curve, range) = curve_of(self.model, edge)?;
        let (basis, scale) = self.sink.curve(&curve, range)?;
        let mut ends = [range.first, range.last];
        if edge.is_reversed() {
            ends.reverse();
        }
        let [from, to] =
            ends.map(|t| (self.sink.point(curve.point(t)), Typed("PARAMETER_VALUE", t * scale)));
        self.omit_inner_children(edge)?;
        Ok(self.sink.add(
            "TRIMMED_CURVE",
            ("", basis, from, to, !edge.is_reversed(), Keyword(".PARAMETER.")),
        ))
    }

    /// A composite curve or, for a wire that branches, the curves of its edges.
    pub fn loose_wire(&mut self, wire: &Wire) -> Result<Vec<Reference>, Refusal> {
        let all: Vec<Edge> = self.model.explore(wire)?.collect();
        let chain =
            self.model.ordered_edges(wire, None).ok().filter(|chain| chain.len() == all.len());
        let mut curves = Vec::new();
        for edge in chain.as_ref().unwrap_or(&all) {
            let curve = self.loose_edge(edge);
            curves.extend(self.or_omit(edge, curve));
        }
        if chain.is_none() || curves.len() < all.len() || curves.is_empty() {
            if curves.len() > 1 {
                self.omit(wire, "does not run head to tail, so it is written as separate curves");
            }
            return Ok(curves);
        }
        let open_end = (!self.model.is_closed(wire)?).then_some(curves.len() - 1);
        let segment = |(index, curve): (usize, &Reference)| {
            let transition =
                Keyword(if Some(index) == open_end { ".DISCONTINUOUS." } else { ".CONTINUOUS." });
            self.sink.add("COMPOSITE_CURVE_SEGMENT", (transition, true, curve))
        };
        let segments: Vec<_> = curves.iter().enumerate().map(segment).collect();
        Ok(vec![self.sink.add("COMPOSITE_CURVE", ("", segments, super::curve::UNKNOWN))])
    }
}

//! Cutting the edges of coinciding faces at each other's vertices.

use glam::DVec3;

use super::contact::Contact;
use super::rim::Rim;
use crate::algo::{cut_edge, raised_to, stored_deviation};
use crate::edit::orphans::Removal;
use crate::edit::{Edited, Result};
use crate::parallel;
use crate::topo::{Edge, Inventory, Model, Shape, ShapeMap, Substitutions};

/// Where an edge is to be cut, and how near another cut or an end makes that needless.
type Cut = (Edge, f64, f64);

/// Cuts until no face lacks a vertex that its partner has, since a cut passes on to every solid around the edge. The
/// contacts are brought up to date.
pub(super) fn apply(model: &mut Model, shape: &Shape, contacts: &mut [Contact]) -> Result<Edited> {
    let mut edited = cut(model, shape, Vec::new())?;
    loop {
        let cuts = parallel::map(contacts, |contact| missing_vertices(model, contact));
        let cuts = cuts.into_iter().collect::<Result<Vec<_>>>()?.concat();
        if cuts.is_empty() {
            return Ok(edited);
        }
        let round = cut(model, edited.shape(), cuts)?;
        for face in contacts.iter_mut().flat_map(|contact| &mut contact.faces) {
            *face = round.history.follow_one(face)?;
        }
        edited = edited.then(&round);
    }
}

fn missing_vertices(model: &Model, Contact { faces, reach }: &Contact) -> Result<Vec<Cut>> {
    let (rims, mut cuts) = ([Rim::of(model, &faces[0])?, Rim::of(model, &faces[1])?], Vec::new());
    for [rim, other] in [[&rims[0], &rims[1]], [&rims[1], &rims[0]]] {
        for (edge, _) in &rim.edges {
            for vertex in model.ends(edge)?.into_iter().flatten() {
                let (point, reach) = (model.point(&vertex)?, reach + model.tolerance(&vertex)?);
                if let Some(((partner, curve), t)) = other.nearest(point, reach)
                    && !is_at_an_end(model, partner, curve.point(t), reach)?
                    && curve.range().first < t
                    && t < curve.range().last
                {
                    cuts.push((partner.clone(), t, reach));
                }
            }
        }
    }
    Ok(cuts)
}

fn is_at_an_end(model: &Model, edge: &Edge, point: DVec3, reach: f64) -> Result<bool> {
    for end in model.ends(edge)?.into_iter().flatten() {
        if model.point(&end)?.distance(point) <= reach + model.tolerance(&end)? {
            return Ok(true);
        }
    }
    Ok(false)
}

fn cut(model: &mut Model, shape: &Shape, cuts: Vec<Cut>) -> Result<Edited> {
    let mut by_edge = ShapeMap::<Vec<(f64, f64)>>::default();
    cuts.into_iter().for_each(|(edge, t, reach)| by_edge.entry(&edge).push((t, reach)));
    let mut substitutions = Substitutions::default();
    for (edge, places) in by_edge.iter_mut() {
        let edge: Edge = edge.cast()?;
        let Some(curve) = model.curve(&edge)? else { continue };
        places.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut places =
            Vec::from_iter(places.iter().map(|&(t, reach)| (t, curve.point(t), reach)));
        places.dedup_by(|next, kept| next.1.distance(kept.1) <= next.2);
        // A piece is checked at other samples than the whole, and those may lie farther from a surface.
        let tolerance =
            raised_to(model.tolerance(&edge)?, stored_deviation(model, model.edge_data(&edge)?));
        let mut vertices = Vec::new();
        for (t, point, _) in places {
            vertices.push((t, model.builder().make_vertex(point, tolerance)?));
        }
        let pieces = cut_edge(model, &edge, &vertices, tolerance)?;
        substitutions.replace(&edge, pieces.into_iter().map(Shape::from));
    }
    let (mut inventory, mut removal) = (Inventory::of(model, shape)?, Removal::default());
    removal.unmesh_around(
        model,
        inventory.shapes(),
        &by_edge.shapes().iter().cloned().collect(),
    )?;
    removal.drop_orphans(model, inventory.shapes(), &mut substitutions);
    let rebuilt = model.rebuild(&mut inventory, substitutions)?;
    Edited::new(model, inventory, rebuilt)
}

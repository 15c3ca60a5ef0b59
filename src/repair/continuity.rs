//! Recording where two faces meet smoothly.

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::{Holders, TShapeEdits};
use crate::geom::Surface;
use crate::parallel;
use crate::topo::{Continuity, Data, Edge, Face, Kind, Model, Placed, Shape};

/// The angle under which two normals are one.
const SMOOTH_ANGLE: f64 = 1e-6;

/// At how many points along an edge the normals are compared.
const SAMPLES: usize = 11;

pub(super) fn record(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits, model) = (job.holders()?, TShapeEdits::default(), &*job.model);
    let shapes = model.tshapes(&job.root)?.into_iter().map(|key| model.shape_of(key));
    let edges: Vec<_> = shapes.filter(|shape| shape.kind() == Kind::Edge).collect();
    let found = parallel::map(&edges, |edge| smoothness(model, &holders, edge));
    for (edge, found) in edges.iter().zip(found) {
        let Some((surfaces, continuity)) = found? else { continue };
        let Data::Edge(data) = edits.data_mut(job.model, edge.key()) else { continue };
        let old =
            data.reps.iter().find_map(|rep| rep.continuity_between(&surfaces[0], &surfaces[1]));
        if (old.unwrap_or_default() == Continuity::C0) != (continuity == Continuity::C0) {
            data.put_continuity(surfaces, continuity);
            job.note(edge, format!("recorded that its faces meet with {continuity} continuity"));
        }
    }
    job.apply(&edits)
}

/// The two surfaces at an edge that just two faces use, and CN if they are one elementary surface, G1 if their normals
/// agree, and otherwise C0.
fn smoothness(
    model: &Model,
    holders: &Holders,
    edge: &Shape,
) -> Result<Option<([Placed<Surface>; 2], Continuity)>> {
    let uses = holders.above(model, edge.key(), Kind::Face);
    let is_proper = |used: &Shape| used.orientation().is_boundary();
    let [(first, a), (second, b)] = &uses[..] else { return Ok(None) };
    if !is_proper(a) || !is_proper(b) || model.is_degenerated(&edge.cast()?)? {
        return Ok(None);
    }
    let (mut surfaces, mut normals) = (Vec::new(), Vec::new());
    for (face, used) in [(first, a), (second, b)] {
        // Each face is placed so that the edge is not.
        let face: Face = face.located(&used.location().inverse()).cast()?;
        let used: Edge = edge.oriented(used.orientation()).cast()?;
        let Some(surface) = model.surface(&face)? else { return Ok(None) };
        let Some(pcurve) = model.pcurve(&used, &face)?.filter(|pcurve| pcurve.range().is_bounded())
        else {
            return Ok(None);
        };
        let middles = pcurve
            .range()
            .parts(SAMPLES)
            .map(|part| model.normal(&face, pcurve.point(part.at(0.5))));
        normals.push(middles.collect::<Result<Option<Vec<_>>, _>>()?.unwrap_or_default());
        surfaces.push(surface);
    }
    // Faces that agree on the outside run along their edge in opposite directions.
    let sense = if a.orientation() == b.orientation() { -1.0 } else { 1.0 };
    let agree =
        normals[0].iter().zip(&normals[1]).filter(|(a, b)| a.distance(**b * sense) <= SMOOTH_ANGLE);
    let is_one = surfaces[0].placed() == surfaces[1].placed()
        && surfaces[0].stored_geometry().frame().is_some();
    let continuity = match agree.count() {
        SAMPLES if is_one => Continuity::CN,
        SAMPLES => Continuity::G1,
        _ => Continuity::C0,
    };
    Ok(Some(([0, 1].map(|side| surfaces[side].placed().clone()), continuity)))
}

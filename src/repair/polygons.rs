//! Polygons that stray from their edge's curve.

use super::Result;
use super::job::{Job, Rebuilt};
use crate::algo::{SpaceCurve, TShapeEdits, raised_to};
use crate::geom::{PolygonOnTriangulation, Triangulation};
use crate::topo::{Data, EdgeData, EdgeRep, Id, Kind, Model, Placed};

pub(super) fn refit(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (mut edits, limit) = (TShapeEdits::default(), job.max_tolerance());
    for edge in job.blamed(&job.holders()?, Kind::Edge) {
        let Data::Edge(old) = job.model.node(edge.key()).data.clone() else { continue };
        let mut reps = Vec::new();
        for mut rep in old.reps.iter().cloned() {
            if let EdgeRep::PolygonOnTriangulation { polygon, triangulation }
            | EdgeRep::SeamPolygons { reversed: polygon, triangulation, .. } = &mut rep
            {
                let stored = job.model.stored(*polygon);
                match gap(job.model, &old, *polygon, triangulation) {
                    Some(gap) if gap <= stored.deflection() + old.tolerance => {}
                    Some(gap) if gap <= limit.max(stored.deflection()) * 2.0 => {
                        let deflection = raised_to(0.0, gap);
                        let new = PolygonOnTriangulation::new(
                            stored.nodes().into(),
                            stored.parameters().map(Vec::from),
                            deflection,
                        )?;
                        *polygon = job.model.insert(new);
                        job.note(
                            &edge,
                            format!("raised the deflection of its polygon to {deflection:.3e}"),
                        );
                    }
                    _ => {
                        job.note(&edge, "dropped its polygon, which is far from its curve");
                        continue;
                    }
                }
            }
            reps.push(rep);
        }
        edits.data.insert(edge.key(), Data::Edge(old.with_reps(reps)));
    }
    job.apply(&edits)
}

/// How far the polygon's nodes are from the curve at their parameters; `None` if it lacks those, or the mesh a node.
fn gap(
    model: &Model,
    edge: &EdgeData,
    polygon: Id<PolygonOnTriangulation>,
    mesh: &Placed<Triangulation>,
) -> Option<f64> {
    let (curve, polygon) = (SpaceCurve::of(model, edge)?, model.stored(polygon));
    polygon.nodes().iter().zip(polygon.parameters()?).try_fold(0.0_f64, |gap, (&node, &t)| {
        let node = mesh.location().point(*model.stored(mesh.id()).nodes().get(node as usize)?);
        Some(gap.max(node.distance(curve.point(t))))
    })
}

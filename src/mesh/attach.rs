//! Storing the meshes in the shape, in place of the old ones.

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use super::mesher::{MeshedEdge, MeshedFace, Meshes};
use super::report::named;
use super::{Error, Failure, Reason, Report, Result, TessellateOptions};
use crate::geom::{Polygon3d, PolygonOnTriangulation, Triangulation};
use crate::topo::{Builder, Edge, Face, Id, Kind, Model, Shape, ShapeKey};

/// Changes nothing if there is a failure, unless the options are lenient.
pub(super) fn attach(
    model: &mut Model,
    root: &Shape,
    meshes: Meshes,
    requested_deflection: f64,
    options: &TessellateOptions,
) -> Result<Report> {
    let Meshes { faces, edges, failures, excess } = meshes;
    let mut failures: FxHashMap<_, _> = failures.into_iter().collect();
    let polygons = loose_polygons(model, &faces, &edges, &mut failures)?;
    let failures = named(model, root, &failures)?;
    if let Some((name, shape, reason)) = failures.first().filter(|_| !options.lenient).cloned() {
        return Err(Error::Unmeshable { shape, name, reason });
    }
    let triangle_count = faces.iter().map(|face| face.mesh.triangulation.triangles().len()).sum();

    let mut builder = model.builder();
    remove_old_polygons(&mut builder, root, &faces, &edges)?;
    for face in faces {
        attach_face(&mut builder, face, &edges)?;
    }
    for (edge, polygon) in polygons {
        let polygon = builder.insert(polygon);
        builder.set_polygon_3d(edge, polygon)?;
    }
    let failures =
        failures.into_iter().map(|(name, shape, reason)| Failure { name, shape, reason });
    let deflection = excess * requested_deflection;
    Ok(Report { triangle_count, requested_deflection, deflection, failures: failures.collect() })
}

/// The 3D polygons of the edges that no meshed face holds. Those that cannot have one are added to `failures`.
fn loose_polygons<'e>(
    model: &Model,
    faces: &[MeshedFace],
    edges: &'e [MeshedEdge],
    failures: &mut FxHashMap<ShapeKey, Reason>,
) -> Result<Vec<(&'e Edge, Polygon3d)>> {
    let mut is_loose = vec![true; edges.len()];
    faces.iter().flat_map(|face| &face.edges).for_each(|&(_, edge)| is_loose[edge] = false);
    let mut polygons = Vec::new();
    for (MeshedEdge { edge, line }, _) in edges.iter().zip(is_loose).filter(|edge| edge.1) {
        let polygon = line.as_ref().map_err(|reason| *reason).and_then(|(line, deflection)| {
            Polygon3d::new(line.points.clone(), Some(line.parameters.clone()), *deflection)
                .map_err(|_| Reason::NotFinite)
        });
        match polygon {
            Ok(polygon) => polygons.push((edge, polygon)),
            // An edge may consist of a polygon alone, or be a mere point.
            Err(_) if model.edge_reps(edge)?.iter().any(|rep| rep.is_polygon()) => {}
            Err(_) if model.is_degenerated(edge)? => {}
            Err(reason) => _ = failures.insert(edge.key(), reason),
        }
    }
    Ok(polygons)
}

/// Edges that were divided keep only their polygons on the meshes that stay in the shape.
fn remove_old_polygons(
    builder: &mut Builder,
    root: &Shape,
    faces: &[MeshedFace],
    edges: &[MeshedEdge],
) -> Result<()> {
    let mut staying = None;
    for MeshedEdge { edge, .. } in edges.iter().filter(|edge| edge.line.is_ok()) {
        if builder.polygon_3d(edge)?.is_some() {
            builder.remove_polygon_3d(edge)?;
        }
        let reps = builder.edge_reps(edge)?.iter();
        let old: SmallVec<[_; 2]> = reps.filter_map(|rep| rep.triangulation().cloned()).collect();
        for mesh in old {
            let staying = match &mut staying {
                Some(staying) => staying,
                None => staying.insert(staying_meshes(builder, root, faces)?),
            };
            if !staying.contains(&mesh.id()) {
                builder.remove_polygon_on_triangulation(edge, mesh)?;
            }
        }
    }
    Ok(())
}

fn staying_meshes(
    model: &Model,
    root: &Shape,
    meshed: &[MeshedFace],
) -> Result<FxHashSet<Id<Triangulation>>> {
    let meshed: FxHashSet<_> = meshed.iter().map(|face| face.face.key()).collect();
    let mut staying = FxHashSet::default();
    for key in model.tshapes(root)? {
        if model.node(key).kind == Kind::Face && !meshed.contains(&key) {
            let face: Face = model.shape_of(key).cast()?;
            staying.extend(model.triangulation(&face)?.map(|mesh| mesh.id()));
        }
    }
    Ok(staying)
}

fn attach_face(builder: &mut Builder, meshed: MeshedFace, edges: &[MeshedEdge]) -> Result<()> {
    let triangulation = builder.insert(meshed.mesh.triangulation);
    builder.set_triangulation(&meshed.face, triangulation)?;
    for ((edge, number), path) in meshed.edges.iter().zip(meshed.mesh.paths) {
        let Ok((line, deflection)) = &edges[*number].line else { continue };
        // OpenCASCADE compares the deflection with distances in the frame of the face.
        let deflection = deflection * edge.location().transform().scale().abs().max(1.0);
        if let Ok(polygon) =
            PolygonOnTriangulation::new(path, Some(line.parameters.clone()), deflection)
        {
            attach_polygon(builder, edge, triangulation, polygon)?;
        }
    }
    Ok(())
}

/// The second use of an edge in a face makes it a seam of the mesh.
fn attach_polygon(
    builder: &mut Builder,
    edge: &Edge,
    triangulation: Id<Triangulation>,
    polygon: PolygonOnTriangulation,
) -> Result<()> {
    let other = builder.polygon_on_triangulation(edge, triangulation)?;
    if other.is_some() && !edge.orientation().is_boundary() {
        return Ok(());
    }
    let new = builder.insert(polygon);
    Ok(match other {
        None => builder.set_polygon_on_triangulation(edge, triangulation, new),
        Some(other) if edge.is_reversed() => {
            builder.set_seam_polygons(edge, triangulation, other, new)
        }
        Some(other) => builder.set_seam_polygons(edge, triangulation, new, other),
    }?)
}

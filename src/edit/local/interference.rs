//! Refusing faces that have grown or moved through others.
//!
//! Where two faces cross, an edge of one pierces the other, unless they cross in a closed curve. A few isoparametric
//! curves of each changed face that is doubly curved stand in for edges there.

use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::{Adjacency, Attempt, Draft, EdgePiece, Failure};
use crate::algo::FaceDomain;
use crate::algo::containment::Containment;
use crate::edit::Edited;
use crate::edit::orphans::boundary_edges;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::{CurvePoint, flatten, piercings};
use crate::geom::{Boxes, Corners, Implicit, Interval, SurfaceKind};
use crate::topo::{Edge, Face, Fate, Model, Shape, ShapeMap, Shell, Solid};
use crate::{measure, parallel};

/// How many isoparametric curves each way stand for a doubly curved face.
const ISO_CURVES: usize = 4;

/// The sine of the angle under which a curve may be running along a face, within their tolerances.
const GRAZING: f64 = 1e-2;

/// A face, ready to be pierced.
struct Target<'m> {
    domain: FaceDomain<'m>,
    implicit: Implicit,
}

impl<'m> Target<'m> {
    fn of(model: &'m Model, face: &Face) -> Attempt<Option<Self>> {
        let Some(domain) = FaceDomain::new(model, face)? else { return Ok(None) };
        let [low, high] = domain.bounds().map(|uv| uv * domain.surface().uv_scale());
        let implicit = Implicit::new(
            domain.surface().transformed()?,
            low.midpoint(high),
            false,
            low.distance(high),
        );
        Ok(Some(Self { domain, implicit }))
    }

    fn classify(&self, point: DVec3, tolerance: f64) -> Containment {
        if !self.implicit.holds(point, tolerance) {
            return Containment::Outside;
        }
        self.domain
            .classify(self.implicit.parameters(point) / self.domain.surface().uv_scale(), tolerance)
    }

    /// The points well inside the face where a curve passes through it, away from the curve's ends.
    fn pierced(
        &self,
        d1: impl Fn(f64) -> (DVec3, DVec3),
        points: &[CurvePoint],
        tolerance: f64,
    ) -> Vec<DVec3> {
        let ends = [points[0].point, points[points.len() - 1].point];
        let hits = piercings(&d1, points, &self.implicit, tolerance).into_iter().filter(|hit| {
            let steepness = d1(hit.parameter)
                .1
                .normalize_or_zero()
                .dot(self.implicit.height(hit.point).normal)
                .abs();
            // A gap across the face shifts the point along it, the more the flatter the curve comes in.
            let doubt = tolerance / steepness;
            steepness > GRAZING
                && ends.iter().all(|end| end.distance(hit.point) > doubt)
                && self.classify(hit.point, doubt) == Containment::Inside
        });
        hits.map(|hit| hit.point).collect()
    }
}

fn corners(bounds: Bounds) -> Corners<3> {
    [bounds.min().into(), bounds.max().into()]
}

/// The faces of the changed shells, and their edges.
struct Scene<'m> {
    model: &'m Model,
    faces: Vec<Face>,
    targets: Vec<OnceLock<Option<Target<'m>>>>,
    tolerance: f64,
}

impl<'m> Scene<'m> {
    fn target(&self, index: usize) -> Attempt<Option<&Target<'m>>> {
        if self.targets[index].get().is_none() {
            _ = self.targets[index].set(Target::of(self.model, &self.faces[index])?);
        }
        Ok(self.targets[index].get().and_then(Option::as_ref))
    }
}

/// Fails if a face that the draft has made crosses another of its solid or shell, where neither was before. `made` has
/// the faces for each of the draft's.
pub(super) fn refuse(
    model: &Model,
    root: &Shape,
    adjacency: &Adjacency,
    draft: &Draft,
    made: &[Vec<Face>],
    edited: &Edited,
) -> Attempt<()> {
    let mut origins = ShapeMap::<&[usize]>::default();
    for (new, faces) in draft.faces.iter().zip(made) {
        faces.iter().for_each(|face| *origins.entry(face) = &new.members);
    }
    for body in changed_bodies(model, root, edited)? {
        let (mut faces, mut edges) = (Vec::<Face>::new(), Vec::<Edge>::new());
        let (mut face_boxes, mut edge_boxes) = (Vec::new(), Vec::new());
        for piece in &body {
            let boxes = measure::LooseBounds::new(model, piece)?;
            faces.extend(model.subshapes(piece)?);
            edges.extend(model.subshapes(piece)?);
            face_boxes.extend(faces[face_boxes.len()..].iter().map(|face| boxes.of(face)));
            edge_boxes.extend(edges[edge_boxes.len()..].iter().map(|edge| boxes.of(edge)));
        }
        let regions = Boxes::new(draft.regions.iter().copied().map(corners));
        let (tree, mut found) = (Boxes::new(face_boxes.iter().copied().map(corners)), Vec::new());
        let mut is_near = |bounds: Bounds| {
            regions.search(corners(bounds), 0, &mut found);
            !found.is_empty()
        };
        let near_edges =
            Vec::from_iter(edges.iter().zip(edge_boxes).filter(|(_, bounds)| is_near(*bounds)));
        let mut users = ShapeMap::<Vec<usize>>::default();
        for (index, face) in
            faces.iter().enumerate().filter(|(index, _)| is_near(face_boxes[*index]))
        {
            boundary_edges(model, face)?.for_each(|edge| users.entry(&edge).push(index));
        }
        let targets = faces.iter().map(|_| OnceLock::new()).collect();
        let scene = Scene { model, faces, targets, tolerance: draft.tolerance };
        let is_made = |index: usize| origins.contains(&scene.faces[index]);
        let original = |index: usize| -> Vec<&Face> {
            let face = &scene.faces[index];
            match origins.get(face) {
                Some(members) => members.iter().map(|&member| &adjacency.faces[member]).collect(),
                None => adjacency
                    .faces
                    .iter()
                    .filter(|old| edited.history.follow(*old).iter().any(|new| new.is_same(face)))
                    .collect(),
            }
        };
        // A crossing counts only if one of the faces did not reach that point before.
        let refuse_at = |pair: [usize; 2], points: Vec<DVec3>| -> Attempt<()> {
            for point in points {
                let mut was_there = [false; 2];
                for (side, index) in pair.into_iter().enumerate() {
                    for old in original(index) {
                        let old = Target::of(model, old)?;
                        was_there[side] |= old.is_some_and(|old| {
                            old.classify(point, scene.tolerance) != Containment::Outside
                        });
                    }
                }
                if was_there != [true; 2] {
                    let [a, b] = pair.map(|index| {
                        original(index).first().copied().unwrap_or(&scene.faces[index])
                    });
                    return Err(Failure::new("{} would pass through {}", [a, b]).into());
                }
            }
            Ok(())
        };
        let candidates = |bounds: Bounds| {
            let mut found = Vec::new();
            tree.search(corners(bounds), 0, &mut found);
            found
        };
        let by_edge = |&(edge, bounds): &(&Edge, Bounds)| -> Attempt<()> {
            let Some(around) = users.get(edge) else { return Ok(()) };
            let is_new = around.iter().any(|&index| is_made(index));
            let mut others = candidates(bounds);
            others.retain(|index| !around.contains(index) && (is_new || is_made(*index)));
            if others.is_empty() || model.curve(edge)?.is_none() {
                return Ok(());
            }
            let piece = EdgePiece::of(model, &edge.forward())?;
            let points = piece.points();
            for other in others {
                let Some(target) = scene.target(other)? else { continue };
                let tolerance = scene.tolerance.max(model.tolerance(edge)?);
                let hits = target.pierced(|t| piece.curve.d1(t), &points, tolerance);
                around.iter().try_for_each(|&face| refuse_at([face, other], hits.clone()))?;
            }
            Ok(())
        };
        parallel::map(&near_edges, by_edge).into_iter().collect::<Attempt<()>>()?;

        let by_isos = |&index: &usize| -> Attempt<()> {
            let Some(own) = scene.target(index)? else { return Ok(()) };
            let surface = own.domain.surface();
            use SurfaceKind::{Cone, Cylinder, Extrusion, Plane};
            if matches!(
                surface.stored_geometry().untrimmed().kind(),
                Plane | Cylinder | Cone | Extrusion
            ) {
                return Ok(());
            }
            let [low, high] = own.domain.bounds();
            for (across, along) in [(DVec2::X, DVec2::Y), (DVec2::Y, DVec2::X)] {
                for part in Interval::new(0.0, 1.0).parts(ISO_CURVES) {
                    let (start, step) =
                        (low + (high - low) * across * part.at(0.5), (high - low) * along);
                    let d1 = |t: f64| {
                        let (point, du, dv) = surface.d1(start + step * t);
                        (point, du * step.x + dv * step.y)
                    };
                    let points =
                        flatten(d1, &Vec::from_iter(Interval::new(0.0, 1.0).steps(ISO_CURVES)));
                    for other in candidates(Bounds::around(points.iter().map(|at| at.point))) {
                        let Some(target) = scene.target(other)?.filter(|_| other != index) else {
                            continue;
                        };
                        let mut hits = target.pierced(d1, &points, scene.tolerance);
                        hits.retain(|&hit| {
                            own.classify(hit, scene.tolerance) == Containment::Inside
                        });
                        refuse_at([index, other], hits)?;
                    }
                }
            }
            Ok(())
        };
        let made = Vec::from_iter((0..scene.faces.len()).filter(|&index| is_made(index)));
        parallel::map(&made, by_isos).into_iter().collect::<Attempt<()>>()?;
    }
    Ok(())
}

/// What the solids have become that the edit changed, or the shells if there are none. One may have fallen into pieces.
fn changed_bodies(model: &Model, root: &Shape, edited: &Edited) -> Attempt<Vec<Vec<Shape>>> {
    let shells = model.ancestors::<Shell, Solid>(root)?;
    let loose =
        shells.iter().filter(|(_, solids)| solids.is_empty()).map(|(shell, _)| shell.into());
    let bodies = model.subshapes::<Solid>(root)?.into_iter().map(Shape::from).chain(loose);
    let changed = bodies.filter_map(|old| match edited.history.fate(&old) {
        Some(Fate::Changed(pieces)) => Some(pieces),
        _ => None,
    });
    Ok(changed.collect())
}

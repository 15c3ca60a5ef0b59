//! Refusing faces that have grown or moved through others.
//!
//! Where two faces cross, an edge of one pierces the other, unless they cross in a closed curve. That is looked for
//! from a grid of points, so a very slight one can be missed.

use std::sync::OnceLock;

use glam::{DVec2, DVec3};

use super::{Attempt, EdgePiece, Failure};
use crate::algo::FaceDomain;
use crate::algo::containment::Containment;
use crate::edit::Edited;
use crate::edit::orphans::boundary_edges;
use crate::geom::bounds::Bounds;
use crate::geom::intersect::{Common, CurvePoint, crossing, piercings};
use crate::geom::{Boxes, Corners, Implicit, Interval, Surface};
use crate::topo::{Edge, Face, Fate, Model, PlacedRef, Shape, ShapeMap, Shell, Solid};
use crate::{measure, parallel};

/// The rows and columns of the points of a curved face from which a closed crossing is looked for.
const GRID: usize = 8;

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

/// The faces that an edit has made, and where they differ from those that they stand for.
pub(in crate::edit) struct Growth<'a> {
    /// Faces of the input, and the faces of the result that take their place.
    pub faces: Vec<(Vec<Face>, Vec<Face>)>,
    pub regions: &'a [Bounds],
    pub tolerance: f64,
}

impl Growth<'_> {
    /// Fails if one of the faces crosses another of its solid or shell, where they did not both reach before.
    pub fn refuse_interference(&self, model: &Model, root: &Shape, edited: &Edited) -> Attempt<()> {
        let mut origins = ShapeMap::<&[Face]>::default();
        for (old, new) in &self.faces {
            new.iter().for_each(|face| *origins.entry(face) = old);
        }
        let regions = Boxes::new(self.regions.iter().copied().map(corners));
        let is_near = |bounds: Bounds| !meeting(&regions, bounds).is_empty();
        for body in changed_bodies(model, root, edited)? {
            let (mut faces, mut bounds, mut edges) =
                (Vec::new(), Vec::new(), ShapeMap::<(Option<Bounds>, Vec<usize>)>::default());
            for piece in &body {
                let loose = measure::LooseBounds::new(model, piece)?;
                for face in model
                    .subshapes::<Face>(piece)?
                    .into_iter()
                    .filter(|face| is_near(loose.of(face)))
                {
                    for edge in boundary_edges(model, &face)?.filter(|edge| is_near(loose.of(edge)))
                    {
                        let (edge_bounds, around) = edges.entry(&edge);
                        *edge_bounds = Some(loose.of(&edge));
                        around.push(faces.len());
                    }
                    bounds.push(loose.of(&face));
                    faces.push(face);
                }
            }
            let targets = faces.iter().map(|_| OnceLock::new()).collect();
            let (boxes, tolerance) =
                (Boxes::new(bounds.iter().copied().map(corners)), self.tolerance);
            let body =
                Body { model, edited, origins: &origins, faces, bounds, boxes, targets, tolerance };
            let edges = Vec::from_iter(
                edges
                    .iter()
                    .filter_map(|(edge, (bounds, around))| Some((edge, (*bounds)?, around))),
            );
            let pierced = parallel::map(&edges, |(edge, bounds, around)| {
                body.refuse_edge(&edge.forward().cast()?, *bounds, around)
            });
            pierced.into_iter().collect::<Attempt<()>>()?;
            let mut adjoining =
                Vec::from_iter((0..body.faces.len()).map(|face| (face, Vec::new())));
            for (_, _, around) in &edges {
                around.iter().for_each(|&face| adjoining[face].1.extend(around.iter().copied()));
            }
            let bulges =
                parallel::map(&adjoining, |(face, others)| body.refuse_bulge(*face, others));
            bulges.into_iter().collect::<Attempt<()>>()?;
        }
        Ok(())
    }
}

fn meeting(boxes: &Boxes<3>, bounds: Bounds) -> Vec<usize> {
    let mut found = Vec::new();
    boxes.search(corners(bounds), 0, &mut found);
    found
}

/// The faces of a changed solid or shell that are near the change.
struct Body<'m> {
    model: &'m Model,
    edited: &'m Edited,
    origins: &'m ShapeMap<&'m [Face]>,
    faces: Vec<Face>,
    bounds: Vec<Bounds>,
    boxes: Boxes<3>,
    targets: Vec<OnceLock<Option<Target<'m>>>>,
    tolerance: f64,
}

impl<'m> Body<'m> {
    fn target(&self, face: usize) -> Attempt<Option<&Target<'m>>> {
        if self.targets[face].get().is_none() {
            _ = self.targets[face].set(Target::of(self.model, &self.faces[face])?);
        }
        Ok(self.targets[face].get().and_then(Option::as_ref))
    }

    fn is_made(&self, face: usize) -> bool {
        self.origins.contains(&self.faces[face])
    }

    /// Fails at a point that one of the two faces did not reach before.
    fn refuse_at(&self, pair: [usize; 2], points: &[DVec3]) -> Attempt<()> {
        for &point in points {
            for old in pair.iter().filter_map(|&face| self.origins.get(&self.faces[face])) {
                let mut was_there = false;
                for old in *old {
                    let old = Target::of(self.model, old)?;
                    was_there |= old.is_some_and(|old| {
                        old.classify(point, self.tolerance) != Containment::Outside
                    });
                }
                if !was_there {
                    let [a, b] = pair.map(|face| {
                        self.edited
                            .history
                            .origin(&self.faces[face])
                            .unwrap_or_else(|| self.faces[face].clone().into())
                    });
                    return Err(Failure::interference([&a, &b], point).into());
                }
            }
        }
        Ok(())
    }

    fn refuse_edge(&self, edge: &Edge, bounds: Bounds, around: &[usize]) -> Attempt<()> {
        let (is_made, mut others) =
            (around.iter().any(|&face| self.is_made(face)), meeting(&self.boxes, bounds));
        others.retain(|other| !around.contains(other) && (is_made || self.is_made(*other)));
        if others.is_empty() || self.model.curve(edge)?.is_none() {
            return Ok(());
        }
        let (piece, tolerance) =
            (EdgePiece::of(self.model, edge)?, self.tolerance.max(self.model.tolerance(edge)?));
        let points = piece.points();
        for other in others {
            let Some(target) = self.target(other)? else { continue };
            let hits = target.pierced(|t| piece.curve.d1(t), &points, tolerance);
            around.iter().try_for_each(|&face| self.refuse_at([face, other], &hits))?;
        }
        Ok(())
    }

    /// Looks for a curve in which a curved face crosses another that it does not adjoin, by Newton's method from the
    /// point of a grid on it that is nearest to the other's surface.
    fn refuse_bulge(&self, face: usize, adjoining: &[usize]) -> Attempt<()> {
        let bounds = self.bounds[face];
        let mut others = meeting(&self.boxes, bounds);
        others.retain(|&other| {
            other != face
                && !adjoining.contains(&other)
                && (self.is_made(face) || self.is_made(other))
        });
        let is_flat =
            |surface: PlacedRef<'_, Surface>| surface.stored_geometry().plane_frame().is_some();
        if others.is_empty() || self.model.surface(&self.faces[face])?.is_none_or(is_flat) {
            return Ok(());
        }
        let Some(bulging) = self.target(face)? else { return Ok(()) };
        let [low, high] = bulging.domain.bounds();
        let middles = || Interval::new(0.0, 1.0).parts(GRID).map(|part| part.at(0.5));
        let grid =
            middles().flat_map(|u| middles().map(move |v| low + (high - low) * DVec2::new(u, v)));
        let grid = Vec::from_iter(grid.map(|uv| bulging.domain.surface().point(uv)));
        let spacing = bounds.size().length() / GRID as f64;
        for other in others {
            let Some(target) = self.target(other)? else { continue };
            let near =
                grid.iter().filter(|&&point| self.bounds[other].padded(spacing).contains(point));
            let nearest = near
                .map(|&point| (target.implicit.clearance(point), point))
                .min_by(|a, b| a.0.total_cmp(&b.0));
            let Some((_, start)) = nearest.filter(|(clearance, _)| *clearance <= spacing) else {
                continue;
            };
            let pair = [&bulging.implicit, &target.implicit];
            let common = crossing(pair, Common::at(pair, start, None), None, spacing);
            let steepness = common.across().length();
            let is_inside = |face: &Target<'_>| {
                face.classify(common.point, self.tolerance / steepness) == Containment::Inside
            };
            if steepness > GRAZING
                && common.is_within(self.tolerance)
                && is_inside(bulging)
                && is_inside(target)
            {
                self.refuse_at([face, other], &[common.point])?;
            }
        }
        Ok(())
    }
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

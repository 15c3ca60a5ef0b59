//! One item of a representation, translated in a model of its own and made valid there.

use super::build::Origins;
use super::context::Context;
use super::geometry::Geometry;
use super::job::Job;
use super::tolerate;
use super::topology::Topology;
use crate::algo::{Completion, complete_faces};
use crate::brep::Extent;
use crate::check::{self, Finding, Report, Severity};
use crate::geom::INFINITE;
use crate::repair::{self, RepairOptions};
use crate::step::ReadError;
use crate::step::error::Result;
use crate::step::part21::{Blame, Entity, Field};
use crate::topo::{self, Face, Inventory, Kind, Model, Shape, ShapeSet};
use crate::{edit, measure, parallel};

/// How often faces or solids that stay invalid are taken apart before the whole body is given up.
const MOST_REMOVALS: usize = 4;

/// The widest gap that a tolerance may cover is the largest of this share of the body's size, these millimetres, and
/// this multiple of the file's uncertainty.
const WIDEST_GAP_SHARE: f64 = 0.05;
const WIDEST_GAP: f64 = 0.1;
const WIDEST_GAP_UNCERTAINTIES: f64 = 2.0;

pub(super) struct Body {
    pub model: Model,
    pub shape: Shape,
    /// The extent of its children.
    pub below: Extent,
}

/// The body of an item, if anything of it can be read, and what was left out. Only a fatal error is returned.
pub(super) fn translate<'a>(
    job: &'a Job<'a>,
    item: Field<'a>,
    context: Context,
) -> Result<(Option<Body>, Vec<ReadError>)> {
    job.advance(0)?;
    let (entity, mut topology) = (item.entity()?, Topology::new(Geometry::new(job, context)));
    let elements = topology.item(item);
    let Topology { draft, mut omitted, .. } = topology;
    let (mut model, face_count) = (Model::new(), draft.faces.len());
    let widest = [
        WIDEST_GAP_SHARE * draft.size(),
        WIDEST_GAP / job.options.unit.millimetres(),
        WIDEST_GAP_UNCERTAINTIES * context.uncertainty,
    ];
    let max_tolerance = widest.into_iter().fold(0.0, f64::max).min(INFINITE);
    let shape = elements.and_then(|elements| {
        let (shapes, origins) = draft.build(&mut model, &elements, max_tolerance).blame(entity)?;
        let Some(shape) = together(&mut model, shapes).blame(entity)? else { return Ok(None) };
        Finisher { job, model: &mut model, entity, origins, max_tolerance, omitted: &mut omitted }
            .finish(shape)
    });
    let shape = tolerate(shape.map_err(|error| error.within(entity.number())), &mut omitted)?;
    let Some(shape) = shape.flatten() else { return Ok((None, omitted)) };
    job.advance(face_count)?;
    let mut below = Extent::default();
    for child in model.stored_children(&shape).blame(entity)? {
        below = below.beside(Extent::of(&model, child).blame(entity)?);
    }
    Ok((Some(Body { model, shape, below }), omitted))
}

/// The one shape, or a compound of several.
pub(super) fn together(model: &mut Model, shapes: Vec<Shape>) -> topo::Result<Option<Shape>> {
    if shapes.len() < 2 {
        Ok(shapes.into_iter().next())
    } else {
        model.group(Kind::Compound, shapes).map(Some)
    }
}

struct Finisher<'a, 'm> {
    job: &'a Job<'a>,
    model: &'m mut Model,
    entity: Entity<'a>,
    origins: Origins<'a>,
    max_tolerance: f64,
    omitted: &'m mut Vec<ReadError>,
}

/// A solid's shells with the first facing outward and the others, which are voids, inward; `None` if they do already.
/// Several systems write voids the other way, and this is much quicker than a repair.
fn turned_shells(model: &Model, solid: &Shape) -> topo::Result<Option<Vec<Shape>>> {
    if solid.kind() != Kind::Solid {
        return Ok(None);
    }
    let (mut shells, mut is_changed) = (Vec::from_iter(model.children(solid)?), false);
    for (index, shell) in shells.iter_mut().enumerate() {
        // One that cannot be measured is invalid, and is left to the repair.
        if measure::is_inside_out(model, shell).is_ok_and(|inward| inward == Some(index == 0)) {
            (*shell, is_changed) = (shell.reversed(), true);
        }
    }
    Ok(is_changed.then_some(shells))
}

impl<'a> Finisher<'a, '_> {
    fn finish(&mut self, raw: Shape) -> Result<Option<Shape>> {
        let entity = self.entity;
        let mut shape = self.complete(&raw)?;
        if let Some(shells) = turned_shells(self.model, &shape).blame(entity)? {
            shape = self.model.group(Kind::Solid, shells).blame(entity)?;
        }
        for removals in 0.. {
            self.job.advance(0)?;
            if check::is_valid(self.model, &shape).blame(entity)? {
                break;
            }
            let options = RepairOptions::default().max_tolerance(self.max_tolerance);
            let repaired = repair::repair_with(self.model, &shape, &options).blame(entity)?;
            let report = repaired.report().clone();
            shape = repaired.into_shape();
            let Some(first) = errors(&report).next() else { break };
            let whole = entity.error(reason(first).as_str());
            if self.job.options.keep_invalid {
                self.omitted.push(whole);
                break;
            }
            if removals == MOST_REMOVALS {
                return Err(whole);
            }
            let faces = self.faces_at_fault(&shape, &report).blame(entity)?;
            if faces.is_empty() {
                shape = self.without_invalid_solids(&shape).blame(entity)?.ok_or(whole)?;
                continue;
            }
            let mut lost =
                faces.iter().map(|(face, why)| self.origin(face).error(why.as_str())).collect();
            self.omitted.append(&mut lost);
            if faces.len() == self.model.subshapes::<Face>(&shape).blame(entity)?.len() {
                return Ok(None);
            }
            let faces = faces.iter().map(|(face, _)| face);
            shape = edit::remove_faces(self.model, &shape, faces).blame(entity)?.shape().clone();
        }
        let is_opened =
            self.model.children(&shape).blame(entity)?.any(|piece| piece.kind() != Kind::Solid);
        if raw.kind() == Kind::Solid && shape.kind() != Kind::Solid && is_opened {
            self.omitted.push(
                entity.error("its faces do not close, so they are read as a shell and no solid"),
            );
        }
        Ok(Some(shape))
    }

    /// Gives the faces their pcurves, seams and tolerances.
    fn complete(&mut self, shape: &Shape) -> Result<Shape> {
        let entity = self.entity;
        let faces: Vec<Face> = self.model.subshapes(shape).blame(entity)?;
        let mut inventory = Inventory::of(self.model, shape).blame(entity)?;
        let completion = Completion { max_tolerance: self.max_tolerance, several_regions: false };
        let completed =
            complete_faces(self.model, &mut inventory, &faces, &completion).blame(entity)?;
        Ok(completed.shape)
    }

    /// The entity of a face, or else of the body.
    fn origin(&self, face: &Face) -> Entity<'a> {
        let surface = self.model.surface(face).ok().flatten();
        surface.and_then(|surface| self.origins.get(&surface.id()).copied()).unwrap_or(self.entity)
    }

    /// The faces that are invalid by themselves or, if there are none, those that do not fit their shells.
    fn faces_at_fault(
        &self,
        shape: &Shape,
        report: &Report,
    ) -> Result<Vec<(Face, String)>, check::Error> {
        let all = self.model.subshapes::<Face>(shape)?;
        let reports = parallel::map(&all, |face| check::check(self.model, face));
        let mut faces = Vec::new();
        for (face, report) in all.into_iter().zip(reports) {
            faces.extend(errors(&report?).next().map(|error| (face, reason(error))));
        }
        if faces.is_empty() {
            let mut seen = ShapeSet::default();
            let misfits = errors(report).filter(|error| seen.insert(error.shape()));
            faces.extend(
                misfits.filter_map(|error| Some((error.shape().cast().ok()?, reason(error)))),
            );
        }
        Ok(faces)
    }

    /// The body with the shells of each invalid solid in its place; `None` if it has no such solid.
    fn without_invalid_solids(&mut self, shape: &Shape) -> Result<Option<Shape>, check::Error> {
        let is_compound = shape.kind() == Kind::Compound;
        let old =
            if is_compound { self.model.children(shape)?.collect() } else { vec![shape.clone()] };
        let mut new = Vec::new();
        for piece in &old {
            if piece.kind() == Kind::Solid && !check::is_valid(self.model, piece)? {
                new.extend(self.model.children(piece)?);
            } else {
                new.push(piece.clone());
            }
        }
        Ok(if new == old { None } else { together(self.model, new)? })
    }
}

fn errors(report: &Report) -> impl Iterator<Item = &Finding> {
    report.findings().iter().filter(|finding| finding.severity() == Severity::Error)
}

/// The names in a finding are those of a body that the caller never sees, so only its kind and place are given.
fn reason(finding: &Finding) -> String {
    let place = finding
        .point()
        .map(|point| format!(" at ({:.6}, {:.6}, {:.6})", point.x, point.y, point.z));
    format!("{}{} [{}]", finding.code().meaning(), place.unwrap_or_default(), finding.code())
}

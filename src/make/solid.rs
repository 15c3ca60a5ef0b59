//! Solids from closed shells.

use std::borrow::Borrow;

use glam::DVec3;

use super::limits::at_least;
use super::shell::{incidence, only, require_closed, sheets, shell_of};
use super::{Error, Result};
use crate::algo::{FaceDomain, Region, nest};
use crate::geom::CONFUSION;
use crate::measure::{self, Classifier, Containment};
use crate::parallel;
use crate::topo::{Edge, Face, Kind, Model, Shell, Solid, owned};

/// How many edges, and how many faces, of a shell are looked at to tell whether it lies inside another.
const PROBES: usize = 16;

/// The solid that closed shells bound. They may come in any order and face either way: the outermost is turned outward,
/// and those inside it become cavities.
///
/// The shells must not cut through each other. That is tested at some of their points only.
///
/// ```
/// use brepwright::topo::Model;
/// use brepwright::{make, measure};
///
/// let mut model = Model::new();
/// let balls = [make::sphere(&mut model, 1.0)?, make::sphere(&mut model, 2.0)?];
/// let shells = [model.shell(&balls[0], 1)?, model.shell(&balls[1], 1)?];
/// let hollow = make::solid(&mut model, &shells)?;
/// let volume = measure::volume(&model, &hollow)?;
/// assert!((volume - 28.0 / 3.0 * std::f64::consts::PI).abs() < 1e-6);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadJoint`] if a shell is open or has only one side; [`Error::Disconnected`] if the shells bound several
/// solids; if there is no shell, or one encloses nothing; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeSolid", alias = "ShapeFix_Solid")]
pub fn solid(
    model: &mut Model,
    shells: impl IntoIterator<Item = impl Borrow<Shell>>,
) -> Result<Solid> {
    let shells: &[Shell] = &owned(shells);
    at_least("a solid", 1, "one shell", shells.len())?;
    let mut consistent = Vec::with_capacity(shells.len());
    for shell in shells {
        let faces: Vec<Face> = model.explore(shell)?.collect();
        at_least("a shell", 1, "one face", faces.len())?;
        let incidence = incidence(model, &faces)?;
        require_closed(model, &incidence)?;
        let agreeing = only("the shell", sheets(model, &faces, &incidence)?)?;
        consistent.push(if agreeing == faces { shell.clone() } else { shell_of(model, agreeing)? });
    }
    solid_of(model, &consistent)
}

/// The one solid that closed shells bound, the faces of each of which agree.
pub(super) fn solid_of(model: &mut Model, shells: &[Shell]) -> Result<Solid> {
    let shells = only("the solid", nested_shells(model, shells)?)?;
    Ok(model.group(Kind::Solid, shells.into_iter().map(Shell::into))?.cast()?)
}

/// Sorts closed shells, the faces of each of which agree, into the shells of solids: first the outer one, facing
/// outward, then the cavities, facing inward. The solids are in the order of their outer shells.
pub(crate) fn nested_shells(model: &Model, shells: &[Shell]) -> Result<Vec<Vec<Shell>>> {
    let empty =
        |shell: &Shell| Error::unsuitable(shell, "is flat or unbounded, so it encloses no volume");
    let volumes =
        shells.iter().map(|shell| volume_inside(model, shell)?.ok_or_else(|| empty(shell)));
    nested_by_volume(model, shells, &volumes.collect::<Result<Vec<_>>>()?)
}

/// As [`nested_shells`], but leaves out the shells that are flat or unbounded.
pub(crate) fn nested_enclosing_shells(model: &Model, shells: &[Shell]) -> Result<Vec<Vec<Shell>>> {
    let (mut enclosing, mut volumes) = (Vec::new(), Vec::new());
    for (shell, volume) in
        shells.iter().zip(parallel::map(shells, |shell| volume_inside(model, shell)))
    {
        if let Some(volume) = volume? {
            enclosing.push(shell.clone());
            volumes.push(volume);
        }
    }
    nested_by_volume(model, &enclosing, &volumes)
}

fn nested_by_volume(model: &Model, shells: &[Shell], volumes: &[f64]) -> Result<Vec<Vec<Shell>>> {
    let facing = |index: usize, outward: bool| {
        if (volumes[index] > 0.0) == outward {
            shells[index].clone()
        } else {
            shells[index].reversed()
        }
    };
    if shells.len() == 1 {
        return Ok(vec![vec![facing(0, true)]]);
    }
    let regions = shells.iter().zip(volumes).map(|(shell, volume)| region(model, shell, *volume));
    let regions = regions.collect::<Result<Vec<_>>>()?;
    let mut classifiers: Vec<Option<Classifier>> = shells.iter().map(|_| None).collect();
    let nests = nest(&regions, |outer, inner| {
        let classifier = match &mut classifiers[outer] {
            Some(classifier) => classifier,
            empty => empty.insert(Classifier::new(model, &shells[outer])?),
        };
        encloses(model, classifier, &shells[inner])
    })?;
    let solids = nests.into_iter().map(|nest| {
        let cavities = nest.inner.into_iter().map(|inner| facing(inner, false));
        std::iter::once(facing(nest.outer, true)).chain(cavities).collect()
    });
    Ok(solids.collect())
}

/// The signed volume; `None` if it is unbounded, or no more than that of a film far thinner than the tolerance.
fn volume_inside(model: &Model, shell: &Shell) -> Result<Option<f64>> {
    let Some(volume) = measure::enclosed_volume(model, shell)? else { return Ok(None) };
    let area = measure::if_bounded(measure::area(model, shell))?;
    Ok(area.is_some_and(|area| volume.abs() > area * CONFUSION / 100.0).then_some(volume))
}

fn region(model: &Model, shell: &Shell, volume: f64) -> Result<Region<3>> {
    let bounds = measure::if_bounded(measure::bounds(model, shell))?.flatten();
    let bounds = bounds.filter(|bounds| bounds.size().is_finite());
    let bounds = bounds.ok_or_else(|| Error::unsuitable(shell, "is unbounded"))?;
    let corners = [bounds.min(), bounds.max()].map(Into::into);
    Ok(Region { size: volume.abs(), bounds: corners, point: bounds.centre().into() })
}

/// Whether some of the shell's points are inside, and none outside.
fn encloses(model: &Model, classifier: &Classifier, shell: &Shell) -> Result<bool> {
    let mut some_inside = false;
    for (point, tolerance) in probes(model, shell)? {
        match classifier.classify_enclosed(point, tolerance) {
            Containment::Outside => return Ok(false),
            Containment::Inside => some_inside = true,
            _ => {}
        }
    }
    Ok(some_inside)
}

/// Points of edges and faces from all over the shell, with their tolerances.
fn probes(model: &Model, shell: &Shell) -> Result<Vec<(DVec3, f64)>> {
    let (edges, faces) = (model.subshapes::<Edge>(shell)?, model.subshapes::<Face>(shell)?);
    let mut probes = Vec::new();
    for edge in edges.iter().step_by(1 + edges.len() / PROBES) {
        let tolerance = model.tolerance(edge)?;
        if let Some(curve) = model.curve(edge)? {
            probes.extend([0.0, 0.5].map(|at| (curve.point(curve.range().at(at)), tolerance)));
        }
    }
    for face in faces.iter().step_by(1 + faces.len() / PROBES) {
        let domain = FaceDomain::new(model, face)?;
        let point =
            domain.and_then(|domain| Some(domain.surface().point(domain.interior_point()?)));
        probes.extend(point.zip(Some(model.tolerance(face)?)));
    }
    Ok(probes)
}

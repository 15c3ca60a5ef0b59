//! Which closed shells lie inside which.

use std::cell::OnceCell;

use glam::DVec3;

use super::{Error, Result};
use crate::algo::{FaceDomain, Region, nest};
use crate::geom::bounds::Bounds;
use crate::geom::{BoxTree, Boxes, CONFUSION, OrientedBox, Ray};
use crate::measure::{self, Classifier, Containment};
use crate::parallel;
use crate::topo::{Edge, Face, Model, Shell};

/// How many edges, and how many faces, of a shell are looked at to tell whether it lies inside another.
const PROBES: usize = 16;

/// Once so many shells whose boxes hold a shell have proved not to hold it, a line through them all picks the others.
const FEW_TRIALS: usize = 8;

/// The share of a line's length by which a shell may stick out of one that it touches from inside.
const LINE_SLACK: f64 = 1e-6;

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
    let mut search = Search {
        model,
        shells,
        regions: &regions,
        classifiers: shells.iter().map(|_| OnceCell::new()).collect(),
        boxes: OnceCell::new(),
        possible_holders: vec![None; shells.len()],
    };
    let hull = |shell: usize| OrientedBox::aligned(regions[shell].bounds);
    let nests = nest(&regions, hull, |inner, candidates| search.holder(inner, candidates))?;
    let solids = nests.into_iter().map(|nest| {
        let cavities = nest.inner.into_iter().map(|inner| facing(inner, false));
        std::iter::once(facing(nest.outer, true)).chain(cavities).collect()
    });
    Ok(solids.collect())
}

struct Search<'a> {
    model: &'a Model,
    shells: &'a [Shell],
    regions: &'a [Region<3>],
    classifiers: Vec<OnceCell<Classifier<'a>>>,
    boxes: OnceCell<BoxTree<usize>>,
    /// For each shell that a line has crossed, the larger ones that may hold that crossing, smallest first.
    possible_holders: Vec<Option<Vec<usize>>>,
}

impl<'a> Search<'a> {
    fn classifier(&self, shell: usize) -> Result<&Classifier<'a>> {
        if let Some(known) = self.classifiers[shell].get() {
            return Ok(known);
        }
        let new = Classifier::new(self.model, &self.shells[shell])?;
        Ok(self.classifiers[shell].get_or_init(|| new))
    }

    fn bounds(&self, shell: usize) -> Bounds {
        Bounds::around(self.regions[shell].bounds.map(DVec3::from))
    }

    fn holder(
        &mut self,
        inner: usize,
        candidates: &mut dyn Iterator<Item = usize>,
    ) -> Result<Option<usize>> {
        let mut candidates = candidates.peekable();
        if self.possible_holders[inner].is_none() {
            let found = self.first_holder(inner, candidates.by_ref().take(FEW_TRIALS))?;
            if found.is_some() || candidates.peek().is_none() {
                return Ok(found);
            }
            self.cast_line(inner)?;
        }
        match &self.possible_holders[inner] {
            Some(possible) => self.first_holder(inner, possible.iter().copied()),
            None => self.first_holder(inner, candidates),
        }
    }

    fn first_holder(
        &self,
        inner: usize,
        candidates: impl Iterator<Item = usize>,
    ) -> Result<Option<usize>> {
        for outer in candidates {
            if encloses(self.model, self.classifier(outer)?, &self.shells[inner])? {
                return Ok(Some(outer));
            }
        }
        Ok(None)
    }

    /// Casts one line through an edge and the centre of a shell. That classifies a point of each shell that it crosses
    /// against all the others at once, so concentric rings take linear time.
    fn cast_line(&mut self, through: usize) -> Result<()> {
        let edges = self.model.subshapes::<Edge>(&self.shells[through])?;
        // The edge varies, since a line from a seam may run through the seams of all the rings.
        let edge = edges.get(through % edges.len().max(1));
        let Some(curve) = edge.map(|edge| self.model.curve(edge)).transpose()?.flatten() else {
            return Ok(());
        };
        let (point, centre) =
            (curve.point(curve.range().at(0.3711)), self.bounds(through).centre());
        let Some(direction) = (centre - point).try_normalize() else { return Ok(()) };
        let all = || BoxTree::new((0..self.shells.len()).collect(), |&shell| self.bounds(shell));
        let boxes = self.boxes.get_or_init(all);
        let length = 2.0 * boxes.bounds().size().length();
        let (ray, slack) = (
            Ray { origin: point - direction * length, direction },
            CONFUSION + LINE_SLACK * length,
        );

        // Each stretch of the line that is, or may be, inside a shell; and a point of each shell that it surely crosses.
        let (mut insides, mut crossed) = (Vec::new(), Vec::new());
        for &shell in boxes.along(ray) {
            match self.classifier(shell)?.crossings(ray).filter(|all| all.len() % 2 == 0) {
                Some(distances) => {
                    insides.extend(
                        distances.chunks(2).map(|pair| (shell, [pair[0] - slack, pair[1] + slack])),
                    );
                    crossed.extend(distances.first().map(|&distance| (shell, distance)));
                }
                None => insides.push((shell, [0.0, 2.0 * length])),
            }
        }
        crossed.push((through, length));
        let size = |shell: usize| self.regions[shell].size;
        insides.sort_by(|a, b| size(a.0).total_cmp(&size(b.0)).then(a.0.cmp(&b.0)));
        let stretches =
            Boxes::new(insides.iter().map(|(_, ends)| ends.map(|distance| [distance, 0.0])));
        let mut found = Vec::new();
        for (shell, distance) in crossed {
            let first = insides.partition_point(|&(other, _)| size(other) <= size(shell));
            stretches.search([[distance, 0.0]; 2], first, &mut found);
            self.possible_holders[shell] =
                Some(found.iter().map(|&index| insides[index].0).collect());
        }
        Ok(())
    }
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

//! A solid: what it may hold, and how its shells lie in each other.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::edge::near_part;
use super::fault::Faults;
use super::finding::landmark;
use super::visit::Broken;
use super::{Code, Severity, volume_sign};
use crate::geom::{BoxTree, CONFUSION};
use crate::measure::{self, Classifier, Containment};
use crate::topo::{Edge, Face, Kind, Model, Orientation, Result, Shape};

pub(super) fn check(
    model: &Model,
    solid: &Shape,
    broken: &Broken,
    faults: &mut Faults,
) -> Result<()> {
    let mut shells = Vec::new();
    for child in model.children(&solid.forward())? {
        if child.kind() == Kind::Shell {
            shells.push(child);
        } else if child.orientation() != Orientation::Internal {
            let text = format!(
                "the solid's own {} is {}, not internal",
                child.kind(),
                child.orientation()
            );
            faults.add(Code::MisorientedChild).on(&child).saying(text, &[]);
        }
    }
    if shells.len() > 1 && !check_faces_are_distinct(model, &shells, faults)? {
        return Ok(());
    }
    let (mut walls, mut internal_face) = (Vec::new(), None);
    for shell in &shells {
        let shell = shell.oriented(solid.orientation().compose(shell.orientation()));
        let mut faces = model.children(&shell)?;
        if broken.contains(&shell.key()) || faces.clone().any(|face| broken.contains(&face.key())) {
            return Ok(());
        }
        // One internal face makes OpenCASCADE take the whole shell as internal.
        match faces.find(|face| face.orientation() == Orientation::Internal) {
            Some(face) => internal_face = Some(face),
            None if shell.orientation().is_boundary() => walls.push(shell),
            None => walls.push(shell.forward()),
        }
    }
    if let Some(face) = internal_face.filter(|_| walls.is_empty()) {
        let text = "the face is internal, and the solid has no shell without such a face";
        faults.add(Code::MisorientedChild).on(&face).saying(text, &[]);
    }
    check_walls(model, walls, faults)
}

fn check_faces_are_distinct(model: &Model, shells: &[Shape], faults: &mut Faults) -> Result<bool> {
    let mut owners = FxHashMap::default();
    for shell in shells {
        for face in model.explore::<Face>(shell)? {
            if let Some(owner) = owners.insert(face.forward(), shell) {
                let text = "the solid has the face twice, in {0} and in {1}";
                faults.add(Code::RepeatedFace).on(&face).saying(text, &[owner, shell]);
                return Ok(false);
            }
        }
    }
    Ok(true)
}

/// A closed shell of the solid, as the solid is oriented.
struct Wall {
    shell: Shape,
    /// Positive for an outer shell and negative for a cavity.
    volume: f64,
}

fn check_walls(model: &Model, shells: Vec<Shape>, faults: &mut Faults) -> Result<()> {
    if let [shell] = &shells[..]
        && (!faults.wants_warnings()
            || volume_sign::is_surely_positive(model, shell)?
            || matches!(measure::is_inside_out(model, shell), Ok(Some(false))))
    {
        return Ok(());
    }
    let (mut walls, is_alone) = (Vec::new(), shells.len() == 1);
    for shell in shells {
        // An open or unbounded shell has no inside.
        if (is_alone || model.is_closed(&shell)?)
            && let Ok(Some(volume)) = measure::enclosed_volume(model, &shell)
        {
            walls.push(Wall { shell, volume });
        }
    }
    let by_size = |a: &usize, b: &usize| walls[*a].volume.abs().total_cmp(&walls[*b].volume.abs());
    let Some(largest) = (0..walls.len()).rev().max_by(by_size) else { return Ok(()) };
    let before = faults.list.len();
    if walls.len() > 1 {
        check_nesting(model, &walls, largest, faults)?;
    }
    let is_mirrored = walls[largest].shell.location().transform().is_mirror();
    if faults.list.len() == before && walls[largest].volume < 0.0 && !is_mirrored {
        faults.add(Code::InsideOutSolid).measuring(walls.iter().map(|wall| wall.volume).sum(), 0.0);
    }
    Ok(())
}

/// Every shell must lie in the material that each other one bounds.
fn check_nesting(model: &Model, walls: &[Wall], largest: usize, faults: &mut Faults) -> Result<()> {
    let mut outers: Vec<usize> =
        (0..walls.len()).filter(|&wall| walls[wall].volume > 0.0).collect();
    outers.sort_by_key(|&wall| wall != largest);
    if let [first, extra @ ..] = &outers[..]
        && !extra.is_empty()
    {
        for &wall in extra {
            let text = "the shell is an outer shell of the solid, as {0} is already";
            faults
                .add(Code::SeveralOuterShells)
                .on(&walls[wall].shell)
                .saying(text, &[&walls[*first].shell]);
        }
        return Ok(());
    }
    let classifiers = walls.iter().map(|wall| Classifier::new(model, &wall.shell));
    // Only a missing pcurve makes this fail, and the face's own check reports that.
    let Ok(classifiers) = classifiers.collect::<Result<Vec<_>, _>>() else { return Ok(()) };
    let bounds = |&wall: &usize| classifiers[wall].bounds();
    let cavities =
        BoxTree::new((0..walls.len()).filter(|wall| !outers.contains(wall)).collect(), bounds);
    for (number, wall) in walls.iter().enumerate() {
        let Some(point) = probe(model, &wall.shell)? else { continue };
        let excludes = |&other: &usize| {
            let void =
                if walls[other].volume > 0.0 { Containment::Outside } else { Containment::Inside };
            other != number && classifiers[other].classify_enclosed(point, CONFUSION) == void
        };
        let Some(other) =
            outers.iter().chain(cavities.near(point, 0.0)).copied().filter(excludes).min()
        else {
            continue;
        };
        let text = if walls[other].volume > 0.0 {
            "the cavity lies outside {0}"
        } else {
            "the shell lies inside the cavity {0}"
        };
        // OpenCASCADE tests a shell only against those that come before it.
        let severity = if other < number { Severity::Error } else { Severity::Warning };
        faults
            .add(Code::CavityOutside)
            .on(&wall.shell)
            .at(point)
            .saying(text, &[&walls[other].shell])
            .graded(severity);
    }
    Ok(())
}

/// A point of the shell: the middle of its first edge that has a curve.
fn probe(model: &Model, shell: &Shape) -> Result<Option<DVec3>> {
    for edge in model.explore::<Edge>(shell)? {
        if let Some(curve) = model.curve(&edge)? {
            return Ok(Some(curve.point(near_part(curve.range()).at(0.5))));
        }
    }
    landmark(model, shell)
}

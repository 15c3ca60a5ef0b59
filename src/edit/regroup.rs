//! What becomes of wires, shells, solids and compsolids that have lost children.

use rustc_hash::FxHashSet;

use super::{Edited, Result};
use crate::make;
use crate::topo::{
    Fate, Flag, Images, Inventory, Kind, Model, Rebuilder, Shape, ShapeKey, ShapeSet, Shapes,
    Shell, Solid, Substitutions, connected_groups,
};

pub(super) struct Regrouper<'a> {
    /// The shapes that are removed outright.
    removed: &'a ShapeSet,
    keep_solids: bool,
    /// New shells that removal has left with a boundary.
    opened: FxHashSet<ShapeKey>,
}

impl<'a> Regrouper<'a> {
    pub fn new(removed: &'a ShapeSet, keep_solids: bool) -> Self {
        Self { removed, keep_solids, opened: FxHashSet::default() }
    }

    /// Applies the substitutions, and regroups what has lost children.
    pub fn rebuild(
        mut self,
        model: &mut Model,
        inventory: &mut Inventory,
        substitutions: Substitutions,
    ) -> Result<(Shape, Images)> {
        // The engine knows only the errors of topology, so any other waits here until it has finished.
        let mut failure = None;
        let rebuilt = model.rebuild_with(inventory, substitutions, |rebuilder, old, children| {
            self.regroup(rebuilder, old, children).or_else(|error| {
                failure.get_or_insert(error);
                Ok(Shapes::new())
            })
        });
        failure.map_or_else(|| Ok(rebuilt?), Err)
    }

    fn regroup(
        &mut self,
        rebuilder: &mut Rebuilder<'_>,
        old: &Shape,
        children: &[Shape],
    ) -> Result<Shapes> {
        match old.kind() {
            Kind::Wire | Kind::Shell if self.has_lost_child(rebuilder.model, old)? => {
                self.pieces(rebuilder, old, children)
            }
            Kind::Solid if !self.keep_solids => self.solids(rebuilder, old, children),
            Kind::CompSolid if children.iter().any(|child| child.kind() != Kind::Solid) => {
                Ok([rebuilder.model.group(Kind::Compound, children.iter().cloned())?].into())
            }
            _ => Ok(rebuilder.refill_or_drop(old, children)?),
        }
    }

    fn has_lost_child(&self, model: &Model, old: &Shape) -> Result<bool> {
        Ok(model.children(old)?.any(|child| self.removed.contains(&child)))
    }

    /// One wire or shell for each connected group of the remaining children.
    fn pieces(
        &mut self,
        rebuilder: &mut Rebuilder<'_>,
        old: &Shape,
        children: &[Shape],
    ) -> Result<Shapes> {
        let link = if old.kind() == Kind::Wire { Kind::Vertex } else { Kind::Edge };
        let groups = connected_groups(rebuilder.model, children, link);
        let mut pieces = Shapes::new();
        for group in groups {
            let piece = rebuilder.refill(old, &group)?;
            if !rebuilder.model.flags(&piece)?.contains(Flag::Closed) {
                self.opened.insert(piece.key());
            }
            pieces.push(piece);
        }
        Ok(pieces)
    }

    /// The solid if its shells still enclose it, several if it has fallen into closed pieces, and else its loose
    /// children.
    fn solids(
        &self,
        rebuilder: &mut Rebuilder<'_>,
        old: &Shape,
        children: &[Shape],
    ) -> Result<Shapes> {
        let before = rebuilder.model.children(old)?.filter(bounds).count();
        let (shells, others): (Vec<_>, Vec<_>) = children.iter().cloned().partition(bounds);
        if shells.iter().any(|shell| self.opened.contains(&shell.key())) {
            return Ok(children.into());
        }
        if shells.len() == before {
            return Ok(rebuilder.refill_or_drop(old, children)?);
        }
        let groups = solids_of(rebuilder.model, &shells)?;
        match groups.len() {
            0 => Ok(children.into()),
            1 => Ok(rebuilder.refill_or_drop(old, children)?),
            _ => groups
                .iter()
                .map(|group| Ok(rebuilder.refill(old, group)?))
                .chain(others.into_iter().map(Ok))
                .collect(),
        }
    }
}

/// Goes on from an edit of `root` that kept solids, by dividing those that have fallen into closed pieces. If it
/// `has_split_faces`, a shell may have come apart too.
pub(super) fn separate_solids(
    model: &mut Model,
    root: &Shape,
    edited: Edited,
    has_split_faces: bool,
) -> Result<Edited> {
    let (mut substitutions, mut divides) = (Substitutions::default(), false);
    for old in model.subshapes::<Solid>(root)? {
        let Some(Fate::Changed(new)) = edited.history.fate(&old) else { continue };
        let [new] = &new[..] else { continue };
        let (whole, others): (Vec<_>, Vec<_>) = model.children(new)?.partition(bounds);
        let mut shells = Vec::new();
        for shell in whole {
            let faces = Vec::from_iter(model.children(&shell)?.filter(|_| has_split_faces));
            let pieces = connected_groups(model, &faces, Kind::Edge);
            if pieces.len() < 2 {
                shells.push(shell);
                continue;
            }
            let pieces = pieces.into_iter().map(|faces| model.group(Kind::Shell, faces));
            let pieces = pieces.collect::<Result<Vec<_>, _>>()?;
            substitutions.replace_finally(&shell, pieces.iter().cloned());
            shells.extend(pieces);
            divides = true;
        }
        if shells.len() <= model.children(&old)?.filter(bounds).count() {
            continue;
        }
        let groups = solids_of(model, &shells)?;
        if groups.len() > 1 {
            let solids = groups.into_iter().map(|group| model.group(Kind::Solid, group));
            let solids = solids.collect::<Result<Vec<_>, _>>()?;
            substitutions.replace_finally(new, solids.into_iter().chain(others));
            divides = true;
        }
    }
    if !divides {
        return Ok(edited);
    }
    let mut inventory = Inventory::of(model, edited.shape())?;
    let rebuilt =
        Regrouper::new(&ShapeSet::default(), true).rebuild(model, &mut inventory, substitutions)?;
    Ok(edited.then(&Edited::new(model, inventory, rebuilt)?))
}

fn bounds(child: &Shape) -> bool {
    child.kind() == Kind::Shell && child.orientation().is_boundary()
}

/// The closed shells of each solid that they form as they are oriented; none if one is flat, or a cavity has lost the
/// shell around it.
fn solids_of(model: &Model, shells: &[Shape]) -> Result<Vec<Vec<Shape>>> {
    let shells: Vec<Shell> = shells.iter().map(Shape::cast).collect::<Result<_, _>>()?;
    let given: FxHashSet<_> = shells.iter().collect();
    let groups = make::nested_enclosing_shells(model, &shells)?;
    if groups.iter().flatten().filter(|shell| given.contains(shell)).count() < given.len() {
        return Ok(Vec::new());
    }
    Ok(groups.into_iter().map(|group| group.into_iter().map(Shape::from).collect()).collect())
}

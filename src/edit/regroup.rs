//! What becomes of wires, shells, solids and compsolids that have lost children.

use rustc_hash::FxHashSet;

use crate::make;
use crate::topo::{
    Flag, Kind, Model, Rebuilder, Result, Shape, ShapeKey, ShapeSet, Shapes, Shell,
    connected_groups,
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

    pub fn regroup(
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
            _ => rebuilder.refill_or_drop(old, children),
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
        let bounds =
            |child: &Shape| child.kind() == Kind::Shell && child.orientation().is_boundary();
        let before = rebuilder.model.children(old)?.filter(bounds).count();
        let (shells, others): (Vec<_>, Vec<_>) = children.iter().cloned().partition(bounds);
        if shells.iter().any(|shell| self.opened.contains(&shell.key())) {
            return Ok(children.into());
        }
        if shells.len() == before {
            return rebuilder.refill_or_drop(old, children);
        }
        let groups = solids_of(rebuilder.model, &shells).unwrap_or_default();
        match groups.len() {
            0 => Ok(children.into()),
            1 => rebuilder.refill_or_drop(old, children),
            _ => groups
                .iter()
                .map(|group| rebuilder.refill(old, group))
                .chain(others.into_iter().map(Ok))
                .collect(),
        }
    }
}

/// The closed shells of each solid that they form as they are oriented; `None` if a cavity has lost the shell around
/// it.
fn solids_of(model: &Model, shells: &[Shape]) -> Option<Vec<Vec<Shape>>> {
    let shells: Vec<Shell> = shells.iter().map(Shape::cast).collect::<Result<_>>().ok()?;
    let given: FxHashSet<_> = shells.iter().collect();
    let groups = make::nested_shells(model, &shells).ok()?;
    let is_as_given = groups.iter().flatten().all(|shell| given.contains(shell));
    is_as_given.then(|| {
        groups.into_iter().map(|group| group.into_iter().map(Shape::from).collect()).collect()
    })
}

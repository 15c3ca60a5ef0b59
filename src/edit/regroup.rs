//! What becomes of wires, shells, solids and compsolids that have lost children.

use rustc_hash::FxHashSet;

use crate::topo::{
    Edge, Kind, Model, Rebuilder, Result, Shape, ShapeKey, Shapes, Vertex, connected_groups,
};

pub(super) struct Regrouper<'a> {
    /// The forward shapes that are removed outright.
    removed: &'a FxHashSet<Shape>,
    keep_solids: bool,
    /// New shells that removal has left with a boundary.
    opened: FxHashSet<ShapeKey>,
}

impl<'a> Regrouper<'a> {
    pub fn new(removed: &'a FxHashSet<Shape>, keep_solids: bool) -> Self {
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
        Ok(model.children(old)?.any(|child| self.removed.contains(&child.forward())))
    }

    /// One wire or shell for each connected group of the remaining children.
    fn pieces(
        &mut self,
        rebuilder: &mut Rebuilder<'_>,
        old: &Shape,
        children: &[Shape],
    ) -> Result<Shapes> {
        let groups = match old.kind() {
            Kind::Wire => connected_groups::<Vertex>(rebuilder.model, children)?,
            _ => connected_groups::<Edge>(rebuilder.model, children)?,
        };
        let mut pieces = Shapes::new();
        for group in groups {
            let piece = rebuilder.refill(old, &group)?;
            if !rebuilder.model.flags(&piece)?.contains(crate::topo::Flag::Closed) {
                self.opened.insert(piece.key());
            }
            pieces.push(piece);
        }
        Ok(pieces)
    }

    /// The solid if its shells still enclose it, and otherwise its loose children.
    fn solids(
        &self,
        rebuilder: &mut Rebuilder<'_>,
        old: &Shape,
        children: &[Shape],
    ) -> Result<Shapes> {
        let bounds =
            |child: &Shape| child.kind() == Kind::Shell && child.orientation().is_boundary();
        let before = rebuilder.model.children(old)?.filter(bounds).count();
        let shells: Vec<_> = children.iter().filter(|child| bounds(child)).collect();
        if shells.len() != before || shells.iter().any(|shell| self.opened.contains(&shell.key())) {
            return Ok(children.into());
        }
        rebuilder.refill_or_drop(old, children)
    }
}

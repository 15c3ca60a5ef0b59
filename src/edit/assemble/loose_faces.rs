//! Which faces are to be joined, and what holds them.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashSet};

use crate::algo::{Coedge, Incidence};
use crate::edit::Result;
use crate::topo::{Face, Images, Kind, Model, Shape};

/// Where a face was found, as indices into [`LooseFaces::holders`] and [`LooseFaces::shells`].
#[derive(Clone, Copy)]
pub(in crate::edit) struct Origin {
    pub holder: usize,
    pub shell: Option<usize>,
}

/// The faces of a shape that are not yet part of a finished solid. All shapes are as they are seen from the root.
#[derive(Default)]
pub(in crate::edit) struct LooseFaces {
    /// The loose faces, loose shells and unfinished solids.
    pub holders: Vec<Shape>,
    pub shells: Vec<Shape>,
    pub faces: Vec<Face>,
    pub origins: Vec<Origin>,
    /// What the holders hold besides boundary faces, such as internal ones, each with a face whose shell or solid is to take it in.
    pub embedded: Vec<(usize, Shape)>,
    /// The solids that stay as they are.
    pub finished: Vec<Shape>,
}

impl LooseFaces {
    /// A solid is finished if its faces close up, agree in orientation, and `accept` has no objection. What shares
    /// a face with a finished solid is left alone too, unless `may_share` and it has other faces.
    pub fn of(
        model: &Model,
        root: &Shape,
        may_share: bool,
        accept: impl Fn(&Shape) -> Result<bool> + Sync + Send,
    ) -> Result<Self> {
        let units = units(model, root)?;
        let verdicts = crate::parallel::map(&units, |unit| -> Result<bool> {
            Ok(unit.kind() == Kind::Solid && is_watertight(model, unit)? && accept(unit)?)
        });
        let (mut loose, mut unfinished) = (Self::default(), Vec::new());
        for (unit, is_finished) in units.into_iter().zip(verdicts) {
            if is_finished? { &mut loose.finished } else { &mut unfinished }.push(unit);
        }
        let mut taken = FxHashSet::default();
        for solid in loose.finished.iter().filter(|_| !unfinished.is_empty()) {
            taken.extend(model.explore::<Face>(solid)?.map(|face| face.forward()));
        }
        let mut seen = IndexSet::default();
        for holder in unfinished {
            let faces = || model.explore::<Face>(&holder);
            let is_taken = |face: &Face| taken.contains(&face.forward());
            if faces()?.any(|face| face.orientation().is_boundary() && !is_taken(&face))
                && (may_share || !faces()?.any(|face| is_taken(&face)))
            {
                loose.take_apart(model, holder, &mut seen)?;
            }
        }
        Ok(loose)
    }

    fn take_apart(
        &mut self,
        model: &Model,
        holder: Shape,
        seen: &mut IndexSet<Shape, FxBuildHasher>,
    ) -> Result<()> {
        let mut origin = Origin { holder: self.holders.len(), shell: None };
        let (mut walk, mut host, mut embedded) = (model.walk(&holder)?, 0, Vec::new());
        while let Some(part) = walk.next() {
            match part.kind() {
                Kind::Solid => walk.descend(part),
                Kind::Shell if part.orientation().is_boundary() => {
                    origin.shell = Some(self.shells.len());
                    self.shells.push(part.clone());
                    walk.descend(part);
                }
                Kind::Face if part.orientation().is_boundary() => {
                    let (index, is_new) = seen.insert_full(part.forward());
                    if is_new {
                        self.faces.push(part.cast()?);
                        self.origins.push(origin);
                    }
                    host = index;
                }
                _ => embedded.push(part),
            }
        }
        self.embedded.extend(embedded.into_iter().map(|shape| (host, shape)));
        self.holders.push(holder);
        Ok(())
    }

    /// Moves on to the result of a rebuild that changed edges and vertices only.
    pub fn follow(&mut self, images: &Images) -> Result<()> {
        for face in &mut self.faces {
            *face = image_of(images, face).cast()?;
        }
        let embedded = self.embedded.iter_mut().map(|(_, shape)| shape);
        for shape in self.holders.iter_mut().chain(&mut self.shells).chain(embedded) {
            *shape = image_of(images, shape);
        }
        Ok(())
    }
}

/// What stands for a shape that became one other shape or stayed as it was.
pub(in crate::edit) fn image_of(images: &Images, shape: &Shape) -> Shape {
    match images.get(shape).and_then(|images| images.first()) {
        Some(image) => image.oriented(shape.orientation().compose(image.orientation())),
        None => shape.clone(),
    }
}

/// The distinct faces, shells and solids that are in nothing but compounds and compsolids.
fn units(model: &Model, root: &Shape) -> Result<Vec<Shape>> {
    let (mut units, mut seen, mut walk) = (Vec::new(), FxHashSet::default(), model.walk(root)?);
    while let Some(shape) = walk.next() {
        if shape.orientation().is_boundary() && seen.insert(shape.forward()) {
            match shape.kind() {
                Kind::Compound | Kind::CompSolid => walk.descend(shape),
                Kind::Solid | Kind::Shell | Kind::Face => units.push(shape),
                _ => {}
            }
        }
    }
    Ok(units)
}

/// Whether each shell runs along each of its edges as often one way as the other.
fn is_watertight(model: &Model, solid: &Shape) -> Result<bool> {
    for shell in model.children(solid)?.filter(|child| child.kind() == Kind::Shell) {
        let incidence = Incidence::of(model, &Vec::from_iter(model.explore(&shell)?))?;
        if !incidence.edges.values().all(|coedges| Coedge::are_balanced(coedges)) {
            return Ok(false);
        }
    }
    Ok(true)
}

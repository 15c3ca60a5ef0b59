//! Removing faces.

use std::borrow::Borrow;

use super::orphans::Removal;
use super::regroup::Regrouper;
use super::{Edited, Result, heal};
use crate::topo::{Face, Inventory, Model, Shape, Substitutions};

/// How [`remove_faces_with`] treats what the faces leave behind.
#[derive(Clone, Debug, Default)]
pub struct RemoveOptions {
    heal: bool,
    keep_solids: bool,
}

impl RemoveOptions {
    /// Also drops the inner wires that the faces leave in their neighbours, and whatever stood only on those faces,
    /// such as a pocket's floor or a boss's top. Removing the wall of a hole, pocket or boss then gives the plain solid
    /// back.
    #[must_use]
    pub fn heal(self, heal: bool) -> Self {
        Self { heal, ..self }
    }

    /// Keeps an opened solid as a solid, which is then invalid, instead of making it a shell.
    #[must_use]
    pub fn keep_solids(self, keep_solids: bool) -> Self {
        Self { keep_solids, ..self }
    }
}

/// Removes faces at any depth, with every pcurve, continuity and polygon that only they used.
///
/// A solid that is opened becomes a shell, a shell that falls apart becomes several, and emptied parents go. Where the
/// pieces no longer fit their parent, a compound holds them. Other placed instances of a face are left alone.
///
/// ```
/// use brepwright::{edit, make, topo::{Fate, Kind, Model}};
///
/// let mut model = Model::new();
/// let can = make::cylinder(&mut model, 10.0, 20.0)?;
/// let (wall, bottom) = (model.face(&can, 1)?, model.face(&can, 3)?);
/// let cup = edit::remove_faces(&mut model, &can, [&bottom])?;
///
/// assert_eq!(cup.shape().kind(), Kind::Shell);
/// assert_eq!(cup.history().fate(&bottom), Some(Fate::Deleted));
/// assert_eq!(cup.history().follow(&wall), [model.face(cup.shape(), 1)?]);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`NotASubshape`](crate::topo::Error::NotASubshape) for a face that is not in `shape` at that location; a dead
/// handle.
#[doc(alias = "BRepTools_ReShape::Remove")]
pub fn remove_faces(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
) -> Result<Edited> {
    remove_faces_with(model, shape, faces, &RemoveOptions::default())
}

/// As [`remove_faces`], with options.
///
/// # Errors
/// As [`remove_faces`], and [`Error::CannotHeal`](super::Error::CannotHeal) if healing would leave a solid open.
#[doc(alias = "BRepAlgoAPI_Defeaturing", alias = "ShapeUpgrade_RemoveInternalWires")]
pub fn remove_faces_with(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
    options: &RemoveOptions,
) -> Result<Edited> {
    let mut inventory = Inventory::of(model, shape)?;
    let mut removed =
        inventory.require(model, faces.into_iter().map(|face| face.borrow().clone()))?;
    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    let healing =
        if options.heal { heal::plan(model, shape, &removed)? } else { heal::Plan::default() };
    removed.extend(healing.cut_off.iter().cloned());
    for (old, wires) in healing.filled.iter().filter(|(old, _)| !removed.contains(old)) {
        let new = heal::face_with(model, old, wires)?;
        substitutions.replace(old, [new.clone()]);
        removal.faces.insert(old);
        inventory.admit(model, &new)?;
    }
    removed.shapes().iter().for_each(|face| substitutions.remove(face));
    removal.faces.extend(removed.shapes().iter().cloned());
    removal.lift_loose_edges(model, inventory.shapes(), &mut substitutions)?;
    removal.drop_orphans(model, inventory.shapes(), &mut substitutions);

    let regrouper = Regrouper::new(&removed, options.keep_solids);
    let rebuilt = regrouper.rebuild(model, &mut inventory, substitutions)?;
    let edited = Edited::new(model, inventory, rebuilt)?;
    healing.check_result(model, shape, &edited)?;
    Ok(edited)
}

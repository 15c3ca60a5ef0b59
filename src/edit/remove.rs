//! Removing faces.

use std::borrow::Borrow;

use super::heal::inner_wires::{Plan, face_with};
use super::orphans::Removal;
use super::regroup::Regrouper;
use super::{Edited, Result, heal};
use crate::topo::{Face, Images, Inventory, Model, Shape, ShapeSet, Substitutions};

/// How [`remove_faces_with`] treats what the faces leave behind.
#[derive(Clone, Debug, Default)]
pub struct RemoveOptions {
    heal: bool,
    keep_solids: bool,
}

impl RemoveOptions {
    /// Closes the wound by extending the neighbours until they meet, so that removing a fillet, chamfer, slot or hole gives
    /// the solid without it. Neighbours that turn out to be one face are merged. Other faces go only if the neighbours
    /// cannot meet without that, as a pocket's floor goes with its walls; the history has them as deleted.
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
/// As [`remove_faces`], and [`Error::CannotHeal`](super::Error::CannotHeal) if the neighbours cannot
/// be made to meet, or would then be invalid or pass through other faces.
#[doc(alias = "BRepAlgoAPI_Defeaturing", alias = "ShapeUpgrade_RemoveInternalWires")]
pub fn remove_faces_with(
    model: &mut Model,
    shape: &Shape,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
    options: &RemoveOptions,
) -> Result<Edited> {
    let inventory = Inventory::of(model, shape)?;
    let removed = inventory.require(model, faces.into_iter().map(|face| face.borrow().clone()))?;
    if options.heal {
        model.transaction(|model| heal::heal(model, inventory, removed, options.keep_solids))
    } else {
        remove_planned(model, inventory, removed, &Plan::default(), options.keep_solids)
    }
}

/// Removes forward faces, and the inner wires and further faces of the plan.
pub(super) fn remove_planned(
    model: &mut Model,
    mut inventory: Inventory,
    mut removed: ShapeSet,
    healing: &Plan,
    keep_solids: bool,
) -> Result<Edited> {
    removed.extend(healing.cut_off.iter().cloned());
    let mut replaced = Vec::new();
    for (old, wires) in healing.filled.iter().filter(|(old, _)| !removed.contains(old)) {
        replaced.push([old.clone().into(), face_with(model, old, wires)?]);
    }
    let rebuilt = rebuild_without(model, &mut inventory, &removed, &replaced, keep_solids)?;
    Edited::new(model, inventory, rebuilt)
}

/// Rebuilds the inventory's root without some forward faces, and with the second of each pair of faces for the first.
pub(super) fn rebuild_without(
    model: &mut Model,
    inventory: &mut Inventory,
    removed: &ShapeSet,
    replaced: &[[Shape; 2]],
    keep_solids: bool,
) -> Result<(Shape, Images)> {
    let (mut substitutions, mut removal) = (Substitutions::default(), Removal::default());
    for [old, new] in replaced {
        substitutions.replace(old, [new.clone()]);
        removal.faces.insert(&old.forward());
        inventory.admit(model, new)?;
    }
    removed.shapes().iter().for_each(|face| substitutions.remove(face));
    removal.faces.extend(removed.shapes().iter().cloned());
    removal.lift_loose_edges(model, inventory.shapes(), &mut substitutions)?;
    removal.drop_orphans(model, inventory.shapes(), &mut substitutions);

    Regrouper::new(removed, keep_solids).rebuild(model, inventory, substitutions)
}

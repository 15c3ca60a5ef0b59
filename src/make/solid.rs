//! Solids from closed shells.

use std::borrow::Borrow;

use super::Result;
use super::limits::at_least;
use super::shell::{incidence, only, require_closed, sheets, shell_of};
use super::shell_nesting::nested_shells;
use crate::topo::{Face, Kind, Model, Shell, Solid, owned};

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
/// [`Error::BadJoint`](super::Error::BadJoint) if a shell is open or has only one side; [`Error::Disconnected`](super::Error::Disconnected) if the shells bound several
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

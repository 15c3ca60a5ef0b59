//! Removing faces so that their neighbours close the wound.
//!
//! Where the wounds are whole inner wires, those are dropped ([`inner_wires`]). Otherwise each [`wound`] is closed by
//! new edges that are traced on its neighbours' surfaces ([`search`], [`route`], [`closure`]), many wounds to a rebuild
//! ([`healer`]). A closure may reach edges beyond the rim ([`overtaken`]). Only if that fails do faces go that were not named ([`enlarge`]).

mod batch;
mod closure;
mod enlarge;
mod healer;
pub(super) mod inner_wires;
mod overtaken;
mod round;
mod route;
mod search;
mod wound;

pub(super) use healer::Healer;
pub(super) use round::Licence;

use super::local::{Adjacency, Failure};
use super::{Edited, Error, Result};
use crate::topo::{Face, Inventory, Kind, Model, Shape, ShapeSet, connected_groups};
use inner_wires::Refusal;

/// Removes forward faces of the inventory's root, and closes every wound that they leave in a solid.
pub(super) fn heal(
    model: &mut Model,
    inventory: Inventory,
    removed: ShapeSet,
    keep_solids: bool,
) -> Result<Edited> {
    let root = inventory.root().clone();
    if let Ok(plan) = inner_wires::plan(model, &root, &removed)?
        && plan.cut_off.is_empty()
        && !plan.leaves_open
        && let Ok(edited) = plan.apply(model, inventory, removed.clone(), keep_solids)?
    {
        return Ok(edited);
    }
    let groups = connected_groups(model, removed.shapes(), Kind::Vertex);
    let groups =
        groups.iter().map(|group| group.iter().map(Shape::cast).collect::<Result<Vec<Face>, _>>());
    let mut healer = Healer::new(model, &root, groups.collect::<Result<_, _>>()?, keep_solids)?;
    healer.run(model, Licence::Named)?;
    if healer.remaining().count() > 1 {
        // The walls of a slit do not touch, but go together.
        let adjacency = Adjacency::of(model, healer.shape())?;
        let neighbours = |model: &Model, faces: &[Face]| {
            let faces = Vec::from_iter(faces.iter().filter_map(|face| adjacency.number(face)));
            let around = adjacency.neighbours(model, &faces)?.into_iter();
            Ok(around.map(|face| adjacency.faces[face].clone().into()).collect())
        };
        healer.run_united(model, neighbours)?;
    }
    healer.run(model, Licence::Cutting)?;
    if !healer.is_done() {
        // The floor of a pocket and the top of a boss go with their walls.
        drop_inner_wires(model, &mut healer, keep_solids, false)?;
    }
    healer.run(model, Licence::Enlarged)?;
    // A sheet may stay open.
    if !healer.is_done()
        && let Some(refused) = drop_inner_wires(model, &mut healer, keep_solids, true)?
    {
        return Err(refusal(model, &root, &healer, refused)?);
    }
    Ok(healer.into_edited())
}

/// Heals all that is left by dropping inner wires, or gives a place where that leaves a solid open.
fn drop_inner_wires(
    model: &mut Model,
    healer: &mut Healer,
    keep_solids: bool,
    may_stay_open: bool,
) -> Result<Option<Refusal>> {
    let shape = healer.shape().clone();
    let removed: ShapeSet = healer
        .remaining()
        .flat_map(|(_, faces)| faces)
        .map(|face| Shape::from(face.forward()))
        .collect();
    let plan = match inner_wires::plan(model, &shape, &removed)? {
        Ok(plan) if healer.has_root_blend() && plan.first_tear.is_some() => {
            return Ok(plan.first_tear.map(|tear| (tear, None)));
        }
        Ok(plan) if may_stay_open || !plan.leaves_open => plan,
        other => return Ok(other.err().map(|tear| (tear, None))),
    };
    let inventory = Inventory::of(model, &shape)?;
    Ok(plan
        .apply(model, inventory, removed, keep_solids)?
        .map(|edited| healer.accept(&edited))
        .err())
}

fn refusal(
    model: &Model,
    root: &Shape,
    healer: &Healer,
    ((face, edge), crossing): Refusal,
) -> Result<Error> {
    let names = model.names(root)?;
    let touches = |faces: &[Face]| {
        faces.iter().any(|face| {
            model
                .explore::<Shape>(face)
                .is_ok_and(|mut parts| parts.any(|part| part.is_same(&edge)))
        })
    };
    let group =
        healer.remaining().find(|(_, faces)| touches(faces)).or_else(|| healer.remaining().next());
    let group = group.map_or(0, |(group, _)| group);
    let unknown = Failure::new("its neighbours do not meet", []);
    let crossing = crossing.map(|failure| healer.in_input(failure));
    let problem = crossing.as_ref().or(healer.failure(group)).unwrap_or(&unknown).describe(&names);
    let [shape, edge] = [&*face, &*edge].map(|shape| healer.original(shape));
    let (name, edge_name) = (model.name_in(root, &shape)?, model.name_in(root, &edge)?);
    let mut faces = Vec::from_iter(healer.given(group).iter().filter_map(|face| names.name(face)));
    faces.sort_by_key(|name| name.number());
    let (faces, problem) = (faces.into(), problem.into());
    Ok(Error::CannotHeal { faces, problem, shape, name, edge, edge_name })
}

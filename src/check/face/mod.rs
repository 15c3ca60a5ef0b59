//! A face: its edges on its surface, and its wires in (u,v). Each step runs only on what passed the one before.

mod closure;
mod crossing;
mod nesting;
mod pcurves;
mod pinch;
mod polygon;
mod retrace;
mod scaled;

use rustc_hash::FxHashSet;

use super::fault::Faults;
use super::wire::Chain;
use super::{Code, vertex};
use crate::geom::{CONFUSION, ParameterSpace, Surface};
use crate::topo::{Face, Kind, Model, PlacedRef, Result};
use polygon::WirePolygon;

/// The forward face under check.
struct CheckedFace<'m> {
    model: &'m Model,
    face: &'m Face,
    surface: PlacedRef<'m, Surface>,
}

pub(super) fn check(model: &Model, face: &Face, faults: &mut Faults) -> Result<()> {
    let Some(surface) = model.surface(face)? else {
        let fault = faults.add(Code::MissingSurface);
        if model.triangulation(face)?.is_some() {
            fault.saying("the face has a mesh but no surface", &[]);
        }
        return Ok(());
    };
    let checked = CheckedFace { model, face, surface };
    let chains = chains(&checked, faults)?;
    if chains.is_empty() && faults.wants_warnings() && is_closed(&checked.surface) {
        faults.add(Code::MissingSeam);
    }
    let mut polygons = Vec::with_capacity(chains.len());
    for chain in &chains {
        let pcurves = pcurves::check(&checked, chain, faults)?;
        if chain.is_one_piece()
            && chain.check_as_boundary(model, faults)?
            && let Some(pcurves) = pcurves
            && closure::check(&checked, chain, &pcurves, faults)?
        {
            polygons.push(WirePolygon::new(chain, pcurves));
        }
    }
    if crossing::check(&checked, &polygons, faults)? && polygons.len() == chains.len() {
        for polygon in &polygons {
            retrace::check(&checked, polygon, faults);
            pinch::check(&checked, polygon, faults)?;
        }
        nesting::check(&checked, &polygons, faults)?;
        scaled::check(&checked, &polygons, faults)?;
    }
    Ok(())
}

/// Whether the surface has no border: it goes round both ways, or one way between two poles.
fn is_closed(surface: &PlacedRef<'_, Surface>) -> bool {
    let surface = surface.stored_geometry();
    let space = ParameterSpace::new(surface, CONFUSION);
    let periods = space.periods.iter().flatten().count();
    surface.untrimmed() == surface && (periods == 2 || periods == 1 && space.poles.len() > 1)
}

/// The face's distinct wires. Its vertices are checked on the way.
fn chains(checked: &CheckedFace<'_>, faults: &mut Faults) -> Result<Vec<Chain>> {
    let CheckedFace { model, face, surface } = checked;
    let children = model.children(face)?;
    let has_several_wires =
        model.stored_children(face)?.iter().filter(|child| child.kind() == Kind::Wire).count() > 1;
    let (mut chains, mut seen) = (Vec::with_capacity(children.len()), FxHashSet::default());
    for child in children {
        if child.kind() == Kind::Vertex {
            vertex::check_in_face(model, &child.cast()?, face, surface, faults)?;
        } else if has_several_wires && !seen.insert(child.forward()) {
            faults.add(Code::RepeatedWire).on(&child);
        } else {
            if has_several_wires && !child.orientation().is_boundary() {
                let text = format!(
                    "the face has other wires, so this one may not be {}, though its edges may",
                    child.orientation()
                );
                faults.add(Code::MisorientedChild).on(&child).saying(text, &[]);
            }
            let chain = Chain::new(model, &child.cast()?)?;
            for vertex in &chain.vertices {
                vertex::check_in_face(model, vertex, face, surface, faults)?;
            }
            chains.push(chain);
        }
    }
    Ok(chains)
}

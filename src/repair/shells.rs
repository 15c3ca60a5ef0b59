//! Shells that are in pieces, or whose faces disagree on the outside.

use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use super::Result;
use super::job::{Job, Rebuilt, counted};
use crate::algo::{Incidence, TShapeEdits};
use crate::check::Code;
use crate::topo::{Face, Kind, Model, Shape, ShapeKey, Shapes, connected_groups};

pub(super) fn separate(job: &mut Job<'_>) -> Result<Rebuilt> {
    let (holders, mut edits) = (job.holders()?, TShapeEdits::default());
    let is_wire = |code| code == Code::DisconnectedWire;
    let mut wholes = job.blamed_for(&holders, Kind::Wire, is_wire);
    wholes.retain(|wire| holders.above(job.model, wire.key(), Kind::Face).is_empty());
    wholes.extend(job.blamed_for(&holders, Kind::Shell, |code| !is_wire(code)));
    let compsolids = compsolids(job)?;
    for whole in wholes {
        let link = if whole.kind() == Kind::Wire { Kind::Vertex } else { Kind::Edge };
        let mut groups = connected_groups(job.model, job.model.stored_children(&whole)?, link);
        if groups.len() == 1 && whole.kind() == Kind::Shell {
            groups = manifold_parts(job.model, &whole)?;
        }
        let pieces = groups.into_iter().map(|group| job.model.group(whole.kind(), group));
        let pieces = pieces.collect::<Result<Shapes, _>>()?;
        if pieces.len() < 2 {
            continue;
        }
        let solids = holders.above(job.model, whole.key(), Kind::Solid);
        let is_closed = |piece: &Shape| job.model.is_closed(piece) == Ok(true);
        let (closed, open): (Vec<_>, Vec<_>) = pieces.iter().cloned().partition(is_closed);
        let mut note = format!("made a {} of each of its {} pieces", whole.kind(), pieces.len());
        match &solids[..] {
            _ if solids.is_empty() || open.is_empty() => {
                edits.replacements.insert(whole.key(), pieces);
            }
            // Open pieces bound nothing, so the solid is what the others make it.
            [(solid, used)]
                if !closed.is_empty() && !edits.replacements.contains_key(&solid.key()) =>
            {
                let stored = job.model.stored_children(solid)?.iter();
                let others = stored.filter(|child| *child != used).cloned();
                let children =
                    closed.iter().map(|piece| used.compose(piece)).chain(others).collect();
                edits.replacements.insert(solid.key(), [job.refilled(solid, children)?].into());
                let (host, solid) =
                    compsolids.get(&solid.key()).cloned().unwrap_or((solid.clone(), solid.clone()));
                let loose = open.iter().map(|piece| solid.compose(&used.compose(piece)));
                edits.replacements.entry(host.key()).or_insert([host].into()).extend(loose);
                note += &format!(", and set {} beside its solid", counted(open.len(), "open one"));
            }
            _ => continue,
        }
        job.note(&whole, note);
    }
    job.apply(&edits)
}

/// For each solid of a compsolid, that compsolid and its use of the solid. A shell can only be set beside the whole.
fn compsolids(job: &Job<'_>) -> Result<FxHashMap<ShapeKey, (Shape, Shape)>> {
    let mut found = FxHashMap::default();
    for holder in job.model.tshapes(&job.root)?.into_iter().map(|key| job.model.shape_of(key)) {
        let solids =
            job.model.stored_children(&holder)?.iter().filter(|_| holder.kind() == Kind::CompSolid);
        found.extend(solids.map(|used| (used.key(), (holder.clone(), used.clone()))));
    }
    Ok(found)
}

/// The faces, grouped across the edges at which just two meet.
fn manifold_parts(model: &Model, shell: &Shape) -> Result<Vec<Vec<Shape>>> {
    let faces: Vec<Face> = model.explore(shell)?.collect();
    let mut components = Incidence::of(model, &faces)?.components(|coedges| coedges.len() == 2);
    let mut parts = IndexMap::<_, Vec<Shape>>::new();
    for (index, face) in faces.into_iter().enumerate() {
        parts.entry(components.find(index)).or_default().push(face.into());
    }
    Ok(parts.into_values().collect())
}

/// In each connected sheet, the faces that are in the minority are reversed.
pub(super) fn orient(job: &mut Job<'_>) -> Result<Rebuilt> {
    let mut edits = TShapeEdits::default();
    for shell in job.blamed(&job.holders()?, Kind::Shell) {
        let mut faces: Vec<Face> = job.model.explore(&shell)?.collect();
        let before = job.notes.len();
        for sheet in Incidence::of(job.model, &faces)?.sheets().members() {
            let minority =
                2 * sheet.iter().filter(|(_, is_turned)| *is_turned).count() <= sheet.len();
            for (index, _) in sheet.into_iter().filter(|&(_, is_turned)| is_turned == minority) {
                faces[index] = faces[index].reversed();
                job.note(&faces[index], "reversed it, to agree with its shell");
            }
        }
        if job.notes.len() > before {
            let new = job.refilled(&shell, faces.into_iter().map(Shape::from).collect())?;
            edits.replacements.insert(shell.key(), [new].into());
        }
    }
    job.apply(&edits)
}

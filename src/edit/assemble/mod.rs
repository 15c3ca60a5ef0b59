//! Grouping faces that share edges into shells and solids, and putting those where the faces were.

mod loose_faces;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::algo::Incidence;
use crate::edit::Result;
use crate::edit::regroup::Regrouper;
use crate::geom::SurfaceKind;
use crate::make;
use crate::topo::{
    Face, Images, Inventory, Kind, Model, Shape, ShapeSet, Shapes, Shell, Substitutions,
};
pub(super) use loose_faces::{LooseFaces, Origin, image_of};

/// Faces that hang together.
pub(super) struct Sheet {
    /// Each face's number, and whether it is to be turned over. Most are not.
    pub members: Vec<(usize, bool)>,
    has_edges: bool,
    has_rim: bool,
}

impl Sheet {
    pub fn faces(&self, loose: &LooseFaces) -> impl Iterator<Item = Face> {
        self.members.iter().map(|&(face, turned)| {
            if turned { loose.faces[face].reversed() } else { loose.faces[face].clone() }
        })
    }

    fn is_closed(&self, model: &Model, loose: &LooseFaces) -> Result<bool> {
        if self.has_edges {
            return Ok(!self.has_rim);
        }
        // A face without wires is its whole surface.
        let face = &loose.faces[self.members[0].0];
        let kind = model.surface(face)?.map(|surface| surface.stored_geometry().kind());
        Ok(matches!(kind, Some(SurfaceKind::Sphere | SurfaceKind::Torus)))
    }
}

/// The sheets in the order of their first faces, and each face's sheet.
pub(super) fn sheets(loose: &LooseFaces, incidence: &Incidence) -> (Vec<Sheet>, Vec<usize>) {
    let count = loose.faces.len();
    let (mut sheets, mut sheet_of, mut is_turned) =
        (Vec::new(), vec![0; count], vec![false; count]);
    for members in incidence.sheets().members() {
        for &(face, turned) in &members {
            (sheet_of[face], is_turned[face]) = (sheets.len(), turned);
        }
        sheets.push(Sheet { members, has_edges: false, has_rim: false });
    }
    for uses in incidence.edges.values() {
        let mut signed: SmallVec<[(usize, i64); 4]> = (uses.iter())
            .map(|used| {
                (
                    sheet_of[used.face],
                    if used.is_reversed() == is_turned[used.face] { 1 } else { -1 },
                )
            })
            .collect();
        signed.sort_unstable();
        for of_sheet in signed.chunk_by(|a, b| a.0 == b.0) {
            let sheet = &mut sheets[of_sheet[0].0];
            sheet.has_edges = true;
            sheet.has_rim |= of_sheet.iter().map(|(_, sign)| sign).sum::<i64>() != 0;
        }
    }
    for Sheet { members, .. } in &mut sheets {
        if 2 * members.iter().filter(|(_, turned)| *turned).count() > members.len() {
            members.iter_mut().for_each(|(_, turned)| *turned = !*turned);
        }
    }
    (sheets, sheet_of)
}

/// Rebuilds `root` around the shells and solids that the loose faces make. `earlier` are the images of the rebuild
/// that led to `root`, and those returned lead through both.
pub(super) fn assemble(
    model: &mut Model,
    root: &Shape,
    loose: &LooseFaces,
    incidence: &Incidence,
    earlier: Images,
) -> Result<(Shape, Images)> {
    let (sheets, sheet_of) = sheets(loose, incidence);
    let mut embedded = FxHashMap::<usize, Vec<Shape>>::default();
    for (host, shape) in &loose.embedded {
        embedded.entry(sheet_of[*host]).or_default().push(shape.clone());
    }
    let (mut shells, mut closed) = (Vec::new(), Vec::new());
    for (index, sheet) in sheets.iter().enumerate() {
        let hosted = embedded.get_mut(&index).into_iter();
        let inner_faces =
            hosted.flat_map(|all| all.extract_if(.., |shape| shape.kind() == Kind::Face));
        let is_closed = sheet.is_closed(model, loose)?;
        shells.push(shell_of(model, loose, sheet, is_closed, inner_faces.collect())?);
        closed.extend(is_closed.then_some(index));
    }
    let solids = solids(model, &mut shells, &closed, &mut embedded)?;

    let mut pieces = vec![Shapes::new(); loose.holders.len()];
    for (index, sheet) in sheets.iter().enumerate() {
        let place = &mut pieces[loose.origins[sheet.members[0].0].holder];
        match solids.get(&index) {
            Some((solid, is_outer)) => place.extend(is_outer.then(|| solid.clone())),
            None => place.push(shells[index].clone()),
        }
        place.extend(embedded.remove(&index).into_iter().flatten());
    }
    let (result, later) = put_in_place(model, root, loose, pieces)?;

    // Only a shell or a solid stands for one: a face that gave its place to a solid is still that face.
    let holders: ShapeSet = loose.holders.iter().cloned().collect();
    let mut later: Images = later.into_iter().filter(|(old, _)| !holders.contains(old)).collect();
    let mut last_seen = vec![usize::MAX; loose.shells.len()];
    for (index, sheet) in sheets.iter().enumerate() {
        for &(face, _) in &sheet.members {
            let origin = loose.origins[face];
            let Some(old) = origin.shell.filter(|&old| last_seen[old] != index) else { continue };
            last_seen[old] = index;
            record(&mut later, &loose.shells[old], &shells[index]);
            let new = solids.get(&index).map_or(&shells[index], |(solid, _)| solid);
            if loose.holders[origin.holder].kind() == Kind::Solid {
                record(&mut later, &loose.holders[origin.holder], new);
            }
        }
    }
    Ok((result, composed(earlier, later)))
}

fn record(images: &mut Images, old: &Shape, new: &Shape) {
    let new = new.oriented(old.orientation().compose(new.orientation()));
    let images = images.entry(old);
    if images.last() != Some(&new) {
        images.push(new);
    }
}

/// The second rebuild changes nothing smaller than a shell.
fn composed(mut earlier: Images, later: Images) -> Images {
    for (_, images) in earlier.iter_mut() {
        if let [only] = &images[..]
            && only.kind() < Kind::Face
            && *only == only.forward()
            && let Some(onward) = later.get(only)
        {
            *images = onward.clone();
        }
    }
    earlier.extend(later);
    earlier
}

/// The shell that held just these faces, or a new one. A loose face that joined nothing stays a face.
fn shell_of(
    model: &mut Model,
    loose: &LooseFaces,
    sheet: &Sheet,
    is_closed: bool,
    inner_faces: Vec<Shape>,
) -> Result<Shape> {
    let old = loose.origins[sheet.members[0].0].shell;
    let mut faces: Vec<Shape> = sheet.faces(loose).map(Shape::from).chain(inner_faces).collect();
    let is_as_before =
        sheet.members.iter().all(|&(face, turned)| !turned && loose.origins[face].shell == old);
    match old.map(|old| &loose.shells[old]) {
        Some(old) if is_as_before && model.stored_children(old)?.len() == faces.len() => {
            Ok(old.clone())
        }
        None if faces.len() == 1 && !is_closed => Ok(faces.remove(0)),
        _ => Ok(model.group(Kind::Shell, faces)?),
    }
}

/// Turns the closed shells to face away from the material, and gives each one's solid and whether it is the outer one.
/// A shell that encloses nothing gets none.
fn solids(
    model: &mut Model,
    shells: &mut [Shape],
    closed: &[usize],
    embedded: &mut FxHashMap<usize, Vec<Shape>>,
) -> Result<FxHashMap<usize, (Shape, bool)>> {
    let mut index_of = FxHashMap::<Shell, usize>::default();
    let mut candidates = Vec::new();
    for &index in closed {
        let shell: Shell = shells[index].cast()?;
        index_of.insert(shell.forward(), index);
        candidates.push(shell);
    }
    let mut solids = FxHashMap::default();
    for nest in make::nested_enclosing_shells(model, &candidates)? {
        let indices: Vec<usize> = nest.iter().map(|shell| index_of[&shell.forward()]).collect();
        let inside = indices.iter().filter_map(|index| embedded.remove(index)).flatten();
        let solid =
            model.group(Kind::Solid, nest.iter().cloned().map(Shape::from).chain(inside))?;
        for (&index, shell) in indices.iter().zip(nest) {
            shells[index] = shell.into();
            solids.insert(index, (solid.clone(), index == indices[0]));
        }
    }
    Ok(solids)
}

/// Replaces each holder by its pieces. Compounds that this leaves around a single shape go.
fn put_in_place(
    model: &mut Model,
    root: &Shape,
    loose: &LooseFaces,
    pieces: Vec<Shapes>,
) -> Result<(Shape, Images)> {
    let mut substitutions = Substitutions::default();
    for (holder, pieces) in loose.holders.iter().zip(pieces) {
        if pieces[..] != *std::slice::from_ref(holder) {
            substitutions.replace_finally(holder, pieces);
        }
    }
    let removed = Default::default();
    let inventory = &mut Inventory::of(model, root)?;
    let (mut result, images) =
        Regrouper::new(&removed, false).rebuild(model, inventory, substitutions)?;
    while result != *root && result.kind() == Kind::Compound {
        let mut children = model.children(&result)?;
        let (Some(only), None) = (children.next(), children.next()) else { break };
        result = only;
    }
    Ok((result, images))
}

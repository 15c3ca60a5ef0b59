//! Shells from faces that share edges.

use std::borrow::Borrow;

use rustc_hash::FxHashSet;

use super::limits::at_least;
use super::{Error, Result};
use crate::algo::{Incidence, Sheets};
use crate::topo::{Edge, Face, Kind, Model, Shell, Vertex, owned};

/// The shell of faces that share edges, each turned to agree with the first. For faces that only touch, see
/// `edit::sew`.
///
/// # Errors
/// [`Error::Disconnected`] if shared edges do not join all the faces; [`Error::BadJoint`] if an edge has more than two
/// faces or the faces have only one side; if there is no face, or one is given twice; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeShell")]
pub fn shell(
    model: &mut Model,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
) -> Result<Shell> {
    let faces: &[Face] = &owned(faces);
    at_least("a shell", 1, "one face", faces.len())?;
    let sheets = sheets(model, faces, &incidence(model, faces)?)?;
    shell_of(model, only("the shell", sheets)?)
}

/// The shell of faces that are known to make one.
pub(super) fn shell_of(model: &mut Model, faces: Vec<Face>) -> Result<Shell> {
    Ok(model.group(Kind::Shell, faces.into_iter().map(Face::into))?.cast()?)
}

/// The one piece that `what` must consist of.
pub(super) fn only<T>(what: &'static str, pieces: Vec<T>) -> Result<T> {
    let [piece] = <[T; 1]>::try_from(pieces)
        .map_err(|all| Error::Disconnected { what, pieces: all.len() })?;
    Ok(piece)
}

/// Fails if an edge bounds only one face.
pub(super) fn require_closed(model: &Model, incidence: &Incidence) -> Result<()> {
    let problem =
        "has only one face, so the shell is open; close it, as `edit::cap` does, or sew it";
    incidence.free().next().map_or(Ok(()), |(edge, _)| Err(bad_joint(model, edge, problem)?))
}

/// How the faces, which must be distinct, use their edges.
pub(super) fn incidence(model: &Model, faces: &[Face]) -> Result<Incidence> {
    let mut seen = FxHashSet::default();
    if let Some(twice) = faces.iter().find(|face| !seen.insert(face.forward())) {
        return Err(Error::unsuitable(twice, "is given twice; list each face once"));
    }
    Ok(Incidence::of(model, faces)?)
}

/// The connected sets of faces, in the order given, each face turned to agree with the first of its set.
pub(super) fn sheets(
    model: &Model,
    faces: &[Face],
    incidence: &Incidence,
) -> Result<Vec<Vec<Face>>> {
    let mut sheets = Sheets::new(faces.len());
    for (edge, uses) in &incidence.edges {
        let problem = match uses[..] {
            [_] => continue,
            [a, b] if sheets.join(a.face, b.face, a.clashes_with(b)) => continue,
            [_, _] => "closes a band with only one side; cut the band open",
            _ => "has more than two faces; make a shell of each sheet that meets there",
        };
        return Err(bad_joint(model, edge, problem)?);
    }
    let turned = |(face, is_turned): (usize, bool)| {
        if is_turned { faces[face].reversed() } else { faces[face].clone() }
    };
    Ok(sheets.members().into_iter().map(|sheet| sheet.into_iter().map(turned).collect()).collect())
}

/// A shell for each of the [`sheets`] of the faces.
pub(super) fn shells_of(model: &mut Model, faces: &[Face]) -> Result<Vec<Shell>> {
    let sheets = sheets(model, faces, &incidence(model, faces)?)?;
    sheets.into_iter().map(|faces| shell_of(model, faces)).collect()
}

/// The error at the edge's first vertex or, where it has none, at a point of its curve.
fn bad_joint(model: &Model, edge: &Edge, problem: &str) -> Result<Error> {
    let point = match (model.explore::<Vertex>(edge)?.next(), model.curve(edge)?) {
        (Some(vertex), _) => model.point(&vertex)?,
        (None, Some(curve)) => curve.point(curve.range().clamp(0.0)),
        (None, None) => return Ok(Error::unsuitable(edge, problem)),
    };
    Ok(Error::BadJoint { shape: edge.clone().into(), point, problem: problem.into() })
}

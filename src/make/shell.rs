//! Shells from faces that share edges.

use std::borrow::Borrow;

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashSet};
use smallvec::SmallVec;

use super::limits::at_least;
use super::{Error, Result};
use crate::topo::{Edge, Face, Kind, Model, Shell, Vertex, owned};

/// An adjoining face's index, whether the two faces use their edge in the same direction, and that edge.
type Neighbour<'a> = (usize, bool, &'a Edge);

/// The shell of faces that share edges, each turned to agree with the first. For faces that only touch, see `edit::sew`.
///
/// # Errors
/// [`Error::Disconnected`] if shared edges do not join all the faces; [`Error::BadJoint`] if an edge has more than two
/// faces or the faces have only one side; if there is no face, or one is given twice.
#[doc(alias = "BRepBuilderAPI_MakeShell")]
pub fn shell(
    model: &mut Model,
    faces: impl IntoIterator<Item = impl Borrow<Face>>,
) -> Result<Shell> {
    let faces: &[Face] = &owned(faces);
    at_least("a shell", 1, "one face", faces.len())?;
    let sheets = Joints::of(model, faces)?.sheets(model, faces)?;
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

/// For each edge that is not degenerated, the numbers of the faces that it bounds, and whether they use it reversed.
pub(super) struct Joints(IndexMap<Edge, SmallVec<[(usize, bool); 2]>, FxBuildHasher>);

impl Joints {
    pub fn of(model: &Model, faces: &[Face]) -> Result<Self> {
        let (mut joints, mut seen) = (Self(IndexMap::default()), FxHashSet::default());
        for (index, face) in faces.iter().enumerate() {
            if !seen.insert(face.forward()) {
                return Err(Error::unsuitable(face, "is given twice; list each face once"));
            }
            for edge in model.explore::<Edge>(face)? {
                if edge.orientation().is_boundary() && !model.is_degenerated(&edge)? {
                    joints.0.entry(edge.forward()).or_default().push((index, edge.is_reversed()));
                }
            }
        }
        Ok(joints)
    }

    pub fn require_closed(&self, model: &Model) -> Result<()> {
        let problem =
            "has only one face, so the shell is open; close it, as `edit::cap` does, or sew it";
        let free = self.0.iter().find(|(_, uses)| uses.len() == 1);
        free.map_or(Ok(()), |(edge, _)| Err(bad_joint(model, edge, problem)))
    }

    /// The connected sets of faces, in the order given, each face turned to agree with the first of its set.
    pub fn sheets(&self, model: &Model, faces: &[Face]) -> Result<Vec<Vec<Face>>> {
        let neighbours = self.neighbours(model, faces.len())?;
        let (mut placed, mut sheets) = (vec![None; faces.len()], Vec::new());
        for (seed, face) in faces.iter().enumerate() {
            let mut pending = Vec::new();
            let (sheet, turned) = *placed[seed].get_or_insert_with(|| {
                pending.push((seed, false));
                sheets.push(Vec::new());
                (sheets.len() - 1, false)
            });
            while let Some((current, turned)) = pending.pop() {
                for &(other, disagrees, edge) in &neighbours[current] {
                    let wanted = (sheet, turned != disagrees);
                    match placed[other].replace(wanted) {
                        None => pending.push((other, wanted.1)),
                        Some(found) if found == wanted => {}
                        Some(_) => {
                            let problem = "closes a band with only one side; cut the band open";
                            return Err(bad_joint(model, edge, problem));
                        }
                    }
                }
            }
            sheets[sheet].push(if turned { face.reversed() } else { face.clone() });
        }
        Ok(sheets)
    }

    /// The neighbours of each face.
    fn neighbours(&self, model: &Model, count: usize) -> Result<Vec<Vec<Neighbour<'_>>>> {
        let mut neighbours = vec![Vec::new(); count];
        for (edge, uses) in &self.0 {
            match uses[..] {
                [_] => {}
                [(a, a_reversed), (b, b_reversed)] => {
                    neighbours[a].push((b, a_reversed == b_reversed, edge));
                    neighbours[b].push((a, a_reversed == b_reversed, edge));
                }
                _ => {
                    let problem =
                        "has more than two faces; make a shell of each sheet that meets there";
                    return Err(bad_joint(model, edge, problem));
                }
            }
        }
        Ok(neighbours)
    }
}

fn bad_joint(model: &Model, edge: &Edge, problem: &'static str) -> Error {
    let vertex = model.explore::<Vertex>(edge).into_iter().flatten().next();
    let point = vertex.and_then(|vertex| model.point(&vertex).ok()).unwrap_or_default();
    Error::BadJoint { shape: edge.clone().into(), point, problem }
}

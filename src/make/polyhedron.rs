//! Solids from points and index loops.

use glam::DVec3;
use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use smallvec::SmallVec;

use super::edge::segment_between;
use super::limits::{at_least, tolerance_for_points};
use super::parts::Parts;
use super::planar::planar_face_of_new;
use super::polygon::vertices;
use super::shell::shells_of;
use super::solid::solid_of;
use super::{Error, Result};
use crate::topo::{Edge, Face, Model, Solid, Vertex};

/// The solid whose faces are the `loops` of indices into `points`, in that order. Each loop may be wound either way;
/// the faces share their edges and point outward. A closed set of loops inside another makes a cavity.
///
/// The faces must not cut through each other, which is not tested.
///
/// ```
/// use brepwright::glam::DVec3;
/// use brepwright::topo::Model;
/// use brepwright::{make, measure};
///
/// let mut model = Model::new();
/// let points = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
/// let tetrahedron = make::polyhedron(&mut model, &points, &[[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]])?;
/// assert!((measure::volume(&model, &tetrahedron)? - 1.0 / 6.0).abs() < 1e-12);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::BadIndices`] if an index is out of range or repeated, or the loops leave an opening or are not a manifold;
/// [`Error::InLoop`] if a loop is not planar or crosses itself; as [`solid`](super::solid) otherwise.
pub fn polyhedron(
    model: &mut Model,
    points: &[DVec3],
    loops: &[impl AsRef<[usize]>],
) -> Result<Solid> {
    let loops: Vec<&[usize]> = loops.iter().map(AsRef::as_ref).collect();
    let tolerance = tolerance_for_points("points of a polyhedron", points)?;
    polyhedron_within(model, points, &loops, tolerance)
}

pub(super) fn polyhedron_within(
    model: &mut Model,
    points: &[DVec3],
    loops: &[&[usize]],
    tolerance: f64,
) -> Result<Solid> {
    at_least("a polyhedron", 4, "four loops", loops.len())?;
    let sides = LoopsByEdge::of(points.len(), loops)?;
    sides.require_manifold_edges()?;
    sides.require_manifold_points(points.len(), loops)?;

    let vertices = vertices(model, points, tolerance)?;
    let mut edges = vec![None; sides.0.len()];
    let faces = loops.iter().enumerate().map(|(index, indices)| {
        let face = sides.face(&mut Parts::new(model, tolerance), indices, &vertices, &mut edges);
        face.map_err(|cause| Error::InLoop { index, cause: Box::new(cause) })
    });
    let faces = faces.collect::<Result<Vec<_>>>()?;
    let shells = shells_of(model, &faces)?;
    solid_of(model, &shells)
}

/// For each pair of points that are joined, lower index first, the loops that run between them.
struct LoopsByEdge(IndexMap<[usize; 2], SmallVec<[usize; 2]>, FxBuildHasher>);

fn steps(indices: &[usize]) -> impl Iterator<Item = (usize, usize)> {
    indices.iter().copied().zip(indices.iter().copied().cycle().skip(1))
}

fn side(a: usize, b: usize) -> [usize; 2] {
    [a.min(b), a.max(b)]
}

fn bad<T>(index: usize, problem: String) -> Result<T> {
    Err(Error::BadIndices { index, problem })
}

impl LoopsByEdge {
    fn of(count: usize, loops: &[&[usize]]) -> Result<Self> {
        let (mut sides, mut last_loop) = (Self(IndexMap::default()), vec![None; count]);
        for (number, indices) in loops.iter().enumerate() {
            if indices.len() < 3 {
                return bad(
                    number,
                    format!("loop {number} is {indices:?}, but a face needs three points or more"),
                );
            }
            for (from, to) in steps(indices) {
                let Some(last) = last_loop.get_mut(from) else {
                    return bad(
                        number,
                        format!(
                            "loop {number} names point {from}, but there are {count} points, counted from 0"
                        ),
                    );
                };
                if last.replace(number) == Some(number) {
                    return bad(
                        number,
                        format!("loop {number} names point {from} twice; name each corner once"),
                    );
                }
                sides.0.entry(side(from, to)).or_default().push(number);
            }
        }
        Ok(sides)
    }

    fn require_manifold_edges(&self) -> Result<()> {
        match self.0.iter().find(|(_, loops)| loops.len() != 2) {
            None => Ok(()),
            Some(([a, b], loops)) if loops.len() == 1 => bad(
                loops[0],
                format!(
                    "the polyhedron is open: only loop {} runs between points {a} and {b}; \
                 add the missing face, and give points that coincide one index",
                    loops[0]
                ),
            ),
            Some(([a, b], loops)) => bad(
                loops[0],
                format!(
                    "the polyhedron is not a manifold: loops {loops:?} all run between points {a} and {b}, but only two may"
                ),
            ),
        }
    }

    /// Going from loop to loop around a point must pass all the loops that it is in.
    fn require_manifold_points(&self, count: usize, loops: &[&[usize]]) -> Result<()> {
        let mut corners = vec![SmallVec::<[(usize, [usize; 2]); 4]>::new(); count];
        for (number, indices) in loops.iter().enumerate() {
            for ((before, point), (_, after)) in
                steps(indices).zip(steps(indices).skip(1).chain(steps(indices)))
            {
                corners[point].push((number, [before, after]));
            }
        }
        for (point, corners) in
            corners.iter().enumerate().filter(|(_, corners)| !corners.is_empty())
        {
            let (first, [neighbour, _]) = corners[0];
            let step = |&(current, neighbour): &(usize, usize)| {
                let next =
                    *self.0[&side(point, neighbour)].iter().find(|&&other| other != current)?;
                let [a, b] =
                    corners[corners.binary_search_by_key(&next, |corner| corner.0).ok()?].1;
                (next != first).then_some((next, if a == neighbour { b } else { a }))
            };
            if std::iter::successors(Some((first, neighbour)), step).count() < corners.len() {
                return bad(
                    first,
                    format!(
                        "the polyhedron is not a manifold: separate parts of it meet in point {point}; give each a point of its own"
                    ),
                );
            }
        }
        Ok(())
    }

    fn face(
        &self,
        parts: &mut Parts,
        indices: &[usize],
        vertices: &[Vertex],
        edges: &mut [Option<Edge>],
    ) -> Result<Face> {
        let mut used = Vec::with_capacity(indices.len());
        for (from, to) in steps(indices) {
            let [low, high] = side(from, to);
            let edge = match &mut edges[self.0.get_index_of(&[low, high]).unwrap_or_default()] {
                Some(edge) => edge,
                empty => empty.insert(segment_between(
                    &mut parts.builder,
                    &vertices[low],
                    &vertices[high],
                )?),
            };
            used.push(if from == low { edge.clone() } else { edge.reversed() });
        }
        let wire = parts.closed_wire(used)?;
        planar_face_of_new(parts, &wire, &[])
    }
}

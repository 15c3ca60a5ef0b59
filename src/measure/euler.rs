//! The Euler characteristic and the genus of a shape's faces.

use glam::DVec2;
use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap, FxHashSet};

use super::Result;
use super::fans::{Fans, bounded_faces, bounding_edges};
use crate::algo::Incidence;
use crate::geom::{CONFUSION, Surface, Triangulation};
use crate::topo::{DisjointSets, Face, Model, Shape};

/// The Euler characteristic of the surface that the distinct faces form: 2 for a box, a ball or a can, 0 for a ring, 1
/// for a disc. Holes in faces, seams and degenerated edges are allowed for; internal and external edges do not count.
///
/// # Errors
/// A dead handle.
pub fn euler_characteristic(model: &Model, shape: &Shape) -> Result<i64> {
    let cells = Cells::new(model, &bounded_faces(model, shape)?)?;
    Ok(cells.vertices + cells.edges_and_faces)
}

/// How many handles the surface of the distinct faces has, over all its pieces: 0 for a box or a tube, 1 for a ring or
/// a bored block. `None` unless each edge bounds one face, or two that use it in opposite directions.
///
/// # Errors
/// A dead handle.
pub fn genus(model: &Model, shape: &Shape) -> Result<Option<usize>> {
    let faces = bounded_faces(model, shape)?;
    let cells = Cells::new(model, &faces)?;
    // Counting fans in place of vertices pulls apart the pieces that touch at a point.
    let mut fans = Fans::new(model, &faces, |_| true)?;
    let (characteristic, mut rims) =
        (fans.groups.least_members().count() as i64 + cells.edges_and_faces, cells.rims);
    for (edge, coedges) in &cells.incidence.edges {
        match coedges[..] {
            [a, b] if !a.clashes_with(b) => {}
            [_] => match fans.at_ends(model, edge)? {
                [Some(start), Some(end)] if fans.groups.join(start, end) => {}
                _ => rims += 1,
            },
            _ => return Ok(None),
        }
    }
    let pieces = cells.incidence.components(|_| true).least_members().count();
    let twice = 2 * pieces as i64 - characteristic - rims;
    Ok(usize::try_from(twice / 2).ok().filter(|_| twice % 2 == 0))
}

#[derive(Default)]
struct Cells {
    vertices: i64,
    /// What the edges and the faces' interiors add to the characteristic.
    edges_and_faces: i64,
    /// The rims of the faces that have no edges.
    rims: i64,
    incidence: Incidence,
}

impl Cells {
    fn new(model: &Model, faces: &[Face]) -> Result<Self> {
        let mut cells = Self { incidence: Incidence::of(model, faces)?, ..Self::default() };
        for edge in cells.incidence.edges.keys() {
            cells.edges_and_faces -= i64::from(model.ends(edge)?.iter().any(Option::is_some));
        }
        let mut vertices = FxHashSet::default();
        for face in faces {
            let mut loops = DisjointSets::default();
            let mut corners = FxHashMap::default();
            for edge in bounding_edges(model, face)? {
                let (member, ends) = (loops.push(), model.ends(&edge)?);
                for end in ends.iter().flatten() {
                    loops.join(member, *corners.entry(end.forward()).or_insert(member));
                    vertices.insert(end.forward());
                }
            }
            let (characteristic, rims) = match (loops.least_members().count(), model.surface(face)?)
            {
                (0, Some(surface)) => of_whole_surface(surface.stored_geometry()),
                (0, None) => model
                    .triangulation(face)?
                    .map_or((1, 1), |mesh| of_mesh(mesh.stored_geometry())),
                (count, _) => (2 - count as i64, 0),
            };
            cells.edges_and_faces += characteristic;
            cells.rims += rims;
        }
        Ok(Self { vertices: vertices.len() as i64, ..cells })
    }
}

/// The characteristic and the number of rims, from the sides of the domain that meet or shrink to a point.
fn of_whole_surface(surface: &Surface) -> (i64, i64) {
    let domain = [surface.u_domain(), surface.v_domain()];
    let side = |axis: usize, end: f64| {
        [0.13, 0.41, 0.77].map(|share| {
            let (mut uv, other) = (DVec2::splat(end), domain[1 - axis]);
            uv[1 - axis] = if other.is_bounded() { other.at(share) } else { other.clamp(share) };
            surface.point(uv)
        })
    };
    let sides =
        [0, 1].map(|axis| [domain[axis].first, domain[axis].last].map(|end| side(axis, end)));
    let meet = sides.map(|[a, b]| (0..3).all(|i| a[i].distance(b[i]) < CONFUSION));
    let poles = sides.map(|pair| {
        pair.iter().filter(|[a, b, c]| a.distance(*b).max(a.distance(*c)) < CONFUSION).count()
            as i64
    });
    match meet {
        [true, true] => (0, 0),
        [true, false] => (poles[1], 2 - poles[1]),
        [false, true] => (poles[0], 2 - poles[0]),
        [false, false] => (1, 1),
    }
}

/// The characteristic and the number of rims, with nodes at one point taken as one.
fn of_mesh(mesh: &Triangulation) -> (i64, i64) {
    let (mut nodes, mut rims) = (FxHashMap::default(), DisjointSets::default());
    let (mut sides, mut triangles) = (IndexMap::<_, usize, FxBuildHasher>::default(), 0);
    for corners in mesh.triangles() {
        let [a, b, c] = corners.map(|node| {
            let point = (mesh.nodes()[node as usize] + 0.0).to_array().map(f64::to_bits);
            *nodes.entry(point).or_insert_with(|| rims.push())
        });
        if a != b && b != c && c != a {
            triangles += 1;
            for (p, q) in [(a, b), (b, c), (c, a)] {
                *sides.entry((p.min(q), p.max(q))).or_default() += 1;
            }
        }
    }
    let closing = sides.iter().filter(|&(&(p, q), &uses)| uses == 1 && !rims.join(p, q));
    (nodes.len() as i64 - sides.len() as i64 + triangles, closing.count() as i64)
}

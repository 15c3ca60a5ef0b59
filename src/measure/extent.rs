//! Tight bounds: how far a shape reaches along each axis.
//!
//! Every TShape gets a loose box first. The search then opens only the parts whose box reaches beyond the best so far,
//! so that most of an assembly is never looked at.

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::path::EdgePath;
use super::{Bounds, Containment, Error, Result};
use crate::algo::FaceDomain;
use crate::geom::{CONFUSION, Surface, SurfaceKind, flat_patches};
use crate::parallel;
use crate::topo::{Edge, Face, Kind, Model, Shape, ShapeKey};

/// How many rotated copies of compounds one search opens. Only nesting that multiplies them without bound needs more.
const MOST_COMPOUNDS: usize = 1 << 18;

/// The smallest box along the world's axes that holds the shape's curves and surfaces, without their tolerances. A mesh
/// or polygon counts only where there is no exact geometry. `None` if there is nothing to hold.
///
/// # Errors
/// [`Error::Unbounded`]; [`Error::MissingPcurve`]; a dead handle.
#[doc(alias = "BRepBndLib::AddOptimal")]
pub fn bounds(model: &Model, shape: &Shape) -> Result<Option<Bounds>> {
    tight_box(model, shape).map_err(|error| error.within(model, shape))
}

fn tight_box(model: &Model, shape: &Shape) -> Result<Option<Bounds>> {
    let search = Search::new(model, shape)?;
    let loose = search.loose(shape);
    if loose.is_empty() {
        return Ok(None);
    }
    if loose.finite().is_none() {
        return Err(Error::unbounded(search.unbounded_part(shape)?));
    }
    let directions = [DVec3::X, DVec3::Y, DVec3::Z, -DVec3::X, -DVec3::Y, -DVec3::Z];
    let reaches = parallel::map(&directions, |&direction| search.reach(shape, direction));
    let reaches = reaches.into_iter().collect::<Result<Vec<_>>>()?;
    let (max, min) = (DVec3::from_slice(&reaches), DVec3::ZERO - DVec3::from_slice(&reaches[3..]));
    Ok(Bounds::around([min, max + 0.0]).finite())
}

/// Boxes that hold the sub-shapes of a shape, and are quick to find but not tight.
pub(crate) struct LooseBounds<'m>(Search<'m>);

impl<'m> LooseBounds<'m> {
    pub fn new(model: &'m Model, root: &Shape) -> Result<Self> {
        Search::new(model, root).map(Self)
    }

    /// `shape` must be part of the root.
    pub fn of(&self, shape: &Shape) -> Bounds {
        self.0.loose(shape)
    }
}

struct Search<'m> {
    model: &'m Model,
    /// A box around each TShape, in its own frame.
    boxes: FxHashMap<ShapeKey, Bounds>,
}

/// A TShape whose reach along a direction of its own frame is being found.
struct Opened<'m> {
    key: ShapeKey,
    direction: DVec3,
    best: f64,
    /// The children still to try, each with the most that it could reach, which rises.
    waiting: Vec<(f64, &'m Shape)>,
}

impl<'m> Search<'m> {
    fn new(model: &'m Model, shape: &Shape) -> Result<Self> {
        let keys = model.tshapes(shape)?;
        let added = parallel::map(&keys, |&key| own_box(model, &model.shape_of(key)));
        let mut search = Self { model, boxes: FxHashMap::default() };
        search.boxes.reserve(keys.len());
        for (key, added) in keys.into_iter().zip(added) {
            let parts = search.parts(key).iter().map(|child| search.loose(child));
            let all = parts.fold(added?, Bounds::union);
            search.boxes.insert(key, all);
        }
        Ok(search)
    }

    /// The innermost TShape whose box is not finite; or else the root, whose location is then to blame.
    fn unbounded_part(&self, root: &Shape) -> Result<Shape> {
        let is_unbounded = |bounds: Bounds| !bounds.is_empty() && bounds.finite().is_none();
        let found = self.model.tshapes(root)?.into_iter().find(|key| is_unbounded(self.boxes[key]));
        Ok(found.map_or_else(|| root.clone(), |key| self.model.shape_of(key)))
    }

    /// The children that count. An edge answers for its vertices itself.
    fn parts(&self, key: ShapeKey) -> &'m [Shape] {
        let node = self.model.node(key);
        if node.kind == Kind::Edge { &[] } else { &node.children }
    }

    fn loose(&self, used: &Shape) -> Bounds {
        let bounds = self.boxes[&used.key()];
        if used.location().is_identity() {
            bounds
        } else {
            bounds.placed(used.location().transform())
        }
    }

    fn open(&self, key: ShapeKey, direction: DVec3) -> Opened<'m> {
        let most = |child: &'m Shape| {
            let (direction, offset) = seen_from(child, direction);
            (self.boxes[&child.key()].reach(direction) + offset, child)
        };
        let mut waiting: Vec<_> = self.parts(key).iter().map(most).collect();
        waiting.sort_by(|a, b| a.0.total_cmp(&b.0));
        Opened { key, direction, best: f64::NEG_INFINITY, waiting }
    }

    /// The highest value of `point · direction` on the shape.
    fn reach(&self, shape: &Shape, direction: DVec3) -> Result<f64> {
        let query = |key: ShapeKey, direction: DVec3| (key, direction.to_array().map(f64::to_bits));
        let (mut known, mut compounds) = (FxHashMap::<_, f64>::default(), 0);
        let (direction, root_offset) = seen_from(shape, direction);
        let mut stack = vec![self.open(shape.key(), direction)];
        while let Some(top) = stack.last_mut() {
            let Some(&(most, child)) = top.waiting.last().filter(|(most, _)| *most > top.best)
            else {
                let shape = self.model.shape_of(top.key);
                let reach = own_reach(self.model, &shape, top.direction, top.best)?;
                known.insert(query(top.key, top.direction), reach);
                stack.pop();
                continue;
            };
            let (direction, offset) = seen_from(child, top.direction);
            let is_compound = child.kind() == Kind::Compound;
            let given_up = is_compound && compounds > MOST_COMPOUNDS + self.boxes.len();
            let found = known.get(&query(child.key(), direction)).map(|reach| reach + offset);
            if let Some(reach) = found.or(given_up.then_some(most)) {
                top.best = top.best.max(reach);
                top.waiting.pop();
            } else {
                compounds += usize::from(is_compound);
                stack.push(self.open(child.key(), direction));
            }
        }
        Ok(known[&query(shape.key(), direction)] + root_offset)
    }
}

/// The direction in a placed shape's own frame, and how far that frame's origin lies along it.
fn seen_from(used: &Shape, direction: DVec3) -> (DVec3, f64) {
    let affine = used.location().transform().affine();
    (affine.matrix3.transpose() * direction + 0.0, affine.translation.dot(direction))
}

/// A box around what a TShape adds to its parts.
fn own_box(model: &Model, shape: &Shape) -> Result<Bounds> {
    let mut bounds = Bounds::EMPTY;
    match shape.kind() {
        Kind::Face => return face_box(model, &shape.cast()?),
        Kind::Vertex => bounds.add(model.point(&shape.cast()?)?),
        Kind::Edge => {
            visit_extremes(model, &shape.cast()?, DVec3::AXES, |point| bounds.add(point))?
        }
        _ => {}
    }
    Ok(bounds)
}

/// The reach of a TShape whose parts reach to `best`.
fn own_reach(model: &Model, shape: &Shape, direction: DVec3, mut best: f64) -> Result<f64> {
    let mut offer = |point: DVec3| best = best.max(point.dot(direction));
    match shape.kind() {
        Kind::Face => return face_reach(model, &shape.cast()?, direction, best),
        Kind::Vertex => offer(model.point(&shape.cast()?)?),
        Kind::Edge => visit_extremes(model, &shape.cast()?, [direction], offer)?,
        _ => {}
    }
    Ok(best)
}

/// Visits the edge's ends, and the points where it turns back along any of the directions.
fn visit_extremes<const N: usize>(
    model: &Model,
    edge: &Edge,
    directions: [DVec3; N],
    mut visit: impl FnMut(DVec3),
) -> Result<()> {
    match EdgePath::new(model, edge)? {
        Some(path) if path.range().is_bounded() => path.visit_extremes(directions, visit),
        Some(_) => [DVec3::NEG_INFINITY, DVec3::INFINITY].into_iter().for_each(visit),
        None => {
            for vertex in model.children(edge)? {
                visit(model.point(&vertex.cast()?)?);
            }
        }
    }
    Ok(())
}

/// Whether a face reaches no further than its edges, because straight lines run through it from edge to edge.
fn is_held_by_edges(model: &Model, face: &Face, surface: &Surface) -> Result<bool> {
    use SurfaceKind::{Cone, Cylinder, Extrusion, Plane};
    Ok(matches!(surface.untrimmed().kind(), Plane | Cylinder | Cone | Extrusion)
        && model.explore::<Edge>(face)?.any(|edge| edge.orientation().is_boundary()))
}

fn face_box(model: &Model, face: &Face) -> Result<Bounds> {
    let Some(placed) = model.surface(face)? else {
        let nodes =
            model.triangulation(face)?.map_or(&[][..], |mesh| mesh.stored_geometry().nodes());
        return Ok(Bounds::around(nodes.iter().copied()));
    };
    let surface = placed.stored_geometry();
    let ball = |centre: DVec3, radius: f64| Bounds::around([centre]).padded(radius);
    let local = match (surface.untrimmed(), surface.spline()) {
        _ if is_held_by_edges(model, face, surface)? => Bounds::EMPTY,
        (_, Some(spline)) => Bounds::around(spline.poles().iter().copied()),
        (Surface::Sphere(sphere), _) => ball(sphere.frame().origin(), sphere.radius()),
        (Surface::Torus(torus), _) => {
            ball(torus.frame().origin(), torus.radius() + torus.minor_radius())
        }
        _ => match FaceDomain::new(model, face)?.filter(FaceDomain::is_bounded) {
            Some(domain) => (flat_patches(surface, domain.bounds()).iter())
                .fold(Bounds::EMPTY, |all, patch| all.union(patch.bounds)),
            None => Bounds::EVERYTHING,
        },
    };
    Ok(local.placed(placed.location().transform()))
}

fn face_reach(model: &Model, face: &Face, direction: DVec3, mut best: f64) -> Result<f64> {
    let Some(placed) = model.surface(face)? else {
        let nodes =
            model.triangulation(face)?.map_or(&[][..], |mesh| mesh.stored_geometry().nodes());
        return Ok(nodes.iter().map(|node| node.dot(direction)).fold(best, f64::max));
    };
    let (surface, transform) = (placed.stored_geometry(), placed.location().transform());
    if is_held_by_edges(model, face, surface)? {
        return Ok(best);
    }
    let Some(domain) = FaceDomain::new(model, face)? else { return Ok(best) };
    let local = transform.affine().matrix3.transpose() * direction;
    let offset = transform.point(DVec3::ZERO).dot(direction);
    for patch in flat_patches(surface, domain.bounds()) {
        if patch.bounds.reach(local) + offset > best {
            let uv = patch.summit(surface, local);
            let reach = surface.point(uv).dot(local) + offset;
            if reach > best && domain.classify(uv, CONFUSION) != Containment::Outside {
                best = reach;
            }
        }
    }
    Ok(best)
}

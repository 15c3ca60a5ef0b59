//! One face, prepared for meeting rays and points.

use std::sync::OnceLock;

use glam::{DVec2, DVec3, dvec2};

use super::{Bounds, Containment, Result};
use crate::algo::FaceDomain;
use crate::geom::{BoxTree, FlatPatch, Ray, Surface, Transform, distance_to_segment, flat_patches};
use crate::topo::{Edge, Face, Model};

/// How often a patch may be halved to tell a ray's crossings apart.
const MOST_HALVINGS: u32 = 12;
/// A ray whose cosine with the normal is less than this only grazes the face.
const GRAZING: f64 = 1e-4;
/// The barycentric coordinate within which a ray meets a triangle's side.
const ON_TRIANGLE_SIDE: f64 = 1e-9;

/// Gives a triangle's box a thickness, so that rounding lets no ray miss it.
const TRIANGLE_MARGIN: f64 = 1e-9;
/// The share of a spline's size by which a face may leave the box of the poles.
const HULL_MARGIN: f64 = 1e-2;
/// Crossings whose distances differ by less than this share are one, found in two patches.
const SAME_CROSSING: f64 = 1e-7;

/// Where a ray passes through a face.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Hit {
    pub distance: f64,
    /// Whether it goes the way of the forward face's normal.
    pub along_normal: bool,
}

#[derive(Debug)]
enum Form<'m> {
    /// The patches are made when they are first needed, and never for a plane.
    Exact(FaceDomain<'m>, OnceLock<BoxTree<FlatPatch>>),
    Mesh(BoxTree<[DVec3; 3]>),
}

/// A forward face. Queries come in the frame that it is placed in, and are answered in that of its geometry.
#[derive(Debug)]
pub(crate) struct PreparedFace<'m> {
    form: Box<Form<'m>>,
    to_geometry: Transform,
    /// How wide the gaps to neighbouring faces may be.
    edge_tolerance: f64,
    /// Holds the face, loosely.
    pub bounds: Bounds,
}

impl<'m> PreparedFace<'m> {
    /// `None` for a face that has neither a surface nor a mesh.
    pub fn new(model: &'m Model, face: &Face) -> Result<Option<Self>> {
        let mut edge_tolerance = model.tolerance(face)?;
        for edge in model.explore::<Edge>(face)? {
            edge_tolerance = edge_tolerance.max(model.tolerance(&edge)?);
        }
        let (form, local, transform) = if let Some(domain) = FaceDomain::new(model, face)? {
            let (cover, transform) = (OnceLock::new(), *domain.surface().location().transform());
            let local = loose_bounds(&domain, &cover);
            (Form::Exact(domain, cover), local, transform)
        } else if let Some(mesh) = model.triangulation(face)? {
            let (nodes, triangles) =
                (mesh.stored_geometry().nodes(), mesh.stored_geometry().triangles());
            let corners =
                triangles.iter().map(|triangle| triangle.map(|node| nodes[node as usize]));
            let tree = BoxTree::new(corners.collect(), |corners| {
                Bounds::around(*corners).padded(TRIANGLE_MARGIN)
            });
            (Form::Mesh(tree), Bounds::around(nodes.iter().copied()), *mesh.location().transform())
        } else {
            return Ok(None);
        };
        let bounds = local.placed(&transform);
        let (form, to_geometry) = (Box::new(form), transform.inverse());
        Ok(Some(Self { form, to_geometry, edge_tolerance, bounds: bounds.padded(edge_tolerance) }))
    }

    /// Whether the point is within `tolerance` of the face's interior or of its boundary, or of neither.
    pub fn locate(&self, point: DVec3, tolerance: f64) -> Containment {
        let point = self.to_geometry.point(point);
        let reach = tolerance * self.to_geometry.scale().abs();
        match &*self.form {
            Form::Mesh(tree) => {
                let mut near = tree.near(point, reach);
                let touches = near.any(|corners| distance_to_triangle(point, *corners) <= reach);
                if touches { Containment::Inside } else { Containment::Outside }
            }
            Form::Exact(domain, cover) => {
                let surface = domain.surface().stored_geometry();
                let feet: Vec<DVec2> = match surface.plane_frame() {
                    Some(plane) => vec![plane.to_local(point).truncate()],
                    None => (covering(domain, cover).near(point, reach))
                        .map(|patch| patch.foot(surface, point))
                        .collect(),
                };
                let close =
                    feet.into_iter().filter(|&uv| surface.point(uv).distance(point) <= reach);
                let mut found = Containment::Outside;
                for uv in close {
                    match domain.classify(uv, tolerance) {
                        Containment::OnBoundary => return Containment::OnBoundary,
                        Containment::Inside => found = Containment::Inside,
                        Containment::Outside => {}
                    }
                }
                found
            }
        }
    }

    /// Adds the places where the ray passes through the face. Returns whether they are beyond doubt: the ray neither
    /// grazes the face nor comes near an edge.
    pub fn cross(&self, ray: Ray, hits: &mut Vec<Hit>) -> bool {
        let scale = self.to_geometry.scale();
        let ray = ray.transformed(&self.to_geometry);
        let mut is_sure = true;
        let mut record = |distance: f64, cosine: f64, place: Containment| {
            if place != Containment::Outside {
                is_sure &= place == Containment::Inside && cosine.abs() > GRAZING;
                hits.push(Hit {
                    distance: distance / scale.abs(),
                    along_normal: cosine * scale > 0.0,
                });
            }
        };
        match &*self.form {
            Form::Mesh(tree) => {
                for (distance, cosine, least) in
                    tree.along(ray).map(|&corners| ray.cross_triangle(corners))
                {
                    if distance > 0.0 && least >= -ON_TRIANGLE_SIDE {
                        let is_inside = least > ON_TRIANGLE_SIDE;
                        record(
                            distance,
                            cosine,
                            if is_inside { Containment::Inside } else { Containment::OnBoundary },
                        );
                    }
                }
            }
            Form::Exact(domain, cover) => {
                let Some(found) = cross_surface(domain, cover, ray) else { return false };
                for (distance, uv) in found {
                    let normal = domain.surface().stored_geometry().normal(uv).unwrap_or_default();
                    let place = domain.classify(uv, 2.0 * self.edge_tolerance);
                    record(distance, normal.dot(ray.direction), place);
                }
            }
        }
        is_sure
    }
}

fn covering<'a>(
    domain: &FaceDomain<'_>,
    cover: &'a OnceLock<BoxTree<FlatPatch>>,
) -> &'a BoxTree<FlatPatch> {
    let make = || flat_patches(domain.surface().stored_geometry(), domain.bounds());
    cover.get_or_init(|| BoxTree::new(make(), |patch| patch.bounds))
}

fn loose_bounds(domain: &FaceDomain<'_>, cover: &OnceLock<BoxTree<FlatPatch>>) -> Bounds {
    let (surface, [low, high]) = (domain.surface().stored_geometry(), domain.bounds());
    if surface.plane_frame().is_some() {
        let corners = [low, high, dvec2(low.x, high.y), dvec2(high.x, low.y)];
        return Bounds::around(corners.map(|uv| surface.point(uv)));
    }
    match surface.spline() {
        Some(spline) => {
            let hull = Bounds::around(spline.poles().iter().copied());
            // Pcurves often leave the domain a little.
            hull.padded(HULL_MARGIN * hull.size().max_element())
        }
        None => covering(domain, cover).bounds(),
    }
}

/// The distance and (u,v) of each crossing of the untrimmed surface, or `None` if they cannot be told.
fn cross_surface(
    domain: &FaceDomain<'_>,
    cover: &OnceLock<BoxTree<FlatPatch>>,
    ray: Ray,
) -> Option<Vec<(f64, DVec2)>> {
    let surface: &Surface = domain.surface().stored_geometry();
    let mut found = Vec::new();
    if let Some(plane) = surface.plane_frame() {
        found.push(ray.cross_plane(plane));
    } else {
        for patch in covering(domain, cover).along(ray) {
            patch.cross(surface, ray, MOST_HALVINGS, &mut found)?;
        }
    }
    found.retain(|(distance, _)| *distance > 0.0 && distance.is_finite());
    found.sort_by(|a, b| a.0.total_cmp(&b.0));
    found.dedup_by(|a, b| a.0 - b.0 <= SAME_CROSSING * a.0);
    Some(found)
}

fn distance_to_triangle(point: DVec3, corners: [DVec3; 3]) -> f64 {
    let [a, b, c] = corners.map(|corner| corner - point);
    let (normal, sides) = ((b - a).cross(c - a), [(a, b), (b, c), (c, a)]);
    if sides.iter().all(|(p, q)| p.cross(*q).dot(normal) > 0.0) {
        return a.dot(normal).abs() / normal.length();
    }
    let to_side = |(p, q)| distance_to_segment(DVec3::ZERO, p, q);
    sides.into_iter().map(to_side).fold(a.length(), f64::min)
}

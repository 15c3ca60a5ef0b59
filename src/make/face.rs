//! Faces that are rectangles in the (u,v) plane of a surface.

use glam::{DVec2, DVec3, dvec2};

use super::Result;
use super::edge::checked_range;
use super::limits::{covering, require, stands_out, tolerance_for_points};
use super::parts::Parts;
use super::patch::Patch;
use super::sample::subdivided;
use crate::geom::{Curve2d, Interval, Surface};
use crate::topo::{Edge, Face, Given, IntoPlaced, Model, Vertex};

/// For the bottom, right, top and left side, the corners at which it starts and ends.
const CORNERS: [[usize; 2]; 4] = [[0, 1], [1, 3], [2, 3], [0, 2]];

/// The face that covers these ranges of any surface. Where opposite sides meet it has a seam, and where a side shrinks
/// to a point, a degenerated edge. A surface that is given by its key, or by another face, is shared, and the face
/// takes its location; only under a location that scales is it copied.
///
/// ```
/// use brepwright::geom::{Frame, Surface};
/// use brepwright::make;
/// use brepwright::topo::{Edge, Model};
///
/// let mut model = Model::new();
/// let sphere = Surface::sphere(Frame::XYZ, 5.0)?;
/// let (around, north) = (sphere.u_domain(), (0.0, sphere.v_domain().last));
/// let dome = make::face(&mut model, sphere, around, north)?;
/// assert_eq!(model.subshapes::<Edge>(&dome)?.len(), 3); // The equator, the seam and the pole.
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// If a range is empty, unbounded, outside the surface's domain, over a period long or across a cone's apex; if the
/// face would have no width; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeFace")]
pub fn face(
    model: &mut Model,
    surface: impl IntoPlaced<Surface>,
    u_range: impl Into<Interval>,
    v_range: impl Into<Interval>,
) -> Result<Face> {
    let given = surface.given(model)?;
    let surface = given.get(model).clone();
    let u = checked_range("u range", u_range.into(), surface.u_domain(), surface.u_period())?;
    let v = checked_range("v range", v_range.into(), surface.v_domain(), surface.v_period())?;
    if let Given::Stored(placed) = &given
        && placed.location().scale().is_some()
    {
        // OpenCASCADE scales a surface and keeps its pcurves, so the scale must go into the geometry.
        let transform = placed.location().transform();
        let (scale, surface) =
            (surface.parameter_scale(transform), surface.transformed(transform)?);
        return face(model, surface, u.scaled(scale.x), v.scaled(scale.y));
    }
    let rectangle = Rectangle::new(&surface, u, v)?;
    let mut parts = Parts::new(model, rectangle.tolerance);
    let corners = rectangle.corners(&mut parts)?;
    let mut edges: Vec<Edge> = Vec::with_capacity(4);
    for side in 0..4 {
        let is_seam = side >= 2 && rectangle.is_closed(side);
        edges.push(if is_seam {
            edges[side - 2].clone()
        } else {
            rectangle.edge(&mut parts, side, &corners)?
        });
    }

    let is_whole = (u, v) == (surface.u_domain(), surface.v_domain());
    let along_u = |v| Curve2d::line(dvec2(0.0, v), DVec2::X);
    let along_v = |u| Curve2d::line(dvec2(u, 0.0), DVec2::Y);
    let pcurves = [along_u(v.first)?, along_v(u.last)?, along_u(v.last)?, along_v(u.first)?];
    let patch = Patch { surface, pcurves, clockwise: false };
    let placed = given.store(&mut parts.builder);
    let face =
        parts.patch_on(Some(placed.id()), patch, std::array::from_fn(|side| &edges[side]))?;
    parts.builder.set_natural_restriction(&face, is_whole)?;
    Ok(face.located(placed.location()))
}

/// Part of a surface, with samples of its bottom, right, top and left side.
struct Rectangle<'a> {
    surface: &'a Surface,
    u: Interval,
    v: Interval,
    sides: [Vec<DVec3>; 4],
    tolerance: f64,
}

impl<'a> Rectangle<'a> {
    fn new(surface: &'a Surface, u: Interval, v: Interval) -> Result<Self> {
        let (us, vs) = (subdivided(&surface.u_breaks(u), 12), subdivided(&surface.v_breaks(v), 12));
        let row = |v| us.iter().map(|&u| surface.point(dvec2(u, v))).collect::<Vec<_>>();
        let column = |u| vs.iter().map(|&v| surface.point(dvec2(u, v))).collect::<Vec<_>>();
        let sides = [row(v.first), column(u.last), row(v.last), column(u.first)];
        let tolerance = tolerance_for_points("coordinates of the surface", &sides.concat())?;

        let across =
            [0.3, 0.6].map(|at| [row(v.at(at)), column(u.at(at))].map(|line| extent(&line)));
        stands_out("extent of the face in u", across[0][0].max(across[1][0]), tolerance)?;
        stands_out("extent of the face in v", across[0][1].max(across[1][1]), tolerance)?;
        if let Surface::Cone(cone) = surface.untrimmed() {
            let apex = -cone.radius() / libm::sin(cone.half_angle());
            let is_clear = apex <= v.first + tolerance || apex >= v.last - tolerance;
            require(
                is_clear,
                "v of the cone's apex",
                "outside the v range or at an end of it",
                apex,
            )?;
        }
        Ok(Self { surface, u, v, sides, tolerance })
    }

    fn is_pole(&self, side: usize) -> bool {
        extent(&self.sides[side]) <= 2.0 * self.tolerance
    }

    /// Whether this side and the opposite one are the same curve.
    fn is_closed(&self, side: usize) -> bool {
        let mut pairs = self.sides[side].iter().zip(&self.sides[side ^ 2]);
        !self.is_pole(side) && pairs.all(|(a, b)| a.distance(*b) <= 2.0 * self.tolerance)
    }

    fn corners(&self, parts: &mut Parts) -> Result<Vec<Vertex>> {
        let ends = |side: &[DVec3]| [side[0], side[side.len() - 1]];
        let points = [ends(&self.sides[0]), ends(&self.sides[2])].concat();
        let mut corners: Vec<Vertex> = Vec::with_capacity(4);
        for (index, &point) in points.iter().enumerate() {
            let same = points[..index]
                .iter()
                .position(|other| other.distance(point) <= 2.0 * self.tolerance);
            corners
                .push(same.map_or_else(|| parts.vertex(point), |same| Ok(corners[same].clone()))?);
        }
        Ok(corners)
    }

    fn edge(&self, parts: &mut Parts, side: usize, corners: &[Vertex]) -> Result<Edge> {
        let Self { surface, u, v, tolerance, .. } = *self;
        let (range, fixed) = [(u, v.first), (v, u.last), (u, v.last), (v, u.first)][side];
        let ends = [corners[CORNERS[side][0]].clone(), corners[CORNERS[side][1]].reversed()];
        if self.is_pole(side) {
            return parts.edge(None, range, ends);
        }
        let iso = if side.is_multiple_of(2) { Surface::v_iso } else { Surface::u_iso };
        let (curve, error) = iso(surface, fixed, range, tolerance / 2.0)?;
        let edge = parts.edge(Some(curve), range, ends)?;
        parts.widen(&edge, covering(error))?;
        Ok(edge)
    }
}

/// How far the points get from the first.
fn extent(points: &[DVec3]) -> f64 {
    points.iter().map(|point| point.distance(points[0])).fold(0.0, f64::max)
}

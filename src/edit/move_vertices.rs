//! Moving the vertices of a polyhedron.

use std::borrow::Borrow;

use glam::DVec3;
use rustc_hash::FxHashMap;

use super::orphans::{Removal, faces_among};
use super::verify::keeping_validity;
use super::{Edited, Error, Result};
use crate::geom::{Curve, Frame, Interval, Surface};
use crate::measure;
use crate::topo::{
    Data, Edge, EdgeRep, Face, FaceData, Fate, Inventory, Kind, Location, Model, Shape, ShapeSet,
    Solid, Substitutions, Vertex, VertexData,
};

/// A solid that keeps less than this share of its volume is flat.
const LEAST_VOLUME_SHARE: f64 = 1e-12;

/// Moves vertices to new points, and makes their edges and faces follow. The edges must be straight, and each face must
/// be planar before and after. Several vertices can move at once, as the four of a box's top must. Faces are not tested
/// for passing through each other.
///
/// # Errors
/// [`Error::CannotMove`] names a curved edge or face, an edge that would vanish, a face that would bend or fold over,
/// or a solid that would turn inside out; [`Error::WouldBeInvalid`] if a face's boundary would cross itself;
/// [`Error::InvalidArgument`] for a point that is not finite; [`NotASubshape`](crate::topo::Error::NotASubshape) for a
/// vertex that is not in `shape`; a dead handle.
#[doc(alias = "move_vertex")]
pub fn move_vertices(
    model: &mut Model,
    shape: &Shape,
    moves: impl IntoIterator<Item = (impl Borrow<Vertex>, DVec3)>,
) -> Result<Edited> {
    let mut inventory = Inventory::of(model, shape)?;
    let shapes = inventory.shapes();
    let (vertices, points): (Vec<Shape>, Vec<DVec3>) =
        moves.into_iter().map(|(vertex, to)| (vertex.borrow().forward().into(), to)).unzip();
    let moved = inventory.require(model, &vertices)?;
    let mut mover = Mover {
        root: shape,
        targets: vertices.into_iter().zip(points).collect(),
        replaned: ShapeSet::default(),
    };

    let mut substitutions = Substitutions::default();
    let mut touched = Vec::new();
    for part in
        shapes.iter().filter(|part| matches!(part.kind(), Kind::Vertex | Kind::Edge | Kind::Face))
    {
        if model.explore::<Vertex>(part)?.any(|vertex| moved.contains(&vertex)) {
            touched.push(part.forward());
        }
    }
    touched.sort_by_key(|part| std::cmp::Reverse(part.kind()));
    for part in &touched {
        let data = match part.kind() {
            Kind::Vertex => mover.vertex(model, &part.cast()?)?,
            Kind::Edge => mover.edge(model, &part.cast()?)?,
            _ => mover.face(model, &part.cast()?)?,
        };
        substitutions.set_data(part, data);
    }
    // The old planes go as removed faces would, and take their pcurves with them.
    let meshes = faces_among(&touched).map(Shape::from).collect();
    Removal { faces: mover.replaned.clone(), meshes }.drop_orphans(
        model,
        shapes,
        &mut substitutions,
    );

    let rebuilt = model.rebuild(&mut inventory, substitutions)?;
    let edited = Edited::new(model, inventory, rebuilt)?;
    mover.check_solids(model, &edited)?;
    keeping_validity(model, shape, edited)
}

struct Mover<'a> {
    root: &'a Shape,
    targets: FxHashMap<Shape, DVec3>,
    replaned: ShapeSet,
}

impl Mover<'_> {
    fn refuse<T>(&self, model: &Model, shape: &Shape, problem: impl Into<String>) -> Result<T> {
        Err(Error::CannotMove {
            shape: shape.clone(),
            name: model.name_in(self.root, shape)?,
            problem: problem.into(),
        })
    }

    /// Where a vertex will be, in the frame of a shape at `frame`.
    fn point(&self, model: &Model, vertex: &Vertex, frame: &Location) -> Result<DVec3> {
        let point = self
            .targets
            .get(&*vertex.forward())
            .copied()
            .map_or_else(|| model.point(vertex), Ok)?;
        Ok(frame.transform().inverse().point(point))
    }

    fn vertex(&self, model: &Model, vertex: &Vertex) -> Result<Data> {
        let point = self.point(model, vertex, vertex.location())?;
        if let Some(value) = point.to_array().into_iter().find(|value| !value.is_finite()) {
            return Err(Error::InvalidArgument {
                argument: "point to move to",
                rule: "finite",
                value,
            });
        }
        Ok(Data::Vertex(VertexData {
            point,
            reps: Box::default(),
            tolerance: model.stored_tolerance(vertex)?,
        }))
    }

    fn edge(&self, model: &mut Model, edge: &Edge) -> Result<Data> {
        let is_straight =
            model.curve(edge)?.is_some_and(|curve| curve.stored_geometry().is_straight());
        let ([Some(start), Some(end)], true, 2) =
            (model.ends(edge)?, is_straight, model.stored_children(edge)?.len())
        else {
            return self.refuse(model, edge, "is not a straight line between just two vertices");
        };
        let (from, to) = (
            self.point(model, &start, edge.location())?,
            self.point(model, &end, edge.location())?,
        );
        if from.distance(to) <= model.tolerance(&start)? + model.tolerance(&end)? {
            return self.refuse(model, edge, "would shrink to a point");
        }
        let curve =
            model.insert(Curve::line(from, (to - from).normalize())?).at(&Location::IDENTITY);
        let rep = EdgeRep::Curve { curve, range: Interval::new(0.0, from.distance(to)) };
        Ok(Data::Edge(model.edge_data(edge)?.with_reps(vec![rep])))
    }

    fn face(&mut self, model: &mut Model, face: &Face) -> Result<Data> {
        let surface = model.surface(face)?;
        let (Some(plane), Some(surface)) = (
            surface.as_ref().and_then(|placed| placed.stored_geometry().plane_frame()),
            surface.as_ref(),
        ) else {
            return self.refuse(model, face, "is not planar");
        };
        let to_face = surface.location().relative_to(face.location());
        let old_normal = to_face.vector(plane.x()).cross(to_face.vector(plane.y())).normalize();
        let mut corners = Vec::new();
        for vertex in model.explore::<Vertex>(face)? {
            corners.push(self.point(model, &vertex, face.location())?);
        }
        let mut tolerance = f64::INFINITY;
        for edge in model.explore::<Edge>(face)? {
            tolerance = tolerance.min(model.tolerance(&edge)?);
        }
        let bend = |origin: DVec3, normal: DVec3| {
            corners.iter().map(|&p| (p - origin).dot(normal).abs()).fold(0.0, f64::max)
        };
        let data = FaceData {
            triangulation: None,
            natural_restriction: false,
            ..model.face_data(face)?.clone()
        };
        if bend(to_face.point(plane.origin()), old_normal) <= tolerance {
            return Ok(Data::Face(data));
        }

        let origin = corners.iter().sum::<DVec3>() / corners.len() as f64;
        let normal = self.area_vector(model, face, origin)?.normalize_or_zero();
        if normal == DVec3::ZERO {
            return self.refuse(model, face, "would have no area");
        }
        let distance = bend(origin, normal);
        if distance > tolerance {
            let problem = format!(
                "would bend {distance:.3e} out of its plane; move its other vertices too, or split it first"
            );
            return self.refuse(model, face, problem);
        }
        self.replaned.insert(face);
        let surface =
            model.insert(Surface::plane(Frame::new(origin, normal)?)).at(&Location::IDENTITY);
        Ok(Data::Face(FaceData { surface: Some(surface), ..data }))
    }

    /// Twice the area of the moved boundary, along the normal about which it runs anticlockwise.
    fn area_vector(&self, model: &Model, face: &Face, origin: DVec3) -> Result<DVec3> {
        let mut sum = DVec3::ZERO;
        for edge in model.explore::<Edge>(face)? {
            let is_straight =
                model.curve(&edge)?.is_some_and(|curve| curve.stored_geometry().is_straight());
            let ([Some(start), Some(end)], true) = (model.ends(&edge)?, is_straight) else {
                return self.refuse(
                    model,
                    &edge,
                    "is curved, and cannot follow its face into another plane",
                );
            };
            if edge.orientation().is_boundary() {
                let (from, to) = (
                    self.point(model, &start, face.location())?,
                    self.point(model, &end, face.location())?,
                );
                sum += (from - origin).cross(to - origin);
            }
        }
        Ok(sum)
    }

    fn check_solids(&self, model: &Model, edited: &Edited) -> Result<()> {
        for old in model.subshapes::<Solid>(self.root)? {
            let Some(Fate::Changed(new)) = edited.history.fate(&old) else { continue };
            let volume = |solid: &Shape| measure::if_bounded(measure::volume(model, solid));
            let volumes = volume(&old)?.zip(volume(&new[0])?);
            if volumes
                .is_some_and(|(before, after)| before != 0.0 && after / before < LEAST_VOLUME_SHARE)
            {
                return self.refuse(model, &old, "would be flat or inside out");
            }
        }
        Ok(())
    }
}

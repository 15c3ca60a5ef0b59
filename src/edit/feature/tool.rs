//! The profile of a feature, and the faces that lines through it meet.

use glam::DVec3;

use crate::edit::{Error, Result};
use crate::geom::{CONFUSION, Frame, Ray, Sampling, Transform};
use crate::make::PlanarLoop;
use crate::measure::{self, PreparedFace};
use crate::topo::{Edge, Face, Model, Shape, Solid, Wire};

/// The least cosine between the direction and the profile's normal.
const LEAST_STEEPNESS: f64 = 1e-6;

/// There are at least this many points round the profile.
const FEWEST_POINTS: usize = 96;

pub(super) struct Tool<'m> {
    pub model: &'m Model,
    pub root: &'m Shape,
    /// The solid that holds the face, or else the root.
    pub body: Shape,
    /// Anticlockwise about the direction.
    pub wire: Wire,
    pub centre: DVec3,
    pub normal: DVec3,
    pub direction: DVec3,
    /// The profile, seen along the direction.
    pub outline: PlanarLoop<'m>,
    /// In order round the profile.
    pub points: Vec<DVec3>,
    /// How far the body and the profile reach from the centre.
    pub reach: f64,
    /// The face that the feature starts on, as the body uses it.
    pub face: Face,
    /// The body's faces, each with what takes space to its frame.
    faces: Vec<(Face, Transform, PreparedFace<'m>)>,
}

/// Where a line along the direction passes through a face.
#[derive(Clone)]
pub(super) struct Crossing {
    pub face: Face,
    pub distance: f64,
    /// Whether the face points along the direction, so that the line leaves the material.
    pub faces_along: bool,
}

impl<'m> Tool<'m> {
    pub fn new(
        model: &'m Model,
        root: &'m Shape,
        face: &Face,
        profile: &Face,
        direction: DVec3,
    ) -> Result<Self> {
        let lacking = || crate::topo::Error::missing(profile, "area");
        let centre = measure::area_properties(model, profile)?.ok_or_else(lacking)?.centre();
        let (normal, wire) = model
            .normal(profile, Default::default())?
            .zip(model.outer_wire(profile)?)
            .ok_or_else(lacking)?;
        let frame = Frame::new(centre, direction)?;
        let (direction, value) = (frame.z(), frame.z().dot(normal));
        if value.abs() < LEAST_STEEPNESS {
            let argument = "cosine between the direction and the profile's normal";
            return Err(Error::InvalidArgument { argument, rule: "other than zero", value });
        }
        let wire = if value > 0.0 { wire } else { wire.reversed() };
        let edges = model.ordered_edges(&wire, None)?;
        let points = points_round(model, &edges)?;

        let mut holders = Vec::new();
        for solid in model.subshapes::<Solid>(root)? {
            holders.extend(
                model
                    .explore::<Face>(&solid)?
                    .filter(|other| other.is_same(face))
                    .map(|_| solid.clone()),
            );
        }
        if holders.len() > 1 {
            return Err(Error::cannot_place(
                model,
                root,
                face,
                "has material on both sides".into(),
            ));
        }
        let body = holders.pop().map_or_else(|| root.clone(), Shape::from);
        let (mut faces, mut used) = (Vec::new(), face.clone());
        for other in model.subshapes::<Face>(&body)? {
            used = if other.is_same(face) { other.clone() } else { used };
            let to_face = other.location().transform().inverse();
            faces.extend(
                PreparedFace::new(model, &other.bare().cast()?)?
                    .map(|prepared| (other, to_face, prepared)),
            );
        }
        let bounds = measure::bounds(model, &body)?.ok_or_else(lacking)?;
        let reach = bounds.centre().distance(centre) + bounds.size().length() + CONFUSION;
        let outline = PlanarLoop::new(model, &edges, &frame)?;
        Ok(Self {
            model,
            root,
            body,
            wire,
            centre,
            normal,
            direction,
            outline,
            points,
            reach,
            face: used,
            faces,
        })
    }

    pub fn refusal(&self, culprit: &Shape, problem: impl Into<String>) -> Error {
        Error::cannot_place(self.model, self.root, culprit, problem.into())
    }

    /// The point of the profile's plane that lies on a line with `point`, and how far along the line that is.
    pub fn foot(&self, point: DVec3) -> (DVec3, f64) {
        let distance = (point - self.centre).dot(self.normal) / self.direction.dot(self.normal);
        (point - self.direction * distance, distance)
    }

    /// In order along the line through `point`, and whether they are beyond doubt.
    pub fn crossings(&self, point: DVec3) -> (Vec<Crossing>, bool) {
        let back = self.reach + point.distance(self.centre);
        let ray = Ray { origin: point - self.direction * back, direction: self.direction };
        let (mut crossings, mut hits, mut is_sure) = (Vec::new(), Vec::new(), true);
        for (face, to_face, prepared) in &self.faces {
            is_sure &= prepared.cross(ray.transformed(to_face), &mut hits);
            let is_flipped = face.is_reversed() != to_face.is_mirror();
            crossings.extend(hits.drain(..).map(|hit| Crossing {
                face: face.clone(),
                distance: hit.distance / to_face.scale().abs() - back,
                faces_along: hit.along_normal != is_flipped,
            }));
        }
        crossings.sort_by(|a, b| a.distance.total_cmp(&b.distance));
        (crossings, is_sure)
    }
}

fn points_round(model: &Model, edges: &[Edge]) -> Result<Vec<DVec3>> {
    let mut points = Vec::new();
    for edge in edges {
        let Some(curve) = model.curve(edge)? else { continue };
        let samples = curve.stored_geometry().samples(Sampling::Chords, curve.range());
        let parts = FEWEST_POINTS.div_ceil(edges.len() * (samples.len() - 1));
        let start = points.len();
        points.extend(
            crate::geom::subdivided(&samples, parts, 0.0)
                .chain([curve.range().last])
                .map(|t| curve.point(t)),
        );
        if edge.is_reversed() {
            points[start..].reverse();
        }
    }
    Ok(points)
}

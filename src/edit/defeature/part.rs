//! What the searches for features need to know of a shape's faces.

use std::sync::OnceLock;

use glam::DVec3;

use super::{Feature, FeatureKind};
use crate::algo::FaceDomain;
use crate::edit::Result;
use crate::edit::local::{Adjacency, EdgePiece, RECOGNITION};
use crate::geom::intersect::CurvePoint;
use crate::geom::{Interval, Surface};
use crate::topo::{Edge, Model};
use crate::{measure, parallel};

/// The share by which a size may exceed its limit, so that a hole of 5 counts as one of up to 5.
const SLACK: f64 = 1e-6;

/// The share by which the sizes within one feature may differ.
const SAME_SIZE: f64 = 0.03;

/// The most edges of a patch where blends meet.
const MOST_CORNER_EDGES: usize = 8;

pub(super) fn is_within(size: f64, limit: f64) -> bool {
    size <= limit * (1.0 + SLACK)
}

/// An edge between a face and another.
pub(super) struct Border {
    /// With the face on its left.
    pub edge: Edge,
    pub other: usize,
    pub points: Vec<CurvePoint>,
    pub middle: CurvePoint,
    pub length: f64,
    /// The outward normals of the face and of the other, in the middle.
    pub normals: [DVec3; 2],
    pub is_smooth: bool,
}

impl Border {
    /// The direction that leads from the middle into the face.
    pub fn inward(&self) -> DVec3 {
        self.normals[0].cross(self.middle.tangent)
    }
}

#[derive(Default)]
pub(super) struct FaceFacts {
    pub elementary: Option<Surface>,
    /// Without those that lack a curve, or do not lie between just two faces with surfaces.
    pub borders: Vec<Border>,
    area: OnceLock<f64>,
}

pub(super) struct Part<'a> {
    pub model: &'a Model,
    pub adjacency: &'a Adjacency,
    pub faces: Vec<FaceFacts>,
    /// Whether each face belongs to a feature already.
    pub is_taken: Vec<bool>,
}

impl<'a> Part<'a> {
    pub fn new(model: &'a Model, adjacency: &'a Adjacency) -> Result<Self> {
        let numbers = Vec::from_iter(0..adjacency.faces.len());
        let faces = parallel::map(&numbers, |&face| facts(model, adjacency, face));
        Ok(Self {
            model,
            adjacency,
            faces: faces.into_iter().collect::<Result<_>>()?,
            is_taken: vec![false; numbers.len()],
        })
    }

    /// The free faces that can be reached from one by steps that `joins` accepts.
    pub fn spread(&self, start: usize, joins: impl Fn(usize, usize) -> bool) -> Result<Vec<usize>> {
        self.adjacency
            .spread(self.model, &[start], |_, [from, to]| Ok(!self.is_taken[to] && joins(from, to)))
    }

    pub fn area(&self, face: usize) -> Result<f64> {
        let known = &self.faces[face].area;
        let area = known
            .get()
            .copied()
            .map_or_else(|| measure::area(self.model, &self.adjacency.faces[face]), Ok)?;
        Ok(*known.get_or_init(|| area))
    }

    pub fn take(&mut self, kind: FeatureKind, size: f64, mut faces: Vec<usize>) -> Feature {
        faces.sort_unstable();
        faces.iter().for_each(|&face| self.is_taken[face] = true);
        Feature {
            kind,
            size,
            faces: faces.iter().map(|&face| self.adjacency.faces[face].clone()).collect(),
            obstacle: None,
        }
    }

    /// Groups the faces that have a size with their like, and with the corners between them. Sizes are signed: convex
    /// and concave blends stay apart. A corner is a face that `may_be_corner` accepts and that blends surround.
    pub fn blends(
        &mut self,
        kind: FeatureKind,
        sizes: &[Option<f64>],
        may_be_corner: impl Fn(&FaceFacts, f64) -> bool,
    ) -> Result<Vec<Feature>> {
        let mut features = Vec::new();
        for (start, size) in sizes.iter().enumerate() {
            let Some(size) = size.filter(|_| !self.is_taken[start]) else { continue };
            let is_like = |face: usize| {
                sizes[face].is_some_and(|other| (other - size).abs() <= SAME_SIZE * size.abs())
            };
            let is_corner = |face: usize| {
                let borders = &self.faces[face].borders;
                if borders.len() > MOST_CORNER_EDGES {
                    return false;
                }
                let blended = borders.iter().filter(|border| sizes[border.other].is_some()).count();
                sizes[face].is_none()
                    && blended >= 2
                    && blended + 1 >= borders.len()
                    && may_be_corner(&self.faces[face], size.abs())
            };
            let faces = self.spread(start, |_, to| is_like(to) || is_corner(to))?;
            let largest = faces
                .iter()
                .filter_map(|&face| sizes[face])
                .fold(0.0, |most: f64, size| most.max(size.abs()));
            features.push(self.take(kind, largest, faces));
        }
        Ok(features)
    }
}

fn facts(model: &Model, adjacency: &Adjacency, number: usize) -> Result<FaceFacts> {
    let face = &adjacency.faces[number];
    let Some(surface) = model.surface(face)? else { return Ok(FaceFacts::default()) };
    let mut borders = Vec::new();
    for edge in adjacency.coedges(model, number)? {
        let Some([_, other]) = adjacency.sides(&edge) else { continue };
        let normals = adjacency
            .normal(model, &edge, number, 0.5)?
            .zip(adjacency.normal(model, &edge, other, 0.5)?);
        let piece =
            EdgePiece::of(model, &edge).map(Some).or_else(|stop| stop.failure().map(|_| None))?;
        let Some((piece, normals)) = piece.zip(normals) else { continue };
        if other != number {
            let is_smooth = adjacency.is_smooth(model, &edge, [number, other])?;
            let (points, middle, length) = (piece.points(), piece.at(0.5), piece.length());
            borders.push(Border {
                edge,
                other,
                points,
                middle,
                length,
                normals: normals.into(),
                is_smooth,
            });
        }
    }
    let placed = surface.transformed()?;
    let bounds = match placed.frame() {
        Some(_) => None,
        None => FaceDomain::new(model, face)?
            .map(|domain| domain.bounds().map(|uv| uv * surface.uv_scale())),
    };
    let [low, high] = bounds.unwrap_or_default();
    let tolerance = RECOGNITION + model.tolerance(face)?;
    let elementary =
        placed.to_elementary(Interval::new(low.x, high.x), Interval::new(low.y, high.y), tolerance);
    Ok(FaceFacts { elementary, borders, area: OnceLock::new() })
}

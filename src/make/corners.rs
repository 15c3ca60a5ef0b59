//! Polygons and polylines with rounded or chamfered corners.

use std::f64::consts::PI;

use glam::DVec3;

use super::edge::segment_between;
use super::limits::{in_range, require, tolerance_among};
use super::parts::Parts;
use super::polygon::{polygon, polyline, refuse_planar_crossings};
use super::sample::both_ends;
use super::{Error, Result};
use crate::geom::{Curve, Frame};
use crate::topo::{Kind, Model, Vertex, Wire};

/// How [`polygon_with`] and [`polyline_with`] treat their corners. A size of zero leaves a corner sharp.
///
/// ```
/// use brepwright::make::{self, CornerOptions};
/// use brepwright::{glam::dvec3, topo::{Edge, Model}};
///
/// let mut model = Model::new();
/// let points = [(0.0, 0.0), (9.0, 0.0), (9.0, 6.0), (0.0, 6.0)].map(|(x, y)| dvec3(x, y, 0.0));
/// let card = make::polygon_with(&mut model, &points, &CornerOptions::default().round(1.0).chamfer_at(2, 2.0))?;
/// assert_eq!(model.subshapes::<Edge>(&card)?.len(), 8);
/// # Ok::<(), brepwright::Error>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct CornerOptions {
    all: Blend,
    chosen: Vec<(usize, Blend)>,
}

#[derive(Clone, Copy, Debug, Default)]
struct Blend {
    size: f64,
    is_round: bool,
}

impl CornerOptions {
    /// Rounds every corner with an arc of this radius.
    #[must_use]
    pub fn round(self, radius: f64) -> Self {
        Self { all: Blend { size: radius, is_round: true }, ..self }
    }

    /// Cuts every corner off, this far along both its sides.
    #[must_use]
    pub fn chamfer(self, distance: f64) -> Self {
        Self { all: Blend { size: distance, is_round: false }, ..self }
    }

    /// Rounds the corner at one point, counted from 0, whatever the others get.
    #[must_use]
    pub fn round_at(mut self, index: usize, radius: f64) -> Self {
        self.chosen.push((index, Blend { size: radius, is_round: true }));
        self
    }

    /// Chamfers the corner at one point, counted from 0, whatever the others get.
    #[must_use]
    pub fn chamfer_at(mut self, index: usize, distance: f64) -> Self {
        self.chosen.push((index, Blend { size: distance, is_round: false }));
        self
    }

    /// The blend at each of so many points.
    fn blends(&self, count: usize, is_closed: bool) -> Result<Vec<Blend>> {
        let (mut blends, ends) = (vec![self.all; count], usize::from(!is_closed));
        for &(index, blend) in &self.chosen {
            let is_corner = (ends..count - ends).contains(&index);
            require(is_corner, "index", "that of a corner, counted from 0", index as f64)?;
            blends[index] = blend;
        }
        for blend in &blends {
            in_range("size of a corner", blend.size)?;
            require(blend.size >= 0.0, "size of a corner", "positive or zero", blend.size)?;
        }
        if !is_closed {
            (blends[0], blends[count - 1]) = Default::default();
        }
        Ok(blends)
    }
}

/// A [`polygon`] with rounded or chamfered corners. A side that its two corners use up is left out.
///
/// # Errors
/// As [`polygon`]; [`Error::SideTooShort`]; if a size is negative, or an index is not that of a corner.
#[doc(alias = "BRepFilletAPI_MakeFillet2d")]
pub fn polygon_with(model: &mut Model, points: &[DVec3], options: &CornerOptions) -> Result<Wire> {
    let sharp = polygon(model, points)?;
    blended(model, &sharp, points, options)
}

/// A [`polyline`] with rounded or chamfered corners, such as the path of a bent tube.
///
/// # Errors
/// As [`polyline`] and [`polygon_with`].
pub fn polyline_with(model: &mut Model, points: &[DVec3], options: &CornerOptions) -> Result<Wire> {
    let sharp = polyline(model, points)?;
    blended(model, &sharp, points, options)
}

/// Where a blend leaves the side before its corner and joins the one after, with its arc and that arc's angle.
struct Corner {
    ends: [DVec3; 2],
    setback: f64,
    arc: Option<(Curve, f64)>,
}

impl Corner {
    fn new([before, point, after]: [DVec3; 3], blend: Blend, tolerance: f64) -> Result<Self> {
        let [onto, away] = [point - before, after - point].map(DVec3::normalize_or_zero);
        let turn = libm::atan2(onto.cross(away).length(), onto.dot(away));
        if blend.size * turn <= 2.0 * tolerance {
            return Ok(Self { ends: [point; 2], setback: 0.0, arc: None });
        }
        if blend.size * (PI - turn) <= 2.0 * tolerance {
            return Err(Error::Crossing { point });
        }
        let setback = blend.size * if blend.is_round { libm::tan(turn / 2.0) } else { 1.0 };
        let (ends, axis) = ([point - onto * setback, point + away * setback], onto.cross(away));
        let arc = blend.is_round.then(|| {
            let outward = onto.cross(axis).normalize();
            let frame = Frame::from_z_and_x(ends[0] - outward * blend.size, axis, outward)?;
            Curve::circle(frame, blend.size).map(|circle| (circle, turn))
        });
        Ok(Self { ends, setback, arc: arc.transpose()? })
    }
}

fn blended(
    model: &mut Model,
    sharp: &Wire,
    points: &[DVec3],
    options: &CornerOptions,
) -> Result<Wire> {
    let (sides, is_closed) = (model.stored_children(sharp)?.len(), model.is_closed(sharp)?);
    let (count, tolerance) =
        (sides + usize::from(!is_closed), tolerance_among(points.iter().copied()));
    let corner = |(index, blend)| {
        let around = [count - 1, 0, 1].map(|step| points[(index + step) % count]);
        Corner::new(around, blend, tolerance)
    };
    let blends = options.blends(count, is_closed)?.into_iter().enumerate();
    let corners = blends.map(corner).collect::<Result<Vec<_>>>()?;

    // Each piece is a segment or an arc, with the point at which it starts.
    let mut pieces = Vec::new();
    for (side, next) in (0..sides).map(|side| (side, (side + 1) % count)) {
        let length = points[side].distance(points[next]);
        let needed = corners[side].setback + corners[next].setback;
        if needed > length + tolerance {
            return Err(Error::SideTooShort { point: points[side], length, needed });
        }
        pieces.extend((length - needed > 2.0 * tolerance).then_some((corners[side].ends[1], None)));
        let Corner { ends, setback, arc } = &corners[next];
        pieces.extend((*setback > 0.0).then(|| (ends[0], arc.clone())));
    }
    let mut parts = Parts::new(model, tolerance);
    let mut vertices =
        pieces.iter().map(|piece| parts.vertex(piece.0)).collect::<Result<Vec<Vertex>>>()?;
    vertices.push(if is_closed { vertices[0].clone() } else { parts.vertex(points[sides])? });
    let mut edges = Vec::with_capacity(pieces.len());
    for ((_, arc), ends) in pieces.into_iter().zip(vertices.windows(2)) {
        edges.push(match arc {
            Some((circle, turn)) => {
                let points = [0.0, turn].map(|t| circle.point(t));
                let edge =
                    parts.edge(Some(circle), (0.0, turn), [ends[0].clone(), ends[1].reversed()])?;
                for (vertex, point) in both_ends(&parts.builder, &edge)?.iter().zip(points) {
                    parts.reach(vertex, point)?;
                }
                edge
            }
            None => segment_between(&mut parts.builder, &ends[0], &ends[1])?,
        });
    }
    if is_closed {
        refuse_planar_crossings(model, &points[..count], &edges, tolerance)?;
    }
    Ok(model.group(Kind::Wire, edges.into_iter().map(Into::into))?.cast()?)
}

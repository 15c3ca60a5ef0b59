//! A profile projected onto a face's surface, by continuation round it with Newton's method on the signed distance.

use glam::{DVec2, DVec3};

use super::tool::{Crossing, Tool};
use crate::algo::FaceDomain;
use crate::edit::Result;
use crate::geom::{CONFUSION, Implicit};
use crate::topo::{self, Face};

const NEWTON_STEPS: usize = 24;

/// The least cosine between the direction and the surface's normal; below it, the profile nears the silhouette.
const LEAST_STEEPNESS: f64 = 0.01;

pub(super) struct Projection {
    /// As the body uses it.
    pub face: Face,
    /// Whether it points along the direction.
    pub faces_along: bool,
    surface: Implicit,
    direction: DVec3,
    /// The points of the profile, with their solutions.
    seeds: Vec<(DVec3, Solution)>,
}

#[derive(Clone, Copy)]
struct Solution {
    distance: f64,
    foot: Option<DVec2>,
}

impl Projection {
    /// From the crossing of the line through one of the tool's points.
    pub fn new(
        tool: &Tool,
        start: usize,
        Crossing { face, distance, faces_along }: Crossing,
    ) -> Result<Self> {
        let domain = FaceDomain::new(tool.model, &face)?
            .ok_or_else(|| topo::Error::missing(&face, "surface"))?;
        let (surface, [low, high]) = (
            domain.surface().transformed()?,
            domain.bounds().map(|uv| uv * domain.surface().uv_scale()),
        );
        let uv = surface
            .closest(
                tool.points[start] + tool.direction * distance,
                (low.x, high.x),
                (low.y, high.y),
            )
            .parameter();
        let surface = Implicit::new(surface, uv, face.is_reversed(), tool.reach);
        let mut projection =
            Self { face, faces_along, surface, direction: tool.direction, seeds: Vec::new() };
        let mut known = Solution { distance, foot: Some(uv) };
        for &point in tool.points[start..].iter().chain(&tool.points[..start]) {
            let problem = || {
                format!("does not lie all the way under the profile, which leaves it near {point}")
            };
            known = projection
                .solve(point, known)
                .ok_or_else(|| tool.refusal(&projection.face, problem()))?;
            projection.seeds.push((point, known));
        }
        Ok(projection)
    }

    fn solve(
        &self,
        point: DVec3,
        Solution { mut distance, mut foot }: Solution,
    ) -> Option<Solution> {
        let mut last_step = f64::INFINITY;
        for _ in 0..NEWTON_STEPS {
            let height = self.surface.height_near(point + self.direction * distance, foot);
            let slope = height.normal.dot(self.direction);
            if slope * if self.faces_along { 1.0 } else { -1.0 } < LEAST_STEEPNESS {
                return None;
            }
            let step = height.distance / slope;
            (distance, foot) = (distance - step, height.foot);
            // Convergence is quadratic, so a step that no longer shrinks is rounding.
            if step.abs() <= CONFUSION / 100.0 || (last_step..=CONFUSION).contains(&step.abs()) {
                return Some(Solution { distance, foot });
            }
            last_step = step.abs();
        }
        None
    }

    /// How far along the direction the surface lies from a point of the profile's plane; NaN if it does not.
    pub fn distance(&self, point: DVec3) -> f64 {
        self.nearest_seed(point)
            .and_then(|seed| self.solve(point, seed))
            .map_or(f64::NAN, |solution| solution.distance)
    }

    fn nearest_seed(&self, point: DVec3) -> Option<Solution> {
        let nearest = self
            .seeds
            .iter()
            .min_by(|a, b| a.0.distance_squared(point).total_cmp(&b.0.distance_squared(point)));
        nearest.map(|seed| seed.1)
    }

    /// As [`distance`](Self::distance), or else that of the profile nearby.
    pub fn rough_distance(&self, point: DVec3) -> f64 {
        self.nearest_seed(point)
            .map_or(f64::NAN, |seed| self.solve(point, seed).unwrap_or(seed).distance)
    }

    /// Which of the crossings of the line through `point` is this projection's.
    pub fn place_among(&self, point: DVec3, crossings: &[Crossing]) -> Option<usize> {
        let distance = self.rough_distance(point);
        let places = (0..crossings.len()).filter(|&at| {
            crossings[at].face == self.face && crossings[at].faces_along == self.faces_along
        });
        places.min_by(|&a, &b| {
            (crossings[a].distance - distance)
                .abs()
                .total_cmp(&(crossings[b].distance - distance).abs())
        })
    }
}

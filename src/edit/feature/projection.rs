//! A profile projected onto a face's surface, by continuation round it with Newton's method on the signed distance.

use glam::{DVec2, DVec3};

use super::Form;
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
    fn new(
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

impl Tool<'_> {
    /// The projection from the first point whose line `pick` finds a crossing on, preferably one beyond doubt.
    fn projection(
        &self,
        pick: impl Fn(DVec3, Vec<Crossing>) -> Option<Crossing>,
    ) -> Option<Result<Projection>> {
        let found = [true, false].into_iter().find_map(|must_be_sure| {
            self.points.iter().enumerate().find_map(|(index, &point)| {
                let (crossings, is_sure) = self.crossings(point);
                Some((index, pick(point, crossings).filter(|_| is_sure || !must_be_sure)?))
            })
        });
        found.map(|(index, crossing)| Projection::new(self, index, crossing))
    }

    /// The projection onto the face, on the side that suits the feature and is nearest to the profile.
    pub fn entry(&self, form: Form) -> Result<Projection> {
        let (along, words) = match form {
            Form::Imprint => (None, "along the direction"),
            Form::Boss(_) => (Some(true), "by a direction that points out of the material"),
            _ => (Some(false), "by a direction that points into the material"),
        };
        let nearest = |_, crossings: Vec<Crossing>| {
            let suits = |at: &Crossing| {
                at.face == self.face && along.is_none_or(|along| along == at.faces_along)
            };
            // Of two that are equally near, the one ahead.
            let remoteness = |at: &Crossing| (at.distance - CONFUSION).abs();
            crossings
                .into_iter()
                .filter(suits)
                .min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)))
        };
        self.projection(nearest).unwrap_or_else(|| {
            Err(self.refusal(&self.face, format!("is not reached from the profile {words}")))
        })
    }

    /// The projection onto the face where the material behind the entry ends.
    pub fn exit(&self, entry: &Projection) -> Result<Projection> {
        let next = |point, crossings: Vec<Crossing>| {
            crossings
                .get(entry.place_among(point, &crossings)? + 1)
                .cloned()
                .filter(|next| next.faces_along)
        };
        self.projection(next)
            .unwrap_or_else(|| Err(self.refusal(&self.face, "has no far side; make a pocket")))
    }
}

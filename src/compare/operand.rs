//! One of the two shapes, with a rough idea of where each of its TShapes lies.

use glam::{DVec2, DVec3};
use rustc_hash::FxHashMap;

use super::Result;
use super::difference::{DifferenceKind, Note};
use crate::geom::{Interval, Surface, is_infinite};
use crate::topo::{
    Data, Edge, EdgeRep, Face, Id, Kind, Location, Model, Names, Shape, ShapeKey, TShape,
};

/// Roughly where something lies. It recognises shapes, and turns a change of direction into a distance.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Ball {
    pub centre: DVec3,
    pub radius: f64,
}

impl Ball {
    pub fn around(points: impl Iterator<Item = DVec3> + Clone) -> Self {
        Self::enclosing(points.map(|centre| Self { centre, radius: 0.0 }))
    }

    fn enclosing(balls: impl Iterator<Item = Self> + Clone) -> Self {
        let (sum, count) =
            balls.clone().fold((DVec3::ZERO, 0), |(sum, n), ball| (sum + ball.centre, n + 1));
        let centre = sum / f64::from(count.max(1));
        Self { centre, radius: balls.map(|ball| ball.reach_from(centre)).fold(0.0, f64::max) }
    }

    /// How far its farthest point is.
    pub fn reach_from(self, point: DVec3) -> f64 {
        self.centre.distance(point) + self.radius
    }

    pub fn moved(self, location: &Location) -> Self {
        if location.is_identity() {
            return self;
        }
        Self { centre: location.point(self.centre), radius: self.radius * stretch(location) }
    }

    /// The ball in the frame that `location` places.
    pub fn seen_from(self, location: &Location) -> Self {
        if location.is_identity() {
            return self;
        }
        let centre = location.transform().inverse().point(self.centre);
        Self { centre, radius: self.radius / stretch(location) }
    }
}

/// The factor that a location puts on lengths.
pub(super) fn stretch(location: &Location) -> f64 {
    if location.is_identity() { 1.0 } else { location.transform().scale().abs() }
}

/// A few parameters across a range, of which an unbounded one counts as a short piece.
pub(super) fn samples(range: Interval) -> [f64; 4] {
    let first = match (is_infinite(range.first), is_infinite(range.last)) {
        (false, _) => range.first,
        (true, false) => range.last - 1.0,
        (true, true) => 0.0,
    };
    let last = if is_infinite(range.last) { first + 1.0 } else { range.last };
    [0.0, 1.0 / 3.0, 2.0 / 3.0, 1.0].map(|fraction| Interval::new(first, last).at(fraction))
}

/// A few (u, v) across a surface's domain.
pub(super) fn uv_samples(surface: &Surface) -> impl Iterator<Item = DVec2> + Clone {
    let [u, v] = [surface.u_domain(), surface.v_domain()].map(samples);
    u.into_iter().flat_map(move |u| v.map(|v| DVec2::new(u, v)))
}

pub(super) struct Operand<'m> {
    pub model: &'m Model,
    pub root: &'m Shape,
    balls: FxHashMap<ShapeKey, Ball>,
    /// The first face on each surface.
    pub faces: FxHashMap<Id<Surface>, ShapeKey>,
}

impl<'m> Operand<'m> {
    pub fn new(model: &'m Model, root: &'m Shape) -> Result<Self> {
        let mut operand =
            Self { model, root, balls: FxHashMap::default(), faces: FxHashMap::default() };
        let keys = model.tshapes(root)?;
        operand.balls.reserve(keys.len());
        for key in keys {
            let tshape = model.node(key);
            let ball = operand.own_ball(tshape).unwrap_or_else(|| {
                Ball::enclosing(tshape.children.iter().map(|child| operand.placed_ball(child)))
            });
            operand.balls.insert(key, ball);
            if let Data::Face(face) = &tshape.data
                && let Some(surface) = &face.surface
            {
                operand.faces.entry(surface.id).or_insert(key);
            }
        }
        Ok(operand)
    }

    /// The ball of a TShape whose children do not tell how far it reaches.
    fn own_ball(&self, tshape: &TShape) -> Option<Ball> {
        match &tshape.data {
            Data::Vertex(vertex) => Some(Ball { centre: vertex.point, radius: 0.0 }),
            Data::Edge(edge) => {
                let EdgeRep::Curve { curve, range } = edge.curve_rep()? else { return None };
                let points = samples(*range).map(|t| self.model.stored(curve.id).point(t));
                Some(Ball::around(points.into_iter()).moved(&curve.location))
            }
            Data::Face(face) if tshape.children.is_empty() => Some(match &face.surface {
                Some(placed) => {
                    let surface = self.model.stored(placed.id);
                    let points = uv_samples(surface).map(|uv| surface.point(uv));
                    Ball::around(points).moved(&placed.location)
                }
                None => {
                    Ball::around(self.model.stored(face.triangulation?).nodes().iter().copied())
                }
            }),
            _ => None,
        }
    }

    /// The ball of a shape's TShape, in its own frame.
    pub fn ball(&self, shape: &Shape) -> Ball {
        self.balls[&shape.key()]
    }

    pub fn placed_ball(&self, shape: &Shape) -> Ball {
        self.ball(shape).moved(shape.location())
    }

    pub fn tshape(&self, shape: &Shape) -> &'m TShape {
        self.model.node(shape.key())
    }

    /// The names of the sub-shapes, unless there are too many.
    pub fn names(&self) -> Result<Option<Names>> {
        Ok(self.model.names_within_reason(self.root)?)
    }

    /// The counts that depend on which locations are the very same, beyond having equal matrices.
    fn census(&self) -> Result<Option<Vec<(String, usize)>>> {
        let Some(names) = self.names()? else { return Ok(None) };
        let mut pcurves = 0;
        for face in self.model.subshapes::<Face>(self.root)? {
            let Some(surface) = self.model.surface(&face)? else { continue };
            for edge in self.model.explore::<Edge>(&face)? {
                let pcurve = self.model.pcurve(&edge, surface.placed())?;
                pcurves += usize::from(pcurve.is_some_and(|pcurve| pcurve.id().is_some()));
            }
        }
        let counts = Kind::ALL.map(|kind| (format!("distinct {kind} count"), names.count(kind)));
        let pcurves = ("count of pcurves that faces find".into(), pcurves);
        Ok(Some(counts.into_iter().chain([pcurves]).collect()))
    }
}

/// For shapes that differ only in how their locations are made up: whether that has any effect.
pub(super) fn compare_censuses(operands: &[Operand; 2]) -> Result<Option<Note>> {
    let effect = match (operands[0].census()?, operands[1].census()?) {
        (Some(before), Some(after)) => {
            let changed = before.iter().zip(&after).find(|(before, after)| before != after);
            let Some(((what, before), (_, after))) = changed else { return Ok(None) };
            format!(", which changed its {what} from {before} to {after}")
        }
        _ => String::new(),
    };
    let text = format!("{{0}} shares its locations differently{effect}");
    Ok(Some(Note::new(DifferenceKind::Sharing, operands[0].root, text)))
}

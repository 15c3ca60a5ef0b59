//! What is done to the surfaces of the faces that move.

use glam::DVec3;

use crate::algo::FaceDomain;
use crate::edit::local::{Attempt, EdgePiece, Failure, Support};
use crate::geom::bounds::Bounds;
use crate::geom::intersect::Region;
use crate::geom::{BSplineCurve, Curve, Interval, Surface, Transform};
use crate::topo::{Face, Model};

/// How many points of each span of an edge are carried before its course is given up. Beside a singular point of an
/// offset surface they are erratic and slow to find.
const MOST_POINTS_PER_SPAN: usize = 1000;

#[derive(Clone, Copy)]
pub(super) enum Motion<'a> {
    Offset(f64),
    Rigid(&'a Transform),
    Onto(&'a Surface),
}

/// The support of a face before and after.
pub(super) struct Supports {
    pub before: Support,
    /// `None` if it stays.
    pub moved: Option<Support>,
}

impl Supports {
    pub fn after(&self) -> &Support {
        self.moved.as_ref().unwrap_or(&self.before)
    }
}

impl Motion<'_> {
    pub fn is_none(self) -> bool {
        match self {
            Self::Offset(distance) => distance == 0.0,
            Self::Rigid(transform) => *transform == Transform::IDENTITY,
            Self::Onto(_) => false,
        }
    }

    /// How far the contents of a box go, at most.
    pub fn travel(self, bounds: Bounds) -> f64 {
        match self {
            Self::Offset(distance) => distance.abs(),
            Self::Rigid(transform) => {
                let (centre, radius) = (bounds.centre(), bounds.size().length() / 2.0);
                let travel = |point: DVec3| transform.point(point).distance(point);
                let around = DVec3::AXES.map(|axis| travel(centre + axis * radius));
                travel(centre) + around.iter().sum::<f64>()
            }
            Self::Onto(_) => f64::INFINITY,
        }
    }

    /// A box around where the contents of one may be, before and after.
    pub fn swept(self, bounds: Bounds) -> Bounds {
        match self {
            Self::Offset(distance) => bounds.padded(distance.abs()),
            Self::Rigid(transform) => bounds.union(bounds.placed(transform)),
            Self::Onto(_) => bounds.padded(bounds.size().length() / 2.0),
        }
    }

    pub fn support(
        self,
        model: &Model,
        face: &Face,
        before: &Support,
        region: Region,
    ) -> Attempt<Support> {
        match self {
            Self::Offset(distance) => {
                // Under a mirror the normals of a solid point inward.
                let distance =
                    if face.location().transform().is_mirror() { -distance } else { distance };
                let folded =
                    || Failure::new("{} would shrink past its centre of curvature", [face]).into();
                before.offset(distance)?.ok_or_else(folded)
            }
            Self::Rigid(transform) => before.transformed(transform),
            Self::Onto(surface) => {
                let domain = FaceDomain::new(model, face)?;
                let inside = domain
                    .and_then(|domain| Some(domain.surface().point(domain.interior_point()?)));
                before.replaced(
                    surface,
                    inside.ok_or_else(|| Failure::new("{} has no area", [face]))?,
                    region,
                )
            }
        }
    }

    /// About where a point of these faces goes.
    pub fn carry(self, point: DVec3, faces: &[&Supports]) -> DVec3 {
        let moved = faces.iter().filter_map(|face| face.moved.as_ref());
        match self {
            _ if moved.clone().next().is_none() => point,
            Self::Rigid(transform) => transform.point(point),
            // On to each moved surface in turn, which is exact where they are tangent or at right angles.
            _ => moved.fold(point, |point, support| {
                let height = support.implicit.height(point);
                point - height.normal * height.distance
            }),
        }
    }

    /// The curve of an edge as it goes with a moved face.
    pub fn carry_edge(
        self,
        piece: &EdgePiece,
        face: &Supports,
        tolerance: f64,
    ) -> Attempt<EdgePiece> {
        if let Self::Rigid(transform) = self {
            return Ok(EdgePiece { curve: piece.curve.transformed(transform)?, run: piece.run });
        }
        let carried = |t: f64| self.carry(piece.curve.point(t), &[face]);
        let Some(curve) = Curve::line_or_circle(carried, piece.run, tolerance / 4.0) else {
            let breaks = piece.curve.breaks(piece.run.sorted());
            let mut budget = 0..MOST_POINTS_PER_SPAN * (breaks.len() + 1);
            let within_budget = |t: f64| budget.next().map_or(DVec3::NAN, |_| carried(t));
            let (spline, _) = BSplineCurve::approximate(within_budget, &breaks, tolerance / 4.0)
                .map_err(|_| {
                    Failure::new("an edge has no smooth course on the moved surface", [])
                })?;
            return Ok(EdgePiece { curve: spline.into(), run: piece.run });
        };
        // The end of a whole circle is found again at its start.
        let end = curve.closest(carried(piece.run.last), curve.domain()).parameter();
        let middle = curve.closest(carried(piece.run.at(0.5)), curve.domain()).parameter();
        let end = if end < middle { end + curve.period().unwrap_or_default() } else { end };
        Ok(EdgePiece { curve, run: Interval::new(0.0, end) })
    }
}

//! The curve of an edge that is to be made longer or shorter.

use glam::DVec3;

use super::{Attempt, Failure};
use crate::geom::intersect::{Branch, Common, CurvePoint, Region, flatten, piercings};
use crate::geom::{Curve, Implicit, Interval};
use crate::topo::{Edge, Model};

/// The fewest parts that an edge is sampled in.
const MIN_PARTS: usize = 4;

/// The piece of a curve that an oriented edge runs along, in the coordinates of the root.
#[derive(Clone, Debug)]
pub(in crate::edit) struct EdgePiece {
    pub curve: Curve,
    /// From where the edge starts to where it ends, so falling for a reversed edge.
    pub run: Interval,
}

impl EdgePiece {
    pub fn of(model: &Model, edge: &Edge) -> Attempt<Self> {
        let Some(curve) = model.curve(edge)?.filter(|curve| curve.range().is_bounded()) else {
            return Err(Failure::new("{} has no 3D curve, or no ends", [edge]).into());
        };
        let (curve, range) = curve.transformed()?;
        let run = if edge.is_reversed() { Interval::new(range.last, range.first) } else { range };
        Ok(Self { curve: curve.untrimmed().clone(), run })
    }

    /// The point this fraction of the way along, with the tangent that leads onward.
    pub fn at(&self, fraction: f64) -> CurvePoint {
        let (t, sign) = (self.run.at(fraction), self.run.length().signum());
        let (point, derivative) = self.curve.d1(t);
        CurvePoint::new(t, (point, derivative * sign))
    }

    /// Points from the start to the end, between which the tangent turns little.
    pub fn points(&self) -> Vec<CurvePoint> {
        let parts = if self.curve.is_straight() { 1 } else { MIN_PARTS };
        let onward = |t: f64| {
            let (point, derivative) = self.curve.d1(t);
            (point, derivative * self.run.length().signum())
        };
        let parts = parts.max(self.curve.breaks(self.run.sorted()).len().min(4 * MIN_PARTS) - 1);
        flatten(onward, &Vec::from_iter(self.run.steps(parts)))
    }

    /// The length of the polyline through its [`points`](Self::points).
    pub fn length(&self) -> f64 {
        self.points().windows(2).map(|pair| pair[0].point.distance(pair[1].point)).sum()
    }

    /// The curve as it is, which may reach beyond the piece.
    pub fn branch<'s>(&self, reach: f64) -> Branch<'s> {
        let length = self.at(0.0).point.distance(self.at(1.0).point);
        Branch::exact(self.curve.clone(), self.at(1.0).point, reach + length)
    }

    /// The curve along which two surfaces go on meeting beyond the piece's end: its own if that is a line or a conic on
    /// both, and else their intersection. Where that cannot be followed, as on surfaces that are only about tangent, the
    /// curve is continued by itself.
    pub fn prolonged<'s>(&self, pair: [&'s Implicit; 2], region: Region) -> Attempt<Branch<'s>> {
        let Region { size, reach, tolerance } = region;
        let (middle, end) = (self.at(0.5).point, self.at(1.0));
        let length = self.at(0.0).point.distance(middle) + middle.distance(end.point);
        let goes_on = |branch: &Branch<'_>| {
            let t = branch.closest(end.point).parameter();
            let half = (size / branch.roughly(t).1.length()).min(branch.range().length());
            let beyond = Interval::new(t - half, t + half).steps(2 * MIN_PARTS + 1);
            beyond.map(|t| Common::at(pair, branch.point(t), None)).all(|at| at.gap() <= tolerance)
        };
        let is_conic = self.curve.spline().is_none() && !matches!(self.curve, Curve::Offset(_));
        let simple = match is_conic {
            true => Some(self.curve.clone()),
            false => Curve::line_or_circle(|t| self.curve.point(t), self.run, tolerance / 4.0),
        };
        let simple = simple.map(|curve| Branch::exact(curve, end.point, reach + length));
        // A ruling's other half lies on the other nappe of its cone.
        let is_sound = |branch: &&Branch<'_>| {
            goes_on(branch)
                || (is_conic
                    && self.curve.is_straight()
                    && pair.iter().all(|side| side.is_elementary()))
        };
        if let Some(branch) = simple.as_ref().filter(is_sound) {
            return Ok(branch.clone());
        }
        let region = Region { reach: reach + length, ..region };
        let passes = |branch: &Branch<'_>| {
            [self.at(0.95).point, end.point]
                .iter()
                .all(|&point| branch.closest(point).distance() <= tolerance)
        };
        let found = [end.point, middle]
            .into_iter()
            .flat_map(|near| Branch::near(pair, near, region))
            .find(passes);
        Ok(match found.or(simple) {
            Some(branch) => branch,
            None => Branch::exact(self.curve.extended(size)?, end.point, reach + length),
        })
    }
}

/// The parameters at which a branch passes the first and the last of these points, counting the turns of a closed one,
/// and the furthest that it is from any of them.
pub(in crate::edit) fn span_on(branch: &Branch<'_>, points: &[DVec3]) -> (Interval, f64) {
    let (mut span, mut furthest) = (None::<Interval>, 0.0_f64);
    for &point in points {
        let closest = branch.closest(point);
        furthest = furthest.max(closest.distance());
        let t = closest.parameter();
        span = Some(span.map_or(Interval::new(t, t), |span| {
            Interval::new(span.first, branch.nearest_turn(t, span.last))
        }));
    }
    (span.unwrap_or(branch.range()), furthest)
}

/// Where the curve of a seam, carried on, meets a surface nearest to a point. A closed edge that starts there is not
/// cut in two by the seam.
pub(in crate::edit) fn seam_crossing(
    seam: &EdgePiece,
    surface: &Implicit,
    near: DVec3,
    region: Region,
) -> Attempt<Option<DVec3>> {
    let simple = Curve::line_or_circle(|t| seam.curve.point(t), seam.run, region.tolerance);
    let curve = simple.map_or_else(|| seam.curve.extended(region.size), Ok)?;
    let range = Branch::exact(curve.clone(), near, region.reach).range();
    let hits = piercings(|t| curve.d1(t), &curve.flattened(range), surface, region.tolerance);
    Ok(hits
        .iter()
        .map(|hit| hit.point)
        .min_by(|a, b| a.distance(near).total_cmp(&b.distance(near))))
}

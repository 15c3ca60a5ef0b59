//! A path as smooth legs that hand their frame on, and the place on it where the profile stands.

use glam::{DAffine3, DVec3};

use super::leg::Leg;
use crate::geom::{Curve, Interval, distance_to_segment, root, spans};
use crate::make::curve_chain::CurveChain;
use crate::make::planar::plane_through;
use crate::make::sampled_curve::SampledCurve;
use crate::make::{Error, Result};
use crate::topo::Wire;

/// A spline has a corner where its tangent jumps by more than this angle, between points this share of a span apart.
const KINK_ANGLE: f64 = 1e-5;
const KINK_SHARE: f64 = 1e-9;

/// The least cosine between the path and the profile's normal for the path to count as passing through its plane.
const LEAST_CROSSING: f64 = 1e-3;

/// A corner whose unit tangents add up to less than this turns straight back.
const LEAST_BISECTOR: f64 = 1e-3;

pub(super) struct Path {
    pub legs: Vec<Leg>,
    pub is_closed: bool,
    pub tolerance: f64,
    /// The angle by which a closed path fails to bring its frame back.
    pub twist: f64,
}

impl Path {
    /// Where a closed path would come back turned, its free-form legs roll to make up for that.
    pub fn new(wire: &Wire, chain: &CurveChain) -> Result<Self> {
        let mut pieces = Vec::new();
        for leg in &chain.legs {
            pieces.extend(smooth_pieces(leg)?);
        }
        Self::of_pieces(wire, chain, &pieces)
    }

    fn of_pieces(wire: &Wire, chain: &CurveChain, pieces: &[SampledCurve]) -> Result<Self> {
        let path = Self::rolling(wire, chain, pieces, 0.0)?;
        let free = path.legs.iter().filter(|leg| leg.motion.is_none());
        match free.map(|leg| leg.sampled.length()).sum::<f64>() {
            length if length > 0.0 && path.twist != 0.0 => {
                Self::rolling(wire, chain, pieces, path.twist / length)
            }
            _ => Ok(path),
        }
    }

    /// The same path with its longest leg as a B-spline, so that there is one to roll.
    pub fn with_free_form_leg(&self, wire: &Wire, chain: &CurveChain) -> Result<Self> {
        let mut pieces: Vec<_> = self.legs.iter().map(|leg| leg.sampled.clone()).collect();
        if let Some(longest) = pieces.iter_mut().max_by(|a, b| a.length().total_cmp(&b.length())) {
            let spline: Curve =
                longest.curve.to_bspline(longest.range, longest.tolerance)?.0.into();
            *longest = SampledCurve::new(spline.clone(), spline.domain(), longest.tolerance)?;
        }
        Self::of_pieces(wire, chain, &pieces)
    }

    fn rolling(
        wire: &Wire,
        chain: &CurveChain,
        pieces: &[SampledCurve],
        rate: f64,
    ) -> Result<Self> {
        let mut legs: Vec<Leg> = Vec::with_capacity(pieces.len());
        // Across a corner, the frame is mirrored in the mitre plane.
        let handed_on = |leg: &Leg, tangent: DVec3| {
            let end = leg.pose(leg.range().last);
            end.across().reflect((end.tangent() + tangent).normalize_or_zero())
        };
        for piece in pieces {
            let across = |tangent: DVec3| {
                legs.last().map_or(tangent.any_orthogonal_vector(), |leg| handed_on(leg, tangent))
            };
            legs.push(Leg::new(piece.clone(), across, rate * piece.length())?);
        }
        let is_closed = chain.is_closed();
        for (before, after) in
            legs.iter().zip(legs.iter().cycle().skip(1)).take(legs.len() - usize::from(!is_closed))
        {
            let [end, start] = [before.pose(before.range().last), after.pose(after.range().first)];
            if (end.tangent() + start.tangent()).length() < LEAST_BISECTOR {
                return Err(Error::Folded { point: start.origin(), problem: super::TOO_TIGHT });
            }
        }
        if legs.iter().any(|leg| !leg.pose(leg.range().last).frame.is_finite()) {
            return Err(Error::unsuitable(
                wire,
                "has a stretch without a direction, so it is no path",
            ));
        }
        let start = legs[0].pose(legs[0].range().first);
        let back = handed_on(&legs[legs.len() - 1], start.tangent());
        let twist =
            libm::atan2(back.cross(start.across()).dot(start.tangent()), back.dot(start.across()));
        Ok(Self {
            legs,
            is_closed,
            tolerance: chain.tolerance(),
            twist: if is_closed { twist } else { 0.0 },
        })
    }

    /// The frame at which these points of a profile stand: where the path passes through their plane nearest to them,
    /// or else at its nearest point.
    pub fn frame_at(&self, points: &[DVec3], tolerance: f64) -> DAffine3 {
        let centre = points.iter().sum::<DVec3>() / points.len() as f64;
        let plane = plane_through(points).filter(|plane| {
            points.iter().all(|&point| plane.to_local(point).z.abs() <= 4.0 * tolerance)
        });
        let mut candidates = Vec::new();
        for (leg, plane) in self.legs.iter().filter_map(|leg| Some((leg, plane?))) {
            let height = |t: f64| plane.to_local(leg.sampled.curve.point(t)).z;
            let ends = [leg.range().first, leg.range().last]
                .into_iter()
                .filter(|&t| height(t).abs() <= 4.0 * tolerance);
            let inside = spans(&leg.sampled.parameters).filter_map(|span| {
                let heights = [height(span.first), height(span.last)];
                ((heights[0] < 0.0) != (heights[1] < 0.0)).then(|| root(span, heights, height))
            });
            let poses = ends
                .chain(inside)
                .map(|t| leg.pose(t))
                .map(|pose| (pose.tangent().dot(plane.z()).abs(), pose));
            candidates.extend(poses.filter(|(cosine, _)| *cosine > LEAST_CROSSING));
        }
        if candidates.is_empty() {
            let nearest = |leg: &Leg| {
                (1.0, leg.pose(leg.sampled.curve.closest(centre, leg.range()).parameter))
            };
            candidates.extend(self.legs.iter().map(nearest));
        }
        // At a corner, the profile belongs to the leg that it is squarer to.
        let remoteness = |(cosine, pose): &(f64, super::leg::Pose)| {
            pose.origin().distance(centre) - 16.0 * tolerance * cosine
        };
        let best = candidates.iter().min_by(|a, b| remoteness(a).total_cmp(&remoteness(b)));
        best.map_or(DAffine3::IDENTITY, |(_, pose)| pose.frame)
    }
}

/// The curve, cut at its corners. Straight pieces become lines.
fn smooth_pieces(leg: &SampledCurve) -> Result<Vec<SampledCurve>> {
    let breaks = leg.curve.breaks(leg.range);
    let kinks = breaks.windows(3).filter(|around| {
        let [before, after] = [around[0], around[2]]
            .map(|other| leg.curve.d1(around[1] + (other - around[1]) * KINK_SHARE).1);
        before.normalize_or_zero().distance(after.normalize_or_zero()) > KINK_ANGLE
    });
    let cuts =
        [vec![leg.range.first], kinks.map(|around| around[1]).collect(), vec![leg.range.last]]
            .concat();
    let piece = |range: Interval| {
        // A spline's last derivative would be taken from beyond the cut.
        let curve = if cuts.len() > 2 {
            leg.curve.to_bspline(range, leg.tolerance)?.0.into()
        } else {
            leg.curve.clone()
        };
        let piece = SampledCurve::new(curve, range, leg.tolerance)?;
        let (start, end) = (piece.start(), piece.end());
        let is_straight = piece
            .points
            .iter()
            .all(|&point| distance_to_segment(point, start, end) <= leg.tolerance / 2.0);
        if is_straight && !piece.curve.is_straight() && piece.curve.spline().is_some() {
            return SampledCurve::new(
                Curve::line(start, (end - start).normalize())?,
                (0.0, start.distance(end)).into(),
                leg.tolerance,
            );
        }
        Ok(piece)
    };
    spans(&cuts).map(piece).collect()
}

//! A section as one curve over the fractions of its length, which can be cut anywhere.

use glam::DVec3;

use crate::geom::{BSplineCurve, Interval, PARAMETER_CONFUSION};
use crate::make::Result;
use crate::make::curve_chain::CurveChain;
use crate::make::sampled_curve::SampledCurve;

/// Legs join smoothly if their derivatives differ by less than this share.
const SMOOTH_SHARE: f64 = 1e-6;

/// Fractions that are nearer than this are one.
const SAME_FRACTION: f64 = 1e-12;

/// Within a leg, the fraction is linear in the parameter. Those of a closed section repeat with the period 1.
pub(super) struct Perimeter {
    chain: CurveChain,
    /// Where each leg starts, and then 1.
    joints: Vec<f64>,
    /// The joints that must stay vertices.
    pub corners: Vec<f64>,
    keeps_smooth_joints: bool,
}

impl Perimeter {
    pub fn new(chain: CurveChain, keeps_smooth_joints: bool) -> Self {
        let mut joints = vec![0.0];
        for leg in &chain.legs {
            joints.push(joints[joints.len() - 1] + leg.length());
        }
        let (count, total) = (chain.legs.len(), joints[chain.legs.len()]);
        joints.iter_mut().for_each(|joint| *joint /= total);
        let mut section = Self { chain, joints, corners: Vec::new(), keeps_smooth_joints };
        let stays = |&joint: &usize| {
            let is_end = !section.is_closed() && joint % count == 0;
            is_end || (keeps_smooth_joints && count > 1) || !section.is_smooth_at(joint)
        };
        section.corners = (0..section.chain.corners.len())
            .filter(stays)
            .map(|joint| section.joints[joint])
            .collect();
        section
    }

    pub fn is_closed(&self) -> bool {
        self.chain.is_closed()
    }

    pub fn reversed(&self) -> Result<Self> {
        Ok(Self::new(self.chain.reversed()?, self.keeps_smooth_joints))
    }

    fn is_smooth_at(&self, joint: usize) -> bool {
        let count = self.chain.legs.len();
        let (before, after) =
            (self.on_leg((joint + count - 1) % count, 1.0).1, self.on_leg(joint, 0.0).1);
        before.distance(after) <= SMOOTH_SHARE * after.length()
    }

    fn span(&self, leg: usize) -> Interval {
        Interval::new(self.joints[leg], self.joints[leg + 1])
    }

    /// The point at a share of one leg, and its derivative by the fraction.
    fn on_leg(&self, leg: usize, share: f64) -> (DVec3, DVec3) {
        let SampledCurve { curve, range, .. } = &self.chain.legs[leg];
        let (point, tangent) = curve.d1(range.at(share));
        (point, tangent * (range.length() / self.span(leg).length()))
    }

    pub fn d1(&self, fraction: f64) -> (DVec3, DVec3) {
        let fraction = if self.is_closed() { fraction.rem_euclid(1.0) } else { fraction };
        let leg = self.joints[1..self.joints.len() - 1].partition_point(|&joint| joint <= fraction);
        self.on_leg(leg, (fraction - self.joints[leg]) / self.span(leg).length())
    }

    /// The section with its vertices at these increasing fractions, which include all its corners.
    pub fn cut(&self, fractions: &[f64]) -> Result<CurveChain> {
        let ends =
            fractions[1..].iter().copied().chain(self.is_closed().then(|| fractions[0] + 1.0));
        let legs = fractions.iter().zip(ends).map(|(&first, last)| {
            let turns = (first + SAME_FRACTION).floor();
            self.piece(Interval::new(first - turns, last - turns))
        });
        let corner = |&fraction: &f64| {
            let is_here = |joint: &f64| {
                let gap = joint - fraction;
                (if self.is_closed() { gap - gap.round() } else { gap }).abs() <= SAME_FRACTION
            };
            let joint = self.joints.iter().position(is_here);
            joint.map_or_else(
                || (self.d1(fraction).0, self.chain.tolerance()),
                |joint| self.chain.corners[joint],
            )
        };
        Ok(CurveChain {
            legs: legs.collect::<Result<_>>()?,
            corners: fractions.iter().map(corner).collect(),
        })
    }

    /// Part of one curve where it can be, and otherwise a B-spline that follows several.
    fn piece(&self, part: Interval) -> Result<SampledCurve> {
        let legs = &self.chain.legs;
        if let [leg] = &legs[..]
            && leg
                .curve
                .untrimmed()
                .period()
                .is_some_and(|period| (period - leg.range.length()).abs() <= PARAMETER_CONFUSION)
        {
            let range = Interval::new(leg.range.at(part.first), leg.range.at(part.last));
            return SampledCurve::new(leg.curve.untrimmed().clone(), range, leg.tolerance);
        }
        let (mut overlaps, mut breaks) = (Vec::new(), vec![part.first]);
        for (turn, index) in
            [0.0, 1.0].into_iter().flat_map(|turn| (0..legs.len()).map(move |leg| (turn, leg)))
        {
            let (leg, span) = (&legs[index], self.span(index));
            let parameter = |fraction: f64| match fraction - turn {
                near if near <= span.first + SAME_FRACTION => leg.range.first,
                near if near >= span.last - SAME_FRACTION => leg.range.last,
                inside => leg.range.at((inside - span.first) / span.length()),
            };
            let range = Interval::new(parameter(part.first), parameter(part.last));
            if range.length() > 0.0 {
                let fraction =
                    |&t: &f64| turn + span.at((t - leg.range.first) / leg.range.length());
                breaks.extend(leg.curve.breaks(range)[1..].iter().map(fraction));
                overlaps.push((leg, range));
            }
        }
        if let [(leg, range)] = overlaps[..] {
            return SampledCurve::new(leg.curve.clone(), range, leg.tolerance);
        }
        let tolerance = self.chain.tolerance();
        let (spline, error) =
            BSplineCurve::approximate(|at| self.d1(at).0, &breaks, tolerance / 2.0)?;
        let range = spline.knots().domain();
        SampledCurve::new(spline.into(), range, tolerance.max(error))
    }
}

//! The direction and the start that twist a section least against the one before it: those that correlate their points
//! best, once their planes are turned to agree.

use glam::{DQuat, DVec3};

use super::perimeter::Perimeter;
use crate::geom::{Interval, root};
use crate::make::Result;
use crate::make::curve_chain::CurveChain;

/// How many points of each leg are compared where legs pair up, and how many of a whole section where they do not.
const MARKS_PER_LEG: usize = 4;
const MARKS: usize = 96;

/// The share by which one pairing must twist less than another to be preferred.
const TIE: f64 = 1e-9;

/// The sine by which the way between two sections must leave their planes to tell which sides face each other.
const LEAST_STEEPNESS: f64 = 0.1;

/// Points of a section, as seen from their mean.
struct Marks {
    centre: DVec3,
    points: Vec<DVec3>,
}

impl Marks {
    fn new(points: Vec<DVec3>) -> Self {
        let centre = points.iter().sum::<DVec3>() / points.len() as f64;
        Self { centre, points: points.into_iter().map(|point| point - centre).collect() }
    }

    fn of_legs(section: &CurveChain) -> Self {
        let legs = section.legs.iter();
        let along = legs.flat_map(|leg| {
            leg.range.steps(MARKS_PER_LEG).take(MARKS_PER_LEG).map(|t| leg.curve.point(t))
        });
        Self::new(along.chain(section.corners.get(section.legs.len()).map(|end| end.0)).collect())
    }

    fn of_perimeter(section: &Perimeter) -> Self {
        let fractions =
            Interval::new(0.0, 1.0).steps(MARKS).take(MARKS + usize::from(!section.is_closed()));
        Self::new(fractions.map(|fraction| section.d1(fraction).0).collect())
    }

    fn normal(&self) -> Option<DVec3> {
        let next = self.points.iter().cycle().skip(1);
        self.points.iter().zip(next).map(|(a, b)| a.cross(*b)).sum::<DVec3>().try_normalize()
    }

    /// The points, turned the shortest way into the plane of `other` if the sections are closed.
    fn facing(self, other: &Self, is_closed: bool) -> Vec<DVec3> {
        let (Some(from), Some(to), true) = (self.normal(), other.normal(), is_closed) else {
            return self.points;
        };
        let way = (other.centre - self.centre).normalize_or_zero();
        let is_steep = [from, to].iter().all(|normal| normal.dot(way).abs() > LEAST_STEEPNESS);
        let sign = if is_steep { from.dot(way) * to.dot(way) } else { from.dot(to) }.signum();
        let turn = DQuat::from_rotation_arc(from, to * sign);
        self.points.into_iter().map(|point| turn * point).collect()
    }
}

/// The way and the shift, in `steps` of marks, that come nearest to the targets. Of equals, the first.
fn nearest(targets: &[DVec3], ways: &[Marks], shifts: usize, step: usize) -> (usize, usize) {
    let (mut least, mut best) = (f64::INFINITY, (0, 0));
    for (way, marks) in ways.iter().enumerate() {
        for shift in 0..shifts {
            let (before, after) = marks.points.split_at(shift * step);
            let mut gaps =
                after.iter().chain(before).zip(targets).map(|(a, b)| a.distance_squared(*b));
            if let Some(sum) =
                gaps.try_fold(0.0, |sum, gap| Some(sum + gap).filter(|sum| *sum < least))
            {
                (least, best) = (sum * (1.0 - TIE), (way, shift));
            }
        }
    }
    best
}

/// The section in the direction, and from the corner, that suit one with as many legs.
pub(super) fn by_corners(section: CurveChain, before: &CurveChain) -> Result<CurveChain> {
    let (is_closed, reversed) = (section.is_closed(), section.reversed()?);
    let ways = [&section, &reversed].map(Marks::of_legs);
    let targets = Marks::of_legs(before).facing(&ways[0], is_closed);
    let (way, shift) =
        nearest(&targets, &ways, if is_closed { section.legs.len() } else { 1 }, MARKS_PER_LEG);
    let mut section = if way == 0 { section } else { reversed };
    section.legs.rotate_left(shift);
    section.corners.rotate_left(shift);
    Ok(section)
}

/// The section in the direction that suits any other, and the fraction of it that pairs with the other's start.
pub(super) fn by_fractions(section: Perimeter, before: &Perimeter) -> Result<(Perimeter, f64)> {
    let (is_closed, reversed) = (section.is_closed(), section.reversed()?);
    let ways = [&section, &reversed].map(Marks::of_perimeter);
    let targets = Marks::of_perimeter(before).facing(&ways[0], is_closed);
    let (way, shift) = nearest(&targets, &ways, if is_closed { MARKS } else { 1 }, 1);
    let (section, shift) = (if way == 0 { section } else { reversed }, shift as f64 / MARKS as f64);
    // The correlation is smooth only while marks slide along a section that has no corners.
    let offset = match (is_closed, section.corners.is_empty()) {
        (false, _) => 0.0,
        (true, true) => refined(&targets, &section, shift),
        (true, false) => {
            let targets = Marks::of_perimeter(&section).facing(&Marks::of_perimeter(before), true);
            -refined(&targets, before, -shift)
        }
    };
    Ok((section, offset))
}

/// The offset within a mark of `rough` at which the correlation peaks.
fn refined(targets: &[DVec3], section: &Perimeter, rough: f64) -> f64 {
    let step = 1.0 / MARKS as f64;
    let slope = |offset: f64| -> f64 {
        let marks = targets.iter().enumerate();
        marks.map(|(mark, target)| target.dot(section.d1(offset + mark as f64 * step).1)).sum()
    };
    let bracket = Interval::new(rough - step, rough + step);
    let slopes = [slope(bracket.first), slope(bracket.last)];
    if slopes[0] > 0.0 && slopes[1] < 0.0 { root(bracket, slopes, slope) } else { rough }
}

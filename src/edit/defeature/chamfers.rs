//! Chamfers: narrow straight strips that cut across the corner between two wider faces.

use std::f64::consts::PI;

use super::part::{Border, FaceFacts, Part, is_within};
use super::{Feature, FeatureKind};
use crate::edit::Result;
use crate::geom::{Surface, distance_to_segment};

/// The least and the most that the normal turns at either edge of a chamfer, in radians.
const LEAST_TURN: f64 = PI / 20.0;
const MOST_TURN: f64 = 0.45 * PI;

/// How many times as long as wide a chamfer is, at least.
const LEAST_LENGTH: f64 = 1.2;

/// How many times as wide as the chamfer one of its neighbours is, at least. The sides of an octagon are no chamfers.
const LEAST_NEIGHBOUR: f64 = 1.5;

/// How many times as wide both neighbours are, if the chamfer is too short for that, as across the corner of a plate.
const CORNER_NEIGHBOUR: f64 = 3.0;

/// The share by which a strip's width may vary along it.
const EVEN: f64 = 0.15;

/// How many times its chamfers' size the boundary of a corner may be long.
const CORNER_PERIMETER: f64 = 6.0;

pub(super) fn find(part: &mut Part<'_>, size: f64) -> Result<Vec<Feature>> {
    let sizes = (0..part.faces.len())
        .map(|face| if part.is_taken[face] { Ok(None) } else { setback(part, face, size) });
    let sizes = sizes.collect::<Result<Vec<_>>>()?;
    let may_be_corner = |facts: &FaceFacts, size: f64| {
        facts.borders.iter().all(|border| turn(border).abs() <= MOST_TURN)
            && facts.borders.iter().map(|border| border.length).sum::<f64>()
                <= CORNER_PERIMETER * size
    };
    part.blends(FeatureKind::Chamfer, &sizes, may_be_corner)
}

/// The angle by which the normal turns at an edge: positive where it is convex.
fn turn(border: &Border) -> f64 {
    let [here, other] = border.normals;
    libm::atan2(here.cross(other).dot(border.middle.tangent), here.dot(other))
}

fn distance(from: &Border, to: &Border) -> f64 {
    let chords = to
        .points
        .windows(2)
        .map(|pair| distance_to_segment(from.middle.point, pair[0].point, pair[1].point));
    chords.fold(f64::INFINITY, f64::min)
}

/// The most that a chamfer up to `limit` takes off a face, which is negative if it fills a corner.
fn setback(part: &Part<'_>, face: usize, limit: f64) -> Result<Option<f64>> {
    let FaceFacts { elementary, borders, .. } = &part.faces[face];
    let is_bevel = |border: &&Border| (LEAST_TURN..=MOST_TURN).contains(&turn(border).abs());
    let first = borders.iter().filter(is_bevel).max_by(|a, b| a.length.total_cmp(&b.length));
    let Some(first) =
        first.filter(|_| matches!(elementary, None | Some(Surface::Plane(_) | Surface::Cone(_))))
    else {
        return Ok(None);
    };
    // The other side runs the opposite way.
    let runs_back = |border: &&Border| {
        let nearest = border.points.iter().min_by(|a, b| {
            a.point.distance(first.middle.point).total_cmp(&b.point.distance(first.middle.point))
        });
        border.other != first.other
            && nearest.is_some_and(|at| at.tangent.dot(first.middle.tangent) < -0.8)
    };
    let Some(second) = borders
        .iter()
        .filter(runs_back)
        .min_by(|a, b| distance(first, a).total_cmp(&distance(first, b)))
    else {
        return Ok(None);
    };
    let (a, b) = (turn(first), turn(second));
    let width = match elementary {
        // The chords of a ring lie inside it, so a cone is measured along its axis.
        Some(Surface::Cone(cone)) => {
            (second.middle.point - first.middle.point).dot(cone.frame().z()).abs()
                / libm::cos(cone.half_angle())
        }
        _ => distance(first, second).min(distance(second, first)),
    };
    let size = width * libm::sin(a.abs().max(b.abs())) / libm::sin((a + b).abs());
    if !is_bevel(&second) || a * b < 0.0 || !is_within(size, limit) {
        return Ok(None);
    }
    let half_perimeter = borders.iter().map(|border| border.length).sum::<f64>() / 2.0;
    let is_even = part.area(face)? <= (1.0 + EVEN) * width * half_perimeter;
    let [a_width, b_width] =
        [first, second].map(|side| part.area(side.other).map(|area| area / side.length));
    let (a_width, b_width) = (a_width?, b_width?);
    let stands_out = match first.length >= LEAST_LENGTH * width {
        true => a_width.max(b_width) >= LEAST_NEIGHBOUR * width,
        false => {
            a_width.min(b_width) >= CORNER_NEIGHBOUR * width
                && second.length <= (1.0 + EVEN) * first.length
                && first.length <= (1.0 + EVEN) * second.length
        }
    };
    Ok((is_even && stands_out).then_some(size.copysign(a)))
}

//! The simplest face of straight lines between two edges.

use glam::{DVec2, DVec3, dvec2};

use crate::geom::{BSplineCurve, Curve, Curve2d, Frame, Interval, Knots, Surface};
use crate::make::parts::Parts;
use crate::make::patch::Patch;
use crate::make::planar::{planar_face_of_new, plane_through};
use crate::make::sampled_curve::{SampledCurve, SplineForm};
use crate::make::sweep::conical;
use crate::make::{Error, Result};
use crate::topo::{Edge, Face};

/// A forward edge of a section, and its curve.
#[derive(Clone, Copy)]
pub(super) struct Rim<'a> {
    pub edge: &'a Edge,
    pub sampled: &'a SampledCurve,
}

/// The face between two rims and the rails that join their starts and their ends. It uses the lower rim forward.
pub(super) fn ruled_face(
    parts: &mut Parts,
    [low, high]: [Rim; 2],
    [left, right]: [&Edge; 2],
) -> Result<Face> {
    let tolerance = low.sampled.tolerance.max(high.sampled.tolerance);
    let around: Vec<_> =
        low.sampled.points.iter().chain(high.sampled.points.iter().rev()).copied().collect();
    let plane = plane_through(&around).ok_or(Error::Collinear { point: around[0] })?;
    if around.iter().all(|&point| plane.to_local(point).z.abs() <= tolerance / 2.0) {
        return flat(parts, [low, high], [left, right]);
    }
    let sides = [low.edge, right, high.edge, left];
    if let Curve::Circle(upper) = high.sampled.curve.untrimmed()
        && let Some(patch) = round(
            low.sampled,
            (upper.frame().origin(), upper.radius(), high.sampled.range),
            tolerance,
        )?
        && patch.deviation(&parts.builder, 2, high.edge)? <= tolerance
    {
        return parts.patch(patch, sides);
    }
    let rails = [parts.builder.range(left)?, parts.builder.range(right)?];
    parts.patch(spline([low.sampled, high.sampled], rails)?, sides)
}

/// The face between a rim and a point, which has a degenerated edge of the rim's range to offer.
pub(super) fn pointed_face(
    parts: &mut Parts,
    Rim { edge, sampled }: Rim,
    (point, pole): (DVec3, &Edge),
    [left, right]: [&Edge; 2],
) -> Result<Face> {
    let (around, tolerance) = ([&sampled.points[..], &[point]].concat(), sampled.tolerance);
    let plane = plane_through(&around).ok_or(Error::Collinear { point })?;
    if around.iter().all(|&point| plane.to_local(point).z.abs() <= tolerance / 2.0) {
        let rails = [right.clone(), left.reversed()].into_iter().filter(|_| left != right);
        let wire = parts.closed_wire(rails.chain([edge.clone()]))?;
        return planar_face_of_new(parts, &wire, &[]);
    }
    let sides = [edge, right, pole, left];
    if let Some(patch) = round(sampled, (point, 0.0, sampled.range), tolerance)?
        && patch.deviation(&parts.builder, 2, pole)? <= tolerance
    {
        return parts.patch(patch, sides);
    }
    // With the rim's own weights, the rulings are run through evenly.
    let rim = SplineForm::of(sampled)?.spline;
    let apex = Curve::bspline(
        rim.knots().clone(),
        vec![point; rim.poles().len()],
        rim.weights().map(Vec::from),
    )?;
    let (apex, rails) = (
        SampledCurve::new(apex, sampled.range, tolerance)?,
        [parts.builder.range(left)?, parts.builder.range(right)?],
    );
    parts.patch(spline([sampled, &apex], rails)?, sides)
}

/// Between closed rims this is a ring, which needs no rail.
pub(super) fn flat(
    parts: &mut Parts,
    [low, high]: [Rim; 2],
    [left, right]: [&Edge; 2],
) -> Result<Face> {
    if left != right {
        let wire = parts.closed_wire([
            low.edge.clone(),
            right.clone(),
            high.edge.reversed(),
            left.reversed(),
        ])?;
        return planar_face_of_new(parts, &wire, &[]);
    }
    let rings =
        [parts.closed_wire([low.edge.clone()])?, parts.closed_wire([high.edge.reversed()])?];
    let [outer, inner] = if low.sampled.extent() > high.sampled.extent() { [0, 1] } else { [1, 0] };
    planar_face_of_new(parts, &rings[outer], &rings[inner..=inner])
}

/// The cylinder or cone that fits if the rim is an arc, and runs as one over `range` of this centre and radius does.
fn round(
    low: &SampledCurve,
    (top, radius, range): (DVec3, f64, Interval),
    tolerance: f64,
) -> Result<Option<Patch>> {
    let Curve::Circle(lower) = low.curve.untrimmed() else { return Ok(None) };
    let centre = lower.frame().origin();
    let frame = Frame::from_z_and_x(centre, lower.frame().z(), low.start() - centre)?;
    let slope = dvec2(radius - lower.radius(), frame.to_local(top).z);
    let (angle, sense) = (low.range.length(), slope.y.signum());
    if slope.y.abs() <= tolerance || (angle - range.length()).abs() * radius > tolerance {
        return Ok(None);
    }
    let pcurves = [
        Curve2d::line(dvec2(-low.range.first, 0.0), DVec2::X)?,
        Curve2d::line(dvec2(angle, 0.0), DVec2::Y * sense)?,
        Curve2d::line(dvec2(-range.first, slope.length() * sense), DVec2::X)?,
        Curve2d::line(DVec2::ZERO, DVec2::Y * sense)?,
    ];
    Ok(Some(Patch {
        surface: conical(frame, lower.radius(), slope, tolerance / 2.0)?,
        pcurves,
        clockwise: sense < 0.0,
    }))
}

/// The B-spline over the unit square that is linear in v.
fn spline(rims: [&SampledCurve; 2], [left, right]: [Interval; 2]) -> Result<Patch> {
    let forms = [SplineForm::of(rims[0])?, SplineForm::of(rims[1])?];
    let rows = forms[0].spline.compatible_with(&forms[1].spline)?;
    let count = rows[0].poles().len();
    let weights_at =
        |pole: usize| rows.each_ref().map(|row| row.weights().map_or(1.0, |weights| weights[pole]));
    let poles = (0..count).flat_map(|pole| rows.each_ref().map(|row| row.poles()[pole])).collect();
    let is_rational = rows.iter().any(|row| row.weights().is_some());
    let weights = is_rational.then(|| (0..count).flat_map(weights_at).collect());
    let surface = Surface::bspline(
        rows[0].knots().clone(),
        linear(Interval::new(0.0, 1.0))?,
        poles,
        weights,
    )?;

    // Unequal weights make the surface run unevenly along a rail, and swapping them in its pcurve undoes that.
    let rail = |range, u, [below, above]: [f64; 2]| -> Result<Curve2d> {
        let weights = (below != above).then(|| vec![above, below]);
        Ok(Curve2d::bspline(linear(range)?, vec![dvec2(u, 0.0), dvec2(u, 1.0)], weights)?)
    };
    let pcurves = [
        rim_pcurve(rims[0], &forms[0], 0.0)?,
        rail(right, 1.0, weights_at(count - 1))?,
        rim_pcurve(rims[1], &forms[1], 1.0)?,
        rail(left, 0.0, weights_at(0))?,
    ];
    Ok(Patch { surface, pcurves, clockwise: false })
}

fn linear(range: Interval) -> Result<Knots> {
    Ok(Knots::new(1, &[(range.first, 2), (range.last, 2)])?)
}

/// The pcurve at `v` that keeps step with the rim.
fn rim_pcurve(rim: &SampledCurve, form: &SplineForm, v: f64) -> Result<Curve2d> {
    let range = rim.range;
    if form.keeps_parameter() {
        return Ok(Curve2d::bspline(linear(range)?, vec![dvec2(0.0, v), dvec2(1.0, v)], None)?);
    }
    let fastest = rim.parameters.iter().map(|&t| rim.curve.d1(t).1.length()).fold(0.0, f64::max);
    let uv = |t| dvec2((form.parameter(t) - range.first) / range.length(), v);
    let precision = rim.tolerance / (4.0 * fastest * range.length());
    Ok(BSplineCurve::approximate(uv, &form.breaks(), precision)?.0.into())
}

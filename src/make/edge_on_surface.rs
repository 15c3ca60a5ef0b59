//! Edges that are drawn in the (u,v) plane of a surface.

use glam::DVec3;

use super::Result;
use super::edge::{checked_range, edge_within};
use super::limits::{covering, require, tolerance_for_points};
use super::sample::{parameters, subdivided};
use crate::geom::{BSplineCurve, Curve, Curve2d, Frame, Interval, PARAMETER_CONFUSION, Surface};
use crate::topo::{Edge, Given, IntoId, IntoPlaced, Model};

/// The edge that follows `pcurve` over `range` on a surface, or on that of a face. It gets a 3D curve with the same
/// parameter: an exact one on a plane and for lines and circles, and otherwise a B-spline within the edge's tolerance.
///
/// ```
/// use brepwright::geom::{Curve2d, Frame, Surface};
/// use brepwright::glam::{DVec2, dvec2};
/// use brepwright::make;
/// use brepwright::topo::Model;
///
/// let mut model = Model::new();
/// let barrel = model.insert(Surface::cylinder(Frame::XYZ, 4.0)?);
/// let slope = Curve2d::line(DVec2::ZERO, dvec2(1.0, 0.2))?;
/// let helix = make::edge_on_surface(&mut model, barrel, slope, (0.0, 20.0))?;
/// assert!(model.curve(&helix)?.is_some());
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`edge`](super::edge); if the pcurve leaves the surface's domain; a dead handle.
#[doc(alias = "BRepBuilderAPI_MakeEdge", alias = "BRepLib::BuildCurve3d")]
pub fn edge_on_surface(
    model: &mut Model,
    surface: impl IntoPlaced<Surface>,
    pcurve: impl IntoId<Curve2d>,
    range: impl Into<Interval>,
) -> Result<Edge> {
    let (surface, pcurve) = (surface.given(model)?, pcurve.given(model)?);
    let drawn = pcurve.get(model);
    let range = checked_range("range", range.into(), drawn.domain(), drawn.period())?;
    let (curve, tolerance) = lifted(surface.get(model), drawn, range)?;
    let edge = edge_within(model, Given::New(curve), range, tolerance)?;
    let (placed, pcurve) = (surface.store(model), pcurve.store(model).id());
    model.builder().set_pcurve(&edge, placed.id(), pcurve, tolerance)?;
    Ok(edge.located(placed.location()))
}

/// The pcurve's image in space, and the tolerance that this needs.
fn lifted(surface: &Surface, pcurve: &Curve2d, range: Interval) -> Result<(Curve, f64)> {
    let cuts = subdivided(&parameters(pcurve, range), if pcurve.is_straight() { 23 } else { 1 });
    for uv in cuts.iter().map(|&t| pcurve.point(t)) {
        for (argument, value, domain, period) in [
            ("pcurve's u", uv.x, surface.u_domain(), surface.u_period()),
            ("pcurve's v", uv.y, surface.v_domain(), surface.v_period()),
        ] {
            let fits =
                period.is_some() || (value - domain.clamp(value)).abs() <= PARAMETER_CONFUSION;
            require(fits, argument, "within the surface's domain", value)?;
        }
    }
    let image = |t| surface.point(pcurve.point(t));
    let points: Vec<_> = cuts.iter().map(|&t| image(t)).collect();
    let tolerance = tolerance_for_points("coordinates of the curve", &points)?;
    if let Some(frame) = surface.plane_frame() {
        return Ok((pcurve.to_3d(frame)?, tolerance));
    }
    let fits = |curve: &Curve| {
        cuts.iter().zip(&points).all(|(&t, at)| curve.point(t).distance(*at) <= tolerance / 2.0)
    };
    if let Some(exact) = line_or_circle(surface, pcurve, range).filter(fits) {
        return Ok((exact, tolerance));
    }
    let (spline, error) = BSplineCurve::approximate(image, &pcurve.breaks(range), tolerance / 2.0)?;
    let rule = "at most a thousand times its tolerance (split the range)";
    require(error <= 1000.0 * tolerance, "error of the edge's 3D curve", rule, error)?;
    Ok((spline.into(), tolerance.max(covering(error))))
}

/// The line or circle that starts out as the image of a pcurve does, if that is straight and runs along u or v.
fn line_or_circle(surface: &Surface, pcurve: &Curve2d, range: Interval) -> Option<Curve> {
    let (t, (uv, step)) = (range.at(0.5), pcurve.d1(range.at(0.5)));
    if !pcurve.is_straight() || step.x * step.y != 0.0 {
        return None;
    }
    let (point, du, dv, duu, _, dvv) = surface.d2(uv);
    let (tangent, inward) = (du * step.x + dv * step.y, if step.y == 0.0 { duu } else { dvv });
    if inward == DVec3::ZERO {
        return Curve::line(point - tangent * t, tangent).ok();
    }
    let start = -inward * libm::cos(t) - tangent * libm::sin(t);
    let frame = Frame::from_z_and_x(point + inward, tangent.cross(inward), start).ok()?;
    Curve::circle(frame, inward.length()).ok()
}

//! Edges that are drawn in the (u,v) plane of a surface.

use super::Result;
use super::edge::{checked_range, edge_within};
use super::limits::{covering, require, tolerance_for_points};
use super::sample::{parameters, subdivided};
use crate::geom::{Curve, Curve2d, Interval, PARAMETER_CONFUSION, Surface};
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
    let points: Vec<_> = cuts.iter().map(|&t| surface.point(pcurve.point(t))).collect();
    let tolerance = tolerance_for_points("coordinates of the curve", &points)?;
    let (curve, error) = surface.lift(pcurve, range, tolerance / 2.0)?;
    let rule = "at most a thousand times its tolerance (split the range)";
    require(error <= 1000.0 * tolerance, "error of the edge's 3D curve", rule, error)?;
    Ok((curve, tolerance.max(covering(error))))
}

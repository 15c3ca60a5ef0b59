//! Single steps of Newton's method in the (u,v) plane of a surface.

use glam::{DMat2, DVec2, DVec3, dvec2};

use super::evaluate::Partials;

/// A matrix is singular if its determinant is below this share of its diagonal's product.
const SINGULAR: f64 = 1e-12;

/// The step in the tangent plane of `du` and `dv` to where the line through `offset` with this `direction` meets it.
/// With the normal as the direction, this is the Gauss-Newton step towards the closest point.
#[inline]
pub(crate) fn tangent_step(du: DVec3, dv: DVec3, offset: DVec3, direction: DVec3) -> DVec2 {
    dvec2(offset.cross(dv).dot(direction), du.cross(offset).dot(direction))
        / du.cross(dv).dot(direction)
}

/// Newton's step towards the closest point, or a safer one where that would climb. `allowed` shortens a step to what
/// the ranges leave room for.
pub(super) fn descent(s: &Partials<3>, target: DVec3, allowed: impl Fn(DVec2) -> DVec2) -> DVec2 {
    let (away, du, dv) = (s[0][0] - target, s[1][0], s[0][1]);
    let slope = dvec2(away.dot(du), away.dot(dv));
    let metric = [du.dot(du), du.dot(dv), dv.dot(dv)];
    let hessian = [
        metric[0] + away.dot(s[2][0]),
        metric[1] + away.dot(s[1][1]),
        metric[2] + away.dot(s[0][2]),
    ];
    let alone = |slope: f64, hessian: f64, metric: f64| {
        let step = -slope / if hessian > 0.0 { hessian } else { metric };
        if step.is_finite() { step } else { 0.0 }
    };
    let separate = allowed(dvec2(
        alone(slope.x, hessian[0], metric[0]),
        alone(slope.y, hessian[2], metric[2]),
    ));
    let solve = |[uu, uv, vv]: [f64; 3]| {
        let convex = uu > 0.0 && uu * vv - uv * uv > SINGULAR * uu * vv;
        convex.then(|| DMat2::from_cols(dvec2(uu, uv), dvec2(uv, vv)).inverse() * -slope)
    };
    // Against a bound, the parameters move separately, so that the free one still finds its best value.
    let is_free = |step: &DVec2| allowed(*step).cmpne(DVec2::ZERO).all();
    solve(hessian).or_else(|| solve(metric)).filter(is_free).unwrap_or(separate)
}

/// The step to the top of a quadratic with this gradient and these second derivatives negated, by projected
/// Gauss-Seidel sweeps from Newton's step. `allowed` shortens a step to what the ranges leave room for, if it is finite.
pub(super) fn ascent(
    gradient: DVec2,
    [uu, mixed, vv]: [f64; 3],
    allowed: impl Fn(DVec2) -> Option<DVec2>,
) -> Option<DVec2> {
    let full = dvec2(vv * gradient.x - mixed * gradient.y, uu * gradient.y - mixed * gradient.x)
        / (uu * vv - mixed * mixed);
    let mut step = allowed(full).unwrap_or(DVec2::ZERO);
    for _ in 0..2 {
        for (axis, curvature) in
            [uu, vv].into_iter().enumerate().filter(|(_, curvature)| *curvature > 0.0)
        {
            step[axis] = (gradient[axis] - mixed * step[1 - axis]) / curvature;
            step = allowed(step)?;
        }
    }
    Some(step)
}

//! Putting together the pieces that a B-spline was cut into, by concatenating their knots and poles.
//!
//! Pieces keep the parameters of the whole. So two belong together if their domains abut, and they have the same point
//! and derivative there. Every parameter keeps its point, and pcurves stay right.

use glam::{DVec2, DVec3};

use super::net::{Net, transposed, unweighted, weighted};
use super::{Curve, Knots, PARAMETER_CONFUSION, Surface};

/// The share by which the derivatives or the weights of two pieces may differ where they meet.
const SAME_AT_JOINT: f64 = 1e-6;

impl Curve {
    /// The B-spline that this and `other` are neighbouring pieces of, if they are.
    pub(crate) fn concatenated(&self, other: &Self, tolerance: f64) -> Option<Self> {
        let mut pair = [self, other].map(Self::untrimmed);
        pair.sort_by(|a, b| a.domain().first.total_cmp(&b.domain().first));
        let [a, b] = [pair[0].spline()?, pair[1].spline()?];
        let joint = a.knots().domain().last;
        let rows = [a, b].map(|piece| {
            Vec::from_iter(weighted(piece.poles(), piece.weights()).map(|pole| vec![pole]))
        });
        let (knots, rows) = concatenate([a.knots(), b.knots()], rows, tolerance)?;
        let (poles, weights) = unweighted(rows.concat());
        are_alike(pair.map(|piece| piece.d1(joint).1))
            .then(|| Self::bspline(knots, poles, weights).ok())?
    }
}

impl Surface {
    /// The B-spline that this and `other` are pieces of, if they are, and share a whole side.
    pub(crate) fn concatenated(&self, other: &Self, tolerance: f64) -> Option<Self> {
        (0..2).find_map(|axis| {
            let domains = |piece: &Self| [piece.u_domain(), piece.v_domain()];
            let mut pair = [self, other].map(Self::untrimmed);
            pair.sort_by(|a, b| domains(a)[axis].first.total_cmp(&domains(b)[axis].first));
            let splines = [pair[0].spline()?, pair[1].spline()?];
            let [along, across] = [axis, 1 - axis]
                .map(|at| splines.map(|piece| [piece.u_knots(), piece.v_knots()][at]));
            if !are_same_knots(across) {
                return None;
            }
            let turned = |rows: Net| if axis == 0 { rows } else { transposed(&rows) };
            let rows = splines.map(|piece| {
                let poles = Vec::from_iter(weighted(piece.poles(), piece.weights()));
                turned(poles.chunks(piece.v_knots().pole_count()).map(<[_]>::to_vec).collect())
            });
            let (knots, rows) = concatenate(along, rows, tolerance)?;
            let is_smooth = across[0].domain().parts(3).all(|part| {
                let mut uv = DVec2::splat(part.at(0.5));
                uv[axis] = along[0].domain().last;
                are_alike(pair.map(|piece| piece.d1(uv)).map(|(_, du, dv)| [du, dv][axis]))
            });
            let (poles, weights) = unweighted(turned(rows).concat());
            let mut both = [knots, across[0].clone()];
            both.rotate_left(axis);
            let [u_knots, v_knots] = both;
            is_smooth.then(|| Self::bspline(u_knots, v_knots, poles, weights).ok())?
        })
    }
}

/// `None` unless both are clamped, and the second starts with the knot and the row that the first ends with.
fn concatenate(
    [first, second]: [&Knots; 2],
    [mut rows, more]: [Net; 2],
    tolerance: f64,
) -> Option<(Knots, Net)> {
    let degree = first.degree();
    let (mut knots, mut later) = (Vec::from_iter(first.iter()), second.iter());
    let ((joint, before), (start, after)) = (knots.pop()?, later.next()?);
    let abut = (joint - start).abs() <= PARAMETER_CONFUSION && [before, after] == [degree + 1; 2];
    let share_row =
        rows.last()?.iter().zip(more.first()?).all(|(a, b)| {
            a.0.distance(b.0) <= tolerance && (a.1 - b.1).abs() <= SAME_AT_JOINT * a.1
        });
    if !(abut && share_row && second.degree() == degree) {
        return None;
    }
    knots.extend([(joint, degree)].into_iter().chain(later));
    rows.extend(more.into_iter().skip(1));
    Some((Knots::new(degree, &knots).ok()?, rows))
}

fn are_same_knots([a, b]: [&Knots; 2]) -> bool {
    let form = |knots: &Knots| (knots.degree(), knots.pole_count(), knots.is_periodic());
    form(a) == form(b)
        && a.iter()
            .zip(b.iter())
            .all(|(a, b)| a.1 == b.1 && (a.0 - b.0).abs() <= PARAMETER_CONFUSION)
}

fn are_alike([a, b]: [DVec3; 2]) -> bool {
    a.distance(b) <= SAME_AT_JOINT * a.length()
}

//! Putting together the pieces that a B-spline was cut into, by concatenating their knots and poles.
//!
//! Two pieces belong together if they have the same point and derivative where they meet. If they no longer have the
//! parameters of the whole, one is reparametrised in proportion, and their second derivatives must agree too.

use glam::{DVec2, DVec3};

use super::net::{Net, transposed, unweighted, weighted};
use super::{Curve, Knots, PARAMETER_CONFUSION, Surface};

/// The share by which the derivatives or the weights of two pieces may differ where they meet.
const SAME_AT_JOINT: f64 = 1e-6;

/// A spline, as it runs in the direction in which it is joined.
struct Piece<'a> {
    knots: &'a Knots,
    rows: Net,
    /// At its start and its end, the first and second derivatives at some places across it.
    derivatives: [Vec<[DVec3; 2]>; 2],
}

impl Curve {
    /// The B-spline that this and `other` are neighbouring pieces of, if they are. It has this one's parameters.
    pub(crate) fn concatenated(&self, other: &Self, tolerance: f64) -> Option<Self> {
        let [this, other] = [self, other].map(Self::untrimmed).map(|curve| {
            let (spline, domain) = (curve.spline()?, curve.domain());
            let rows = weighted(spline.poles(), spline.weights()).map(|pole| vec![pole]).collect();
            let ends = [domain.first, domain.last].map(|t| curve.d2(t));
            let derivatives = ends.map(|(_, first, second)| vec![[first, second]]);
            Some(Piece { knots: spline.knots(), rows, derivatives })
        });
        let (knots, rows) = this?.joined(&other?, tolerance)?;
        let (poles, weights) = unweighted(rows.concat());
        Self::bspline(knots, poles, weights).ok()
    }
}

impl Surface {
    /// The same for pieces of a surface, which must share a whole side.
    pub(crate) fn concatenated(&self, other: &Self, tolerance: f64) -> Option<Self> {
        let pair = [self, other].map(Self::untrimmed);
        let splines = [pair[0].spline()?, pair[1].spline()?];
        (0..2).find_map(|axis| {
            let [along, across] = [axis, 1 - axis]
                .map(|at| splines.map(|piece| [piece.u_knots(), piece.v_knots()][at]));
            if !are_proportional(across) {
                return None;
            }
            let turned = |rows: Net| if axis == 0 { rows } else { transposed(&rows) };
            let [this, other] = [0, 1].map(|piece| {
                let (spline, domain) = (splines[piece], along[piece].domain());
                let poles = Vec::from_iter(weighted(spline.poles(), spline.weights()));
                let rows = poles.chunks(spline.v_knots().pole_count()).map(<[_]>::to_vec);
                let derivatives = [domain.first, domain.last].map(|t| {
                    Vec::from_iter(across[piece].domain().parts(3).map(|part| {
                        let mut uv = DVec2::splat(part.at(0.5));
                        uv[axis] = t;
                        let (_, du, dv, duu, _, dvv) = pair[piece].d2(uv);
                        [[du, duu], [dv, dvv]][axis]
                    }))
                });
                Piece { knots: along[piece], rows: turned(rows.collect()), derivatives }
            });
            let (knots, rows) = this.joined(&other, tolerance)?;
            let (poles, weights) = unweighted(turned(rows).concat());
            let mut both = [knots, across[0].clone()];
            both.rotate_left(axis);
            let [u_knots, v_knots] = both;
            Self::bspline(u_knots, v_knots, poles, weights).ok()
        })
    }
}

impl Piece<'_> {
    /// This piece with the other after or before it, in this one's parameters.
    fn joined(&self, other: &Self, tolerance: f64) -> Option<(Knots, Net)> {
        let mut orders = [([self, other], 0), ([other, self], 1)];
        orders.sort_by_key(|([first, second], _)| !first.abuts(second));
        orders.into_iter().find_map(|([first, second], kept)| {
            let (rows, ratio) = (first.rows_with(second, tolerance)?, first.speed_ratio(second)?);
            let joints = [first.knots.domain().last, second.knots.domain().first];
            let stretches = [[1.0, ratio], [1.0 / ratio, 1.0]][kept];
            let [mut knots, later] = [(0, first), (1, second)].map(|(index, piece)| {
                let moved = |t: f64| joints[kept] + (t - joints[index]) * stretches[index];
                let knots = piece.knots.iter();
                Vec::from_iter(
                    knots.map(|(t, times)| (if index == kept { t } else { moved(t) }, times)),
                )
            });
            let degree = first.knots.degree();
            let are_clamped = [knots.pop()?.1, later.first()?.1] == [degree + 1; 2];
            knots.push((joints[kept], degree));
            knots.extend(&later[1..]);
            let is_sound = are_clamped && second.knots.degree() == degree;
            Some((Knots::new(degree, &knots).ok().filter(|_| is_sound)?, rows))
        })
    }

    fn abuts(&self, next: &Self) -> bool {
        (self.knots.domain().last - next.knots.domain().first).abs() <= PARAMETER_CONFUSION
    }

    /// The rows of both, if the next starts with the one that this ends with, but for a common factor of its weights.
    fn rows_with(&self, next: &Self, tolerance: f64) -> Option<Net> {
        let (last, first) = (self.rows.last()?, next.rows.first()?);
        let factor = last.first()?.1 / first.first()?.1;
        let is_shared = last.iter().zip(first).all(|(a, b)| {
            a.0.distance(b.0) <= tolerance && (a.1 - factor * b.1).abs() <= SAME_AT_JOINT * a.1
        });
        let later = next.rows[1..]
            .iter()
            .map(|row| row.iter().map(|&(at, by)| (at, factor * by)).collect());
        is_shared.then(|| self.rows.iter().cloned().chain(later).collect())
    }

    /// How many times as fast the next piece goes on from this one, if it does so smoothly.
    fn speed_ratio(&self, next: &Self) -> Option<f64> {
        let pairs = || self.derivatives[1].iter().zip(&next.derivatives[0]);
        let agree = |order: usize, factor: f64| {
            pairs().all(|(a, b)| {
                let bending = a[1].length() + a[0].length() / self.knots.domain().length();
                a[order].distance(b[order] / factor)
                    <= SAME_AT_JOINT * [a[0].length(), bending][order]
            })
        };
        if self.abuts(next) && agree(0, 1.0) {
            return Some(1.0);
        }
        let ratio = pairs().next().map(|(a, b)| b[0].length() / a[0].length())?;
        (agree(0, ratio) && agree(1, ratio * ratio)).then_some(ratio)
    }
}

/// Whether the knots are the same, but for a shift and a stretch.
fn are_proportional([a, b]: [&Knots; 2]) -> bool {
    let form = |knots: &Knots| (knots.degree(), knots.pole_count(), knots.is_periodic());
    let share = |knots: &Knots, t: f64| (t - knots.domain().first) / knots.domain().length();
    form(a) == form(b)
        && a.iter().zip(b.iter()).all(|(knot, other)| {
            knot.1 == other.1 && (share(a, knot.0) - share(b, other.0)).abs() <= PARAMETER_CONFUSION
        })
}

//! A smooth surface across a loop: a thin plate that fits its points by least squares and otherwise bends least.

use glam::{DVec2, DVec3};

use super::sparse::{Factors, Row};
use super::{CUBIC, basis_at};
use crate::geom::{Error, Interval, Knots, Surface, uv_bounds};

/// The weight of the thin-plate energy of the poles' second differences, against that of one point.
const STIFFNESS: f64 = 1e-6;

/// How far the surface reaches beyond the points, as a share of their extent.
const MARGIN: f64 = 0.05;

impl Surface {
    /// The bicubic B-spline of so many spans each way that takes each (u,v) near to its point, and the furthest miss.
    /// There should be several points to each span that the loop crosses.
    pub(crate) fn membrane(points: &[(DVec2, DVec3)], spans: usize) -> Result<(Self, f64), Error> {
        let [low, high] = uv_bounds(points.iter().map(|&(uv, _)| uv));
        let ranges = [0, 1].map(|axis| {
            let extent = Interval::new(low[axis], high[axis]);
            Interval::new(extent.at(-MARGIN), extent.at(1.0 + MARGIN))
        });
        // Far from the origin, the solution would lose digits.
        let origin = points.first().map_or(DVec3::ZERO, |&(_, point)| point);
        let knot = |axis: usize, index: usize| {
            ranges[axis].at((index as f64 - CUBIC as f64) / spans as f64)
        };
        let [u_knots, v_knots] = [0, 1].map(|axis| {
            Knots::new(
                CUBIC,
                &Vec::from_iter((0..=spans + 2 * CUBIC).map(|index| (knot(axis, index), 1))),
            )
        });
        let (u_knots, v_knots, width) = (u_knots?, v_knots?, spans + CUBIC);

        let (mut normal, mut sums) =
            (vec![Row::new(); width * width], vec![DVec3::ZERO; width * width]);
        let mut observe = |row: &[(usize, f64)], value: DVec3, weight: f64| {
            for &(pole, share) in row {
                normal[pole]
                    .extend(row.iter().map(|&(other, factor)| (other, weight * share * factor)));
                sums[pole] += weight * share * value;
            }
        };
        for &(uv, point) in points {
            let (us, vs) = (basis_at(&u_knots, uv.x, 0), basis_at(&v_knots, uv.y, 0));
            let row: Row = us
                .iter()
                .flat_map(|&(i, a)| vs.iter().map(move |&(j, b)| (i * width + j, a * b)))
                .collect();
            observe(&row, point - origin, 1.0);
        }
        let aspect = libm::pow(ranges[1].length() / ranges[0].length(), 2.0);
        for (i, j) in (0..width).flat_map(|i| (0..width).map(move |j| (i, j))) {
            let at = i * width + j;
            for (room, step, weight) in [(width - i, width, aspect), (width - j, 1, 1.0 / aspect)] {
                if room > 2 {
                    observe(
                        &[(at, 1.0), (at + step, -2.0), (at + 2 * step, 1.0)],
                        DVec3::ZERO,
                        STIFFNESS * weight,
                    );
                }
            }
            if i.max(j) + 1 < width {
                observe(
                    &[(at, 1.0), (at + 1, -1.0), (at + width, -1.0), (at + width + 1, 1.0)],
                    DVec3::ZERO,
                    2.0 * STIFFNESS,
                );
            }
        }
        let poles = Factors::new(&normal).solve(sums).into_iter().map(|pole| origin + pole);
        let surface = Self::bspline(u_knots, v_knots, poles.collect(), None)?;
        let misses = points.iter().map(|&(uv, point)| surface.point(uv).distance(point));
        let error = misses.fold(0.0, f64::max);
        Ok((surface, error))
    }
}

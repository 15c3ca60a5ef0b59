//! Surfaces through and near a grid of points: curves are fitted in one direction, and then their poles in the other.

use glam::DVec3;

use super::{Interpolator, checked_tolerance, chord_lengths, least_squares};
use crate::geom::error::count;
use crate::geom::net::transposed;
use crate::geom::{Error, Knots, Surface};

type Grid = Vec<Vec<DVec3>>;

impl Surface {
    /// The C2 bicubic B-spline through a grid of points, or one of lower degree where there are fewer than four. Along
    /// a row v grows, and from one row to the next u, each by the mean distance between the points.
    ///
    /// ```
    /// use brepwright::{geom::Surface, glam::dvec3, make, topo::Model};
    ///
    /// let rows = [-1.0, 0.0, 1.0].map(|x| [-1.0, 0.0, 1.0].map(|y| dvec3(x, y, x * y)));
    /// let saddle = Surface::interpolate(&rows)?;
    /// let (u, v) = (saddle.u_domain(), saddle.v_domain());
    /// make::face(&mut Model::new(), saddle, u, v)?;
    /// # Ok::<(), brepwright::Error>(())
    /// ```
    ///
    /// # Errors
    /// If there are fewer than two rows or columns, the rows differ in length, a point is not finite, or two
    /// neighbouring rows or columns coincide.
    #[doc(alias = "GeomAPI_PointsToBSplineSurface::Interpolate")]
    pub fn interpolate(rows: &[impl AsRef<[DVec3]>]) -> Result<Self, Error> {
        fitted(rows, |sites, series| {
            let interpolator = Interpolator::cubic(sites)?;
            let poles = series.iter().map(|points| interpolator.poles(points.clone())).collect();
            Ok((interpolator.knots, poles))
        })
    }

    /// As [`interpolate`](Self::interpolate), but with few poles, and within `tolerance` of each point.
    ///
    /// # Errors
    /// As [`interpolate`](Self::interpolate), and if the tolerance is not finite and positive.
    #[doc(alias = "GeomAPI_PointsToBSplineSurface")]
    pub fn approximate(rows: &[impl AsRef<[DVec3]>], tolerance: f64) -> Result<Self, Error> {
        let share = checked_tolerance(tolerance)? / 2.0;
        fitted(rows, |sites, series| least_squares(sites, series, share))
    }
}

fn fitted(
    rows: &[impl AsRef<[DVec3]>],
    fit: impl Fn(&[f64], &[Vec<DVec3>]) -> Result<(Knots, Grid), Error>,
) -> Result<Surface, Error> {
    let rows: Grid = rows.iter().map(|row| row.as_ref().to_vec()).collect();
    rows.iter().try_for_each(|row| count("points in a row", row.len(), rows[0].len()))?;
    let (v_sites, columns) = (chord_lengths(&rows)?, transposed(&rows));
    let (u_knots, columns) = fit(&chord_lengths(&columns)?, &columns)?;
    let (v_knots, rows) = fit(&v_sites, &transposed(&columns))?;
    Surface::bspline(u_knots, v_knots, rows.concat(), None)
}

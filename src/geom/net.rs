//! A spline's poles with their weights, as rows.

use glam::DVec3;

pub(crate) type Net = Vec<Vec<(DVec3, f64)>>;

/// Each pole with its weight, which is 1 where there are none.
pub(crate) fn weighted(
    poles: &[DVec3],
    weights: Option<&[f64]>,
) -> impl Iterator<Item = (DVec3, f64)> {
    poles
        .iter()
        .enumerate()
        .map(move |(at, &pole)| (pole, weights.map_or(1.0, |weights| weights[at])))
}

/// The poles, and their weights unless all are 1.
pub(crate) fn unweighted(poles: Vec<(DVec3, f64)>) -> (Vec<DVec3>, Option<Vec<f64>>) {
    let (poles, weights): (Vec<_>, Vec<_>) = poles.into_iter().unzip();
    (poles, weights.iter().any(|&weight| weight != 1.0).then_some(weights))
}

/// The columns of rows that are equally long.
pub(crate) fn transposed<T: Copy>(rows: &[Vec<T>]) -> Vec<Vec<T>> {
    let width = rows.first().map_or(0, Vec::len);
    (0..width).map(|column| rows.iter().map(|row| row[column]).collect()).collect()
}

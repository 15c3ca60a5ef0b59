//! Sparse LU factorisation without pivoting, which suits B-spline collocation (totally positive) and normal equations
//! (positive definite).

use crate::geom::Point;

/// Columns with their coefficients. Those of a repeated column add up.
pub(super) type Row = Vec<(usize, f64)>;

pub(super) struct Factors {
    lower: Vec<Row>,
    diagonal: Vec<f64>,
    upper: Vec<Row>,
}

impl Factors {
    /// A singular matrix gives solutions that are not finite.
    pub fn new(rows: &[Row]) -> Self {
        let mut factors = Self { lower: Vec::new(), diagonal: Vec::new(), upper: Vec::new() };
        let (mut work, mut filled_by) = (vec![0.0; rows.len()], vec![usize::MAX; rows.len()]);
        for (index, row) in rows.iter().enumerate() {
            let (mut lower, mut beyond) = (Row::new(), Vec::new());
            let mut add = |work: &mut [f64], entries: &Row, factor: f64| {
                for &(column, value) in entries {
                    work[column] += factor * value;
                    if column > index && filled_by[column] != index {
                        filled_by[column] = index;
                        beyond.push(column);
                    }
                }
            };
            add(&mut work, row, 1.0);
            for column in row.iter().map(|entry| entry.0).min().unwrap_or(index)..index {
                let factor = std::mem::take(&mut work[column]) / factors.diagonal[column];
                if factor != 0.0 {
                    lower.push((column, factor));
                    add(&mut work, &factors.upper[column], -factor);
                }
            }
            let mut take = |column: usize| (column, std::mem::take(&mut work[column]));
            factors.diagonal.push(take(index).1);
            factors.upper.push(beyond.into_iter().map(take).collect());
            factors.lower.push(lower);
        }
        factors
    }

    pub fn solve<P: Point>(&self, mut values: Vec<P>) -> Vec<P> {
        let rest = |values: &[P], index: usize, row: &Row| {
            row.iter().fold(values[index], |rest, &(column, weight)| rest - values[column] * weight)
        };
        for (index, row) in self.lower.iter().enumerate() {
            values[index] = rest(&values, index, row);
        }
        for (index, row) in self.upper.iter().enumerate().rev() {
            values[index] = rest(&values, index, row) * (1.0 / self.diagonal[index]);
        }
        values
    }
}

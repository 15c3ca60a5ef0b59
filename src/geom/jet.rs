//! Arithmetic on tables of derivatives, by Leibniz's rule.
//!
//! Entry `[i][j]` is the derivative taken `i` times in u and `j` times in v. Only entries with `i + j < N` have a
//! meaning. A curve's table has one column.

use std::array::from_fn;
use std::ops::{AddAssign, Mul};

use super::Point;

pub(super) type Jet<T, const N: usize, const M: usize> = [[T; M]; N];

const BINOMIAL: [[f64; 5]; 5] = [
    [1.0, 0.0, 0.0, 0.0, 0.0],
    [1.0, 1.0, 0.0, 0.0, 0.0],
    [1.0, 2.0, 1.0, 0.0, 0.0],
    [1.0, 3.0, 3.0, 1.0, 0.0],
    [1.0, 4.0, 6.0, 4.0, 1.0],
];

/// Derivative `[i][j]` of the product of two functions.
#[inline(always)]
fn leibniz<A: Copy, B: Copy, T, const N: usize, const M: usize>(
    left: &Jet<A, N, M>,
    right: &Jet<B, N, M>,
    [i, j]: [usize; 2],
    times: impl Fn(A, B) -> T,
) -> T
where
    T: Default + AddAssign + Mul<f64, Output = T>,
{
    let mut sum = T::default();
    for k in 0..i + 1 {
        for l in 0..j + 1 {
            sum += times(left[k][l], right[i - k][j - l]) * (BINOMIAL[i][k] * BINOMIAL[j][l]);
        }
    }
    sum
}

/// The derivatives of a bilinear product, such as the cross product.
pub(super) fn product<P: Point, const N: usize, const M: usize>(
    left: &Jet<P, N, M>,
    right: &Jet<P, N, M>,
    times: impl Fn(P, P) -> P,
) -> Jet<P, N, M> {
    from_fn(|i| {
        from_fn(|j| if i + j < N { leibniz(left, right, [i, j], &times) } else { P::default() })
    })
}

/// The derivatives of `numerator / denominator`.
#[inline(always)]
pub(super) fn quotient<P: Point, const N: usize, const M: usize>(
    mut numerator: Jet<P, N, M>,
    denominator: &Jet<f64, N, M>,
) -> Jet<P, N, M> {
    let inverse = 1.0 / denominator[0][0];
    // In place: each entry needs only the quotient's entries of lower order.
    for i in 0..N {
        for j in 0..M.min(N - i) {
            let mut rest = numerator[i][j];
            for k in 0..i + 1 {
                for l in 0..j + 1 {
                    if k + l > 0 {
                        rest -= numerator[i - k][j - l]
                            * (denominator[k][l] * BINOMIAL[i][k] * BINOMIAL[j][l]);
                    }
                }
            }
            numerator[i][j] = rest * inverse;
        }
    }
    numerator
}

/// The derivatives of `vector / |vector|`.
pub(super) fn normalised<P: Point, const N: usize, const M: usize>(
    vector: Jet<P, N, M>,
) -> Jet<P, N, M> {
    let mut length = [[0.0; M]; N];
    length[0][0] = vector[0][0].length();
    for i in 0..N {
        for j in usize::from(i == 0)..M.min(N - i) {
            // From length² = vector · vector; the entry being solved for is still zero in the second sum.
            let excess = leibniz(&vector, &vector, [i, j], P::dot)
                - leibniz(&length, &length, [i, j], |a, b| a * b);
            length[i][j] = excess / (2.0 * length[0][0]);
        }
    }
    quotient(vector, &length)
}

/// The derivatives of (cos, sin) at `angle`.
#[inline(always)]
pub(super) fn circular<const N: usize>(angle: f64) -> [[f64; 2]; N] {
    let (sin, cos) = libm::sincos(angle);
    let cycle = [[cos, sin], [-sin, cos], [-cos, -sin], [sin, -cos]];
    from_fn(|order| cycle[order % 4])
}

/// The given derivatives, cut off or filled up with zeros to `N`.
#[inline(always)]
pub(super) fn padded<T: Copy + Default, const N: usize>(leading: &[T]) -> [T; N] {
    from_fn(|order| leading.get(order).copied().unwrap_or_default())
}

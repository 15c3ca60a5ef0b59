//! Adaptive integration in one variable, by Patterson's nested extensions of the three-point Gauss rule.

use std::array::from_fn;
use std::cell::Cell;
use std::f64::consts::FRAC_1_SQRT_2;

use crate::geom::Interval;

/// The positive nodes on [-1, 1]. The rules use the first 1, 3 and 7 of them, their opposites, and 0.
const NODES: [f64; 7] = [
    0.7745966692414834,
    0.4342437493468026,
    0.9604912687080203,
    0.2233866864289669,
    0.6211029467372264,
    0.888459232872257,
    0.993831963212755,
];

/// The weight of 0, then that of each node. The rules are exact up to the degrees 5, 11 and 23.
const RULES: [&[f64]; 3] = [
    &[8.0 / 9.0, 5.0 / 9.0],
    &[0.4509165386584741, 0.26848808986833345, 0.40139741477596225, 0.10465622602646726],
    &[
        0.2255104997982067,
        0.13441525524378423,
        0.20062852937698902,
        0.05160328299707974,
        0.2191568584015875,
        0.1715119091363914,
        0.09292719531512454,
        0.01700171962994026,
    ],
];

const MOST_HALVINGS: u32 = 24;

/// How many evaluations one face or edge may take, and how many more for each smooth piece.
const BUDGET: usize = 3_000_000;
const BUDGET_PER_PIECE: usize = 2_000;

/// Integrates functions with `N` components, within one budget of work.
pub(crate) struct Quadrature(Cell<usize>);

impl Quadrature {
    pub fn new() -> Self {
        Self(Cell::new(BUDGET))
    }

    /// Raises the budget for so many smooth pieces, so that it stops only the absurd and never the large.
    pub fn allow(&self, pieces: usize) {
        self.0.set(self.0.get().saturating_add(pieces.saturating_mul(BUDGET_PER_PIECE)));
    }

    /// Refines until two successive rules agree within `tolerance`. On a smooth function the finer one, which is
    /// returned, then has about twice as many right digits. Gives NaN once the budget has run out.
    pub fn integrate<const N: usize>(
        &self,
        range: Interval,
        tolerance: &[f64; N],
        mut f: impl FnMut(f64) -> [f64; N],
    ) -> [f64; N] {
        self.refine(range, tolerance, &mut f, MOST_HALVINGS)
    }

    fn refine<const N: usize>(
        &self,
        range: Interval,
        tolerance: &[f64; N],
        f: &mut impl FnMut(f64) -> [f64; N],
        halvings: u32,
    ) -> [f64; N] {
        let (middle, half) = (range.at(0.5), range.length() / 2.0);
        if self.0.get() == 0 {
            return [f64::NAN; N];
        }
        let mut values = [f(middle); NODES.len() + 1];
        let (mut known, mut estimate, mut last_change) = (1, [0.0; N], [0.0; N]);
        for weights in RULES {
            for index in known..weights.len() {
                let step = half * NODES[index - 1];
                values[index] = sum(f(middle - step), f(middle + step));
            }
            self.0.set(self.0.get().saturating_sub(2 * (weights.len() - known)));
            let finer: [f64; N] = from_fn(|i| {
                half * weights.iter().zip(&values).map(|(w, value)| w * value[i]).sum::<f64>()
            });
            let change: [f64; N] = from_fn(|i| (finer[i] - estimate[i]).abs());
            // A steep fall in the change shows a smooth function. A NaN passes, since no refinement would mend it.
            let is_rough = |i: usize| 10.0 * change[i] * change[i] >= tolerance[i] * last_change[i];
            if known > 1 {
                if !(0..N).any(|i| change[i] > tolerance[i] && is_rough(i)) {
                    return finer;
                }
                last_change = change;
            }
            (known, estimate) = (weights.len(), finer);
        }
        if halvings == 0 {
            return estimate;
        }
        // The errors of the halves add up like independent ones.
        let tolerance = &scaled(*tolerance, FRAC_1_SQRT_2);
        let [left, right] = [(range.first, middle), (middle, range.last)]
            .map(|part| self.refine(part.into(), tolerance, f, halvings - 1));
        sum(left, right)
    }
}

/// The two-point Gauss rule, which is exact for cubics.
pub(crate) fn integrate_cubic<const N: usize>(
    range: Interval,
    f: impl Fn(f64) -> [f64; N],
) -> [f64; N] {
    let (middle, half) = (range.at(0.5), range.length() / 2.0);
    let step = half / 3f64.sqrt();
    scaled(sum(f(middle - step), f(middle + step)), half)
}

#[inline]
pub(crate) fn sum<const N: usize>(a: [f64; N], b: [f64; N]) -> [f64; N] {
    from_fn(|i| a[i] + b[i])
}

#[inline]
pub(crate) fn scaled<const N: usize>(a: [f64; N], factor: f64) -> [f64; N] {
    a.map(|value| value * factor)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_rule_is_exact_up_to_its_degree() {
        for (weights, degree) in RULES.into_iter().zip([5, 11, 23]) {
            for power in (0..degree).step_by(2).map(f64::from) {
                let pairs = weights[1..].iter().zip(NODES);
                let total = weights[0] * libm::pow(0.0, power)
                    + pairs.map(|(w, x)| 2.0 * w * libm::pow(x, power)).sum::<f64>();
                assert!((total - 2.0 / (power + 1.0)).abs() < 1e-15, "x^{power}: {total}");
            }
        }
    }

    #[test]
    fn a_kink_is_refined() {
        let [total] =
            Quadrature::new().integrate((0.0, 1.0).into(), &[1e-10], |x| [(x - 0.3).abs()]);
        assert!((total - 0.29).abs() < 1e-9, "{total}");
    }
}

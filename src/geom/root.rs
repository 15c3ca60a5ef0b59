//! Solving an equation in one variable.

use crate::geom::Interval;

/// The search ends at a value below this share of those at the range's ends.
const NEGLIGIBLE_VALUE: f64 = 1e-15;
/// It also ends once the bracket is this share of the range.
const NARROWEST_BRACKET: f64 = 1e-14;

/// Where `f` is zero, given its values of opposite sign at the ends of `range`. By the Illinois method.
pub(crate) fn root(range: Interval, ends: [f64; 2], f: impl Fn(f64) -> f64) -> f64 {
    let ((mut old, mut at_old), (mut new, mut at_new)) =
        ((range.first, ends[0]), (range.last, ends[1]));
    let (negligible, narrow) = (
        NEGLIGIBLE_VALUE * (at_old.abs() + at_new.abs()),
        NARROWEST_BRACKET * range.length().abs(),
    );
    for _ in 0..64 {
        if at_new.abs() <= negligible || (new - old).abs() <= narrow {
            break;
        }
        let next = new - at_new * (new - old) / (at_new - at_old);
        if next == new || !next.is_finite() {
            break;
        }
        let value = f(next);
        if (value < 0.0) == (at_new < 0.0) {
            at_old /= 2.0;
        } else {
            (old, at_old) = (new, at_new);
        }
        (new, at_new) = (next, value);
    }
    new
}

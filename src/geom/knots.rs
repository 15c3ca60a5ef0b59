//! Knot vectors and the B-spline basis functions on them.

use std::iter::{once, repeat_n};

use super::error::{finite, require};
use super::interval::into_period;
use super::{Error, Interval, MAX_DEGREE, PARAMETER_CONFUSION};

/// The degree and the knots of a B-spline curve, or of one direction of a B-spline surface.
///
/// ```
/// use brepwright::geom::{Interval, Knots};
///
/// let cubic = Knots::new(3, &[(0.0, 4), (0.5, 1), (2.0, 4)])?;
/// assert_eq!((cubic.pole_count(), cubic.domain()), (5, Interval::new(0.0, 2.0)));
/// # Ok::<(), brepwright::geom::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Knots {
    /// Each knot repeated by its multiplicity, with `padding` more from the neighbouring periods at either end.
    flat: Box<[f64]>,
    degree: u8,
    /// Zero unless periodic.
    padding: u8,
}

/// The most periods whose knots [`Knots::breaks`] lists.
const MAX_PERIODS: f64 = 16.0;

/// Each distinct knot of a flat list, with its multiplicity.
fn runs(flat: &[f64]) -> impl DoubleEndedIterator<Item = (f64, usize)> + Clone {
    flat.chunk_by(|a, b| a == b).map(|run| (run[0], run.len()))
}

impl Knots {
    /// Knots that are not periodic, from increasing values and their multiplicities. The ends need not be clamped.
    ///
    /// # Errors
    /// If the degree is not from 1 to 25, the values do not increase, a multiplicity is 0 or exceeds the degree (at
    /// the ends, the degree plus one), or the knots are too few to leave a domain.
    pub fn new(degree: usize, knots: &[(f64, usize)]) -> Result<Self, Error> {
        let total = check(degree, knots, degree.saturating_add(1))?;
        let flat = flatten(knots, total, 0);
        let pole_count = total.saturating_sub(degree + 1);
        if pole_count <= degree || flat[degree] == flat[pole_count] {
            return Err(Error::TooFewKnots { degree });
        }
        Ok(Self { flat: flat.into(), degree: degree as u8, padding: 0 })
    }

    /// Periodic knots: the period runs from the first value to the last, and no pole is repeated.
    ///
    /// # Errors
    /// As for [`Knots::new`]; and the two end multiplicities must be equal and at most the degree.
    pub fn periodic(degree: usize, knots: &[(f64, usize)]) -> Result<Self, Error> {
        let total = check(degree, knots, degree)?;
        let ((start, first), (end, last)) = (knots[0], knots[knots.len() - 1]);
        if first != last {
            return Err(Error::PeriodicEnds { first, last });
        }
        let (pole_count, padding) = (total - last, degree + 1 - first);
        if pole_count < 2 {
            return Err(Error::TooFewKnots { degree });
        }
        let period = finite("period", end - start)?;
        let mut flat = flatten(knots, total, padding);
        for index in (0..padding).rev() {
            flat[index] = flat[index + pole_count] - period;
        }
        for _ in 0..padding {
            flat.push(flat[flat.len() - pole_count] + period);
        }
        Ok(Self { flat: flat.into(), degree: degree as u8, padding: padding as u8 })
    }

    /// The knots that make a B-spline the Bézier curve of so many poles.
    pub(super) fn bezier(pole_count: usize) -> Result<Self, Error> {
        Self::new(pole_count.saturating_sub(1), &[(0.0, pole_count), (1.0, pole_count)])
    }

    /// The degree, from 1 to 25.
    #[inline]
    pub fn degree(&self) -> usize {
        self.degree.into()
    }

    /// How many poles these knots call for.
    #[inline]
    pub fn pole_count(&self) -> usize {
        self.flat.len() - usize::from(self.padding) - self.degree() - 1
    }

    /// Whether the spline repeats itself.
    #[inline]
    pub fn is_periodic(&self) -> bool {
        self.padding > 0
    }

    /// The distinct knots and their multiplicities, as they were given.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (f64, usize)> + Clone {
        let padding = usize::from(self.padding);
        runs(&self.flat[padding..self.flat.len() - padding])
    }

    /// The parameters where the spline is defined; one period, if it is periodic.
    #[inline]
    pub fn domain(&self) -> Interval {
        Interval::new(self.flat[self.degree()], self.flat[self.flat.len() - 1 - self.degree()])
    }

    pub(super) fn period(&self) -> Option<f64> {
        self.is_periodic().then(|| self.domain().length())
    }

    /// The ends of `range` and the knots between them.
    pub(super) fn breaks(&self, range: Interval) -> Vec<f64> {
        let inner = self.inside(range).into_iter().flatten().map(|(knot, _)| knot);
        once(range.first).chain(inner).chain(once(range.last)).collect()
    }

    /// The knots strictly inside `range`, with their multiplicities; `None` if it covers too many periods.
    pub(super) fn inside(&self, range: Interval) -> Option<impl Iterator<Item = (f64, usize)>> {
        let domain = self.domain();
        let (first_period, periods) = match self.period() {
            None => (0.0, 1),
            Some(period) if range.length() <= MAX_PERIODS * period => (
                ((range.first - domain.first) / period).floor(),
                (range.length() / period) as usize + 2,
            ),
            Some(_) => return None,
        };
        // A period's last knot is the next one's first.
        let padding = usize::from(self.padding);
        let mut near = &self.flat[padding..self.flat.len() - padding];
        if !self.is_periodic() {
            near = &near[near.partition_point(|&knot| knot <= range.first)..];
            near = &near[..near.partition_point(|&knot| knot < range.last)];
        }
        let distinct = runs(near)
            .filter(move |&(t, _)| domain.contains(t) && (t < domain.last || !self.is_periodic()));
        let unrolled = (0..periods).flat_map(move |period| {
            let shift = (first_period + period as f64) * domain.length();
            distinct.clone().map(move |(knot, multiplicity)| (knot + shift, multiplicity))
        });
        let margin = PARAMETER_CONFUSION * range.length().clamp(0.0, 1.0);
        Some(
            unrolled.filter(move |&(knot, _)| {
                range.first + margin < knot && knot < range.last - margin
            }),
        )
    }

    /// Knots that are clamped at the ends of `range`, with these in between.
    pub(super) fn clamped(
        degree: usize,
        range: Interval,
        inner: impl Iterator<Item = (f64, usize)>,
    ) -> Result<Self, Error> {
        let end = |knot| once((knot, degree + 1));
        Self::new(degree, &end(range.first).chain(inner).chain(end(range.last)).collect::<Vec<_>>())
    }

    /// Each knot repeated by its multiplicity. Basis function `i` is not zero from entry `i` to `i + degree + 1`.
    pub(super) fn flat(&self) -> &[f64] {
        &self.flat
    }

    /// The knots of the parameter `factor·t`.
    pub(super) fn scaled(&self, factor: f64) -> Result<Self, Error> {
        self.with_values(self.iter().map(|(knot, multiplicity)| (knot * factor, multiplicity)))
    }

    fn with_values(&self, knots: impl Iterator<Item = (f64, usize)>) -> Result<Self, Error> {
        let knots: Vec<_> = knots.collect();
        if self.is_periodic() {
            Self::periodic(self.degree(), &knots)
        } else {
            Self::new(self.degree(), &knots)
        }
    }

    /// The knots of the parameter `first + last - t`.
    pub(super) fn reversed(&self) -> Result<Self, Error> {
        let Interval { first, last } = self.domain();
        let reflect = |t: f64| if t == first { last } else { first + (last - t) };
        self.with_values(
            self.iter().rev().map(|(knot, multiplicity)| (reflect(knot), multiplicity)),
        )
    }

    /// The pole that takes the place of pole `index` under [`Knots::reversed`].
    pub(super) fn reversed_pole(&self, index: usize) -> usize {
        self.pole(self.flat.len() - self.degree() - 2 - index)
    }

    /// The pole that basis function `function` weighs.
    #[inline(always)]
    pub(super) fn pole(&self, function: usize) -> usize {
        if function < self.pole_count() { function } else { function % self.pole_count() }
    }

    /// The span that evaluates `t`: the one after it, if it is a knot.
    #[inline(always)]
    pub(super) fn span(&self, t: f64) -> Span {
        let domain = self.domain();
        let t = if self.is_periodic() && !domain.contains(t) {
            into_period(t, domain.first, domain.length())
        } else {
            t
        };
        let inside = domain.clamp(t);
        self.span_after(t, |knot| knot <= inside && knot < domain.last)
    }

    /// The span that ends at the knot `t`.
    pub(super) fn span_before(&self, t: f64) -> Span {
        self.span_after(t, |knot| knot < t)
    }

    #[inline(always)]
    fn span_after(&self, t: f64, is_behind: impl Fn(f64) -> bool) -> Span {
        let inner = &self.flat[self.degree() + 1..self.flat.len() - 1 - self.degree()];
        Span { first_function: inner.partition_point(|&knot| is_behind(knot)), t }
    }

    /// The basis functions that are not zero on `span`, each with its derivatives of orders below `N`. They are put in
    /// `scratch`, which must have more entries than the degree.
    #[inline(always)]
    pub(super) fn basis<'a, const N: usize>(
        &self,
        span: Span,
        scratch: &'a mut [[f64; N]],
    ) -> &'a [[f64; N]] {
        let window = &self.flat[span.first_function + 1..];
        // With a constant degree the loops unroll, and the derivatives that nothing uses drop out.
        match self.degree {
            1 => cox_de_boor(1, window, span.t, scratch),
            2 => cox_de_boor(2, window, span.t, scratch),
            3 => cox_de_boor(3, window, span.t, scratch),
            _ => cox_de_boor(self.degree(), window, span.t, scratch),
        }
    }
}

/// A parameter, and the polynomial piece that evaluates it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub first_function: usize,
    /// Moved into the domain by whole periods, if there is a period.
    pub t: f64,
}

/// Raises the basis one degree at a time. The span runs from `knots[degree - 1]` to `knots[degree]`.
#[inline(always)]
fn cox_de_boor<'a, const N: usize>(
    degree: usize,
    knots: &[f64],
    t: f64,
    out: &'a mut [[f64; N]],
) -> &'a [[f64; N]] {
    let (knots, out) = (&knots[..2 * degree], &mut out[..degree + 1]);
    out[0] = [0.0; N];
    out[0][0] = 1.0;
    for level in 1..degree + 1 {
        let mut carry = [0.0; N];
        for index in 0..level {
            let (low, high) = (knots[degree + index - level], knots[degree + index]);
            let (inverse, lower) = (1.0 / (high - low), out[index]);
            let share = lower[0] * inverse;
            out[index][0] = carry[0] + (high - t) * share;
            carry[0] = (t - low) * share;
            for order in 1..N {
                let slope = lower[order - 1] * inverse * level as f64;
                out[index][order] = carry[order] - slope;
                carry[order] = slope;
            }
        }
        out[level] = carry;
    }
    out
}

/// Each knot repeated by its multiplicity, `total` in all, after `padding` zeros and with room for as many more.
fn flatten(knots: &[(f64, usize)], total: usize, padding: usize) -> Vec<f64> {
    let mut flat = Vec::with_capacity(total + 2 * padding);
    flat.resize(padding, 0.0);
    knots.iter().for_each(|&(knot, multiplicity)| flat.extend(repeat_n(knot, multiplicity)));
    flat
}

/// Checks what all knot vectors must satisfy, and returns the sum of the multiplicities.
fn check(degree: usize, knots: &[(f64, usize)], max_at_ends: usize) -> Result<usize, Error> {
    require((1..=MAX_DEGREE).contains(&degree), "degree", degree as f64, "from 1 to 25")?;
    if knots.len() < 2 {
        return Err(Error::TooFewKnots { degree });
    }
    let mut total = 0;
    for (index, &(knot, multiplicity)) in knots.iter().enumerate() {
        finite("knot", knot)?;
        if index > 0 && knot <= knots[index - 1].0.next_up() {
            return Err(Error::KnotOrder { index });
        }
        let max = if index == 0 || index == knots.len() - 1 { max_at_ends } else { degree };
        if !(1..=max).contains(&multiplicity) {
            return Err(Error::Multiplicity { index, multiplicity, max });
        }
        total += multiplicity;
    }
    Ok(total)
}

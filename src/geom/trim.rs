//! What trimming does to one parameter of a curve or surface.

use super::error::finite;
use super::interval::into_period;
use super::{Error, Interval, PARAMETER_CONFUSION};

/// The bounds of a trim, as given and as evaluated.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Trim {
    pub stored: Interval,
    pub domain: Interval,
    /// The basis's period, if the trim keeps all of it.
    pub period: Option<f64>,
    /// Whether the basis is to be evaluated reversed.
    pub reverses: bool,
}

impl Trim {
    /// Trims a basis that has this domain and period, and whose reversal maps `t` to `pivot - t`.
    pub fn new(
        stored: Interval,
        basis: Interval,
        period: Option<f64>,
        pivot: f64,
    ) -> Result<Self, Error> {
        let (first, last) =
            (finite("trim bound", stored.first)?, finite("trim bound", stored.last)?);
        if first == last {
            return Err(Error::EmptyTrim { at: first });
        }
        if let Some(period) = period {
            let domain = within_one_period(stored, basis.first, period);
            let whole = (domain.length() - period).abs() <= PARAMETER_CONFUSION;
            return Ok(Self { stored, domain, period: whole.then_some(period), reverses: false });
        }
        let sorted = Interval::new(first.min(last), first.max(last));
        if basis.first - sorted.first > PARAMETER_CONFUSION
            || sorted.last - basis.last > PARAMETER_CONFUSION
        {
            return Err(Error::TrimOutsideDomain { range: stored, domain: basis });
        }
        let reverses = first > last;
        Ok(Self {
            stored,
            domain: if reverses { sorted.reflected(pivot) } else { sorted },
            period: None,
            reverses,
        })
    }
}

/// Moves the first bound into the period that begins at `start`, and the last to at most a period after the first.
fn within_one_period(bounds: Interval, start: f64, period: f64) -> Interval {
    let slack = PARAMETER_CONFUSION.min(bounds.length().abs() / 2.0);
    let first = into_period(bounds.first, start, period);
    let first = if start + period - first < slack { first - period } else { first };
    let last = into_period(bounds.last, first, period);
    Interval::new(first, if last - first < slack { last + period } else { last })
}

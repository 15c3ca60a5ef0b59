//! Building the table of locations, numbered as OpenCASCADE numbers it.

use rustc_hash::FxHashSet;

use crate::brep::record::location::LocationRecord;
use crate::brep::record::tables::entry;
use crate::brep::source::{Fault, Parsed};
use crate::brep::{Problem, Section};
use crate::geom;
use crate::topo::Location;

/// How many products of the greatest length a table may build out of other products.
const LONGEST_PRODUCTS: u64 = 100;

pub(super) struct LocationTable<'a> {
    entries: &'a mut Vec<Location>,
    products: FxHashSet<Location>,
    longest: u64,
    /// How many factors have been built beyond those that the file spells out.
    implied: u64,
}

impl<'a> LocationTable<'a> {
    pub fn new(entries: &'a mut Vec<Location>, longest: u64) -> Self {
        Self { entries, products: FxHashSet::default(), longest, implied: 0 }
    }

    pub fn add(&mut self, record: LocationRecord, at: usize) -> Parsed<()> {
        match record {
            LocationRecord::Datum(datum) => self.entries.push(datum),
            LocationRecord::Product(factors) => {
                // A product that is the identity or an earlier entry gets no number.
                let product = self.multiply(&factors, at)?;
                if !product.is_identity()
                    && product.datum_rows().is_none()
                    && self.products.insert(product.clone())
                {
                    self.entries.push(product);
                }
            }
        }
        Ok(())
    }

    fn multiply(&mut self, factors: &[(i32, i32)], at: usize) -> Parsed<Location> {
        let mut product = Location::IDENTITY;
        for &(number, power) in factors.iter().rev() {
            let base = entry(self.entries, number, Section::Locations, at)?;
            let factor = if power == 1 { Ok(base.clone()) } else { base.pow(power) };
            let factor = factor
                .map_err(|_| Fault::new(at, Problem::LocationTooLarge { exponent: power }))?;
            if base.len() > 1 {
                // A power takes a step for each bit, even where its factors cancel.
                let steps = u32::BITS - power.unsigned_abs().leading_zeros();
                self.implied += (factor.len() + base.len() * steps as usize) as u64;
            }
            product = product * factor;
            let what = if product.len() as u64 > self.longest {
                "the number of factors in this location"
            } else if self.implied > self.longest.saturating_mul(LONGEST_PRODUCTS) {
                "a hundredth of the factors in all locations together"
            } else {
                continue;
            };
            return Err(Fault::new(
                at,
                Problem::LimitExceeded { what, limit: "location_length", allowed: self.longest },
            ));
        }
        if product.transform().affine().is_finite() {
            Ok(product)
        } else {
            Err(Fault::new(at, Problem::Geometry(geom::Error::SingularMatrix)))
        }
    }
}

/// Whether a root's location `number`, which the file ends with, may have lost its last digits.
///
/// Writers number the root's location first: its datums, and then their product.
pub(super) fn may_be_cut_short(entries: &[Location], number: i32) -> bool {
    let datums = entries.iter().take_while(|entry| entry.datum_rows().is_some()).count();
    let (whole, found) = ((datums + 1).to_string(), number.to_string());
    entries.get(datums).is_some_and(|product| product.len() >= datums)
        && whole != found
        && whole.starts_with(&found)
}

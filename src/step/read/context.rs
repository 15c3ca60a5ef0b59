//! The units and the uncertainty that a representation's context gives its numbers.

use std::f64::consts::PI;

use crate::step::error::Result;
use crate::step::part21::Entity;
use crate::step::{Problem, Unit};

/// How many units may be defined one by another, as a foot by the inch and that by the millimetre.
const MOST_CONVERSIONS: usize = 8;

/// How far, relatively, a file's rounded value of the degree may be from π/180 and still mean it.
const DEGREE_ROUNDING: f64 = 1e-4;

/// The uncertainty of a context that states none, in millimetres.
const USUAL_UNCERTAINTY: f64 = 1e-6;

const PREFIXES: [(&str, f64); 16] = [
    ("EXA", 1e21),
    ("PETA", 1e18),
    ("TERA", 1e15),
    ("GIGA", 1e12),
    ("MEGA", 1e9),
    ("KILO", 1e6),
    ("HECTO", 1e5),
    ("DECA", 1e4),
    ("DECI", 1e2),
    ("CENTI", 1e1),
    ("MILLI", 1.0),
    ("MICRO", 1e-3),
    ("NANO", 1e-6),
    ("PICO", 1e-9),
    ("FEMTO", 1e-12),
    ("ATTO", 1e-15),
];

/// What the file's numbers are multiplied by.
#[derive(Clone, Copy, Debug)]
pub(super) struct Context {
    /// Gives lengths in the unit that was asked for.
    pub length: f64,
    /// Gives radians.
    pub angle: f64,
    /// The distance under which the file takes two points as one, already converted.
    pub uncertainty: f64,
}

enum Quantity {
    Millimetres(f64),
    Radians(f64),
    Other,
}

impl Context {
    /// Millimetres and radians, which hold where a file states no units.
    pub fn usual(target: Unit) -> Self {
        let length = 1.0 / target.millimetres();
        Self { length, angle: 1.0, uncertainty: USUAL_UNCERTAINTY * length }
    }

    pub fn of(context: Entity<'_>, target: Unit) -> Result<Self> {
        if !context.kind().ends_with("_CONTEXT") {
            return Err(context.is_not("a representation context"));
        }
        let listed = |kind| {
            let list = context.part(kind).and_then(|part| part.fields().next_back()?.given());
            Ok::<_, crate::step::ReadError>(
                list.map(|list| list.list()).transpose()?.into_iter().flatten(),
            )
        };
        let mut found = Self::usual(target);
        for field in listed("GLOBAL_UNIT_ASSIGNED_CONTEXT")? {
            match unit(field.entity()?, 0)? {
                Quantity::Millimetres(size) => found.length = size / target.millimetres(),
                Quantity::Radians(size) if (size * 180.0 / PI - 1.0).abs() < DEGREE_ROUNDING => {
                    found.angle = PI / 180.0;
                }
                Quantity::Radians(size) => found.angle = size,
                Quantity::Other => {}
            }
        }
        for field in listed("GLOBAL_UNCERTAINTY_ASSIGNED_CONTEXT")? {
            // Tolerances are measured, so an uncertainty that cannot be read is no loss.
            if let Ok(Quantity::Millimetres(size)) =
                field.entity().and_then(|size| measure(size, 0))
            {
                found.uncertainty = size / target.millimetres();
            }
        }
        Ok(found)
    }

    /// What tells contexts apart that give the same entity different shapes.
    pub fn key(self) -> [u64; 2] {
        [self.length, self.angle].map(f64::to_bits)
    }
}

fn unit(entity: Entity<'_>, depth: usize) -> Result<Quantity> {
    let is_needed = entity.part("LENGTH_UNIT").or(entity.part("PLANE_ANGLE_UNIT")).is_some();
    if depth > MOST_CONVERSIONS {
        return Err(entity.error(Problem::Circular));
    }
    let mut quantity = Quantity::Other;
    if let Some(converted) = entity.part("CONVERSION_BASED_UNIT") {
        if is_needed || converted.fields().len() > 2 {
            let factor = converted.fields().next_back().unwrap_or(converted.at(1));
            quantity = measure(factor.entity()?, depth + 1)?;
        }
    } else if let Some(si) = entity.part("SI_UNIT") {
        // From the end, since a simple instance has one attribute more and some files leave the prefix out.
        let mut fields = si.fields().rev();
        let name = fields.next().unwrap_or(si.at(0));
        let thousandths = match fields.next().and_then(|prefix| prefix.given()) {
            None => 1000.0,
            Some(prefix) => {
                let known = PREFIXES.iter().find(|(name, _)| prefix.is(name));
                known.ok_or_else(|| prefix.is_not("a prefix such as `.MILLI.`"))?.1
            }
        };
        if name.is("METRE") || name.is("METER") {
            quantity = Quantity::Millimetres(thousandths);
        } else if name.is("RADIAN") {
            quantity = Quantity::Radians(thousandths / 1000.0);
        }
    }
    match quantity {
        Quantity::Other if is_needed => {
            Err(entity.is_not("a unit based on the metre or the radian"))
        }
        known => Ok(known),
    }
}

fn measure(entity: Entity<'_>, depth: usize) -> Result<Quantity> {
    let value = entity.at(0).number()?;
    let scaled = |size: f64| {
        let size = Some(size * value).filter(|size| size.is_normal() && *size > 0.0);
        size.ok_or_else(|| entity.at(0).is_not("a positive size"))
    };
    Ok(match unit(entity.at(1).entity()?, depth)? {
        Quantity::Millimetres(size) => Quantity::Millimetres(scaled(size)?),
        Quantity::Radians(size) => Quantity::Radians(scaled(size)?),
        Quantity::Other => Quantity::Other,
    })
}

//! The short labels that show which geometry and which locations are shared.

use std::collections::HashMap;
use std::hash::Hash;
use std::io::{self, Write};

use brepwright::geom::{Curve, Curve2d, Surface, Triangulation};
use brepwright::topo::{Id, Location};

use super::geometry;

/// Numbers things from 1, in the order of first mention.
pub struct Labels<K> {
    letter: char,
    numbers: HashMap<K, usize>,
    keys: Vec<K>,
}

impl<K: Hash + Eq + Clone> Labels<K> {
    pub fn new(letter: char) -> Self {
        Self { letter, numbers: HashMap::new(), keys: Vec::new() }
    }

    pub fn of(&mut self, key: &K) -> String {
        let number = self.numbers.entry(key.clone()).or_insert_with(|| {
            self.keys.push(key.clone());
            self.keys.len()
        });
        format!("{}{number}", self.letter)
    }

    pub fn keys(&self) -> &[K] {
        &self.keys
    }
}

pub struct Legend {
    pub curves: Labels<Id<Curve>>,
    pub pcurves: Labels<Id<Curve2d>>,
    pub surfaces: Labels<Id<Surface>>,
    pub meshes: Labels<Id<Triangulation>>,
    locations: Labels<Location>,
}

impl Legend {
    pub fn new() -> Self {
        Self {
            curves: Labels::new('C'),
            pcurves: Labels::new('P'),
            surfaces: Labels::new('S'),
            meshes: Labels::new('M'),
            locations: Labels::new('L'),
        }
    }

    /// As in ` at L2`, or nothing for the identity.
    pub fn at(&mut self, location: &Location) -> String {
        if location.is_identity() {
            return String::new();
        }
        format!(" at {}", self.locations.of(location))
    }

    /// Defines each location. A product can mention datums that nothing else has, which lengthens the list.
    pub fn write_locations(&mut self, output: &mut dyn Write) -> io::Result<()> {
        let mut next = 0;
        while let Some(location) = self.locations.keys().get(next).cloned() {
            next += 1;
            write!(output, "{} = ", self.locations.of(&location))?;
            if location.datum_rows().is_none() {
                let mut factors = Vec::from_iter(location.factors().map(|(datum, power)| {
                    let label = self.locations.of(datum);
                    if power == 1 { label } else { format!("{label}^{power}") }
                }));
                factors.reverse();
                write!(output, "{} = ", factors.join(" * "))?;
            }
            writeln!(output, "{}", geometry::matrix(&location))?;
        }
        Ok(())
    }
}

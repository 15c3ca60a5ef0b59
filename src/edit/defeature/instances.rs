//! Editing a solid once for all the places where it is used.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::edit::{Edited, Result};
use crate::topo::{
    Face, Fate, Inventory, Kind, Location, Model, Shape, ShapeMap, Solid, Substitutions,
};

/// A shape's solids that are copies of an earlier one, moved rigidly.
pub(super) struct Instances {
    root: Shape,
    /// The root without the copies.
    prototypes: Shape,
    /// For each solid that stays, the moves that give it and its copies.
    moves: Vec<(Solid, Vec<Location>)>,
    /// The entry of `moves` for each face of those solids.
    entries: ShapeMap<usize>,
}

impl Instances {
    pub fn of(model: &mut Model, root: &Shape) -> Result<Self> {
        let (mut moves, solids) = (
            IndexMap::<_, (Solid, Vec<Location>), FxBuildHasher>::default(),
            model.subshapes::<Solid>(root)?,
        );
        let count = solids.len();
        for solid in solids {
            // Sizes are those in the root, so a scaled use is no copy.
            let scale = solid.location().transform().scale();
            let key = (solid.key(), solid.location().scale().map(f64::to_bits), scale < 0.0);
            let (first, found) = moves.entry(key).or_insert_with(|| (solid.forward(), Vec::new()));
            found.push(solid.location() * &first.location().inverse());
        }
        let mut instances = Self {
            root: root.clone(),
            prototypes: root.clone(),
            moves: Vec::new(),
            entries: ShapeMap::default(),
        };
        let mut faces = 0;
        for (solid, found) in moves.values() {
            faces += model.subshapes::<Face>(solid)?.len() * found.len();
        }
        // With faces that solids share, or that are in none, the shape is taken as it is.
        if moves.len() == count || faces != model.subshapes::<Face>(root)?.len() {
            return Ok(instances);
        }
        instances.moves = moves.into_values().collect();
        for (entry, (solid, _)) in instances.moves.iter().enumerate() {
            model.explore::<Face>(solid)?.for_each(|face| *instances.entries.entry(&face) = entry);
        }
        instances.prototypes = model
            .group(Kind::Compound, instances.moves.iter().map(|(solid, _)| solid.clone().into()))?;
        Ok(instances)
    }

    pub fn prototypes(&self) -> &Shape {
        &self.prototypes
    }

    /// The moves that give every use of a face of the prototypes.
    pub fn placements(&self, face: &Face) -> &[Location] {
        self.entries
            .get(face)
            .map_or(const { &[Location::IDENTITY] }, |&entry| &self.moves[entry].1)
    }

    /// The edit of the root that does to every copy what `edited` did to its prototype.
    pub fn spread(&self, model: &mut Model, edited: Edited) -> Result<Edited> {
        if self.moves.is_empty() {
            return Ok(edited);
        }
        let mut substitutions = Substitutions::default();
        for (solid, moves) in &self.moves {
            for old in model.subshapes::<Shape>(solid)? {
                let Some(Fate::Changed(new)) = edited.history.fate(&old) else { continue };
                for placement in moves {
                    substitutions.replace_finally(
                        &old.moved(placement),
                        new.iter().map(|new| new.moved(placement)),
                    );
                }
            }
        }
        let mut inventory = Inventory::of(model, &self.root)?;
        let rebuilt = model.rebuild(&mut inventory, substitutions)?;
        Edited::new(model, inventory, rebuilt)
    }
}

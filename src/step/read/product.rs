//! Products and their names.

use crate::step::Problem;
use crate::step::error::Result;
use crate::step::part21::Entity;
use crate::topo::Shape;

/// A part or an assembly of a STEP file.
#[derive(Clone, Debug)]
pub struct Product {
    name: String,
    id: String,
    entity: u64,
    shape: Shape,
}

impl Product {
    pub(super) fn new(definition: Entity<'_>, shape: Shape) -> Self {
        let [name, id] = name_and_id(definition);
        Self { name, id, entity: definition.number(), shape }
    }

    /// Its name or, if the file gives none, its identifier.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its identifier, often a part number.
    pub fn id(&self) -> &str {
        &self.id
    }

    /// The number of its `PRODUCT_DEFINITION`, which no other product has.
    pub fn entity(&self) -> u64 {
        self.entity
    }

    /// Its shape in its own coordinates. Each instance that is not scaled or mirrored is a [partner](Shape::is_partner) of this.
    pub fn shape(&self) -> &Shape {
        &self.shape
    }
}

/// Both are empty if the way to the product is broken.
fn name_and_id(definition: Entity<'_>) -> [String; 2] {
    let product = definition.at(2).entity().and_then(|formation| formation.at(2).entity());
    let [id, name] =
        [0, 1].map(|at| product.as_ref().map(|product| product.at(at).text()).unwrap_or_default());
    [if name.trim().is_empty() { id.clone() } else { name }, id]
}

/// The index of the one definition that `wanted` means.
pub(super) fn choose(definitions: &[Entity<'_>], wanted: &str) -> Result<usize> {
    let labels = |definition: &Entity<'_>| {
        let [name, id] = name_and_id(*definition);
        [name, id, format!("#{}", definition.number())]
    };
    let labels: Vec<_> = definitions.iter().map(labels).collect();
    let matching = |which: usize| -> Vec<usize> {
        (0..labels.len()).filter(|&index| labels[index][which].trim() == wanted.trim()).collect()
    };
    let candidates = match (0..3).map(matching).find(|found| !found.is_empty()) {
        Some(found) if found.len() == 1 => return Ok(found[0]),
        Some(several) => several,
        None => (0..labels.len()).collect(),
    };
    let choice =
        |index: usize| format!("`{}` ({})", labels[index][0].escape_debug(), labels[index][2]);
    Err(Problem::ChooseObject {
        wanted: wanted.into(),
        choices: candidates.into_iter().map(choice).collect(),
    }
    .into())
}

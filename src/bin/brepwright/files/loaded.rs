//! An input that has been read, whichever kind of file it was, and what an output takes over from it.

use std::collections::HashMap;

use brepwright::brep::{self, Format, ReadError};
use brepwright::step::{self, Unit};
use brepwright::topo::{Fate, History, Location, Shape};

pub struct Loaded {
    pub(super) file: File,
    /// The value of `--unit`.
    pub(super) unit: Option<Unit>,
}

pub(super) enum File {
    /// Or a FreeCAD document.
    Brep(brep::Loaded),
    Step(step::Loaded),
}

/// What an output takes over from its input.
#[derive(Clone, Default)]
pub struct InputFormat {
    /// The version of a .brep output, unless another is asked for.
    pub version: Option<Format>,
    /// The unit of the shape's coordinates, if the input or `--unit` says.
    pub unit: Option<Unit>,
    /// Whether `--unit` was given for an input that is not converted by it.
    pub is_unit_unused: bool,
    /// The name of the whole shape, which what is made from it keeps.
    pub(super) name: Option<String>,
    /// The shapes of the products, and their names.
    pub(super) products: Vec<(Shape, String)>,
}

impl InputFormat {
    /// For a shape that comes from no file.
    pub fn in_unit(unit: Option<Unit>) -> Self {
        Self { unit, is_unit_unused: unit.is_some(), ..Self::default() }
    }

    /// Passes each product's name on to what an edit has made of it.
    pub fn after(mut self, history: &History) -> Self {
        if self.products.is_empty() {
            return self;
        }
        let unplaced = |shape: &Shape| shape.located(&Location::IDENTITY).forward();
        let names: HashMap<_, _> =
            self.products.iter().map(|(shape, name)| (unplaced(shape), name.clone())).collect();
        for (old, fate) in history.iter() {
            if let (Fate::Changed(images), Some(name)) = (fate, names.get(&unplaced(&old))) {
                self.products.extend(images.into_iter().map(|image| (image, name.clone())));
            }
        }
        self
    }
}

impl Loaded {
    /// Fails for the null shape.
    pub fn shape(&self) -> Result<&Shape, ReadError> {
        match &self.file {
            File::Brep(loaded) => loaded.shape(),
            File::Step(loaded) => Ok(loaded.shape()),
        }
    }

    /// The name of the file's format.
    pub fn format(&self) -> &'static str {
        match &self.file {
            File::Brep(loaded) => loaded.format().name(),
            File::Step(_) => "step",
        }
    }

    /// Whether it is a .brep file, which has no objects to choose from.
    pub fn is_brep(&self) -> bool {
        matches!(&self.file, File::Brep(loaded) if loaded.object().is_none())
    }

    pub fn input_format(&self) -> InputFormat {
        let unit = self.unit.or((!self.is_brep()).then_some(Unit::Millimetre));
        match &self.file {
            File::Brep(loaded) => {
                let version = match loaded.format() {
                    format if self.is_brep() || !format.is_binary() => format,
                    // FreeCAD opens no binary .brep file.
                    format if format.holds_normals() => Format::TextV3,
                    _ => Format::TextV1,
                };
                let name = loaded.object().map(|object| object.label().to_owned());
                InputFormat {
                    version: Some(version),
                    unit,
                    name,
                    ..InputFormat::in_unit(self.unit)
                }
            }
            File::Step(loaded) => {
                let whole =
                    loaded.products().iter().find(|product| product.shape() == loaded.shape());
                let name = whole.map(|product| product.name().to_owned());
                InputFormat {
                    unit,
                    name,
                    products: loaded
                        .products()
                        .iter()
                        .map(|product| (product.shape().clone(), product.name().into()))
                        .collect(),
                    ..InputFormat::default()
                }
            }
        }
    }
}

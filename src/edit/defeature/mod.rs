//! Finding small holes and blends, and removing those that can go.

mod chamfers;
mod fillets;
mod holes;
mod instances;
mod part;

use std::fmt;
use std::ops::ControlFlow;

use super::heal::{Healer, Licence};
use super::local::Adjacency;
use super::{Edited, Error, Result};
use crate::progress::Progress;
use crate::topo::{Edge, Face, History, Model, Shape};
use instances::Instances;
use part::Part;

/// Which features [`find_features`] and [`defeature`] look for. By default, none.
#[derive(Clone, Debug, Default)]
pub struct DefeatureOptions {
    holes: f64,
    blends: f64,
    progress: Progress,
}

impl DefeatureOptions {
    /// Round holes up to this diameter, with their tips, floors and countersinks.
    #[must_use]
    pub fn holes(self, diameter: f64) -> Self {
        Self { holes: diameter, ..self }
    }

    /// Fillets up to this radius, and chamfers that take up to this much off either face.
    #[must_use]
    pub fn blends(self, size: f64) -> Self {
        Self { blends: size, ..self }
    }

    /// Is called with the fraction of the features that have been tried, from 0 to 1, and cancels by breaking.
    #[must_use]
    pub fn progress(
        self,
        callback: impl Fn(f64) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Self {
        Self { progress: Progress::new(callback), ..self }
    }
}

/// What a [`Feature`] is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FeatureKind {
    /// A round hole, through or blind.
    Hole,
    /// Rounded edges of one radius that hang together, with their corners.
    Fillet,
    /// Bevelled edges of one size that hang together, with their corners.
    Chamfer,
}

impl fmt::Display for FeatureKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Hole => "hole",
            Self::Fillet => "fillet",
            Self::Chamfer => "chamfer",
        })
    }
}

/// Faces that make up a hole or a blend.
#[derive(Clone, Debug, PartialEq)]
pub struct Feature {
    kind: FeatureKind,
    size: f64,
    faces: Vec<Face>,
    obstacle: Option<String>,
}

impl Feature {
    /// What it is.
    pub fn kind(&self) -> FeatureKind {
        self.kind
    }

    /// A hole's diameter, a fillet's radius, or the most that a chamfer takes off a face.
    pub fn size(&self) -> f64 {
        self.size
    }

    /// Its faces in the input, in the order of their numbers.
    pub fn faces(&self) -> &[Face] {
        &self.faces
    }

    /// Why [`defeature`] kept it, in words, with the names of the input; `None` if it was removed or only found.
    pub fn obstacle(&self) -> Option<&str> {
        self.obstacle.as_deref()
    }
}

/// What [`defeature`] made, and what it found. It converts into an [`Edited`].
#[derive(Clone, Debug)]
#[must_use = "an edit leaves its input as it was and returns the new shape"]
pub struct Defeatured {
    edited: Edited,
    removed: Vec<Feature>,
    kept: Vec<Feature>,
}

impl Defeatured {
    /// The result.
    pub fn shape(&self) -> &Shape {
        &self.edited.shape
    }

    /// Leads from the input's sub-shapes to the result's.
    pub fn history(&self) -> &History {
        &self.edited.history
    }

    /// The result, without the history.
    pub fn into_shape(self) -> Shape {
        self.edited.shape
    }

    /// The features that are gone.
    pub fn removed(&self) -> &[Feature] {
        &self.removed
    }

    /// Those that had to stay, each with its [`obstacle`](Feature::obstacle).
    pub fn kept(&self) -> &[Feature] {
        &self.kept
    }
}

impl From<Defeatured> for Edited {
    fn from(defeatured: Defeatured) -> Self {
        defeatured.edited
    }
}

/// The holes, fillets and chamfers up to the sizes of the options: holes first, and then blends from the smallest.
/// Splines that are really cylinders, cones or planes count as those.
///
/// # Errors
/// [`Error::InvalidArgument`] for a size that is negative or not a number; a face that cannot be measured; a dead handle.
pub fn find_features(
    model: &Model,
    shape: &Shape,
    options: &DefeatureOptions,
) -> Result<Vec<Feature>> {
    for (argument, value) in
        [("diameter of holes", options.holes), ("size of blends", options.blends)]
    {
        if value.is_nan() || value < 0.0 {
            return Err(Error::InvalidArgument { argument, rule: "zero or more", value });
        }
    }
    let adjacency = Adjacency::of(model, shape)?;
    let mut part = Part::new(model, &adjacency)?;
    let holes = holes::find(&mut part, options.holes)?;
    let mut blends = fillets::find(&mut part, options.blends)?;
    blends.extend(chamfers::find(&mut part, options.blends)?);
    blends.sort_by(|a, b| a.size.total_cmp(&b.size));
    Ok([holes, blends].concat())
}

/// Removes each feature that [`find_features`] gives, if its neighbours can close the wound. No other face goes. A solid
/// that is placed several times is done once, and stays shared.
///
/// ```
/// use brepwright::edit::{self, DefeatureOptions, FeatureKind};
/// use brepwright::glam::{DVec3, dvec3};
/// use brepwright::{make, measure, topo::Model};
///
/// let mut model = Model::new();
/// let corners = [(0.0, 0.0), (10.0, 0.0), (10.0, 9.0), (9.0, 10.0), (0.0, 10.0)];
/// let outline = make::polygon(&mut model, &corners.map(|(x, y)| dvec3(x, y, 0.0)))?;
/// let base = make::planar_face(&mut model, &outline)?;
/// let bevelled = make::extrude(&mut model, &base, 10.0 * DVec3::Z)?;
///
/// let plain = edit::defeature(&mut model, &bevelled, &DefeatureOptions::default().blends(2.0))?;
/// assert_eq!(plain.removed()[0].kind(), FeatureKind::Chamfer);
/// assert!((measure::volume(&model, plain.shape())? - 1000.0).abs() < 1e-9);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// As [`find_features`], and [`Error::Cancelled`].
#[doc(alias = "BRepAlgoAPI_Defeaturing", alias = "simplify")]
pub fn defeature(
    model: &mut Model,
    shape: &Shape,
    options: &DefeatureOptions,
) -> Result<Defeatured> {
    model.transaction(|model| remove_features(model, shape, options))
}

fn remove_features(
    model: &mut Model,
    shape: &Shape,
    options: &DefeatureOptions,
) -> Result<Defeatured> {
    let names = model.names(shape)?;
    let instances = Instances::of(model, shape)?;
    let prototypes = instances.prototypes().clone();
    let shape = &prototypes;
    let features = find_features(model, shape, options)?;
    let mut healer = Healer::new(
        model,
        shape,
        features.iter().map(|feature| feature.faces.clone()).collect(),
        false,
    )?;
    healer.progress = options.progress.clone();
    healer.run(model, Licence::Named)?;
    // Blends that run over each other can only go together.
    let edges = |model: &Model, faces: &[Face]| {
        let edges = faces.iter().map(|face| model.explore::<Edge>(face));
        Ok(edges.collect::<Result<Vec<_>, _>>()?.into_iter().flatten().map(Shape::from).collect())
    };
    healer.run_united(model, edges)?;
    let mut explained = Vec::new();
    for (number, feature) in features.iter().enumerate() {
        for placement in instances.placements(&feature.faces[0]) {
            let obstacle = healer.failure(number).cloned().map(|mut failure| {
                failure.shapes =
                    failure.shapes.iter().map(|shape| shape.moved(placement)).collect();
                failure.describe(&names)
            });
            let faces = feature.faces.iter().map(|face| face.moved(placement)).collect();
            explained.push(Feature { faces, obstacle, ..*feature });
        }
    }
    let (kept, removed) = explained.into_iter().partition(|feature| feature.obstacle.is_some());
    Ok(Defeatured { edited: instances.spread(model, healer.into_edited())?, removed, kept })
}

//! Joining loose faces into shells and solids.
//!
//! Edges are matched first, and vertices merge because their edges do. So an edge shorter than the tolerance survives
//! if it has a partner, and solids that touch in a point stay apart.

mod cells;
mod junctions;
mod matching;
mod merge;
mod pairing;
mod refit;
mod vertex_clusters;

use rustc_hash::FxHashSet;

use super::assemble::{LooseFaces, assemble};
use super::{DEFAULT_GAP, Edited, Error, Result};
use crate::algo::Incidence;
use crate::measure;
use crate::topo::{Edge, History, Images, Inventory, Model, Shape};
use pairing::Pairing;

/// How [`sew_with`] decides what coincides.
#[derive(Clone, Debug)]
pub struct SewOptions {
    tolerance: f64,
}

impl Default for SewOptions {
    fn default() -> Self {
        Self { tolerance: DEFAULT_GAP }
    }
}

impl SewOptions {
    /// The widest gap to close, 1e-6 by default. Edges and vertices whose own tolerances overlap are joined in any
    /// case.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance }
    }
}

/// What [`sew`] made, and what it could not join. It converts into an [`Edited`]. All edges are those of the result.
#[derive(Clone, Debug)]
#[must_use = "an edit leaves its input as it was and returns the new shape"]
pub struct Sewn {
    edited: Edited,
    free: Vec<Edge>,
    non_manifold: Vec<Edge>,
    non_orientable: Vec<Edge>,
}

impl Sewn {
    /// The result.
    pub fn shape(&self) -> &Shape {
        &self.edited.shape
    }

    /// Leads from the input's sub-shapes to the result's.
    pub fn history(&self) -> &History {
        &self.edited.history
    }

    /// The result alone.
    pub fn into_shape(self) -> Shape {
        self.edited.shape
    }

    /// The edges that still bound only one face.
    #[doc(alias = "FreeEdge")]
    pub fn free_edges(&self) -> &[Edge] {
        &self.free
    }

    /// The edges along which more than two faces meet. Sewing joins such faces in pairs, and leaves an odd one free.
    #[doc(alias = "MultipleEdge")]
    pub fn non_manifold_edges(&self) -> &[Edge] {
        &self.non_manifold
    }

    /// The free edges that were left apart because joining them would give a shell with one side, as a Möbius strip
    /// has.
    pub fn non_orientable_edges(&self) -> &[Edge] {
        &self.non_orientable
    }
}

/// The result and its history, without the report.
impl From<Sewn> for Edited {
    fn from(sewn: Sewn) -> Self {
        sewn.edited
    }
}

/// Joins the faces of a shape along the edges where they meet, and turns them to agree.
///
/// Closed shells become outward solids, and nested ones cavities. Sound solids, and whatever is no face, stay as they
/// are. The result is the one solid, shell or face that is left, or else a compound.
///
/// ```
/// use brepwright::glam::DVec3;
/// use brepwright::{edit, make, topo::{Kind, Model}};
///
/// let mut model = Model::new();
/// let corners = [DVec3::ZERO, DVec3::X, DVec3::Y, DVec3::Z];
/// let mut faces = Vec::new();
/// for [a, b, c] in [[0, 1, 2], [0, 1, 3], [0, 2, 3], [1, 2, 3]] {
///     let mut edge = |from: usize, to: usize| make::segment(&mut model, corners[from], corners[to]);
///     let edges = [edge(a, b)?, edge(b, c)?, edge(c, a)?];
///     let wire = make::wire(&mut model, &edges)?;
///     faces.push(make::planar_face(&mut model, &wire)?);
/// }
/// let loose = make::compound(&mut model, &faces)?;
///
/// let sewn = edit::sew(&mut model, &loose)?;
/// assert_eq!(sewn.shape().kind(), Kind::Solid);
/// assert!(sewn.free_edges().is_empty());
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// If a closed shell cannot be measured, as when an edge lacks its pcurve; if a vertex inside an edge has no parameter
/// on it; if a pcurve that has to be reparametrised is not finite; a dead handle.
#[doc(alias = "BRepBuilderAPI_Sewing")]
pub fn sew(model: &mut Model, shape: &Shape) -> Result<Sewn> {
    sew_with(model, shape, &SewOptions::default())
}

/// As [`sew`], with options.
///
/// # Errors
/// As [`sew`], and [`Error::InvalidArgument`] for a negative or non-finite tolerance.
pub fn sew_with(model: &mut Model, shape: &Shape, options: &SewOptions) -> Result<Sewn> {
    let tolerance = Error::require_tolerance(options.tolerance)?;
    let is_outward = |solid: &Shape| Ok(measure::is_inside_out(model, solid)? != Some(true));
    // Merging edges in a shared face would change the finished solid too.
    let mut loose = LooseFaces::of(model, shape, false, is_outward)?;
    let incidence = Incidence::of(model, &loose.faces)?;
    let mut pairing = Pairing::new(model, &loose, &incidence, tolerance)?;
    pairing.pair_up(model);
    if junctions::cut(model, &incidence, &mut pairing)? {
        pairing.pair_up(model);
    }
    pairing.pinch();
    let mut inventory = Inventory::of(model, shape)?;
    let substitutions = merge::substitutions(model, inventory.shapes(), &mut pairing)?;
    let (joined, images) = model.rebuild(&mut inventory, substitutions)?;
    loose.follow(&images)?;

    let incidence = Incidence::of(model, &loose.faces)?;
    let free = incidence.free().map(|(edge, _)| edge.clone()).collect();
    let crowded = incidence.edges.iter().filter(|(_, uses)| uses.len() > 2).map(|(edge, _)| edge);
    let contested = pairing.contested.iter().map(|&free| &pairing.free_edges[free].edge);
    let non_manifold = in_result(&images, contested.chain(crowded))?;
    let twisted = pairing.twisted.iter().filter(|&&free| pairing.is_open(free));
    let non_orientable = in_result(&images, twisted.map(|&free| &pairing.free_edges[free].edge))?;

    let assembled = assemble(model, &joined, &loose, &incidence, images)?;
    Ok(Sewn {
        edited: Edited::new(model, inventory, assembled)?,
        free,
        non_manifold,
        non_orientable,
    })
}

/// The distinct forward edges that stand for these.
fn in_result<'e>(images: &Images, edges: impl Iterator<Item = &'e Edge>) -> Result<Vec<Edge>> {
    let (mut found, mut seen) = (Vec::new(), FxHashSet::default());
    for edge in edges {
        let itself = [Shape::from(edge.clone())];
        for image in images.get(edge).map_or(&itself[..], |images| images) {
            if seen.insert(image.forward()) {
                found.push(image.forward().cast()?);
            }
        }
    }
    Ok(found)
}

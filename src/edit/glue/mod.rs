//! Making solids that touch share their faces.
//!
//! The faces that coincide are found first ([`contact`]). Their edges are cut until they pair up ([`imprint`]). Then one
//! face, edge and vertex of each kind of coinciding ones takes the place of the others ([`share`]).

mod contact;
mod imprint;
mod rim;
mod share;

use super::verify::first_error;
use super::{DEFAULT_GAP, Edited, Error, Result};
use crate::topo::{Face, History, Model, Shape, Solid};
use crate::{check, parallel};

/// How [`glue_with`] decides what coincides.
#[derive(Clone, Debug)]
pub struct GlueOptions {
    tolerance: f64,
}

impl Default for GlueOptions {
    fn default() -> Self {
        Self { tolerance: DEFAULT_GAP }
    }
}

impl GlueOptions {
    /// The widest gap between faces that are glued, 1e-6 by default. Faces whose own tolerances overlap are glued in
    /// any case.
    #[must_use]
    pub fn tolerance(self, tolerance: f64) -> Self {
        Self { tolerance }
    }
}

/// What [`glue`] made, and what it left. It converts into an [`Edited`]. All faces are those of the result.
#[derive(Clone, Debug)]
#[must_use = "an edit leaves its input as it was and returns the new shape"]
pub struct Glued {
    edited: Edited,
    shared: Vec<Face>,
    overlaps: Vec<[Face; 2]>,
}

impl Glued {
    /// The result.
    pub fn shape(&self) -> &Shape {
        &self.edited.shape
    }

    /// Leads from both of two glued faces, edges or vertices to the one that is shared.
    pub fn history(&self) -> &History {
        &self.edited.history
    }

    /// The result alone.
    pub fn into_shape(self) -> Shape {
        self.edited.shape
    }

    /// The faces that two solids have come to share.
    pub fn shared(&self) -> &[Face] {
        &self.shared
    }

    /// The faces of different solids that touch but were not glued: over only a part of one of them, or with edges that
    /// do not pair up within the tolerance.
    pub fn overlaps(&self) -> &[[Face; 2]] {
        &self.overlaps
    }
}

/// The result and its history, without the report.
impl From<Glued> for Edited {
    fn from(glued: Glued) -> Self {
        glued.edited
    }
}

/// Makes solids that touch over whole faces share those faces, with their edges and vertices, as meshers for simulation
/// need. Edges are cut where the two faces have their vertices in different places. Every solid keeps its place.
///
/// ```
/// use brepwright::geom::Transform;
/// use brepwright::glam::DVec3;
/// use brepwright::topo::{Face, Location, Model};
/// use brepwright::{edit, make};
///
/// let mut model = Model::new();
/// let cube = make::cuboid(&mut model, DVec3::ONE)?;
/// let beside = cube.moved(&Location::new(Transform::translation(DVec3::X)?));
/// let pair = make::compound(&mut model, [cube, beside])?;
///
/// let glued = edit::glue(&mut model, &pair)?;
/// assert_eq!(model.subshapes::<Face>(glued.shape())?.len(), 11);
/// # Ok::<(), brepwright::Error>(())
/// ```
///
/// # Errors
/// [`Error::WouldBeInvalid`], as when the tolerance is wider than a solid's own edges; [`Error::Measure`] if an edge
/// lacks its pcurve; a dead handle.
#[doc(alias = "BOPAlgo_GlueFull", alias = "GEOMAlgo_Gluer", alias = "conformal")]
pub fn glue(model: &mut Model, shape: &Shape) -> Result<Glued> {
    glue_with(model, shape, &GlueOptions::default())
}

/// As [`glue`], with options.
///
/// # Errors
/// As [`glue`], and [`Error::InvalidArgument`] for a negative or non-finite tolerance.
pub fn glue_with(model: &mut Model, shape: &Shape, options: &GlueOptions) -> Result<Glued> {
    let tolerance = Error::require_tolerance(options.tolerance)?;
    let (mut contacts, partial) = contact::find(model, shape, tolerance)?;
    let given = Vec::from_iter(contacts.iter().map(|contact| contact.faces.clone()));
    let imprinted = imprint::apply(model, shape, &mut contacts)?;
    let (shared, is_glued) = share::apply(model, imprinted.shape(), &contacts)?;
    let edited = imprinted.then(&shared);
    require_valid_solids(model, shape, &edited)?;

    let follow = |face: &Face| Ok(edited.history.follow_one(face)?.forward());
    let (mut shared, mut overlaps) = (Vec::new(), Vec::new());
    let all = given.iter().zip(is_glued).chain(partial.iter().map(|faces| (faces, false)));
    for ([first, second], is_glued) in all {
        let first: Result<Face> = follow(first);
        if is_glued {
            shared.push(first?);
        } else {
            overlaps.push([first?, follow(second)?]);
        }
    }
    Ok(Glued { edited, shared, overlaps })
}

/// Each solid that was valid must still be, whatever the others are.
fn require_valid_solids(model: &Model, shape: &Shape, edited: &Edited) -> Result<()> {
    let verdicts = parallel::map(&model.subshapes::<Solid>(shape)?, |old| {
        for new in edited.history.follow(old).iter().filter(|&new| new != old) {
            if let Some(finding) = first_error(model, new)?
                && check::is_valid(model, old)?
            {
                return Err(Error::WouldBeInvalid { finding: Box::new(finding) });
            }
        }
        Ok(())
    });
    verdicts.into_iter().collect()
}
